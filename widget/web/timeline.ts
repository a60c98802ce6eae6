// How the results spread over time. Each bar sets the year filter.
import type { Facet } from "../../npm/types";
import type { Controls, Filter, Search } from "./filters";
import { element } from "./markup";

/** `Facet::TIMELINE` in the shared crate. */
const FACET = "_years";

export class Timeline implements Filter {
  readonly node: HTMLDetailsElement;
  private readonly bars = element("div", { class: "bars" });
  private chosen?: URLSearchParams;
  private search?: Search;
  private asked = "";

  constructor(private readonly controls: Controls) {
    const label = controls.say("timeline");
    this.node = element("details", { part: "timeline", role: "group", "aria-label": label }, element("summary", {}, label), this.bars);
    this.node.ontoggle = () => this.load();
  }

  showChoices(chosen: URLSearchParams) {
    this.chosen = chosen;
    const span = `${chosen.get("from")}/${chosen.get("to")}`;
    for (const bar of this.bars.querySelectorAll("button")) bar.ariaPressed = String(bar.value === span);
  }

  showCounts(search: Search) {
    this.search = search;
    this.load();
  }

  /** It needs the year of every item, so it waits until it is opened. */
  private async load() {
    // Its own filter changes no bar, so the one that was chosen keeps the focus.
    const params = this.search?.params.filter(([name]) => !["from", "to", "sort"].includes(name!));
    const asked = JSON.stringify(params);
    if (!params || !this.node.open || this.asked === asked) return;
    this.asked = asked;
    const facet = await this.controls.facet([...params, ["name", FACET]]);
    if (this.asked !== asked) return;
    if (!facet) this.asked = "";
    this.draw(facet?.values ?? []);
  }

  private draw(values: Facet["values"]) {
    const { say, chooseYears } = this.controls;
    const most = Math.max(1, ...values.map(({ count }) => count));
    const bar = ({ value, count }: Facet["values"][number]) => {
      const [from, to] = value.split("/") as [string, string];
      const years = element("span", { dir: "ltr" }, (from === to ? from : `${from}–${to}`).replaceAll("-", "−"));
      const fill = element("span", { class: "fill" });
      fill.style.width = `${(100 * count) / most}%`;
      const counted = element("span", { class: "quiet", "aria-hidden": "true" }, say("number", count));
      const spoken = element("span", { class: "unseen" }, `, ${say("results", count)}`);
      const button = element("button", { type: "button", part: "bar", value }, years, element("span", {}, fill), counted, spoken);
      button.disabled = !count;
      button.onclick = () => (button.ariaPressed === "true" ? chooseYears("", "") : chooseYears(from, to));
      return button;
    };
    this.bars.replaceChildren(...(values.length ? values.map(bar) : [element("p", { class: "quiet" }, say("none"))]));
    this.showChoices(this.chosen!);
  }
}
