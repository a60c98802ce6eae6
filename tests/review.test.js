// The page that `build --serve` shows an owner.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { after, test } from "node:test";
import { csv, read } from "./support/exports.js";
import { PICTURE } from "./support/repositories/records.js";
import { violations } from "./support/states.js";
import { DESKTOP, PHONE, startSite, withHelpers } from "./support/visit.js";
import { folderWith, run, start } from "./support/vitrine.js";

const ROWS = csv(
  "Object No,Title,Caption,Artist,Medium,Finder,Description,Notes,Use,Care,Is Public Domain,Public,Image",
  "K1,&lt;script&gt; trap,Set at low tide,Wenna Trelask,Willow,Morwen Hicks,Dug up by Morwen Hicks in May,Mended,general,,TRUE,Yes,a.webp",
  "K2,Mask,Worn at Lent,Jory Penhale,Alder,,Painted,,general,Sacred,FALSE,Yes,a.webp",
  "K3,Deed,Sealed,Jory Penhale,Paper,,Folded,,general,,FALSE,No,",
  "K4,Will,Witnessed,Jory Penhale,Paper,,Torn,,general,,FALSE,TBC,",
  "K5,Net,Hung to dry,Wenna Trelask,Hemp,,Tarred,,family only,,TRUE,Yes,",
);

const site = await startSite();
after(site.stop);

async function review(t, files = { "objects.csv": ROWS }, viewport = DESKTOP) {
  const folder = folderWith({ "a.webp": PICTURE, ...files });
  const at = (path) => join(folder, path);
  const server = await start(["build", at("objects.csv"), "--out", at("site"), "--serve"]);
  const page = withHelpers(await (await site.browser.newContext({ viewport })).newPage());
  t.after(() => site.closePages().then(() => server.stop()));
  const address = `${server.url}_review`;
  await page.goto(address);

  /** Does something, and waits for the page to show the answer. */
  async function act(action) {
    await Promise.all([page.waitForResponse((response) => response.request().method() === "POST"), action()]);
    await page.locator('#plan[aria-busy="false"]').waitFor();
  }
  const control = (role, name, list) => (list ? page.getByRole("list", { name: list }) : page).getByRole(role, { name, exact: true });
  return {
    ...{ at, address, server, page, act, control },
    preview: page.frameLocator("iframe"),
    doubts: () => control("list", "Doubts").getByRole("heading").allTextContents(),
    press: (name) => act(() => control("button", name).click()),
    tick: (name) => act(() => page.getByRole("checkbox", { name }).click()),
    choose: (column, label) => act(() => control("combobox", column, "Every column").selectOption({ label })),
    giveJob: (job, label) => act(() => control("combobox", job, "What each column is for").selectOption({ label })),
    showValues: (column) => act(() => page.getByText(`Values of ${column}`, { exact: true }).click()),
    async download() {
      const [file] = await Promise.all([page.waitForEvent("download"), control("link", "Download vitrine.toml").click()]);
      return readFileSync(await file.path(), "utf8");
    },
    published: async () => JSON.parse((await run(["search", at("site"), "--json"])).stdout).items,
  };
}

test("an owner answers each doubt, holds rows, hides a name, covers a picture, and saves a plan that --strict takes", async (t) => {
  const { at, page, act, doubts, press, tick, choose, showValues, download, published } = await review(t);
  assert.equal((await doubts()).length, 2);
  await press("Keep back: TBC");
  await press("That is right: Notes");
  await showValues("Use");
  await tick("Hold back rows where Use is family only");
  await choose("Finder", "Hidden, wherever it is repeated");
  await showValues("Care");
  await act(() => page.getByRole("listitem").filter({ hasText: "Values of Care" }).getByLabel("Cover a record's pictures").click());
  assert.match(await page.locator("#counts").innerText(), /2 to publish, 3 held back, 0 doubts\. Not saved yet/);
  assert.deepEqual([(await published()).length, existsSync(at("vitrine.toml"))], [3, false]);

  await press("Save the plan and build");
  assert.equal(readFileSync(at("vitrine.toml"), "utf8"), await download());
  const items = await published();
  assert.deepEqual(items.map(({ title, cover }) => [title, Boolean(cover)]), [["<script> trap", false], ["Mask", true]]);
  assert.doesNotMatch(JSON.stringify(items), /Hicks/);
  const again = await run(["build", at("objects.csv"), "--config", at("vitrine.toml"), "--out", at("site"), "--strict"]);
  assert.match(again.stderr, /0 added, 0 changed, 0 withdrawn/);
  assert.deepEqual(page.problems, []);
});

