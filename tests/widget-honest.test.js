// What the widget says of answers that it is handed: counts, offers, respellings, help and languages.
import assert from "node:assert/strict";
import { test } from "node:test";
import { violations } from "./support/states.js";
import { PHONE, hold } from "./support/visit.js";
import { until } from "./support/vitrine.js";
import { firstTitleIs, searches, startWidgetTests, widget } from "./support/widget.js";

const { visit } = await startWidgetTests();
const ABOUT = { types: [], sorts: [], facets: [{ name: "type", label: "Type" }], browse: true, min_query_length: 1 };
const titled = (...titles) => titles.map((title, at) => ({ id: `${at}`, ref: `1.r${at}`, title }));

/** `results` gives the answer to a search's parameters. */
const answering = (results, about = {}) => async (page) => {
  const reply = (route, json) => route.fulfill({ json, headers: { "Access-Control-Allow-Origin": "*" } });
  await page.route("**/v1/about*", (route) => reply(route, { ...ABOUT, ...about }));
  await page.route("**/v1/search*", (route) => {
    const { items = [], ...rest } = results(new URL(route.request().url()).searchParams);
    return reply(route, { total: items.length, page: 1, per_page: 24, items, facets: [{ name: "type", values: [{ value: "Krug", count: 1 }] }], ...rest });
  });
  await page.addInitScript(() => addEventListener("vitrine:searched", ({ detail }) => (window.searched = detail)));
};
const langOf = (locator) => locator.first().evaluate((element) => element.closest("[lang]").lang);

test("every count is of matches, and an offered record has no place among them", async () => {
  const results = () => ({ items: titled("Portrait A", "Portrait B", "Likeness"), loosened: { related: 1, related_words: ["likeness"] } });
  const page = await visit({ search: "?q=portrait", viewport: PHONE, prepare: answering(results) });
  await page.statusSays(/^2 results for “portrait”$/);
  assert.equal(await page.part("related-heading").textContent(), "Related: likeness");
  assert.equal(await page.part("close-filters").textContent(), "Show 2 results");
  assert.deepEqual(await page.evaluate(() => window.searched), { query: "portrait", total: 2 });
  await page.part("link").nth(1).click();
  await page.part("detail").getByText("2 of 2").waitFor();
  await page.part("next-item").click();
  await page.part("detail").getByRole("status").getByText("Related: likeness").waitFor();
});

for (const [loosened, heading] of [[{ dropped: ["gay"] }, "Without “gay”"], [{ any_word: true }, "With some of the words"]]) {
  test(`with no match it says so, and offers the rest apart: ${heading}`, async () => {
    const prepare = answering(() => ({ items: titled("Two Men"), loosened: { related: 1, ...loosened } }));
    const page = await visit({ search: "?q=gay+men", prepare });
    await page.statusSays(/^Nothing found for “gay men”$/);
    await page.part("empty").getByRole("link", { name: "Search for “gay”" }).waitFor();
    assert.deepEqual([await page.part("related-heading").textContent(), await page.part("loosened").count()], [heading, 0]);
    assert.equal(await page.locator("[part=related-heading] + * [part=title]").textContent(), "Two Men");
    assert.equal((await page.evaluate(() => window.searched)).total, 0);
    assert.deepEqual(await violations(page), []);

    const alone = await visit({ body: widget('layout="record" query="gay men"'), prepare });
    await alone.part("empty").waitFor();
    assert.equal(await alone.part("record").count(), 0);
  });
}

test("a respelling is offered and announced, and searched for only when it is chosen", async () => {
  const results = (params) => (params.get("q") === "torah" ? { suggested: "torch <b>" } : { items: titled("Torch") });
  const page = await visit({ search: "?q=torah", prepare: answering(results) });
  await page.statusSays("Nothing found for “torah”. Did you mean “torch <b>”?");
  assert.deepEqual([searches(page), await violations(page)], [["?q=torah"], []]);
  await page.part("suggested").click();
  await firstTitleIs(page, "Torch");
  assert.equal(await page.part("input").inputValue(), "torch <b>");

  const beside = await visit({ search: "?q=trch", prepare: answering(() => ({ items: titled("Trch"), suggested: "torch" })) });
  await beside.getByRole("link", { name: "Did you mean “torch”?" }).waitFor();
});

test("operators, fields' names and excluded words are not marked, nor offered as searches", async () => {
  const title = "Title Not Or Maker Heart Disease Sick Old Pottery Cat Ada Dawn";
  const q = 'title:heart NOT disease -sick NOT "old dawn" pot* OR cat maker:"ada lee"';
  const page = await visit({ search: `?${new URLSearchParams({ q })}`, prepare: answering((params) => ({ items: params.get("q") === q ? titled(title) : [] })) });
  await firstTitleIs(page, title);
  assert.deepEqual(await page.part("mark").allTextContents(), ["Heart", "Pottery", "Cat", "Ada"]);
  await page.searchFor("title:heart NOT disease");
  await page.part("empty").waitFor();
  assert.deepEqual(await page.getByRole("link", { name: /^Search for/ }).allTextContents(), ["Search for “heart”"]);
});

