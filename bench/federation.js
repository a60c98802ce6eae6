import assert from "node:assert/strict";
import { startRepository } from "../tests/support/repositories/index.js";
import { startEdge } from "../tests/support/vitrine.js";
import { alternate, shown } from "./support.js";

/** Milliseconds for each call. One mix's slowest source makes one call, and the other's makes many. */
const MIXES = {
  "iBase slowest": { ibase: 600, "collectionspace-gateway": 100, oasis: 100, waramu: 40, collectionspace: 40 },
  "100 ms a call": { ibase: 100, "collectionspace-gateway": 100, oasis: 100, waramu: 100, collectionspace: 100 },
};

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  for (const [mix, delays] of Object.entries(MIXES)) {
    const live = await Promise.all(Object.entries(delays).map(async ([kind, delay]) => Object.assign(await startRepository(kind), { delay })));
    const dead = await startRepository("ibase", "dead");
    dead.fault = (response) => response.destroy();
    const all = [...live, dead];
    const edge = await startEdge(`[cache]\nfresh = 0\nstale = 0\n${all.map(({ config }) => config()).join("")}`, Object.assign({}, ...all.map(({ secrets }) => secrets)));
    for (const page of [1, 2]) {
      const search = (source) => async () => {
        const started = performance.now();
        const { json } = await edge.search({ q: "jug", source, page });
        assert.deepEqual([json.items.length, json.warnings.length], [24, source ? 0 : 1]);
        return performance.now() - started;
      };
      const [together, ...alone] = await alternate(5, ["", ...live.map(({ name }) => name)].map(search));
      const slowest = Math.max(...alone);
      yield { figure: `Five live sources and a dead one, against the slowest alone: ${mix}, page ${page}`, measured: `${shown(together / slowest, 2)} times (${shown(together)} ms against ${shown(slowest)})`, target: "at most 1.2", met: together <= 1.2 * slowest };
    }
    await Promise.all([edge, ...all].map((running) => running.stop()));
  }
}
