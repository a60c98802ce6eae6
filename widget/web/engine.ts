// Answers from a static index: the opening page from what the build wrote, and all else from the search engine,
// which it starts off the main thread. Only a page that uses a static index loads this.

type Answer = (url: string, manifest?: string) => Promise<string>;

const script = new URL(ENGINE_WORKER, import.meta.url).href;
const onPage: Answer = async (...question) => ((await import(script)) as typeof import("./engine-worker")).answer(...question);
let answer: Answer | undefined;

/** Within this time, asking what the index can do does not look for a new build. */
const MANIFEST_MS = 5_000;

/** One build of an index. */
interface Build {
  manifest?: string;
  /** The answers to `about` and to a search for nothing. An older build has none. */
  opening?: Promise<Record<string, object> | undefined>;
  /** Once the engine has run it may have found a newer build, and its answers stand. */
  hasEngineRun?: boolean;
}

/** By the index's address. */
const builds = new Map<string, { readAt: number; build: Promise<Build> }>();

function startWorker(): Answer {
  // A worker's script must have the page's origin, and a blob has.
  const isSameOrigin = new URL(script).origin === location.origin;
  const url = isSameOrigin ? script : URL.createObjectURL(new Blob([`import ${JSON.stringify(script)}`], { type: "text/javascript" }));
  const { trustedTypes } = window as { trustedTypes?: { createPolicy(name: string, rules: object): { createScriptURL(url: string): string } } };
  const worker = new Worker(trustedTypes?.createPolicy("vitrine", { createScriptURL: () => url }).createScriptURL(url) ?? url, { type: "module" });

  const waiting = new Map<number, { question: Parameters<Answer>; resolve(json: string | Promise<string>): void }>();
  let count = 0;
  worker.onmessage = ({ data: [id, json] }: MessageEvent<[number, string]>) => {
    waiting.get(id)?.resolve(json);
    waiting.delete(id);
  };
  worker.onerror = (cause) => {
    usePage(cause);
    for (const { question, resolve } of waiting.values()) resolve(onPage(...question));
  };
  return (...question) =>
    new Promise((resolve) => {
      waiting.set(++count, { question, resolve });
      worker.postMessage([count, ...question]);
    });
}

function usePage(cause: unknown) {
  console.warn('Vitrine searches on the main thread. To avoid that, allow its worker in worker-src and the policy "vitrine" in trusted-types.', cause);
  answer = onPage;
}

export function warmUp() {
  try {
    answer ??= startWorker();
  } catch (cause) {
    usePage(cause);
  }
}

async function readBuild(base: string, known?: Promise<Build>): Promise<Build> {
  const fetching = fetch(`${base}vitrine-index.json`, { cache: "no-cache", signal: AbortSignal.timeout(30_000) });
  // With no manifest, the engine meets the same fault and reports it.
  const manifest = await fetching.then((response) => (response.ok ? response.text() : undefined)).catch(() => undefined);
  const before = await known;
  return before && (!manifest || manifest === before.manifest) ? before : { manifest };
}

function buildAt(base: string, looksAgain: boolean) {
  const known = builds.get(base);
  if (!known || (looksAgain && Date.now() - known.readAt > MANIFEST_MS)) builds.set(base, { readAt: Date.now(), build: readBuild(base, known?.build) });
  return builds.get(base)!.build;
}

async function readOpening(base: string, manifest = "") {
  const { opening } = JSON.parse(manifest);
  if (!/^data\/\w+\.bin$/.test(opening)) return;
  const inflated = (await fetch(base + opening)).body!.pipeThrough(new DecompressionStream("deflate"));
  const underBase = (key: string, value: string) => (key === "src" && !/^https?:\/\//.test(value) ? base + value : value);
  return JSON.parse(await new Response(inflated).text(), underBase);
}

async function askEngine(url: URL, build: Build) {
  warmUp();
  build.hasEngineRun = true;
  const json = JSON.parse(await answer!(url.href, build.manifest));
  if (!json.error) return json;
  const [code, message, detail] = json.error as string[];
  if (detail) console.warn(`Vitrine could not answer ${url}: ${detail}`);
  return { error: { code, message } };
}

/** The JSON that an edge would give. */
export async function ask(address: string): Promise<object> {
  const url = new URL(address, document.baseURI);
  const [base, route] = [new URL("..", url).href, url.pathname.split("/").at(-1)!];
  if (url.search) warmUp();
  const build = await buildAt(base, route === "about");
  const isWritten = route === "about" || !(url.search || build.hasEngineRun);
  const opening = isWritten ? await (build.opening ??= readOpening(base, build.manifest).catch(() => (build.opening = undefined))) : undefined;
  const json = opening?.[route] ?? (await askEngine(url, build));
  // The manifest names every file by its content, so it tells one build from another.
  return route === "about" ? { ...json, build: build.manifest } : json;
}
