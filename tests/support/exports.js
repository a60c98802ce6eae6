// Reads and builds exports that a test writes.
import assert from "node:assert/strict";
import { join } from "node:path";
import { fileWith, folderWith, run } from "./vitrine.js";

const configured = (config) => (config === undefined ? [] : ["--config", fileWith("vitrine.toml", config)]);

export async function read(path, config) {
  const result = await run(["read", path, ...configured(config)]);
  const items = result.stdout.split("\n").filter(Boolean).map((line) => JSON.parse(line));
  const warnings = result.stderr.split("\n").filter((line) => line.startsWith("warning: "));
  const each = (key) => items.map((item) => item[key]);
  const pictures = items.map(({ images = [] }) => images.map(({ src }) => src));
  const labels = [...new Set(items.flatMap(({ fields = [] }) => fields.map(({ label }) => label)))];
  return { ...result, items, warnings, each, pictures, labels };
}

export const csv = (...lines) => `${lines.join("\n")}\n`;
export const readCsv = (...lines) => read(fileWith("objects.csv", csv(...lines)));
export const readJson = (value, name = "objects.json") => read(fileWith(name, JSON.stringify(value)));
export const readIn = (files, path = "") => read(join(folderWith(files), path));

export async function build(path, { out = folderWith(), config } = {}) {
  const result = await run(["build", path, "--out", out, ...configured(config)]);
  assert.equal(result.status, 0, result.stderr);
  const search = async (...args) => JSON.parse((await run(["search", out, "--json", ...args])).stdout);
  return { ...result, out, search };
}
