import assert from "node:assert/strict";
import { after, afterEach, test } from "node:test";
import { edgeFor } from "./support/repositories/setting.js";
import { startStandIn } from "./support/stand-in.js";
import { violations } from "./support/states.js";
import { startStaticHost } from "./support/static-host.js";
import { startSite } from "./support/visit.js";
import { folderWith, jsonLines, run, source, until } from "./support/vitrine.js";

const TITLES = ["The Old Cemetery", "A Graveyard Wall", "The Maid of Astolat", "Two Cobles"];
const records = Array.from({ length: 40 }, (_, id) => ({ id, title: TITLES[id] ?? "Jug", maker: id === 39 ? "Una O’Doran" : `Maker ${id % 19}` }));

async function build(config = "[search]") {
  const folder = folderWith({ "objects.jsonl": jsonLines(records), "vitrine.toml": config });
  const built = await run(["build", `${folder}/objects.jsonl`, "--config", `${folder}/vitrine.toml`, "--out", `${folder}/site`]);
  return { ...built, out: `${folder}/site` };
}

const host = await startStaticHost((await build()).out, { headers: { "Access-Control-Allow-Origin": "*" } });
const site = await startSite();
afterEach(site.closePages);
after(() => Promise.all([host.stop(), site.stop()]));

test("the widget says which words it dropped, and offers the exact search and the way back", async () => {
  const page = await site.visit(host, { search: "?q=the+famous+maid+of+astolat+painting" });
  await page.part("loosened").getByText("without “famous painting”").waitFor();
  await page.part("exact").click();
  await page.part("empty").waitFor();
  assert.equal(page.params().exact, "1");
  const offers = await page.part("empty").getByRole("link", { name: /^Search for/ }).allTextContents();
  assert.deepEqual(offers, ["famous", "astolat", "painting"].map((word) => `Search for “${word}”`));
  await page.getByRole("link", { name: "Include similar words" }).click();
  await page.statusSays(/^1 result/);
});

test("related records follow the matches under a heading of their own", async () => {
  const page = await site.visit(host, { search: "?q=graveyard" });
  await page.getByRole("heading", { name: "Related: cemetery" }).waitFor();
  const titlesIn = (at) => page.part("results").nth(at).locator('[part~="title"]').allTextContents();
  assert.deepEqual([await titlesIn(0), await titlesIn(1)], [["A Graveyard Wall"], ["The Old Cemetery"]]);
  assert.deepEqual(await violations(page), []);
});

test("a facet's find box folds as a search does, and a new search empties it", async () => {
  const page = await site.visit(host);
  const find = page.getByLabel("Search this list: Maker");
  await find.click();
  await page.keyboard.type("odoran");
  await page.getByRole("checkbox", { name: /^Una O’Doran/ }).waitFor();
  await page.searchFor("jug");
  await until(async () => (await find.inputValue()) === "");
});

test("the owner can add synonyms and turn related words off, and the command can be exact", async () => {
  const { out } = await build('[search]\nrelated_words = false\nsynonyms = [["coble", "fishing boat"]]');
  const total = async (...args) => JSON.parse((await run(["search", out, ...args, "--json"])).stdout).total;
  assert.equal(await total("graveyard"), 1);
  assert.equal(await total("fishing boats"), 1);
  assert.equal(await total("fishing boats", "--exact"), 0);
  assert.match((await build('[search]\nlanguage = "tlh"')).stderr, /one of en, /);
});

test("a live source that finds nothing is asked twice more at most, and the answer is cached", async (t) => {
  const repository = await startStandIn();
  t.after(repository.stop);
  repository.items = (params) => (params.get("criteria") === "harbour" ? [{ id: 1, title: "The Harbour" }] : []);
  const edge = await edgeFor(t, source(repository.url));
  const asked = () => repository.calls.splice(0).map(({ params }) => params.get("criteria"));

  const { json } = await edge.search({ q: "pictures of harbor" });
  assert.deepEqual(asked(), ["pictures of harbor", "harbor", "harbour"]);
  assert.deepEqual([json.total, json.corrected, json.loosened.dropped], [1, "harbour", ["pictures", "of"]]);
  assert.equal((await edge.search({ q: "pictures of harbor" })).cache, "hit");
  assert.equal((await edge.search({ q: "pictures of harbor", exact: "1" })).json.total, 0);
  assert.deepEqual(asked(), ["pictures of harbor"]);
  assert.equal((await edge.item(json.items[0].ref)).json.title, "The Harbour");
});
