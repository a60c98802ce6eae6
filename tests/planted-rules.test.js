// Plants words in what a record's own flags hold back, with no config to say so, and looks for them in all that is public.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { FORMATS, RECORDS, WITH_PAGES, assertAnswersAreClean, assertSiteIsClean } from "./support/planted.js";
import { UNCACHED, edgeFor, repositoryFor } from "./support/repositories/setting.js";
import { seeded } from "./support/seeded.js";
import { folderWith, run } from "./support/vitrine.js";

const PLAIN = { maker: "Quay Works", date: "1900", type: "Glass", description: "Plain" };
const jugs = (more) => Array.from({ length: RECORDS }, (_, at) => ({ id: String(101 + at), title: `Jug ${at}`, ...PLAIN, ...more(at) }));

/** Each gives rows with the same columns. `plant` gives a new value that must stay hidden. */
const CASES = {
  "an unknown flag": (plant) => [
    ...jugs(() => ({ public: "Yes" })),
    ...["Not yet", "TBC", "ask first", "No"].map((answer, at) => ({ id: `20${at}`, title: `Jug of ${plant()}`, ...PLAIN, maker: plant(), description: plant(), public: answer })),
  ],
  "a guarded field": (plant) =>
    jugs((at) => {
      const locality = at % 3 ? plant() : "Chapel Green";
      return { locality, description: `Dug up at ${locality}.`, localitySecurity: ["0", "1", "perhaps"][at % 3] };
    }),
  "a note to staff": (plant) => jugs((at) => ({ description: at % 5 ? "Plain" : `Staff only: ${plant()}` })),
  "a withheld record that others name": (plant) => {
    const title = `${plant()} papers`;
    const naming = [{ related: title }, { related: `Jug 3; ${title}` }, { description: `Found with the ${title.toUpperCase()} in May.` }];
    return [...jugs((at) => ({ related: "Jug 1", public: "Yes", ...naming[at] })), { id: "200", title, ...PLAIN, type: "Jug", related: "Jug 1", public: "No" }];
  },
};
/** A live source cannot know what is withheld of a record that it was not sent. */
const NEEDS_EVERY_RECORD = "a withheld record that others name";

let seed = 2027;
function plantedRows(make) {
  const [random, hidden] = [seeded(seed++), []];
  const plant = () => hidden[hidden.push(`${random.word()} ${random.word()}`) - 1];
  return { rows: make(plant), hidden };
}

async function assertBuildIsClean(files, args, hidden, secrets) {
  const folder = folderWith(files);
  const built = await run(["build", ...args.map((arg) => (arg in files ? join(folder, arg) : arg)), "--out", join(folder, "site"), ...WITH_PAGES], secrets);
  assert.equal(built.status, 0, built.stderr);
  assert.match(built.stderr, /warning: \d+ (record|value)/);
  await assertSiteIsClean(join(folder, "site"), hidden);
}

for (const [name, make] of Object.entries(CASES)) {
  for (const [format, write] of Object.entries(FORMATS)) {
    const { rows, hidden } = plantedRows(make);
    test(`an export as ${format}: ${name} is in no built file`, () => assertBuildIsClean({ [`objects.${format}`]: write(rows) }, [`objects.${format}`], hidden));
  }

  for (const kind of ["json", "ibase"]) {
    const { rows, hidden } = plantedRows(make);
    test(`${kind}: ${name} is in no answer and no snapshot`, async (t) => {
      const asRecord = ({ id, title, maker, date, type, ...more }) => ({ id, title, maker, date, type, material: "Clay", more: Object.entries(more) });
      const repository = await repositoryFor(t, kind, kind, rows.map(asRecord));
      const config = UNCACHED + repository.config('search_as_you_type = true\nharvest = ["jug", "papers"]');
      if (name !== NEEDS_EVERY_RECORD) await assertAnswersAreClean(await edgeFor(t, config, repository));
      await assertBuildIsClean({ "vitrine.toml": config }, ["--config", "vitrine.toml", "--pause", "0"], hidden, repository.secrets);
    });
  }
}
