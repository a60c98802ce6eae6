// How Miniflare loads the built Worker and the widget's files.
import { join } from "node:path";

export const COMPATIBILITY_DATE = "2026-04-01";

const UNDER_RULES = `import { underRules } from "./platform.mjs";
import Worker from "./index.js";
export default { fetch: (request, env, context) => underRules(request, env, () => new Worker(context, env).fetch(request)) };`;

/**
 * @typedef {object} Settings
 * @property {Record<string, string>} bindings
 * @property {{ limit: number, period: 10 | 60 } | null} [rateLimit]
 * @property {string | null} [snapshot] A folder that holds one, and the widget too.
 * @property {string} [platform] As `platform.mjs` describes, or by default "bare", for none of its rules.
 */

/**
 * @param {string} folder The folder of the built Worker.
 * @param {Settings} settings
 * @returns {import("miniflare").WorkerOptions}
 */
export function workerOptions(folder, { bindings, rateLimit, snapshot, platform = "bare" }) {
  /** @type {{ type: "ESModule", path: string, contents?: string }[]} */
  const rules = [
    { type: "ESModule", path: join(folder, "main.js"), contents: UNDER_RULES },
    { type: "ESModule", path: join(folder, "platform.mjs") },
  ];
  const isBare = platform === "bare";
  return {
    name: "vitrine",
    modulesRoot: folder,
    modules: [
      ...(isBare ? [] : rules),
      { type: "ESModule", path: join(folder, "index.js") },
      { type: "CompiledWasm", path: join(folder, "index_bg.wasm") },
    ],
    compatibilityDate: COMPATIBILITY_DATE,
    compatibilityFlags: isBare ? [] : ["nodejs_als"],
    bindings: isBare ? bindings : { ...bindings, VITRINE_PLATFORM: platform },
    ratelimits: rateLimit ? { VITRINE_RATE_LIMITER: { simple: rateLimit } } : {},
    assets: { directory: snapshot ?? join(folder, "../widget"), binding: "VITRINE_ASSETS", routerConfig: { has_user_worker: true } },
  };
}