test("the download is what the controls show, and with nothing changed it changes nothing", async (t) => {
  const { at, choose, download } = await review(t);
  const { stdout } = await read(at("objects.csv"));
  assert.match(stdout, /Public domain/);
  assert.equal((await read(at("objects.csv"), await download())).stdout, stdout);
  await choose("Medium", "Left out");
  assert.doesNotMatch((await read(at("objects.csv"), await download())).stdout, /Willow/);
});

test("a column that loses its job waits for the owner's word, and another doubt outlasts the change", async (t) => {
  const { at, doubts, giveJob, download } = await review(t);
  await giveJob("Title", "Caption");
  assert.match((await doubts()).join("\n"), /"Title" is left out until you say[^]*"Notes" will be published/);
  const { each, stdout } = await read(at("objects.csv"), await download());
  assert.deepEqual([each("title"), stdout.includes("Mask")], [["Set at low tide", "Worn at Lent", "Hung to dry"], false]);
});

test("one value can be left out, and its record stays", async (t) => {
  const { at, tick, showValues, download } = await review(t);
  await showValues("Description");
  await tick("Leave out the value Tarred");
  const { each, stdout } = await read(at("objects.csv"), await download());
  assert.deepEqual([each("id"), /Painted/.test(stdout), /Tarred/.test(stdout)], [["K1", "K2", "K5"], true, false]);
});

test("the box for rows that are not public leaves the owner's own rule alone", async (t) => {
  const { at, tick, showValues, download } = await review(t);
  await showValues("Use");
  await tick("Hold back rows where Use is family only");
  await tick("Also publish the records that are marked as not public");
  assert.deepEqual((await read(at("objects.csv"), await download())).each("id"), ["K1", "K2", "K3", "K4"]);
});

test("among many values the commonest and the oddest show, and any can be found", async (t) => {
  const remark = (at) => (at === 217 ? "ask family before using" : at % 3 ? `Checked ${1900 + at}` : "Checked");
  const rows = Array.from({ length: 300 }, (_, at) => `K${at},Jug ${at},${remark(at)}`);
  const { page, act, control, tick, showValues } = await review(t, { "objects.csv": csv("Object No,Title,Survey", ...rows) });
  await showValues("Survey");
  const first = (list) => control("list", list).getByRole("listitem").first().innerText();
  assert.match(await first("The commonest"), /^Checked 100 rows/);
  assert.match(await first("The oddest"), /^ask family before using 1 row/);
  await act(() => page.getByRole("searchbox").fill("2000"));
  await tick("Hold back rows where Survey is Checked 2000");
  assert.match(await page.locator("#counts").innerText(), /299 to publish, 1 held back/);
});

test("every missing, broken and empty picture is listed by row and object number, as in the report", async (t) => {
  const names = [...Array.from({ length: 8 }, (_, at) => `lost-${at}.jpg`), "broken.jpg", "empty.jpg", "a.webp"];
  const files = { "objects.csv": csv("Object No,Title,Image", ...names.map((name, at) => `K${at},Jug,${name}`)), "broken.jpg": "text", "empty.jpg": "" };
  const { address, page, control } = await review(t, files);
  const expected = names.slice(0, -1).map((name, at) => [String(at + 2), `K${at}`, "Image", name]);
  const rows = await control("list", "Doubts").locator("tbody tr").allInnerTexts();
  assert.deepEqual(rows.map((row) => row.trim().split(/\s+/).slice(0, 4)), expected);
  const report = (await (await fetch(`${address}/doubts.csv`)).text()).trim().split("\n").slice(1);
  assert.deepEqual(report.map((line) => line.split(",").slice(1, 5)), expected);
  assert.match(await page.locator("li", { has: page.locator("#job-picture") }).innerText(), /\b9% filled/);
});

