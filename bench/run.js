// `make bench`, or `make bench ONLY="edge widget"`. Prints a Markdown table; docs/benchmarks.md has the methods.
import { cpus } from "node:os";

const SECTIONS = ["edge", "convert", "platform", "soak", "federation", "snapshot", "freshness", "widget", "static", "large", "relevance", "similar", "harvest"];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : SECTIONS;

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log("| Figure | Measured | Target | |\n|---|---|---|---|");
for (const name of chosen) {
  if (!SECTIONS.includes(name)) throw new Error(`There is no benchmark "${name}". Choose from: ${SECTIONS.join(", ")}.`);
  const { measure } = await import(`./${name}.js`);
  for await (const { figure, measured, target = "", met } of measure()) {
    console.log(`| ${figure} | ${measured} | ${target} | ${met === undefined ? "" : met ? "met" : "MISSED"} |`);
    if (met === false) process.exitCode = 1;
  }
}
