// Remembers scroll and focus for each view. The browser's own restoring comes too early, before
// the results are drawn.
import { reveal, scrollerOf } from "./scrolling";
import type { Shell } from "./vitrine";

interface Spot {
  scroll: number;
  focus?: string;
}

const STORAGE_KEY = "vitrine-places-1";
const REMEMBERED = 30;

const spots = new Map<string, Spot>();
try {
  for (const [view, spot] of JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "[]")) spots.set(view, spot);
} catch {
  // Storage is blocked, so places last only until a reload.
}

export class Place {
  private view: string;
  private returningTo?: Spot;

  constructor(
    private readonly shell: Shell,
    signal: AbortSignal,
  ) {
    this.view = this.presentView();
    const [load] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    if (load && load.type !== "navigate") this.returningTo = spots.get(this.view);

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
    shell.root.addEventListener("focusin", () => this.leave(), { signal });
  }

  /** Notes where the visitor is, for when they come back. */
  leave() {
    if (this.returningTo || this.view !== this.presentView()) return;
    const focus = (this.shell.root.activeElement as HTMLElement | null)?.dataset.key;
    spots.delete(this.view);
    spots.set(this.view, { scroll: scrollerOf(this.shell).scrollTop, focus });
    if (spots.size > REMEMBERED) spots.delete(spots.keys().next().value!);
  }

  arrive() {
    this.view = this.presentView();
    this.returningTo = undefined;
  }

  returnTo() {
    this.view = this.presentView();
    this.returningTo = spots.get(this.view);
  }

  /** Goes back to the remembered spot, or else moves focus to the element with `key`. */
  settle(key: string) {
    const spot = this.returningTo;
    this.returningTo = undefined;
    if (spot) {
      this.find(spot.focus)?.focus({ preventScroll: true });
      scrollerOf(this.shell).scrollTo({ top: spot.scroll, behavior: "instant" });
    } else if (key) {
      const target = this.find(key) ?? this.find("status");
      target?.focus({ preventScroll: true });
      if (target) reveal(target.dataset.key === "status" ? this.shell.form : target, this.shell);
    }
  }

  find(key?: string) {
    return key ? this.shell.root.querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`) : null;
  }

  private presentView() {
    return `${this.shell.urlPrefix} ${location.pathname}${location.search}`;
  }
}
