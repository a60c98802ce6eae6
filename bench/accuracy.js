// How often the right record comes first, for sampled records whose title is unique.
import { execFileSync } from "node:child_process";
import { COMMAND } from "../tests/support/vitrine.js";
import { shown } from "./support.js";

const SAMPLE = 500;
/** Pagefind takes up to seconds a query, so it gets the start of the same sample. */
const RIVAL_SAMPLE = 25;

const SEED = 1851;
let seed = SEED;
/** @type {(count: number) => number} */
const below = (count) => (seed = (seed * 48271) % 2147483647) % count;
/** @type {(text: string) => string} */
const unaccented = (text) => text.normalize("NFD").replace(/\p{M}/gu, "");

/** Swaps two neighbouring letters that differ, anywhere in the title. */
function mistyped(title) {
  const places = [...title.matchAll(/(?=(\p{L})(?!\1)\p{L})/giu)].map((match) => match.index);
  const at = places[below(places.length)];
  return title.slice(0, at) + title[at + 1] + title[at] + title.slice(at + 2);
}

const WAYS = [
  { way: "by title", target: 99.8, suits: () => true, ask: ({ title }) => title },
  { way: "by number", target: 100, suits: () => true, ask: ({ acno }) => acno },
  { way: "by title without its accents", target: 99.2, suits: ({ title }) => unaccented(title) !== title, ask: ({ title }) => unaccented(title) },
  { way: "by title with two letters swapped", target: 98, suits: ({ title }) => /(\p{L})(?!\1)\p{L}/iu.test(title), ask: ({ title }) => mistyped(title) },
];

/**
 * For each way of asking, a sample of queries, each with the id that should come first.
 * @returns {{ way: string, target: number, cases: [string, string][] }[]}
 */
export function knownItems(records) {
  seed = SEED;
  const counts = new Map();
  for (const { title } of records) counts.set(title.toLowerCase(), (counts.get(title.toLowerCase()) ?? 0) + 1);
  const unique = records.filter(({ title }) => counts.get(title.toLowerCase()) === 1);
  return WAYS.map(({ way, target, suits, ask }) => {
    const pool = unique.filter(suits);
    const sample = Array.from({ length: SAMPLE }, () => pool.splice(below(pool.length), 1)[0]);
    return { way, target, cases: sample.map((record) => [ask(record), String(record.id)]) };
  });
}

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* accuracy(records, folder, page, rivalHost) {
  await page.goto(`${rivalHost.url}/`);
  await page.waitForFunction(() => window.pagefind);
  const rivalFirst = (q) => page.evaluate(async (q) => (await (await window.pagefind.search(q)).results[0]?.data())?.url.match(/(\d+)\.html/)[1], q);
  const ourFirst = (q) => String(execFileSync(COMMAND, ["search", folder, "--per-page", "1", "--", q])).split("\n")[1].split("\t")[0];

  for (const { way, target, cases } of knownItems(records)) {
    const ours = (100 * cases.filter(([q, id]) => ourFirst(q) === id).length) / SAMPLE;
    let rivalHits = 0;
    for (const [q, id] of cases.slice(0, RIVAL_SAMPLE)) rivalHits += Number((await rivalFirst(q)) === id);
    yield { figure: `Right record first, ${way}`, measured: `${shown(ours, 1)}% of ${SAMPLE}, against ${shown((100 * rivalHits) / RIVAL_SAMPLE)}% of ${RIVAL_SAMPLE}`, target: `${target}%`, met: ours >= target };
  }
}
