// The tarball, as a new user has it: in an empty folder outside the checkout, with no Rust.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { copyFileSync, cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { promisify } from "node:util";
import { serving } from "./support/processes.js";
import { startStaticHost } from "./support/static-host.js";
import { startSite, withHelpers } from "./support/visit.js";
import { ROOT, SAMPLE, folderWith, start } from "./support/vitrine.js";
import { dryRun, wranglerDev } from "./support/wrangler.js";

const README = readFileSync(join(ROOT, "README.md"), "utf8");
const fromReadme = (start) => README.split("\n").find((line) => line.startsWith(start));

const [cwd, tools] = [folderWith(), folderWith()];
const find = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)).find(existsSync);
for (const name of ["node", "npm", "npx", "sh"]) symlinkSync(find(name), join(tools, name));
const options = { cwd, env: { ...process.env, PATH: tools, XDG_STATE_HOME: cwd, npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_yes: "false" } };
const shell = (command) => promisify(execFile)("sh", ["-c", command], options);
const serve = (t, command) => serving(t, ["sh", "-c", `${command} --port 0`], options);

const site = await startSite();
before(async () => {
  const tarball = fromReadme("npm install").split("/").at(-1);
  copyFileSync(join(ROOT, "dist", tarball), join(cwd, tarball));
  cpSync(join(ROOT, "tests/eleventy"), cwd, { recursive: true });
  await shell(fromReadme("npm install"));
});
afterEach(site.closePages);
after(site.stop);

async function open(url) {
  const page = withHelpers(await site.browser.newPage());
  await page.goto(url);
  return page;
}

async function finds(page, words, title) {
  await page.searchFor(words);
  await page.locator("mark").first().waitFor();
  await page.part("link").filter({ hasText: title }).first().click();
  await page.part("detail").getByRole("heading", { name: title }).waitFor();
}

test("the README's two commands make a search of a spreadsheet", async (t) => {
  await finds(await open(await serve(t, fromReadme("npx vitrine build"))), "needles", "Net Needle");
});

test("without --snapshot, the README's commands make a live search, which wrangler and vitrine dev both serve", async (t) => {
  const server = await start(["serve", SAMPLE]);
  t.after(() => server.stop());
  await shell(fromReadme("npx vitrine init").replace(/http\S+ --snapshot/, server.url));
  await dryRun(join(cwd, "search"), "--secrets-file", ".dev.vars");
  for (const url of [await wranglerDev(t, join(cwd, "search")), await serve(t, "npx vitrine dev --config search/vitrine.toml")]) {
    const page = await site.visit({ url });
    await finds(page, "harbour noon", "Harbour at Île Verrine, Noon");
    await page.waitForFunction(() => document.querySelector("vitrine-search").shadowRoot.querySelector("dialog img").naturalWidth > 0);
  }
});

test("the demo runs", async (t) => {
  await finds(await open(await serve(t, "npx vitrine demo")), "harbour noon", "Harbour at Île Verrine, Noon");
});

test("Eleventy runs the build, and its site is searched under a sub-path", async (t) => {
  await shell(`node '${ROOT}/node_modules/@11ty/eleventy/cmd.cjs' --pathprefix=/museum/art/`);
  const host = await startStaticHost(join(cwd, "_site"));
  t.after(host.stop);
  await finds(await open(`${host.url}/`), "lantren", "Ferry Lantern");
  assert.ok(readFileSync(join(ROOT, "docs/recipes.md"), "utf8").includes(readFileSync(join(cwd, "eleventy.config.js"), "utf8")));
});

test("its types describe the element, and catch a mistake", async () => {
  writeFileSync(join(cwd, "page.ts"), `import type { Item } from "vitrine";
    document.querySelector("vitrine-search")?.addEventListener("vitrine:select", (event) => {
      const item: Item = event.detail.item;
      // @ts-expect-error
      item.titel;
    });`);
  const { stdout } = await shell(`node '${ROOT}/node_modules/typescript/bin/tsc' --strict --noEmit --module nodenext page.ts`).catch((error) => error);
  assert.equal(stdout, "");
});

test("on another platform it says what to do", async () => {
  writeFileSync(join(cwd, "node_modules/vitrine/dist/platform.json"), '{ "platform": "aix-ppc64" }');
  await assert.rejects(shell("npx vitrine demo"), /command for aix-ppc64, and this machine is [^]*make dist/);
});
