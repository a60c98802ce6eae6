// The element, its events, and the JSON of the HTTP API. Empty members of an item are left out.

export interface Media {
  src: string;
  /** Images that share an id are sizes of one picture. */
  id?: string;
  width?: number;
  height?: number;
  /** In seconds. */
  duration?: number;
}

export interface Field {
  name: string;
  label: string;
  values: string[];
  group?: string;
  type?: string;
  unsearched?: boolean;
  /** The language of its values, and of its label, where that is not the language of the rest. */
  lang?: string;
  label_lang?: string;
}

export interface Item {
  id: string;
  /** Opaque. `/v1/item` takes it. */
  ref: string;
  title: string;
  source?: string;
  collection?: string;
  number?: string;
  maker?: string;
  date?: string;
  years?: [number, number];
  type?: string;
  /** Every type, when there are several. */
  types?: string[];
  url?: string;
  /** The address of the item's own page, where there is one. */
  page?: string;
  /** Present when its pictures are to be shown only once the visitor asks. */
  cover?: { reason?: string };
  thumbnail?: Media;
  fields?: Field[];
  images?: Media[];
  sounds?: Media[];
  videos?: Media[];
  subjects?: string[];
  related?: { id: string; title: string; relation: string }[];
  /** For those related items that can be opened. */
  related_refs?: { id: string; ref: string }[];
  /** What the image with this id shows. */
  alt_texts?: { id: string; text: string }[];
  /** Each id is a file's name. */
  downloads?: Media[];
  rights?: { label?: string; url?: string };
  /** Members that an index leaves out of its words. */
  unsearched?: string[];
  /** The language of each of these that is not in the language of the rest. */
  langs?: { title?: string; type?: string; subjects?: string };
  /** Whether `/v1/item` gives more. */
  brief?: boolean;
}

export interface Facet {
  name: string;
  label: string;
  values: { value: string; count: number }[];
  more: boolean;
}

export interface Results {
  stale: boolean;
  total: number;
  page: number;
  per_page: number;
  items: Item[];
  facets: Facet[];
  corrected?: string;
  /** A respelling that is offered, and was not searched for. */
  suggested?: string;
  /** The last `related` of the total are not matches, and are only offered. */
  loosened?: { dropped?: string[]; any_word?: boolean; related_words?: string[]; related: number };
  warnings: { source: string; code: string; message: string }[];
}

export interface VitrineSearchAttributes {
  endpoint?: string;
  index?: string;
  query?: string;
  type?: string;
  "per-page"?: number | `${number}`;
  layout?: "grid" | "list" | "strip" | "record";
  filter?: string;
  items?: string;
  highlights?: string;
  controls?: string;
  lang?: string;
  strings?: string;
  "url-state"?: string;
  "keep-title"?: boolean | "";
}

/** It is driven by its attributes, and has no properties or methods of its own. */
export type VitrineSearchElement = HTMLElement;

declare global {
  interface HTMLElementTagNameMap {
    "vitrine-search": VitrineSearchElement;
  }
  interface GlobalEventHandlersEventMap {
    "vitrine:results": CustomEvent<Results & { query: string }>;
    /** Its total is of matches. */
    "vitrine:searched": CustomEvent<{ query: string; total: number }>;
    "vitrine:select": CustomEvent<{ item: Item }>;
    "vitrine:error": CustomEvent<{ code: string; message: string }>;
  }
}
