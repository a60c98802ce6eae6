// The embed builder: one set of choices gives both the preview and the snippet.
import { contrastWarnings } from "./contrast.js";

const element = (/** @type {string} */ selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
const form = /** @type {HTMLFormElement} */ (element("form"));
const snippet = /** @type {HTMLTextAreaElement} */ (element("#snippet"));
const widget = element("vitrine-search");
const DEMO = { endpoint: new URL(".", location.href).href, index: new URL("static/", location.href).href };

const escaped = (/** @type {string} */ text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * The folder that holds vitrine.js, or nothing if `address` is not a web address.
 * @param {string} address
 */
function folderOf(address) {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  return url?.protocol.startsWith("http") ? url.origin + url.pathname.replace(/\/*(vitrine\.js|index\.html)?$/, "/") : undefined;
}

function update() {
  const { source, address, layout, lang, query, ...colours } = /** @type {Record<string, string>} */ (Object.fromEntries(new FormData(form)));
  const own = folderOf(address);
  const folder = own ?? DEMO[source === "index" ? "index" : "endpoint"];

  const attributes = { layout, lang, query: query.trim() };
  for (const [name, value] of Object.entries({ endpoint: "", index: "", [source]: folder, ...attributes })) {
    if (value) widget.setAttribute(name, value);
    else widget.removeAttribute(name);
  }
  const properties = Object.entries(colours).map(([name, value]) => `--vitrine-${name}: ${value};`);
  widget.style.cssText = properties.join("");
  element("#preview").style.background = colours.background;

  const written = Object.entries(attributes).map(([name, value]) => value && ` ${name}="${escaped(value)}"`);
  snippet.value = `<script type="module" src="${escaped(folder)}vitrine.js"></script>
<style>
  vitrine-search {
    ${properties.join("\n    ")}
  }
</style>
<vitrine-search${written.join("")}></vitrine-search>`;

  const warnings = [...(address && !own ? ["The address must start with https://. Until it does, this shows the demo."] : []), ...contrastWarnings(colours)];
  element("#warnings").replaceChildren(...warnings.map((textContent) => Object.assign(document.createElement("p"), { textContent })));
  element("#copied").textContent = "";
}

// An address that is half typed is some other site's, so it is used only once it is finished.
form.addEventListener("input", ({ target }) => target !== form.elements.namedItem("address") && update());
form.addEventListener("change", update);
element("#copy").addEventListener("click", async () => {
  snippet.select();
  try {
    await navigator.clipboard.writeText(snippet.value);
    element("#copied").textContent = "Copied.";
  } catch {
    element("#copied").textContent = "It is selected. Copy it with your keyboard.";
  }
});
update();
