// `vitrine build --site-url`.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertValid, crawl, listedIn, readPage, textAt } from "./support/crawler.js";
import { publish } from "./support/published.js";
import { PICTURE } from "./support/repositories/records.js";
import { fileWith, folderWith, jsonLines, realData, run } from "./support/vitrine.js";

const exportOf = (records) => join(folderWith({ "objects.jsonl": jsonLines(records), "jug.webp": PICTURE }), "objects.jsonl");
const published = (t, records, config = '[export]\nid = "id"') => publish((stop) => t.after(stop), exportOf(records), config);
const jugs = (count) => Array.from({ length: count }, (_, at) => ({ id: at + 1, title: `Jug ${at + 1}` }));

const chicago = realData("chicago/records.jsonl");
test("a crawler reaches every Chicago painting, on a static build and through the Worker", chicago.options, async (t) => {
  const paintings = readFileSync(chicago.path, "utf8").trim().split("\n").map((line) => JSON.parse(line));
  const site = await publish((stop) => t.after(stop), chicago.path);
  for (const root of [site.url, (await site.edge()).url]) {
    const pages = await crawl(`${root}/sitemap.xml`);
    assert.deepEqual(pages.map(({ title }) => title).sort(), paintings.map(({ title }) => title.replace(/\s+/g, " ").trim()).sort());
    for (const page of pages) {
      assert.deepEqual([page.canonical, page.preview("url"), page.data.url], Array(3).fill(page.url));
      assert.deepEqual([page.preview("title"), page.data.name], [page.title, page.title]);
      assert.equal((await fetch(page.preview("image"), { method: "HEAD" })).status, 200);
      assert.equal(page.html.match(/<li>/g).length, 6, page.url);
      await assertValid(page.html);
    }
  }
});

test("any id makes a name of its own that Windows and macOS take", async (t) => {
  const ids = ["a", "A", "a.", "a-", "a/b", "a-b", "a b", "..", "../../up", "CON", "con", "lpt1", "index", "nul.txt", "é", "e\u0301", "界", "姫", "x:y*?", "%2e", "_a", "z".repeat(400), `${"z".repeat(400)}y`];
  const site = await published(t, ids.map((id, at) => ({ id, title: `Jug ${at}` })));
  const names = readdirSync(join(site.folder, "item"));
  assert.equal(names.length, ids.length);
  for (const name of names) assert.match(name, /^(?!(con|nul|lpt\d|index)\.)[a-z\d][a-z\d_-]{0,60}\.html$/);
  for (const root of [site.url, (await site.edge()).url]) {
    assert.deepEqual((await crawl(`${root}/sitemap.xml`)).map(({ title }) => title), ids.map((_, at) => `Jug ${at}`));
  }
});

test("a page's address is the same in every release", async (t) => {
  const site = await published(t, ["12", "a-b", "N01.5"].map((id) => ({ id, title: "Jug" })));
  const paths = (await site.search()).items.map(({ page }) => page.slice(site.url.length));
  assert.deepEqual(paths, ["/item/12.html", "/item/a-b.html", "/item/n01-5_lr2mpvs0kh8v.html"]);
});

