// The search engine for a static index. It runs in a worker, or on the page where none may start.
import initWasm, { Engine } from "#wasm/engine.js";
import wasmFile from "#wasm/engine_bg.wasm";
import { inflated } from "./inflate";

/** True in the build that reads older formats too. */
declare const ENGINE_INFLATES: boolean;

const TIMEOUT_MS = 30_000;
const MANIFEST = "vitrine-index.json";
/** By the index's address, each with the manifest that the page had for it. */
const engines = new Map<string, { manifest?: string; engine: Promise<Engine> }>();
let ready: Promise<unknown> | undefined;

const bytesOf = async (body: BodyInit | null) => new Uint8Array(await new Response(body).arrayBuffer());

/** The browser has an inflater, so the engine need not bring one. Null for a damaged file. */
async function forEngine(bytes: Uint8Array<ArrayBuffer>) {
  return ENGINE_INFLATES ? bytes : bytesOf(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).catch(() => null);
}

async function fetchFile(url: URL) {
  // Data files are named by content, and only the manifest changes.
  const isManifest = url.pathname.endsWith(".json");
  const response = await fetch(url, { cache: isManifest ? "no-cache" : "default", signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (response.status >= 500) throw new Error(`${url} gave status ${response.status}`);
  if (!response.ok) return null;
  const bytes = new Uint8Array(await response.arrayBuffer());
  return isManifest ? bytes : forEngine(bytes);
}

/** Every answer starts with the manifest and the root. The page has the one, and that holds the other or names it. */
function firstFiles(base: string, manifest?: string) {
  const files = new Map<string, Promise<Uint8Array | null>>();
  try {
    const { root, inline } = JSON.parse(manifest!);
    files.set(MANIFEST, Promise.resolve(new TextEncoder().encode(manifest)));
    if (!/^data\/\w+\.bin$/.test(root)) return files;
    files.set(root, inline ? forEngine(Uint8Array.from(atob(inline), (byte) => byte.charCodeAt(0))) : fetchFile(new URL(root, base)));
    files.get(root)!.catch(() => files.delete(root));
  } catch {
    // The engine meets the same fault, and reports it.
  }
  return files;
}

async function newEngine(base: string, manifest?: string) {
  // Answers that run side by side often need the same file.
  const inFlight = firstFiles(base, manifest);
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
