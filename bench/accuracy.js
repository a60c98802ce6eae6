// Sampled records whose title is unique, and four ways to ask for each.
import { seeded } from "./support.js";

const SAMPLE = 500;
const SEED = 1851;

let below = seeded(SEED);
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
  { way: "by title with two letters swapped", target: 99.2, suits: ({ title }) => /(\p{L})(?!\1)\p{L}/iu.test(title), ask: ({ title }) => mistyped(title) },
];

/**
 * For each way of asking, a sample of queries, each with the id that should come first.
 * @returns {{ way: string, target: number, cases: [string, string][] }[]}
 */
export function knownItems(records) {
  below = seeded(SEED);
  const counts = new Map();
  for (const { title } of records) counts.set(title.toLowerCase(), (counts.get(title.toLowerCase()) ?? 0) + 1);
  const unique = records.filter(({ title }) => counts.get(title.toLowerCase()) === 1);
  return WAYS.map(({ way, target, suits, ask }) => {
    const pool = unique.filter(suits);
    const sample = Array.from({ length: SAMPLE }, () => pool.splice(below(pool.length), 1)[0]);
    return { way, target, cases: sample.map((record) => [ask(record), String(record.id)]) };
  });
}
