// A rebuild keeps the ids that visitors' links hold.
import assert from "node:assert/strict";
import { test } from "node:test";
import { build, csv } from "./support/exports.js";
import { fileWith } from "./support/vitrine.js";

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
