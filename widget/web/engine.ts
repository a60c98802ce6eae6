// Answers from a static index: the opening page from what the build wrote, and all else from the search engine,
// which it starts off the main thread. Only a page that uses a static index loads this.

type Answer = (url: string, manifest?: string) => Promise<string>;

type Kind = keyof typeof ENGINE_WORKERS;

/** The first format that the present engine reads. */
const FORMAT = 4;
const answers: Partial<Record<Kind, Answer>> = {};

/** Within this time, asking what the index can do does not look for a new build. */
const MANIFEST_MS = 5_000;

/** One build of an index. */
interface Build {
  manifest?: string;
  /** The answers to `about` and to a search for nothing, by file. An older build has none. */
  openings: Record<string, Promise<Record<string, object> | undefined> | undefined>;
  /** Once the engine has run it may have found a newer build, and its answers stand. */
  hasEngineRun?: boolean;
}

/** By the index's address. */
const builds = new Map<string, { readAt: number; build: Promise<Build> }>();

const scriptOf = (kind: Kind) => new URL(ENGINE_WORKERS[kind], import.meta.url).href;

function startWorker(kind: Kind): Answer {
  const script = scriptOf(kind);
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
    const onPage = usePage(kind, cause);
    for (const { question, resolve } of waiting.values()) resolve(onPage(...question));
  };
  return (...question) =>
    new Promise((resolve) => {
      waiting.set(++count, { question, resolve });
      worker.postMessage([count, ...question]);
    });
}

function usePage(kind: Kind, cause: unknown): Answer {
  console.warn('Vitrine searches on the main thread. To avoid that, allow its worker in worker-src and the policy "vitrine" in trusted-types.', cause);
  return (answers[kind] = async (...question) => ((await import(scriptOf(kind))) as typeof import("./engine-worker")).answer(...question));
}

export function warmUp(kind: Kind = "present") {
  try {
    return (answers[kind] ??= startWorker(kind));
  } catch (cause) {
    return usePage(kind, cause);
  }
}

async function readBuild(base: string, known?: Promise<Build>): Promise<Build> {
  const fetching = fetch(`${base}vitrine-index.json`, { cache: "no-cache", signal: AbortSignal.timeout(30_000) });
  // With no manifest, the engine meets the same fault and reports it.
  const manifest = await fetching.then((response) => (response.ok ? response.text() : undefined)).catch(() => undefined);
  const before = await known;
  return before && (!manifest || manifest === before.manifest) ? before : { manifest, openings: {} };
}

function buildAt(base: string, looksAgain: boolean) {
  const known = builds.get(base);
  if (!known || (looksAgain && Date.now() - known.readAt > MANIFEST_MS)) builds.set(base, { readAt: Date.now(), build: readBuild(base, known?.build) });
  return builds.get(base)!.build;
}

function membersOf({ manifest }: Build): Record<string, string> {
  try {
    return { ...JSON.parse(manifest!) };
  } catch {
    return {};
  }
}

/** The file for a language: its own, or that of its kind, or else the first language's. */
function openingFor(build: Build, lang: string) {
  const members = membersOf(build);
  const ofKind = Object.keys(members).find((name) => name.split("-")[0] === `opening.${lang.split("-")[0]}`);
  return members[`opening.${lang}`] ?? members[ofKind ?? "opening"] ?? "";
}

async function readOpening(base: string, opening: string) {
  if (!/^data\/\w+\.bin$/.test(opening)) return;
  const inflated = (await fetch(base + opening)).body!.pipeThrough(new DecompressionStream("deflate"));
  const underBase = (key: string, value: string) => (key === "src" && !/^https?:\/\//.test(value) ? base + value : value);
  return JSON.parse(await new Response(inflated).text(), underBase);
}

async function askEngine(url: URL, build: Build) {
  const answer = warmUp(Number(membersOf(build).format) < FORMAT ? "older" : "present");
  build.hasEngineRun = true;
  const json = JSON.parse(await answer(url.href, build.manifest));
  if (!json.error) return json;
  const [code, message, detail] = json.error as string[];
  if (detail) console.warn(`Vitrine could not answer ${url}: ${detail}`);
  return { error: { code, message } };
}

/** The JSON that an edge would give. */
export async function ask(address: string): Promise<object> {
  const url = new URL(address, document.baseURI);
  const [base, route] = [new URL("..", url).href, url.pathname.split("/").at(-1)!];
  const isAsked = [...url.searchParams.keys()].some((name) => name !== "lang");
  if (isAsked) warmUp();
  const build = await buildAt(base, route === "about");
  const isWritten = route === "about" || !(isAsked || build.hasEngineRun);
  // A page in English does not say so.
  const file = openingFor(build, url.searchParams.get("lang")?.toLowerCase() ?? "en");
  const opening = isWritten ? await (build.openings[file] ??= readOpening(base, file).catch(() => (build.openings[file] = undefined))) : undefined;
  const json = opening?.[route] ?? (await askEngine(url, build));
  // The manifest names every file by its content, so it tells one build from another.
  return route === "about" ? { ...json, build: build.manifest } : json;
}
