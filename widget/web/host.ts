// Joins one mounted widget to its page: it passes on what happens there, and does what the app asks.
// It holds none of the widget's state. `src/app/host.rs` documents the methods that the wasm calls.
import { App } from "#wasm/widget.js";
import type { Item } from "../../npm/types";
import { Address, pairUp } from "./address";
import { drawCards, finishCard, plainlyClicked, type Setting } from "./cards";
import { copy } from "./clipboard";
import { Covers } from "./covers";
import { ignoreEchoes } from "./double-taps";
import type { FirstResults } from "./first-results";
import { element } from "./markup";
import { splitAtMatches, tellingWords } from "./matches";
import { nextFrame, whenDrawn } from "./next-frame";
import { OwnCard } from "./own-card";
import { isRevisit, Place } from "./place";
import { Strings } from "./strings";
import type { Deed, RunningApp, Shell } from "./shell";

/** The URL parameters that a change to each attribute overrules. */
const OVERRULED: Record<string, string[]> = {
  query: ["q", "page", "item"],
  type: ["type", "page", "item"],
  endpoint: ["page", "item"],
  index: ["page", "item"],
  filter: ["page", "item"],
  items: ["page", "item"],
  "per-page": ["page"],
  layout: ["layout"],
};

/** Holds a list of cards, which Leptos sets as its `content`. */
class Holder extends HTMLElement {
  set content(node: Node) {
    this.replaceChildren(node);
  }
}
if (!customElements.get("vitrine-holder")) customElements.define("vitrine-holder", Holder);

export class Host implements RunningApp {
  private readonly container = document.createElement("div");
  private readonly listeners = new AbortController();
  private readonly pageLanguage = new MutationObserver(() => this.attributeChanged("lang"));
  private readonly address: Address;
  private readonly place: Place;
  private readonly covers: Covers;
  private readonly ownCard?: OwnCard;
  private app!: App;
  private pagerWatch?: IntersectionObserver;
  private languageChanges = 0;
  /** As the app was last told. */
  private knownSource = "";
  private readonly helpButton = element("button", { type: "button", part: "help-button", "aria-expanded": "false" }, "?");
  private readonly help = element("span", { part: "help" }, this.helpButton);

  constructor(
    private readonly shell: Shell,
    private strings: Strings,
    private first?: FirstResults,
  ) {
    this.address = new Address(shell);
    this.place = new Place(shell, this.listeners.signal);
    this.covers = new Covers(shell, this.container);
    if (shell.cardTemplate) this.ownCard = new OwnCard(shell.cardTemplate, shell.root);
  }

  begin() {
    const { shell } = this;
    shell.app = this;
    this.translateBox();
    this.knownSource = this.source;
    this.keepFocus();
    this.app = new App(this, this.container, shell.input.value);
    this.first?.node.remove();
    this.first = undefined;
    shell.frame.append(this.container);
    this.listen();
    for (const deed of shell.deeds.splice(0)) this.act(deed);
  }

  private listen() {
    const { shell, app } = this;
    const { signal } = this.listeners;
    this.pageLanguage.observe(document.documentElement, { attributeFilter: ["lang"] });
    this.address.follow(() => (this.place.returnTo(), app.addressChanged()), signal);
    document.addEventListener("visibilitychange", () => app.visibilityChanged(document.hidden), { signal });
    const onKey = (event: KeyboardEvent) => event.isComposing || event.keyCode === 229 || (app.keyPressed(event.key) && event.preventDefault());
    shell.input.addEventListener("keydown", onKey, { signal });
    shell.input.addEventListener("blur", () => app.boxLeft(), { signal });
    this.helpButton.onclick = () => import("./help").then((help) => help.toggle(this.helpButton, this.strings.say), console.warn);
    ignoreEchoes(shell, signal);
    // Its frame then shows that there is no picture.
    this.container.addEventListener("error", ({ target }) => target instanceof HTMLImageElement && target.matches("[part=picture] > *, [data-picture]") && target.remove(), true);
    if (shell.usesIndex) {
      const warmUp = () => import("./engine").then((engine) => engine.warmUp(), console.warn);
      for (const type of ["focusin", "pointerdown"]) shell.frame.addEventListener(type, warmUp, { once: true });
    }
  }

