// How good the results are, by other people's judgements. docs/benchmarks.md has the methods.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { knownItems } from "./accuracy.js";
import { miniSearch, tantivy, vitrine } from "./engines.js";
import { TATE, shown } from "./support.js";

const JUDGED = join(dirname(TATE), "relevance");
const ENGINES = [vitrine, tantivy, miniSearch];
/** MiniSearch takes up to a second for a long title, so the rivals get the start of the same sample. */
const RIVAL_SAMPLE = 100;

/** @type {(path: string) => string[]} */
const lines = (path) => String(path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path)).trim().split("\n");
/** @type {(values: (number | boolean)[]) => number} */
const mean = (values) => values.map(Number).reduce((sum, value) => sum + value, 0) / values.length;
/** @type {(share: number) => string} */
const percent = (share) => `${shown(100 * share, 1)}%`;
/** @type {(score: number) => string} */
const decimal = (score) => shown(score, 3);
/** @type {(node: any) => string[]} */
const leaves = (node) => (node?.children ? node.children.flatMap(leaves) : [node?.name ?? []].flat());

/** @type {(ids: string[], relevant: Set<string>) => number} */
function ndcg(ids, relevant) {
  const gain = (hits) => hits.reduce((sum, isHit, rank) => sum + Number(isHit) / Math.log2(rank + 2), 0);
  return gain(ids.map((id) => relevant.has(id))) / gain(Array(Math.min(10, relevant.size)).fill(true));
}

/** `values` are ours, tantivy's and MiniSearch's. */
function row(figure, values, format, target, met) {
  const [ours, ...rivals] = values.map(format);
  return { figure, measured: `${ours}; tantivy ${rivals[0]}; MiniSearch ${rivals[1]}`, target, met };
}

function* cranfield() {
  const records = lines(join(JUDGED, "cranfield-records.jsonl.gz")).map((line) => JSON.parse(line));
  const questions = lines(join(JUDGED, "cranfield-queries.jsonl")).map((line) => JSON.parse(line));
  const score = (engine) => {
    const answers = engine({ records })(questions.map(({ query }) => query));
    return mean(answers.map(({ ids }, at) => ndcg(ids, new Set(questions[at].relevant))));
  };
  const scores = ENGINES.map(score);
  yield row("Cranfield, nDCG@10", scores, decimal, "at least tantivy's", scores[0] >= scores[1]);
}

/** A record of Tate's without its subjects. */
const bare = (record) => ({ id: String(record.id), accession_number: record.acno, title: record.title, artist: record.all_artists, date: record.dateText ?? "", medium: record.medium ?? "" });

function* subjects(tate) {
  const terms = lines(join(JUDGED, "subjects.txt"));
  const catalogued = tate.filter((record) => record.subjects);
  const given = new Map(terms.map((term) => [term, new Set()]));
  for (const record of catalogued) for (const term of leaves(record.subjects)) given.get(term)?.add(String(record.id));
  const everyThird = (list) => list.filter((_, at) => at % 3 === 0);
  const measure = (engine) => {
    const ask = engine({ records: catalogued.map(bare) });
    const scoresOf = (answers, asked) => answers.map(({ ids }, at) => ndcg(ids, given.get(asked[at])));
    const answers = ask(terms);
    const scores = scoresOf(answers, terms);
    const inSentence = scoresOf(ask(everyThird(terms).map((term) => `pictures of ${term}`)), everyThird(terms));
    return { score: mean(scores), nothing: mean(answers.map(({ total }) => total === 0)), sentence: mean(inSentence) / mean(everyThird(scores)) };
  };
  const measured = ENGINES.map(measure);
  const [ours, all] = [measured[0], (key) => measured.map((own) => own[key])];
  yield row("Tate's subjects, nDCG@10", all("score"), decimal, "at least 0.41", ours.score >= 0.41);
  yield row("Subjects that find nothing", all("nothing"), percent, "at most 2%", ours.nothing <= 0.02);
  yield row("The same asked in a sentence, as a share of that score", all("sentence"), decimal, "at least 0.9", ours.sentence >= 0.9);
}

function* spellings(tate) {
  const records = tate.map((record) => ({ ...bare(record), subjects: leaves(record.subjects).join("; "), credit: record.creditLine ?? "" }));
  const texts = new Map(records.map((record) => [record.id, Object.values(record).join(" ")]));
  const asks = ENGINES.map((engine) => engine({ records, file: TATE }));
  const pairs = (name) => lines(join(JUDGED, name)).map((line) => line.split("\t"));

  const slips = pairs("misspellings.tsv");
  const isMended = ({ ids }, at) => ids.filter((id) => new RegExp(`\\b${slips[at][1]}\\b`, "i").test(texts.get(id))).length >= 5;
  const mended = asks.map((ask) => mean(ask(slips.map(([typed]) => typed)).map(isMended)));
  yield row("People's own misspellings", mended, percent, "at least 92%", mended[0] >= 0.92);

  const variants = pairs("us-spellings.tsv");
  const shareFound = (ask) => {
    const [american, british] = [0, 1].map((side) => ask(variants.map((pair) => pair[side])));
    return mean(american.map(({ total }, at) => total >= 0.9 * british[at].total));
  };
  const found = asks.map(shareFound);
  yield row("US spellings", found, percent, "at least 90%", found[0] >= 0.9);

  for (const { way, target, cases } of knownItems(tate)) {
    const shareFirst = (ask, at) => mean(ask(cases.slice(0, at === 0 ? Infinity : RIVAL_SAMPLE).map(([q]) => q)).map(({ ids }, index) => ids[0] === cases[index][1]));
    const first = asks.map(shareFirst);
    yield row(`Right record first, ${way}`, first, percent, `at least ${target}%`, 100 * first[0] >= target - 1e-9);
  }
}

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  if (!existsSync(JUDGED)) return yield { figure: "Relevance", measured: "skipped: the judged searches are not beside the project" };
  const tate = lines(TATE).map((line) => JSON.parse(line));
  yield* cranfield();
  yield* subjects(tate);
  yield* spellings(tate);
}
