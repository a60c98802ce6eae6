// Joins one mounted widget to its page. `src/app/host.rs` documents the methods that the wasm calls.
import { App } from "#wasm/widget.js";
import type { Facet, Item, Results } from "../../npm/types";
import { type About, filterName, offersFilters, showNotice } from "./about";
import { Address, pairUp } from "./address";
import { Cards } from "./cards";
import type { Filter } from "./filters";
import type { FirstResults } from "./first-results";
import { element } from "./markup";
import { nextFrame } from "./next-frame";
import { Place } from "./place";
import { record } from "./record";
import { Strings } from "./strings";
import type { Shell } from "./vitrine";

const TYPING_PAUSE_MS = 300;

/** The URL parameters that a change to each attribute overrules. */
const OVERRULED: Record<string, string[]> = {
  query: ["q", "page", "item"],
  type: ["type", "page", "item"],
  endpoint: ["page", "item"],
  index: ["page", "item"],
  "per-page": ["page"],
  layout: ["layout"],
};

/** Holds what is drawn outside Leptos, which sets its `content`. */
class Holder extends HTMLElement {
  set content(node: Node) {
    this.replaceChildren(node);
  }
}
if (!customElements.get("vitrine-holder")) customElements.define("vitrine-holder", Holder);

const placeInFrame = (cover: HTMLElement) => import("./frame").then((frame) => frame.placeInView(cover), console.warn);

export class Host {
  private readonly container = document.createElement("div");
  private readonly listeners = new AbortController();
  private readonly pageLanguage = new MutationObserver(() => this.attributeChanged("lang"));
  private readonly address: Address;
  private readonly place: Place;
  private readonly app: App;
  private about: About = {};
  private filters?: Promise<Filter[]>;
  private typingTimer?: number;
  private completions?: Promise<{ stop(): void } | void>;
  /** Present while a record is wanted open. */
  private detail?: AbortController;
  private pagerWatch?: IntersectionObserver;
  private languageChanges = 0;

  constructor(
    private readonly shell: Shell,
    private strings: Strings,
    private first?: FirstResults,
  ) {
    this.address = new Address(shell);
    this.place = new Place(shell, this.listeners.signal);
    // Until the app has drawn the same results, those that are showing stay.
    this.container.hidden = Boolean(first);
    shell.frame.append(this.container);
    strings.applyTo(shell);
    this.app = new App(this, this.container);
  }

  begin() {
    const { shell } = this;
    shell.app = this;
    this.pageLanguage.observe(document.documentElement, { attributeFilter: ["lang"] });
    const onHistory = () => {
      clearTimeout(this.typingTimer);
      this.place.returnTo();
      this.app.refresh();
    };
    this.address.follow(onHistory, this.listeners.signal);
    this.keepCoversUsable();
    if (shell.usesIndex) {
      const warmUp = () => import("./engine").then((engine) => engine.warmUp(), console.warn);
      for (const type of ["focusin", "pointerdown"]) shell.frame.addEventListener(type, warmUp, { once: true });
    }

    if (shell.pending === "submit") this.submit();
    else this.app.refresh();
    if (shell.pending === "typed") this.typed();
    shell.pending = undefined;
    this.whenDrawn(() => this.takeOver());
  }

  private takeOver() {
    this.first?.node.remove();
    this.first = undefined;
    this.container.hidden = false;
  }

  private keepCoversUsable() {
    // A smooth-scrolling script would move the page behind, and not the dialog or drawer.
    const keepInside = (event: Event) => (event.target as Element).closest("dialog,[popover]:popover-open,.values.long") && event.stopPropagation();
    for (const type of ["wheel", "touchmove"]) this.container.addEventListener(type, keepInside, { passive: true });
    const placeDrawer = ({ target, newState }: ToggleEvent) => {
      if (newState === "open") placeInFrame(target as HTMLElement);
      else (target as HTMLElement).removeAttribute("style");
    };
    if (self !== top) this.container.addEventListener("beforetoggle", (event) => (event.target as HTMLElement).popover && placeDrawer(event as ToggleEvent), true);

    // The drawer covers the page, so it must not stay open over whatever has the focus.
    this.container.addEventListener("focusout", ({ relatedTarget }) => {
      const drawer = this.container.querySelector<HTMLElement>("[popover]");
      if (relatedTarget && !drawer?.contains(relatedTarget as Node) && !(relatedTarget as Element).hasAttribute("popovertarget")) drawer?.togglePopover?.(false);
    });
  }

