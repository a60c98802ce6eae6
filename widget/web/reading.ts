// Puts a record's fields in an order for reading. The pages' `reading.rs` does the same, from the same words.
import type { Field, Item } from "../../npm/types";
import words from "./reading.json";

const has = ({ label }: Field, parts: string[]) => parts.some((part) => label.toLowerCase().includes(part));

/** Below 0 for what comes first, and above it for what comes last. */
function rank(field: Field) {
  const [first, last] = [words.first, words.last].map((groups) => groups.findIndex((parts) => has(field, parts))) as [number, number];
  if (last >= 0) return last + 1;
  return first >= 0 ? first - words.first.length : 0;
}

/** A semicolon inside brackets parts none. */
const split = (text = "") => text.split(/;(?![^(]*\))/).flatMap((part) => part.trim() || []);

/** Whether `text` is the name, perhaps with a bracket or with years after it. */
const isOf = (name: string, text: string) => text.startsWith(name) && /^($| \(|,.*\d)/s.test(text.slice(name.length));

/** A repository's makers may come with their dates. An index finds the name by any other form itself. */
export const withoutBiography = (maker: string) => maker.replace(/(?<=.)\s*\([^()]*\d{3}[^()]*\)\.?$/, "");

export function reading(item: Item) {
  const said = [item.rights?.label, item.rights?.url, ...(item.types ?? [item.type])];
  /** In full, each has any dates and nationality that a field gives. */
  const makers = split(item.maker).map((name) => ({ name, inFull: name }));
  const [prose, fields]: [string[], Field[]] = [[], []];
  for (const field of item.fields ?? []) {
    const { values = [] } = field;
    const parts = values.flatMap((value) => split(value));
    if (values.length === 1 && values[0] === item.title) continue;
    if (has(field, words.prose) && !has(field, words.notProse)) {
      prose.push(...values);
    } else if (rank(field)) {
      // A donor may be the maker, and the year of a gift the date.
      fields.push(field);
    } else if (parts.every((part) => makers.some(({ name }) => isOf(name, part)))) {
      for (const maker of makers) maker.inFull = parts.find((part) => part.length > maker.inFull.length && isOf(maker.name, part)) ?? maker.inFull;
    } else if (!values.every((value) => said.includes(value)) && values.join("; ") !== item.date) {
      fields.push(field);
    }
  }
  // A schema's groups have an order of their own.
  if (!fields.some(({ group }) => group)) fields.sort((a, b) => rank(a) - rank(b));
  return { makers, prose: prose.flatMap((text) => text.split("\n")).filter((line) => line.trim()), fields };
}

export const mayDownload = ({ rights }: Item) => words.open.some((open) => rights?.url?.replace(/^https?:\/\/(www\.)?/, "").startsWith(open));

/** "Maker, Title, Date. Museum, Number. Address" */
export function citation(item: Item, title: string, siteName: string | undefined, address: string) {
  const sentences = [[split(item.maker).map(withoutBiography).join("; "), title, item.date], [siteName, item.number]];
  const written = sentences.map((parts) => parts.filter(Boolean).join(", ").replace(/\.+$/, ""));
  return [...written.filter(Boolean), address].join(". ");
}
