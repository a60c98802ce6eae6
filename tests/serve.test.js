import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { ROOT, answerOf, fileWith, folderWith, jsonLines, run, start } from "./support/vitrine.js";

const PICTURE = readFileSync(`${ROOT}/www/sample/pictures/1.webp`);
const RECORDS = [
  { ObjectID: 11, Titel: "Old London Monument", creator: { name: "Míša Dolenská" }, dateText: "1901", Classification: "Print", Image: "Scans\\ONE.webp", Medium: "Etching", "Insurance value": "9000 guineas" },
  { ObjectID: 12, Titel: "Monument near London", Classification: "Drawing", keywords: { name: "all", children: [{ name: "places", children: [{ name: "River" }] }] }, Image: "../outside.webp", audio: "talk.mp3" },
  { ObjectID: 13, Titel: "<b>x</b> & \u0001\"y\"", Classification: "Print", Medium: "London clay", Image: "link.webp", url: "https://museum.test/a b" },
  { ObjectID: 13, Titel: "東京の橋" },
];
const folder = folderWith({ "in/objects.jsonl.gz": gzipSync(jsonLines(RECORDS)), "in/scans/one.webp": PICTURE, "in/talk.mp3": "ID3 and then sound", "outside.webp": PICTURE });
symlinkSync(join(folder, "outside.webp"), join(folder, "in/link.webp"));
const file = join(folder, "in/objects.jsonl.gz");
const server = await start(["serve", file]);
after(() => server.stop());

/** Every reply that a test sees is validated against the schema. */
async function ask(query, from = server) {
  const xml = await (await fetch(`${from.url}?${query}`)).text();
  execFileSync("xmllint", ["--noout", "--schema", `${ROOT}/docs/ibase.xsd`, "-"], { input: xml, stdio: "pipe" });
  const all = (pattern) => [...xml.matchAll(pattern)].map((match) => match[1]);
  return { xml, ids: all(/<item item-id="(.*?)"/g), links: all(/ src="(.+?)" /g), error: all(/<description>(.*?)</g)[0] };
}

test("words match anywhere and phrases in order, whatever the case and accents", async () => {
  for (const [criteria, ids] of [
    ["london monument", ["11", "12"]],
    ['"london monument"', ["11"]],
    ["LONDON", ["11", "12", "13"]],
    ["misa", ["11"]],
    ["river", ["12"]],
    ["monu", []],
    ["monu*", ["11", "12"]],
    ['"monument misa"', []],
    ["東京", ["13-2"]],
    ["guineas", []],
    ["*", ["11", "12", "13", "13-2"]],
  ]) {
    assert.deepEqual((await ask(`criteria=${encodeURIComponent(criteria)}&details=full`)).ids, ids, criteria);
  }
  assert.deepEqual((await ask("criteria=M%ED%9Aa+etching")).ids, ["11"], "as an old client sends it");
});

test("itemtypeid takes precedence over itemtype, and pages count from zero", async () => {
  for (const [query, ids] of [
    ["itemtype=print", ["11", "13"]],
    ["itemtype=", ["11", "12", "13"]],
    ["itemtype=Print&itemtypeid=1", ["12"]],
    ["itemtype=Nonsense&itemtypeid=0", ["11", "12", "13"]],
    ["pageindex=1&resultsperpage=2", ["13"]],
  ]) {
    assert.deepEqual((await ask(`criteria=london&${query}`)).ids, ids, query);
  }
});

test("a brief record has less than a full one, and neither has private fields", async () => {
  const [brief, full] = [await ask("criteria=misa&details=brief"), await ask("criteria=misa&details=full")];
  assert.match(brief.xml, /brief="true".*Míša Dolenská.*1901/s);
  assert.doesNotMatch(brief.xml, /Etching|<image/);
  assert.match(full.xml, /brief="false".*Etching.*<image/s);
  assert.doesNotMatch(full.xml, /guineas/);
  assert.match(server.stderr, /"Insurance value" looks private/);
  assert.match(server.stderr, /line 4 repeats the id "13" of .* line 3, and is kept as "13-2"/);
});

test("every error type is reported as the protocol says", async (t) => {
  const strict = await start(["serve", file, "--page-sizes", "10,20", "--min-criteria", "3"]);
  t.after(() => strict.stop());
  for (const [query, description] of [
    ["criteria=50%", /^Invalid search URL$/],
    ["pageindex=0", /missing required/],
    ["criteria=old&criteria=new", /duplicate/],
    ["criteria=old&pageindex=one", /alpha/],
    ["criteria=old&itemtype=Coin", /unsupported itemtype/],
    ["criteria=old&itemtypeid=99", /unsupported itemtype/],
    ["criteria=", /too short/],
    ["criteria=ab", /too short/],
    ["criteria=old&pageindex=-1", /invalid pageindex/],
    ["criteria=old&pageindex=4294967295", /invalid pageindex/],
    ["criteria=old&resultsperpage=15", /unsupported resultsperpage/],
    ["criteria=%22old", /Invalid search criteria/],
  ]) {
    assert.match((await ask(query, strict)).error ?? "", description, query);
  }
});

test("flags make it slow and flaky", async (t) => {
  const flaky = await start(["serve", file, "--fail-every", "2", "--delay", "200"]);
  t.after(() => flaky.stop());
  const started = Date.now();
  const errors = [(await ask("criteria=old", flaky)).error, (await ask("criteria=old", flaky)).error, (await ask("criteria=old", flaky)).error];
  assert.deepEqual(errors, [undefined, "System error", undefined]);
  assert.ok(Date.now() - started >= 600);
});

test("files beside the collection are served, and none from outside its folder", async () => {
  const { xml, links } = await ask("criteria=misa&details=full");
  assert.deepEqual([...xml.matchAll(/width="(\d+)"/g)].map((match) => match[1]), ["240", "480", "900"]);
  for (const link of links) assert.equal((await answerOf(fetch(link))).bytes.toString("hex", 0, 2), "ffd8");
  const sound = await answerOf(fetch(new URL("/media/12/sound/1", server.url), { headers: { Range: "bytes=0-2" } }));
  assert.deepEqual([sound.status, sound.text], [206, "ID3"]);
  for (const path of ["/media/12/large/1", "/media/13/large/1", "/media/11/large/0", "/objects.jsonl.gz"]) {
    assert.equal((await fetch(new URL(path, server.url))).status, 404, path);
  }
});

test("a file that cannot be read is refused with the cause", async () => {
  for (const [content, cause] of [
    ['{"id": 1}\n{"id": ', /line 2 is not JSON/],
    ['{"id": 1}\n\n7', /line 3 is not a record/],
    ["\n", /no records/],
    [gzipSync(jsonLines(RECORDS)).subarray(0, 60), /gzip is cut off/],
  ]) {
    const { status, stderr } = await run(["serve", fileWith("objects.jsonl", content)]);
    assert.equal(status, 1);
    assert.match(stderr, cause);
  }
});
