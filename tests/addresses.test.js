// A live record's page: one address, that lasts, and that costs the repository little.
import assert from "node:assert/strict";
import { test } from "node:test";
import { listedIn, readPage } from "./support/crawler.js";
import { UNCACHED, edgeFor, repositoryFor } from "./support/repositories/setting.js";
import { numbered, startStandIn } from "./support/stand-in.js";
import { source, until } from "./support/vitrine.js";

const pathOf = ({ page }) => new URL(page).pathname;

/** It matches whole words of a title or a field, and does not know an id. */
async function ibaseOf(t, records, settings = "", cache = "") {
  const standIn = await startStandIn();
  t.after(standIn.stop);
  const wordsOf = ({ title = "Jug", fields = {} }) => [title, ...Object.values(fields)].join(" ").toLowerCase().split(" ");
  const holds = (record, criteria) => criteria === "*" || criteria.toLowerCase().replaceAll('"', "").split(" ").every((word) => wordsOf(record).includes(word));
  standIn.items = (params) => records.filter((record) => holds(record, params.get("criteria")));
  const startEdge = () => edgeFor(t, cache + source(standIn.url, `browse = "*"\n${settings}`));
  return { standIn, startEdge, edge: await startEdge() };
}

for (const kind of ["ibase", "oasis"]) {
  test(`${kind}: a record has one short address whichever search found it, and a released one still opens`, async (t) => {
    const repository = await repositoryFor(t, kind);
    const edge = await edgeFor(t, UNCACHED + repository.config(), repository);
    const found = [];
    for (const q of ["jug", "04", "jug 04"]) found.push((await edge.search({ q })).json.items.find(({ title }) => title === "Jug 04"));
    const paths = new Set(found.map(pathOf));
    assert.equal(paths.size, 1);
    assert.equal(pathOf(found[0]), `/item/${kind}/${encodeURIComponent(found[0].id)}/jug-04`);
    for (const path of [...paths, ...found.map(({ ref }) => `/item/${ref}`)]) assert.equal(readPage((await edge.get(path)).text).canonical, found[0].page, path);
  });
}

test("an address outlasts a restart, the loss of other records and a new title, or else offers a search", async (t) => {
  const records = numbered(300).map(({ id }) => ({ id, title: "Untitled" }));
  records.push({ id: 900, title: "Blue jug", fields: { "Object number": "1901.4" } }, { id: 901, title: "Red jug" });
  const { edge, startEdge } = await ibaseOf(t, records);
  const untitled = (await edge.search({ q: "untitled", page: 11 })).json.items.slice(0, 6);
  const [blue, red] = (await edge.search({ q: "jug" })).json.items;
  records.splice(0, 60);
  for (const record of records.slice(-2)) record.title = "Ewer";

  const restarted = await startEdge();
  for (const item of untitled) assert.equal((await restarted.get(pathOf(item))).status, 200, item.page);
  assert.equal(readPage((await restarted.get(pathOf(blue))).text).title, "Ewer");
  const lost = await restarted.get(pathOf(red));
  assert.deepEqual([lost.status, /href="\/\?q=red%20jug"/.test(lost.text)], [404, true]);
});

test("the replies that the Worker holds serve their records' pages", async (t) => {
  const { edge, standIn } = await ibaseOf(t, numbered(160));
  const pages = await listedIn(`${edge.url}/sitemap.xml`);
  const calls = standIn.calls.length;
  for (const page of pages) assert.equal((await edge.get(page)).status, 200);
  assert.deepEqual([pages.length, standIn.calls.length], [160, calls]);
});

test("they do so in an outage too, whole or brief, and not once the record is known to be gone", async (t) => {
  for (const settings of ["", 'search_details = "brief"']) {
    const records = numbered(3).map(({ id }) => ({ id, title: `Jug ${id}` }));
    const { edge, standIn } = await ibaseOf(t, records, settings, "[cache]\nfresh = 0\n");
    const [first, second] = (await edge.search({ q: "jug" })).json.items;
    standIn.misbehave = ({ response }) => response.writeHead(500).end();
    assert.equal(readPage((await edge.get(first.page)).text).title, "Jug 1", settings);
    standIn.misbehave = undefined;
    records.splice(1, 1);
    await until(async () => (await edge.get(second.page)).status === 404);
    assert.equal((await edge.get(second.page)).status, 404);
  }
});

test("a visitor's search does not wait behind crawlers", async (t) => {
  const { edge, standIn } = await ibaseOf(t, numbered(40), "timeout = 25");
  const held = [];
  standIn.misbehave = ({ params, answer }) => (params.get("criteria") === "visitor" ? answer() : held.push(answer));
  const crawled = numbered(32).map(({ id }) => edge.get(`/item/art/${id}/jug`));
  await until(() => held.length >= 2);
  assert.equal((await edge.search({ q: "visitor" })).status, 200);
  assert.equal(held.length, 2);
  standIn.misbehave = undefined;
  for (const answer of held) answer();
  assert.deepEqual([...new Set((await Promise.all(crawled)).map(({ status }) => status))], [200]);
});

test("the relay downloads no more pictures at once than the cap, however slowly they come", async (t) => {
  const records = [];
  const { edge, standIn } = await ibaseOf(t, records);
  const picture = Buffer.concat([Buffer.from([0xff, 0xd8, 0xff, 0xe0]), Buffer.alloc(6_000_000)]);
  for (const { id } of numbered(24)) {
    records.push({ id, thumbnail: `${standIn.origin}/${id}.jpg` });
    standIn.files[`/${id}.jpg`] = (response) => {
      response.writeHead(200, { "Content-Type": "image/jpeg", "Content-Length": picture.length }).write(picture.subarray(0, 1000));
      setTimeout(() => response.end(picture.subarray(1000)), 200);
    };
  }
  const { items } = (await edge.search({ q: "jug" })).json;
  const lengths = await Promise.all(items.map(async ({ thumbnail }) => (await edge.get(thumbnail.src)).bytes.length));
  assert.deepEqual([[...new Set(lengths)], standIn.mostInFlight], [[picture.length], 4]);
});
