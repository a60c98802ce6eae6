import assert from "node:assert/strict";
import { test } from "node:test";
import { setting } from "./support/repositories/setting.js";
import { startSite } from "./support/visit.js";

test("the owner can say which field is the maker, and a live item has years", async (t) => {
  const { edge, repository } = await setting(t, "ibase", '[source.map]\nmaker = "KILN"');
  Object.assign(repository.records[0], { date: "c.1897–9", more: [["KILN", "Skerrow Pottery"]] });
  const [item] = (await edge.search({ q: "jug 01" })).json.items;
  assert.deepEqual([item.maker, item.years], ["Skerrow Pottery", [1897, 1899]]);
});

test("a related item opens that item, and closing it returns to the results", async (t) => {
  const { edge, repository } = await setting(t, "ibase");
  repository.records[0].related = [{ id: "103", title: "Jug 03" }];
  repository.records[1].title = "Jug 03";
  const { json } = await edge.item((await edge.search({ q: "jug 01" })).json.items[0].ref);
  assert.equal((await edge.item(json.related_refs[0].ref)).json.id, "103");

  const site = await startSite();
  t.after(site.stop);
  const page = await site.visit(edge, { search: "?q=jug+01" });
  await page.part("item").getByRole("link").first().click();
  await page.part("detail").getByRole("link", { name: /Jug 03/ }).click();
  await page.part("detail").getByText("Unobtainium2").waitFor();
  await page.part("close").click();
  await page.part("detail").waitFor({ state: "hidden" });
  assert.equal(new URL(page.url()).search, "?q=jug+01");
});
