// Museums' own exports, with no mapping.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { read } from "./support/exports.js";
import { realData } from "./support/vitrine.js";

const { path, options } = realData("exports/real");

/** For each: how many items have each member, and labels that must and must not be among the fields. */
const EXPORTS = {
  "met/met.csv": { counts: { id: 1517, url: 1517, title: 1517 }, unshown: ["Is highlight", "Metadata date"] },
  "cb-demo/_data/demo-metadata.csv": { counts: { id: 7, images: 3 }, shown: ["Location"], firstId: "demo_001" },
  "cb-psychiana/demo_psychiana.csv": { counts: { id: 114, url: 113 }, shown: ["Location"], unshown: ["Contentdm file path"], firstId: "demo_psychiana_yt1" },
  "wax/_data/qatar.csv": { counts: { id: 12, title: 12, images: 12 }, firstId: "obj1" },
  "nmwa/NMWA_Data.csv": { counts: { id: 2212, maker: 2212, images: 2048, url: 1849 } },
  "crystal-bridges/LOD CBMAA Objects.csv": { counts: { id: 1556, title: 0, years: 1556 }, unshown: ["Data date"] },
  "autry-tables": { counts: { id: 193, title: 193, url: 193, maker: 175, images: 165 } },
  "amon-carter-xml/acm-objects1.xml": { counts: { id: 999, title: 999, number: 999, date: 999 } },
  "aic-json/artworks": { counts: { id: 10, number: 10, type: 10 }, unshown: ["Thumbnail lqip", "Is boosted", "Updated at"] },
  "leipzig-sgm/Metadaten_SGM.csv": { counts: { id: 71, number: 71, title: 71, maker: 71, date: 65, type: 71, subjects: 59 }, unshown: ["Bearbeiter"] },
  "berlin-stadtmuseum/data.csv": { counts: { id: 125, maker: 115 } },
  "hino/data.geojson": { counts: { id: 88, title: 88, url: 88 }, shown: ["Description"] },
};

for (const [name, { counts, shown = [], unshown = [], firstId }] of Object.entries(EXPORTS)) {
  test(`${name} is read`, options, async () => {
    const { each, labels } = await read(join(path, name));
    assert.deepEqual(Object.fromEntries(Object.keys(counts).map((key) => [key, each(key).filter(Boolean).length])), counts);
    assert.deepEqual([...shown, ...unshown].filter((label) => labels.includes(label)), shown);
    if (firstId) assert.equal(each("id")[0], firstId);
  });
}

test("their makers, types and dates are the true ones", options, async () => {
  const met = await read(join(path, "met/met.csv"));
  assert.ok(met.each("maker").filter((maker) => /attributed to|workshop|after/i.test(maker)).length >= 70);
  assert.ok(met.each("type").every((type) => !type?.includes("|")));
  assert.ok((await read(join(path, "aic-json/artworks"))).each("maker").every((maker) => !/\d{4}/.test(maker)));
  assert.equal((await read(join(path, "berlin-stadtmuseum/data.csv"))).each("date")[0], "1823");
  assert.ok(!(await read(join(path, "hino/data.geojson"))).each("type").includes("Feature"));
});
