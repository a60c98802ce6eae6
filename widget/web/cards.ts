// A card's markup. It is here, and not in the wasm, so that the first cards can show before that has loaded.
// The app then gives each its address and picture. Grid, list and strip differ only in CSS.
import type { Item } from "../../npm/types";
import { element, marked, type Say } from "./markup";

/** Similar works are not the search's results: a page's rules for those pass them by. */
const KINDS = {
  results: { list: "results", item: "item", keyPrefix: "" },
  similar: { list: "similar-list", item: "similar-item", keyPrefix: "similar:" },
};
/** Not "auto": Chromium never frees such an image, nor the list around it. */
const SIZES = "(max-width: 34em) 48vw, 280px";

export interface Setting {
  /** Those to mark. */
  words: string;
  kind: keyof typeof KINDS;
  say: Say;
  /** What goes inside a card's link, in place of ours. */
  ownCard?: (item: Item, setting: Setting) => Node;
}

export const hasPicture = (item: Item) => Boolean(item.thumbnail || item.images?.length);

export function drawCards(items: Item[], setting: Setting) {
  const { list, item: part, keyPrefix } = KINDS[setting.kind];
  const hasFrames = items.some(hasPicture);
  const card = (item: Item) => {
    const content = setting.ownCard ? [setting.ownCard(item, setting)] : [hasFrames && frame(item, setting), caption(item, setting)];
    return element("li", { part }, element("a", { part: "link", "data-key": keyPrefix + item.ref }, ...content));
  };
  // Safari drops the role of a list that has no bullets.
  return element("ul", { part: list, role: "list", class: hasFrames ? "" : "text-only" }, ...items.map(card));
}

function caption({ title, maker, date, type: kind, collection: source, langs }: Item, { words, say }: Setting) {
  const lines = Object.entries({ title: title || say("untitled"), maker, date, kind, source }).filter(([, text]) => text);
  // Otherwise a screen reader may run the lines together.
  const comma = () => element("i", { class: "unseen" }, ", ");
  const langOf: Record<string, string | undefined> = { title: title ? langs?.title : say("locale"), kind: langs?.type };
  const parts = lines.flatMap(([part, text], at) => [at > 0 && comma(), element("span", { part, dir: "auto", lang: langOf[part] }, ...marked(text!, words))]);
  return element("div", { class: "caption" }, ...parts);
}

/** The whole picture in a frame of fixed shape. The caption names it, so it needs no text of its own. */
export function frame(item: Item, { say }: Setting) {
  if (hasPicture(item) && item.cover) return element("span", { part: "picture cover", lang: say("locale") }, say("covered"));
  return element("span", { part: "picture" }, hasPicture(item) && element("img", { alt: "", hidden: "", "data-picture": "" }));
}

export const linksOf = (list: Element) => [...list.children].map((card) => card.firstChild as HTMLAnchorElement);

/** Each is a real link, so that opening it in a new tab works. */
export function finishCard(list: Element, index: number, href: string, src = "", srcset = "") {
  const link = Object.assign(list.children[index]!.firstChild as HTMLAnchorElement, { href });
  for (const image of src ? link.querySelectorAll("img[data-picture]") : []) {
    // In this order, since Safari fetches as soon as it has an address.
    Object.assign(image, { loading: "lazy", sizes: SIZES, srcset, src, hidden: false });
  }
}

/** The place in its list of the card that the click is to open here, and not in a new tab or window. */
export function plainlyClicked(click: MouseEvent) {
  const link = (click.target as Element).closest("a");
  if (!link?.part.contains("link") || click.ctrlKey || click.metaKey || click.shiftKey || click.altKey) return;
  click.preventDefault();
  return linksOf(link.closest("ul")!).indexOf(link);
}
