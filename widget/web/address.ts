// Keeps a widget's parameters in the page's URL, leaving the page's own exactly as they were.
import type { Shell } from "./vitrine";

/** Our parameters, with the values that are ours. Sites have their own `page=about` and `from=newsletter`. */
const OWN = /^((q|type|source|layout|item|f\.[^=]+)=.*|(page|from|to)=-?\d+|(picture|exact)=1|sort=(title|-?date))$/s;

export function pairUp(flat: string[]) {
  return flat.flatMap((name, index) => (index % 2 ? [] : [[name, flat[index + 1]!]]));
}

export class Address {
  /** Our parameters as last read or written, to tell our history entries from the page's. */
  private known: string;
  /** The page's URL before our last new entry, until that entry is left or changed. */
  private cameFrom?: string;

  constructor(private readonly shell: Shell) {
    this.known = String(this.read());
  }

  read(): string[][] {
    const prefix = this.shell.urlPrefix;
    const all = [...new URLSearchParams(prefix === null ? this.shell.offUrl : location.search)];
    return all.flatMap(([name, value]) => (isOwn(name, value, prefix ?? "") ? [[name.slice(prefix?.length), value]] : []));
  }

  /** Without URL state, a link leads to the endpoint's own page, which can show any view. */
  href(params: string[][]) {
    const prefix = this.shell.urlPrefix;
    if (prefix === null) return `${this.shell.baseUrl}?${new URLSearchParams(params)}`;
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
      this.cameFrom = replace ? undefined : location.href;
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

  backTo(params: string[][]) {
    if (this.shell.urlPrefix === null || this.cameFrom !== this.href(params)) return false;
    this.cameFrom = undefined;
    history.back();
    return true;
  }

  /** To be asked after Back or Forward. */
  hasChanged() {
    const before = this.known;
    this.known = String(this.read());
    this.cameFrom = undefined;
    return this.known !== before;
  }
}

function isOwn(name: string, value: string, prefix: string) {
  return name.startsWith(prefix) && OWN.test(`${name.slice(prefix.length)}=${value}`);
}
