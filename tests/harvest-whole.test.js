// A harvest of a repository that can be searched is whole or it fails, and it fetches no picture twice.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:https";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { harvesterOf, sourceOf } from "./support/harvesting.js";
import { PICTURE } from "./support/repositories/records.js";
import { seeded } from "./support/seeded.js";
import { numbered, pageXml, startStandIn } from "./support/stand-in.js";
import { folderWith, run, source } from "./support/vitrine.js";

const BROWSE = 'browse = "*"';
const ids = (items) => items.map(({ id }) => Number(id)).sort((a, b) => a - b);
const withTotal = (xml, total) => xml.replace(/ results="\d+"/, ` results="${total}"`);

async function standInFor(t, items, settings = "") {
  const standIn = Object.assign(await startStandIn(), { items });
  t.after(standIn.stop);
  return Object.assign(standIn, harvesterOf(source(standIn.url, `${BROWSE}\n${settings}`)));
}

function asPage(items, params, changes) {
  const [index, size] = [params.get("pageindex"), params.get("resultsperpage")];
  const xml = pageXml(items, new URLSearchParams({ ...Object.fromEntries(params), ...changes }));
  return xml.replace(/pageIndex="\d+" resultsPerPage="\d+"/, `pageIndex="${index}" resultsPerPage="${size}"`);
}

/** Each gives the reply to one call, and may change the collection. */
const FAULTS = {
  "gives at most 50 of a page": ({ items }, params) => asPage(items, params, { resultsperpage: Math.min(50, params.get("resultsperpage")) }),
  "repeats the page before": ({ items }, params) => asPage(items, params, { pageindex: Math.max(0, params.get("pageindex") - 1) }),
  "says that there are no results": ({ items }, params) => withTotal(pageXml(items, params), 0),
  "gives nothing, and says so": (_, params) => pageXml([], params),
  "claims too many": ({ items }, params) => withTotal(pageXml(items, params), items.length + 7),
  "deletes five early records": ({ items }, params) => (items.length > 150 && items.splice(3, 5), pageXml(items, params)),
  "adds an early record": ({ items }, params) => (items.unshift({ id: Math.max(...ids(items)) + 1 }), pageXml(items, params)),
  "shifts its order": ({ items }, params) => (items.push(...items.splice(0, 9)), pageXml(items, params)),
};

/** `strikes` is given the number of each call, and names a fault or none. */
async function harvestUnder(t, count, strikes) {
  const standIn = await standInFor(t, numbered(count));
  standIn.misbehave = ({ response, params, answer }) => {
    const fault = FAULTS[strikes(standIn.calls.length)];
    return fault ? response.end(fault(standIn, params)) : answer();
  };
  const harvested = await standIn.harvest();
  return { ...harvested, held: ids(standIn.items), calls: standIn.calls.length };
}

for (const fault of Object.keys(FAULTS)) {
  test(`a server that once ${fault} is harvested whole`, async (t) => {
    for (const call of [1, 2]) {
      const { items, held, stderr } = await harvestUnder(t, 300, (number) => number === call && fault);
      assert.deepEqual(ids(items), held, stderr);
    }
  });
}

test("a server that always shortens its pages is harvested whole", async (t) => {
  const { items, held, stderr } = await harvestUnder(t, 300, () => "gives at most 50 of a page");
  assert.deepEqual(ids(items), held, stderr);
});

test("under any run of faults, a harvest is whole or fails by name", async (t) => {
  const endings = new Set();
  for (let seed = 1; seed <= 40; seed++) {
    const random = seeded(seed * 7919);
    const [count, oneIn] = [160 + random.below(200), 1 + random.below(6)];
    const faults = [random.pick(Object.keys(FAULTS)), random.pick(Object.keys(FAULTS))];
    const { status, stderr, items, held, calls } = await harvestUnder(t, count, () => random.below(oneIn) === 0 && random.pick(faults));
    const about = `seed ${seed}, ${faults}, one call in ${oneIn}:\n${stderr}`;
    assert.ok(calls < 200, about);
    endings.add(status);
    if (status === 0) assert.deepEqual(ids(items), held, about);
    else assert.deepEqual([items, /error: the harvest (of "art" is not whole|has 0 records)/.test(stderr)], [[], true], about);
  }
  assert.equal(endings.size, 2);
});

test("the same page for ever, with a huge total, fails, and a server that counts what it never sends needs may_lack", async (t) => {
  const endless = await standInFor(t, []);
  endless.misbehave = ({ response, params }) => response.end(withTotal(asPage(numbered(100), params, { pageindex: 0 }), 4_000_000_000));
  assert.match((await endless.harvest()).stderr, /not whole.*counts 4000000000 records and gave 100/);

  const counting = await standInFor(t, numbered(130), "may_lack = 2");
  counting.misbehave = ({ response, xml }) => response.end(withTotal(xml, 132));
  assert.equal((await counting.harvest()).items.length, 130);
});

test("one of two sources that comes back empty or much shorter replaces nothing", async (t) => {
  const [large, small] = [await standInFor(t, numbered(90)), await standInFor(t, numbered(6))];
  const { harvest } = harvesterOf(source(large.url, BROWSE) + source(small.url, BROWSE, "maps"));
  await harvest();
  for (const count of [0, 3]) {
    small.items = numbered(count);
    const { stderr, items } = await harvest();
    assert.match(stderr, new RegExp(`the harvest of "maps" has ${count} records and the site has 6`));
    assert.equal(items.length, 96);
  }
});

