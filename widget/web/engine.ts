// Answers from a static index: the opening page from what the build wrote, and all else from the search engine,
// which it starts off the main thread. Only a page that uses a static index loads this.

type Answer = (url: string, manifest?: string) => Promise<string>;

const script = new URL(ENGINE_WORKER, import.meta.url).href;
const onPage: Answer = async (...question) => ((await import(script)) as typeof import("./engine-worker")).answer(...question);
let answer: Answer | undefined;

/** By the index's address. */
const manifests = new Map<string, Promise<string | undefined>>();
const openings = new Map<string, Promise<Record<string, object> | undefined>>();
const asked = new Set<string>();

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

function once<T>(known: Map<string, Promise<T | undefined>>, base: string, get: () => Promise<T>) {
  // The engine meets the same fault, and reports it.
  if (!known.has(base)) known.set(base, get().catch(() => undefined));
  return known.get(base)!;
}

function manifestOf(base: string) {
  return once(manifests, base, async () => {
    const response = await fetch(`${base}vitrine-index.json`, { cache: "no-cache", signal: AbortSignal.timeout(30_000) });
    return response.ok ? response.text() : undefined;
  });
}

/** The answers to `about` and to a search for nothing. An older build has none. */
function openingOf(base: string) {
  return once(openings, base, async () => {
    const { opening } = JSON.parse((await manifestOf(base))!);
    if (!/^data\/\w+\.bin$/.test(opening)) return;
    const inflated = (await fetch(base + opening)).body!.pipeThrough(new DecompressionStream("deflate"));
    const underBase = (key: string, value: string) => (key === "src" && !/^https?:\/\//.test(value) ? base + value : value);
    return JSON.parse(await new Response(inflated).text(), underBase);
  });
}

export async function ask(address: string) {
  const url = new URL(address, document.baseURI);
  const base = new URL("..", url).href;
  // Once the engine has run it may have found a newer build, and its answers stand.
  const isOpening = !url.search && !asked.has(base);
  if (!isOpening) warmUp();
  const written = isOpening && (await openingOf(base))?.[url.pathname.split("/").at(-1)!];
  if (written) return new Response(JSON.stringify(written));

  warmUp();
  const manifest = await manifestOf(base);
  asked.add(base);
  const json = await answer!(url.href, manifest);
  if (!json.startsWith('{"error"')) return new Response(json);
  const [code, message, detail] = JSON.parse(json).error as string[];
  if (detail) console.warn(`Vitrine could not answer ${url}: ${detail}`);
  return Response.json({ error: { code, message } }, { status: 400 });
}
