// Looks for planted words in all that a Worker answers and a build writes.
import assert from "node:assert/strict";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { escapeXml } from "./stand-in.js";
import { jsonLines, run } from "./vitrine.js";

/** Every planted word starts so. In mixed case, it would now and then match a media link's signature. */
const PLANTED = /[Qq]z[a-z]{9}|QZ[A-Z]{9}/;
/** How many are published. Each has "jug" in its title. */
export const RECORDS = 10;
export const WITH_PAGES = ["--site-url", "https://museum.example/"];

const elementsOf = (row) => Object.entries(row).map(([name, value]) => `<${name}>${escapeXml(value)}</${name}>`).join("");
export const FORMATS = {
  csv: (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n"),
  jsonl: jsonLines,
  xml: (rows) => `<objects>${rows.map((row) => `<object>${elementsOf(row)}</object>`).join("")}</objects>`,
};

/** An answer's body and headers, and what its refs and media links hold. */
function inTheClear({ text, headers }) {
  const decoded = (text.match(/[\w-]{12,}/g) ?? []).map((token) => Buffer.from(token, "base64url").toString());
  return [text, JSON.stringify([...headers]), ...decoded].join("\n");
}

async function allAnswers(edge) {
  const get = async (path) => {
    const response = await fetch(new URL(`/v1/${path}`, edge.url));
    return { text: await response.text(), headers: response.headers };
  };
  const found = await get("search?q=jug");
  const { items } = JSON.parse(found.text);
  assert.equal(items?.length, RECORDS, found.text);
  const facets = ["maker", "type", "subjects", "material"].map((name) => `facet?q=jug&name=${name}`);
  const paths = ["about", "search", "suggest?q=qz", "suggest?q=jug", ...facets, ...items.map(({ ref }) => `item?ref=${ref}`)];
  const answers = [found];
  for (const path of paths) answers.push(await get(path));
  const pages = items.map(({ page }) => new URL(page).pathname);
  for (const path of ["/?q=jug", "/sitemap.xml", "/sitemap-1.xml", ...pages]) answers.push(await get(`..${path}`));
  assert.match(answers.at(-1).text, /<h1 dir="auto">Jug/);
  return answers;
}

export async function assertAnswersAreClean(edge) {
  for (const answer of await allAnswers(edge)) assert.doesNotMatch(inTheClear(answer), PLANTED);
}

const ZLIB_START = 0x78;

/** What a site's file says. A bundle is not deflated, and holds only copies of other files. */
export function textOf(path, bytes) {
  const isDeflated = path.startsWith("data") && bytes[0] === ZLIB_START && bytes.readUInt16BE(0) % 31 === 0;
  return String(isDeflated ? inflateSync(bytes) : bytes);
}

/** `hidden` are values that open with a planted word. */
export async function assertSiteIsClean(site, hidden) {
  const paths = readdirSync(site, { recursive: true }).filter((path) => statSync(join(site, path)).isFile());
  assert.equal(paths.filter((path) => /^(item|sitemap)/.test(path)).length, RECORDS + 1);
  for (const path of paths.filter((path) => !path.startsWith("assets"))) {
    const bytes = readFileSync(join(site, path));
    assert.doesNotMatch(textOf(path, bytes), PLANTED, path);
  }
  // The index's words are stored by their shared starts, where no pattern would see them.
  const search = async (words) => JSON.parse((await run(["search", site, "--json", words])).stdout).total;
  assert.equal(await search("jug"), RECORDS);
  for (const value of hidden) assert.equal(await search(`"${value.split(" ")[0]}"`), 0);
}
