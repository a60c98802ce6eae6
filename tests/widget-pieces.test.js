// The collection on other pages: docs/pieces.md.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { KINDS } from "./support/repositories/index.js";
import { PICTURE } from "./support/repositories/records.js";
import { setting } from "./support/repositories/setting.js";
import { startStaticHost } from "./support/static-host.js";
import { PHONE, startSite } from "./support/visit.js";
import { SAMPLE, fileWith, folderWith, jsonLines, run, source, start, startEdge, until } from "./support/vitrine.js";
import { widget } from "./support/widget.js";

const ODD = '5 < 6 & "x" #1?a=b';
const ACTION = '[[site.action]]\nlabel = "Enquire"\nurl = "https://museum.example/ask?about={title}&id={id}&page={page}"\n';
const records = Array.from({ length: 60 }, (_, at) => ({
  id: `j${at + 1}`,
  title: at ? `Jug ${at + 1}` : `Jug ${ODD}`,
  type: at % 2 ? "Prints" : "Ceramics",
  date: String(1850 + at),
  medium: at ? "Clay" : ODD,
  picture: "jug.webp",
}));
const [folder, out] = [folderWith({ "objects.jsonl": jsonLines(records), "jug.webp": PICTURE, "vitrine.toml": `[export]\nid = "id"\n${ACTION}` }), folderWith()];
const built = await startStaticHost(out, { headers: { "Access-Control-Allow-Origin": "*" } });
await run(["build", join(folder, "objects.jsonl"), "--config", join(folder, "vitrine.toml"), "--out", out, "--site-url", `${built.url}/`]);
const edge = await startEdge(`${ACTION}[[source]]\nname = "art"\nkind = "index"\nurl = "${built.url}"`);
const site = await startSite();
afterEach(site.closePages);
after(() => Promise.all([built, edge, site].map((running) => running.stop())));

const titlesAre = (scope, titles) => until(async () => String(await scope.locator("[part=item] [part=title]").allTextContents()) === String(titles));

for (const [name, host] of Object.entries({ static: built, edge })) {
  const visit = (body, options) => site.visit(host, { body, ...options });

  test(`${name}: chosen objects keep their order, leave the address and title alone, and share one download`, async () => {
    const page = await visit(widget('items="j9 gone j2" layout="strip"') + widget('items="j3" layout="record"'), { search: "?q=other" });
    await titlesAre(page, ["Jug 9", "Jug 2"]);
    await page.locator("[part=record] h2").getByText("Jug 3").waitFor();
    await page.part("link").first().click();
    await page.locator("dialog[open] h2").getByText("Jug 9").waitFor();
    assert.deepEqual([page.params(), await page.title(), await page.part("input").first().isVisible()], [{ q: "other" }, "Museum", false]);
    assert.equal(page.requested.filter((url) => url.includes("widget_bg")).length, 1);
    assert.deepEqual(page.problems, ["Vitrine: no record was found with the id gone."]);
  });

  test(`${name}: a fixed filter can be narrowed and not widened`, async () => {
    const body = widget('filter="f.type=Prints&from=1890"');
    for (const [search, status] of [["", "10 results"], ["?from=1000", "10 results"], ["?from=1900", "5 results"], ["?f.type=Ceramics", "Nothing"]]) {
      await (await visit(body, { search })).statusSays(status);
    }
  });

  test(`${name}: in the owner's card and action, a record's text stays text`, async () => {
    const page = await visit(widget('items="j1"', '<template slot="card"><b data-field="title"></b><i data-field="Medium"></i><u data-field="maker"></u></template>'));
    await page.part("link").click();
    assert.deepEqual(await page.locator("[part=item] [part=link] *").allTextContents(), [`Jug ${ODD}`, ODD]);
    const asked = Object.fromEntries(new URL(await page.part("action").getAttribute("href")).searchParams);
    assert.deepEqual([asked.about, asked.id], [`Jug ${ODD}`, "j1"]);
    await page.goto(asked.page);
    assert.deepEqual(Object.fromEntries(new URL(await page.getByRole("link", { name: "Enquire" }).getAttribute("href")).searchParams), asked);
  });

  test(`${name}: highlights open the search, and lead to everything`, async () => {
    const page = await visit(widget('highlights="j7 j5"'));
    await titlesAre(page, ["Jug 7", "Jug 5"]);
    await page.part("browse").click();
    await page.statusSays("60 results");
    await page.reload();
    await page.statusSays("60 results");
    await page.goBack();
    await titlesAre(page, ["Jug 7", "Jug 5"]);
  });
}