test("a picture outlasts a 429, is not sent twice, follows a change, and goes with its record", async (t) => {
  const standIn = await standInFor(t, []);
  standIn.items = numbered(5).map(({ id }) => ({ id, thumbnail: `${standIn.origin}/${id}.webp` }));
  let [sent, tag, pleas] = [[], '"a"', [{}, { "Retry-After": "0" }]];
  for (const { id } of standIn.items) {
    standIn.files[`/${id}.webp`] = (response, { headers }) => {
      const own = { 1: { ETag: tag }, 2: { "Last-Modified": "Thu, 01 Jan 2026 00:00:00 GMT" } }[id] ?? {};
      if (pleas.length) return response.writeHead(429, pleas.pop()).end();
      if ((own.ETag && headers["if-none-match"] === tag) || (own["Last-Modified"] && headers["if-modified-since"])) return response.writeHead(304).end();
      sent.push(id);
      response.writeHead(200, own).end(PICTURE);
    };
  }
  const sentBy = async (...flags) => {
    sent = [];
    const { items, stderr } = await standIn.harvest(...flags);
    assert.equal(items.filter(({ thumbnail }) => thumbnail).length, standIn.items.length, stderr);
    return sent;
  };
  assert.deepEqual([await sentBy(), await sentBy()], [[1, 2, 3, 4, 5], []]);
  [tag, standIn.items[2].title] = ['"b"', "Mended jug"];
  standIn.items.pop();
  assert.deepEqual([await sentBy(), await sentBy("--full")], [[1, 3], [1, 2, 3, 4]]);
  assert.equal(readdirSync(join(standIn.folder, ".vitrine-pictures-1")).length, 8);
});

test("a build that fails after its pages are made leaves every old page as it was", async (t) => {
  const standIn = await standInFor(t, numbered(30));
  const withPages = ["--site-url", "https://museum.example/"];
  await standIn.harvest(...withPages);
  const pages = () => readdirSync(join(standIn.site, "item")).map((name) => [name, readFileSync(join(standIn.site, "item", name), "utf8")]);
  const before = pages();
  standIn.items = numbered(40).map(({ id }) => ({ id, title: `Bowl ${id}` }));
  // As a full disk would, at the last file.
  mkdirSync(join(standIn.site, "vitrine-index.json.unfinished"));
  assert.equal((await standIn.harvest(...withPages)).status, 1);
  assert.deepEqual(pages(), before);
});

test("a server with a private certificate authority is trusted through SSL_CERT_FILE, and only so", async (t) => {
  const folder = folderWith({ names: "subjectAltName=IP:127.0.0.1" });
  const openssl = (line) => execFileSync("openssl", line.split(" "), { cwd: folder, stdio: "pipe" });
  const newKey = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes";
  openssl(`req -x509 ${newKey} -subj /CN=Museum -keyout ca.key -out ca.pem`);
  openssl(`req ${newKey} -subj /CN=Repository -keyout own.key -out own.csr`);
  openssl("x509 -req -in own.csr -CA ca.pem -CAkey ca.key -set_serial 1 -extfile names -out own.pem");
  const [key, cert] = ["own.key", "own.pem"].map((name) => readFileSync(join(folder, name)));
  const server = createServer({ key, cert }, ({ url }, response) => response.end(pageXml(numbered(3), new URLSearchParams(url.split("?")[1]))));
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => (server.closeAllConnections(), server.close()));

  const { args, site } = harvesterOf(sourceOf("ibase", `https://127.0.0.1:${server.address().port}/search`, BROWSE));
  assert.match((await run(args)).stderr, /UnknownIssuer/);
  await run(args, { SSL_CERT_FILE: join(folder, "ca.pem") });
  assert.ok(existsSync(join(site, "vitrine-index.json")));
});

const withPictures = (standIn, count) => numbered(count).map(({ id }) => ({ id, fields: { Glaze: "Tin", Mark: "AF", Shape: "Tall" }, thumbnail: `${standIn.origin}/picture?${id}` }));
const picture = (response) => response.writeHead(200, { "Content-Type": "image/webp" }).end(PICTURE);

test("after a picture has failed, the next harvest reads the records afresh", async (t) => {
  const standIn = await standInFor(t, []);
  standIn.items = withPictures(standIn, 6);
  standIn.files["/picture"] = (response) => response.writeHead(503).end();
  assert.equal((await standIn.harvest()).status, 1);
  standIn.files["/picture"] = picture;
  standIn.items.shift();
  assert.deepEqual(ids((await standIn.harvest()).items), [2, 3, 4, 5, 6]);
});

test("a harvest that has lost its pictures or its fields replaces nothing", async (t) => {
  const standIn = await standInFor(t, []);
  standIn.items = withPictures(standIn, 12);
  standIn.files["/picture"] = picture;
  await standIn.harvest();
  standIn.misbehave = ({ response, xml }) => response.end(xml.replace(/<field[ >].*?<\/field>/gs, ""));
  assert.match((await standIn.harvest()).stderr, /error: no record of the harvest has any field/);
  standIn.misbehave = undefined;
  standIn.files["/picture"] = (response) => response.end("<!doctype html><h1>Closed for maintenance</h1>");
  assert.match((await standIn.harvest("--full")).stderr, /error: the harvest has 0 records with pictures and the site has 12/);
});

test("a hidden field that no record has is named", async (t) => {
  const standIn = await standInFor(t, [{ id: 1, fields: { Medium: "Tin", Mark: "AF" } }], 'hide_fields = ["Medum", "mark", "subjects"]');
  assert.deepEqual((await standIn.harvest()).stderr.match(/(?<=has a field )"\w+"/g), ['"Medum"']);
});
