// The Worker's entry point. All else is in Rust; this does what must outlast the wasm, or come before it.
/* global __worker_init_state */
import { WorkerEntrypoint, env as bindings } from "cloudflare:workers";
import Wasm from "vitrine:wasm";
import { rehearse } from "./rehearsal.mjs";

const WATCH_MS = 200;
const ATTEMPTS = 3;
const BUSY = { error: { code: "source_busy", message: "The collection is not available just now. Try again in a moment." } };

// Taken once, since going through worker-build's proxy slows every request.
const { fetch: answer, mark } = Wasm.prototype;
let instance = 1;
mark(instance);

/**
 * The number of the wasm instance. When Cloudflare stops one request for its CPU time, the instance is replaced,
 * and every other request in it is lost without a word.
 * @param {WorkerEntrypoint} request
 */
function currentInstance(request) {
  if (mark(instance) !== instance) {
    // A lost request's callback may have run in the replacement, with pointers into the old one.
    __worker_init_state.criticalError = true;
    new Wasm(request.ctx, request.env).mark(++instance);
  }
  return instance;
}

/**
 * @param {WorkerEntrypoint} entry
 * @param {Request} request
 * @returns {Promise<Response | undefined>} Nothing, if the request was lost.
 */
async function attempt(entry, request) {
  const startedIn = currentInstance(entry);
  let watch;
  try {
    return await new Promise((resolve, reject) => {
      watch = setInterval(() => currentInstance(entry) !== startedIn && resolve(undefined), WATCH_MS);
      answer.call(entry, request).then(resolve, reject);
    });
  } catch (error) {
    console.error(error);
  } finally {
    clearInterval(watch);
  }
}

export default class Vitrine extends WorkerEntrypoint {
  /**
   * Call it at the top of a module, where the CPU time counts as start-up's.
   * @param {Record<string, unknown>} env
   */
  static prepare(env) {
    return rehearse(env, (request, env, ctx) => answer.call({ env, ctx }, request));
  }

  /** @param {Request} request */
  async fetch(request) {
    for (let tries = 0; tries < ATTEMPTS; tries++) {
      const response = await attempt(this, request);
      if (response) return response;
    }
    const headers = { "Access-Control-Allow-Origin": "*", "Cache-Control": "no-store", "Retry-After": "1" };
    return Response.json(BUSY, { status: 503, headers });
  }
}

await Vitrine.prepare(bindings);
