// An open record's pictures: one on a stage, and the rest to choose from.
import type { Item } from "../../npm/types";
import { block, element, image } from "./markup";
import { type Picture, pictures } from "./pictures";
import type { Surroundings } from "./record";

/** Beyond so many pictures, Tab stops only at the chosen one, and the arrow keys move. */
const MOST_TAB_STOPS = 12;

/** A visitor who has asked once is not asked again when the record is redrawn. */
const uncovered = new Set<string>();

export function gallery(item: Item, title: string, around: Surroundings) {
  const all = pictures(item);
  if (!all.length) return;
  if (!item.cover || uncovered.has(item.ref)) return open(all, title, around);

  const button = element("button", { type: "button", part: "button uncover" }, around.say("uncover"));
  const said = [around.say("covered"), item.cover.reason].map((text) => text && element("p", { dir: "auto" }, text));
  const cover = element("div", { class: "gallery", part: "cover" }, ...said, button);
  button.onclick = () => {
    uncovered.add(item.ref);
    const shown = Object.assign(open(all, title, around), { tabIndex: -1 });
    cover.replaceWith(shown);
    shown.focus();
  };
  return cover;
}

function open(all: Picture[], title: string, { say, enhance }: Surroundings) {
  const frame = (picture: Picture, attributes: Record<string, string>) => element("span", { part: "picture" }, image(picture, attributes));
  const choices: HTMLElement[] = all.length > 1 ? all.map(choice) : [];
  const stage = block("stage");
  const whole = block("gallery", stage, block("choices", ...choices));

  function choice(picture: Picture, at: number) {
    const attributes = { type: "button", part: "choice", "aria-label": say("picture", at + 1) };
    const button = element("button", attributes, frame(picture, { loading: "lazy", sizes: "64px" }));
    button.onclick = () => show(at);
    button.onkeydown = (event) => {
      const forwards = button.matches(":dir(rtl)") ? -1 : 1;
      const next = { ArrowRight: at + forwards, ArrowLeft: at - forwards, Home: 0, End: all.length - 1 }[event.key] ?? -1;
      if (!choices[next] || event.altKey) return;
      event.preventDefault();
      choices[next].focus();
      show(next);
    };
    return button;
  }
  function show(chosen: number) {
    const picture = all[chosen]!;
    stage.replaceChildren(frame(picture, { alt: picture.alt || title, sizes: "(min-width: 46em) 60vw, 100vw" }));
    // With its only picture broken, the text has the room.
    stage.querySelector("img")!.addEventListener("error", () => choices.length || whole.remove());
    choices.forEach((button, at) => {
      button.ariaPressed = String(at === chosen);
      button.tabIndex = at === chosen || all.length <= MOST_TAB_STOPS ? 0 : -1;
    });
    enhance(stage);
  }
  show(0);
  return whole;
}
