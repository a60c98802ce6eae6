import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { ROOT } from "./support/vitrine.js";
import { firstTitleIs, startWidgetTests } from "./support/widget.js";

const { edge, visit } = await startWidgetTests();
const gzipped = (path) => gzipSync(readFileSync(`${ROOT}/dist/widget${path}`), { level: 9 }).length;

test("the loader is at most 4 kB gzipped", () => {
  assert.ok(gzipped("/vitrine.js") <= 4000, `${gzipped("/vitrine.js")} bytes`);
});

// This keeps it from growing. The target, which is lower, is in `make bench`.
test("all that the app loads is at most 158 kB gzipped, with the largest translation", async () => {
  const page = await visit({ search: "?q=jug", lang: "ar" });
  await firstTitleIs(page, "jug 1");
  const paths = page.requested.filter((url) => url.startsWith(edge.url) && !url.includes("/v1/")).map((url) => new URL(url).pathname);
  const total = paths.reduce((sum, path) => sum + gzipped(path), 0);
  assert.ok(paths.some((path) => path.endsWith(".wasm")));
  assert.ok(total <= 158_000, `${total} bytes in ${paths}`);
});

test("no script waits for another that it imports, which would cost a round trip", () => {
  const scripts = readdirSync(`${ROOT}/dist/widget/assets`).filter((name) => name.endsWith(".js"));
  assert.ok(scripts.length > 5);
  for (const name of scripts) assert.doesNotMatch(readFileSync(`${ROOT}/dist/widget/assets/${name}`, "utf8"), /(from|import)"\.\//, name);
});
