// An item in full: its pictures, players, fields and links.
import type { Item, Media } from "../../npm/types";
import { type Child, element, image, isPlain, lines, marked, type Say } from "./markup";
import { type Picture, pictures } from "./pictures";

export interface Surroundings {
  say: Say;
  /** The words to mark. */
  query: string;
  /** Where the app would go for the parameter `q` or `item`, and the way to send it there. */
  hrefFor(param: string, value: string): string;
  follow(param: string, value: string): void;
  ownHref(): string;
  /** Makes the picture that it holds zoomable. */
  enhance(stage: HTMLElement): void;
}

/** The edge has checked this too, but `endpoint` can name any server. */
const isWebAddress = (link = "") => /^https?:\/\//.test(link);
const block = (name: string, ...children: Child[]) => element("div", { class: name }, ...children);

export function record(item: Item, around: Surroundings) {
  const { say, query } = around;
  const title = item.title || say("untitled");
  const text = block(
    "text",
    marked("h2", {}, title, query),
    ...lines({ maker: item.maker, date: item.date }, query),
    ...players("video", "video", item.videos, say),
    ...players("audio", "sound", item.sounds, say),
    ...fields(item, around),
    ...section(say("subjects"), item.subjects?.map((subject) => searchFor(subject, subject, around))),
    ...section(say("related"), relatedLinks(item, around)),
    actions(item, around),
  );
  return block("record", gallery(pictures(item), title, around), text);
}

function gallery(all: Picture[], title: string, { say, enhance }: Surroundings) {
  if (!all.length) return;
  const frame = (picture: Picture, attributes: Record<string, string>) => element("span", { part: "picture" }, image(picture, attributes));
  const choices = all.length > 1 ? all.map(choice) : [];
  const stage = block("stage");
  const whole = block("gallery", stage, block("choices", ...choices));

  function choice(picture: Picture, at: number) {
    const attributes = { type: "button", part: "choice", "aria-label": say("picture", at + 1) };
    const button = element("button", attributes, frame(picture, { loading: "lazy", sizes: "64px" }));
    button.onclick = () => show(at);
    return button;
  }
  function show(chosen: number) {
    const picture = all[chosen]!;
    stage.replaceChildren(frame(picture, { alt: picture.alt || title, sizes: "(min-width: 46em) 60vw, 100vw" }));
    // With its only picture broken, the text has the room.
    stage.querySelector("img")!.addEventListener("error", () => choices.length || whole.remove());
    choices.forEach((button, at) => button.setAttribute("aria-pressed", String(at === chosen)));
    enhance(stage);
  }
  show(0);
  return whole;
}

function players(tag: "audio" | "video", key: string, recordings: Media[] | undefined, say: Say) {
  return recordings?.map(({ src }, at) => element(tag, { controls: "", preload: "metadata", src, "aria-label": say(key, at + 1) })) ?? [];
}

function fields(item: Item, { say, query }: Surroundings) {
  let [list, heading] = [element("dl", { part: "fields" }), ""];
  const parts: HTMLElement[] = [list];
  const addRow = (label: string, values: string[]) => {
    list.append(marked("dt", {}, label, ""), element("dd", {}, ...values.map((value) => marked("span", {}, value, query))));
  };
  for (const { label, values = [], group = "" } of item.fields ?? []) {
    if (values.length === 1 && values[0] === item.title) continue;
    if (group !== heading) {
      [list, heading] = [element("dl", { part: "fields" }), group];
      parts.push(marked("h3", {}, group, ""), list);
    }
    addRow(label, values);
  }
  if (item.type) addRow(say("type"), item.types ?? [item.type]);
  return parts.filter((part) => part.textContent);
}

function chip(param: string, value: string, label: string, { hrefFor, follow }: Surroundings) {
  const link = element("a", { part: "chip", dir: "auto", href: hrefFor(param, value) }, label);
  link.onclick = (click) => {
    if (!isPlain(click)) return;
    click.preventDefault();
    follow(param, value);
  };
  return link;
}

function searchFor(phrase: string, label: string, around: Surroundings) {
  const words = phrase.replace(/["“”]/g, " ");
  return chip("q", phrase.includes(" ") ? `"${words}"` : words, label, around);
}

function relatedLinks(item: Item, around: Surroundings) {
  return item.related?.map(({ id, title = "", relation }) => {
    const label = relation ? `${relation}: ${title}` : title;
    const openable = item.related_refs?.find((other) => other.id === id);
    return openable ? chip("item", openable.ref, label, around) : searchFor(title, label, around);
  });
}

function section(heading: string, links?: HTMLElement[]) {
  return links?.length ? [element("h3", {}, heading), block("chips", ...links)] : [];
}

function actions({ downloads = [], url }: Item, { say, ownHref }: Surroundings) {
  const download = ({ src, id = "" }: Media) => element("a", { part: "button download", href: src, download: id }, say("download", 0, 0, id));
  const original = isWebAddress(url) && element("a", { part: "button original", href: url! }, say("original"));
  const [copy, outcome] = [element("button", { type: "button", part: "button copy" }, say("copy")), element("p", { class: "quiet" })];
  copy.onclick = async () => {
    try {
      await navigator.clipboard.writeText(ownHref());
      outcome.textContent = say("copied");
    } catch {
      // The browser refuses, so the link is shown to be copied by hand.
      outcome.textContent = ownHref();
    }
  };
  const files = downloads.filter(({ src }) => isWebAddress(src)).map(download);
  return block("actions", ...files, original, copy, element("div", { role: "status" }, outcome));
}
