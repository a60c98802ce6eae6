// Small pieces that the cards and the record share. A record's text only ever becomes a text node or an attribute.
import { splitAtMatches } from "./matches";
import type { Picture } from "./pictures";

export type Say = (key: string, n?: number, total?: number, text?: string) => string;
export type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Record<string, string>, ...children: Child[]) {
  const made = document.createElement(tag);
  for (const name in attributes) made.setAttribute(name, attributes[name]!);
  made.append(...(children.filter(Boolean) as (Node | string)[]));
  return made;
}

/** A record's text with the query's words marked. It may run in either direction. */
export function marked(tag: keyof HTMLElementTagNameMap, attributes: Record<string, string>, text: string, query: string) {
  const pieces = splitAtMatches(String(text), query).map((piece, at) => (at % 2 ? element("mark", { part: "mark" }, piece) : piece));
  return element(tag, { ...attributes, dir: "auto" }, ...pieces);
}

/** A line for each part that has any text. */
export function lines(parts: Record<string, string | undefined>, query: string) {
  return Object.entries(parts).map(([part, text]) => (text ? marked("span", { part }, text, query) : undefined));
}

export function image({ src, srcset }: Picture, attributes: Record<string, string>) {
  // In this order, since Safari fetches as soon as it has an address.
  const made = element("img", { alt: "", ...attributes, srcset, src });
  made.onerror = () => made.remove();
  return made;
}

/** Whether it is not one that opens a link in a new tab or window. */
export const isPlain = (click: MouseEvent) => !(click.ctrlKey || click.metaKey || click.shiftKey || click.altKey);

/** The edge has checked this too, but `endpoint` can name any server. */
export const isWebAddress = (link = "") => /^https?:\/\//.test(link);

export const block = (name: string, ...children: Child[]) => element("div", { class: name }, ...children);
