// Puts Cloudflare's rules round the Worker, since workerd enforces none. The paths cited are in Cloudflare's docs.
//
// With VITRINE_PLATFORM "warn", as for `vitrine dev`, it only warns. With "custom-domain" or "workers.dev" it also
// behaves as Cloudflare would there. It is never deployed.
import { AsyncLocalStorage } from "node:async_hooks";

/** workers/platform/limits: on the free plan, with Cache API calls and each redirect counted. */
const SUBREQUESTS = 50;
/** The same page. Only the wasm's memory, and bodies that are being gathered or cached, can be seen from here. */
const MEMORY_BYTES = 128 * 1024 * 1024;

/** @typedef {{ path: string, platform?: string, allowed: number, made: number }} Visit */
/** @type {AsyncLocalStorage<Visit>} */
const visits = new AsyncLocalStorage();
/** @type {WebAssembly.Memory | undefined} */
let wasmMemory;
let heldBytes = 0;

/** @type {(visit?: Visit) => boolean} */
const isStrict = (visit) => visit?.platform === "custom-domain" || visit?.platform === "workers.dev";

/**
 * @param {Visit | undefined} visit
 * @param {string} rule
 * @param {string} remedy
 */
function broken(visit, rule, remedy) {
  console.warn(`warning: on Cloudflare, ${visit?.path} would fail: ${rule}. ${remedy}`);
  if (isStrict(visit)) throw new Error(rule);
}

function countSubrequest() {
  const visit = visits.getStore();
  if (!visit) return;
  visit.made++;
  // A paid plan's figure is taken on trust, and still worth one warning.
  if (visit.made === SUBREQUESTS + 1 && visit.allowed > SUBREQUESTS) {
    console.warn(`warning: ${visit.path} makes over ${SUBREQUESTS} subrequests, which needs Cloudflare's paid plan.`);
  } else if (visit.made > Math.max(visit.allowed, SUBREQUESTS)) {
    broken(visit, "too many subrequests", "Please report this.");
  }
}

function checkMemory() {
  if (heldBytes + (wasmMemory?.buffer.byteLength ?? 0) > MEMORY_BYTES) {
    broken(visits.getStore(), "the isolate is over 128 MB", "Lower max_in_flight, or serve smaller files.");
  }
}

/**
 * @template T
 * @param {Response} response
 * @param {() => Promise<T>} work What holds all of the response's body in memory.
 */
async function holding(response, work) {
  const bytes = Number(response.headers.get("Content-Length"));
  heldBytes += bytes;
  try {
    checkMemory();
    return await work();
  } finally {
    heldBytes -= bytes;
  }
}

function watchMemory() {
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(target, values) {
      const instance = Reflect.construct(target, values);
      wasmMemory = instance.exports.memory;
      return instance;
    },
  });
  const { arrayBuffer } = Response.prototype;
  Response.prototype.arrayBuffer = function () {
    return holding(this, () => arrayBuffer.call(this));
  };
}

function watchFetch() {
  const realFetch = globalThis.fetch;
  globalThis.fetch = async (url, init) => {
    const visit = visits.getStore();
    countSubrequest();
    if (init?.redirect !== "manual") broken(visit, "a redirect's hops go uncounted", "Please report this.");
    // workers/reference/how-the-cache-works
    if (init?.cache !== "no-store") broken(visit, "a call reads through the zone's cache", "Please report this.");
    try {
      return await realFetch(url, init);
    } catch (error) {
      if (!isStrict(visit) || init?.signal?.aborted) throw error;
      // support/troubleshooting/http-status-codes/cloudflare-5xx-errors: a status, where workerd throws.
      return new Response("error code: 521", { status: 521 });
    }
  };
}

function watchCache() {
  /** @type {Cache} */
  const cache = Reflect.get(caches, "default");
  const [match, put, remove] = [cache.match.bind(cache), cache.put.bind(cache), cache.delete.bind(cache)];
  // workers/runtime-apis/cache promises it only on a custom domain.
  const works = () => (countSubrequest(), visits.getStore()?.platform !== "workers.dev");
  cache.match = async (key) => (works() ? match(key) : undefined);
  cache.delete = async (key) => works() && remove(key);
  cache.put = async (key, response) => (works() ? holding(response, () => put(key, response)) : response.body?.cancel());
}

watchMemory();
watchFetch();
watchCache();

/**
 * Runs one request under the rules.
 * @param {Request} request
 * @param {Record<string, string>} env
 * @param {() => Promise<Response>} answer
 */
export function underRules(request, env, answer) {
  const allowed = Number(env.VITRINE_CONFIG?.match(/^ *subrequests *= *([\d_]+)/m)?.[1].replaceAll("_", "") ?? SUBREQUESTS);
  const path = new URL(request.url).pathname.split("/", 3).join("/");
  return visits.run({ path, platform: env.VITRINE_PLATFORM, allowed, made: 0 }, async () => {
    const response = await answer();
    checkMemory();
    return response;
  });
}
