// Makes the little markup that is not the app's. A record's text only ever becomes a text node or an attribute.
import { splitAtMatches } from "./matches";

/** The string `key`, with its `{n}`, `{total}` and `{text}` filled in. */
export type Say = (key: string, values?: { n?: number; total?: number; text?: string }) => string;
type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Record<string, string | undefined>, ...children: Child[]) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) made.setAttribute(name, value);
  made.append(...(children.filter(Boolean) as (Node | string)[]));
  return made;
}

/** A record's text, with what matches `words` marked. */
export function marked(text: string, words: string) {
  return splitAtMatches(String(text), words).map((piece, at) => (at % 2 ? element("mark", { part: "mark" }, piece) : piece));
}
