import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { after, afterEach, test } from "node:test";
import { THEMES, states, violations } from "./support/states.js";
import { PHONE, startSite } from "./support/visit.js";
import { ROOT, SAMPLE, source, start, startEdge, until } from "./support/vitrine.js";
import { widget } from "./support/widget.js";

const server = await start(["serve", SAMPLE]);
const edge = await startEdge(source(server.url, 'browse = "*"\nitem_types = ["Paintings", "Ceramics"]'));
const site = await startSite();
const visit = (options) => site.visit(edge, options);
afterEach(site.closePages);
after(() => Promise.all([edge.stop(), server.stop(), site.stop()]));

for (const [theme, look] of Object.entries(THEMES)) {
  test(`axe finds nothing in any state, ${theme}`, async () => {
    for (const [name, { reach, ...state }] of Object.entries(states("oil"))) {
      const page = await visit({ ...state, ...look });
      await reach(page);
      assert.deepEqual(await violations(page), [], name);
      await site.closePages();
    }
  });
}

test("axe finds nothing with two widgets, or on the Worker's own page", async () => {
  const page = await visit({ body: widget() + widget() });
  await page.part("pager").nth(1).waitFor();
  assert.deepEqual(await violations(page), []);
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto(edge.url);
  await page.part("pager").waitFor();
  assert.deepEqual(await violations(page), []);
});

test("no state scrolls sideways at 320 pixels, nor with text at twice the size", async () => {
  for (const [width, size] of [[320, 16], [640, 32]]) {
    for (const [name, { reach, ...state }] of Object.entries(states("oil"))) {
      const page = await visit({ ...state, lang: "de", viewport: { width, height: 600 }, head: `<style>vitrine-search { --vitrine-font-size: ${size}px }</style>` });
      await reach(page);
      const overflow = await page.locator("html, dialog[open]").evaluateAll((all) => all.map((element) => element.scrollWidth - element.clientWidth));
      assert.ok(overflow.every((pixels) => pixels <= 0), `${name} at ${width}: ${overflow}`);
      await site.closePages();
    }
  }
});

test("a whole visit by keyboard", async () => {
  const page = await visit({ viewport: PHONE });
  const focusIsOn = (part) => until(async () => (await page.focused()).part === part);
  const tabTo = async (part) => {
    for (let presses = 0; (await page.focused()).part !== part; presses++) {
      assert.ok(presses < 60, `Tab never reaches ${part}`);
      await page.keyboard.press("Tab");
    }
    const ringed = part === "input" ? page.part("form") : page.locator(`[part~="${part}"]:focus`);
    assert.equal(await ringed.evaluate((element) => getComputedStyle(element).outlineStyle), "solid", part);
  };
  await page.statusSays("216 results");
  await tabTo("input");
  await page.keyboard.type("invented\n");
  await page.statusSays("216 results for “invented”");
  assert.equal(await page.part("status").getAttribute("role"), "status");
  await tabTo("type");
  await page.keyboard.press("ArrowDown");
  await page.statusSays("72 results");
  await tabTo("next");
  await page.keyboard.press("Enter");
  await page.statusSays("Page 2 of 3");
  await focusIsOn("status");

  await tabTo("link");
  const { text } = await page.focused();
  await page.keyboard.press("Enter");
  await focusIsOn("close");
  await page.part("zoom-in").waitFor();
  await tabTo("zoom-in");
  await page.keyboard.press("Space");
  await page.locator(".zoomed").waitFor();
  await page.keyboard.press("Escape");
  await until(async () => (await page.focused()).text === text);

  await page.keyboard.press("Enter");
  await focusIsOn("close");
  await tabTo("next-item");
  await page.keyboard.press("Enter");
  await page.getByText("26 of 72").waitFor();
  await focusIsOn("next-item");
  await tabTo("chip");
  await page.keyboard.press("Enter");
  await focusIsOn("status");
  assert.equal(page.params().item, undefined);
});

test("reduced motion stops every animation, and forced colours keep the controls' outlines", async () => {
  const { reach, ...loading } = states("oil").loading;
  for (const [reducedMotion, moves] of [["no-preference", true], ["reduce", false]]) {
    const page = await visit({ ...loading, reducedMotion });
    await reach(page);
    assert.equal(await page.locator("vitrine-search").evaluate((element) => element.shadowRoot.getAnimations().length > 0), moves);
  }
  const page = await visit({ forcedColors: "active" });
  const border = (selector) => page.locator(selector).first().evaluate((element) => getComputedStyle(element).borderTopWidth);
  assert.deepEqual([await border("[part=picture]"), await border("[aria-pressed=true]"), await border("[aria-pressed=false]")], ["1px", "1px", "0px"]);
});

test("each language has its plurals, numbers and direction, and is fetched alone", async () => {
  for (const [lang, total, expected] of [
    ["en-GB", 1, "1 result"], ["fr-CA", 12345, "12 345 résultats"], ["de", 12345, "12.345 Ergebnisse"], ["es", 1, "1 resultado"],
    ["nl", 2, "2 resultaten"], ["cy", 2, "2 ganlyniad"], ["cy", 3, "3 chanlyniad"], ["ar-EG", 2, "نتيجتان"], ["ar-EG", 5, "٥ نتائج"],
    ["ja", 2, "2 results"], ["not a language", 2, "2 results"],
  ]) {
    const answer = (route) => route.fulfill({ json: { total, items: [{ id: "1", ref: "a" }] }, headers: { "Access-Control-Allow-Origin": "*" } });
    const page = await visit({ lang, prepare: (page) => page.route("**/v1/search*", answer) });
    assert.equal((await page.locator(".count").textContent()).replace(/\s/g, " "), expected);
    assert.deepEqual(await page.part("form").evaluate((form) => getComputedStyle(form).direction), lang.startsWith("ar") ? "rtl" : "ltr");
    const fetched = page.requested.flatMap((url) => url.match(/assets\/(\w\w)-/)?.[1] ?? []);
    assert.deepEqual(fetched, expected.includes("result") && lang !== "es" && lang !== "nl" ? [] : [lang.slice(0, 2)]);
  }
});

test("any string can be replaced, and the page's language can change", async () => {
  const page = await visit({ body: widget(`strings='{"results": {"one": "One treasure", "other": "{n} <treasures>"}}'`) });
  await page.statusSays("216 <treasures> Page 1 of 9");
  await page.evaluate(() => (document.documentElement.lang = "nl"));
  await page.statusSays("216 <treasures> Pagina 1 van 9");
});

test("every translation is whole, keeps its placeholders, and says that it is machine-made", () => {
  const folder = `${ROOT}/widget/web/strings`;
  const read = (name) => JSON.parse(readFileSync(`${folder}/${name}`));
  const shape = (table) => Object.entries(table).map(([key, entry]) => [key, (entry.other ?? entry).match(/\{\w+\}/g)?.sort()]);
  for (const name of readdirSync(folder).filter((name) => name !== "en.json")) {
    const { _note, ...table } = read(name);
    assert.match(_note, /Machine-made/);
    assert.deepEqual(shape(table), shape(read("en.json")), name);
  }
});
