// Reads and builds exports that a test writes.
import assert from "node:assert/strict";
import { fileWith, folderWith, run } from "./vitrine.js";

const configured = (config) => (config === undefined ? [] : ["--config", fileWith("vitrine.toml", config)]);

export async function read(path, config) {
  const result = await run(["read", path, ...configured(config)]);
  const items = result.stdout.split("\n").filter(Boolean).map((line) => JSON.parse(line));
  const each = (key) => items.map((item) => item[key]);
  return { ...result, items, each };
}

export const csv = (...lines) => `${lines.join("\n")}\n`;

export async function build(path, { out = folderWith(), config } = {}) {
  const result = await run(["build", path, "--out", out, ...configured(config)]);
  assert.equal(result.status, 0, result.stderr);
  const search = async (...args) => JSON.parse((await run(["search", out, "--json", ...args])).stdout);
  return { ...result, out, search };
}
