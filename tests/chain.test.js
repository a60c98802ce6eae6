// The whole chain: a collection file, the iBase server, the Worker in workerd, the widget in Chromium.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, test } from "node:test";
import { gunzipSync } from "node:zlib";
import { startStandIn } from "./support/stand-in.js";
import { startSite, withHelpers } from "./support/visit.js";
import { realData, source, start, startEdge } from "./support/vitrine.js";

const site = await startSite();
afterEach(site.closePages);
after(site.stop);

async function openDemo(t, ...file) {
  const demo = await start(["demo", ...file]);
  t.after(() => demo.stop());
  const page = withHelpers(await site.browser.newPage());
  await page.goto(demo.url);
  return page;
}

const shownWidths = (page, selector) => page.locator(selector).evaluateAll((images) => images.map((image) => image.naturalWidth));

test("the demo searches, filters, pages and opens an item, across origins", async (t) => {
  const page = await openDemo(t);
  await page.statusSays("216 results");
  await page.searchFor("harbour");
  await page.statusSays("36 results for “harbour”");
  await page.part("next").click();
  await page.statusSays("Page 2 of 2");
  assert.equal(await page.part("item").count(), 12);

  const title = await page.part("title").first().textContent();
  await page.part("link").first().click();
  assert.equal(await page.locator("dialog h2").textContent(), title);
  await page.locator(".stage img").evaluate((image) => image.decode());
  await page.part("close").click();

  await page.part("type").selectOption("Ceramics");
  await page.part("empty").getByText("Search without filters").click();
  await page.statusSays("36 results");
  const origins = page.requested.filter((url) => url.includes("/v1/")).map((url) => new URL(url).origin);
  assert.ok(origins.length && !origins.includes(new URL(page.url()).origin));
  assert.deepEqual(page.problems, []);
});

test("awkward words arrive unchanged, and a record's text stays text", async (t) => {
  const standIn = await startStandIn();
  standIn.items = [{ id: 1, title: "<b>x</b>", page: "javascript:alert(1)", fields: { Note: '<img src=x onerror="alert(1)">' } }];
  const edge = await startEdge(source(standIn.url, "search_as_you_type = false"));
  t.after(() => Promise.all([edge.stop(), standIn.stop()]));
  const page = await site.visit(edge);
  for (const words of ["a&pageindex=9", "50% #1", '"london monument"', "Míša", "iran./a+b", "Thackrah, Charles, 1795", "<b>x</b>"]) {
    await page.searchFor(words);
    await page.statusSays(`“${words.replaceAll('"', "")}”`);
    const { params, url } = standIn.calls.at(-1);
    assert.deepEqual([params.getAll("criteria"), params.getAll("pageindex"), page.params().q], [[words], ["0"], words]);
    assert.doesNotMatch(url, /\+/);
  }
  assert.equal(await page.part("title").textContent(), "<b>x</b>");
  await page.part("link").click();
  assert.match(await page.part("fields").textContent(), /<img src=x/);
  assert.equal(await page.locator("vitrine-search :is(b, img, [href^=javascript], [part~=original])").count(), 0);
});

const tate = realData("tate.jsonl.gz");
test("all of Tate is searched, and paging through waterloo gives each match once", tate.options, async (t) => {
  const texts = (value) => (typeof value === "object" ? Object.values(value ?? {}).flatMap(texts) : [value]);
  const expected = String(gunzipSync(readFileSync(tate.path))).split("\n").filter((line) => /waterloo/i.test(line)).map((line) => JSON.parse(line))
    .filter(({ title, groupTitle, subjects, inscription, creditLine, catalogueGroup }) => /\bwaterloo\b/i.test(texts([title, groupTitle, subjects, inscription, creditLine, catalogueGroup.shortTitle])));
  const page = await openDemo(t, tate.path);
  await page.statusSays("69,202 results");
  await page.evaluate(() => {
    window.ids = [];
    addEventListener("vitrine:results", ({ detail }) => window.ids.push(...detail.items.map((item) => Number(item.id))));
  });
  await page.searchFor("waterloo");
  const pages = Math.ceil(expected.length / 24);
  await page.statusSays(`${expected.length} results`);
  for (let number = 2; number <= pages; number++) {
    await page.part("next").click();
    await page.statusSays(`Page ${number} of ${pages}`);
  }
  assert.deepEqual((await page.evaluate(() => window.ids)).sort(), expected.map((record) => record.id).sort());
});

const chicago = realData("chicago/records.jsonl");
test("the Chicago paintings show", chicago.options, async (t) => {
  const page = await openDemo(t, chicago.path);
  await page.statusSays("119 results");
  await page.picturesLoaded();
  const widths = await shownWidths(page, "[part=item] img");
  assert.equal(widths.length, 24);
  assert.ok(widths.slice(0, 4).every((width) => width > 100), String(widths));
});
