// Starts the search engine off the main thread, and passes questions to it.
// Only a page that uses a static index loads this.

type Answer = (url: string) => Promise<string>;

const script = new URL(ENGINE_WORKER, import.meta.url).href;
const onPage: Answer = async (url) => ((await import(script)) as typeof import("./engine-worker")).answer(url);
let answer = onPage;

function startWorker() {
  // A worker's script must have the page's origin, and a blob has.
  const isSameOrigin = new URL(script).origin === location.origin;
  const url = isSameOrigin ? script : URL.createObjectURL(new Blob([`import ${JSON.stringify(script)}`], { type: "text/javascript" }));
  const { trustedTypes } = window as { trustedTypes?: { createPolicy(name: string, rules: object): { createScriptURL(url: string): string } } };
  const worker = new Worker(trustedTypes?.createPolicy("vitrine", { createScriptURL: () => url }).createScriptURL(url) ?? url, { type: "module" });

  const waiting = new Map<number, { url: string; resolve(json: string | Promise<string>): void }>();
  let asked = 0;
  answer = (url) =>
    new Promise((resolve) => {
      waiting.set(++asked, { url, resolve });
      worker.postMessage([asked, url]);
    });
  worker.onmessage = ({ data: [id, json] }: MessageEvent<[number, string]>) => {
    waiting.get(id)?.resolve(json);
    waiting.delete(id);
  };
  worker.onerror = (cause) => {
    usePage(cause);
    for (const { url, resolve } of waiting.values()) resolve(onPage(url));
  };
}

function usePage(cause: unknown) {
  console.warn('Vitrine searches on the main thread. To avoid that, allow its worker in worker-src and the policy "vitrine" in trusted-types.', cause);
  answer = onPage;
}

try {
  startWorker();
} catch (cause) {
  usePage(cause);
}

export async function ask(url: string) {
  const json = await answer(new URL(url, document.baseURI).href);
  if (!json.startsWith('{"error"')) return new Response(json);
  const [code, message, detail] = JSON.parse(json).error as string[];
  if (detail) console.warn(`Vitrine could not answer ${url}: ${detail}`);
  return Response.json({ error: { code, message } }, { status: 400 });
}
