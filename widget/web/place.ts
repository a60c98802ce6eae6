// Remembers scroll and focus for each view. The browser's own restoring comes too early, before
// the results are drawn.
import { whenDrawn } from "./next-frame";
import { reveal, scrollerOf } from "./scrolling";
import type { Shell } from "./shell";

interface Spot {
  scroll: number;
  scrollInDialog?: number;
  focus?: string;
}

const STORAGE_KEY = "vitrine-places-1";
const REMEMBERED = 30;

const [load] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
/** Whether the page was reloaded, or gone back to. */
export const isRevisit = Boolean(load && load.type !== "navigate");

const spots = new Map<string, Spot>();
try {
  for (const [view, spot] of JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "[]")) spots.set(view, spot);
} catch {
  // Storage is blocked, so places last only until a reload.
}

export class Place {
  private view: string;
  private returningTo?: Spot;
  /** Whether the view has changed, and its place is not settled yet. */
  private isNew = false;

  constructor(
    private readonly shell: Shell,
    signal: AbortSignal,
  ) {
    this.view = this.presentView();
    if (isRevisit && shell.urlPrefix !== null) this.returningTo = spots.get(this.view);

    const persist = () => {
      this.leave();
      try {
        sessionStorage.setItem(STORAGE_KEY, JSON.stringify([...spots]));
      } catch {
        // As above.
      }
    };
    addEventListener("pagehide", persist, { signal });
    // By the time Back is reported, the browser may have scrolled already.
    addEventListener("scroll", () => this.leave(), { signal, passive: true, capture: true });
    for (const type of ["focusin", "scroll"]) shell.root.addEventListener(type, () => this.leave(), { signal, capture: true });
  }

  /** Notes where the visitor is, for when they come back. */
  leave() {
    if (this.returningTo || this.view !== this.presentView()) return;
    spots.delete(this.view);
    spots.set(this.view, { scroll: scrollerOf(this.shell).scrollTop, scrollInDialog: this.dialog?.scrollTop, focus: this.focused?.dataset.key });
    if (spots.size > REMEMBERED) spots.delete(spots.keys().next().value!);
  }

  arrive() {
    this.view = this.presentView();
    this.returningTo = undefined;
    this.isNew = true;
  }

  returnTo() {
    this.arrive();
    this.returningTo = spots.get(this.view);
  }

  /** Goes back to the remembered spot, and moves the focus to the element with `key`, or else to where it was. */
  settle(key: string) {
    const spot = this.returningTo;
    if (spot) scrollerOf(this.shell).scrollTo({ top: spot.scroll, behavior: "instant" });
    if (spot || this.isNew) this.dialog?.scrollTo({ top: spot?.scrollInDialog ?? 0, behavior: "instant" });
    const target = key ? (this.find(key) ?? this.find("status")) : this.find(spot?.focus);
    target?.focus({ preventScroll: true });
    const { form } = this.shell;
    if (target && key && key !== spot?.focus) reveal(target.dataset.key === "status" && !form.hidden ? form : target, this.shell);
    this.returningTo = undefined;
    this.isNew = false;
  }

  /** For just before the app draws, which may remove the control that has the focus. */
  async keepFocus() {
    const { focused } = this;
    if (!focused || focused === this.shell.input) return;
    await whenDrawn();
    // The visitor may have moved it out of the widget meanwhile.
    if (this.focused || document.activeElement !== document.body) return;
    (this.find(focused.dataset.key) ?? this.dialog?.querySelector("button"))?.focus({ preventScroll: true });
  }

  private get focused() {
    return this.shell.root.activeElement as HTMLElement | null;
  }

  private get dialog() {
    return this.shell.root.querySelector("dialog[open]");
  }

  private find(key?: string) {
    return key ? (this.dialog ?? this.shell.root).querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`) : null;
  }

  /** One address may be in several entries of the history, which only a newer browser tells apart. */
  private presentView() {
    const entry = (window as { navigation?: { currentEntry?: { key: string } } }).navigation?.currentEntry?.key;
    return `${this.shell.urlPrefix} ${location.pathname}${location.search} ${entry}`;
  }
}
