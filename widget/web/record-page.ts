// Gives a record's own page the viewer and the copy buttons. The page is whole without them.
import { adopter } from "./adopt";
import { copy } from "./clipboard";
import { element, type Say } from "./markup";
import { Strings } from "./strings";
import css from "./styles/record-page.css";
import { enhance as addViewer } from "./viewer";

const addStyles = adopter(css);

export async function enhance(article: HTMLElement) {
  const { say } = await Strings.load(article);
  addCopyButtons(article, say);
  const pictures = [...article.querySelectorAll<HTMLImageElement>(".pictures > img")];
  if (pictures[0]) addStage(pictures, say);
}

function addCopyButtons(article: HTMLElement, say: Say) {
  const outcome = element("span", { role: "status" });
  const copier = (says: string, saysWhenDone: string, text?: string | null) => {
    if (!text) return "";
    const button = element("button", { type: "button" }, say(says));
    // If the browser refuses, the text is shown to be copied by hand.
    button.onclick = async () => (outcome.textContent = (await copy(text)) ? say(saysWhenDone) : text);
    return button;
  };
  const address = document.querySelector<HTMLLinkElement>("link[rel=canonical]")?.href;
  article.querySelector(".actions")?.append(copier("copy", "copied", address), copier("cite", "cited", article.querySelector(".citation")?.textContent), outcome);
}

/** In a shadow root, so that the viewer's styles and the page's leave each other alone. */
async function addStage(pictures: HTMLImageElement[], say: Say) {
  const first = pictures[0]!;
  // One that is broken stays as it is.
  if (!(await first.decode().then(() => true, () => false))) return;
  const holder = element("div", { class: "viewer" });
  const root = holder.attachShadow({ mode: "open" });
  addStyles(root);
  holder.style.aspectRatio = `${first.naturalWidth} / ${first.naturalHeight}`;
  const show = ({ alt, srcset, src }: HTMLImageElement) => {
    const image = element("img", { alt, sizes: first.sizes, srcset, src });
    root.replaceChildren(element("div", { class: "stage" }, element("span", { part: "picture" }, image)));
    addViewer(image, root, say);
  };
  show(first);
  first.before(holder);
  if (pictures.length === 1) return first.remove();
  for (const [at, picture] of pictures.entries()) {
    const choice = element("button", { type: "button", class: "choice", "aria-label": say("picture", { n: at + 1 }) });
    choice.onclick = () => show(picture);
    picture.replaceWith(choice);
    choice.append(picture);
  }
}
