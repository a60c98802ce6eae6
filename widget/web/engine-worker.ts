// The search engine for a static index. It runs in a worker, or on the page where none may start.
import initWasm, { Engine } from "#wasm/engine.js";
import wasmFile from "#wasm/engine_bg.wasm";
import { inflated } from "./inflate";

const TIMEOUT_MS = 30_000;
const MANIFEST = "vitrine-index.json";
/** By the index's address, each with the manifest that the page had for it. */
const engines = new Map<string, { manifest?: string; engine: Promise<Engine> }>();
let ready: Promise<unknown> | undefined;

async function fetchFile(url: URL) {
  // Data files are named by content, and only the manifest changes.
  const cache = url.pathname.endsWith(".json") ? "no-cache" : "default";
  const response = await fetch(url, { cache, signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (response.status >= 500) throw new Error(`${url} gave status ${response.status}`);
  return response.ok ? new Uint8Array(await response.arrayBuffer()) : null;
}

/** Every answer starts with the manifest, the root and the files of facets, so they load beside the wasm. */
function fetchAhead(base: string, manifest?: string) {
  const files = new Map<string, Promise<Uint8Array | null>>();
  try {
    const { root, ahead = [] } = JSON.parse(manifest!);
    files.set(MANIFEST, Promise.resolve(new TextEncoder().encode(manifest)));
    for (const path of [root, ...ahead].filter((path) => /^data\/\w+\.bin$/.test(path))) {
      files.set(path, fetchFile(new URL(path, base)));
      files.get(path)!.catch(() => files.delete(path));
    }
  } catch {
    // The engine meets the same fault, and reports it.
  }
  return files;
}

async function newEngine(base: string, manifest?: string) {
  // Answers that run side by side often need the same file.
  const inFlight = fetchAhead(base, manifest);
  const fetchOnce = (path: string) => {
    if (!inFlight.has(path)) inFlight.set(path, fetchFile(new URL(path, base)));
    return inFlight.get(path)!.finally(() => inFlight.delete(path));
  };
  await start();
  return new Engine(base, { fetchAll: (paths) => Promise.all(paths.map(fetchOnce)) });
}

function start() {
  return (ready ??= initWasm({ module_or_path: fetch(new URL(wasmFile, import.meta.url)).then(inflated) }));
}

/** The JSON that an edge would give for `url`, which is absolute and has the form `BASE/v1/ROUTE?…`. */
export async function answer(url: string, manifest?: string) {
  const base = new URL("..", url).href;
  const known = engines.get(base);
  if (!known || known.manifest !== manifest) engines.set(base, { manifest, engine: newEngine(base, manifest) });
  let engine: Engine;
  try {
    engine = await engines.get(base)!.engine;
  } catch (cause) {
    ready = undefined;
    engines.delete(base);
    return JSON.stringify({ error: ["source_unreachable", "", `The search engine did not load: ${cause}`] });
  }
  const { pathname, searchParams } = new URL(url);
  return engine.answer(pathname.split("/").at(-1)!, [...searchParams].flat());
}

if (typeof document === "undefined") {
  // The first question waits for the page, which is busy starting the widget.
  start().catch(() => undefined);
  onmessage = async ({ data: [id, url, manifest] }: MessageEvent<[number, string, string?]>) => postMessage([id, await answer(url, manifest)]);
}
