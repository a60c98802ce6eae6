// Keeps the page's title and printing in step with an open record. It loads once one is showing.
import { adopter } from "./adopt";
import css from "./styles/print.css";
import type { Shell } from "./shell";

const addStyles = adopter(css);

/** Until `signal` says that the record is closed. */
export function keepInStep(dialog: HTMLDialogElement, shell: Shell, signal: AbortSignal) {
  if (signal.aborted) return;
  addStyles(shell.root);
  printAlone(dialog, shell, signal);
  if (!shell.hasAttribute("keep-title") && !shell.isPiece) nameInTitle(dialog, signal);
}

/** A modal dialog is cut to the window's height, and repeated on every sheet. */
function printAlone(dialog: HTMLDialogElement, { frame }: Shell, signal: AbortSignal) {
  const reopen = (isPrinting: boolean) => () => {
    frame.classList.toggle("printing", isPrinting);
    dialog.close();
    if (isPrinting) dialog.show();
    else dialog.showModal();
  };
  addEventListener("beforeprint", reopen(true), { signal });
  addEventListener("afterprint", reopen(false), { signal });
}

function nameInTitle(dialog: HTMLDialogElement, signal: AbortSignal) {
  let [pages, ours] = [document.title, document.title];
  const update = () => {
    // The page may have changed its own title since.
    if (document.title !== ours) pages = document.title;
    document.title = signal.aborted ? pages : [dialog.getAttribute("aria-label"), pages].filter(Boolean).join(" – ");
    ours = document.title;
  };
  const label = new MutationObserver(update);
  label.observe(dialog, { attributeFilter: ["aria-label"] });
  signal.addEventListener("abort", () => (label.disconnect(), update()));
  update();
}
