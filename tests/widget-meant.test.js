// A visitor's last choice stands, and whatever fails says so. `widget/src/state/tests` plays many more such visits.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, hold } from "./support/visit.js";
import { until } from "./support/vitrine.js";
import { firstTitleIs, searches, startWidgetTests, widget } from "./support/widget.js";

const { standIn, edge, visit } = await startWidgetTests('browse = "*"\nsearch_as_you_type = true');
const ON_A_PHONE = { viewport: PHONE, hasTouch: true, isMobile: true };
/** Longer than the pause after which typing is searched for. */
const AFTER_TYPING_MS = 700;

const recordIs = (page, title) => page.locator("dialog[open] h2").getByText(title, { exact: true }).waitFor();
const isOpen = async (page) => (await page.locator("dialog[open]").count()) > 0;
const isClosed = (page) => page.locator("dialog[open]").waitFor({ state: "detached" });

async function doubleTap(page, control) {
  await control.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await control.boundingBox();
  for (const pause of [120, 600]) {
    await page.touchscreen.tap(x + width / 2, y + height / 2);
    await page.waitForTimeout(pause);
  }
}

async function atLastRecordOfPage(options) {
  const page = await visit({ body: widget('per-page="4"'), search: "?q=jug", ...options });
  await page.part("pager").waitFor();
  await page.part("link").last().click();
  await recordIs(page, "jug 4");
  return page;
}

test("a double tap on Next, on a card or on Close is one action", async () => {
  const page = await visit({ search: "?q=jug", ...ON_A_PHONE });
  await doubleTap(page, page.part("next"));
  assert.deepEqual([page.params(), await isOpen(page)], [{ q: "jug", page: "2" }, false]);
  await doubleTap(page, page.part("link").first());
  await recordIs(page, "jug 25");
  assert.equal(await page.locator(".zoomed").count(), 0);
  await page.evaluate(() => scrollTo(0, 400));
  await doubleTap(page, page.part("close"));
  assert.deepEqual([page.params(), await isOpen(page)], [{ q: "jug", page: "2" }, false]);
});

test("a card that is tapped just after typing stays open, also while the wasm loads", async () => {
  for (const isLoading of [false, true]) {
    let release;
    const page = await visit({ search: "?q=jug", prepare: async (page) => (release = await hold(page, "**/*.wasm")) });
    if (!isLoading) release();
    await page.part(isLoading ? "item" : "pager").first().waitFor();
    // In one go, so that a busy machine cannot put a pause between them.
    await page.part("input").evaluate((input) => {
      input.value = "jugs";
      input.dispatchEvent(new Event("input"));
      input.getRootNode().querySelector("[part=link]").click();
    });
    release();
    await recordIs(page, "jug 1");
    await page.waitForTimeout(AFTER_TYPING_MS);
    assert.ok(await isOpen(page));
  }
});

test("Back, before a slow next item has come, leads to the results", async () => {
  let release;
  const page = await atLastRecordOfPage({ prepare: async (page) => (release = await hold(page, /v1\/search.*[?&]page=2/)) });
  await page.part("next-item").click();
  await page.goBack();
  await isClosed(page);
  release();
  await page.waitForTimeout(500);
  assert.deepEqual([page.params(), await isOpen(page)], [{ q: "jug" }, false]);
  await firstTitleIs(page, "jug 1");
});

test("a next item that fails says so in the dialog, and can be tried again", async () => {
  const nextPage = /v1\/search.*[?&]page=2/;
  const page = await atLastRecordOfPage({ prepare: (page) => page.route(nextPage, (route) => route.abort()) });
  await page.part("next-item").click();
  const retry = page.locator("dialog [part~=retry]");
  await retry.waitFor();
  assert.equal(await page.part("previous-item").getAttribute("aria-disabled"), "false");
  await page.unroute(nextPage);
  await retry.click();
  await recordIs(page, "jug 5");
});

test("after Next item and Close, Back does not open a record", async () => {
  const page = await visit({ search: "?q=bowl" });
  await page.part("pager").waitFor();
  await page.searchFor("jug");
  await firstTitleIs(page, "jug 1");
  await page.part("link").first().click();
  await page.part("next-item").click();
  await recordIs(page, "jug 2");
  await page.part("close").click();
  await until(() => !page.params().item);
  await page.goBack();
  await firstTitleIs(page, "bowl 1");
  assert.equal(await isOpen(page), false);
});

