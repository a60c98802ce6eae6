// What the loader fetches beside the wasm: starts both, once, for any number of widgets.
import initWasm from "#wasm/widget.js";
import { adopter } from "./adopt";
import { drawFirst, firstAnswers, type FirstResults } from "./first-results";
import { Host } from "./host";
import { inflated } from "./inflate";
import { element } from "./markup";
import { splitAtMatches } from "./matches";
import { Strings } from "./strings";
import css from "./styles/app.css";
import type { Shell } from "./shell";

const addStyles = adopter(css);

let wasmReady: Promise<unknown> | undefined;

const startWasm = (wasm: Promise<Response>) => (wasmReady = initWasm({ module_or_path: wasm.then(inflated) }));

export async function start(shell: Shell, wasm: Promise<Response>, fetchWasmAgain: () => Promise<Response>) {
  const strings = Strings.load(shell);
  // The browser compiles its Unicode tables on first use. Better now, while the answers are on their way.
  splitAtMatches("é 界", "e");

  let first: FirstResults | undefined;
  let isTooLate = false;
  const drawing = Promise.all([firstAnswers(shell), strings]).then(([answers, loaded]) => {
    if (!answers || isTooLate || shell.app || shell.frame.children.length > 1) return;
    addStyles(shell.root);
    loaded.applyTo(shell);
    first = drawFirst(shell, answers, loaded.say);
    // The app meets the same fault, and reports it.
  }, () => undefined);

  for (let attempt = wasmReady ?? startWasm(wasm); ; attempt = wasmReady === attempt ? startWasm(fetchWasmAgain()) : wasmReady!) {
    try {
      await attempt;
      break;
    } catch (cause) {
      const obstacle = obstacleIn(cause);
      isTooLate = Boolean(obstacle);
      if (obstacle) return shell.giveUp(new Error(obstacle, { cause }), (await strings).say("unavailable"));
      const origin = new URL(import.meta.url).origin;
      console.error(`Vitrine could not start. The wasm file did not load. A Content-Security-Policy must allow ${origin} in connect-src.`, cause);
      await drawing;
      await retryIsPressed(shell, await strings, first);
    }
  }
  const loaded = await strings;
  isTooLate = true;
  if (!shell.isConnected || shell.app) return first?.node.remove();
  addStyles(shell.root);
  new Host(shell, loaded, first).begin();
}

/** Why the wasm can never run here. Any other failure is of its download. */
function obstacleIn(cause: unknown) {
  if (typeof WebAssembly === "undefined") return "This browser has WebAssembly turned off.";
  if (/Content.Security.Policy|CSP|unsafe-eval/i.test(String(cause))) {
    return "The page's Content-Security-Policy must allow 'wasm-unsafe-eval' in script-src.";
  }
}

/** Meanwhile the first cards stay as plain links. With none, the element's own content shows. */
async function retryIsPressed(shell: Shell, { say }: Strings, first?: FirstResults) {
  addStyles(shell.root);
  const button = element("button", { type: "button", part: "button retry" }, say("retry"));
  const notice = element("p", { class: "retry", part: "error", role: "alert" }, element("span", {}, say("interrupted")), button);
  const shown = element("section", {}, notice, !first && element("slot", {}));
  shell.form.after(shown);
  first?.standAlone(true);
  await new Promise((resolve) => (button.onclick = resolve));
  first?.standAlone(false);
  shown.remove();
}