test("a record's text stays text in the HTML, its attributes and its JSON-LD", async (t) => {
  const odd = `5 < 6 </script ><!-- " onload="x ' {{ 7 * 7 }} & \u2028 ]]>`;
  const site = await published(t, [{ id: 1, title: `A ${odd}`, maker: odd, description: odd, subjects: [odd], rights: odd, medium: "a\u0001b", picture: "jug.webp" }]);
  const [page] = await crawl(`${site.url}/sitemap.xml`);
  const { title } = (await site.search()).items[0];
  assert.match(title, /5 < 6.*onload="x ' {{ 7/);
  assert.deepEqual([page.title, page.preview("title"), page.data.name], [title, title, title]);
  // The two scripts are the JSON-LD and the loader.
  assert.deepEqual([page.html.match(/<\/script/g).length, page.html.includes("<!--"), page.html.includes("\u0001")], [2, false, false]);
  await assertValid(page.html);
});

test("a withdrawn record's page is deleted, and all go with --no-pages", async (t) => {
  const file = exportOf(jugs(3));
  const site = await publish((stop) => t.after(stop), file);
  writeFileSync(file, jsonLines(jugs(3).slice(1)));
  await site.build();
  assert.deepEqual(readdirSync(join(site.folder, "item")), ["2.html", "3.html"]);
  assert.deepEqual(await listedIn(`${site.url}/sitemap.xml`), [`${site.url}/item/2.html`, `${site.url}/item/3.html`]);
  await site.build(["--no-pages"]);
  assert.deepEqual(readdirSync(site.folder).sort(), [".vitrine-files", "assets", "data", "index.html", "vitrine-index.json", "vitrine.js"]);
  assert.equal((await site.search()).items[0].page, undefined);
});

test("the owner's own sitemap is never replaced, and a bad address is refused", async () => {
  const folder = folderWith({ "sitemap.xml": "mine" });
  const build = (url) => run(["build", exportOf(jugs(2)), "--out", folder, "--site-url", url]);
  assert.match((await build("https://museum.example/")).stderr, /did not write its sitemap.xml/);
  assert.equal(readFileSync(join(folder, "sitemap.xml"), "utf8"), "mine");
  assert.match((await build("museum.example")).stderr, /a whole address/);
  assert.match((await build("https://museum.example/?a=1")).stderr, /address of a folder/);
});

test("a sitemap is split at 50,000, and the build says what a host would refuse", async (t) => {
  const site = await published(t, jugs(50_001));
  assert.equal((await listedIn(`${site.url}/sitemap-1.xml`)).length, 50_000);
  assert.equal(new Set(await listedIn(`${site.url}/sitemap.xml`)).size, 50_001);
  assert.match(site.stderr, /warning: with its pages the site has 5\d{4} files.*20,000.*kind = "index"/);
  const edge = await site.edge();
  assert.equal(new Set(await listedIn(`${edge.url}/sitemap.xml`)).size, 50_001);
});

test("the owner gives the name, language, notice and stylesheet", async (t) => {
  const config = '[site]\nname = "Musée & Co"\nlanguage = "fr-CA"\nnotice = "Prudence."\nstylesheet = "/css/own.css"\nsearch_page = "https://museum.example/art?lang=fr"';
  const site = await published(t, [{ id: 1, title: "Jug", maker: "Ada Fenwick (British, 1801–1870)", date: "1850", number: "1900.1" }], config);
  const html = await textAt(`${site.url}/item/1.html`);
  const expected = ['<html lang="fr-CA"', "Jug – Musée &amp; Co</title>", "Prudence.", 'href="/css/own.css"', "art?lang=fr&amp;f.maker=Ada%20Fenwick", "Citer"];
  for (const part of expected) assert.ok(html.includes(part), part);
  assert.ok(html.includes(`Ada Fenwick, Jug, 1850. Musée &amp; Co, 1900.1. ${site.url}/item/1.html`));
  assert.match(await textAt(`${site.url}/`), /<html lang="fr-CA"[^]*<h1>Musée/);
});

test("a template of the owner's own is escaped too, and its faults are named", async (t) => {
  const configWith = (template) => join(folderWith({ "vitrine.toml": '[site]\ntemplate = "page.txt"', "page.txt": template }), "vitrine.toml");
  const records = [{ id: 1, title: '5 < 6 "jug"' }];
  const own = await published(t, records, configWith("<h1>{{ item.title }}</h1>"));
  assert.equal(await textAt(`${own.url}/item/1.html`), "<h1>5 &lt; 6 &quot;jug&quot;</h1>");
  const extended = await published(t, records, configWith('{% extends "record.html" %}{% block footer %}<footer>Ours</footer>{% endblock %}'));
  assert.match(await textAt(`${extended.url}/item/1.html`), /og:title[^]*<footer>Ours/);

  const out = join(folderWith(), "site");
  const broken = await run(["build", fileWith("a.jsonl", jsonLines(records)), "--out", out, "--config", configWith("\n{% if %}")]);
  assert.match(broken.stderr, /the template under \[site\] is at fault: syntax error.*:2\)/);
  assert.ok(!existsSync(out));
});

test("a covered picture is in no preview, no card and no <img>", async (t) => {
  const warnings = ["Human remains", "yes", "No", ""];
  const records = warnings.map((warning, at) => ({ id: at + 1, title: "Blue jug", warning, picture: `https://pictures.example/${at + 1}.jpg` }));
  for (const [fields, reason] of [['["warning"]', { reason: "Human remains" }], ["[]", {}]]) {
    const site = await published(t, records, `[export]\ncover = "warning"\nfields = ${fields}`);
    assert.deepEqual((await site.search()).items.map(({ cover }) => cover), [reason, {}, undefined, undefined]);
    for (const root of [site.url, (await site.edge()).url]) {
      const pages = await crawl(`${root}/sitemap.xml`);
      assert.deepEqual(pages.map((page) => [page.preview("image"), page.data.image].filter(Boolean).length), [0, 0, 2, 2]);
      for (const { html } of pages) assert.doesNotMatch(html, /<img[^>]*[12]\.jpg/);
      assert.equal(pages[0].html.includes("Human remains"), Boolean(reason.reason));
      await assertValid(pages[0].html);
    }
  }
});

test("rights are named, linked and filtered by, and only open ones give a download", async (t) => {
  const stated = ["http://creativecommons.org/licenses/by/4.0/", "CC-BY 4.0", "In Copyright", "© A maker"];
  const site = await published(t, stated.map((licence, at) => ({ id: at + 1, title: "Jug", licence, picture: "jug.webp" })), '[export]\nfacets = []');
  const { items, facets } = await site.search();
  assert.deepEqual(items.map(({ rights }) => rights), [
    { label: "CC BY 4.0", url: stated[0] },
    { label: "CC-BY 4.0", url: "https://creativecommons.org/licenses/by/4.0/" },
    { label: "In Copyright", url: "https://rightsstatements.org/vocab/InC/1.0/" },
    { label: "© A maker" },
  ]);
  assert.deepEqual(facets.find(({ name }) => name === "rights").values[0], { value: "CC BY 4.0", count: 2 });
  assert.equal((await site.search("--filter", "rights=CC BY 4.0")).total, 2);
  const pages = await Promise.all(items.map(async ({ page }) => readPage(await textAt(page))));
  assert.deepEqual(pages.map(({ html }) => / download="Jug/.test(html)), [true, true, false, false]);
  assert.equal(pages[2].data.license, items[2].rights.url);
});

test("a yes under Is Public Domain is a statement of rights", async (t) => {
  const site = await published(t, [true, false].map((flag, at) => ({ id: at + 1, title: "Jug", "Is Public Domain": flag })));
  assert.deepEqual((await site.search()).items.map(({ rights }) => rights?.label), ["Public domain", undefined]);
});
