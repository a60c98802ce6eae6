// Answers a few invented searches at start-up, which may take a second of CPU time where a request has 10 ms.
// V8 compiles each function when it is first called, and a first search would spend most of its time on that.
import { HEADERS, SAMPLES, configOf } from "./samples.mjs";

const SEARCHES = ["harbour", "oil", "blue+jugs+1890s", "harbuor"];
/** An index's search is mostly loops, which V8 optimises only once they have run for a while. */
const INDEX_ROUNDS = 25;
/** Nothing but microtasks can run at start-up, so a search that needs more than so many is given up. */
const MOST_TURNS = 50_000;

/** @typedef {Record<string, unknown>} Env */
/** @typedef {(request: Request, env: Env, ctx: object) => Promise<Response>} Answer */

/**
 * @param {Env} env
 * @param {Answer} answer
 */
export async function rehearse(env, answer) {
  const config = env.VITRINE_CONFIG;
  if (typeof config !== "string") return;
  const isNamed = (/** @type {string} */ kind) => new RegExp(`kind *= *["']${kind}["']`).test(config);
  const kinds = Object.keys(SAMPLES).filter((kind) => isNamed(kind) || (kind === "index" && env.VITRINE_MANIFEST));
  for (const kind of kinds) {
    const sample = { VITRINE_CONFIG: configOf(kind), VITRINE_MEDIA_KEY: "a key that signs nothing real" };
    for (let round = 0; round < (kind === "index" ? INDEX_ROUNDS : 1); round++) {
      // The stops make each a new search.
      for (const words of SEARCHES) await play(answer, `search?q=${words}${".".repeat(round)}`, sample, SAMPLES[kind]);
    }
  }
  // The runtime loads its own code for logging on first use, too.
  console.debug("Vitrine has started.");
  // This makes no call, and leaves the real config read and checked.
  await play(answer, "", env, () => "");
}

/**
 * @param {Answer} answer
 * @param {string} route
 * @param {Env} env
 * @param {import("./samples.mjs").Sample} sample
 */
async function play(answer, route, env, sample) {
  let pending = 0;
  /** @param {Promise<unknown>} work */
  const waitUntil = (work) => {
    pending++;
    work.catch(() => {}).then(() => pending--);
  };
  const restore = replaceGlobals(standIns(sample));
  try {
    waitUntil(answer(new Request(`https://rehearsal.invalid/v1/${route}`), env, { waitUntil }));
    for (let turns = 0; pending && turns < MOST_TURNS; turns++) await undefined;
  } catch {
    // Then the first search is only slower.
  } finally {
    restore();
  }
}

/**
 * Start-up may do no I/O and set no timer.
 * @param {import("./samples.mjs").Sample} sample
 */
function standIns(sample) {
  const nothing = async () => undefined;
  return {
    fetch: async (/** @type {string} */ url) => replyOf(sample(new URL(url))),
    caches: { default: { match: nothing, put: nothing, delete: nothing } },
    setTimeout: () => 0,
    clearTimeout() {},
    console: { ...console, log() {} },
    Response: class {},
    AbortController: class {
      abort() {}
    },
  };
}

/** @param {string | Uint8Array} content */
function replyOf(content) {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const pieces = [bytes];
  const reader = { read: async () => ({ done: !pieces.length, value: pieces.pop() }), cancel: async () => {} };
  const headers = new Headers({ ...HEADERS, "Content-Length": String(bytes.length) });
  return { status: 200, headers, body: { getReader: () => reader }, arrayBuffer: async () => bytes.buffer };
}

/**
 * @param {Record<string, unknown>} replacements
 * @returns {() => void} What puts the real ones back.
 */
function replaceGlobals(replacements) {
  const real = Object.keys(replacements).map((name) => ({ name, own: Object.getOwnPropertyDescriptor(globalThis, name) }));
  for (const [name, value] of Object.entries(replacements)) {
    Object.defineProperty(globalThis, name, { value, configurable: true, writable: true });
  }
  return () => {
    for (const { name, own } of real) {
      if (own) Object.defineProperty(globalThis, name, own);
      else Reflect.deleteProperty(globalThis, name);
    }
  };
}
