// How Miniflare loads the built Worker and the widget's files.
import { join } from "node:path";

export const COMPATIBILITY_DATE = "2026-04-01";

/**
 * @typedef {object} Settings
 * @property {Record<string, string>} bindings
 * @property {{ limit: number, period: 10 | 60 } | null} [rateLimit]
 */

/**
 * @param {string} folder The folder of the built Worker.
 * @param {Settings} settings
 * @returns {import("miniflare").WorkerOptions}
 */
export function workerOptions(folder, { bindings, rateLimit }) {
  return {
    name: "vitrine",
    modulesRoot: folder,
    modules: [
      { type: "ESModule", path: join(folder, "index.js") },
      { type: "CompiledWasm", path: join(folder, "index_bg.wasm") },
    ],
    compatibilityDate: COMPATIBILITY_DATE,
    bindings,
    ratelimits: rateLimit ? { VITRINE_RATE_LIMITER: { simple: rateLimit } } : {},
    assets: { directory: join(folder, "../widget"), routerConfig: { has_user_worker: true } },
  };
}
