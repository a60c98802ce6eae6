// The widget's words, in the page's language. Each translation is fetched only when used.
import { tagOf } from "./language";
import type { Say } from "./markup";
import english from "./strings/en.json";
import type { Shell } from "./shell";

/** One text, or one for each plural category. */
type Entry = string | Partial<Record<Intl.LDMLPluralRule, string>>;
type Table = Record<string, Entry>;

const TRANSLATIONS: Record<string, () => Promise<{ default: Table }>> = {
  ar: () => import("./strings/ar.json"),
  cy: () => import("./strings/cy.json"),
  de: () => import("./strings/de.json"),
  es: () => import("./strings/es.json"),
  fr: () => import("./strings/fr.json"),
  nl: () => import("./strings/nl.json"),
};

export class Strings {
  private readonly plurals: Intl.PluralRules;
  private readonly numbers: Intl.NumberFormat;

  private constructor(
    private readonly table: Table,
    private readonly locale: string,
    /** Empty to follow the page. */
    private readonly direction: string,
  ) {
    // So that our words can be marked where they stand among a record's.
    table.locale = locale;
    this.plurals = new Intl.PluralRules(locale);
    this.numbers = new Intl.NumberFormat(locale);
  }

  static async load(shell: Element) {
    const locale = localeOf(shell);
    const translation = await TRANSLATIONS[locale.language]?.().catch((cause) => {
      console.warn(`Vitrine could not load its "${locale.language}" translation.`, cause);
    });
    const own = ownStrings(shell);
    const table: Table = { ...english, ...translation?.default, ...own };
    // Several widgets on a page need landmarks that can be told apart.
    const before = [...document.querySelectorAll(shell.localName)].indexOf(shell);
    const ordinal = before > 0 ? ` ${before + 1}` : "";
    Object.assign(table, { landmark: table.search + ordinal, pages: table.pages + ordinal });
    if (translation) return new Strings(table, String(locale), locale.language === "ar" ? "rtl" : "ltr");
    if (locale.language === "en") return new Strings(table, String(locale), "ltr");
    return Object.keys(own).length ? new Strings(table, String(locale), "") : new Strings(table, "en", "ltr");
  }

  equals(other: Strings) {
    return JSON.stringify([this.locale, this.table]) === JSON.stringify([other.locale, other.table]);
  }

  readonly say: Say = (key, { n = 0, total = 0, text = "" } = {}) => {
    const entry = this.table[key] ?? key;
    const template = typeof entry === "string" ? entry : (entry[this.plurals.select(n)] ?? entry.other ?? "");
    // Isolated where directions may mix, so that the visitor's words cannot reorder the sentence.
    const isolated = this.direction === "ltr" && !/[\u0590-\u08FF]/.test(text) ? text : `\u2068${text}\u2069`;
    return String(template).replace(/\{(n|total|text)\}/g, (_, name) =>
      name === "text" ? isolated : this.numbers.format(name === "n" ? n : total),
    );
  };

  /** Translates the search box, which the loader drew. */
  applyTo({ frame, form, input, button }: Shell) {
    frame.lang = this.locale;
    frame.dir = this.direction;
    input.ariaLabel = input.placeholder = this.say("search");
    form.ariaLabel = this.say("landmark");
    button.ariaLabel = button.title = this.say("submit");
  }
}

function localeOf(element: Element): Intl.Locale {
  try {
    return new Intl.Locale(tagOf(element).replaceAll("_", "-") || "en");
  } catch {
    return new Intl.Locale("en");
  }
}

function ownStrings(shell: Element): Table {
  try {
    const own = JSON.parse(shell.getAttribute("strings") || "{}");
    const unknown = Object.keys(own).filter((key) => !(key in english));
    if (unknown.length) console.warn(`Vitrine has no strings named ${unknown.join(", ")}.`);
    return own;
  } catch (cause) {
    console.warn("Vitrine ignores the strings attribute, which is not a JSON object.", cause);
    return {};
  }
}
