// A built site on a plain static host.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, jsonLines, run } from "../vitrine.js";
import { PICTURE, missing } from "./records.js";

export async function snapshot(repository) {
  const folder = folderWith({ "objects.jsonl": jsonLines(repository.records.map((record) => ({ ...record, picture: "jug.webp" }))), "jug.webp": PICTURE });
  const built = await run(["build", join(folder, "objects.jsonl"), "--out", join(folder, "api")]);
  assert.equal(built.status, 0, built.stderr);
  return ({ method, path, headers, params }) => {
    assert.deepEqual([method, headers.range, params.size], ["GET", undefined, 0]);
    return existsSync(join(folder, path)) ? { status: 200, type: "application/octet-stream", body: readFileSync(join(folder, path)) } : missing();
  };
}
