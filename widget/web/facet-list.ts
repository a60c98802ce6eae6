// One facet in the panel: its values with their counts, and a box to search a long list.
import type { Facet } from "../../npm/types";
import type { Controls, Filter, Search } from "./filters";
import { element } from "./markup";

/** Open at first. The others may be large, and are fetched when opened. */
const OPEN = ["source", "type", "maker"];
/** Those whose names the widget translates. */
const OWN = [...OPEN, "subjects", "rights"];
/** How many times as many values "Show more" shows. */
const MORE = 6;
/** `FACET_VALUES` in the shared crate's limits. */
const MOST_VALUES = 20_000;

export class FacetList implements Filter {
  readonly node: HTMLDetailsElement;
  private readonly finder: HTMLInputElement;
  private readonly list = element("div", {}, element("p", { class: "quiet" }, "…"));
  private readonly param: string;
  private chosen?: URLSearchParams;
  private search?: Search;
  /** How many values the visitor has asked for, or 0. */
  private size = 0;
  private drawn = "";
  private requests = 0;

  constructor(
    private readonly name: string,
    ownLabel: string,
    private readonly controls: Controls,
  ) {
    const { say } = controls;
    const label = OWN.includes(name) ? say(name) : ownLabel;
    this.param = `f.${name}`;
    const finding = { type: "search", part: "find", hidden: "", placeholder: say("findValue"), "aria-label": `${say("findValue")}: ${label}` };
    this.finder = element("input", finding);
    this.finder.oninput = () => this.load();
    this.node = element("details", { part: "facet", role: "group", "aria-label": label }, element("summary", {}, label), this.finder, this.list);
    this.node.ontoggle = () => this.load();
  }

  showChoices(chosen: URLSearchParams) {
    if (!this.chosen) this.node.open = OPEN.includes(this.name) || chosen.has(this.param);
    // A new search has other values, so what narrowed the list is forgotten.
    if (chosen.get("q") !== this.chosen?.get("q")) [this.finder.value, this.size] = ["", 0];
    this.chosen = chosen;
    for (const box of this.list.querySelectorAll("input")) box.checked = chosen.getAll(this.param).includes(box.value);
  }

  showCounts(search: Search) {
    this.search = search;
    this.load();
  }

  private async load() {
    if (!this.search || !this.node.open) return;
    const { params, results } = this.search;
    const [request, find] = [++this.requests, this.finder.value];
    const counted = !find && !this.size && results.facets?.find(({ name }) => name === this.name);
    const size = this.size ? [["facet_size", String(this.size)]] : [];
    const facet = counted || (await this.controls.facet([...params, ...size, ["name", this.name], ["find", find]]));
    // Ticking a box leaves its own list as it was, and a redraw would lose a screen reader's place.
    if (request !== this.requests || !facet || this.drawn === JSON.stringify([facet, this.size])) return;
    this.drawn = JSON.stringify([facet, this.size]);
    // Once a list has been too long to show, its search box stays.
    if (facet.more) this.finder.hidden = false;
    this.draw(facet);
  }

  private draw({ values = [], more }: Facet) {
    const { say, root } = this.controls;
    const focused = root.activeElement as HTMLInputElement | null;
    const [hadFocus, shownBefore] = [this.list.contains(focused), this.list.querySelectorAll("input").length];
    const rows = element("div", { class: this.size ? "values long" : "values" }, ...values.map((value) => this.row(value)));
    this.list.replaceChildren(values.length ? rows : element("p", { class: "quiet" }, say("none")));
    // A source that gave fewer than were asked for has no more to give.
    if (more && values.length >= this.size && this.size < MOST_VALUES) this.list.append(this.moreButton(values.length));
    this.showChoices(this.chosen!);

    if (!hadFocus) return;
    const boxes = [...rows.querySelectorAll("input")];
    if (focused!.type === "button") boxes[shownBefore]?.focus();
    else boxes.find(({ value }) => value === focused!.value)?.focus({ preventScroll: true });
  }

  private row({ value, count }: Facet["values"][number]) {
    const box = element("input", { type: "checkbox", value, "data-key": this.param + value });
    box.onchange = () => this.controls.change(this.param, value);
    return element("label", {}, box, element("span", { dir: "auto" }, value), element("span", { class: "quiet" }, this.controls.say("number", count)));
  }

  private moreButton(shown: number) {
    const button = element("button", { type: "button", part: "more" }, this.controls.say("more"));
    button.onclick = () => {
      // Safari does not focus a button that is clicked.
      button.focus();
      this.size = Math.min(shown * MORE, MOST_VALUES);
      this.load();
    };
    return button;
  }
}
