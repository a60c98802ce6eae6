// Runs every tests/*.test.js, and beside them each make target that is named as an argument.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";

const ROOT = join(import.meta.dirname, "..");
/** The comment of a file whose assertions depend on how soon something happens. */
const RUNS_ALONE = /^\/\/ Runs alone\b/m;
/** These start first, so that the run does not end with one long file and idle cores. */
const LONGEST = ["snapshot", "widget-everyone", "conformance", "widget-static", "planted-words", "onward", "pages-static", "package", "iiif"];
/** What Node's reporter ends a file with, such as "ℹ pass 12". */
const COUNT = /^ℹ (tests|suites|pass|fail|cancelled|skipped|todo|duration_ms) ([\d.]+)\n/gm;
const COUNTS_SHOWN = ["tests", "pass", "fail", "cancelled", "skipped"];

const counts = Object.fromEntries(COUNTS_SHOWN.map((name) => [name, 0]));
const failures = [];

/** Prints a command's output in one piece when it ends, since others run meanwhile. */
async function runJob(name, [command, ...args]) {
  console.log(`… ${name} has started`);
  const started = performance.now();
  const child = spawn(command, args, { cwd: ROOT, stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  const [status] = await once(child, "close");

  for (const [, counted, count] of output.matchAll(COUNT)) counts[counted] += Number(count);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  const report = `\n── ${name} ${status === 0 ? "passed" : "FAILED"} in ${seconds} s\n${output.replace(COUNT, "")}`;
  console.log(report);
  if (status !== 0) failures.push({ name, report });
}

async function runFiles(files, atOnce) {
  const waiting = [...files];
  async function takeTurns() {
    for (let file; (file = waiting.shift()); ) await runJob(file, [process.execPath, "--test", "--test-reporter=spec", file]);
  }
  await Promise.all(Array.from({ length: atOnce }, takeTurns));
}

async function runEndToEnd() {
  const files = readdirSync(import.meta.dirname).filter((name) => name.endsWith(".test.js")).map((name) => `tests/${name}`);
  const longest = LONGEST.map((name) => `tests/${name}.test.js`).filter((file) => files.includes(file));
  const alone = files.filter((file) => RUNS_ALONE.test(readFileSync(join(ROOT, file), "utf8")));
  const together = [...new Set([...longest, ...files])].filter((file) => !alone.includes(file));
  await runFiles(alone, 1);
  await runFiles(together, availableParallelism());
}

/** At the lowest priority, so that they take the time that the tests leave. In turn, since cargo locks its folder. */
async function runTargets(targets) {
  for (const target of targets) await runJob(`make ${target}`, ["nice", "-n", "19", process.env.MAKE ?? "make", "--no-print-directory", target]);
}

await Promise.all([runEndToEnd(), runTargets(process.argv.slice(2))]);

for (const { report } of failures) console.log(report);
console.log(`End to end: ${COUNTS_SHOWN.map((name) => `${name} ${counts[name]}`).join(", ")}.`);
console.log(failures.length ? `FAILED: ${failures.map(({ name }) => name).join(", ")}` : "All passed.");
process.exitCode = failures.length ? 1 : 0;
