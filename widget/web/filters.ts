// Facets, years, colours and the picture filter. Loaded only for a source that has some.
import type { Facet, Results } from "../../npm/types";
import { type About, SWATCHES } from "./about";
import { adopter } from "./adopt";
import { FacetList } from "./facet-list";
import { element, type Say } from "./markup";
import css from "./styles/filters.css";
import { Timeline } from "./timeline";

const addStyles = adopter(css);

/** What the filters need of the app. */
export interface Controls {
  root: ShadowRoot;
  say: Say;
  /** Sets a parameter, unsets it with an empty value, or toggles a facet's value. */
  change(param: string, value: string): void;
  chooseYears(from: string, to: string): void;
  /** Nothing, if it cannot be had. */
  facet(params: string[][]): Promise<Facet | undefined>;
}

/** A search whose results are showing. */
export interface Search {
  params: string[][];
  results: Results;
}

/** One part of the panel. */
export interface Filter {
  node: HTMLElement;
  showChoices(chosen: URLSearchParams): void;
  showCounts?(search: Search): void;
}

export function fill(panel: HTMLElement, about: About, controls: Controls): Filter[] {
  addStyles(controls.root);
  const filters: Filter[] = [];
  if (about.picture_filter) filters.push(pictureFilter(controls));
  if (about.years) filters.push(yearRange(about.years, controls));
  if (about.timeline) filters.push(new Timeline(controls));
  if (about.colour) filters.push(colours(controls));
  for (const { name, label } of about.facets ?? []) filters.push(new FacetList(name, label, controls));

  const closer = element("button", { type: "button", part: "button close-filters", popovertarget: panel.id }, controls.say("showResults"));
  panel.append(element("div", { class: "sections" }, ...filters.map(({ node }) => node)), closer);
  return filters;
}

function pictureFilter({ say, change }: Controls): Filter {
  const box = element("input", { type: "checkbox", "data-key": "picture" });
  box.onchange = () => change("picture", box.checked ? "1" : "");
  return {
    node: element("label", {}, box, element("span", {}, say("withPicture"))),
    showChoices: (chosen) => (box.checked = chosen.has("picture")),
  };
}

function yearRange(bounds: number[], { say, change }: Controls): Filter {
  const ends = ["from", "to"].map((param, at) => {
    // A screen reader says "0" for an empty number field. A phone's number pad may have no minus.
    const inputmode = bounds[at]! > 0 ? "numeric" : "text";
    const input = element("input", { inputmode, part: param, placeholder: String(bounds[at]), dir: "ltr" });
    input.onchange = () => change(param, input.value);
    return { param, input, label: element("label", {}, element("span", {}, say(param)), input) };
  });
  let shown = "";
  return {
    node: element("div", { class: "years" }, ...ends.map(({ label }) => label)),
    showChoices(chosen) {
      // Results that arrive must not wipe a year that is being typed.
      if (shown === String(chosen)) return;
      shown = String(chosen);
      for (const { param, input } of ends) input.value = chosen.get(param) ?? "";
    },
  };
}

function colours({ say, change }: Controls): Filter {
  const swatches = Object.entries(SWATCHES).map(([name, hex]) => {
    const [label, dab] = [say(`colour:${name}`), element("span", {})];
    dab.style.background = `#${hex}`;
    const swatch = element("button", { type: "button", part: "swatch", value: hex }, dab, label);
    swatch.onclick = () => change("colour", swatch.ariaPressed === "true" ? "" : hex);
    return swatch;
  });
  const attributes = { part: "colours", role: "group", "aria-label": say("colour"), open: "" };
  return {
    node: element("details", attributes, element("summary", {}, say("colour")), element("div", { class: "swatches" }, ...swatches)),
    showChoices: (chosen) => swatches.forEach((swatch) => (swatch.ariaPressed = String(swatch.value === chosen.get("colour")))),
  };
}