  act(deed: Deed) {
    if ("typed" in deed) this.app.typed(deed.typed);
    else if ("submitted" in deed) this.app.submitted(deed.submitted);
    else this.app.selected(deed.selected);
  }

  stop() {
    this.shell.app = undefined;
    this.listeners.abort();
    this.covers.showDialog(false);
    this.pagerWatch?.disconnect();
    this.pageLanguage.disconnect();
    this.shell.early.clear();
    this.describeBox(false, false, "", false);
    this.app.free();
    this.container.remove();
  }

  /** A move may change the inherited language. */
  moved() {
    this.covers.moved();
    this.attributeChanged("lang");
  }

  async attributeChanged(name: string) {
    const isOfWords = name === "lang" || name === "strings";
    if (isOfWords) this.reloadStrings();
    // Never from inside the wasm's own call, as when an event's listener sets an attribute.
    await Promise.resolve();
    if (!this.isRunning || (isOfWords && this.knownSource === this.source)) return;
    this.knownSource = this.source;
    this.address.write(this.address.read().filter(([param]) => !OVERRULED[name]?.includes(param!)), true);
    this.app.configured();
  }

  private async reloadStrings() {
    const change = ++this.languageChanges;
    const strings = await Strings.load(this.shell);
    if (change !== this.languageChanges || !this.isRunning || strings.equals(this.strings)) return;
    this.strings = strings;
    this.translateBox();
    this.app.translated();
  }

  private translateBox() {
    this.strings.applyTo(this.shell);
    this.helpButton.ariaLabel = this.helpButton.title = this.strings.say("help");
  }

  private get isRunning() {
    return this.shell.app === this;
  }

  // Called from the wasm.

  readonly isRevisit = isRevisit;
  readonly splitAtMatches = splitAtMatches;
  readonly tellingWords = tellingWords;
  readonly finishCard = finishCard;
  readonly clickedCard = plainlyClicked;
  readonly copy = copy;

  attribute(name: string) {
    const value = this.shell.getAttribute(name);
    // An empty list of items is a fault, and no list is not.
    if (name === "items" && value === "") return " ";
    return name === "controls" ? this.shell.controls : (value ?? "");
  }

  params(of: "filter" | "address") {
    return (of === "filter" ? [...new URLSearchParams(this.attribute(of).trim())] : this.address.read()).flat();
  }

  get source() {
    return `${this.shell.usesIndex} ${this.shell.baseUrl} ${this.language}`;
  }

  get language() {
    return this.shell.language;
  }

  get needsWholeRecords() {
    return Boolean(this.ownCard?.needsWholeRecords);
  }

  report(name: "results" | "searched" | "select" | "error", text: string, value: never) {
    if (name === "error" && text === "network") console.warn(`Vitrine got no answer from ${this.shell.baseUrl}. Check the endpoint attribute, allowed_origins, and connect-src.`);
    const detail = {
      results: () => ({ query: text, ...structuredClone<object>(value) }),
      searched: () => ({ query: text, total: value }),
      select: () => ({ item: structuredClone(value) }),
      error: () => ({ code: text, message: value || this.strings.say("offline") }),
    }[name]();
    return this.shell.dispatchEvent(new CustomEvent(`vitrine:${name}`, { detail, cancelable: name === "select", bubbles: true, composed: true }));
  }

  warn(message: string) {
    console.warn(`Vitrine: ${message}`);
  }

  say(key: string, n: number, total: number, text: string) {
    return this.strings.say(key, { n, total, text });
  }

  href(params: string[], furtherLanguage: string) {
    return this.address.href(pairUp(params), furtherLanguage);
  }

