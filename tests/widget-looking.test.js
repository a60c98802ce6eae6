import assert from "node:assert/strict";
import { test } from "node:test";
import { DESKTOP, PHONE } from "./support/visit.js";
import { until } from "./support/vitrine.js";
import { firstTitleIs, startWidgetTests, widget } from "./support/widget.js";

const { edge, standIn, visit } = await startWidgetTests('search_details = "brief"');

const headingIs = (page, text) => page.locator("dialog h2").getByText(text, { exact: true }).waitFor();
const transform = (page) => page.locator(".stage img").evaluate((image) => {
  const { a: scale, e: x } = new DOMMatrix(getComputedStyle(image).transform);
  return { scale, x };
});

/** Ten seconds of silence. */
function wav() {
  const bytes = Buffer.alloc(44 + 80_000, 128);
  bytes.write("RIFF\xA4\x38\x01\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1F\0\0\x40\x1F\0\0\x01\0\x08\0data\x80\x38\x01\0", "latin1");
  return bytes;
}

async function openRichItem(options) {
  const size = (id, width) => `<image src="${standIn.origin}/picture?id=${id}&w=${width}" data-id="${id}" resolution="1" depth="24" width="${width}" height="${width}"/>`;
  const more = `${size(1, 400)}${size(1, 1000)}${size(1, 3000)}${size(2, 400)}
    <sound src="${standIn.origin}/sound" data-id="3" duration="10"/><video src="${standIn.origin}/sound" data-id="4"/>
    <subject subject-id="1" name="Tea, green"/><related-item forward-description="Lid of" item-id="2" item-title="Teapot"/>`;
  standIn.files["/sound"] = (response) => response.writeHead(200, { "Content-Type": "audio/wav", "Content-Length": 80_044 }).end(wav());
  standIn.items = (params) => [params.get("details") === "full" ? { id: 1, page: "https://museum.test/1", fields: { Glaze: "Celadon" }, more } : { id: 1 }];
  const page = await visit({ search: "?q=jug", ...options });
  await page.part("link").click();
  await page.part("zoom-in").waitFor();
  await page.locator(".stage img").evaluate((image) => image.decode());
  return page;
}

const widthsFetched = (page) =>
  page.requested.filter((url) => url.includes("/v1/media/")).map((url) => Buffer.from(url.split("/").at(-2), "base64url").toString().match(/id=1&w=(\d+)/)?.[1]).filter(Boolean);

test("a brief result opens in full, with its fields, players and links", async () => {
  const page = await openRichItem({ permissions: ["clipboard-read", "clipboard-write"] });
  assert.deepEqual(await page.locator("dt").allTextContents(), ["Type", "Glaze"]);
  assert.equal(await page.part("original").getAttribute("href"), "https://museum.test/1");
  for (const player of ["audio", "video"]) {
    const reached = await page.locator(player).evaluate(async (media) => {
      if (!media.readyState) await new Promise((resolve) => (media.onloadedmetadata = resolve));
      media.currentTime = 7;
      await new Promise((resolve) => (media.onseeked = resolve));
      return media.currentTime;
    });
    assert.equal(reached, 7, `${player} seeks through the relay`);
  }
  await page.part("copy").click();
  await page.getByText("Link copied").waitFor();
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), `${new URL(edge.url).origin}/item/art/1/jug-1`);

  await page.getByLabel("Picture 2").click();
  await until(async () => !(await page.locator(".stage img").getAttribute("srcset")).includes("3000w"));
  assert.match(await page.getByRole("link", { name: "Lid of: Teapot" }).getAttribute("href"), /\?q=jug&item=1\./);
  await page.getByRole("link", { name: "Tea, green" }).click();
  await page.statusSays("“Tea, green”");
  assert.equal(await page.part("detail").isVisible(), false);
});

test("the picture's size suits the screen, and zooming fetches a larger one", async () => {
  assert.deepEqual(new Set(widthsFetched(await openRichItem({ viewport: PHONE }))), new Set(["400"]));
  const page = await openRichItem({ viewport: DESKTOP });
  assert.ok(widthsFetched(page).includes("1000") && !widthsFetched(page).includes("3000"));
  await page.part("zoom-in").click();
  await until(() => widthsFetched(page).includes("3000"));
});

test("wheel, drag, keys and full screen move the picture", async () => {
  const page = await openRichItem();
  await page.mouse.move(400, 400);
  await page.mouse.wheel(0, -400);
  const zoomed = await until(() => transform(page).then((now) => now.scale > 2 && now));
  await page.mouse.down();
  await page.mouse.move(450, 400, { steps: 3 });
  await page.mouse.up();
  assert.equal(Math.round((await transform(page)).x - zoomed.x), 50);
  await page.keyboard.press("0");
  assert.deepEqual(await transform(page), { scale: 1, x: 0 });
  await page.keyboard.press("+");
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await transform(page), { scale: 1.6, x: -60 });
  await page.part("full-screen").click();
  await page.locator(".stage:fullscreen").waitFor();
});

test("a pinch zooms", async () => {
  const page = await openRichItem({ viewport: PHONE, hasTouch: true });
  const devtools = await page.context().newCDPSession(page);
  const touch = (type, gap) => devtools.send("Input.dispatchTouchEvent", { type, touchPoints: gap ? [{ x: 180 - gap, y: 200, id: 0 }, { x: 180 + gap, y: 200, id: 1 }] : [] });
  await touch("touchStart", 30);
  for (const gap of [45, 60, 75, 90]) await touch("touchMove", gap);
  await touch("touchEnd");
  await until(async () => (await transform(page)).scale > 2);
});

test("previous and next cross pages, and closing returns to the item shown", async () => {
  const page = await visit({ search: "?q=jug", body: widget('per-page="2"') });
  await page.part("link").nth(1).click();
  await headingIs(page, "jug 2");
  await page.part("next-item").click();
  await headingIs(page, "jug 3");
  await page.getByText("3 of 100").waitFor();
  await page.part("previous-item").click();
  await headingIs(page, "jug 2");
  await page.part("previous-item").click();
  await headingIs(page, "jug 1");
  assert.equal(await page.part("previous-item").getAttribute("aria-disabled"), "true");
  await page.keyboard.press("Escape");
  await until(async () => (await page.focused()).text?.startsWith("jug 1"));
});

for (const attributes of ["", 'url-state="off"']) {
  test(`a result opens in a new tab${attributes && `, with ${attributes}`}`, async () => {
    const page = await visit({ body: widget(attributes) });
    await page.searchFor("jug");
    await firstTitleIs(page, "jug 1");
    const [tab] = await Promise.all([page.context().waitForEvent("page"), page.part("link").nth(2).click({ modifiers: ["ControlOrMeta"] })]);
    await tab.getByRole("heading", { level: 1, name: "jug 3" }).waitFor();
    assert.equal(await page.part("detail").isVisible(), false);
  });
}

test("the page can take a selection over", async () => {
  const page = await visit({ search: "?q=jug" });
  await firstTitleIs(page, "jug 1");
  await page.evaluate(() => addEventListener("vitrine:select", (event) => (event.preventDefault(), (window.chosen = event.detail.item.id))));
  await page.part("link").nth(4).click();
  assert.deepEqual([await page.evaluate(() => window.chosen), page.params()], ["5", { q: "jug" }]);
});
