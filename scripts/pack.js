// Packs dist/ as an npm tarball for this platform. With --describe, it only writes the files that describe the package.
import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");
// A checkout on Windows may end its lines with CRLF.
const manual = readFileSync(join(root, "docs/embedding.md"), "utf8").replaceAll("\r\n", "\n");

/**
 * The rows of the manual's table whose first heading is `heading`. The manifest is made of them, so the two agree.
 * @param {string} heading
 */
function rows(heading) {
  const lines = manual.slice(manual.indexOf(`\n| ${heading} |`)).trim().split("\n\n")[0].split("\n");
  return lines.slice(2).map((line) => line.slice(2, -2).split(" | "));
}

/** @type {(heading: string) => { name: string, description: string }[]} */
const described = (heading) => rows(heading).map((cells) => ({ name: cells[0].replaceAll("`", ""), description: cells.at(-1) }));

const element = {
  kind: "class",
  name: "VitrineSearchElement",
  customElement: true,
  tagName: "vitrine-search",
  description: "Searches a museum's collection.",
  attributes: described("Attribute").map((attribute) => ({ ...attribute, type: { text: "string" } })),
  events: described("Event").map((event) => ({ ...event, type: { text: "CustomEvent" } })),
  cssProperties: described("Property"),
  cssParts: rows("Area").flatMap(([area, names]) => names.match(/[\w-]+/g).map((name) => ({ name, description: area }))),
  slots: [
    { name: "", description: "Shown where the widget cannot run." },
    { name: "card", description: "A template for each result's card." },
  ],
};
const definition = { kind: "custom-element-definition", name: element.tagName, declaration: { name: element.name } };
const files = {
  "custom-elements.json": { schemaVersion: "1.0.0", modules: [{ kind: "javascript-module", path: "dist/widget/vitrine.js", declarations: [element], exports: [definition] }] },
  "platform.json": { platform: `${process.platform}-${process.arch}` },
};
for (const [name, json] of Object.entries(files)) writeFileSync(join(root, "dist", name), `${JSON.stringify(json, null, 2)}\n`);

if (!process.argv.includes("--describe")) execSync("npm pack --ignore-scripts --loglevel=warn --pack-destination dist", { cwd: root, stdio: "inherit" });
