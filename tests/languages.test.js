// The demo's Welsh and English collection: as static files, behind the Worker, and as a snapshot.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { assertValid, crawl, readPage, textAt } from "./support/crawler.js";
import { publish } from "./support/published.js";
import { edgeFor } from "./support/repositories/setting.js";
import { startStandIn } from "./support/stand-in.js";
import { violations } from "./support/states.js";
import { PHONE, startSite, withHelpers } from "./support/visit.js";
import { ROOT, asEdge, fileWith, folderWith, run, source, start } from "./support/vitrine.js";
import { firstTitleIs, widget } from "./support/widget.js";

const [CSV, CONFIG] = ["csv", "toml"].map((ending) => join(ROOT, `www/sample/welsh.${ending}`));
const stops = [];
const [built, site] = [await publish((stop) => stops.push(stop), CSV, CONFIG), await startSite()];
const edge = await built.edge();
afterEach(site.closePages);
after(() => Promise.all([site.stop(), ...stops.map((stop) => stop())]));

async function open(url, options) {
  const page = withHelpers(await site.browser.newPage({ viewport: PHONE, ...options }));
  await page.goto(url);
  return page;
}
const langOf = (scope, text) => scope.getByText(text, { exact: true }).first().evaluate((element) => element.closest("[lang]").lang);
const alternates = (html) => [...html.matchAll(/<link rel="alternate" hreflang="(.*?)" href="(.*?)"/g)].map(([, lang, href]) => [lang, href]);

for (const [name, host] of [["a build", built], ["the Worker", edge]]) {
  test(`${name}: a Welsh page has Welsh cards, filters and records, and marks what is only in English`, async () => {
    const page = await site.visit(host, { lang: "cy" });
    await page.getByRole("checkbox", { name: /^Printiau/ }).check();
    await page.statusSays(/^2 /);
    assert.deepEqual(await Promise.all(["Colofnau melyn", "Blue Circles"].map((title) => langOf(page.part("results"), title))), ["cy", "en"]);
    await page.part("link").filter({ hasText: "Blue Circles" }).click();
    await page.part("fields").getByText("Colour woodcut").waitFor();
    const texts = ["Cyfrwng", "Maint", "Colour woodcut", "One of twelve prints made for the new library.", "Patrymau"];
    assert.deepEqual(await Promise.all(texts.map((text) => langOf(page.part("detail"), text))), ["cy", "cy", "en", "en", "cy"]);
    assert.deepEqual([await violations(page), page.problems], [[], []]);
  });

  test(`${name}: a word of either language finds the record, and an open one follows a change of language`, async () => {
    const page = await site.visit(host, { search: "?q=rhosyn" });
    await page.part("link").filter({ hasText: "Wild Rose" }).click();
    await page.part("fields").getByText("Size").waitFor();
    await page.evaluate(() => (document.documentElement.lang = "cy"));
    await page.part("detail").getByRole("heading", { name: "Rhosyn gwyllt" }).waitFor();
    await page.part("close").click();
    await page.searchFor("title:honey");
    await firstTitleIs(page, "Jar fêl felen");
    await page.getByRole("button", { name: "Cymorth chwilio" }).waitFor();
  });

  test(`${name}: a piece's links lead to the search in its own language`, async () => {
    const page = await site.visit(host, { lang: "cy", body: widget('layout="record" items="7"') });
    await page.getByRole("link", { name: "Cerameg" }).click();
    await firstTitleIs(page, "Jar fêl felen");
    assert.equal(await page.locator("html").getAttribute("lang"), "cy");
  });

  test(`${name}: every record has a page in each language, and each names the others`, async () => {
    const pages = await crawl(`${host.url}/sitemap.xml`);
    assert.equal(pages.length, 32);
    for (const { url, html, canonical } of pages) {
      const [[, english], [, welsh], unsaid] = alternates(html);
      assert.deepEqual([canonical, unsaid, html.match(/<html lang="(\w+)"/)[1]], [url, ["x-default", english], url === welsh ? "cy" : "en"]);
      assert.deepEqual(alternates(pages.find((other) => other.url === (url === welsh ? english : welsh)).html), alternates(html));
      await assertValid(html);
    }
    const page = await open(pages.find(({ title }) => title === "Blue Circles").url, { javaScriptEnabled: false });
    await page.getByRole("link", { name: "Cymraeg" }).click();
    assert.deepEqual(await Promise.all(["Blue Circles", "Colour woodcut", "Maint"].map((text) => langOf(page, text))), ["en", "en", "cy"]);

    const scripted = await open(page.url());
    await scripted.part("zoom-in").waitFor();
    assert.deepEqual([await violations(scripted), scripted.problems], [[], []]);
    await scripted.getByRole("searchbox").fill("fâs");
    await scripted.keyboard.press("Enter");
    await firstTitleIs(scripted, "Fâs goch");
    await scripted.getByRole("link", { name: "English" }).click();
    await firstTitleIs(scripted, "Aberllanw Harbour at Noon");
  });
}

