// The Worker as `vitrine dev` runs it, in a workerd of its own, but without a new Node that has to load Miniflare first.
import { setImmediate as nextTurn } from "node:timers/promises";
import { workerOptions } from "../../dist/edge/worker-options.mjs";
import { ROOT, asEdge, startEdge } from "./vitrine.js";

const MEDIA_KEY = "a key of sixteen characters";
/** What the command itself turns into bindings: a rate limit, and the files that a config names. */
const NEEDS_THE_COMMAND = /rate_limit|^ *template *=|^ *schema *= *(?! |["']http)/m;

/** Takes and gives what `startEdge` does, less its process. */
export async function startWorker(config, env = {}) {
  if (NEEDS_THE_COMMAND.test(config)) return startEdge(config, env);
  // Only now, since many files that import this start no Worker.
  const { startWorkerd } = await import("./workerd.js");
  const { VITRINE_PLATFORM: platform = "workers.dev", ...secrets } = env;
  const bindings = { VITRINE_CONFIG: config, VITRINE_MEDIA_KEY: MEDIA_KEY, ...secrets };
  const worker = { stderr: "" };
  const keepLog = (stream) => stream.setEncoding("utf8").on("data", (text) => (worker.stderr += text));
  const { url, stop } = await startWorkerd({ ...workerOptions(`${ROOT}/dist/edge`, { bindings, platform }), handleRuntimeStdio: (...streams) => streams.forEach(keepLog) });
  let stopped;
  // The turn lets in what was logged before the last answer.
  return asEdge(Object.assign(worker, { url, stop: () => (stopped ??= nextTurn().then(stop)) }));
}
