// `vitrine publish`. Nothing here reaches Cloudflare: a stand-in takes wrangler's place for the deploy itself.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, chmodSync, cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { listedIn, readPage, textAt } from "./support/crawler.js";
import { csv } from "./support/exports.js";
import { PICTURE } from "./support/repositories/records.js";
import { startStaticHost } from "./support/static-host.js";
import { ROOT, folderWith, run } from "./support/vitrine.js";
import { wranglerDev } from "./support/wrangler.js";

/** It reports as wrangler 4.86 does: a line of JSON in the file that WRANGLER_OUTPUT_FILE_PATH names. */
function wranglerThat(status, targets = []) {
  const report = JSON.stringify({ type: "deploy", version: 1, targets });
  const bin = folderWith({ wrangler: `#!/bin/sh\necho "wrangler $* in $PWD"\necho '${report}' >> "$WRANGLER_OUTPUT_FILE_PATH"\nexit ${status}\n` });
  chmodSync(join(bin, "wrangler"), 0o755);
  return { PATH: bin + delimiter + process.env.PATH };
}

async function exportFolder(...rows) {
  const top = folderWith({ "objects.csv": csv("id,title,image", ...rows), "a.webp": PICTURE });
  const [file, folder] = [join(top, "objects.csv"), join(top, "search")];
  assert.equal((await run(["init", folder, "--export", file])).status, 0);
  return { folder, assets: join(folder, "public"), exportAgain: (...next) => writeFileSync(file, csv("id,title,image", ...next)) };
}

test("it reads the export again, says what changed, deploys and tries the result", async (t) => {
  const { folder, assets, exportAgain } = await exportFolder("1,Trap,");
  const host = await startStaticHost(assets, { headers: { "Access-Control-Allow-Origin": "*" } });
  t.after(host.stop);
  exportAgain("1,Trap,", "2,Net,");
  const { status, stdout, stderr } = await run(["publish", folder], wranglerThat(0, [host.url]));
  assert.equal(status, 0, stdout + stderr);
  assert.match(stderr, /1 added, 0 changed, 0 withdrawn/);
  assert.match(stdout, /wrangler deploy in \S+search\n[^]*ok +It is a static site[^]*Published at/);

  assert.doesNotMatch((await run(["publish", folder, "--dry-run"], wranglerThat(0))).stdout, /wrangler deploy/);
  assert.match((await run(["publish", folder], wranglerThat(1))).stderr, /error: wrangler could not deploy it/);
  assert.match((await run(["publish", folderWith()])).stderr, /has no vitrine\.toml/);
});

test("a live Worker is deployed with its secrets, and one that does not answer fails the run", async (t) => {
  const [folder, host] = [folderWith(), await startStaticHost(folderWith())];
  t.after(host.stop);
  await run(["init", folder, "--url", "http://127.0.0.1:1/search", "--no-check"]);
  const { status, stdout, stderr } = await run(["publish", folder], wranglerThat(0, [host.url]));
  assert.deepEqual([status, /wrangler deploy --secrets-file \.dev\.vars/.test(stdout)], [1, true]);
  assert.match(stderr, /it is deployed, but does not work/);
});

test("a withdrawn record's picture goes, although a checkout has put the old files back", async () => {
  const { folder, assets, exportAgain } = await exportFolder("1,Trap,", "2,Mask,a.webp");
  const checkout = folderWith();
  cpSync(assets, checkout, { recursive: true });
  exportAgain("1,Trap,");
  await run(["publish", folder, "--dry-run"]);
  const data = readdirSync(join(assets, "data"));
  cpSync(checkout, assets, { recursive: true, force: false });
  await run(["publish", folder, "--dry-run"]);
  assert.deepEqual([readdirSync(join(assets, "media")), readdirSync(join(assets, "data"))], [[], data]);
});

test("on Cloudflare's assets a page's own address gives 200, and so does the one without .html", async (t) => {
  const { folder } = await exportFolder("1,Trap,", "K 2,Net,");
  appendFileSync(join(folder, "vitrine.toml"), '[site]\nurl = "https://museum.example"');
  await run(["publish", folder, "--dry-run"]);
  const url = await wranglerDev(t, folder);
  const listed = await listedIn(`${url}/sitemap.xml`);
  assert.equal(listed.length, 2);
  for (const address of listed) {
    const { pathname } = new URL(address);
    for (const path of [pathname, pathname.replace(".html", "")]) assert.equal(readPage(await textAt(url + path)).canonical, address);
  }
  assert.match(await textAt(url), /<vitrine-search>/);
});

test("the package is described from a checkout whose lines end in CRLF", () => {
  const copy = (path) => [path, readFileSync(join(ROOT, path), "utf8").replaceAll("\n", "\r\n")];
  const checkout = folderWith({ ...Object.fromEntries(["scripts/pack.js", "docs/embedding.md", "package.json"].map(copy)), "dist/empty": "" });
  execFileSync(process.execPath, [join(checkout, "scripts/pack.js"), "--describe"]);
  const described = (root) => readFileSync(join(root, "dist/custom-elements.json"), "utf8");
  assert.equal(described(checkout), described(ROOT));
});
