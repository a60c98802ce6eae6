// The loader, and the only file whose name is fixed. It defines the element, shows a search box at
// once, and sends the first search while the rest is still loading. Its budget is 4 kB gzipped.
import { tagOf } from "./language";
import type { Deed, Early, RunningApp, Shell } from "./shell";
import css from "./styles/shell.css";
import wasmFile from "#wasm/widget_bg.wasm";

/** True in the copy that `vitrine build` puts beside an index. */
declare const IS_STATIC_SITE: boolean;

const TAG = "vitrine-search";
/** The widgets that stand in a page about something else. */
const PIECE = "[items],[layout=strip],[layout=record]";
/** How near to the screen a piece comes before anything is loaded for it. */
const NEAR = "600px";

/** The widgets that share the URL's unprefixed parameters; all but the first get a prefix. */
const slots: (Shell | undefined)[] = [];
/** By URL, so that several widgets ask once. */
const abouts = new Map<string, Early>();
let loading: Promise<typeof import("./app")> | undefined;
let wasm: Promise<Response>;

function make<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, parent: ParentNode, attributes: Record<string, string>) {
  const element = document.createElement(tag);
  for (const name in attributes) element.setAttribute(name, attributes[name]!);
  return parent.appendChild(element);
}

/** Marks a promise as handled: whoever awaits it later still sees a failure. */
function started<T>(promise: Promise<T>) {
  promise.catch(() => undefined);
  return promise;
}

async function fetchJson(url: string) {
  const response = await fetch(url, { signal: AbortSignal.timeout(30_000) });
  const json = await response.json();
  // Some other server's JSON error must not pass for an empty answer.
  if (!response.ok && !json.error) throw new Error(`${url} gave status ${response.status}`);
  return json;
}

const fetchWasm = () => (wasm = started(fetch(new URL(wasmFile, import.meta.url))));

function load() {
  // The wasm is the largest file, so it goes first.
  if (!loading) fetchWasm();
  return (loading ??= started(import("./app")));
}

class VitrineSearch extends HTMLElement implements Shell {
  static observedAttributes = ["endpoint", "index", "query", "type", "per-page", "layout", "lang", "url-state", "strings", "keep-title", "filter", "items", "highlights", "controls"];

  readonly root = this.attachShadow({ mode: "open" });
  readonly frame = make("div", this.root, { class: "widget" });
  readonly form = make("form", this.frame, { role: "search", part: "form" });
  readonly input = make("input", this.form, {
    part: "input",
    type: "search",
    dir: "auto",
    autocomplete: "off",
    enterkeyhint: "search",
    "aria-label": "Search",
    "data-key": "input",
  });
  readonly button = make("button", this.form, { part: "submit", "aria-label": "Search" });
  readonly early = new Map<string, Early>();
  firstSearch?: Promise<string | undefined>;
  readonly deeds: Deed[] = [];
  app?: RunningApp;
  offUrl = "";
  private readonly approach = new IntersectionObserver((entries) => entries.at(-1)!.isIntersecting && this.start(), { rootMargin: NEAR });

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
    this.root.adoptedStyleSheets = [sheet];

