// What visitors type, and one cold visit to a built site.
import { setTimeout as wait } from "node:timers/promises";
import { PHONE } from "../tests/support/visit.js";
import { roundsOf } from "./slow-line.js";
import { seeded, timeToResults } from "./support.js";

const EACH_KIND = 5;
const QUIET_MS = 700;

/** @typedef {{ kind: string, q: string }} Typed */
/** @typedef {{ ms: number, kilobytes: number, untilCards: number, rounds: number }} Visit */

/**
 * Five of each kind. A word is as likely as it is common in titles, and any maker of five works as likely as another.
 * @returns {Typed[]}
 */
export function sampleQueries(records) {
  const below = seeded(24);
  const one = (list) => list[below(list.length)];
  const titles = records.map(({ title }) => title.toLowerCase().match(/\p{L}+/gu) ?? []);
  const isTelling = (word) => word.length > 3 && !["with", "from", "near"].includes(word);
  const words = titles.flat().filter(isTelling);
  const pairs = titles.flatMap((title) => title.slice(1).map((word, at) => [title[at], word])).filter((pair) => pair.every(isTelling));
  const works = new Map();
  for (const { all_artists: maker } of records) works.set(maker, (works.get(maker) ?? 0) + 1);
  const slips = [(word) => word.slice(0, 3) + word.slice(4), (word) => word.slice(0, 2) + word[3] + word[2] + word.slice(4)];
  const kinds = {
    word: () => one(words),
    "two words": () => one(pairs).join(" "),
    name: () => one([...works].filter(([, count]) => count >= 5))[0],
    number: () => one(records).acno,
    sentence: () => `pictures of ${one(titles.filter((title) => title.length >= 5)).slice(0, 7).join(" ")}`,
    typo: () => one(slips)(one(words.filter((word) => word.length >= 7 && word[2] !== word[3]))),
  };
  return Object.entries(kinds).flatMap(([kind, make]) => Array.from({ length: EACH_KIND }, () => ({ kind, q: make() })));
}

/** Vitrine must draw its answer. Pagefind need only have the data. */
function watchWidget() {
  if (document.querySelector("vitrine-search")?.shadowRoot?.querySelector("[part~=item], [part~=empty]")) console.log("results at", performance.now());
  else requestAnimationFrame(watchWidget);
}

/**
 * @param {import("playwright-core").Browser} browser
 * @param {{ url: string, sent: import("./slow-line.js").Sent[] }} host
 * @param {string} q
 * @param {{ isOurs?: boolean, slowdown?: number }} [how]
 * @returns {Promise<Visit>}
 */
export async function visit(browser, { url, sent }, q, { isOurs = true, slowdown = 4 } = {}) {
  const context = await browser.newContext({ viewport: PHONE, ignoreHTTPSErrors: true });
  const page = await context.newPage();
  await (await context.newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: slowdown });
  if (isOurs) await page.addInitScript(`(${watchWidget})()`);
  sent.length = 0;
  const kilobytes = () => sent.reduce((sum, { bytes }) => sum + bytes, 0) / 1000;
  const ms = await timeToResults(page, `${url}/${q && `?${new URLSearchParams({ q })}`}`);
  const [untilCards, rounds] = [kilobytes(), roundsOf(sent.filter(({ path }) => /^\/(data\/|vitrine-index)/.test(path)))];
  // What comes later counts too: the app, the facets' counts, and all that is fetched ahead.
  while (isOurs && sent.some(({ answered = Infinity }) => answered > performance.now() - QUIET_MS)) await wait(50);
  await context.close();
  return { ms, kilobytes: kilobytes(), untilCards, rounds };
}
