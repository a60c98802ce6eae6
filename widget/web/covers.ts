// Fits the record's dialog and the filters' drawer into the page that they cover.
import { whenDrawn } from "./next-frame";
import type { Shell } from "./shell";

const placeInFrame = (cover: HTMLElement) => import("./frame").then((frame) => frame.placeInView(cover), console.warn);

export class Covers {
  /** Present while the dialog is wanted open. */
  private opening?: AbortController;

  constructor(
    private readonly shell: Shell,
    private readonly container: HTMLElement,
  ) {
    // A smooth-scrolling script would move the page behind, and not the dialog or drawer.
    const keepInside = (event: Event) => (event.target as Element).closest("dialog,[popover]:popover-open,.values.long") && event.stopPropagation();
    for (const type of ["wheel", "touchmove"]) container.addEventListener(type, keepInside, { passive: true });
    const placeDrawer = ({ target, newState }: ToggleEvent) => {
      if (newState === "open") placeInFrame(target as HTMLElement);
      else (target as HTMLElement).removeAttribute("style");
    };
    if (self !== top) container.addEventListener("beforetoggle", (event) => (event.target as HTMLElement).popover && placeDrawer(event as ToggleEvent), true);

    // The drawer covers the page, so it must not stay open over whatever has the focus.
    container.addEventListener("focusout", ({ relatedTarget }) => {
      const drawer = container.querySelector<HTMLElement>("[popover]");
      if (relatedTarget && !drawer?.contains(relatedTarget as Node) && !(relatedTarget as Element).hasAttribute("popovertarget")) drawer?.togglePopover?.(false);
    });
  }

  private get dialog() {
    return this.container.querySelector("dialog");
  }

  showDialog(isOpen: boolean) {
    this.opening?.abort();
    this.opening = isOpen ? new AbortController() : undefined;
    // At once, so that the page is no longer inert when focus is put back.
    this.dialog?.close();
    if (this.opening) this.open(this.opening.signal);
  }

  /** A move takes an open dialog out of the top layer. */
  moved() {
    this.showDialog(Boolean(this.opening));
  }

  private async open(signal: AbortSignal) {
    await whenDrawn();
    const dialog = this.dialog;
    if (dialog && self !== top) await placeInFrame(dialog);
    if (signal.aborted || !dialog) return;
    dialog.showModal();
    import("./page-in-step").then((page) => page.keepInStep(dialog, this.shell, signal), console.warn);
  }
}
