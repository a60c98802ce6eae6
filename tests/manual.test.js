// Runs what the manual shows.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { startStaticHost } from "./support/static-host.js";
import { startSite } from "./support/visit.js";
import { ROOT, SAMPLE, fileWith, run, source, start, startEdge } from "./support/vitrine.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const PAGES = ["README.md", "ARCHITECTURE.md", ...readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`)];

function blocks(language) {
  const found = PAGES.flatMap((page) => [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, text]) => text));
  assert.ok(found.length > 3);
  return found;
}

test("every config is accepted", async () => {
  for (const config of blocks("toml")) {
    const { status, stderr } = await run(["read", join(ROOT, "tests/eleventy/objects.csv"), "--config", fileWith("vitrine.toml", config)]);
    assert.equal(status, 0, config + stderr);
  }
});

test("every snippet gives a working search", async (t) => {
  const [server, site, built] = [await start(["serve", SAMPLE]), await startSite(), join(ROOT, "dist/www/static")];
  const edge = await startEdge(source(server.url));
  t.after(() => Promise.all([server, site, edge].map((running) => running.stop())));
  const prepare = (page) => page.context().route("**/collection/**", (route) => route.fulfill({ path: join(built, route.request().url().split("/collection/")[1]) }));
  for (const snippet of blocks("html")) {
    const body = snippet.replaceAll("https://search.museum.example", edge.url);
    const page = await site.visit(body.includes("<script") ? undefined : edge, { body, prepare });
    await page.searchFor("harbour");
    await page.locator("mark").first().waitFor();
    assert.deepEqual(page.problems, [], snippet);
    await site.closePages();
  }
});

test("every piece that is shown has objects in it", async (t) => {
  const [site, host] = [await startSite(), await startStaticHost(join(ROOT, "dist/www/static"), { headers: { "Access-Control-Allow-Origin": "*" } })];
  t.after(() => Promise.all([site.stop(), host.stop()]));
  for (const body of blocks("html piece")) {
    const page = await site.visit(host, { body });
    await page.waitForLoadState();
    for (const piece of await page.locator("vitrine-search").all()) {
      await piece.scrollIntoViewIfNeeded();
      await piece.locator("[part=link][href], [part=record] h2").first().waitFor();
    }
    assert.deepEqual(page.problems, [], body);
    await site.closePages();
  }
});

test("every command has an example, and every example's flags exist", async () => {
  const commands = [...(await run(["--help"])).stdout.matchAll(/^ {2}(\w+) {2,}[A-Z]/gm)].map(([, name]) => name).filter((name) => name !== "help");
  assert.equal(commands.length, 10);
  const helps = await Promise.all(commands.map(async (name) => (await run([name, "--help"])).stdout));
  helps.forEach((help, at) => assert.match(help, new RegExp(`Example:\n +vitrine ${commands[at]}`)));
  for (const [, line] of [...helps, ...blocks("sh")].join("\n").matchAll(/^(?:npx| ) ?vitrine ([^|\n]+)/gm)) {
    const { status, stderr } = await run([...line.trim().split(" "), "--help"]);
    assert.equal(status, 0, line + stderr);
  }
});

test("every link leads to a file and a heading", () => {
  for (const page of PAGES) {
    for (const [link, file, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      assert.ok(existsSync(join(ROOT, target)), `${page} ${link}`);
      const headings = () => [...read(target).matchAll(/^#+ (.*)/gm)].map(([, text]) => text.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));
      assert.ok(!anchor || headings().includes(anchor), `${page} ${link}`);
    }
  }
});

test("every message in Troubleshooting is one that the product gives", () => {
  const files = ["cli/src", "export/src", "index/src", "shared/src", "widget/web", "npm"].flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)));
  const code = files.filter((name) => /\.(rs|ts|js)$/.test(name)).map(read).join("");
  const messages = [...read("docs/troubleshooting.md").matchAll(/^\| `(.*?)` \|/gm)].map(([, message]) => message);
  assert.ok(messages.length > 20);
  assert.deepEqual(messages.filter((message) => !code.includes(message)), []);
});
