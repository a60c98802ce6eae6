// Pagefind, set up for Tate as its own users would.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, folderWith } from "../tests/support/vitrine.js";
import { subjectsIn, timed } from "./support.js";

const PAGE = `<!doctype html><link rel="icon" href="data:,"><script type="module">
  window.pagefind = await import("./pagefind.js");
  const q = new URLSearchParams(location.search).get("q");
  if (q) {
    // Its counts load beside the search, and the cards do not wait for them.
    const searching = pagefind.search(q);
    searching.then(() => pagefind.filters());
    await Promise.all((await searching).results.slice(0, 24).map((result) => result.data()));
    console.log("results at", performance.now());
  }
</script>`;

/** One small page a record, with artist and type as filters. Writing these is not timed. */
export function buildPagefind(records) {
  const escape = (text) => String(text ?? "").replace(/[<>&"]/g, (c) => `&#${c.charCodeAt(0)};`);
  const page = (record) => `<html lang="en"><body><main data-pagefind-body><h1>${escape(record.title)}</h1>
    <p data-pagefind-filter="artist">${escape(record.all_artists)}</p><p data-pagefind-filter="type">${escape(record.classification)}</p>
    ${[record.acno, record.dateText, record.medium, record.creditLine, subjectsIn(record.subjects)].map((text) => `<p>${escape(text)}</p>`).join("")}</main>`;
  const [site, folder] = [folderWith(Object.fromEntries(records.map((record) => [`${record.id}.html`, page(record)]))), folderWith()];
  const cost = timed(join(ROOT, "node_modules/.bin/pagefind"), "--site", site, "--output-path", folder, "--silent");
  writeFileSync(join(folder, "index.html"), PAGE);
  return { ...cost, folder };
}
