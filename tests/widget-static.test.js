import assert from "node:assert/strict";
import { after, afterEach, test } from "node:test";
import { THEMES, staticStates, violations } from "./support/states.js";
import { startStaticHost } from "./support/static-host.js";
import { PHONE, hold, startSite, withHelpers } from "./support/visit.js";
import { ROOT, fileWith, folderWith, jsonLines, run, start, until } from "./support/vitrine.js";

const SITE = `${ROOT}/dist/www/static`;
const [host, elsewhere] = [await startStaticHost(SITE), await startStaticHost(SITE, { headers: { "Access-Control-Allow-Origin": "*" } })];
const site = await startSite();
afterEach(site.closePages);
after(() => Promise.all([host.stop(), elsewhere.stop(), site.stop()]));

async function open(url, options) {
  const page = withHelpers(await site.browser.newPage({ viewport: { width: 1280, height: 900 }, ...options }));
  await page.goto(url);
  return page;
}
const searchCommand = async (folder, ...args) => JSON.parse((await run(["search", folder, ...args, "--json"])).stdout);
const buildOf = async (records, out = folderWith()) => (await run(["build", fileWith("a.jsonl", jsonLines(records)), "--out", out]), out);
const box = (page, name) => page.getByRole("checkbox", { name });

test("a built site works under a sub-path on a plain host, off the main thread", async () => {
  const page = await open(`${host.url}/?q=harbor+skerow`);
  await page.statusSays("for “harbor skerrow”");
  await page.part("loosened").getByText("similar to “harbor skerow”").waitFor();
  await page.part("link").first().click();
  await page.part("fields").getByText("Invented for the Vitrine demo").waitFor();
  await page.locator(".stage img").evaluate((image) => image.decode());
  assert.deepEqual([page.workers().length, page.problems], [1, []]);
});

test("the manifest, which holds the root, loads while the engine does, and only once", async () => {
  const page = withHelpers(await site.browser.newPage());
  const release = await hold(page.context(), "**/engine_bg*");
  const { root } = await (await fetch(`${host.url}/vitrine-index.json`)).json();
  const times = (path) => host.sent.filter((file) => file.path.endsWith(path)).length;
  host.sent.length = 0;
  await page.goto(`${host.url}/?q=harbour`);
  await until(() => times("vitrine-index.json"));
  assert.ok(!host.sent.some((file) => file.path.includes("engine_bg")));
  release();
  await page.part("item").first().waitFor();
  assert.deepEqual([times("vitrine-index.json"), times(root)], [1, 0]);
});

test("the browser's engine and the command agree", async (t) => {
  const titles = ["Míša", "İSTANBUL ΟΔΌΣ", "新幹線の駅", "幹の新しい線", "Ｓｔｒａßｅ", "Horses", "A Horse", "Horseback"];
  const folder = await buildOf(titles.map((title, id) => ({ id: `r${id}`, title })));
  const own = await startStaticHost(folder);
  t.after(own.stop);
  const page = await open(`${own.url}/`);
  await page.statusSays("8 results");
  for (const words of ["MISA", "İstanbul οδός", "新幹線", "strasse", "horse", "hrose"]) {
    const shown = page.evaluate(() => new Promise((resolve) => addEventListener("vitrine:results", (event) => resolve(event.detail.items.map((item) => item.id)), { once: true })));
    await page.searchFor(words);
    const expected = (await searchCommand(folder, words)).items.map((item) => item.id);
    assert.ok(expected.length);
    assert.deepEqual(await shown, expected, words);
  }
});

test("facets, years and sorting work by keyboard, live in the URL, and come off as chips", async () => {
  const page = await open(`${host.url}/`);
  await box(page, /^Ceramics/).press("Space");
  await page.statusSays("36 results");
  await until(() => box(page, /^Ceramics/).evaluate((input) => input.matches(":focus")));
  await box(page, /^Paintings 72/).press("Space");
  await page.statusSays("108 results");
  await page.part("from").fill("1900");
  await page.keyboard.press("Tab");
  await page.part("sort").selectOption("Newest first");
  const expected = await searchCommand(SITE, "--filter", "type=Ceramics", "--filter", "type=Paintings", "--from", "1900", "--sort", "-date");
  const showsExpected = async () => {
    await page.statusSays(`${expected.total} results`);
    await until(async () => String(await page.part("title").allTextContents()) === String(expected.items.map((item) => item.title)));
  };
  await showsExpected();
  assert.equal(new URL(page.url()).search, "?f.type=Ceramics&f.type=Paintings&from=1900&sort=-date");

  await page.reload();
  await showsExpected();
  assert.deepEqual([await box(page, /^Ceramics/).isChecked(), await page.part("from").inputValue(), await page.part("sort").inputValue()], [true, "1900", "-date"]);
  await page.getByLabel("Remove filter: Paintings").click();
  await until(async () => !(await box(page, /^Paintings/).isChecked()));
  await page.part("clear").click();
  await page.statusSays("216 results");
  assert.deepEqual([page.params(), await page.part("from").inputValue()], [{ sort: "-date" }, ""]);
});

