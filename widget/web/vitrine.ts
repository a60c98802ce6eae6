// The loader, and the only file whose name is fixed. It defines the element, shows a search box at
// once, and sends the first search while the rest is still loading. Its budget is 4 kB gzipped.
import type { Host } from "./host";
import css from "./styles/shell.css";
import wasmFile from "#wasm/widget_bg.wasm";

/** True in the copy that `vitrine build` puts beside an index. */
declare const IS_STATIC_SITE: boolean;

const TAG = "vitrine-search";

/** The widgets that share the URL's unprefixed parameters; all but the first get a prefix. */
const slots: (Shell | undefined)[] = [];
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

/** Parses it once, for all who read it. The app can then draw it in its first frame, with no skeleton before it. */
async function parsed(pending: Promise<Response>) {
  const response = await pending;
  const json = await response.json();
  return Object.assign(response, { json: async () => json });
}

function load() {
  // The wasm is the largest file, so it goes first.
  wasm ??= started(fetch(new URL(wasmFile, import.meta.url)));
  return (loading ??= started(import("./app")));
}

class Shell extends HTMLElement {
  static observedAttributes = ["endpoint", "index", "query", "type", "per-page", "layout", "lang", "url-state", "strings", "keep-title"];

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
  /** Requests sent before the app was ready, by URL. */
  readonly early = new Map<string, Promise<Response>>();
  /** The URL of the search that the page opened with, if there is one. */
  firstSearch?: Promise<string | undefined>;
  /** What the visitor did before the app was ready. */
  pending?: "typed" | "submit";
  app?: Host;
  /** The view's parameters, when they are not in the URL. */
  offUrl = "";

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
    this.input.oninput = () => {
      if (this.app) this.app.typed();
      else this.pending = "typed";
    };
    // A sandboxed frame may not submit forms, and then sends no event. Enter clicks this button too.
    this.button.onclick = (event) => {
      event.preventDefault();
      this.form.dispatchEvent(new Event("submit", { cancelable: true }));
    };
    this.form.onsubmit = (event) => {
      event.preventDefault();
      if (enterIsForIme) return;
      if (this.app) return this.app.submit();
      this.pending = "submit";
      this.searchEarly(this.input.value, "");
    };
  }

  /** What comes before each of this widget's parameters in the URL, or null for none there. */
  get urlPrefix() {
    const wanted = this.getAttribute("url-state");
    if (wanted) return wanted === "off" ? null : wanted.replace(/[a-z\d]$/i, "$&-");
    if (!slots.includes(this)) slots[[...slots, undefined].findIndex((other) => !other?.isConnected)] = this;
    const slot = slots.indexOf(this);
    return slot ? `v${slot + 1}-` : "";
  }

  /** Whether answers come from static files, and not from a Worker. */
  get usesIndex() {
    return this.hasAttribute("index") || (IS_STATIC_SITE && !this.getAttribute("endpoint"));
  }

  get baseUrl() {
    const given = this.getAttribute("index") ?? this.getAttribute("endpoint");
    return given ? given.replace(/\/*$/, "/") : new URL(".", import.meta.url).href;
  }

  request(url: string) {
    return this.usesIndex ? import("./engine").then((engine) => engine.ask(url)) : fetch(url, { signal: AbortSignal.timeout(30_000) });
  }

  apiUrl(route: string, params: string[][]) {
    return `${this.baseUrl}v1/${route}${params.length ? "?" : ""}${new URLSearchParams(params)}`;
  }

  connectedCallback() {
    if (this.app) return this.app.moved();
    const app = load();
    if (!this.pending) this.input.value = this.wanted("q", "query");
    this.firstSearch = this.searchEarly(this.input.value, this.wanted("page"));
    app.then((app) => app.start(this, wasm)).catch((cause) => this.giveUp(cause));
  }

  disconnectedCallback() {
    // A framework that only moves the element has put it back by then.
    queueMicrotask(() => this.isConnected || this.app?.stop());
  }

  attributeChangedCallback(name: string, before: string | null, after: string | null) {
    if (before !== after) this.app?.attributeChanged(name);
  }

  /** Shows the element's own content, or else `message`, in place of the search box. */
  giveUp(cause: unknown, message = "The collection search could not be loaded.") {
    console.error("Vitrine could not start.", cause);
    this.frame.replaceChildren();
    if (this.children.length || this.textContent?.trim()) make("slot", this.frame, {});
    else make("p", this.frame, { part: "error", role: "alert" }).textContent = message;
  }

  wanted(param: string, attribute = "") {
    const prefix = this.urlPrefix;
    const params = new URLSearchParams(prefix === null ? this.offUrl : location.search);
    return params.get((prefix ?? "") + param) ?? this.getAttribute(attribute) ?? "";
  }

  /** Guesses the URL that the app will ask for. A wrong guess costs only a request. */
  private async searchEarly(text: string, page: string) {
    const send = (url: string) => {
      if (!this.early.has(url)) this.early.set(url, started(parsed(this.request(url))));
      return this.early.get(url)!;
    };
    const about = send(this.apiUrl("about", []));
    const q = text.trim().replace(/\s+/g, " ");
    const canBrowse = () => about.then((response) => response.json()).then((json) => json.browse, () => false);
    const params = [
      ["q", q, ""],
      ["type", this.wanted("type", "type"), ""],
      ["page", page, "1"],
      ["per_page", this.getAttribute("per-page") ?? "", "24"],
    ].filter(([, value, usual]) => value && value !== usual);
    if (!q && (!(await canBrowse()) || this.app)) return;
    const url = this.apiUrl("search", params.map((param) => param.slice(0, 2)));
    send(url);
    return url;
  }
}

export type { Shell };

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
  if (document.querySelector(TAG)) load();
  customElements.define(TAG, Shell);
  // The browser loads its locale data on first use. Better now, while the app is on its way.
  setTimeout(() => new Intl.NumberFormat("en").format(1));
}
