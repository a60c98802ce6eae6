import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, test } from "node:test";
import { states, staticStates, violations } from "./support/states.js";
import { startStaticHost } from "./support/static-host.js";
import { startSite, withHelpers } from "./support/visit.js";
import { ROOT, start } from "./support/vitrine.js";

const [demo, site] = [await start(["demo"]), await startSite()];
afterEach(site.closePages);
after(() => Promise.all([demo.stop(), site.stop()]));

async function open(path) {
  const page = withHelpers(await site.browser.newPage({ viewport: { width: 320, height: 700 }, permissions: ["clipboard-read", "clipboard-write"] }));
  await page.goto(demo.url + path);
  await page.part("item").first().waitFor();
  return page;
}

for (const path of ["index.html", "static.html", "exhibition.html", "museums/gallery.html", "museums/school.html", "builder.html", "welsh/index.html", "welsh/index.cy.html"]) {
  test(`${path} shows results, fits a phone and passes axe`, async () => {
    const page = await open(path);
    assert.deepEqual([await violations(page), page.problems, await page.evaluate(() => document.documentElement.scrollWidth)], [[], [], 320]);
  });
}

test("the builder's choices change the widget, and its snippet gives the same on another site", async () => {
  const page = await open("builder.html");
  await page.getByLabel("Language").selectOption("fr");
  await page.locator("[name=layout]").selectOption("list");
  await page.getByLabel("First search").fill('"harbour at" <');
  await page.getByLabel("Text", { exact: true }).fill("#003366");
  await page.getByRole("button", { name: "Copy" }).click();
  const pasted = await site.visit({ url: demo.url.slice(0, -1) }, { body: await page.evaluate(() => navigator.clipboard.readText()) });
  for (const shown of [page, pasted]) {
    await shown.statusSays("résultats");
    await shown.locator("mark").first().waitFor();
    assert.deepEqual([await shown.part("input").inputValue(), await shown.part("title").first().evaluate((title) => getComputedStyle(title).color)], ['"harbour at" <', "rgb(0, 51, 102)"]);
  }
  await page.locator("[name=source]").selectOption("index");
  await page.part("open-filters").waitFor();
  assert.match(await page.locator("#snippet").inputValue(), /static\/vitrine\.js/);
});

test("the builder's static piece, in a dark scheme, looks on another origin as its preview did", async () => {
  const page = await open("builder.html");
  await page.locator("[name=source]").selectOption("index");
  await page.locator("[name=layout]").selectOption("strip");
  await page.getByLabel("Only these objects").fill("3 1");
  await page.getByLabel("Text", { exact: true }).fill("#eeeeee");
  await page.getByLabel("Background").fill("#111111");
  const pasted = await site.visit(undefined, { body: await page.locator("#snippet").inputValue() });
  for (const shown of [page, pasted]) {
    await shown.locator("vitrine-search").scrollIntoViewIfNeeded();
    await shown.locator("[data-layout=strip] [part=title]").nth(1).waitFor();
    assert.deepEqual((await shown.part("title").allTextContents()).map((title) => title.split(" ")[0]), ["Dawn:", "Harbour"]);
    assert.equal(await shown.locator("vitrine-search").evaluate((widget) => getComputedStyle(widget).backgroundColor), "rgb(17, 17, 17)");
  }
});

test("the builder says why a static site without CORS will not work elsewhere, and what is wrong with a filter", async (t) => {
  const closed = await startStaticHost(`${ROOT}/dist/www/static`);
  t.after(closed.stop);
  const page = await open("builder.html");
  await page.locator("[name=source]").selectOption("index");
  await page.getByLabel("Only this part").fill("f.room=A");
  await page.keyboard.press("Tab");
  await page.locator("#warnings").getByText("f.room").waitFor();
  await page.getByLabel("Its address").fill(closed.url);
  await page.keyboard.press("Tab");
  await page.locator("#warnings").getByText("Access-Control-Allow-Origin").waitFor();
});

test("each of the school's buttons finds something", async () => {
  const page = await open("museums/school.html");
  for (const href of await page.locator("main li > a[href^='?q']").evaluateAll((links) => links.map((link) => link.href))) {
    await page.goto(href);
    await page.part("item").first().waitFor();
  }
});

test("the builder warns of poor contrast", async () => {
  const page = await open("builder.html");
  const warningsFor = async (text) => (await page.getByLabel("Text", { exact: true }).fill(text), page.locator("#warnings p").allTextContents());
  assert.match((await warningsFor("#777777"))[0], /^The text .* 4\.4 to 1/);
  assert.match((await warningsFor("#767676")).join(), /^The paler text/);
  assert.deepEqual(await warningsFor("#333333"), []);
});

test("the manifest names every attribute, and every part of every state", async () => {
  const [element] = JSON.parse(readFileSync(`${ROOT}/dist/custom-elements.json`)).modules[0].declarations;
  const names = (list) => list.map(({ name }) => name).sort();
  const page = await open("index.html");
  assert.deepEqual(names(element.attributes), (await page.evaluate(() => customElements.get("vitrine-search").observedAttributes)).sort());
  const seen = new Set();
  for (const [url, all] of [[demo.url.slice(0, -1), states("oil")], [`${demo.url}static`, staticStates("oil")]]) {
    for (const { reach, ...state } of Object.values(all)) {
      const withCors = (route) => route.fetch().then((response) => route.fulfill({ response, headers: { ...response.headers(), "access-control-allow-origin": "*" } }));
      const page = await site.visit({ url }, url.endsWith("static") ? { ...state, prepare: (page) => page.context().route("**/static/**", withCors) } : state);
      await reach(page);
      for (const part of await page.locator("[part]").evaluateAll((all) => all.flatMap((one) => [...one.part]))) seen.add(part);
      await site.closePages();
    }
  }
  assert.ok(seen.size > 30);
  assert.deepEqual([...seen].filter((part) => !names(element.cssParts).includes(part)), []);
});
