// The works that are like an open record. Loaded only for a source that has them.
import type { Item } from "../../npm/types";
import { Cards } from "./cards";
import { element } from "./markup";
import { link, type Surroundings } from "./record";

const SHOWN = 6;

export async function addSimilar(record: HTMLElement, { ref }: Item, around: Surroundings) {
  const results = await around.search([["like", ref], ["per_page", String(SHOWN)]]);
  if (!results?.items.length) return;
  const cards = new Cards(results, "", around.say);
  cards.linkTo((other) => around.hrefFor("item", other));
  cards.onSelect = (index) => {
    record.closest("dialog")?.scrollTo(0, 0);
    around.follow("item", results.items[index]!.ref);
  };
  // These are not the search's results: a page's rules for those, and the return of focus to one, pass them by.
  for (const card of cards.node.querySelectorAll("[part=item]")) card.part.value = "similar-item";
  for (const own of cards.node.querySelectorAll("a")) delete own.dataset.key;
  cards.node.firstElementChild!.part.value = "similar-list";

  const more = results.total > SHOWN && link("like", ref, around.say("moreSimilar"), "button more-similar", around);
  record.append(element("section", { part: "similar" }, element("h3", {}, around.say("similarWorks")), cards.node, more));
}
