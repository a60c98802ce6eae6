import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { ROOT, SAMPLE, start } from "../tests/support/vitrine.js";

export const TATE = `${ROOT}/../shared/data/tate.jsonl.gz`;

/** @type {() => any[]} */
export const readTate = () => String(gunzipSync(readFileSync(TATE))).trim().split("\n").map((line) => JSON.parse(line));

export const SLOW_PHONE = { offline: false, latency: 150, downloadThroughput: 1_600_000 / 8, uploadThroughput: 750_000 / 8 };

/** @type {(seed: number) => (count: number) => number} Each call gives a whole number below `count`. */
export const seeded = (seed) => (count) => (seed = (seed * 48271) % 2147483647) % count;

/** The Worker as it is deployed, without the cost of watching it for broken rules. */
export const BARE = { VITRINE_PLATFORM: "bare" };

/** @typedef {{ figure: string, measured: string, target?: string, met?: boolean }} Row */

/** @type {(values: number[]) => number} */
export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
/** @type {(value: number, digits?: number) => string} */
export const shown = (value, digits = 0) => value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

/**
 * Runs each contender in turn, `rounds` times over, so that drift in the machine hits all alike.
 * @param {number} rounds
 * @param {(() => Promise<number>)[]} contenders
 */
export async function alternate(rounds, contenders) {
  const results = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) results[index].push(await contender());
  }
  return results.map(median);
}

/**
 * Opens `url`, and gives the time that the page logs as "results at MS". The page reports it, because
 * asking would make Playwright run a large script of its own there while the clock runs.
 * @param {import("playwright-core").Page} page
 * @param {string} url
 */
export async function timeToResults(page, url, event = "results") {
  const logged = page.waitForEvent("console", { predicate: (message) => message.text().startsWith(`${event} at `), timeout: 120_000 });
  await page.goto(url, { waitUntil: "commit" });
  return Number((await logged).text().split(" ").at(-1));
}

/**
 * A reply of full records from the sample collection, whose pictures lie at `origin`.
 * @param {number} items
 * @param {string} origin
 */
export async function sampleReply(items, origin) {
  const server = await start(["serve", SAMPLE, "--public-url", origin]);
  const xml = await (await fetch(`${server.url}?criteria=invented&details=full&resultsperpage=100`)).text();
  await server.stop();
  const records = xml.match(/ *<item .*?<\/item>\n/gs);
  const head = xml.slice(0, xml.indexOf(records[0])).replace(/(resultsPerPage|results)="\d+"/g, `$1="${items}"`);
  return `${head}${Array.from({ length: items }, (_, index) => records[index % 100]).join("")}</searchResult>\n`;
}

/** @param {string[]} command */
export function timed(...command) {
  const { stderr, status } = spawnSync("time", ["-f", "%e %M", ...command], { encoding: "utf8", maxBuffer: Infinity });
  if (status !== 0) throw new Error(stderr);
  const [seconds, kilobytes] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
  return { seconds, megabytes: kilobytes / 1000, stderr };
}

/** @type {(node?: { name?: string, children?: object[] }) => string[]} The leaves of a Tate record's tree of subjects. */
export const subjectsIn = (node) => (node?.children ? node.children.flatMap(subjectsIn) : node?.name ? [node.name] : []);
