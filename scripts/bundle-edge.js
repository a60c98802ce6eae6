// Joins the Worker's entry point to what worker-build made, as one index.js.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { build } from "esbuild";

const [built, dist] = process.argv.slice(2).map((path) => resolve(path));
const root = join(import.meta.dirname, "..");
const scratch = mkdtempSync(join(tmpdir(), "vitrine-edge-"));

/** @returns {string} The path of a JSON file that holds the index for the rehearsal. */
function sampleIndex() {
  const records = readFileSync(join(root, "www/sample/collection.jsonl"), "utf8").trim().split("\n").map((line) => JSON.parse(line));
  const linked = records.map((record, at) => ({ ...record, picture: at % 9 ? `https://museum.invalid/${at}.jpg` : "", sound: "", video: "" }));
  writeFileSync(join(scratch, "objects.json"), JSON.stringify(linked));
  // An English index would bring a dictionary larger than all the rest.
  writeFileSync(join(scratch, "vitrine.toml"), '[search]\nlanguage = "it"');
  execFileSync(join(dist, "bin/vitrine"), ["build", "objects.json", "--config", "vitrine.toml", "--out", "site"], { cwd: scratch, stdio: "pipe" });
  const paths = ["vitrine-index.json", ...readdirSync(join(scratch, "site/data")).map((name) => `data/${name}`)];
  const files = paths.map((path) => [path, readFileSync(join(scratch, "site", path), "base64")]);
  writeFileSync(join(scratch, "index.json"), JSON.stringify(Object.fromEntries(files)));
  return join(scratch, "index.json");
}

try {
  await build({
    entryPoints: [join(root, "edge/worker/entry.mjs")],
    outfile: join(dist, "edge/index.js"),
    bundle: true,
    minify: true,
    format: "esm",
    external: ["cloudflare:workers", "./index_bg.wasm"],
    alias: { "vitrine:wasm": join(built, "index.js"), "vitrine:sample-index": sampleIndex() },
  });
} finally {
  rmSync(scratch, { recursive: true });
}
