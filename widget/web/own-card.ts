// The owner's <template slot="card">. A record's text only ever becomes a text node.
import type { Item } from "../../npm/types";
import { frame, hasPicture, type Setting } from "./cards";
import { marked } from "./markup";

const PICTURE = /^(picture|thumbnail|images)$/;
/** What every result has, however brief. */
const IN_BRIEF = /^(id|title|maker|date|years|type|page|source|collection)$/;

function fieldOf(item: Item, name: string) {
  return item.fields?.find((field) => [field.name, field.label].some((own) => own.toLowerCase() === name.toLowerCase()));
}

/** Where it is not the language of the rest. */
function langOf(item: Item, name: string) {
  return name in item ? item.langs?.[name.replace("types", "type") as "type"] : fieldOf(item, name)?.lang;
}

function textOf(item: Item, name: string) {
  const member: unknown = name === "rights" ? (item.rights?.label ?? item.rights?.url) : item[name as keyof Item];
  const values = [member].flat().filter((value) => ["string", "number"].includes(typeof value));
  if (name === "years") return [...new Set(values)].join("–");
  return (values.length ? values : (fieldOf(item, name)?.values ?? [])).join("; ");
}

export class OwnCard {
  private readonly content: DocumentFragment;
  private readonly names: string[];

  constructor(template: HTMLTemplateElement, root: ShadowRoot) {
    // A framework that makes a template puts its children beside its content.
    this.content = template.content.cloneNode(true) as DocumentFragment;
    this.content.append(...[...template.childNodes].map((child) => child.cloneNode(true)));
    for (const own of this.content.querySelectorAll("script, style")) {
      own.remove();
      if (own.localName !== "style") continue;
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(own.textContent!);
      root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    }
    this.names = this.placesIn(this.content).map((place) => place.dataset.field!);
  }

  get needsWholeRecords() {
    return this.names.some((name) => !PICTURE.test(name) && !IN_BRIEF.test(name));
  }

  /** The names that none of `items` has, and that may be misspelled. */
  unknownTo(items: Item[]) {
    return this.names.filter((name) => !PICTURE.test(name) && !IN_BRIEF.test(name) && !items.some((item) => textOf(item, name)));
  }

  readonly draw = (item: Item, setting: Setting) => {
    const card = document.importNode(this.content, true);
    for (const place of this.placesIn(card)) {
      const name = place.dataset.field!;
      if (PICTURE.test(name)) {
        this.fillPicture(place, item, setting);
        continue;
      }
      const text = textOf(item, name) || (name === "title" ? setting.say("untitled") : "");
      if (!text) place.remove();
      const lang = name === "title" && !item.title ? setting.say("locale") : langOf(item, name);
      if (lang) place.lang = lang;
      place.dir ||= "auto";
      place.replaceChildren(...marked(text, setting.words));
    }
    return card;
  };

  private fillPicture(place: HTMLElement, item: Item, setting: Setting) {
    if (!(place instanceof HTMLImageElement)) place.replaceChildren(frame(item, setting));
    else if (item.cover || !hasPicture(item)) place.replaceWith(frame(item, setting));
    else Object.assign(place, { alt: place.alt, hidden: true }).dataset.picture = "";
  }

  private placesIn(card: DocumentFragment) {
    return [...card.querySelectorAll<HTMLElement>("[data-field]")];
  }
}