test("a strip loads only the loader until it nears the screen, and scrolls within a phone's width", async () => {
  const page = await site.visit(built, { body: `<p style="height: 4000px"></p>${widget('layout="strip" query="jug"')}`, viewport: PHONE });
  await page.waitForLoadState("networkidle");
  assert.deepEqual(page.requested.filter((url) => url.startsWith(built.url)), [`${built.url}/vitrine.js`]);
  await page.locator("vitrine-search").scrollIntoViewIfNeeded();
  const scrolls = await page.part("results").evaluate((list) => [list.scrollWidth > list.clientWidth, document.documentElement.scrollWidth]);
  assert.deepEqual(scrolls, [true, PHONE.width]);
});

test("an empty list of items shows no object, and says why", async () => {
  const page = await site.visit(built, { body: widget('items=""') });
  await page.part("error").waitFor();
  assert.deepEqual([await page.part("item").count(), page.problems], [0, ["Vitrine: items must have the id of a record to show."]]);
});

test("each control shows alone, and the results have the width that the filters leave", async () => {
  const parts = { search: "input", status: "status", filters: "from", sort: "sort", layout: "layout", pager: "pager" };
  for (const control of [...Object.keys(parts), "none"]) {
    const page = await site.visit(built, { body: widget(`controls="${control}"`) });
    await page.locator("[part=item] img[src]").first().waitFor();
    const shown = [];
    for (const [name, part] of Object.entries(parts)) {
      // A screen reader is told the count in any case.
      const drawn = name === "status" ? page.part(part).locator("> *") : page.part(part);
      if (await drawn.evaluateAll((all) => all.some((one) => one.getBoundingClientRect().width > 1))) shown.push(name);
    }
    assert.deepEqual(shown, control === "none" ? [] : [control]);
    assert.equal((await page.part("results").boundingBox()).width > 1200, control !== "filters");
  }
});

test("one event comes for a search that was typed out, and none for paging or Back", async () => {
  const prepare = (page) => page.addInitScript(() => addEventListener("vitrine:searched", ({ detail }) => (window.searched ??= []).push(detail)));
  const page = await site.visit(built, { prepare });
  await page.part("pager").waitFor();
  await page.part("input").pressSequentially("clay", { delay: 400 });
  await page.statusSays("for “clay”");
  await page.keyboard.press("Enter");
  await page.part("next").click();
  await page.statusSays("Page 2");
  await page.goBack();
  await page.statusSays("Page 1");
  assert.deepEqual(await page.evaluate(() => window.searched), [{ query: "clay", total: 59 }]);
});

test("an action that could run script, or names what cannot be filled in, is refused", async () => {
  for (const [url, fault] of [["javascript:{title}", /must start with https/], ["/ask?{price}", /can only have/]]) {
    const { status, stderr } = await run(["read", join(folder, "objects.jsonl"), "--config", fileWith("vitrine.toml", `[[site.action]]\nlabel = "Ask"\nurl = "${url}"`)]);
    assert.notEqual(status, 0);
    assert.match(stderr, fault);
  }
});

test("live iBase gives chosen records where its search finds their ids", async (t) => {
  const server = await start(["serve", SAMPLE]);
  const live = await startEdge(source(server.url));
  t.after(() => Promise.all([live.stop(), server.stop()]));
  assert.deepEqual((await live.get("/v1/search?id=12&id=9999&id=3")).json.items.map(({ id }) => id), ["12", "3"]);
});

for (const kind of KINDS.filter((kind) => !["ibase", "oasis"].includes(kind))) {
  test(`${kind}: id= gives those records in that order`, async (t) => {
    const { edge } = await setting(t, kind);
    const ids = (await edge.search({ q: "jug" })).json.items.slice(0, 3).map(({ id }) => id).reverse();
    const { json } = await edge.get(`/v1/search?${new URLSearchParams(ids.map((id) => ["id", id]))}`);
    assert.deepEqual(json.items.map(({ id }) => id), ids);
  });
}