test("the Worker's plain results keep their language with no script", async () => {
  const page = await open(`${edge.url}/?lang=cy`, { javaScriptEnabled: false });
  await page.getByRole("searchbox").fill("honey");
  await page.keyboard.press("Enter");
  await page.getByRole("link", { name: "Jar fêl felen" }).click();
  assert.equal(await page.locator("h1").textContent(), "Jar fêl felen");
});

test("pages go with their language or their record, even when the ledger is lost, and an edited search page stays", async (t) => {
  const rows = ["ID,Title,Title (cy),Title (de)", "1,Jug,Jwg,Krug", "2,Boat,Cwch,Boot"];
  const listing = (...languages) => `[site]\nlanguages = ${JSON.stringify(languages)}`;
  const [file, config] = [fileWith("objects.csv", rows.join("\n")), fileWith("vitrine.toml", listing("en", "cy", "de"))];
  const own = await publish((stop) => t.after(stop), file, config);
  const pages = () => readdirSync(own.folder, { recursive: true }).filter((path) => /^(item|index)/.test(path)).sort();
  async function rebuilt(flags, ...languages) {
    writeFileSync(config, listing(...languages));
    const { status, stderr } = await own.build(flags);
    assert.equal(status, 0, stderr);
    return pages();
  }
  assert.equal(pages().length, 12);
  writeFileSync(file, rows.slice(0, 2).join("\n"));
  assert.deepEqual(await rebuilt([], "en", "cy"), ["index.cy.html", "index.html", "item", "item/1.html", "item/cy", "item/cy/1.html"]);
  rmSync(join(own.folder, ".vitrine-files"));
  assert.deepEqual(await rebuilt(["--no-pages"], "en", "cy"), ["index.cy.html", "index.html"]);

  const page = await open(`${own.url}/`);
  await page.getByRole("link", { name: "Cymraeg" }).click();
  await firstTitleIs(page, "Jwg");
  assert.deepEqual([await violations(page), page.problems], [[], []]);

  // The ledger was made anew, and cannot vouch for a page that has since changed.
  writeFileSync(join(own.folder, "index.cy.html"), "Mine");
  await rebuilt([], "en", "de");
  assert.deepEqual([readFileSync(join(own.folder, "index.cy.html"), "utf8"), existsSync(join(own.folder, "index.de.html"))], ["Mine", true]);
});

test("with Welsh first, the API's default is still English, and the plain addresses are Welsh", async (t) => {
  const own = await publish((stop) => t.after(stop), CSV, '[site]\nlanguages = ["cy", "en"]');
  const worker = await own.edge();
  const firstIn = async (lang) => (await worker.search({ id: "7", ...lang })).json.items[0];
  const [english, welsh, german] = [await firstIn({}), await firstIn({ lang: "cy-GB" }), await firstIn({ lang: "de" })];
  assert.deepEqual([english, welsh, german].map(({ title, page }) => [title, page.slice(worker.url.length)]), [["Red Vase", "/item/art/7?lang=en"], ["Fâs goch", "/item/art/7"], ["Fâs goch", "/item/art/7"]]);
  assert.deepEqual(await Promise.all([english.page, welsh.page].map(async (url) => readPage(await textAt(url)).title)), ["Red Vase", "Fâs goch"]);
  assert.equal((await worker.get(`/v1/item?ref=${english.ref}&lang=cy`)).json.title, "Fâs goch");
  assert.deepEqual(await Promise.all(["", "?lang=cy"].map(async (lang) => (await worker.get(`/v1/about${lang}`)).json.language)), ["en", "cy"]);
  await firstTitleIs(await open(`${own.url}/?q=vase`), "Fâs goch");
  await firstTitleIs(await open(`${own.url}/index.en.html`), "Aberllanw Harbour at Noon");
});

