// A million records, grown from Tate.
import { appendFileSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { launchChromium } from "../tests/support/chromium.js";
import { COMMAND, folderWith } from "../tests/support/vitrine.js";
import { startSlowHost } from "./slow-line.js";
import { SLOW_PHONE, TATE, median, readTate, shown, timed } from "./support.js";
import { sampleQueries, visit } from "./visits.js";

const COUNT = 1_000_000;
/** By Heaps' law, words grow about as the root of the records. Makers grow faster. */
const GROWTH = { words: 0.6, makers: 0.8 };
const RARE = 5;
const ENDINGS = ["", "a", "in", "or", "el", "um", "ic", "ow", "et", "as"];

/** In each round of Tate, the rare words of titles and the makers' surnames may take a new ending. */
function grown(records) {
  const uses = new Map();
  for (const { title } of records) for (const word of title.match(/\p{L}+/gu) ?? []) uses.set(word, (uses.get(word) ?? 0) + 1);
  const path = join(folderWith(), "large.jsonl.gz");
  for (let round = 0; round * records.length < COUNT; round++) {
    const [ofWords, ofMakers] = [GROWTH.words, GROWTH.makers].map((power) => ENDINGS[Math.floor(round ** power)]);
    const own = (record) => ({
      ...record,
      id: record.id * 100 + round,
      acno: round ? `${record.acno}.${round}` : record.acno,
      url: `${record.url}${round}`,
      title: record.title.replace(/\p{L}{4,}/gu, (word) => (uses.get(word) < RARE ? word + ofWords : word)),
      all_artists: record.all_artists + ofMakers,
    });
    const lines = records.slice(0, COUNT - round * records.length).map((record) => JSON.stringify(own(record)));
    appendFileSync(path, gzipSync(`${lines.join("\n")}\n`, { level: 1 }));
  }
  return path;
}

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  if (!existsSync(TATE)) return yield { figure: "A million records", measured: "skipped: the Tate data is not beside the project" };
  const [records, folder] = [readTate(), folderWith()];
  const [small, large] = [timed(COMMAND, "build", TATE, "--out", folderWith()), timed(COMMAND, "build", grown(records), "--out", folder)];
  const [size, time] = [COUNT / records.length, large.seconds / small.seconds];
  yield { figure: "Peak memory to build a million records", measured: `${shown(large.megabytes / 1000, 2)} GB, for ${shown(readdirSync(join(folder, "data")).length)} files`, target: "at most 2.5 GB", met: large.megabytes <= 2500 };
  yield { figure: `Its time, against Tate's, for ${shown(size, 1)} times the records`, measured: `${shown(time, 1)} times (${shown(large.seconds)} s)`, target: `at most ${shown(1.2 * size, 1)}`, met: time <= 1.2 * size };

  const [host, browser] = [await startSlowHost(folder, SLOW_PHONE), await launchChromium()];
  const visits = [];
  for (const { q } of sampleQueries(records)) visits.push(await visit(browser, host, q));
  const [bytes, times] = ["untilCards", "ms"].map((key) => visits.map((one) => one[key]));
  yield { figure: "Its bytes until the cards are drawn: the median; the worst", measured: `${shown(median(bytes))} kB; ${shown(Math.max(...bytes))}`, target: "the median at most 450 kB", met: median(bytes) <= 450 };
  yield { figure: "Its time to cards on the slow phone: the median; the worst", measured: `${shown(median(times))} ms; ${shown(Math.max(...times))}` };
  await browser.close();
  host.stop();
}
