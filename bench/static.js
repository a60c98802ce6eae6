import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { launchChromium } from "../tests/support/chromium.js";
import { startStaticHost } from "../tests/support/static-host.js";
import { startSite } from "../tests/support/visit.js";
import { COMMAND, ROOT, folderWith } from "../tests/support/vitrine.js";
import { accuracy } from "./accuracy.js";
import { TATE, alternate, shown, subjectsIn, timeToResults, timed } from "./support.js";

const QUERIES = ["waterloo bridge", "horse", "turner"];

/** One small page a record, with artist and type as filters. Writing these is not timed. */
function pagefindSite(records) {
  const escape = (text) => String(text ?? "").replace(/[<>&"]/g, (c) => `&#${c.charCodeAt(0)};`);
  const page = (record) => `<html lang="en"><body><main data-pagefind-body><h1>${escape(record.title)}</h1>
    <p data-pagefind-filter="artist">${escape(record.all_artists)}</p><p data-pagefind-filter="type">${escape(record.classification)}</p>
    ${[record.acno, record.dateText, record.medium, record.creditLine, subjectsIn(record.subjects)].map((text) => `<p>${escape(text)}</p>`).join("")}</main>`;
  return folderWith(Object.fromEntries(records.map((record) => [`${record.id}.html`, page(record)])));
}

/** A file of `count` records, copied from these, each with an id, number and link of its own. */
function copies(records, count) {
  const path = join(folderWith(), "large.jsonl.gz");
  for (let copy = 0; copy * records.length < count; copy++) {
    const own = (record) => ({ ...record, id: record.id * 100 + copy, acno: `${record.acno}${copy}`, url: `${record.url}${copy}` });
    const lines = records.slice(0, count - copy * records.length).map((record) => JSON.stringify(own(record)));
    appendFileSync(path, gzipSync(`${lines.join("\n")}\n`, { level: 1 }));
  }
  return path;
}

const PAGEFIND_PAGE = `<!doctype html><link rel="icon" href="data:,"><script type="module">
  window.pagefind = await import("./pagefind.js");
  const q = new URLSearchParams(location.search).get("q");
  if (q) {
    const [, found] = [await pagefind.filters(), await pagefind.search(q)];
    const items = await Promise.all(found.results.slice(0, 24).map((result) => result.data()));
    if (items.length === 24 && found.filters.artist) console.log("results at", performance.now());
  }
</script>`;

/** Ours must draw the results and a count. Pagefind need only have the data. */
function watchWidget() {
  const root = document.querySelector("vitrine-search")?.shadowRoot;
  if (root?.querySelectorAll("[part=item]").length === 24 && root.querySelectorAll("details:has(label)").length >= 2) console.log("results at", performance.now());
  else requestAnimationFrame(watchWidget);
}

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

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  if (!existsSync(TATE)) return yield { figure: "Static builds", measured: "skipped: the Tate data is not beside the project" };
  const records = String(gunzipSync(readFileSync(TATE))).trim().split("\n").map((line) => JSON.parse(line));
  const [ours, theirs, tenfold, largest] = [folderWith(), folderWith(), folderWith(), folderWith()];
  const rival = timed(join(ROOT, "node_modules/.bin/pagefind"), "--site", pagefindSite(records), "--output-path", theirs, "--silent");
  spawnSync("sync");
  const built = timed(COMMAND, "build", TATE, "--out", ours);
  const against = (key, digits, unit) => `${shown(built[key] / rival[key], 2)} times (${shown(built[key], digits)} ${unit} against ${shown(rival[key], digits)})`;
  yield { figure: "Build time for Tate, against Pagefind", measured: against("seconds", 1, "s"), target: "at most 0.2", met: built.seconds <= 0.2 * rival.seconds };
  yield { figure: "Its peak memory", measured: against("megabytes", 0, "MB"), target: "at most 0.125", met: built.megabytes <= 0.125 * rival.megabytes };
  const [files, rivalFiles] = [ours, theirs].map((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile()).length);
  yield { figure: "Its files", measured: `${shown(files)} against ${shown(rivalFiles)}`, target: "at most 5,000", met: files <= 5000 };

  yield* recordPages(rival.seconds);

  writeFileSync(join(theirs, "index.html"), PAGEFIND_PAGE);
  const [ourHost, theirHost, tenfoldHost, largestHost] = await Promise.all([ours, theirs, tenfold, largest].map((folder) => startStaticHost(folder, { gzip: true })));
  const site = await startSite(launchChromium);
  const visit = async (host, q) => {
    const page = await site.browser.newPage({ viewport: { width: 1280, height: 900 } });
    host.sent.length = 0;
    if (host !== theirHost) await page.addInitScript(`(${watchWidget})()`);
    const ms = await timeToResults(page, `${host.url}/?${new URLSearchParams({ q })}`);
    // What is fetched ahead counts too.
    await page.waitForTimeout(700);
    await site.closePages();
    return { ms, kilobytes: host.sent.reduce((sum, { bytes }) => sum + bytes, 0) / 1000 };
  };
  const opening = await visit(ourHost, "");
  yield { figure: "Bytes of its opening page, with facet counts", measured: `${shown(opening.kilobytes)} kB, drawn in ${shown(opening.ms)} ms`, target: "at most 130 kB", met: opening.kilobytes <= 130 };
  const weights = [];
  for (const q of QUERIES) {
    const last = [];
    const [ourMs, theirMs] = await alternate(5, [ourHost, theirHost].map((host, index) => async () => (last[index] = await visit(host, q)).ms));
    weights.push(last[0].kilobytes);
    yield { figure: `Bytes of a cold visit for \`${q}\`, with facet counts`, measured: `${shown(last[0].kilobytes)} kB against ${shown(last[1].kilobytes)}`, target: "at most 300 kB", met: last[0].kilobytes <= 300 };
    yield { figure: "Its time", measured: `${shown(ourMs / theirMs, 2)} times (${shown(ourMs)} ms against ${shown(theirMs)})`, target: "at most 0.5", met: ourMs <= 0.5 * theirMs };
  }
  yield* accuracy(records, ours, await site.browser.newPage(), theirHost);

  const grown = timed(COMMAND, "build", copies(records, 10 * records.length), "--out", tenfold);
  const [time, memory] = [grown.seconds / built.seconds, grown.megabytes / built.megabytes];
  yield { figure: "Build time and memory for ten times the records", measured: `${shown(time, 1)} and ${shown(memory, 1)} times`, target: "at most 12 each", met: time <= 12 && memory <= 12 };
  const ratios = [];
  for (const [index, q] of QUERIES.entries()) ratios.push((await visit(tenfoldHost, q)).kilobytes / weights[index]);
  yield { figure: "Bytes of the three visits then", measured: `${ratios.map((ratio) => shown(ratio, 1)).join(", ")} times`, target: "at most 3", met: Math.max(...ratios) <= 3 };
  const million = timed(COMMAND, "build", copies(records, 1_000_000), "--out", largest);
  yield { figure: "Peak memory for a million records", measured: `${shown(million.megabytes / 1000, 2)} GB, in ${shown(million.seconds)} s`, target: "at most 2.5 GB", met: million.megabytes <= 2500 };
  const largeVisits = [];
  for (const q of QUERIES.slice(0, 2)) largeVisits.push((await visit(largestHost, q)).kilobytes);
  yield { figure: "Bytes of the first two visits then", measured: `${largeVisits.map((one) => shown(one)).join(" and ")} kB`, target: "at most 600 kB", met: Math.max(...largeVisits) <= 600 };
  await Promise.all([site, ourHost, theirHost, tenfoldHost, largestHost].map((running) => running.stop()));
}
