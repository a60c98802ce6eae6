// Shows the first results while the wasm is still on its way, where the app will put them.
import type { Results } from "../../npm/types";
import { Address } from "./address";
import { drawCards, finishCard, linksOf, plainlyClicked } from "./cards";
import { element, type Say } from "./markup";
import type { Shell } from "./shell";

/** As much of it as takes room. */
interface About {
  facets?: unknown[];
  types?: string[];
  sorts?: string[];
  years?: [number, number];
  picture_filter?: boolean;
  colour?: boolean;
  notice?: string;
  language?: string;
}

export interface FirstResults {
  node: HTMLElement;
  list: HTMLElement;
  results: Results;
  /** While the wasm is not coming, the cards have their thumbnails, and a click follows their links. */
  standAlone(isAlone: boolean): void;
}

/** The loader asks for no others, and the rest would need notes or chips above the cards. */
const PLAIN_PARAMS = ["q", "page", "layout", "item"];

/** What the loader has asked for, if it is what this view shows. */
export async function firstAnswers(shell: Shell): Promise<[About, Results] | undefined> {
  const params = new Address(shell).read();
  const search = await shell.firstSearch;
  if (!search || shell.controls || !params.every(([name]) => PLAIN_PARAMS.includes(name!))) return;
  const [about, results] = (await Promise.all([shell.apiUrl("about", []), search].map((url) => shell.early.get(url)))) as [About, Results];
  const isPlain = results.items?.length && !(results.corrected || results.suggested || results.loosened || results.warnings?.length);
  return isPlain && !shell.deeds.some((deed) => "submitted" in deed) ? [about, results] : undefined;
}

/** The classes are those of `src/app/components`, with room kept for its controls. */
export function drawFirst(shell: Shell, [about, results]: [About, Results], say: Say): FirstResults {
  const address = new Address(shell);
  const words = shell.wanted("q", "query").trim().replace(/\s+/g, " ");
  // They have no pictures yet, which on a slow line would hold up the app.
  const list = drawCards(results.items, { words, kind: "results", say });
  const hrefOf = (ref: string) => address.href([...address.read().filter(([name]) => name !== "item"), ["item", ref]]);
  results.items.forEach(({ page = "", ref }, at) => finishCard(list, at, /^https?:\/\//.test(page) ? page : hrefOf(ref)));
  let isAlone = false;
  const noteChoice = (click: MouseEvent) => {
    const at = isAlone ? undefined : plainlyClicked(click);
    if (at !== undefined) shell.act({ selected: results.items[at]!.ref });
  };

  const pages = Math.ceil(results.total / results.per_page);
  const count = say(words ? "resultsFor" : "results", { n: results.total, text: words.replace(/^["“]([^"“”]*)["”]$/, "$1") });
  const place = pages > 1 && element("span", { class: "quiet" }, ` ${say("pageOf", { n: results.page, total: pages })}`);
  const status = element("p", { part: "status" }, element("span", { class: "count" }, count), place);
  const hasFilters = Boolean(about.facets?.length || about.years || about.picture_filter || about.colour);
  const hasChoices = hasFilters || about.types?.length || about.sorts?.[1] || shell.getAttribute("type");
  const controls = element("div", { class: "controls" }, element("span", { class: hasChoices ? "room select" : "room" }));

  const layout = shell.wanted("layout", "layout") === "list" ? "list" : "grid";
  const main = element("div", { class: "main" }, element("div", { class: "body", "data-layout": layout, lang: about.language ?? shell.language }, list));
  const columns = element("div", { class: "columns" }, hasFilters && element("div", { id: "filters", part: "facets", popover: "" }), main);
  const notice = about.notice && element("p", { part: "notice", dir: "auto" }, about.notice);
  const node = element("div", {}, notice, element("div", { class: "toolbar" }, status, controls), columns);
  node.onclick = noteChoice;
  shell.frame.append(node);

  function standAlone(alone: boolean) {
    isAlone = alone;
    results.items.forEach(({ thumbnail }, at) => finishCard(list, at, linksOf(list)[at]!.href, thumbnail?.src));
  }
  return { node, list, results, standAlone };
}