for (const lang of ["en", "ar"]) {
  test(`the help is worked by keyboard, and moves nothing: ${lang}`, async () => {
    let release;
    const prepare = async (page) => {
      await answering(() => ({ items: titled("Jug") }), { syntax: true })(page);
      release = await hold(page, "**/*.wasm");
    };
    const page = await visit({ lang, viewport: PHONE, prepare });
    await firstTitleIs(page, "Jug");
    const places = () => Promise.all(["form", "submit", "item"].map(async (part) => Object.values(await page.part(part).boundingBox()).map(Math.floor)));
    const before = await places();
    release();
    const button = page.part("help").getByRole("button", { expanded: false });
    await button.waitFor();
    assert.ok(!page.requested.some((url) => url.includes("/help-")));
    await page.part("input").press("Tab");
    await page.keyboard.press("Enter");
    await page.part("help").getByRole("button", { expanded: true }).waitFor();
    assert.match((await page.part("help").getByRole("term").allTextContents()).join("|"), /^".+"\|title:.+\|maker:.+\|.+:.+\|.+ NOT .+\|.+ OR .+\|.+\*$/);
    assert.deepEqual([await places(), await violations(page)], [before, []]);
    await page.part("help-text").click();
    await page.keyboard.press("Escape");
    await button.waitFor();
    assert.equal((await page.focused()).part, "help-button");
    for (const close of [() => page.keyboard.press("Tab"), () => page.part("help-button").click(), () => page.locator("h1").click()]) {
      await button.click();
      await page.part("help-text").waitFor();
      await close();
      await page.part("help-text").waitFor({ state: "detached" });
    }
    assert.deepEqual(page.problems, []);
  });
}

test("a source that knows no operators has no help", async () => {
  const page = await visit({ prepare: answering(() => ({ items: titled("Jug") })) });
  await page.part("layout").first().waitFor();
  assert.equal(await page.part("help").count(), 0);
});

test("it asks once in the page's language, whatever the page's own address says, and again when that changes", async () => {
  const prepare = answering((params) => ({ items: titled(`Jug in ${params.get("lang")}`) }));
  const page = await visit({ lang: "cy-GB", search: "?lang=fr&q=jug", prepare });
  await page.part("layout").first().waitFor();
  await firstTitleIs(page, "Jug in cy");
  await page.evaluate(() => (document.documentElement.lang = "en-GB"));
  await firstTitleIs(page, "Jug in null");
  await page.evaluate(() => (document.querySelector("vitrine-search").lang = "DE"));
  await firstTitleIs(page, "Jug in de");
  await page.searchFor("mug");
  await until(() => searches(page).length === 4);
  assert.deepEqual(searches(page), ["?q=jug&lang=cy", "?q=jug", "?q=jug&lang=de", "?q=mug&lang=de"]);
  assert.deepEqual(page.params(), { lang: "fr", q: "mug" });
});

test("German records under an English interface are marked so, and each exception too", async () => {
  const fields = [
    { name: "text", label: "Beschreibung", values: ["Un pichet."], lang: "fr" },
    { name: "mark", label: "Stamp", values: ["Anker"], label_lang: "en" },
    { name: "note", label: "Notiz", values: ["Oud"], lang: "nl" },
  ];
  const items = [{ ...titled("Cruche")[0], maker: "Weber", type: "Krug", subjects: ["Mare"], langs: { title: "fr", subjects: "it" }, fields }, { id: "2", ref: "1.b", title: "" }];
  const prepare = answering(() => ({ items }), { language: "de", facets: [{ name: "type", label: "Gattung" }] });
  const langs = (scope, texts) => Promise.all(texts.map((text) => langOf(scope.getByText(text, { exact: true }))));
  const page = await visit({ search: "?f.type=Krug", prepare });
  await page.getByRole("checkbox").waitFor();
  assert.deepEqual(await langs(page.part("results"), ["Cruche", "Weber", "Krug", "Untitled"]), ["fr", "de", "de", "en"]);
  assert.deepEqual([...(await langs(page.part("facet"), ["Gattung", "Krug"])), ...(await langs(page.part("filter"), ["Krug"]))], ["de", "de", "de"]);
  await page.part("link").first().click();
  const texts = ["Cruche", "Weber", "Un pichet.", "Gattung", "Stamp", "Anker", "Notiz", "Oud", "Subjects", "Mare", "Copy link"];
  assert.deepEqual(await langs(page.part("detail"), texts), ["fr", "de", "fr", "de", "en", "de", "de", "nl", "en", "it", "en"]);
  assert.deepEqual(await violations(page), []);

  const card = ["title", "maker", "note"].map((name) => `<b data-field="${name}"></b>`).join("");
  const own = await visit({ body: widget("", `<template slot="card">${card}</template>`), prepare });
  await own.getByRole("checkbox").waitFor();
  assert.deepEqual(await langs(own.part("results"), ["Cruche", "Weber", "Oud"]), ["fr", "de", "nl"]);
});
