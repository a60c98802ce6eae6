// Vitrine, tantivy and MiniSearch behind one interface: each indexes records, and answers a list of queries.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import MiniSearch from "minisearch";
import { COMMAND, fileWith, folderWith, jsonLines } from "../tests/support/vitrine.js";

/** @typedef {{ total: number, ids: string[], suggested?: string }} Answer `total` counts only matches. */
/** @typedef {{ records: Record<string, string>[], file?: string, depth?: number }} Collection `file` is the export that Vitrine reads instead. */
/** @typedef {(collection: Collection) => (queries: string[]) => Answer[]} Engine */

const DEPTH = 10;

/** @type {Engine} */
export function vitrine({ records, file, depth = DEPTH }) {
  const folder = folderWith();
  execFileSync(COMMAND, ["build", file ?? fileWith("records.jsonl", jsonLines(records)), "--out", folder], { stdio: "ignore" });
  const ask = (q) => {
    const output = execFileSync(COMMAND, ["search", folder, "--per-page", String(depth), "--", q], { encoding: "utf8" });
    const [heading, ...rows] = output.trimEnd().split("\n");
    return { total: parseInt(heading), ids: rows.map((row) => row.split("\t")[0]), suggested: heading.match(/Did you mean "(.*)"/)?.[1] };
  };
  return (queries) => queries.map(ask);
}

/** @type {Engine} */
export function tantivy({ records }) {
  const python = join(process.env.VITRINE_TOOLS, "python/bin/python");
  const args = [join(import.meta.dirname, "ask_tantivy.py"), fileWith("records.jsonl", jsonLines(records)), folderWith()];
  return (queries) => JSON.parse(String(execFileSync(python, args, { input: JSON.stringify(queries) })));
}

/** @type {Engine} */
export function miniSearch({ records }) {
  const index = new MiniSearch({ fields: Object.keys(records[0]).filter((key) => key !== "id") });
  index.addAll(records);
  const ask = (q) => {
    const found = index.search(q, { fuzzy: 0.2 });
    return { total: found.length, ids: found.slice(0, DEPTH).map((result) => result.id) };
  };
  return (queries) => queries.map(ask);
}
