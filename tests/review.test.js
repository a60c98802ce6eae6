// The page that `build --serve` shows an owner.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { csv, read } from "./support/exports.js";
import { PICTURE } from "./support/repositories/records.js";
import { violations } from "./support/states.js";
import { startSite } from "./support/visit.js";
import { folderWith, start } from "./support/vitrine.js";

const ROWS = csv(
  "id,Title,Caption,Artist,Medium,Donor,Public,image",
  "1,&lt;script&gt; trap,Set at low tide,Wenna Trelask,Willow,Morwen Hicks,Yes,a.webp",
  "2,Deed,Sealed,Jory Penhale,Paper,,No,",
);

async function serve(t) {
  const folder = folderWith({ "objects.csv": ROWS, "a.webp": PICTURE });
  const server = await start(["build", join(folder, "objects.csv"), "--out", join(folder, "site"), "--serve"]);
  t.after(() => server.stop());
  return { folder, address: `${server.url}_review`, server };
}

test("an owner sees each column's fate, changes it, and gets a config that does the same", async (t) => {
  const [{ folder, address, server }, site] = [await serve(t), await startSite()];
  t.after(site.stop);
  assert.ok(server.stderr.includes(address));
  const page = await site.browser.newPage();
  await page.goto(address);
  const card = page.getByRole("list", { name: "Some of the records" }).getByRole("listitem");
  assert.deepEqual(await card.getByRole("heading").allTextContents(), ["<script> trap"]);
  assert.ok(await card.locator("img").evaluate((image) => image.naturalWidth > 0));
  assert.match(await page.getByRole("row", { name: /^Donor/ }).innerText(), /Morwen Hicks\s+Looks private/);
  assert.deepEqual(await violations(page), []);

  await page.locator("#job-title").selectOption({ label: "Caption" });
  await page.getByRole("combobox", { name: "Medium" }).selectOption("Shown, and a filter");
  await page.getByRole("checkbox").check();
  await page.getByRole("button", { name: "Show the changes" }).click();
  await page.getByRole("status").waitFor();
  assert.deepEqual(await card.getByRole("heading").allTextContents(), ["Set at low tide", "Sealed"]);

  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: "Download vitrine.toml" }).click()]);
  const config = readFileSync(await download.path(), "utf8");
  assert.equal(config, await page.getByRole("textbox", { name: "vitrine.toml" }).inputValue());
  assert.match(config, /facets = \["Medium"\]/);
  const { each, stdout } = await read(join(folder, "objects.csv"), config);
  assert.deepEqual([each("title"), stdout.includes("Hicks")], [["Set at low tide", "Sealed"], false]);
});

test("it is not in the site, and answers to no other site's name", async (t) => {
  const { folder, address } = await serve(t);
  assert.deepEqual(readdirSync(join(folder, "site"), { recursive: true }).filter((path) => /review|\.html$/.test(path)), ["index.html"]);
  const response = await new Promise((done) => get(address, { headers: { host: "elsewhere.example" } }, done));
  response.resume();
  assert.equal(response.statusCode, 403);
});
