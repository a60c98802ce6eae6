// What a source can do, and what its filters are called.
import { element, type Say } from "./markup";

export interface About {
  facets?: { name: string; label: string }[];
  types?: string[];
  sorts?: string[];
  years?: [number, number];
  picture_filter?: boolean;
  suggest?: boolean;
  similar?: boolean;
  colour?: boolean;
  timeline?: boolean;
  name?: string;
  notice?: string;
}

/** The colours on offer, as paint and dye have them. */
export const SWATCHES = {
  red: "b02a25",
  orange: "d9772b",
  gold: "d1a833",
  green: "4f7f3f",
  teal: "358a8a",
  blue: "3f6cab",
  purple: "765093",
  pink: "e09aa8",
  brown: "6b4528",
  black: "161616",
  grey: "8a8a8a",
  white: "eeeeee",
};

export const offersFilters = (about: About) => Boolean(about.facets?.length || about.years || about.picture_filter || about.colour);

/** Nothing, for a parameter that is no filter. */
export function filterName(param: string, value: string, say: Say) {
  if (param.startsWith("f.")) return value;
  if (param === "from" || param === "to") return `${say(param)} ${value}`;
  if (param === "colour") {
    const name = Object.entries(SWATCHES).find(([, hex]) => hex === value)?.[0];
    return name ? say(`colour:${name}`) : `${say("colour")} #${value}`;
  }
  const key = { like: "similarWorks", picture: "withPicture", exact: "exactOnly" }[param];
  return key && say(key);
}

/** The owner's notice of content. It stands under the search box. */
export function showNotice(form: HTMLElement, { notice }: About) {
  form.parentNode!.querySelector("[part=notice]")?.remove();
  if (notice) form.after(element("p", { part: "notice", dir: "auto" }, notice));
}
