// An item in full: its pictures, players, fields and links.
import type { Field, Item, Media, Results } from "../../npm/types";
import type { About } from "./about";
import { gallery } from "./gallery";
import { block, element, isPlain, isWebAddress, lines, marked, type Say } from "./markup";
import { pictures } from "./pictures";
import { citation, mayDownload, reading, withoutBiography } from "./reading";

export interface Surroundings {
  say: Say;
  about: About;
  /** The words to mark. */
  query: string;
  /** Where the app would go for an `item` or for one parameter of a search, and the way to send it there. */
  hrefFor(param: string, value: string): string;
  follow(param: string, value: string): void;
  ownHref(): string;
  search(params: string[][]): Promise<Results | undefined>;
  /** Makes the picture that it holds zoomable. */
  enhance(stage: HTMLElement): void;
}

/** Facets that no field stands behind. */
const FIXED_FACETS = ["type", "maker", "subjects", "rights", "source"];

export function record(item: Item, around: Surroundings) {
  const { say, query, about } = around;
  const title = item.title || say("untitled");
  const { makers, prose, fields } = reading(item);
  const text = block(
    "text",
    marked("h2", {}, title, query),
    ...makers.map(({ name, inFull }) => element("span", { part: "maker", dir: "auto" }, toValue("maker", name, "value", around, inFull))),
    ...lines({ date: item.date }, query),
    ...prose.map((paragraph) => marked("p", { part: "prose" }, paragraph, query)),
    ...players("video", "video", item.videos, say),
    ...players("audio", "sound", item.sounds, say),
    ...table(item, fields, around),
    ...section(say("subjects"), item.subjects?.map((subject) => toValue("subjects", subject, "chip", around))),
    ...section(say("related"), relatedLinks(item, around)),
    actions(item, title, around),
  );
  const whole = element("div", { class: about.similar ? "has-similar" : "" }, block("record", gallery(item, title, around), text));
  // A brief item is about to be replaced by the whole.
  if (about.similar && !item.brief) import("./similar").then(({ addSimilar }) => addSimilar(whole, item, around), console.warn);
  return whole;
}

function players(tag: "audio" | "video", key: string, recordings: Media[] | undefined, say: Say) {
  return recordings?.map(({ src }, at) => element(tag, { controls: "", preload: "metadata", src, "aria-label": say(key, at + 1) })) ?? [];
}

/** The type comes first, and the rights last. */
function table({ type, types, rights }: Item, fields: Field[], around: Surroundings) {
  const { say, query, about } = around;
  const parts: HTMLElement[] = [];
  let heading: string | undefined;
  const addRow = (group: string, label: string, values: HTMLElement[]) => {
    if (group !== heading) parts.push(marked("h3", {}, (heading = group), ""), element("dl", { part: "fields" }));
    parts.at(-1)!.append(marked("dt", {}, label, ""), element("dd", {}, ...values.map((value) => element("span", { dir: "auto" }, value))));
  };
  if (type) addRow("", say("type"), (types ?? [type]).map((name) => toValue("type", name, "value", around)));
  for (const { label, values = [], group = "" } of fields) {
    const facet = about.facets?.find((own) => own.label === label && !FIXED_FACETS.includes(own.name));
    addRow(group, label, values.map((value) => (facet ? toValue(facet.name, value, "value", around) : marked("span", {}, value, query))));
  }
  if (rights) {
    const named = rights.label ?? rights.url;
    addRow("", say("rights"), [isWebAddress(rights.url) ? element("a", { part: "rights", href: rights.url! }, named) : element("span", { part: "rights" }, named)]);
  }
  return parts.filter((part) => part.textContent);
}

export function link(param: string, value: string, label: string, part: string, { hrefFor, follow, query }: Surroundings) {
  const made = marked("a", { part, href: hrefFor(param, value) }, label, part === "value" ? query : "");
  made.onclick = (click) => {
    if (!isPlain(click)) return;
    click.preventDefault();
    follow(param, value);
  };
  return made;
}

/** To the filter by this value, or else to a search for it. */
function toValue(facet: string, written: string, part: string, around: Surroundings, label = written) {
  const { facets, types } = around.about;
  const value = facet === "maker" ? withoutBiography(written) : written;
  if (facets?.some(({ name }) => name === facet)) return link(`f.${facet}`, value, label, part, around);
  if (facet === "type" && types?.includes(value)) return link("type", value, label, part, around);
  const words = value.replace(/["“”]/g, " ");
  return link("q", value.includes(" ") ? `"${words}"` : words, label, part, around);
}

function relatedLinks(item: Item, around: Surroundings) {
  return item.related?.map(({ id, title = "", relation }) => {
    const label = relation ? `${relation}: ${title}` : title;
    const openable = item.related_refs?.find((other) => other.id === id);
    return openable ? link("item", openable.ref, label, "chip", around) : toValue("", title, "chip", around, label);
  });
}

function section(heading: string, links?: HTMLElement[]) {
  return links?.length ? [element("h3", {}, heading), block("chips", ...links)] : [];
}

function actions(item: Item, title: string, { say, ownHref, about }: Surroundings) {
  const download = (href: string | undefined, name: string, label: string) => isWebAddress(href) && element("a", { part: "button download", href: href!, download: name }, label);
  const picture = mayDownload(item) && download(pictures(item)[0]?.src, "", say("downloadPicture"));
  const documents = item.downloads?.map(({ src, id = "" }) => download(src, id, say("download", 0, 0, id))) ?? [];
  const original = isWebAddress(item.url) && element("a", { part: "button original", href: item.url! }, say("original"));

  const outcome = element("p", { class: "quiet" });
  const copier = (key: string, doneKey: string, text: () => string) => {
    const button = element("button", { type: "button", part: `button ${key}` }, say(key));
    button.onclick = async () => {
      try {
        await navigator.clipboard.writeText(text());
        outcome.textContent = say(doneKey);
      } catch {
        // The browser refuses, so it is shown to be copied by hand.
        outcome.textContent = text();
      }
    };
    return button;
  };
  const cite = copier("cite", "cited", () => citation(item, title, about.name, ownHref()));
  return block("actions", picture, ...documents, original, copier("copy", "copied", ownHref), cite, element("div", { role: "status" }, outcome));
}