for (const label of ["Medium", "Cyfrwng"]) {
  test(`a field that the Worker hides as ${label} is hidden in every language, and cannot be asked for`, async () => {
    const hiding = await built.edge(`hide_fields = ["${label}"]`);
    for (const lang of ["en", "cy"]) {
      const { json, text } = await hiding.search({ id: "7", whole: "1", lang });
      const whole = await hiding.get(`/v1/item?ref=${json.items[0].ref}&lang=${lang}`);
      assert.doesNotMatch(text + whole.text + (await textAt(whole.json.page)), /stoneware|crochenwaith/i);
    }
    assert.doesNotMatch((await hiding.get("/v1/about")).text + (await hiding.search({ q: "stonewear" })).text, /medium|suggested|corrected/i);
    const answerTo = async (q) => (await hiding.search({ q, exact: "1" })).json;
    assert.deepEqual(await Promise.all(["medium:stoneware", "cyfrwng:crochenwaith", "title:harb*"].map(async (q) => (await answerTo(q)).total)), [0, 0, 3]);
  });
}

test("a snapshot is in each language, and what is found behind it is marked as being in the first", async (t) => {
  const [standIn, folder] = [await startStandIn(), join(folderWith(), "search")];
  t.after(standIn.stop);
  await run(["init", folder, "--snapshot", "--pause", "0", "--url", standIn.url]);
  const config = join(folder, "vitrine.toml");
  writeFileSync(config, `${readFileSync(CONFIG, "utf8")}\n${source(standIn.url)}\n[publish]\nsnapshot = true`);
  rmSync(join(folder, "public"), { recursive: true });
  assert.equal((await run(["build", CSV, "--config", CONFIG, "--out", join(folder, "public")])).status, 0);
  rmSync(join(folder, "public/index.html"));
  const worker = asEdge(await start(["dev", "--config", config]));
  t.after(() => worker.stop());

  const { name, language } = (await worker.get("/v1/about?lang=cy")).json;
  assert.deepEqual([name, language, readPage(await textAt(`${worker.url}/item/art/7?lang=cy`)).title], ["Amgueddfa Aberllanw", "cy", "Fâs goch"]);
  standIn.items = [{ id: 99, title: "Zennor Quoit", fields: { Dimensions: "9 cm" } }];
  const [added] = (await worker.search({ q: "zennor", lang: "cy" })).json.items;
  for (const item of [added, (await worker.get(`/v1/item?ref=${added.ref}&lang=cy`)).json]) assert.deepEqual([item.langs.title, item.fields.at(-1).label], ["en", "Maint"]);
});

test("a live source is asked once for all languages, and gets the owner's labels in each", async (t) => {
  const standIn = await startStandIn();
  t.after(standIn.stop);
  standIn.items = [{ id: 1, title: "Krug", fields: { Stoff: "Ton", Marke: "Anker" } }];
  const labels = '[labels]\nstoff = "Werkstoff"\nmarke = { en = "Mark", cy = "Marc" }\n';
  const worker = await edgeFor(t, `[search]\nlanguage = "de"\n${labels}${source(standIn.url)}`);
  const labelsIn = async (lang) => (await worker.search({ q: "krug", ...lang })).json.items[0].fields.slice(-2).map(({ label, label_lang }) => [label, label_lang]);
  assert.deepEqual(await labelsIn({}), [["Werkstoff", undefined], ["Mark", "en"]]);
  assert.deepEqual(await labelsIn({ lang: "cy" }), [["Werkstoff", undefined], ["Marc", "cy"]]);
  assert.deepEqual(await labelsIn({ lang: "de" }), [["Werkstoff", undefined], ["Marke", undefined]]);
  assert.deepEqual([standIn.calls.length, (await worker.get("/v1/about")).json.language], [1, "de"]);
  const html = await textAt((await worker.search({ q: "krug" })).json.items[0].page);
  assert.match(html, /<html lang="en"[^]*<h1 dir="auto" lang="de">Krug[^]*<dt lang="de">Werkstoff[^]*<dt>Mark</);
});
