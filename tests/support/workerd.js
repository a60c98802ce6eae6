// workerd with options of the caller's own, where `vitrine dev` would choose them.
import { Miniflare } from "miniflare";
import { COMPATIBILITY_DATE } from "../../dist/edge/worker-options.mjs";

/** @param {import("miniflare").MiniflareOptions} options */
export async function startWorkerd(options) {
  const miniflare = new Miniflare({ compatibilityDate: COMPATIBILITY_DATE, cf: false, handleRuntimeStdio: (out, errors) => (out.resume(), errors.resume()), ...options });
  return { url: (await miniflare.ready).origin, stop: () => miniflare.dispose() };
}
