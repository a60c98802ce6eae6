import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { workerOptions } from "../dist/edge/worker-options.mjs";
import { startStandIn } from "../tests/support/stand-in.js";
import { ROOT, source } from "../tests/support/vitrine.js";
import { startWorkerd } from "../tests/support/workerd.js";
import { alternate, sampleReply, shown } from "./support.js";

const FROM_CACHE_API = `export default { async fetch(request, env) {
  const hit = await caches.default.match(request);
  if (hit) return hit;
  const response = new Response(env.BODY, { headers: { "Content-Type": "application/json", "Cache-Control": "max-age=3600" } });
  await caches.default.put(request, response.clone());
  return response;
} }`;
const FROM_MEMORY = `export default { fetch: (request, env) => new Response(env.BODY, { headers: { "Content-Type": "application/json" } }) }`;

/** @param {string} url */
async function requestsPerSecond(url) {
  const { stdout } = await promisify(execFile)("wrk", ["-t1", "-c16", "-d4s", url]);
  if (/Non-2xx/.test(stdout)) throw new Error(stdout);
  return Number(stdout.match(/Requests\/sec:\s*([\d.]+)/)[1]);
}

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  const standIn = await startStandIn();
  const xml = await sampleReply(24, standIn.origin);
  standIn.misbehave = ({ response }) => setTimeout(() => response.end(xml), 1000);
  const bindings = { VITRINE_CONFIG: source(standIn.url), VITRINE_MEDIA_KEY: "a key for benchmarks only" };
  // Without the router for static files, which the baselines lack too.
  const edge = await startWorkerd({ ...workerOptions(`${ROOT}/dist/edge`, { bindings, platform: "bare" }), assets: undefined });
  const path = "/v1/search?q=invented";

  const answers = await Promise.all(Array.from({ length: 200 }, () => fetch(edge.url + path).then((response) => response.json())));
  const whole = answers.filter((answer) => answer.items?.length === 24).length;
  yield { figure: "Upstream calls for 200 simultaneous equal misses", measured: `${standIn.calls.length}, with ${whole} whole answers`, target: "1", met: standIn.calls.length === 1 && whole === 200 };

  const BODY = await (await fetch(edge.url + path)).text();
  const baselines = await Promise.all([FROM_CACHE_API, FROM_MEMORY].map((script) => startWorkerd({ modules: true, script, bindings: { BODY } })));
  const [ours, cached, constant] = await alternate(3, [edge, ...baselines].map(({ url }) => () => requestsPerSecond(url + path)));
  yield { figure: "Cache hits a second, against a JavaScript Worker on the Cache API", measured: `${shown(ours / cached, 2)} times (${shown(ours)} against ${shown(cached)}; ${shown(BODY.length / 1000)} kB body)`, target: "at least 1.6", met: ours / cached >= 1.6 };
  yield { figure: "The same, against a JavaScript Worker that returns a constant", measured: `${shown(ours / constant, 2)} times (${shown(constant)})` };
  await Promise.all([edge, standIn, ...baselines].map((server) => server.stop()));
}