  stop() {
    this.showDetail(false);
    this.takeOver();
    this.pagerWatch?.disconnect();
    this.shell.app = undefined;
    this.shell.early.clear();
    clearTimeout(this.typingTimer);
    this.describe({});
    this.listeners.abort();
    this.pageLanguage.disconnect();
    this.app.free();
    this.container.remove();
  }

  /** A move takes an open dialog out of the top layer, and may change the inherited language. */
  moved() {
    this.dialog?.close();
    this.showDetail(Boolean(this.detail));
    this.attributeChanged("lang");
  }

  async attributeChanged(name: string) {
    if (name === "lang" || name === "strings") return this.reloadStrings();
    // Never from inside the wasm's own call, as when an event's listener sets an attribute.
    await Promise.resolve();
    if (!this.isRunning) return;
    this.address.write(this.address.read().filter(([param]) => !OVERRULED[name]?.includes(param!)), true);
    this.app.refresh();
  }

  private async reloadStrings() {
    const change = ++this.languageChanges;
    const strings = await Strings.load(this.shell);
    if (change !== this.languageChanges || !this.isRunning || strings.equals(this.strings)) return;
    this.strings = strings;
    strings.applyTo(this.shell);
    this.app.translate();
  }

  typed() {
    clearTimeout(this.typingTimer);
    this.typingTimer = setTimeout(() => this.app.typed(this.shell.input.value), TYPING_PAUSE_MS);
  }

  submit() {
    clearTimeout(this.typingTimer);
    this.app.submit(this.shell.input.value);
  }

  private get isRunning() {
    return this.shell.app === this;
  }

  private get dialog() {
    return this.container.querySelector("dialog");
  }

  /** Leptos draws in microtasks, so a task comes after it. */
  private whenDrawn(action: () => void) {
    setTimeout(() => this.isRunning && action());
  }

  /** For what the widget can do without. */
  private ask<Answer>(route: string, params: string[][]): Promise<Answer | undefined> {
    const read = (response: Response) => (response.ok ? response.json() : undefined);
    return this.shell.request(this.shell.apiUrl(route, params)).then(read).catch(() => undefined);
  }

  private emit(name: string, detail: object, cancelable = false) {
    return this.shell.dispatchEvent(new CustomEvent(`vitrine:${name}`, { detail, cancelable, bubbles: true, composed: true }));
  }

  // Called from the wasm.

  attribute(name: string) {
    return this.shell.getAttribute(name) ?? "";
  }

  say(key: string, n: number, total: number, text: string) {
    return this.strings.say(key, n, total, text);
  }

  cards(results: Results, query: string) {
    const early = this.first?.cards.results === results ? this.first.cards : undefined;
    const cards = early ?? new Cards(results, query, this.strings.say);
    const focused = this.shell.root.activeElement as HTMLElement | null;
    cards.onSelect = (index) => this.app.select(index);
    this.takeOver();
    if (early) {
      // Moving the cards drops the focus.
      queueMicrotask(() => early.node.contains(focused) && focused?.focus({ preventScroll: true }));
      queueMicrotask(() => early.clickedEarly === undefined || this.app.select(early.clickedEarly));
    }
    return cards;
  }

  linkCards(cards: Cards, params: string[]) {
    cards.linkTo((ref) => this.address.href([...pairUp(params), ["item", ref]]));
  }

  record(item: Item, query: string) {
    const { app, shell, strings } = this;
    const enhance = (stage: HTMLElement) => {
      // Without the viewer, the picture still shows.
      import("./viewer").then((viewer) => viewer.enhance(stage, shell.root, strings.say), (cause) => console.warn("Vitrine could not load its viewer.", cause));
    };
    const hrefFor = (param: string, value: string) => this.href(app.paramsFor(param, value));
    const ownHref = () => item.page ?? this.address.href(this.address.read());
    const search = (params: string[][]) => this.ask<Results>("search", params);
    const around = { say: strings.say, about: this.about, query, enhance, hrefFor, follow: app.follow.bind(app), ownHref, search };
    return record(item, around);
  }

  params() {
    return this.address.read().flat();
  }

