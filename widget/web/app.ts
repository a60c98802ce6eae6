// What the loader fetches beside the wasm: starts both, once, for any number of widgets.
import initWasm from "#wasm/widget.js";
import { adopter } from "./adopt";
import { drawFirst, firstAnswers, type FirstResults } from "./first-results";
import { Host } from "./host";
import { inflated } from "./inflate";
import { splitAtMatches } from "./matches";
import { nextFrame } from "./next-frame";
import { Strings } from "./strings";
import css from "./styles/app.css";
import type { Shell } from "./vitrine";

const addStyles = adopter(css);

let wasmReady: Promise<unknown> | undefined;

export async function start(shell: Shell, wasm: Promise<Response>) {
  const strings = Strings.load(shell);
  // The browser compiles its Unicode tables on first use. Better now, while the answers are on their way.
  splitAtMatches("é 界", "e");
  const ready = (wasmReady ??= initWasm({ module_or_path: wasm.then(inflated) }));

  let first: FirstResults | undefined;
  let isTooLate = false;
  Promise.all([firstAnswers(shell), strings]).then(([answers, loaded]) => {
    if (!answers || isTooLate || shell.app || shell.frame.children.length > 1) return;
    addStyles(shell.root);
    loaded.applyTo(shell);
    first = drawFirst(shell, answers, loaded.say, ready.then(nextFrame, nextFrame));
    // The app meets the same fault, and reports it.
  }, () => undefined);

  try {
    await ready;
  } catch (cause) {
    isTooLate = true;
    return shell.giveUp(new Error(explain(cause), { cause }), (await strings).say("unavailable"));
  }
  const loaded = await strings;
  isTooLate = true;
  if (!shell.isConnected || shell.app) return first?.node.remove();
  addStyles(shell.root);
  new Host(shell, loaded, first).begin();
}

function explain(cause: unknown) {
  if (typeof WebAssembly === "undefined") return "This browser has WebAssembly turned off.";
  if (/Content.Security.Policy|CSP|unsafe-eval/i.test(String(cause))) {
    return "The page's Content-Security-Policy must allow 'wasm-unsafe-eval' in script-src.";
  }
  const origin = new URL(import.meta.url).origin;
  return `The wasm file did not load. A Content-Security-Policy must allow ${origin} in connect-src. ${cause}`;
}
