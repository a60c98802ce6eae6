// Harvests Tate through `vitrine serve`, stops that, and searches the snapshot through the Worker.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { startStaticHost } from "../tests/support/static-host.js";
import { fileWith, folderWith, run, source, start, startEdge } from "../tests/support/vitrine.js";
import { childOf, cpuTime, mainThreadTime } from "./process.js";
import { BARE, TATE, median, shown } from "./support.js";

/** What an owner might try, on a server that cannot list everything. */
const HARVEST = ["the", "of", "and", "paper", "canvas", "presented", "purchased"];
const QUERIES = "horse turner portrait river castle study landscape woman bridge church mountain boat venice abstract tree garden london sea figure night".split(" ");

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  if (!existsSync(TATE)) return yield { figure: "Snapshots", measured: "skipped: the Tate data is not beside the project" };
  const [server, site] = [await start(["serve", TATE]), folderWith()];
  const all = Number((await (await fetch(`${server.url}?criteria=*`)).text()).match(/ results="(\d+)"/)[1]);
  // Tate's pictures are links to its own site, which a harvest does not follow.
  const config = fileWith("vitrine.toml", source(server.url, `harvest = ${JSON.stringify(HARVEST)}`));
  const started = performance.now();
  const harvest = await run(["build", "--config", config, "--out", site, "--pause", "0"]);
  const seconds = (performance.now() - started) / 1000;
  assert.equal(harvest.status, 0, harvest.stderr);
  await server.stop();

  const host = await startStaticHost(site);
  const edge = await startEdge(`[[source]]\nname = "tate"\nkind = "index"\nurl = "${host.url}"`, BARE);
  const workerd = childOf(childOf(edge.child.pid), "workerd");
  const cost = async (params) => {
    const before = [cpuTime(workerd), mainThreadTime(workerd)];
    const { json } = await edge.search(params);
    assert.equal(json.items.length, 24);
    return { all: cpuTime(workerd) - before[0], own: mainThreadTime(workerd) - before[1] };
  };
  await edge.get("/v1/nothing");
  const [first, misses, hits] = [await cost({ q: "waterloo" }), [], []];
  for (const list of [misses, hits]) for (const q of QUERIES) list.push(await cost({ q }));
  const calls = Math.max(...edge.logLines().map((line) => line.upstream_calls));
  const reached = (await edge.search({})).json.total;
  yield { figure: `Tate records reached by harvesting ${HARVEST.length} words`, measured: `${shown((100 * reached) / all, 2)}% (${shown(reached)} of ${shown(all)}, in ${shown(seconds)} s with no pause)` };
  const ratio = (key) => median(misses.map((one) => one[key])) / median(hits.map((one) => one[key]));
  const times = (key) => `${shown(ratio(key), 1)} times (${[misses, hits].map((list) => shown(median(list.map((one) => one[key])), 1)).join(" ms against ")})`;
  yield { figure: "workerd's CPU time for a new search of that snapshot, against a cached one", measured: times("all"), target: "at most 3", met: ratio("all") <= 3 };
  yield { figure: "The same without V8's background compilers", measured: `${times("own")}; ${shown(first.own)} ms for the first; at most ${calls} calls` };
  await Promise.all([edge.stop(), host.stop()]);
}
