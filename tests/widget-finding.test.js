// Runs alone, since the widget times both the typing and the source.
import assert from "node:assert/strict";
import { test } from "node:test";
import { errorXml } from "./support/stand-in.js";
import { hold } from "./support/visit.js";
import { until } from "./support/vitrine.js";
import { firstTitleIs, searches, startWidgetTests, widget } from "./support/widget.js";

const { standIn, visit } = await startWidgetTests("min_query_length = 2");

test("with no query it invites, or shows the query attribute's results", async () => {
  await (await visit()).part("invitation").waitFor();
  assert.equal(standIn.calls.length, 0);
  const page = await visit({ body: widget('query="owl" per-page="5" type="Ceramics" layout="list"') });
  await firstTitleIs(page, "owl 1");
  assert.deepEqual([await page.part("item").count(), await page.part("type").inputValue(), page.params()], [5, "Ceramics", {}]);
  assert.equal(await page.getByLabel("Show as a list").getAttribute("aria-pressed"), "true");
});

test("the first search goes out while the wasm loads, once, and needs no preflight", async () => {
  let release;
  const page = await visit({ search: "?q=early+bird&page=2", prepare: async (page) => (release = await hold(page, "**/*.wasm")) });
  await until(() => standIn.callsFor("early bird").length);
  release();
  await firstTitleIs(page, "early bird 25");
  await until(() => searches(page).length === 2);
  assert.deepEqual(searches(page), ["?q=early+bird&page=2", "?q=early+bird&page=3"]);
  assert.ok(!page.requested.some((url) => /assets\/(viewer|fr|ar)-/.test(url)));
  const [request] = await Promise.all([page.waitForRequest("**/v1/search*"), page.searchFor("later")]);
  assert.deepEqual(Object.keys(request.headers()).filter((name) => !/^(sec-|referer|user-agent|accept|origin)/.test(name)), []);
});

for (const enter of [true, false]) {
  test(`what is typed before the wasm arrives is kept, ${enter ? "with" : "without"} Enter`, async () => {
    let release;
    const page = await visit({ body: widget('query="owl"'), prepare: async (page) => (release = await hold(page, "**/*.wasm")) });
    await page.part("input").fill("tea po");
    if (enter) await page.keyboard.press("Enter");
    release();
    await firstTitleIs(page, "tea po 1");
    await page.keyboard.type("t");
    assert.equal(await page.part("input").inputValue(), "tea pot");
  });
}

test("typing searches a quick source, in one history entry, and not a slow one", async () => {
  const page = await visit();
  await page.part("invitation").waitFor();
  const entries = await page.evaluate(() => history.length);
  await page.part("input").pressSequentially("tea ");
  await firstTitleIs(page, "tea 1");
  standIn.misbehave = ({ answer }) => setTimeout(answer, 900);
  await page.keyboard.type("pot");
  await firstTitleIs(page, "tea pot 1");
  assert.equal(await page.evaluate(() => history.length), entries + 1);
  await page.keyboard.type("s");
  await page.waitForTimeout(700);
  assert.deepEqual(searches(page), ["?q=tea", "?q=tea+pot"]);
});

test("composed text is followed, and the Enter that confirms it does not submit", async () => {
  const page = await visit();
  await page.part("invitation").waitFor();
  await page.part("input").focus();
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Input.imeSetComposition", { text: "predict", selectionStart: 7, selectionEnd: 7 });
  await firstTitleIs(page, "predict 1");
  for (const init of [{ isComposing: true }, { keyCode: 229 }]) {
    await page.part("input").evaluate((input, init) => {
      input.value = "東京";
      input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true, ...init }));
      input.form.requestSubmit();
    }, init);
    assert.equal(page.params().q, "predict");
  }
  await page.keyboard.press("Enter");
  await firstTitleIs(page, "東京 1");
});

test("old results stay until new ones come, and a late answer changes nothing", async () => {
  const page = await visit({ search: "?q=first" });
  await firstTitleIs(page, "first 1");
  const release = await hold(page, "**/search?q=slow");
  await page.searchFor("slow");
  await page.locator("[aria-busy=true]").waitFor();
  await firstTitleIs(page, "first 1");
  await page.searchFor("fast");
  await firstTitleIs(page, "fast 1");
  await Promise.all([page.waitForEvent("requestfinished", (request) => request.url().endsWith("q=slow")), release()]);
  await page.waitForTimeout(200);
  assert.equal(await page.part("title").first().textContent(), "fast 1");
});

