// Keeps a widget's parameters in the page's URL, leaving the page's own exactly as they were.
import type { Shell } from "./shell";

/** Our parameters, with the values that are ours. Sites have their own `page=about` and `from=newsletter`. */
const OWN = /^((q|type|source|layout|item|f\.[^=]+)=.*|like=i?1\..+|colour=[\da-fA-F]{6}|(page|from|to)=-?\d+|(picture|exact)=1|sort=(title|-?date))$/s;

const ROUTER_POLL_MS = 200;

export function pairUp(flat: string[]) {
  return flat.flatMap((name, index) => (index % 2 ? [] : [[name, flat[index + 1]!]]));
}

export class Address {
  /** Our parameters as last read or written, to tell our history entries from the page's. */
  private known: string;

  constructor(private readonly shell: Shell) {
    this.known = String(this.read());
  }

  read(): string[][] {
    const prefix = this.shell.urlPrefix;
    const all = [...new URLSearchParams(prefix === null ? this.shell.offUrl : location.search)];
    return all.flatMap(([name, value]) => (isOwn(name, value, prefix ?? "") ? [[name.slice(prefix?.length), value]] : []));
  }

  /** Without URL state, a link leads to the endpoint's own page, which can show any view. */
  href(params: string[][], furtherLanguage = "") {
    const prefix = this.shell.urlPrefix;
    const page = furtherLanguage && (this.shell.usesIndex ? `index.${furtherLanguage}.html?` : `?lang=${furtherLanguage}&`);
    if (prefix === null) return this.shell.baseUrl + (page || "?") + new URLSearchParams(params);
    const isPages = (piece: string) => [...new URLSearchParams(piece)].some(([name, value]) => !isOwn(name, value, prefix));
    const own = new URLSearchParams(params.map(([name, value]) => [prefix + name, value!]));
    const url = new URL(location.href);
    url.search = [...location.search.slice(1).split("&").filter(isPages), String(own)].filter(Boolean).join("&");
    return url.href;
  }

  write(params: string[][], replace: boolean) {
    if (this.shell.urlPrefix === null) {
      this.shell.offUrl = String(new URLSearchParams(params));
    } else if (String(params) !== String(this.read())) {
      try {
        // The page's router may keep its own state there.
        history[replace ? "replaceState" : "pushState"](history.state, "", this.href(params));
      } catch (cause) {
        console.warn('Vitrine cannot write the URL here, so it uses url-state="off".', cause);
        this.shell.offUrl = String(new URLSearchParams(params));
        this.shell.setAttribute("url-state", "off");
      }
    }
    this.known = String(this.read());
  }

  /** Calls `onChange` when Back, Forward or the page's own router changes our parameters. */
  follow(onChange: () => void, signal: AbortSignal) {
    const check = () => {
      const before = this.known;
      this.known = String(this.read());
      if (this.known !== before && !signal.aborted) onChange();
    };
    addEventListener("popstate", check, { signal });
    // No event in every browser reports a router's pushState.
    const poll = setInterval(check, ROUTER_POLL_MS);
    signal.addEventListener("abort", () => clearInterval(poll));
  }
}

function isOwn(name: string, value: string, prefix: string) {
  return name.startsWith(prefix) && OWN.test(`${name.slice(prefix.length)}=${value}`);
}
