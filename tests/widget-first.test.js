// What shows before the wasm has come, and what a static site needs before its engine has.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { startStaticHost } from "./support/static-host.js";
import { DESKTOP, PHONE, hold, startSite } from "./support/visit.js";
import { ROOT, fileWith, folderWith, jsonLines, run, until } from "./support/vitrine.js";
import { firstTitleIs, startWidgetTests } from "./support/widget.js";

const { edge, visit } = await startWidgetTests();
const CORS = { headers: { "Access-Control-Allow-Origin": "*" } };
const [built, site] = [await startStaticHost(`${ROOT}/dist/www/static`, CORS), await startSite()];
after(() => Promise.all([built.stop(), site.stop()]));

async function hostOf(t, records) {
  const folder = folderWith();
  await run(["build", fileWith("a.jsonl", jsonLines(records)), "--out", folder]);
  const host = await startStaticHost(folder, CORS);
  t.after(host.stop);
  return host;
}

for (const [name, source, search] of [["the edge", edge, "?q=jug"], ["a static site", built, "?q=oil"], ["a list", built, "?layout=list"]]) {
  test(`from ${name}, the cards show before the wasm has come, and stay where they are`, async () => {
    for (const viewport of [PHONE, { width: 700, height: 900 }, DESKTOP]) {
      let release;
      const page = await site.visit(source, { search, viewport, prepare: async (page) => (release = await hold(page, "**/widget_bg*")) });
      const [card, status] = [page.part("link").nth(3), page.part("status")];
      await card.focus();
      const said = async () => [await card.getAttribute("href"), await status.first().textContent()];
      const [before, saidBefore] = [await card.boundingBox(), await said()];
      await card.evaluate((link) => (link.isEarly = true));
      release();
      await page.part("pager").waitFor();
      const now = await card.boundingBox();
      assert.deepEqual(Object.keys(now).filter((side) => Math.abs(now[side] - before[side]) >= 1), [], `at ${viewport.width} px`);
      assert.deepEqual(await said(), saidBefore);
      assert.ok(await card.evaluate((link) => link.isEarly && link.matches(":focus")));
      await site.closePages();
    }
  });
}

test("a card that is clicked before the wasm has come opens when it does", async () => {
  let release;
  const page = await visit({ search: "?q=jug", prepare: async (page) => (release = await hold(page, "**/*.wasm")) });
  await page.part("link").nth(2).click();
  release();
  await page.locator("dialog h2").getByText("jug 3").waitFor();
  assert.equal(page.requested.filter((url) => /\/page-\d/.test(url)).length, 1);
});

test("a link with a filter never shows the unfiltered cards", async () => {
  let release;
  const page = await site.visit(built, { search: "?f.type=Prints", prepare: async (page) => (release = await hold(page, "**/widget_bg*")) });
  await until(() => page.requested.some((url) => url.includes("opening")));
  await page.waitForTimeout(400);
  assert.equal(await page.part("item").count(), 0);
  release();
  await page.statusSays("36 results");
});

test("a static site opens, with its facets and pictures, without the engine", async () => {
  const page = await site.visit(built);
  await page.getByRole("checkbox", { name: /^Paintings 72/ }).waitFor();
  await page.locator("img[src]").first().evaluate((image) => image.decode());
  assert.deepEqual([page.requested.filter((url) => /engine(_bg|-worker)/.test(url)), await page.part("item").count()], [[], 24]);
  await page.part("link").first().click();
  await page.part("fields").getByText("Invented for the Vitrine demo").waitFor();
});

test("a facet can show all its values", async (t) => {
  const host = await hostOf(t, Array.from({ length: 200 }, (_, id) => ({ id, title: "Jug", maker: `Maker ${100 + (id % 100)}` })));
  const page = await site.visit(host);
  const makers = page.getByRole("checkbox", { name: /^Maker/ });
  for (const [before, now] of [[10, 60], [60, 100]]) {
    await page.part("more").click();
    await until(async () => (await makers.count()) === now && (await makers.nth(before).evaluate((box) => box.matches(":focus"))));
  }
  assert.equal(await page.part("more").count(), 0);
  await makers.last().check();
  await page.statusSays("2 results");
});

test("two builds on one page, each with its printed snippet, each show their own", async (t) => {
  const hosts = await Promise.all(["Jug", "Map"].map((title) => hostOf(t, [{ id: 1, title }, { id: 2, title }])));
  const snippets = hosts.map(({ url }) => `<script type="module" src="${url}/vitrine.js"></script><vitrine-search></vitrine-search>`);
  const page = await site.visit(undefined, { body: snippets.join("") });
  await firstTitleIs(page.locator("vitrine-search").nth(0), "Jug");
  await firstTitleIs(page.locator("vitrine-search").nth(1), "Map");
});
