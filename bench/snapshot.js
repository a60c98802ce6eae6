// Harvests Tate through `vitrine serve`, stops that, and searches the snapshot through the Worker.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { startStaticHost } from "../tests/support/static-host.js";
import { fileWith, folderWith, run, source, start, startEdge } from "../tests/support/vitrine.js";
import { TATE, median, shown } from "./support.js";

/** What an owner might try, on a server that cannot list everything. */
const HARVEST = ["the", "of", "and", "paper", "canvas", "presented", "purchased"];
const QUERIES = "horse turner portrait river castle study landscape woman bridge church mountain boat venice abstract tree garden london sea figure night".split(" ");

/**
 * Milliseconds that the workerd under `pid` has spent on a CPU. Linux only.
 * @param {number} pid
 */
function workerdCpu(pid) {
  const childOf = (parent, ...filter) => String(execFileSync("pgrep", ["-P", parent, ...filter])).trim();
  const tasks = `/proc/${childOf(childOf(pid), "workerd")}/task`;
  return readdirSync(tasks).reduce((sum, task) => sum + parseInt(readFileSync(`${tasks}/${task}/schedstat`, "utf8")), 0) / 1e6;
}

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
  const edge = await startEdge(`[[source]]\nname = "tate"\nkind = "index"\nurl = "${host.url}"`);
  const cost = async (q) => {
    const before = workerdCpu(edge.child.pid);
    const { json } = await edge.search({ q });
    assert.equal(json.items.length, 24);
    return workerdCpu(edge.child.pid) - before;
  };
  await edge.get("/v1/nothing");
  const [first, misses, hits] = [await cost("waterloo"), [], []];
  for (const list of [misses, hits]) for (const q of QUERIES) list.push(await cost(q));
  const calls = Math.max(...edge.logLines().map((line) => line.upstream_calls));
  const reached = (await edge.search({})).json.total;
  yield { figure: `Tate records reached by harvesting ${HARVEST.length} words`, measured: `${shown((100 * reached) / all, 2)}% (${shown(reached)} of ${shown(all)}, in ${shown(seconds)} s with no pause)` };
  yield { figure: "workerd's CPU time for a new search of that snapshot", measured: `${shown(median(misses))} ms, ${shown(median(misses) / median(hits), 1)} times a cached one's ${shown(median(hits), 1)}; ${shown(first)} ms for the first; at most ${calls} calls` };
  await Promise.all([edge.stop(), host.stop()]);
}
