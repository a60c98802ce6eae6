// The printed plan, for real exports. They are too large for a debug build: export/tests/cases/plans.rs has the rest.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileWith, realData, run } from "./support/vitrine.js";

const { path: data, options } = realData("");
const inFolder = (folder) => readdirSync(join(data, folder)).filter((name) => !name.endsWith(".md")).map((name) => `${folder}/${name}`);

test("every shared export reads the same with its plan as without it", options, async () => {
  const collections = ["tate.jsonl.gz", "aic-paintings.csv", "wcma-objects.json", "chicago/records.jsonl", "lido"];
  const exports = [...["exports/small", "exports/doubtful", "exports/real"].flatMap(inFolder), ...collections];
  assert.ok(exports.length > 50);
  const doubts = ({ stderr }) => stderr.match(/\d+ doubts? to answer/)?.[0];
  for (const name of exports) {
    const [guessed, plan] = [await run(["read", join(data, name)]), await run(["plan", join(data, name)])];
    const planned = await run(["read", join(data, name), "--config", fileWith("vitrine.toml", plan.stdout)]);
    assert.deepEqual([guessed.status, planned.status, doubts(planned)], [0, 0, doubts(guessed)], `${name}\n${guessed.stderr}\n${planned.stderr}`);
    assert.ok(planned.stdout === guessed.stdout, `${name} reads differently with:\n${plan.stdout}`);
  }
});
