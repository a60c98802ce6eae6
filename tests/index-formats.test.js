// Each fixture was built by the release that brought in its format, and is never rebuilt. Of format 4's filter of real
// words, only the files that these searches need are kept.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { after, test } from "node:test";
import { edgeFor } from "./support/repositories/setting.js";
import { startStaticHost } from "./support/static-host.js";
import { startSite } from "./support/visit.js";
import { ROOT, folderWith, run } from "./support/vitrine.js";

const site = await startSite();
after(site.stop);

const summary = ({ id, title }) => [id, title];
const CAFE = [["0042", "Café at Dusk"]];

for (const format of [1, 2, 3, 4]) {
  const fixture = `${ROOT}/tests/fixtures/index-${format}`;

  test(`an index of format ${format} opens in the command`, async () => {
    const search = async (...args) => JSON.parse((await run(["search", fixture, ...args, "--json"])).stdout);
    const found = await search("cafe dsuk", "--from", "1990", "--sort", "title");
    assert.deepEqual(found.items.map(summary), CAFE);
    assert.deepEqual(found.items[0].subjects, ["Night", "Cafés"]);
    assert.equal((await search('"ink and wash"')).items[0].id, "43");
  });

  test(`an index of format ${format} opens in the Worker and the widget`, async (t) => {
    const folder = folderWith();
    cpSync(`${ROOT}/dist/www/static`, folder, { recursive: true });
    cpSync(fixture, folder, { recursive: true });
    const host = await startStaticHost(folder, { headers: { "Access-Control-Allow-Origin": "*" } });
    t.after(host.stop);

    const edge = await edgeFor(t, `[[source]]\nname = "old"\nkind = "index"\nurl = "${host.url}"`);
    const { items } = (await edge.search({ q: "pictures of cafes at dusk" })).json;
    assert.deepEqual(items.map(summary), CAFE);
    assert.deepEqual((await edge.item(items[0].ref)).json.subjects, ["Night", "Cafés"]);

    const page = await site.visit(host, { search: "?q=cafe+dsuk&item=i1.0042" });
    await page.part("detail").getByText("Cafés").waitFor();
    await page.statusSays("1 result for “cafe dusk”");
    assert.equal(host.sent.some(({ path }) => path.includes("older")), format < 4);
  });
}

test("an index of format 3 has its pages, covers, colours, similar works and long galleries", async () => {
  const search = async (...args) => JSON.parse((await run(["search", `${ROOT}/tests/fixtures/index-3`, ...args, "--json"])).stdout).items;
  const [cafe] = await search("--colour", "3f6cab");
  assert.deepEqual([cafe.page, cafe.cover], ["https://museum.example/art/item/0042.html", { reason: "Flashing lights" }]);
  const [similar] = await search("--like", "0042");
  assert.deepEqual([similar.id, similar.images.length], ["43", 40]);
});

test("an index of format 4 has its languages and fields", async () => {
  const search = async (...args) => JSON.parse((await run(["search", `${ROOT}/tests/fixtures/index-4`, ...args, "--json"])).stdout).items;
  const [harbour] = await search("medium:wash", "--lang", "cy");
  assert.deepEqual([harbour.title, harbour.page, harbour.fields.at(-1).lang], ["Yr Harbwr", "https://museum.example/art/item/cy/43.html", "en"]);
  assert.deepEqual(await search("title:wash"), []);
});
