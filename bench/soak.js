import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { startStandIn } from "../tests/support/stand-in.js";
import { source, startEdge } from "../tests/support/vitrine.js";
import { BARE, sampleReply, shown } from "./support.js";

const VISITORS = 8;
const FILLING_QUERIES = 700;

/** @param {number} commandPid */
function workerdMegabytes(commandPid) {
  const rows = String(execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="])).trim().split("\n").map((row) => row.trim().split(/\s+/).map(Number));
  const childOf = (parent) => rows.find((row) => row[1] === parent);
  return childOf(childOf(commandPid)[0])[2] / 1000;
}

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  const standIn = await startStandIn();
  const xml = await sampleReply(24, standIn.origin);
  const edge = await startEdge(`[cache]\nfresh = 3\n${source(standIn.url)}`, BARE);
  // The memory cache grows to its 16 MB by design, so it is filled first. Any growth after that is a leak.
  const seen = Array.from({ length: FILLING_QUERIES }, (_, number) => `earlier${number}`);
  standIn.misbehave = ({ response }) => response.end(xml);
  for (const q of seen) assert.equal((await edge.search({ q })).status, 200);

  const started = Date.now();
  const seconds = () => (Date.now() - started) / 1000;
  standIn.misbehave = ({ request, response }) => (seconds() > 20 && seconds() < 40 ? request.socket.destroy() : response.end(xml));

  // Of five requests, one is new, two are popular, and two repeat any earlier one.
  const count = { all: 0, repeats: 0, failed: 0, stale: 0, late: 0, lateFailed: 0 };
  const visitor = async () => {
    while (seconds() < 60) {
      const number = count.all++;
      const repeat = number % 5 ? seen[(number * 7919) % Math.min(seen.length, number % 5 < 3 ? 20 : Infinity)] : undefined;
      const q = repeat ?? `word${number}`;
      const { status, cache } = await edge.search({ q }, { headers: { "Accept-Encoding": "identity" } });
      if (status === 200 && !repeat) seen.push(q);
      count.repeats += Number(Boolean(repeat));
      count.failed += Number(Boolean(repeat) && status !== 200);
      count.stale += Number(cache === "stale");
      const isNewAndLate = !repeat && seconds() > 50;
      count.late += Number(isNewAndLate);
      count.lateFailed += Number(isNewAndLate && status !== 200);
    }
  };
  const sampleAt = (second) => sleep(second * 1000).then(() => ({ wasm: edge.logLines().at(-1).wasm_kb / 1000, process: workerdMegabytes(edge.child.pid) }));
  const [samples] = await Promise.all([Promise.all([1, 20, 40, 59.5].map(sampleAt)), ...Array.from({ length: VISITORS }, visitor)]);
  await Promise.all([edge.stop(), standIn.stop()]);

  const series = (key, digits) => samples.map((sample) => shown(sample[key], digits)).join(", ");
  yield {
    figure: "Failed requests for a query seen before, in 60 s with the repository down for the middle 20",
    measured: `${count.failed} of ${shown(count.repeats)} (${shown(seen.length)} queries; ${shown(count.stale)} answers were stale)`,
    target: "0",
    met: count.failed === 0 && count.stale > 0,
  };
  yield { figure: "Failed requests for a new query in the last 10 s", measured: `${count.lateFailed} of ${shown(count.late)}`, target: "0", met: count.lateFailed === 0 && count.late > 0 };
  yield { figure: "The Worker's wasm memory at 1, 20, 40 and 60 s", measured: `${series("wasm", 1)} MB`, target: "flat (within 10%)", met: samples.at(-1).wasm <= samples[0].wasm * 1.1 };
  yield { figure: "All of workerd then, with its local Cache API", measured: `${series("process", 0)} MB` };
}
