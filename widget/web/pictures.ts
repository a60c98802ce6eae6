// Groups an item's images into pictures, each with its sizes for the browser to choose from.
import type { Item, Media } from "../../npm/types";

export interface Picture {
  /** For when no size is known. */
  src: string;
  srcset: string;
  /** What it shows, if the record says. */
  alt?: string;
}

const WIDEST_PREVIEW = 1000;

function picture(sizes: Media[], item: Item): Picture {
  const srcset = sizes.flatMap(({ src, width }) => (width ? `${src} ${width}w` : [])).join(", ");
  return { src: sizes.at(-1)!.src, srcset, alt: item.alt_texts?.find(({ id }) => id === (sizes[0]!.id ?? ""))?.text };
}

/** Every picture of the item. The thumbnail stands in only when there is no other, since it may be cropped. */
export function pictures(item: Item) {
  const groups = new Map<string | Media, Media[]>();
  for (const media of item.images?.length ? item.images : item.thumbnail ? [item.thumbnail] : []) {
    groups.set(media.id || media, [...(groups.get(media.id || media) ?? []), media]);
  }
  return [...groups.values()].map((sizes) => picture(sizes, item));
}

/** The picture for a result: the first, unless that may be huge and there is a thumbnail. */
export function preview(item: Item) {
  const hasModestSize = item.images?.some(({ id, width }) => id === item.images![0]!.id && width && width <= WIDEST_PREVIEW);
  return item.thumbnail && !hasModestSize ? picture([item.thumbnail], item) : pictures(item)[0];
}