test("the preview is the widget over the plan as it stands, with filters and rights", async (t) => {
  const { preview, choose, giveJob } = await review(t);
  await preview.locator('[part~="title"]', { hasText: "<script> trap" }).waitFor();
  await choose("Medium", "Shown, and a filter");
  await giveJob("Title", "Caption");
  await preview.locator('[part~="facets"]', { hasText: "Medium" }).waitFor({ state: "attached" });
  await preview.locator('[part~="title"]', { hasText: "Set at low tide" }).click();
  await preview.locator('[part~="detail"]', { hasText: "Public domain" }).waitFor();
});

test("a choice that is made while the preview loads shows in it too", async (t) => {
  const { page, preview, choose, giveJob } = await review(t);
  await preview.locator('[part~="title"]', { hasText: "<script> trap" }).waitFor();
  const [built, released] = [new EventTarget(), new EventTarget()];
  const holdReply = async (route) => {
    const response = await route.fetch();
    built.dispatchEvent(new Event("done"));
    await once(released, "done");
    await route.fulfill({ response });
  };
  await page.route("**/_review/preview/", holdReply, { times: 1 });
  await Promise.all([once(built, "done"), choose("Medium", "Shown, and a filter")]);
  await giveJob("Title", "Caption");
  released.dispatchEvent(new Event("done"));
  await preview.locator('[part~="title"]', { hasText: "Set at low tide" }).waitFor();
});

for (const viewport of [PHONE, DESKTOP]) {
  test(`at ${viewport.width} px it passes axe, has an owner's words, and keeps the control in use in its place`, async (t) => {
    const { page, control, choose, showValues } = await review(t, undefined, viewport);
    await showValues("Use");
    assert.deepEqual(await violations(page), []);
    assert.doesNotMatch(await page.locator("#plan").innerText(), /`|\[export\]|_rows|_fields|_values|nothing better|Adds to a job/);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));

    const select = control("combobox", "Notes", "Every column");
    await select.focus();
    const before = await select.boundingBox();
    await choose("Notes", "Left out");
    assert.ok(Math.abs((await select.boundingBox()).y - before.y) < 2);
    const isFocusedAndOnTop = (element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return element === document.activeElement && element === document.elementFromPoint(x + width / 2, y + height / 2);
    };
    assert.ok(await select.evaluate(isFocusedAndOnTop));
  });
}

test("it is not in the site, and another site's page can neither read it nor save through it", async (t) => {
  const { at, address, server } = await review(t);
  assert.ok(server.stderr.includes(address) && address.startsWith("http://127.0.0.1:"));
  assert.deepEqual(readdirSync(at("site"), { recursive: true }).filter((path) => /review|\.html$/.test(path)), ["index.html"]);

  const other = await site.visit(undefined, { body: `<iframe src="${address}"></iframe>` });
  await other.waitForLoadState();
  const outcomes = await other.evaluate(async (address) => {
    const tried = (promise) => promise.then((response) => response.text(), () => "");
    const saving = { method: "POST", mode: "no-cors", body: '{"save":true}' };
    return Promise.all([tried(fetch(address)), tried(fetch(`${address}/vitrine.toml`)), tried(fetch(address, saving))]);
  }, address);
  assert.deepEqual([outcomes, await other.frameLocator("iframe").locator("#counts").count()], [["", "", ""], 0]);

  const statusOf = (options) => new Promise((done) => request(address, options, (response) => done(response.resume().statusCode)).end());
  assert.deepEqual([await statusOf({ headers: { host: "elsewhere.example" } }), await statusOf({ method: "POST" })], [403, 403]);
  assert.ok(!existsSync(at("vitrine.toml")));
});
