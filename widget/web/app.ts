// What the loader fetches beside the wasm: starts both, once, for any number of widgets.
import initWasm from "#wasm/widget.js";
import { Host } from "./host";
import { inflated } from "./inflate";
import { splitAtMatches } from "./matches";
import { Strings } from "./strings";
import css from "./styles/app.css";
import type { Shell } from "./vitrine";

const sheet = new CSSStyleSheet();
sheet.replaceSync(css);

let wasmReady: Promise<unknown> | undefined;

export async function start(shell: Shell, wasm: Promise<Response>) {
  const strings = Strings.load(shell);
  // The browser compiles its Unicode tables on first use. Better now, while the wasm is on its way.
  splitAtMatches("é 界", "e");
  for (const [url, response] of shell.early) shell.early.set(url, readAhead(response));
  try {
    await (wasmReady ??= initWasm({ module_or_path: wasm.then(inflated) }));
  } catch (cause) {
    return shell.giveUp(new Error(explain(cause), { cause }), (await strings).say("unavailable"));
  }
  const loaded = await strings;
  if (!shell.isConnected || shell.app) return;
  if (!shell.root.adoptedStyleSheets.includes(sheet)) {
    shell.root.adoptedStyleSheets = [...shell.root.adoptedStyleSheets, sheet];
  }
  new Host(shell, loaded).begin();
}

/** An answer that is parsed before the app starts is drawn in its first frame, with no skeleton before it. */
function readAhead(pending: Promise<Response>) {
  const read = pending.then(async (response) => {
    const json = await response.clone().json();
    return Object.assign(response, { json: async () => json });
  });
  read.catch(() => undefined);
  return read;
}

function explain(cause: unknown) {
  if (typeof WebAssembly === "undefined") return "This browser has WebAssembly turned off.";
  if (/Content.Security.Policy|CSP|unsafe-eval/i.test(String(cause))) {
    return "The page's Content-Security-Policy must allow 'wasm-unsafe-eval' in script-src.";
  }
  const origin = new URL(import.meta.url).origin;
  return `The wasm file did not load. A Content-Security-Policy must allow ${origin} in connect-src. ${cause}`;
}
