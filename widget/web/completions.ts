// Makes the search box a combobox that offers completions. Loaded only for a source that has them.
import { adopter } from "./adopt";
import css from "./styles/completions.css";
import type { Shell } from "./vitrine";

const PAUSE_MS = 120;

const addStyles = adopter(css);

export function attach(shell: Shell, label: () => string) {
  const { root, form, input } = shell;
  addStyles(root);
  const list = form.appendChild(Object.assign(document.createElement("div"), { id: "completions", role: "listbox" }));
  list.part.add("completions");
  const aria = { role: "combobox", "aria-autocomplete": "list", "aria-controls": list.id, "aria-expanded": "false" };
  for (const [name, value] of Object.entries(aria)) input.setAttribute(name, value);

  let options: HTMLElement[] = [];
  let active = -1;
  let timer: number | undefined;
  /** Goes up whenever an answer on its way is no longer wanted. */
  let turn = 0;

  const activate = (index: number) => {
    active = index;
    options.forEach((option, at) => (option.ariaSelected = String(at === index)));
    input.setAttribute("aria-activedescendant", options[index]?.id ?? "");
  };
  const show = (texts: string[]) => {
    turn++;
    clearTimeout(timer);
    options = texts.map((text, index) => {
      const option = Object.assign(document.createElement("div"), { id: `completion-${index}`, role: "option", textContent: text, dir: "auto" });
      option.onclick = () => {
        input.value = text;
        shell.button.click();
      };
      return option;
    });
    list.replaceChildren(...options);
    Object.assign(list, { hidden: !texts.length, ariaLabel: label() });
    input.ariaExpanded = String(texts.length > 0);
    activate(-1);
  };
  const load = async (asked: number) => {
    const answer = await shell.request(shell.apiUrl("suggest", [["q", input.value]])).then((response) => response.json()).catch(() => ({}));
    if (asked === turn) show(answer.suggestions ?? []);
  };
  const onInput = () => {
    if (!/\S\S$/.test(input.value)) return show([]);
    activate(-1);
    clearTimeout(timer);
    timer = setTimeout(load, PAUSE_MS, ++turn);
  };
  const onKey = (event: KeyboardEvent) => {
    if (!options.length || event.isComposing || event.keyCode === 229) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Enter" && options[active]) input.value = options[active]!.textContent!;
    // The box itself is one of the stops.
    if (step) activate(((active + 1 + step + options.length + 1) % (options.length + 1)) - 1);
    else if (event.key === "Escape") show([]);
    else return;
    event.preventDefault();
  };

  const listeners = new AbortController();
  const { signal } = listeners;
  input.addEventListener("input", onInput, { signal });
  input.addEventListener("keydown", onKey, { signal });
  input.addEventListener("blur", () => show([]), { signal });
  form.addEventListener("submit", () => show([]), { signal });
  // Keeps the focus in the box, or the list would close before the click.
  list.onmousedown = (event) => event.preventDefault();
  show([]);

  return {
    stop() {
      show([]);
      listeners.abort();
      list.remove();
      for (const name of [...Object.keys(aria), "aria-activedescendant"]) input.removeAttribute(name);
    },
  };
}
