// The filters, records and pages of a static build: how they fail, and what a rebuild does to an open page.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { PICTURE } from "./support/repositories/records.js";
import { violations } from "./support/states.js";
import { startStaticHost } from "./support/static-host.js";
import { DESKTOP, PHONE, startSite, withHelpers } from "./support/visit.js";
import { ROOT, folderWith, jsonLines, run, startEdge, until } from "./support/vitrine.js";

const sample = await startStaticHost(`${ROOT}/dist/www/static`, { headers: { "Access-Control-Allow-Origin": "*" } });
const site = await startSite();
afterEach(site.closePages);
after(() => Promise.all([sample.stop(), site.stop()]));

const jugs = (count, more = {}) =>
  Array.from({ length: count }, (_, at) => ({ id: `j${at + 1}`, title: `Jug ${at + 1}`, type: at % 2 ? "Prints" : "Ceramics", picture: "jug.webp", ...more }));

async function hosted(t, files = {}) {
  const out = folderWith();
  const host = await startStaticHost(out);
  t.after(host.stop);
  async function build(records) {
    const folder = folderWith({ "objects.jsonl": jsonLines(records), "jug.webp": PICTURE, "vitrine.toml": '[export]\nid = "id"', ...files });
    const { status, stderr } = await run(["build", join(folder, "objects.jsonl"), "--config", join(folder, "vitrine.toml"), "--out", out, "--site-url", `${host.url}/`]);
    assert.equal(status, 0, stderr);
  }
  async function open(path, { prepare, ...options } = {}) {
    const page = withHelpers(await site.browser.newPage({ viewport: DESKTOP, ...options }));
    await prepare?.(page);
    await page.goto(host.url + path);
    return page;
  }
  return { build, open };
}

test("after a rebuild under an untouched page, a filter is answered by the new index", async (t) => {
  const { build, open } = await hosted(t);
  await build(jugs(40));
  const page = await open("/");
  await page.part("pager").waitFor();
  for (const count of [50, 55, 60]) await build(jugs(count));
  await page.getByRole("checkbox", { name: "Prints" }).click();
  await page.statusSays("30 results");
});

test("a page that has been browsed loses a withdrawn record within a minute", async (t) => {
  const { build, open } = await hosted(t);
  await build(jugs(8));
  const page = await open("/?q=jug", { prepare: (page) => page.clock.install() });
  await page.part("open-filters").waitFor({ state: "attached" });
  await page.statusSays("8 results");
  await build(jugs(7));
  await page.clock.runFor(60_000);
  await page.statusSays("7 results");
  assert.equal(await page.getByText("Jug 8").count(), 0);
});

test("a timeline, a facet and similar works that fail say so, with a retry; a removed likeness is not found", async (t) => {
  const edge = await startEdge(`[[source]]\nname = "art"\nkind = "index"\nurl = "${sample.url}"`);
  t.after(() => edge.stop());
  const failing = /v1\/facet|like=/;
  const page = await site.visit(edge, { prepare: (page) => page.route(failing, (route) => route.abort()) });
  await page.part("timeline").locator("summary").click();
  await page.locator("[part=timeline] [part~=retry]").waitFor();
  await page.part("link").first().click();
  await page.locator("[part=similar] [part~=retry]").waitFor();
  await page.unroute(failing);
  await page.locator("[part=similar] [part~=retry]").click();
  await page.part("similar-item").first().waitFor();
  await page.part("bar").first().waitFor({ state: "attached" });

  const removed = `1.${Buffer.from(JSON.stringify(["art", "gone"])).toString("base64url")}`;
  await (await site.visit(edge, { search: `?like=${removed}` })).part("error").getByText("could not be found").waitFor();
});

test("a tap outside the phone's drawer only closes it, and its button has the count", async () => {
  const page = await site.visit(sample, { viewport: PHONE, hasTouch: true });
  await page.part("open-filters").tap();
  const names = await page.locator("#filters summary").allTextContents();
  assert.deepEqual(names.slice(0, 2), ["Type", "Maker"]);
  await page.getByRole("checkbox", { name: "Paintings" }).click();
  await page.part("close-filters").getByText("Show 72 results").waitFor();
  const { x } = await page.locator("#filters .sections").boundingBox();
  await page.touchscreen.tap(x > 20 ? 18 : PHONE.width - 18, 400);
  await page.part("close-filters").waitFor({ state: "hidden" });
  await page.waitForTimeout(300);
  assert.deepEqual(page.params(), { "f.type": "Paintings" });
});

