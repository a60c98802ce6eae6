// The embed builder: one set of choices gives both the preview and the snippet.
import { contrastWarnings } from "./contrast.js";

const element = (/** @type {string} */ selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
const form = /** @type {HTMLFormElement} */ (element("form"));
const snippet = /** @type {HTMLTextAreaElement} */ (element("#snippet"));
const DEMO = { endpoint: new URL(".", location.href).href, index: new URL("static/", location.href).href };
let previewed = "";
let updates = 0;

/** @typedef {{ source: string, folder: string, attributes: string[][], colours: Record<string, string> }} Choices */

const escaped = (/** @type {string} */ text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * The folder that holds vitrine.js, or nothing if `address` is not a web address.
 * @param {string} address
 */
function folderOf(address) {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  return url?.protocol.startsWith("http") ? url.origin + url.pathname.replace(/\/*(vitrine\.js|index\.html)?$/, "/") : undefined;
}

/**
 * With a background of its own, the text can be read on any page.
 * @param {Record<string, string>} colours
 */
const stylesOf = (colours) => [...Object.entries(colours).map(([name, value]) => `--vitrine-${name}: ${value};`), `background: ${colours.background};`, "padding: 1rem;"];

/** @param {Choices} choices */
function showPreview({ source, folder, attributes, colours }) {
  const wanted = JSON.stringify([source, folder, attributes]);
  // A new element, as a pasted one is: one that is changed keeps its visitor's view.
  if (wanted !== previewed) {
    const widget = document.createElement("vitrine-search");
    for (const [name, value] of [["url-state", "off"], [source, folder], ...attributes]) widget.setAttribute(name, value);
    element("#preview").replaceChildren(widget);
  }
  previewed = wanted;
  element("vitrine-search").style.cssText = stylesOf(colours).join("");
}

/** @param {Choices} choices */
function snippetOf({ source, folder, attributes, colours }) {
  const written = attributes.map(([name, value]) => ` ${name}="${escaped(value)}"`).join("");
  const withoutScript = source === "index" ? "<noscript>The search needs JavaScript.</noscript>" : `<a href="${escaped(folder)}">Search the collection</a>`;
  return `<script type="module" src="${escaped(folder)}vitrine.js"></script>
<style>
  vitrine-search {
    ${stylesOf(colours).join("\n    ")}
  }
</style>
<vitrine-search${written}>${withoutScript}</vitrine-search>`;
}

/**
 * Why this page cannot read the source, and so no page on another site can.
 * @param {Choices} choices
 */
async function obstacleTo({ source, folder }) {
  const file = source === "index" ? "vitrine-index.json" : "v1/about";
  const response = await fetch(folder + file).catch(() => undefined);
  if (response?.ok) return undefined;
  if (response) return `There is no ${source === "index" ? "static site" : "Worker"} at that address: ${file} gave status ${response.status}.`;
  return source === "index"
    ? "That site cannot be read from here. The snippet will work only on the same site, unless its host sends the header Access-Control-Allow-Origin: * with these files."
    : "That Worker cannot be read from here. Check its address, and that allowed_origins in its config has the site that you will paste into.";
}

/** @param {string} textContent */
const warn = (textContent) => element("#warnings").append(Object.assign(document.createElement("p"), { textContent }));

async function update() {
  const { source, address, text, accent, background, ...given } = /** @type {Record<string, string>} */ (Object.fromEntries(new FormData(form)));
  const own = folderOf(address);
  const attributes = Object.entries(given).map(([name, value]) => [name, value.trim()]).filter(([, value]) => value);
  const choices = { source, folder: own ?? DEMO[source === "index" ? "index" : "endpoint"], attributes, colours: { text, accent, background } };
  showPreview(choices);
  snippet.value = snippetOf(choices);
  element("#copied").textContent = "";

  element("#warnings").replaceChildren();
  if (address && !own) warn("The address must start with https://. Until it does, this shows the demo.");
  contrastWarnings(choices.colours).forEach(warn);
  const thisUpdate = ++updates;
  const obstacle = own && (await obstacleTo(choices));
  if (obstacle && thisUpdate === updates) warn(obstacle);
}

// An address that is half typed is some other site's, and half a filter is a fault. Each is used once it is finished.
form.addEventListener("input", ({ target }) => (/** @type {Element} */ (target).matches("[name=address], [name=filter]") ? undefined : update()));
element("#preview").addEventListener("vitrine:error", (event) => {
  const { code, message } = /** @type {CustomEvent} */ (event).detail;
  if (code === "bad_attribute") warn(message);
});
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