test("after Next and Previous, each Back leads to the place that was left", async () => {
  const page = await visit({ search: "?q=jug", viewport: PHONE });
  const places = [];
  for (const [control, first] of [["next", "jug 25"], ["previous", "jug 1"]]) {
    await page.part(control).scrollIntoViewIfNeeded();
    await page.waitForTimeout(100);
    places.unshift(await page.evaluate(() => scrollY));
    await page.part(control).click();
    await firstTitleIs(page, first);
  }
  for (const place of places) {
    await page.goBack();
    await page.waitForFunction((place) => Math.abs(scrollY - place) < 2, place);
    assert.ok(place > 1000);
  }
});

test("with a query attribute, an empty search is of the whole collection, after a reload too", async () => {
  const page = await visit({ body: widget('query="jar"') });
  await page.part("pager").waitFor();
  await page.searchFor("");
  await firstTitleIs(page, "* 1");
  await page.reload();
  await firstTitleIs(page, "* 1");
});

test("if the wasm's download drops, the cards stay, and a retry starts the app", async () => {
  const page = await visit({ search: "?q=jug", prepare: (page) => page.route("**/*.wasm", (route) => route.abort()) });
  await page.part("retry").waitFor();
  assert.equal(await page.part("item").count(), 24);
  await page.unroute("**/*.wasm");
  await page.part("retry").click();
  await page.part("pager").waitFor();
  assert.equal(await page.part("error").count(), 0);
});

test("a slow Next on a phone shows progress in view", async () => {
  const page = await visit({ search: "?q=jug", viewport: PHONE, reducedMotion: "reduce", prepare: (page) => hold(page, /v1\/search.*[?&]page=2/) });
  await page.part("next").click();
  await page.locator("[aria-busy=true]").waitFor();
  const bar = await page.part("pager").evaluate((pager) => [getComputedStyle(pager, "::before").borderTopWidth, pager.getBoundingClientRect().top < innerHeight]);
  assert.deepEqual(bar, ["2px", true]);
});

test("old results say so only if their refresh fails", async () => {
  for (const isRefreshed of [true, false]) {
    const stale = async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, json: { ...(await response.json()), stale: !(isRefreshed && route.request().url().includes("wait=1")) } });
    };
    const page = await visit({ search: "?q=jug", prepare: (page) => page.route("**/v1/search*", stale) });
    await until(() => searches(page).includes("?q=jug&wait=1"));
    const note = page.getByText("may not be the latest");
    await (isRefreshed ? page.waitForTimeout(500) : note.waitFor());
    assert.equal(await note.count(), isRefreshed ? 0 : 1);
  }
});

test("in Arabic, a long Latin caption ends in an ellipsis", async () => {
  standIn.items = () => [{ id: 1, thumbnail: `${standIn.origin}/picture`, fields: { Artist: `Wilhelmina ${"Featherstonehaugh ".repeat(8)}1844-1926`, Date: "1893" } }];
  const page = await visit({ search: "?q=jug", lang: "ar", viewport: { width: 390, height: 800 } });
  const cut = await page.part("maker").evaluate((maker) => {
    const style = getComputedStyle(maker);
    return [maker.scrollHeight > maker.clientHeight, style.webkitLineClamp !== "none", style.direction, style.textAlign !== "right"];
  });
  assert.deepEqual(cut, [true, true, "ltr", true]);
});

test("an address in a record's text is a link, and nothing else is", async () => {
  standIn.items = () => [{ id: 1, fields: { Description: "See https://museum.example/a?b=1&c=2. Not javascript:alert(1)." } }];
  const page = await visit({ search: "?q=jug" });
  await page.part("link").click();
  await page.part("address").waitFor();
  assert.deepEqual(await page.locator("[part=prose] a").evaluateAll((links) => links.map((link) => link.href)), ["https://museum.example/a?b=1&c=2"]);
});

test("the viewer turns a picture, and four turns bring it back", async () => {
  const page = await visit({ search: "?q=jug", reducedMotion: "reduce" });
  await page.part("link").first().click();
  const angles = [];
  for (let turns = 0; turns < 4; turns++) {
    await page.part("turn").press("Enter");
    angles.push(await page.locator(".stage [part=picture]").evaluate((frame) => parseInt(getComputedStyle(frame).rotate) || 0));
  }
  assert.deepEqual(angles, [90, 180, 270, 0]);
});

test("the Worker's own page keeps to its last page, and an unknown path is a page for a browser", async () => {
  assert.match((await edge.get("/?q=oil&page=99")).text, /Page 5 of 5/);
  const [page, json] = [await edge.get("/nowhere", { headers: { Accept: "text/html" } }), await edge.get("/nowhere")];
  assert.deepEqual([page.status, page.header("content-type"), json.json.error.code], [404, "text/html; charset=utf-8", "not_found"]);
});