  writeAddress(params: string[], replace: boolean) {
    this.place.leave();
    this.address.write(pairUp(params), replace);
    this.place.arrive();
  }

  get mayGoBack() {
    // A page that keeps state in its history has a router, which may take Back as a cue to fetch the page again.
    return !history.state && this.shell.urlPrefix !== null;
  }

  goBack(steps: number) {
    history.go(-steps);
  }

  isSameOrigin(url: string) {
    return url.startsWith(`${location.origin}/`);
  }

  apiUrl(route: string, params: string[]) {
    return this.shell.apiUrl(route, pairUp(params));
  }

  ownAnswer(url: string) {
    const early = this.shell.early.get(url);
    this.shell.early.delete(url);
    return early?.json ?? early ?? (this.shell.usesIndex ? this.shell.request(url) : undefined);
  }

  wait(ticket: number, milliseconds: number) {
    setTimeout(() => this.isRunning && this.app.elapsed(ticket), milliseconds);
  }

  async waitForIdle() {
    await nextFrame();
    this.pagerWatch?.disconnect();
    const pager = this.container.querySelector("[part=pager]");
    if (!pager || (navigator as { connection?: { saveData?: boolean } }).connection?.saveData) return;
    // A static index needs many files for a page, and is quick, so it waits until the visitor nears the pager.
    if (this.shell.usesIndex) {
      await new Promise((resolve) => {
        this.pagerWatch = new IntersectionObserver(([entry]) => entry!.isIntersecting && resolve(true), { rootMargin: "200px" });
        this.pagerWatch.observe(pager);
      });
    }
    if (this.isRunning) this.app.idle();
  }

  setBox(text: string) {
    this.shell.input.value = text;
  }

  describeBox(hasCompletions: boolean, isExpanded: boolean, active: string, hasHelp: boolean) {
    const { input } = this.shell;
    if (!hasHelp) this.help.remove();
    else if (!this.help.parentNode) input.after(this.help);
    const aria = { role: "combobox", "aria-autocomplete": "list", "aria-controls": "completions", "aria-expanded": String(isExpanded), "aria-activedescendant": active };
    for (const [name, value] of Object.entries(aria)) {
      if (hasCompletions) input.setAttribute(name, value);
      else input.removeAttribute(name);
    }
  }

  cards(items: Item[], words: string, kind: Setting["kind"]) {
    if (this.first && this.first.results.items[0] === items[0]) return this.first.list;
    const unknown = kind === "results" ? this.ownCard?.unknownTo(items) : [];
    if (unknown?.length) this.warn(`the card's data-field names ${unknown.join(", ")}, which none of these results has.`);
    return drawCards(items, { words, kind, say: this.strings.say, ownCard: this.ownCard?.draw });
  }

  addViewer({ target }: Event) {
    // Without the viewer, the picture still shows.
    const giveUp = (cause: unknown) => console.warn("Vitrine could not load its viewer.", cause);
    import("./viewer").then((viewer) => viewer.enhance(target as HTMLImageElement, this.shell.root, this.strings.say), giveUp);
  }

  showDialog(isOpen: boolean) {
    this.covers.showDialog(isOpen);
  }

  async arrive(focusKey: string) {
    await whenDrawn();
    if (this.isRunning) this.place.settle(focusKey);
  }

  keepFocus() {
    this.place.keepFocus();
  }

  moveAlong(press: KeyboardEvent) {
    const buttons = [...(press.currentTarget as Element).children] as HTMLElement[];
    const [at, forwards] = [buttons.indexOf(press.target as HTMLElement), buttons[0]!.matches(":dir(rtl)") ? -1 : 1];
    const next = { ArrowRight: at + forwards, ArrowLeft: at - forwards, Home: 0, End: buttons.length - 1 }[press.key] ?? -1;
    if (!buttons[next] || press.altKey) return;
    press.preventDefault();
    buttons[next].focus();
    return next;
  }
}
