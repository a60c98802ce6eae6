// How good the results are, by other people's judgements. docs/benchmarks.md has the methods.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { COMMAND } from "../tests/support/vitrine.js";
import { knownItems } from "./accuracy.js";
import { miniSearch, tantivy, vitrine } from "./engines.js";
import { TATE, readTate, shown } from "./support.js";

const JUDGED = join(dirname(TATE), "relevance");
const BERLIN = join(dirname(TATE), "exports/real/berlin-stadtmuseum/data.csv");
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
  yield row("Tate's subjects, nDCG@10", all("score"), decimal, "at least 0.40", ours.score >= 0.4);
  yield row("Subjects that match nothing", all("nothing"), percent);
  yield row("The same asked in a sentence, as a share of that score", all("sentence"), decimal, "at least 0.9", ours.sentence >= 0.9);
}

function* spellings(tate) {
  const records = tate.map((record) => ({ ...bare(record), subjects: leaves(record.subjects).join("; "), credit: record.creditLine ?? "" }));
  const texts = new Map(records.map((record) => [record.id, Object.values(record).join(" ")]));
  const asks = ENGINES.map((engine) => engine({ records, file: TATE }));
  const pairs = (name) => lines(join(JUDGED, name)).map((line) => line.split("\t"));

  const slips = pairs("misspellings.tsv");
  const isMended = ({ ids }, at) => ids.filter((id) => new RegExp(`\\b${slips[at][1]}\\b`, "i").test(texts.get(id))).length >= 5;
  const takingOffers = (ask) => ask(slips.map(([typed]) => typed)).map((answer, at) => (answer.suggested && !isMended(answer, at) ? ask([answer.suggested])[0] : answer));
  const mended = asks.map((ask) => mean(takingOffers(ask).map(isMended)));
  yield row("People's own misspellings, corrected or offered first", mended, percent, "at least 92%", mended[0] >= 0.92);

  const variants = pairs("us-spellings.tsv");
  const shareFound = (ask) => {
    const [american, british] = [0, 1].map((side) => ask(variants.map((pair) => pair[side])));
    return mean(american.map(({ total }, at) => total >= 0.9 * british[at].total));
  };
  const found = asks.map(shareFound);
  yield row("US spellings", found, percent, "100%", found[0] === 1);

  for (const { way, target, cases } of knownItems(tate)) {
    const shareFirst = (ask, at) => mean(ask(cases.slice(0, at === 0 ? Infinity : RIVAL_SAMPLE).map(([q]) => q)).map(({ ids }, index) => ids[0] === cases[index][1]));
    const first = asks.map(shareFirst);
    yield row(`Right record first, ${way}`, first, percent, `at least ${target}%`, 100 * first[0] >= target - 1e-9);
  }
}

/** A noun is a capitalised word of four letters or more that stands alone in the export, and ends a longer one. */
function* compounds() {
  const items = execFileSync(COMMAND, ["read", BERLIN], { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] }).trim().split("\n").map((line) => JSON.parse(line));
  const wordsOf = ({ title, subjects = [], fields = [] }) => [title, subjects, fields.map(({ values }) => values)].flat(2).join(" ").match(/\p{Lu}\p{Ll}{3,}/gu) ?? [];
  const ends = (word, noun) => word.length >= noun.length + 3 && word.endsWith(noun.toLowerCase());
  const having = (noun) => items.filter((item) => wordsOf(item).some((word) => ends(word, noun))).map(({ id }) => id);
  const nouns = [...new Set(items.flatMap(wordsOf))].filter((noun) => having(noun).length);
  const answers = vitrine({ file: BERLIN, depth: 100 })(nouns);
  const found = nouns.flatMap((noun, at) => having(noun).map((id) => answers[at].ids.slice(0, answers[at].total).includes(id)));
  yield { figure: "Records of the Berlin export that are found by the noun that ends a compound", measured: `${percent(mean(found))} of ${found.length}, for ${nouns.length} nouns`, target: "at least 95%", met: mean(found) >= 0.95 };
}

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  if (!existsSync(JUDGED)) return yield { figure: "Relevance", measured: "skipped: the judged searches are not beside the project" };
  const tate = readTate();
  yield* cranfield();
  yield* subjects(tate);
  yield* spellings(tate);
  yield* compounds();
}
