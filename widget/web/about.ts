// What a source can do, and what its filters are called.
import type { Say } from "./markup";

export interface About {
  facets?: { name: string; label: string }[];
  types?: string[];
  sorts?: string[];
  years?: [number, number];
  picture_filter?: boolean;
  suggest?: boolean;
}

export const offersFilters = (about: About) => Boolean(about.facets?.length || about.years || about.picture_filter);

/** Nothing, for a parameter that is no filter. */
export function filterName(param: string, value: string, say: Say) {
  if (param.startsWith("f.")) return value;
  if (param === "from" || param === "to") return `${say(param)} ${value}`;
  const key = { picture: "withPicture", exact: "exactOnly" }[param];
  return key && say(key);
}
