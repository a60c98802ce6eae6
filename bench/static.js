// Tate as a static site, against Pagefind. With BEFORE=path/to/vitrine, an earlier release is visited too.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { launchChromium } from "../tests/support/chromium.js";
import { COMMAND, folderWith } from "../tests/support/vitrine.js";
import { buildPagefind } from "./pagefind.js";
import { startSlowHost } from "./slow-line.js";
import { SLOW_PHONE, TATE, median, readTate, shown, timed } from "./support.js";
import { sampleQueries, visit } from "./visits.js";

/** @typedef {import("./visits.js").Visit & { kind: string, rival: import("./visits.js").Visit }} Pair */

/** @param {number} rivalSeconds */
function* recordPages(rivalSeconds) {
  const folder = folderWith();
  spawnSync("sync");
  const { seconds } = timed(COMMAND, "build", TATE, "--out", folder, "--site-url", "https://www.museum.example/collection/");
  const measured = `${shown(seconds / rivalSeconds, 2)} times (${shown(seconds, 1)} s against ${shown(rivalSeconds, 1)})`;
  yield { figure: "Build time with a page for each record, against Pagefind", measured, target: "at most 0.5", met: seconds <= 0.5 * rivalSeconds };

  const gzipped = (path) => gzipSync(readFileSync(join(folder, path))).length;
  const largest = readdirSync(join(folder, "item")).reduce((most, name) => Math.max(most, gzipped(`item/${name}`)), 0);
  const bytes = largest + gzipped("vitrine-page.css");
  yield { figure: "The largest of those pages with its stylesheet, gzipped", measured: `${shown(bytes / 1000, 1)} kB`, target: "under 15 kB", met: bytes < 15_000 };
  spawnSync("sync");
}

/**
 * @param {Pair[]} visits
 * @param {string} whose Empty for this release, which alone has targets.
 * @returns {import("./support.js").Row[]}
 */
function visitRows(visits, whose) {
  const row = (figure, measured, target, met) => (whose ? { figure: `${whose}: ${figure}`, measured } : { figure, measured, target, met });
  const [plain, typos] = [false, true].map((isTypo) => visits.filter(({ kind }) => (kind === "typo") === isTypo));
  const [middle, worst] = [median, (values) => Math.max(...values)].map((pick) => (list, value) => pick(list.map(value)));
  const [bytes, typoBytes] = [middle(visits, (one) => one.kilobytes), worst(typos, (one) => one.kilobytes)];
  const rounds = [plain, typos].map((list) => worst(list, (one) => one.rounds));
  const times = [middle, worst].map((pick) => pick(visits, (one) => one.ms / one.rival.ms));
  const medianTimes = `${shown(middle(visits, (one) => one.ms))} ms against ${shown(middle(visits, (one) => one.rival.ms))}`;
  return [
    row("Bytes of a cold search, the median", `${shown(bytes)} kB`, "at most 320 kB", bytes <= 320),
    row("With a typo, the worst", `${shown(typoBytes)} kB`, "at most 380 kB", typoBytes <= 380),
    row("Bytes until the cards are drawn, the median", `${shown(middle(visits, (one) => one.untilCards))} kB, against Pagefind's ${shown(middle(visits, (one) => one.rival.untilCards))}`),
    row("Most rounds of index fetches: plain; with a typo", rounds.join("; "), "4; 6", rounds[0] <= 4 && rounds[1] <= 6),
    row("Time to cards on the slow phone, against Pagefind: the median; the worst", `${times.map((ratio) => shown(ratio, 2)).join("; ")} (${medianTimes})`, "0.4; 0.7", times[0] <= 0.4 && times[1] <= 0.7),
  ];
}

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  if (!existsSync(TATE)) return yield { figure: "Static builds", measured: "skipped: the Tate data is not beside the project" };
  const [records, ours] = [readTate(), folderWith()];
  const rival = buildPagefind(records);
  spawnSync("sync");
  const built = timed(COMMAND, "build", TATE, "--out", ours);
  const against = (key, digits, unit) => `${shown(built[key] / rival[key], 2)} times (${shown(built[key], digits)} ${unit} against ${shown(rival[key], digits)})`;
  yield { figure: "Build time for Tate, against Pagefind", measured: against("seconds", 1, "s"), target: "at most 0.2", met: built.seconds <= 0.2 * rival.seconds };
  yield { figure: "Its peak memory", measured: against("megabytes", 0, "MB"), target: "at most 0.125", met: built.megabytes <= 0.125 * rival.megabytes };
  const [files, rivalFiles] = [ours, rival.folder].map((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile()).length);
  yield { figure: "Its files", measured: `${shown(files)} against ${shown(rivalFiles)}`, target: "at most 5,000", met: files <= 5000 };

  yield* recordPages(rival.seconds);

  const releases = [{ whose: "", folder: ours }];
  if (process.env.BEFORE) releases.push({ whose: "Before", folder: folderWith() });
  for (const { folder } of releases.slice(1)) timed(process.env.BEFORE, "build", TATE, "--out", folder);
  const [rivalHost, ...hosts] = await Promise.all([rival, ...releases].map(({ folder }) => startSlowHost(folder, SLOW_PHONE)));
  const browser = await launchChromium();
  const opening = await visit(browser, hosts[0], "");
  yield { figure: "Bytes of its opening page, with facet counts", measured: `${shown(opening.kilobytes)} kB, with cards in ${shown(opening.ms)} ms`, target: "at most 130 kB", met: opening.kilobytes <= 130 };
  const visits = releases.map(() => []);
  for (const { kind, q } of sampleQueries(records)) {
    const theirs = await visit(browser, rivalHost, q, { isOurs: false });
    for (const [at, host] of hosts.entries()) visits[at].push({ kind, rival: theirs, ...(await visit(browser, host, q)) });
  }
  yield* releases.flatMap(({ whose }, at) => visitRows(visits[at], whose));
  await browser.close();
  for (const host of [rivalHost, ...hosts]) host.stop();
}