  href(params: string[]) {
    return this.address.href(pairUp(params));
  }

  navigate(params: string[], replace: boolean) {
    this.place.leave();
    this.address.write(pairUp(params), replace);
    this.place.arrive();
  }

  backTo(params: string[]) {
    return this.address.backTo(pairUp(params));
  }

  apiUrl(route: string, params: string[]) {
    return this.shell.apiUrl(route, pairUp(params));
  }

  ownResponse(url: string) {
    const response = this.shell.early.get(url);
    this.shell.early.delete(url);
    return response ?? (this.shell.usesIndex ? this.shell.request(url) : undefined);
  }

  async mayFetchAhead() {
    await nextFrame();
    // A static index needs many files for a page, and is quick, so it waits until the visitor nears the pager.
    const pager = this.shell.usesIndex && this.container.querySelector("nav");
    this.pagerWatch?.disconnect();
    if (pager) {
      await new Promise((resolve) => {
        this.pagerWatch = new IntersectionObserver(([entry]) => entry!.isIntersecting && resolve(true), { rootMargin: "200px" });
        this.pagerWatch.observe(pager);
      });
    }
    return this.isRunning && !(navigator as { connection?: { saveData?: boolean } }).connection?.saveData;
  }

  setInput(text: string) {
    const { input, pending } = this.shell;
    if (!pending && input.value.trim().replace(/\s+/g, " ") !== text) input.value = text;
  }

  settle(key: string) {
    this.whenDrawn(() => this.place.settle(key));
  }

  describe(about: About) {
    this.about = about;
    showNotice(this.shell.form, about);
    this.offerCompletions(Boolean(about.suggest));
  }

  offersFilters() {
    return offersFilters(this.about);
  }

  panel() {
    const { about, app, shell, strings } = this;
    const panel = element("div", { id: "filters", part: "facets", popover: "", role: "group", "aria-label": strings.say("filters") });
    const facet = (params: string[][]) => this.ask<Facet>("facet", params);
    const controls = { root: shell.root, say: strings.say, change: app.change.bind(app), chooseYears: app.chooseYears.bind(app), facet };
    const giveUp = (cause: unknown) => (console.warn("Vitrine could not load its filters.", cause), []);
    this.filters = import("./filters").then(({ fill }) => fill(panel, about, controls), giveUp);
    return panel;
  }

  async showChoices(params: string[]) {
    for (const filter of await this.filters!) filter.showChoices(new URLSearchParams(pairUp(params)));
  }

  async showCounts(params: string[], results: Results) {
    for (const filter of await this.filters!) filter.showCounts?.({ params: pairUp(params), results });
  }

  filterName(param: string, value: string) {
    return filterName(param, value, this.strings.say);
  }

  private offerCompletions(offer: boolean) {
    this.completions?.then((completions) => completions?.stop());
    this.completions = offer
      ? import("./completions").then((module) => module.attach(this.shell, () => this.strings.say("suggestions")), console.warn)
      : undefined;
  }

  showDetail(open: boolean) {
    if (!open) {
      this.detail?.abort();
      this.detail = undefined;
      // At once, so that the page is no longer inert when focus is put back.
      return this.dialog?.close();
    }
    const isNew = !this.detail;
    const { signal } = (this.detail ??= new AbortController());
    this.whenDrawn(async () => {
      const dialog = this.dialog!;
      if (!dialog.open && self !== top) await placeInFrame(dialog);
      if (signal.aborted) return;
      if (!dialog.open) dialog.showModal();
      // Redrawing may have removed the focused control.
      else if (!dialog.contains(this.shell.root.activeElement)) dialog.querySelector("button")?.focus();
      if (isNew) import("./page-in-step").then((page) => page.keepInStep(dialog, this.shell, signal), console.warn);
    });
  }

  reportResults(query: string, results: object) {
    this.emit("results", { query, ...structuredClone(results) });
  }

  reportSelect(results: { items: object[] }, index: number) {
    return this.emit("select", { item: structuredClone(results.items[index]) }, true);
  }

  reportError(code: string, message: string, url: string) {
    if (code === "network") {
      console.warn(`Vitrine got no answer from ${url}. Check the endpoint attribute, allowed_origins, and connect-src.`);
    }
    this.emit("error", { code, message: message || this.strings.say("offline") });
  }
}
