import assert from "node:assert/strict";
import { test } from "node:test";
import { until } from "./support/vitrine.js";
import { firstTitleIs, startWidgetTests, widget } from "./support/widget.js";

const { standIn, visit } = await startWidgetTests("search_as_you_type = false");
const scroll = (page) => page.evaluate(() => Math.round(scrollY));
const back = (page) => page.evaluate(() => history.back());

test("a link's whole state is honoured, and a comma splits nothing", async () => {
  const page = await visit({ search: "?q=jug&type=Maps,+old&page=2&layout=list" });
  await firstTitleIs(page, "jug 25");
  assert.deepEqual([await page.part("input").inputValue(), await page.part("type").inputValue()], ["jug", "Maps, old"]);
  assert.equal(standIn.callsFor("jug")[0].params.get("itemtype"), "Maps, old");
  await page.part("type").selectOption("Ceramics");
  await firstTitleIs(page, "jug 1");
  assert.deepEqual(page.params(), { q: "jug", type: "Ceramics", layout: "list" });
  await back(page);
  await firstTitleIs(page, "jug 25");
  assert.equal(await page.part("type").inputValue(), "Maps, old");
});

test("a link past the end shows the last page", async () => {
  await firstTitleIs(await visit({ search: "?q=jug&page=40" }), "jug 97");
});

test("Back and Forward go one step a press, and restore scroll and focus", async () => {
  const page = await visit({ search: "?q=jug" });
  await page.part("next").click();
  await firstTitleIs(page, "jug 25");
  await until(async () => (await page.focused()).part === "status" && (await scroll(page)) < 100);
  await page.part("next").scrollIntoViewIfNeeded();
  const atPager = await scroll(page);
  await page.part("next").click();
  await firstTitleIs(page, "jug 49");
  const entries = await page.evaluate(() => history.length);

  await back(page);
  await firstTitleIs(page, "jug 25");
  await until(async () => (await scroll(page)) === atPager && (await page.focused()).part === "next");
  await back(page);
  await firstTitleIs(page, "jug 1");
  await page.evaluate(() => history.forward());
  await firstTitleIs(page, "jug 25");
  assert.ok(atPager > 1000);
  assert.equal(await page.evaluate(() => history.length), entries);
});

test("an open item survives a reload, and Back returns to its place in the results", async () => {
  const page = await visit({ search: "?q=jug" });
  await page.part("link").nth(20).scrollIntoViewIfNeeded();
  const place = await scroll(page);
  await page.part("link").nth(20).click();
  await page.locator("dialog h2").getByText("jug 21").waitFor();
  standIn.misbehave = ({ answer }) => setTimeout(answer, 500);
  await page.reload();
  await page.locator("dialog h2").getByText("jug 21").waitFor();
  await back(page);
  await until(async () => (await scroll(page)) === place && (await page.focused()).text?.startsWith("jug 21"));
  await page.reload();
  await until(async () => (await scroll(page)) === place && (await page.focused()).text?.startsWith("jug 21"));
});

test("a shared item opens though it is not among the link's results", async () => {
  const page = await visit({ search: "?q=jug&page=3" });
  const item = await page.part("link").first().getAttribute("data-key");
  await (await visit({ search: `?item=${item}` })).locator("dialog h2").getByText("jug 49").waitFor();
});

test("the host's parameters, hash and history state are left alone", async () => {
  const own = "?page=collection&tag=a%20b+c&flag&tag=%C3%A9";
  const page = await visit({ search: `${own}#top`, head: "<script>history.replaceState({ route: 7 }, '')</script>" });
  await page.searchFor("jug");
  await page.part("next").click();
  await firstTitleIs(page, "jug 25");
  assert.ok(page.url().endsWith(`${own}&q=jug&page=2#top`), page.url());
  assert.deepEqual(await page.evaluate(() => history.state), { route: 7 });
  await page.reload();
  await firstTitleIs(page, "jug 25");
});

test("widgets on one page keep apart: by default, by prefix, and off the URL", async () => {
  const page = await visit({ body: widget() + widget() + widget('url-state="maps"') + widget('url-state="off"') });
  const widgets = [0, 1, 2, 3].map((index) => page.locator("vitrine-search").nth(index));
  for (const [index, one] of widgets.entries()) {
    await one.locator("input").fill(`word${index}`);
    await page.keyboard.press("Enter");
  }
  await widgets[1].locator("select").selectOption("Ceramics");
  for (const [index, one] of widgets.entries()) await firstTitleIs(one, `word${index} 1`);
  assert.deepEqual(page.params(), { q: "word0", "v2-q": "word1", "v2-type": "Ceramics", "maps-q": "word2" });
  await page.reload();
  for (const [index, one] of widgets.slice(0, 3).entries()) await firstTitleIs(one, `word${index} 1`);
  assert.equal(await widgets[0].locator("select").inputValue(), "");
});
