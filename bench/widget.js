import { cpSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { workerOptions } from "../dist/edge/worker-options.mjs";
import { launchChromium } from "../tests/support/chromium.js";
import { listen } from "../tests/support/stand-in.js";
import { PHONE, hold, startSite, withHelpers } from "../tests/support/visit.js";
import { ROOT, SAMPLE, folderWith, source, start } from "../tests/support/vitrine.js";
import { startWorkerd } from "../tests/support/workerd.js";
import { SLOW_PHONE, alternate, shown, timeToResults } from "./support.js";

const RIVAL = `${ROOT}/node_modules/instantsearch.js/dist/instantsearch.production.min.js`;

/** Notes the first frame that has a page of results. */
const STOPWATCH = `<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,"><script>
  (function watch() {
    const root = document.querySelector("vitrine-search")?.shadowRoot ?? document;
    if (root.querySelectorAll("[part=item], .ais-Hits-item").length === 24) console.log("results at", performance.now());
    else requestAnimationFrame(watch);
  })();
</script>`;

/** Clicks the first card as soon as it is there, and notes the first frame that shows its record. */
function clickFirstCard() {
  const root = document.querySelector("vitrine-search")?.shadowRoot;
  if (root?.querySelector("dialog[open] h2")) return console.log("answered at", performance.now());
  const card = root?.querySelector("[part=link]");
  if (card && !window.hasClicked) window.hasClicked = (card.click(), true);
  requestAnimationFrame(clickFirstCard);
}

/** @param {string} edge */
const pages = (edge) => ({
  "/vitrine": `<!doctype html>${STOPWATCH}<script type="module" src="${edge}/vitrine.js"></script><vitrine-search></vitrine-search>`,
  "/instantsearch": `<!doctype html>${STOPWATCH}<div id="box"></div><div id="stats"></div><div id="hits"></div><div id="pager"></div>
    <script src="${edge}/instantsearch.js"></script><script>
    const search = async ([{ params }]) => {
      const found = await (await fetch("${edge}/v1/search?" + new URLSearchParams({ q: params.query }))).json();
      return { results: [{ hits: found.items.map((item) => ({ ...item, objectID: item.id })), nbHits: found.total, page: 0, nbPages: Math.ceil(found.total / 24), hitsPerPage: 24 }] };
    };
    const { searchBox, stats, hits, pagination } = instantsearch.widgets;
    const item = (hit, { html }) => html\`<img loading="lazy" src=\${hit.thumbnail.src} /><p>\${hit.title}</p><p>\${hit.maker}</p>\`;
    instantsearch({ indexName: "art", searchClient: { search }, initialUiState: { art: { query: new URLSearchParams(location.search).get("q") } } })
      .addWidgets([searchBox({ container: "#box" }), stats({ container: "#stats" }), hits({ container: "#hits", templates: { item } }), pagination({ container: "#pager" })])
      .start();
    </script>`,
});

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  const server = await start(["serve", SAMPLE]);
  const files = folderWith({ "instantsearch.js": readFileSync(RIVAL) });
  cpSync(`${ROOT}/dist/widget`, files, { recursive: true });
  const options = workerOptions(`${ROOT}/dist/edge`, { bindings: { VITRINE_CONFIG: source(server.url), VITRINE_MEDIA_KEY: "a key for benchmarks only" }, platform: "bare" });
  const edge = await startWorkerd({ ...options, assets: { ...options.assets, directory: files } });
  const host = await listen((request, response) => response.writeHead(200, { "Content-Type": "text/html" }).end(pages(edge.url)[request.url.split("?")[0]]));
  const site = await startSite(launchChromium);

  const coldVisit = async (path, { clicks = false } = {}) => {
    const page = withHelpers(await site.browser.newPage({ viewport: PHONE }));
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Network.enable");
    await devtools.send("Network.emulateNetworkConditions", SLOW_PHONE);
    await devtools.send("Emulation.setCPUThrottlingRate", { rate: 4 });
    if (clicks) await page.addInitScript(`(${clickFirstCard})()`);
    const ms = await timeToResults(page, `${host.origin}${path}?q=oil`, clicks ? "answered" : "results");
    await site.closePages();
    // These two are asked for once the record shows.
    const own = page.requested.filter((url) => url.startsWith(edge.url) && !/\/v1\/|viewer-|page-in-step-/.test(url));
    return { ms, bytes: own.reduce((sum, url) => sum + gzipSync(readFileSync(files + new URL(url).pathname), { level: 9 }).length, 0) };
  };
  const [ours, theirs] = [await coldVisit("/vitrine", { clicks: true }), await coldVisit("/instantsearch")];
  const loader = gzipSync(readFileSync(`${files}/vitrine.js`), { level: 9 }).length;
  yield { figure: "Bytes until it has answered a click, gzipped, against InstantSearch", measured: `${shown(ours.bytes / 1000, 1)} kB, ${shown(ours.bytes / theirs.bytes, 2)} times its ${shown(theirs.bytes / 1000)}`, target: "at most 115 kB", met: ours.bytes <= 115_000 };
  yield { figure: "Of that, the loader", measured: `${shown(loader / 1000, 1)} kB`, target: "at most 4 kB", met: loader <= 4000 };
  const visits = [["/vitrine"], ["/vitrine", { clicks: true }], ["/instantsearch"]];
  const [drawn, answered, theirMs] = await alternate(7, visits.map((how) => async () => (await coldVisit(...how)).ms));
  const against = (ms, most) => ({ measured: `${shown(ms / theirMs, 2)} times (${shown(ms)} ms against ${shown(theirMs)})`, target: `at most ${most}`, met: ms / theirMs <= most });
  yield { figure: "Cold time to first results on a slow phone, against InstantSearch", ...against(drawn, 0.6) };
  yield { figure: "Until a click on the first has opened its record, against the same", ...against(answered, 0.9) };

  yield await layoutShift(site, edge);
  yield await distantStrip(site, edge);
  yield await memory(site, edge);
  await Promise.all([site, edge, host, server].map((running) => running.stop()));
}

