// Exports, where it takes the command or a built site to tell. The rest is in export/tests/cases.
import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { tiff, zip } from "./support/archives.js";
import { build, csv, read } from "./support/exports.js";
import { fileWith } from "./support/vitrine.js";

test("`read` prints items on stdout and the summary on stderr, and fails on a file that it refuses", async () => {
  const { status, stdout, stderr, each } = await read(fileWith("a.csv", csv("id,title", "1,Trap", "2,Creel")));
  assert.deepEqual([status, each("title")], [0, ["Trap", "Creel"]]);
  assert.match(stdout, /^(\{.*\}\n){2}$/);
  assert.match(stderr, /Read 2 records/);

  const refused = await read(fileWith("a.csv", csv("id,title", '1,"Open', "2,Next", "3,Last")));
  assert.deepEqual([refused.status, refused.stdout], [1, ""]);
  assert.match(refused.stderr, /^error: .*line 2 opens a quotation mark/m);
});

// Not with the other limits, as a debug build is slow to unpack this much.
test("a gzip that is over the limit is refused by name", async () => {
  const hundredMegabytes = gzipSync(Buffer.alloc(100 << 20, "a"));
  const { status, stderr } = await read(fileWith("a.csv.gz", Buffer.concat(Array(21).fill(hundredMegabytes))));
  assert.match(stderr, /larger than 2 GB unpacked/);
  assert.equal(status, 1);
});

test("a TIFF in an archive is published as a JPEG, and the picture filter of a site with none finds nothing", async () => {
  const { search } = await build(fileWith("a.zip", zip({ "data/a.csv": csv("id,title,file", "1,Trap,a.tif"), "scans/a.tif": tiff() })));
  assert.match((await search("--picture")).items[0].thumbnail.src, /\.jpg$/);
  assert.equal((await (await build(fileWith("a.csv", csv("id,title", "1,Trap")))).search("--picture")).total, 0);
});

test("an empty column has no job, and a specimen is called by its scientific name", async () => {
  const path = fileWith("occurrence.txt", csv(
    "gbifID\ttitle\ttype\tcatalogNumber\trecordNumber\tfamily\tscientificName\ttaxonKey",
    "51\t\t\tNH 7\t\tAnguillidae\tAnguilla anguilla\t3",
    "52\t\t\tNH 8\t\tAnguillidae\tAnguilla rostrata\t4",
  ));
  const { search, stderr } = await build(path);
  const { items, facets } = await search();
  assert.deepEqual([items[0].id, items[0].number, items[0].title], ["51", "NH 7", "Anguilla anguilla"]);
  assert.deepEqual(facets.map(({ name }) => name), ["family"]);
  assert.doesNotMatch(stderr, /warning/);
});

test("several types are several values", async () => {
  const { search } = await build(fileWith("a.csv", csv("id,title,type", "1,Chest,Furniture|Paintings", "2,Quilt,Textiles; Patchwork", "3,Bead,|")));
  assert.deepEqual((await search()).items.map(({ type, types }) => types ?? type), [["Furniture", "Paintings"], ["Textiles", "Patchwork"], undefined]);
  assert.deepEqual((await search("--type", "Paintings")).items.map(({ id }) => id), ["1"]);
});

test("a biography is in the field, and not in the name or its facet", async () => {
  const artists = ["Wenna Trelask\nCornish, 1860–1931", "Wenna Trelask (Cornish, 1860–1931)"];
  const { search } = await build(fileWith("a.json", JSON.stringify(artists.map((artist_display, id) => ({ id, title: "Trap", artist_display })))));
  const { items, facets } = await search();
  assert.deepEqual([items[1].maker, items[1].fields[0].values], ["Wenna Trelask", [artists[1]]]);
  assert.deepEqual(facets.find(({ name }) => name === "maker").values, [{ value: "Wenna Trelask", count: 2 }]);
});

test("a location is public when it is a place", async () => {
  const { search } = await build(fileWith("a.csv", csv("id,title,location,latitude", "1,Quay,Porthmellin,50.1", "2,Mill,Trewarne,50.3")));
  const { items, facets } = await search();
  assert.deepEqual([items[0].fields.map(({ label }) => label), facets.map(({ name }) => name)], [["Location"], ["location"]]);
});

// A rebuild keeps the ids that visitors' links hold.
const HEADER = "objectid,identifier,label,medium";
const ROWS = ["w1,B-4,Eel trap,Willow", "w2,B-9,Creel,Cane", "w3,B-2,Seine,Twine"];
const exportOf = (...rows) => fileWith("a.csv", csv(HEADER, ...rows));
const idsByTitle = async ({ search }) => Object.fromEntries((await search()).items.map(({ title, id }) => [title, id]));

test("a site that was published with another column's ids keeps them, and a new record gets one too", async () => {
  const { out } = await build(exportOf(...ROWS), { config: '[export]\nid = "medium"' });
  const rebuilt = await build(exportOf(...ROWS, "w4,B-7,Float,Glass"), { out });
  assert.deepEqual(await idsByTitle(rebuilt), { "Eel trap": "Willow", Creel: "Cane", Seine: "Twine", Float: "Glass" });
  assert.match(rebuilt.stderr, /keep the ids that it was published with/);
});

test("a site that was numbered keeps its numbers when rows move, go and come", async () => {
  const { out } = await build(exportOf(...ROWS), { config: "[export]\nid = []\ntitle = []" });
  const expected = { "Eel trap": "1", Creel: "2", Seine: "3" };
  assert.deepEqual(await idsByTitle(await build(exportOf(...ROWS), { out })), expected);
  const moved = await build(exportOf("w4,B-7,Float,Glass", ROWS[2], ROWS[0]), { out });
  const { Float, ...kept } = await idsByTitle(moved);
  assert.deepEqual(kept, { "Eel trap": "1", Seine: "3" });
  assert.ok(!Object.values(expected).includes(Float));
});

test("ids that were published with a float's ending keep it", async () => {
  const { out } = await build(fileWith("a.csv", csv("id,title", "1.0,Eel trap", "2.0,Creel", "2.5,Seine")));
  assert.deepEqual(await idsByTitle(await build(fileWith("a.csv", csv("id,title", "1.0,Eel trap", "2.0,Creel")), { out })), { "Eel trap": "1.0", Creel: "2.0" });
});

test("an id that the config names is obeyed, with a warning", async () => {
  const { out } = await build(exportOf(...ROWS));
  const rebuilt = await build(exportOf(...ROWS), { out, config: '[export]\nid = "medium"' });
  assert.equal((await idsByTitle(rebuilt)).Creel, "Cane");
  assert.match(rebuilt.stderr, /old links to them will not open/);
});
