// What an export keeps from the public, with no mapping.
import assert from "node:assert/strict";
import { test } from "node:test";
import { build, csv, read, readCsv, readIn, readJson } from "./support/exports.js";
import { fileWith } from "./support/vitrine.js";

for (const [column, open, closed] of [
  ["Public View", "Yes", "No"],
  ["Publish to web", "x", ""],
  ["publicationStatus", "Published", "Draft"],
  ["is_deleted", "0", "1"],
  ["Veröffentlichen", "ja", "nein"],
  ["Statut", "publié", "brouillon"],
  ["Openbaar", "ja", "nee"],
  ["Visibilidad", "público", "privado"],
  ["Pubblicato", "sì", "no"],
  ["Publicerad", "ja", "nej"],
  ["公開区分", "公開", "非公開"],
  ["tier", "Public", "Staff only"],
]) {
  test(`a row whose "${column}" is "${closed}" is held back, with one warning`, async () => {
    const { each, warnings, labels } = await readCsv(`id,title,${column}`, `1,Trap,${open}`, `2,Deed,${closed}`, `3,Will,${closed}`);
    assert.deepEqual([each("title"), labels, warnings.length], [["Trap"], [], 1]);
    assert.match(warnings[0], /2 records held back.*line 3.*line 4.*public_rows/);
  });
}

test("public_rows chooses the rows, or publishes them all", async () => {
  const path = fileWith("a.csv", csv("id,title,Public,Stage", "1,Trap,Yes,Checked", "2,Deed,No,Checked", "3,Net,Yes,New"));
  assert.deepEqual((await read(path, '[export]\npublic_rows = { stage = "checked" }')).each("id"), ["1", "2"]);
  assert.deepEqual((await read(path, '[export]\npublic_rows = "all"')).each("id"), ["1", "2", "3"]);
  assert.match((await read(path, '[export]\npublic_rows = { Stge = "New" }')).stderr, /`public_rows` under \[export\] names "Stge"/);
  assert.match((await readCsv("id,title,Public", "1,Deed,No")).stderr, /error: no record is marked as public/);
});

test("a flag that is about something else holds nothing back", async () => {
  const { items, labels } = await readCsv("id,title,Is Public Domain,Published,State", "1,Trap,FALSE,Harbour Notes 12,Maine", "2,Net,TRUE,,Ohio");
  assert.deepEqual([items.length, labels], [2, ["Published", "State"]]);
});

test("donors, staff and internal notes stay out, and a credit line stays in", async () => {
  const { items, stdout, warnings } = await readCsv(
    "id,title,Credit Line,Contributor/Donor,archivistNote,Bearbeiter,Remark,Who",
    "1,Trap,Gift of Morwen Hicks,Morwen Hicks,Deed is lost,KP,Staff only: ask first,kp@museum.example",
  );
  assert.deepEqual(items[0].fields.map(({ values }) => values), [["Gift of Morwen Hicks"]]);
  assert.doesNotMatch(stdout, /Deed|KP|Staff|kp@/);
  assert.equal(warnings.length, 1);
});

test("a location is public when it is a place, and private when it is a shelf", async () => {
  const { search } = await build(fileWith("a.csv", csv("id,title,location,latitude", "1,Quay,Porthmellin,50.1", "2,Mill,Trewarne,50.3")));
  const { items, facets } = await search();
  assert.deepEqual([items[0].fields.map(({ label }) => label), facets.map(({ name }) => name)], [["Location"], ["location"]]);
  for (const [name, value] of [["location", "Store 2 shelf 4"], ["location", "Attic"], ["Home Location", "Porthmellin"]]) {
    assert.deepEqual((await readCsv(`id,title,${name}`, `1,Quay,${value}`)).labels, [], value);
  }
});

test("a private picture, value or related row goes, and its record stays", async () => {
  const flagged = await readCsv("id,title,image,Image restricted", "1,Mask,https://m.example/1.jpg,yes", "2,Net,https://m.example/2.jpg,no");
  assert.deepEqual(flagged.pictures, [[], ["https://m.example/2.jpg"]]);

  const description = [{ "@value": "Woven", is_public: true }, { "@value": "Stolen", is_public: false }];
  const valued = await readJson([{ "o:id": 1, "o:title": "Trap", "dcterms:description": description }]);
  assert.deepEqual(valued.items[0].fields.map(({ values }) => values), [["Woven"]]);

  const joined = await readIn({
    "objects.csv": csv("object_id,title", "1,Trap", "2,Deed"),
    "media.csv": csv("object_id,image,public", "1,https://m.example/1.jpg,no", "1,https://m.example/2.jpg,yes"),
    "review.csv": csv("object_id,public", "1,yes", "2,no"),
  });
  assert.deepEqual(joined.pictures, [["https://m.example/2.jpg"]]);
});

test("a `fields` list keeps the ids, and says which jobs it leaves out", async () => {
  const path = fileWith("a.csv", csv("Object No,Title,Artist,Date,Medium", "K 12,Trap,Wenna Trelask,1894,Willow"));
  const { items, warnings } = await read(path, '[export]\nfields = ["Medium"]');
  assert.deepEqual([items[0].id, items[0].maker, items[0].date], ["K 12", undefined, undefined]);
  assert.match(warnings.join("\n"), /"Artist" looks like the maker[^]*"Date" looks like the date/);
});

test("a name in hide_fields that is no column is an error", async () => {
  const { status, stderr } = await read(fileWith("a.csv", csv("id,title,Owner", "1,Trap,Hicks")), '[export]\nhide_fields = ["Onwer"]');
  assert.equal(status, 1);
  assert.match(stderr, /`hide_fields` under \[export\] names "Onwer"/);
});
