// What the loader's element and the app know of each other. Only types, so that it adds nothing to either.

/** An answer that was asked for before the app was ready. It has its `json` once that has come. */
export type Early = Promise<object> & { json?: object };
export type Deed = { typed: string } | { submitted: string } | { selected: string };

export interface RunningApp {
  act(deed: Deed): void;
  moved(): void;
  attributeChanged(name: string): void;
  stop(): void;
}

/** The element, which `vitrine.ts` defines. */
export interface Shell extends HTMLElement {
  readonly root: ShadowRoot;
  readonly frame: HTMLDivElement;
  readonly form: HTMLFormElement;
  readonly input: HTMLInputElement;
  readonly button: HTMLButtonElement;
  /** Requests sent before the app was ready, by URL. */
  readonly early: Map<string, Early>;
  /** What the visitor did before the app was ready. */
  readonly deeds: Deed[];
  /** The URL of the search that the page opened with, if there is one. */
  firstSearch?: Promise<string | undefined>;
  app?: RunningApp;
  /** The view's parameters, when they are not in the URL. */
  offUrl: string;

  readonly isPiece: boolean;
  /** The names of those that are shown. Empty for all. */
  readonly controls: string;
  readonly cardTemplate: HTMLTemplateElement | null;
  /** What comes before each of this widget's parameters in the URL, or null for none there. */
  readonly urlPrefix: string | null;
  /** Whether answers come from static files, and not from a Worker. */
  readonly usesIndex: boolean;
  readonly baseUrl: string;
  /** The page's, without its region. Answers are asked for in it. */
  readonly language: string;

  act(deed: Deed): void;
  request(url: string): Promise<object>;
  apiUrl(route: string, params: string[][]): string;
  /** A parameter of the view, or else the attribute that gives its default. */
  wanted(param: string, attribute?: string): string;
  /** Shows the element's own content, or else `message`, in place of the search box. */
  giveUp(cause: unknown, message?: string): void;
}