test("a long facet can be searched, and its values may hold commas, dots and strokes", async (t) => {
  const maker = (id) => (id === 39 ? "Thackrah, C. T. & Son/Leeds" : `Maker ${id % 19}`);
  const own = await startStaticHost(await buildOf(Array.from({ length: 40 }, (_, id) => ({ id, title: "Jug", maker: maker(id), picture: id % 4 ? "" : "https://pictures.test/a.jpg" }))));
  t.after(own.stop);
  const page = await open(`${own.url}/`);
  // The box is hidden until the list has loaded. A click waits for that, and typing does not.
  await page.getByLabel("Search this list: Maker").click();
  await page.keyboard.type("t. & son/");
  await box(page, /^Thackrah/).check();
  await page.statusSays(/^1 result/);
  assert.equal(page.params()["f.maker"], maker(39));
  await page.goBack();
  await box(page, "Only with a picture").check();
  await page.statusSays("10 results");
});

test("on a phone the filters are a drawer, which hides nothing that has the focus", async () => {
  const page = await open(`${host.url}/`, { viewport: PHONE });
  await page.statusSays("216 results");
  assert.equal(await box(page, /^Prints/).isVisible(), false);
  await page.part("open-filters").click();
  await page.locator("summary", { hasText: "Subjects" }).click();
  await box(page, /^Plants/).check();
  await page.statusSays("36 results");
  await page.part("close-filters").click();
  assert.equal(await page.locator(":popover-open").count(), 0);
  await page.part("open-filters").click();
  await page.part("close-filters").press("Tab");
  assert.equal(await page.locator(":popover-open").count(), 0);
});

test("completions are chosen by keyboard or by pointer, and Escape keeps what was typed", async () => {
  const page = await open(`${host.url}/`);
  await page.getByRole("combobox", { name: "Search the collection" }).pressSequentially("harb");
  await page.getByRole("option", { name: "harbour" }).waitFor();
  await page.keyboard.press("Escape");
  assert.deepEqual([await page.part("completions").isVisible(), await page.part("input").inputValue()], [false, "harb"]);
  await page.keyboard.type("our ske");
  await page.getByRole("option", { name: "harbour skerrow" }).waitFor();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.statusSays("for “harbour skerrow”");
  await page.part("input").fill("tex");
  await page.getByRole("option", { name: "textiles" }).click();
  await page.statusSays("36 results for “textiles”");
});

for (const missing of [undefined, "<!doctype html><title>Home</title>"]) {
  test(`an open page recovers from a redeploy, where a missing file is ${missing ? "the home page" : "a 404"}`, async (t) => {
    const records = (word) => Array.from({ length: 200 }, (_, id) => ({ id, title: `${word} ${id}` }));
    const folder = await buildOf(records("Jug"));
    const own = await startStaticHost(folder, { missing, headers: { "Cache-Control": "max-age=3600" } });
    t.after(own.stop);
    const page = await open(`${own.url}/`);
    await page.statusSays("200 results");
    await buildOf(records("Bowl"), folder);
    await page.searchFor("bowl");
    await page.statusSays("200 results for “bowl”");
  });
}

test("an index of a newer format is reported", async () => {
  const newer = (page) => page.context().route("**/vitrine-index.json", (route) => route.fulfill({ json: { format: 99 }, headers: { "Access-Control-Allow-Origin": "*" } }));
  const page = await site.visit(elsewhere, { prepare: newer });
  await page.part("error").getByText("reload the page").waitFor();
  assert.ok(page.problems.some((text) => text.includes("the index has format 99")));
});

test("an index on another origin works, in a worker or, where the CSP forbids one, on the page", async () => {
  const policy = `default-src ${elsewhere.origin} 'wasm-unsafe-eval'; require-trusted-types-for 'script'`;
  for (const [extra, workers] of [[`; worker-src blob: ${elsewhere.origin}; trusted-types vitrine`, 1], ["", 0], ["; trusted-types 'none'", 0]]) {
    const page = await site.visit(elsewhere, { search: "?q=invented", body: `<vitrine-search index="${elsewhere.url}"></vitrine-search>`, headers: { "Content-Security-Policy": policy + extra } });
    await page.statusSays("216 results");
    assert.equal(page.problems.some((text) => text.includes("main thread")), !workers, `${extra}: ${page.problems}`);
  }
});

test("the demo has a static page, and its other page never loads the engine", async (t) => {
  const demo = await start(["demo"]);
  t.after(() => demo.stop());
  const page = await open(demo.url);
  await page.statusSays("216 results");
  assert.deepEqual(page.requested.filter((url) => url.includes("engine")), []);
  await page.getByRole("link", { name: "Static site", exact: true }).click();
  await box(page, /^Paintings 72/).waitFor();
});

for (const [theme, look] of Object.entries(THEMES)) {
  test(`axe finds nothing in the filters' states, ${theme}`, async () => {
    for (const viewport of [{ ...PHONE, width: 320 }, undefined]) {
      for (const [name, { reach, ...state }] of Object.entries(staticStates("oil"))) {
        const page = await site.visit(elsewhere, { ...state, ...look, ...(viewport && { viewport }) });
        await reach(page);
        assert.deepEqual(await violations(page), [], name);
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), name);
        await site.closePages();
      }
    }
  });
}