    let enterIsForIme = false;
    for (const type of ["keydown", "keypress", "keyup"] as const) {
      this.frame.addEventListener(type, (event) => {
        // Safari ends composition before this keydown, and marks it only by its key code.
        if (type === "keydown") enterIsForIme = event.key === "Enter" && (event.isComposing || event.keyCode === 229);
        if (type === "keyup") enterIsForIme = false;
        // The page sees only our element as the target, so its shortcuts would swallow typing.
        const isOurs = (event.target as Element).closest("input,select,dialog");
        if (isOurs && !event.ctrlKey && !event.metaKey && event.key !== "Tab") event.stopPropagation();
      });
    }
    this.input.oninput = () => this.act({ typed: this.input.value });
    // A sandboxed frame may not submit forms, and then sends no event. Enter clicks this button too.
    this.button.onclick = (event) => {
      event.preventDefault();
      this.form.dispatchEvent(new Event("submit", { cancelable: true }));
    };
    this.form.onsubmit = (event) => {
      event.preventDefault();
      if (enterIsForIme) return;
      if (!this.app) this.searchEarly(this.input.value, "");
      this.act({ submitted: this.input.value });
    };
  }

  act(deed: Deed) {
    if (this.app) this.app.act(deed);
    else this.deeds.push(deed);
  }

  get isPiece() {
    return this.matches(PIECE);
  }

  get controls() {
    return this.getAttribute("controls") || (this.isPiece ? "none" : "");
  }

  get cardTemplate() {
    return this.querySelector<HTMLTemplateElement>("template[slot=card]");
  }

  get urlPrefix(): string | null {
    const wanted = this.getAttribute("url-state") || (this.isPiece && "off");
    if (wanted) return wanted === "off" ? null : wanted.replace(/[a-z\d]$/i, "$&-");
    if (!slots.includes(this)) slots[[...slots, undefined].findIndex((other) => !other?.isConnected)] = this;
    const slot = slots.indexOf(this);
    return slot ? `v${slot + 1}-` : "";
  }

  get usesIndex() {
    return this.hasAttribute("index") || (IS_STATIC_SITE && !this.getAttribute("endpoint"));
  }

  get baseUrl() {
    const given = this.getAttribute("index") ?? this.getAttribute("endpoint");
    return given ? given.replace(/\/*$/, "/") : new URL(".", import.meta.url).href;
  }

  request(url: string): Promise<object> {
    return this.usesIndex ? import("./engine").then((engine) => engine.ask(url)) : fetchJson(url);
  }

  get language() {
    return /^[a-z]{2,3}(?![a-z])/.exec(tagOf(this).toLowerCase())?.[0] ?? "en";
  }

  apiUrl(route: string, params: string[][]) {
    if (this.language !== "en") params = [...params, ["lang", this.language]];
    return `${this.baseUrl}v1/${route}${params.length ? "?" : ""}${new URLSearchParams(params)}`;
  }

  connectedCallback() {
    this.showBoxIfWanted();
    if (this.app) this.app.moved();
    else if (this.isPiece) this.approach.observe(this);
    else this.start();
  }

  disconnectedCallback() {
    this.approach.disconnect();
    // A framework that only moves the element has put it back by then.
    queueMicrotask(() => this.isConnected || this.app?.stop());
  }

  attributeChangedCallback(name: string, before: string | null, after: string | null) {
    this.showBoxIfWanted();
    if (before !== after) this.app?.attributeChanged(name);
  }

  private showBoxIfWanted() {
    this.form.hidden = !/^$|\bsearch\b/.test(this.controls);
  }

  private start() {
    this.approach.disconnect();
    const app = load();
    if (!this.deeds.length) this.input.value = this.wanted("q", "query");
    this.firstSearch = this.searchEarly(this.input.value, this.wanted("page"));
    app.then((app) => app.start(this, wasm, fetchWasm)).catch((cause) => this.giveUp(cause));
  }

  /** Whether it has content of the owner's, to show where it cannot run. */
  get hasFallback() {
    return Boolean(this.querySelector(":not(template,noscript)") || (!this.children.length && this.textContent?.trim()));
  }

  giveUp(cause: unknown, message = "The collection search could not be loaded.") {
    console.error("Vitrine could not start.", cause);
    this.frame.replaceChildren();
    if (this.hasFallback) make("slot", this.frame, {});
    else make("p", this.frame, { part: "error", role: "alert" }).textContent = message;
  }

  wanted(param: string, attribute = "") {
    const prefix = this.urlPrefix;
    const params = new URLSearchParams(prefix === null ? this.offUrl : location.search);
    return params.get((prefix ?? "") + param) ?? this.getAttribute(attribute) ?? "";
  }

  private askEarly(url: string) {
    const early: Early = started(this.request(url).then((json) => (early.json = json)));
    return early;
  }

  /** Guesses the URL that the app will ask for. A wrong guess costs only a request. */
  private async searchEarly(text: string, page: string) {
    const aboutUrl = this.apiUrl("about", []);
    const about = abouts.get(aboutUrl) ?? this.askEarly(aboutUrl);
    abouts.set(aboutUrl, about);
    this.early.set(aboutUrl, about);
    const settled = about.catch(() => ({})).finally(() => abouts.delete(aboutUrl)) as Promise<{ browse?: boolean }>;

    const q = text.trim().replace(/\s+/g, " ");
    // What these ask for is the app's to work out.
    if (this.isPiece || this.matches(q ? "[filter]" : "[filter],[highlights]") || this.cardTemplate) return;
    const params = [
      ["q", q, ""],
      ["type", this.wanted("type", "type"), ""],
      ["page", page, "1"],
      ["per_page", this.getAttribute("per-page") ?? "", "24"],
    ].filter(([, value, usual]) => value && value !== usual);
    if (!q && (!(await settled).browse || this.app)) return;
    const url = this.apiUrl("search", params.map((param) => param.slice(0, 2)));
    if (!this.early.has(url)) this.early.set(url, this.askEarly(url));
    return url;
  }
}

/** With two builds on a page, the first script defines the element. A later one claims the element that follows it. */
function claimOwnElement() {
  const all = [...document.querySelectorAll<HTMLScriptElement>(`script[src],${TAG}`)].filter(({ src }) => !src || src === import.meta.url);
  const at = all.findIndex(({ src }) => src);
  const own = at > 0 ? all.slice(at).find(({ src }) => !src) : undefined;
  if (own && !own.matches("[index],[endpoint]")) own.setAttribute(IS_STATIC_SITE ? "index" : "endpoint", new URL(".", import.meta.url).href);
}

if (customElements.get(TAG)) {
  claimOwnElement();
} else if (!document.adoptedStyleSheets) {
  console.error("Vitrine needs a newer browser.");
  for (const element of document.querySelectorAll(`${TAG}:empty`)) element.textContent = "The collection search needs a newer browser.";
} else {
  // Before the box is built, which takes a slow phone a tenth of a second.
  if (document.querySelector(`${TAG}:not(${PIECE})`)) load();
  customElements.define(TAG, VitrineSearch);
  // The browser loads its locale data on first use. Better now, while the app is on its way.
  setTimeout(() => loading && new Intl.NumberFormat("en").format(1));
  const record = document.querySelector<HTMLElement>("[data-vitrine-record]");
  if (record) import("./record-page").then((page) => page.enhance(record), console.warn);
}
