// Shows the first results while the wasm is still on its way, where the app will put them.
import type { Results } from "../../npm/types";
import { type About, offersFilters, showNotice } from "./about";
import { Address } from "./address";
import { Cards } from "./cards";
import { element, type Say } from "./markup";
import type { Shell } from "./vitrine";

export interface FirstResults {
  node: HTMLElement;
  cards: Cards;
}

/** The loader asks for no others, and the rest would need notes or chips above the cards. */
const PLAIN_PARAMS = ["q", "page", "layout", "item"];

/** What the loader has asked for, if it is what this view shows. */
export async function firstAnswers(shell: Shell): Promise<[About, Results] | undefined> {
  const params = new Address(shell).read();
  const search = await shell.firstSearch;
  if (!search || !params.every(([name]) => PLAIN_PARAMS.includes(name!))) return;
  const json = async (url: string) => (await shell.early.get(url)!).json();
  const [about, results]: [About, Results] = await Promise.all([json(shell.apiUrl("about", [])), json(search)]);
  const isPlain = results.items?.length && !(results.stale || results.corrected || results.loosened || results.warnings?.length);
  return isPlain && !shell.pending ? [about, results] : undefined;
}

/** The classes are those of `src/app/components`, with room kept for its controls. */
export function drawFirst(shell: Shell, [about, results]: [About, Results], say: Say, wasmHasCome: Promise<unknown>): FirstResults {
  const address = new Address(shell);
  const query = shell.input.value.trim().replace(/\s+/g, " ");
  // On a slow line, pictures would hold up the app.
  const cards = new Cards(results, query, say, wasmHasCome);
  cards.linkTo((ref) => address.href([...address.read().filter(([name]) => name !== "item"), ["item", ref]]));

  const pages = Math.ceil(results.total / results.per_page);
  const count = element("span", { class: "count" }, say(query ? "resultsFor" : "results", results.total, 0, query));
  const status = element("p", { part: "status" }, count, pages > 1 && element("span", { class: "quiet" }, ` ${say("pageOf", results.page, pages)}`));
  const hasFilters = offersFilters(about);
  // The app will ask for it, and meets any fault itself.
  if (hasFilters) import("./filters").catch(() => undefined);
  const hasChoices = hasFilters || about.types?.length || about.sorts?.[1] || shell.getAttribute("type");
  const controls = element("div", { class: "controls" }, element("span", { class: hasChoices ? "room select" : "room" }));

  const layout = shell.wanted("layout", "layout") === "list" ? "list" : "grid";
  const main = element("div", { class: "main" }, element("div", { class: "body", "data-layout": layout }, cards.node));
  const columns = element("div", { class: "columns" }, hasFilters && element("div", { id: "filters", popover: "" }), main);
  const node = element("div", {}, element("div", { class: "toolbar" }, status, controls), columns);
  showNotice(shell.form, about);
  shell.frame.append(node);
  return { node, cards };
}
