// Plants words that stand nowhere else in the hidden places of records, and looks for them in all that is public.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { FORMATS, RECORDS, WITH_PAGES, assertAnswersAreClean, assertSiteIsClean } from "./support/planted.js";
import { KINDS } from "./support/repositories/index.js";
import { records } from "./support/repositories/records.js";
import { UNCACHED, edgeFor, repositoryFor } from "./support/repositories/setting.js";
import { seeded } from "./support/seeded.js";
import { listen } from "./support/stand-in.js";
import { folderWith, run } from "./support/vitrine.js";

const SHOWN = ["title", "date", "dateDisplayDate", "subject", "subjects", "contentConcept", "description"];

const property = (name, viewable) => ({ uri: `https://terms.example/onto#${name}`, label: name, viewable });
const SCHEMA = JSON.stringify({ results: [...SHOWN.map((name) => property(name, true)), property("material", false)] });

/** Ways to repeat a hidden value. An allow-list publishes its fields as they are, so only a name hides it from prose. */
const AS_A_NAME = [
  (record, value) => Object.assign(record, { subject: value, subjects: ["Harbours", value] }),
  (record, value) => Object.assign(record, { subject: value.toUpperCase(), subjects: [value.toUpperCase()] }),
  (record, value) => Object.assign(record, { more: [["terms", value]] }),
];
const IN_PROSE = [
  (record, value) => Object.assign(record, { title: `${record.title} of ${value}` }),
  (record, value) => Object.assign(record, { description: `Once ${value}.`, more: [["description", `Once ${value}.`]] }),
];
/** A snapshot's list of makers was counted when it was built, so only the build can hide a value from it. */
const AS_THE_MAKER = (record, value) => Object.assign(record, { maker: value });

function plantedRecords(seed, repeats) {
  const random = seeded(seed);
  const plant = (record, at) => {
    const value = `${random.word()} ${random.word()}`;
    Object.assign(record, { material: value, history: random.word() });
    for (const repeat of [repeats[at % repeats.length], random.pick(repeats)]) repeat(record, value);
    return record;
  };
  return records().slice(0, RECORDS).map(plant);
}

const WAYS = {
  hide_fields: { setting: () => 'hide_fields = ["material"]', repeats: [...AS_A_NAME, ...IN_PROSE, AS_THE_MAKER] },
  show_fields: { setting: () => `show_fields = ${JSON.stringify(SHOWN)}`, repeats: AS_A_NAME },
  "a schema": { setting: (origin) => `schema = "${origin}/schema.json"`, repeats: [...AS_A_NAME, ...IN_PROSE, AS_THE_MAKER] },
};

let seed = 2026;
for (const kind of KINDS) {
  for (const [way, { setting, repeats }] of Object.entries(WAYS)) {
    const planted = plantedRecords(seed++, repeats.filter((repeat) => kind !== "index" || repeat !== AS_THE_MAKER));
    test(`${kind}: what ${way} hides is in no answer and no snapshot`, async (t) => {
      const lake = await listen((_, response) => response.end(SCHEMA));
      t.after(lake.stop);
      // A snapshot's own files are public, so it holds only what a build would publish.
      const held = kind === "index" ? planted.map((record) => ({ ...record, history: undefined, more: undefined, subject: undefined })) : planted;
      const repository = await repositoryFor(t, kind, kind, held);
      const config = UNCACHED + repository.config(`search_as_you_type = true\nharvest = ["jug"]\n${setting(lake.origin)}`);

      await assertAnswersAreClean(await edgeFor(t, config, repository));

      const folder = folderWith({ "vitrine.toml": config });
      const built = await run(["build", "--config", join(folder, "vitrine.toml"), "--out", join(folder, "site"), ...WITH_PAGES, "--pause", "0"], repository.secrets);
      assert.equal(built.status, 0, built.stderr);
      await assertSiteIsClean(join(folder, "site"), planted.map(({ material }) => material));
    });
  }
}

const COLUMNS = ["id", "title", "maker", "date", "material", "subject", "description"];
const rowOf = (record) => Object.fromEntries(COLUMNS.map((name) => [name, record[name] ?? "Plain"]));
const EXPORT_WAYS = {
  hide_fields: { setting: 'hide_fields = ["material"]', repeats: [...AS_A_NAME, ...IN_PROSE, AS_THE_MAKER] },
  fields: { setting: 'fields = ["date", "description"]', repeats: AS_A_NAME },
  "a schema": { setting: 'schema = "schema.json"', repeats: [...AS_A_NAME, ...IN_PROSE, AS_THE_MAKER] },
  "a private name": { setting: "", column: "valuation", repeats: AS_A_NAME },
};

for (const [format, write] of Object.entries(FORMATS)) {
  for (const [way, { setting, column = "material", repeats }] of Object.entries(EXPORT_WAYS)) {
    const planted = plantedRecords(seed++, repeats);
    test(`an export as ${format}: what ${way} hides is in no built file`, async () => {
      const rows = planted.map(rowOf).map(({ material, ...rest }) => ({ ...rest, [column]: material }));
      const folder = folderWith({ [`objects.${format}`]: write(rows), "schema.json": SCHEMA, "vitrine.toml": `[export]\n${setting}` });
      const built = await run(["build", join(folder, `objects.${format}`), "--config", join(folder, "vitrine.toml"), "--out", join(folder, "site"), ...WITH_PAGES]);
      assert.equal(built.status, 0, built.stderr);
      await assertSiteIsClean(join(folder, "site"), planted.map(({ material }) => material));
    });
  }
}
