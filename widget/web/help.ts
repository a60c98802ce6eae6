// What a visitor can type, in a panel under the search box. It loads when its button is first pressed.
import { adopter } from "./adopt";
import { element, type Say } from "./markup";
import css from "./styles/help.css";

const addStyles = adopter(css);
/** Each string is an example, an en dash, and what that finds. */
const TIPS = ["phrase", "title", "maker", "field", "not", "or", "prefix"];

export function toggle(button: HTMLElement, say: Say) {
  const holder = button.parentElement!;
  const close = () => {
    button.nextSibling?.remove();
    button.ariaExpanded = "false";
  };
  if (button.nextSibling) return close();

  addStyles(holder.getRootNode() as ShadowRoot);
  const rows = TIPS.flatMap((tip) => {
    const [example, ...meaning] = say(`help:${tip}`).split(" – ");
    return [element("dt", {}, element("kbd", { dir: "auto" }, example)), element("dd", {}, meaning.join(" – "))];
  });
  // It takes the focus from a click, so that its text can be selected without closing it.
  holder.append(element("dl", { part: "help-text", tabindex: "-1" }, ...rows));
  button.ariaExpanded = "true";
  // Safari gives a clicked button no focus, and it is the loss of that which closes the panel.
  button.focus();
  const isOurs = (target: EventTarget | null) => holder.contains(target as Node | null);
  // Pressing the button in Safari takes the focus from it, and the click that follows would open the panel again.
  button.onmousedown = (press) => press.preventDefault();
  for (const child of holder.children as HTMLCollectionOf<HTMLElement>) child.onblur = ({ relatedTarget }) => isOurs(relatedTarget) || setTimeout(close);
  holder.onkeydown = ({ key }) => {
    if (key !== "Escape") return;
    button.focus();
    close();
  };
}
