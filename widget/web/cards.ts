// The cards of one page of results. They are drawn here, and not in the wasm, so that they can show before it has
// loaded. Grid and list share this markup and differ only in CSS.
import type { Item, Results } from "../../npm/types";
import { element, image, isPlain, isWebAddress, lines, type Say } from "./markup";
import { preview } from "./pictures";

export class Cards {
  readonly node = element("div", {});
  /** Called with the place on the page of the card that was clicked. */
  onSelect: (index: number) => void = (index) => (this.clickedEarly = index);
  clickedEarly?: number;
  private readonly links: HTMLAnchorElement[] = [];
  private readonly hasPictures: boolean;

  /** Pictures wait for `mayLoadPictures`, if it is given. */
  constructor(
    readonly results: Results,
    query: string,
    private readonly say: Say,
    private readonly mayLoadPictures?: Promise<unknown>,
  ) {
    const { items = [], total, page = 1, per_page = 0, loosened, corrected } = results;
    this.hasPictures = items.some(preview);
    const matches = Math.max(0, total - (loosened?.related ?? 0) - (page - 1) * per_page);
    const firstRelated = loosened?.related ? matches : items.length;
    this.addList(items.slice(0, firstRelated), corrected || query);
    if (firstRelated < items.length) {
      const words = loosened?.related_words?.join(", ") ?? "";
      this.node.append(element("h2", { part: "related-heading" }, say(words ? "relatedWords" : "related", 0, 0, words)));
      this.addList(items.slice(firstRelated), words);
    }
  }

  /** Each is a real link, so that opening it in a new tab works. */
  linkTo(hrefOf: (ref: string) => string) {
    this.results.items.forEach(({ page, ref }, at) => (this.links[at]!.href = isWebAddress(page) ? page! : hrefOf(ref)));
  }

  private addList(items: Item[], words: string) {
    // Safari drops the role of a list that has no bullets.
    const attributes = { part: "results", role: "list", class: this.hasPictures ? "" : "text-only" };
    if (items.length) this.node.append(element("ul", attributes, ...items.map((item) => this.card(item, words))));
  }

  private card(item: Item, words: string) {
    const { maker, date, type: kind, collection: source } = item;
    const title = item.title || this.say("untitled");
    const parts = lines({ title, maker, date, kind, source }, words).filter(Boolean);
    // Otherwise a screen reader may run the lines together.
    const parted = parts.flatMap((line, at) => [at > 0 && element("i", { class: "unseen" }, ", "), line]);
    const caption = element("div", { class: "caption" }, ...parted);
    const link = element("a", { part: "link", "data-key": item.ref }, this.hasPictures && this.frame(item), caption);
    const index = this.links.push(link) - 1;
    link.onclick = (click) => {
      if (!isPlain(click)) return;
      click.preventDefault();
      this.onSelect(index);
    };
    return element("li", { part: "item" }, link);
  }

  /** The whole picture in a frame of fixed shape. The caption names it, so it needs no text of its own. */
  private frame(item: Item) {
    const [picture, waiting] = [preview(item), element("img", { alt: "", hidden: "" })];
    if (picture && item.cover) return element("span", { part: "picture cover" }, this.say("covered"));
    const frame = element("span", { part: "picture" }, picture && waiting);
    // Not sizes="auto": Chromium never frees such an image, nor the list around it.
    const load = () => picture && waiting.replaceWith(image(picture, { loading: "lazy", sizes: "(max-width: 34em) 45vw, 280px" }));
    if (this.mayLoadPictures) this.mayLoadPictures.then(load);
    else load();
    return frame;
  }
}