test("Back from a similar work leads to the place that was left", async () => {
  const page = await site.visit(sample, { viewport: PHONE });
  await page.part("link").first().click();
  const [dialog, similar] = [page.locator("dialog"), page.locator("[part=similar-item] a").last()];
  await similar.scrollIntoViewIfNeeded();
  const [left, title] = await dialog.evaluate((own) => [own.scrollTop, own.ariaLabel]);
  await similar.click();
  await until(() => dialog.evaluate((own, title) => own.ariaLabel !== title && own.scrollTop === 0, title));
  await page.goBack();
  await until(() => dialog.evaluate((own, left) => Math.abs(own.scrollTop - left) < 2, left));
  assert.ok(left > 300);
});

test("completions keep to the filters, and filters that find nothing do not blame the spelling", async (t) => {
  const edge = await startEdge(`[[source]]\nname = "art"\nkind = "index"\nurl = "${sample.url}"`);
  t.after(() => edge.stop());
  const completes = async (filter) => (await edge.get(`/v1/suggest?q=stonew&${filter}`)).json.suggestions.length > 0;
  assert.deepEqual([await completes("f.type=Ceramics"), await completes("f.type=Paintings")], [true, false]);
  await (await site.visit(sample, { search: "?colour=765093&from=2999" })).part("empty").getByText("Try taking off a filter.").waitFor();
});

test("a year box reads 1800s and 1,850, and says that abc is no year", async () => {
  const page = await site.visit(sample);
  for (const [typed, from] of [["1800s", "1800"], ["1,850", "1850"]]) {
    await page.part("from").fill(typed);
    await page.keyboard.press("Enter");
    await until(() => page.params().from === from);
  }
  await page.part("to").fill("abc");
  await page.keyboard.press("Enter");
  await page.getByRole("alert").getByText("Type a year").waitFor();
});

test("with the facets hidden, the results take the whole width", async () => {
  const page = await site.visit(sample, { head: "<style>vitrine-search::part(facets) { display: none }</style>" });
  await page.part("pager").waitFor();
  assert.ok((await page.part("results").boundingBox()).width > DESKTOP.width * 0.9);
});

test("a picture is saved under its object's name, from the widget and from its page", async (t) => {
  const { build, open } = await hosted(t);
  await build(jugs(1, { rights: "CC0" }));
  const [search, record] = [await open("/"), await open("/item/j1.html")];
  await search.part("link").click();
  for (const page of [search, record]) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: "Download the picture" }).click()]);
    assert.match(download.suggestedFilename(), /^Jug 1.*\.(jpg|webp)$/);
  }
});

test("a record's page gets the viewer and the copy buttons without the wasm, and leaves an owner's header alone", async (t) => {
  const { build, open } = await hosted(t, {
    "vitrine.toml": '[export]\nid = "id"\n[site]\ntemplate = "own.html"',
    "own.html": '{% extends "record.html" %}{% block header %}<header id="own"><nav><a href="/">Home</a></nav></header>{% endblock %}',
  });
  await build(jugs(2));
  const page = await open("/item/j1.html", { permissions: ["clipboard-read", "clipboard-write"] });
  await page.part("zoom-in").click();
  await page.locator(".zoomed").waitFor();
  await page.getByRole("button", { name: "Copy link" }).click();
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), page.url());
  const looks = await page.locator("#own, #own nav").evaluateAll((all) => all.map(getComputedStyle).map(({ display, padding, margin, borderBottomWidth }) => [display, padding, margin, borderBottomWidth]));
  assert.deepEqual(looks, Array(2).fill(["block", "0px", "0px", "0px"]));
  assert.deepEqual([page.requested.filter((url) => url.includes("wasm")), page.problems, await violations(page)], [[], [], []]);
});

test("the page of a record with no picture has no other object's", async (t) => {
  const { build, open } = await hosted(t);
  await build([{ id: "bare", title: "Jug", type: "Prints" }, ...jugs(6)]);
  const page = await open("/item/bare.html");
  assert.ok((await page.locator(".cards li").count()) > 0);
  assert.equal(await page.locator("img, meta[property='og:image']").count(), 0);
});