async function layoutShift(site, edge) {
  const releases = [];
  const prepare = async (page) => releases.push(await hold(page, "**/*.wasm"), await hold(page, "**/v1/media/**"));
  const page = await site.visit(edge, { search: "?q=oil", viewport: PHONE, prepare });
  await page.part("item").first().waitFor();
  await page.waitForTimeout(600);
  await page.evaluate(() => {
    window.shift = 0;
    new PerformanceObserver((list) => list.getEntries().forEach((entry) => (window.shift += entry.value))).observe({ type: "layout-shift" });
  });
  releases[0]();
  await page.part("pager").waitFor();
  await page.waitForTimeout(300);
  releases[1]();
  await page.picturesLoaded();
  await page.waitForTimeout(600);
  const shift = await page.evaluate(() => window.shift);
  return { figure: "Layout shift while the app takes over and pictures load", measured: shown(shift, 4), target: "under 0.01", met: shift < 0.01 };
}

async function distantStrip(site, edge) {
  const body = '<p style="height: 4000px">An article.</p><vitrine-search layout="strip" query="oil"></vitrine-search>';
  const page = await site.visit(edge, { body, viewport: PHONE });
  await page.waitForLoadState("networkidle");
  const before = page.requested.filter((url) => url.startsWith(edge.url)).map((url) => new URL(url).pathname);
  await page.locator("vitrine-search").scrollIntoViewIfNeeded();
  await page.part("item").first().waitFor();
  return { figure: "What a strip loads before it nears the screen", measured: before.join(", "), target: "only the loader", met: before.join() === "/vitrine.js" };
}

async function memory(site, edge) {
  const exposeWasmMemory = (page) => page.addInitScript(() => {
    const instantiate = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = (...args) => instantiate(...args).then((made) => ((window.wasm = made.instance.exports.memory), made));
  });
  const page = await site.visit(edge, { prepare: exposeWasmMemory });
  await page.part("invitation").waitFor();
  const devtools = await page.context().newCDPSession(page);
  const after = async (from, to) => {
    // Each differs from all before it, and finds a full page. The pause keeps under Chromium's limit on history entries.
    await page.evaluate(async ([from, to]) => {
      const input = document.querySelector("vitrine-search").shadowRoot.querySelector("input");
      for (let number = from; number < to; number++) {
        input.value = `oil${number.toString(2).replace(/./g, (bit) => ",."[bit])}`;
        input.form.requestSubmit();
        await new Promise((resolve) => addEventListener("vitrine:results", () => setTimeout(resolve, 50), { once: true }));
      }
    }, [from, to]);
    await page.waitForTimeout(1000);
    await devtools.send("HeapProfiler.collectGarbage");
    await devtools.send("HeapProfiler.collectGarbage");
    const { usedSize } = await devtools.send("Runtime.getHeapUsage");
    const { nodes } = await devtools.send("Memory.getDOMCounters");
    return { heap: usedSize / 1e6, wasm: (await page.evaluate(() => window.wasm.buffer.byteLength)) / 1e6, nodes };
  };
  const [early, late] = [await after(0, 50), await after(50, 500)];
  const ratio = (late.heap + late.wasm) / (early.heap + early.wasm);
  const change = (key, digits) => `${shown(early[key], digits)} to ${shown(late[key], digits)}`;
  return {
    figure: "The widget's memory after 500 searches, against after 50",
    measured: `${shown(ratio, 2)} times (heap ${change("heap", 2)} MB, wasm ${change("wasm", 2)} MB, nodes ${change("nodes", 0)})`,
    target: "flat (within 10%)",
    met: ratio <= 1.1 && late.nodes <= early.nodes * 1.1,
  };
}
