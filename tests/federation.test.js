import assert from "node:assert/strict";
import { test } from "node:test";
import { edgeFor, repositoryFor } from "./support/repositories/setting.js";
import { violations } from "./support/states.js";
import { startSite } from "./support/visit.js";
import { PATIENT, until } from "./support/vitrine.js";

const SOURCES = { Pictures: ["ibase", 57], Objects: ["collectionspace", 5], Tapes: ["oasis", 20], Lessons: ["waramu", 11] };

async function four(t, settings = PATIENT) {
  const repositories = {};
  for (const [label, [kind, size]] of Object.entries(SOURCES)) (repositories[label] = await repositoryFor(t, kind)).records.length = size;
  const config = settings + Object.entries(repositories).map(([label, repository]) => repository.config(`label = "${label}"`)).join("");
  return { ...repositories, edge: await edgeFor(t, config, ...Object.values(repositories)) };
}

const keys = ({ items }) => items.map(({ source, id }) => `${source} ${id}`);

test("paging over four kinds neither repeats nor skips, and a source can be chosen", async (t) => {
  const { edge } = await four(t);
  const orders = [];
  for (const per_page of [24, 7]) {
    const pages = await Promise.all(Array.from({ length: Math.ceil(93 / per_page) }, (_, page) => edge.search({ q: "jug", page: page + 1, per_page })));
    orders.push(pages.flatMap(({ json }) => keys(json)));
  }
  assert.deepEqual([orders[0].length, new Set(orders[0]).size, orders[1]], [93, 93, orders[0]]);
  assert.ok(edge.logLines().every((line) => line.upstream_calls <= 50));

  const { json } = await edge.search([["q", "jug"], ["f.source", "Objects"], ["f.source", "Lessons"]]);
  assert.deepEqual([json.total, [...new Set(json.items.map(({ collection }) => collection))]], [16, ["Objects", "Lessons"]]);
  assert.deepEqual(json.facets[0].values, Object.entries(SOURCES).map(([value, [, count]]) => ({ value, count })));
  assert.equal((await edge.search({ q: "jug", source: "oasis" })).json.total, 20);
  for (const { ref, title } of json.items.slice(0, 2)) assert.equal((await edge.item(ref)).json.title, title);
});

test("a record that may not be shown moves no other from one page to the next", async (t) => {
  const { edge, Lessons } = await four(t);
  Lessons.records.length = 3;
  Lessons.records[1].denied = true;
  const pages = await Promise.all([1, 2, 3, 4].map((page) => edge.search({ q: "jug", page })));
  const all = pages.flatMap(({ json }) => keys(json));
  assert.deepEqual([all.length, new Set(all).size], [84, 84]);
  const { json } = await edge.search({ q: "jug 02" });
  assert.deepEqual([json.total, json.items.length, json.warnings], [3, 3, []]);
});

test("a slow or dead source is named, and the partial answer is not kept", async (t) => {
  const { edge, Tapes, Pictures } = await four(t, "patience = 4\n");
  Tapes.fault = (response) => response.destroy();
  let release;
  Pictures.fault = (response, reply) => (release = () => response.end(reply.body));
  const partial = await edge.search({ q: "jug" });
  assert.deepEqual(partial.json.warnings.map(({ source, code }) => [source, code]), [["ibase", "source_timeout"], ["oasis", "source_unreachable"]]);
  assert.deepEqual([partial.json.total, partial.header("cache-control")], [16, "no-store"]);

  Tapes.fault = Pictures.fault = undefined;
  release();
  await until(() => edge.logLines().length);
  const whole = await edge.search({ q: "jug" });
  assert.deepEqual([whole.json.total, whole.json.warnings, Pictures.calls.length], [93, [], 1]);
  assert.match(whole.header("cache-control"), /max-age/);
});

test("one widget searches four kinds at once while one is down", async (t) => {
  const [{ edge, Tapes }, site] = [await four(t), await startSite()];
  t.after(site.stop);
  Tapes.fault = (response) => response.writeHead(503).end();
  const page = await site.visit(edge);
  await page.searchFor("jug");
  await page.statusSays("73");
  assert.deepEqual((await page.part("source").allTextContents()).slice(0, 4), ["Pictures", "Objects", "Lessons", "Pictures"]);
  await page.getByText(/Tapes/).waitFor();
  await page.picturesLoaded();
  assert.ok(await page.locator("img").nth(2).evaluate((image) => image.naturalWidth > 0));
  assert.deepEqual(await violations(page), []);

  await page.getByRole("checkbox", { name: /Lessons/ }).check();
  await page.statusSays("11");
  await page.part("link").first().click();
  await page.part("detail").getByText("Unobtainium0").waitFor();
  assert.deepEqual(page.problems, []);
});

test("chosen records of several sources come in the order asked, less one that is missing", async (t) => {
  const { edge } = await four(t);
  const idOf = async (source) => `${source}:${(await edge.search({ q: "jug", source })).json.items[1].id}`;
  const ids = [await idOf("waramu"), await idOf("collectionspace")];
  const { json } = await edge.search([ids[0], "waramu:999999", ids[1]].map((id) => ["id", id]));
  assert.deepEqual(json.items.map(({ source, id }) => `${source}:${id}`), ids);
});