test("the next page is fetched ahead and shows without another request", async () => {
  const page = await visit({ search: "?q=ahead" });
  await until(() => searches(page).includes("?q=ahead&page=2"));
  await page.getByLabel("Page 2").click();
  await firstTitleIs(page, "ahead 25");
  assert.equal(searches(page).filter((search) => search.endsWith("page=2")).length, 1);
});

test("nothing is fetched ahead for a visitor who saves data", async () => {
  const prepare = (page) => page.addInitScript(() => Object.defineProperty(navigator, "connection", { value: { saveData: true } }));
  const page = await visit({ search: "?q=thrift", prepare });
  await firstTitleIs(page, "thrift 1");
  await page.waitForTimeout(500);
  assert.deepEqual(searches(page), ["?q=thrift"]);
});

test("matches are marked whatever their accents, and pictures are never cropped", async () => {
  standIn.items = [{ id: 1, title: "Míša at a 新幹線駅 and Misanthrope", thumbnail: `${standIn.origin}/picture` }, { id: 2, thumbnail: `${standIn.origin}/lost` }];
  const page = await visit({ search: `?q=${encodeURIComponent("MISA a 幹線")}` });
  await page.statusSays("2 results");
  assert.deepEqual(await page.part("mark").allTextContents(), ["Míša", "a", "幹線", "Misanthrope"]);
  await until(async () => (await page.locator("[part=item] img").count()) === 1);
  assert.equal(await page.locator("[part=item] img").evaluate((image) => getComputedStyle(image).objectFit), "contain");
});

test("old results are freed", async () => {
  const page = await visit();
  const devtools = await page.context().newCDPSession(page);
  const nodesAfter = async (words) => {
    for (const word of words) await page.searchFor(word).then(() => firstTitleIs(page, `${word} 1`));
    await page.picturesLoaded();
    for (let round = 0; round < 2; round++) await devtools.send("HeapProfiler.collectGarbage");
    return (await devtools.send("Memory.getDOMCounters")).nodes;
  };
  const [early, late] = [await nodesAfter(["jug", "cup"]), await nodesAfter([..."abcdefgh"].map((letter) => `pot${letter}`))];
  assert.ok(late < 2 * early, `${early} nodes became ${late}`);
});

test("nothing found offers a next step", async () => {
  standIn.items = (params) => (params.get("criteria") === "jug" ? [{ id: 1 }] : []);
  const page = await visit({ search: "?q=purple+jug" });
  await page.getByRole("link", { name: "Search for “jug”" }).click();
  await page.statusSays("1 result for “jug”");
  assert.equal(await page.part("input").inputValue(), "jug");
});

test("a failure offers a retry and tells the page; a bad query says how to mend it", async () => {
  standIn.misbehave = ({ response }) => response.end(errorXml("System error", "logon sesame"));
  const listen = (page) => page.addInitScript(() => addEventListener("vitrine:error", (event) => (window.failure = event.detail)));
  const page = await visit({ search: "?q=jug", prepare: listen });
  assert.doesNotMatch(await page.part("error").textContent(), /sesame/);
  assert.equal(await page.evaluate(() => window.failure.code), "source_error");
  standIn.misbehave = undefined;
  await page.part("retry").click();
  await firstTitleIs(page, "jug 1");
  await page.searchFor("j");
  await page.part("error").getByText("Type at least 2 letters.").waitFor();
  await page.context().setOffline(true);
  await page.searchFor("tunnel");
  await page.part("error").getByText("Check your connection").waitFor();
});

test("stale results say so", async () => {
  const stale = async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, json: { ...(await response.json()), stale: true } });
  };
  const page = await visit({ search: "?q=old&page=5", prepare: (page) => page.route("**/v1/search*", stale) });
  await page.getByText("saved earlier").waitFor();
  assert.equal(await page.part("item").count(), 4);
});
