import assert from "node:assert/strict";
import { existsSync, mkdirSync, readFileSync, readdirSync, rmdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { startStaticHost } from "./support/static-host.js";
import { ROOT, SAMPLE, fileWith, folderWith, jsonLines, launch, realData, run, source, start, startEdge, until } from "./support/vitrine.js";

const jugs = (count, word = "Jug") => fileWith("a.jsonl", jsonLines(Array.from({ length: count }, (_, id) => ({ id, title: `${word} ${id}`, type: id % 2 ? "Odd" : "Even", date: 1900 + id }))));
const filesIn = (folder) => readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile()).sort();
const contents = (folder) => filesIn(folder).map((path) => [path, readFileSync(join(folder, path), "base64")]);

async function build(file, out = folderWith()) {
  const result = await run(["build", file, "--out", out]);
  assert.equal(result.status, 0, result.stderr);
  return { ...result, out };
}

async function search(place, ...args) {
  const { stdout, stderr, status } = await run(["search", place, ...args, "--json"]);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

test("a build is reproducible, and a rebuild leaves just what a fresh one would", async () => {
  const [fresh, reused] = [await build(jugs(300)), await build(jugs(500, "Bowl"))];
  await build(jugs(300), reused.out);
  assert.deepEqual(contents(reused.out), contents(fresh.out));
});

test("it never deletes or replaces a file that it did not write", async () => {
  const own = { "index.html": "Ours", "data/0123456789.bin": "Ours", "assets/logo.png": "Ours", "CNAME": "Ours" };
  const out = folderWith(own);
  await build(jugs(50), out);
  await build(jugs(9), out);
  for (const path in own) assert.equal(readFileSync(join(out, path), "utf8"), "Ours");

  const edited = (await build(jugs(5))).out;
  writeFileSync(join(edited, "index.html"), "Edited");
  assert.match((await build(jugs(6), edited)).stderr, /index\.html is your own/);
  assert.match((await run(["build", jugs(5), "--out", folderWith({ "vitrine.js": "Ours" })])).stderr, /did not write its vitrine\.js/);
});

test("a build that fails or is killed leaves the old site whole, and the next tidies up", async () => {
  const { out } = await build(jugs(40));
  assert.equal((await run(["build", fileWith("a.jsonl", "{broken"), "--out", out])).status, 1);

  // Held at its last step but one, by a folder where a file must go.
  mkdirSync(join(out, "vitrine-index.json.unfinished"));
  assert.equal((await run(["build", jugs(70, "Bowl"), "--out", out])).status, 1);
  assert.equal((await search(out, "jug")).total, 40);

  const killed = launch(["build", SAMPLE, "--out", out]);
  await until(() => existsSync(join(out, "media")));
  killed.child.kill("SIGKILL");
  await killed.closed;
  assert.equal((await search(out, "jug")).total, 40);
  rmdirSync(join(out, "vitrine-index.json.unfinished"));
  assert.deepEqual(contents((await build(jugs(40), out)).out), contents((await build(jugs(40))).out));
});

test("local pictures get sizes, which a second build reuses; a broken one is left out", async () => {
  const picture = readFileSync(`${ROOT}/www/sample/pictures/1.webp`);
  const file = join(folderWith({ "a.csv": "id,title,image\n1,Sea,one.webp\n2,Copy,two.webp\n3,Bad,bad.jpg\n4,Lost,lost.jpg\n", "images/one.webp": picture, "two.webp": picture, "bad.jpg": "text" }), "a.csv");
  const first = await build(file);
  assert.match(first.stderr, /bad\.jpg: it is left out/);
  assert.match(first.stderr, /"lost\.jpg" at \S+ line 5/);
  const { items } = await search(first.out);
  assert.deepEqual(items.map((item) => item.images?.map((image) => image.width)), [[480, 900], [480, 900], undefined, undefined]);
  const written = statSync(items[0].thumbnail.src).mtimeMs;
  assert.match((await build(file, first.out)).stderr, /with 0 new files/);
  assert.equal(statSync(items[0].thumbnail.src).mtimeMs, written);
});

test("search takes a folder, a site's URL or a Worker's, with filters and sorting", async (t) => {
  const { out } = await build(jugs(30));
  const [host, server] = [await startStaticHost(out), await start(["serve", jugs(30)])];
  const edge = await startEdge(source(server.url));
  t.after(() => Promise.all([host, server, edge].map((running) => running.stop())));
  for (const place of [out, host.url]) {
    const found = await search(place, "jugs", "--filter", "type=Odd", "--to", "1910", "--sort", "-date", "--per-page", "2");
    assert.deepEqual([found.total, found.items.map((item) => item.id)], [5, ["9", "7"]]);
    assert.deepEqual(found.facets[0].values, [{ value: "Even", count: 6 }, { value: "Odd", count: 5 }]);
  }
  assert.equal((await search(edge.url, "jug")).total, 30);
  assert.match((await run(["search", out, "--filter", "colour=red"])).stderr, /no facet "colour"; there are: type/);
  assert.match((await run(["search", folderWith(), "jug"])).stderr, /is not a built site/);
});

for (const [name, total, words, expected, facets] of [
  ["tate.jsonl.gz", 69_202, "N01506", { title: "Ophelia", maker: "Sir John Everett Millais, Bt", years: [1851, 1852] }, ["type", "maker", "subjects", "medium"]],
  ["chicago/records.jsonl", 119, "la fete du mai", { title: "La Fête du Mai", date: "Date unknown" }, ["maker", "medium"]],
  ["wcma-objects.json", 3600, "76.37.5.K", { maker: "Macedonia", years: [-750, -250] }, ["type", "maker", "culture"]],
  ["aic-paintings.csv", 1702, "Young Man in a Turban", { date: "c. 1650", type: "Painting" }, ["type", "maker", "medium"]],
  ["lido", 3, "NMK 125/1958", { id: "7426", maker: "Okänd", years: [1500, 1599] }, ["type", "maker"]],
]) {
  const { path, options } = realData(name);
  test(`${name} builds with no mapping`, options, async () => {
    const { out } = await build(path);
    const [all, found] = [await search(out), await search(out, words)];
    assert.equal(all.total, total);
    assert.deepEqual(found.items[0], { ...found.items[0], ...expected });
    assert.deepEqual(all.facets.map((facet) => facet.name).filter((name) => facets.includes(name)), facets);
    assert.ok(filesIn(out).length <= 5000);
  });
}
