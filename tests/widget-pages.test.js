// The pages that one tag gets pasted into.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, test } from "node:test";
import { buildSync } from "esbuild";
import { listen } from "./support/stand-in.js";
import { PHONE } from "./support/visit.js";
import { ROOT, until } from "./support/vitrine.js";
import { firstTitleIs, startWidgetTests, widget } from "./support/widget.js";

const { edge, standIn, visit } = await startWidgetTests();
const LOADER = `<script type="module" src="${edge.url}/vitrine.js"></script>`;
const boxOf = (locator) => locator.first().boundingBox();

/** A script tag that holds `code`, with the real packages that it imports. */
function bundled(code) {
  const options = { bundle: true, write: false, minify: true, define: { "process.env.NODE_ENV": '"production"' }, logLevel: "error" };
  const [{ text }] = buildSync({ stdin: { contents: code, resolveDir: ROOT, loader: "jsx" }, jsx: "automatic", ...options }).outputFiles;
  return `<script type="module">${text.replaceAll("</script", "<\\/script").replaceAll("<!--", "<\\!--")}</script>`;
}

async function openRecord(scope, at = 0) {
  await scope.locator("[part=link]").nth(at).click();
  await scope.locator("dialog h2").waitFor();
}

const withLongRecord = () => {
  const fields = Object.fromEntries(Array.from({ length: 70 }, (_, at) => [`Dimensions${at || ""}`, `Measure ${at}.`]));
  standIn.items = [1, 2].map((id) => ({ id, title: `Longcase ${id}`, thumbnail: `${standIn.origin}/picture`, fields }));
};

test("it fills a parent of any layout, and leaves a neighbour its width", async () => {
  for (const [style, inner = widget(), least = 1200] of [
    ["display: flex"],
    ["display: flex; flex-direction: column; align-items: center"],
    ["display: grid; place-items: center"],
    ["display: flex; justify-content: center", `<div><div>${widget()}</div></div>`],
    ["float: left"],
    ["display: inline-block"],
    ["display: table"],
    ["display: flex", `<aside style="width: 300px"></aside>${widget()}`, 950],
    ["display: grid; grid-template-columns: 300px 1fr", `<aside></aside>${widget()}`, 950],
  ]) {
    const page = await visit({ search: "?q=jug", body: `<div style="${style}">${inner}</div>` });
    await page.part("pager").waitFor();
    const { x, width } = await boxOf(page.part("form"));
    assert.ok(width >= least && x + width <= 1280 && (least > 1000 || x >= 300), `${style}: ${width} px at ${x}`);
    await page.context().close();
  }
});

test("Next clears a fixed header, and in a panel Back returns to the same place", async () => {
  const header = '<header style="position: sticky; top: 0; height: 100px; z-index: 9; background: gray"></header>';
  const page = await visit({ search: "?q=jug", body: header + widget() });
  await page.part("next").click();
  await firstTitleIs(page, "jug 25");
  await until(async () => (await page.focused()).part === "status");
  const { y } = await boxOf(page.part("form"));
  assert.ok(y >= 100 && y < 200, `the box is at ${y}`);

  const panel = await visit({ search: "?q=jug", body: `<div id="panel" style="height: 500px; overflow: auto">${widget()}</div>` });
  const scrolled = () => panel.locator("#panel").evaluate((element) => Math.round(element.scrollTop));
  await panel.part("next").scrollIntoViewIfNeeded();
  const place = await scrolled();
  await panel.part("next").click();
  await until(async () => (await scrolled()) < 50);
  await panel.evaluate(() => history.back());
  await until(async () => (await scrolled()) === place);
});

test("under Lenis, the wheel moves the record and not the page", async () => {
  withLongRecord();
  const head = bundled('import Lenis from "lenis"; new Lenis({ autoRaf: true });');
  const page = await visit({ search: "?q=longcase", head, body: `${widget()}<div style="height: 3000px"></div>` });
  await openRecord(page);
  await page.locator("dialog dd").first().hover();
  await page.mouse.wheel(0, 400);
  await until(() => page.part("detail").evaluate((dialog) => dialog.scrollTop >= 390));
  assert.equal(await page.evaluate(() => scrollY), 0);
});

test("under Turbo, Close leaves the page alone and returns the focus", async () => {
  const page = await visit({ head: bundled('import "@hotwired/turbo";') });
  await page.searchFor("jug");
  await page.evaluate(() => (document.body.isOriginal = true));
  for (const at of [3, 4]) {
    await openRecord(page, at);
    await page.part("close").click();
    await until(async () => (await page.focused()).text?.startsWith(`jug ${at + 1}`));
  }
  await page.waitForTimeout(300);
  assert.deepEqual([await page.evaluate(() => document.body.isOriginal), page.params()], [true, { q: "jug" }]);
  assert.equal(page.requested.filter((url) => /\/page-\d/.test(url)).length, 1);
});

test("it follows a React router's links, and Back", async () => {
  const app = `import { createRoot } from "react-dom/client";
    import { BrowserRouter, Link } from "react-router";
    createRoot(document.querySelector("#app")).render(<BrowserRouter><Link to="?q=bowl">Bowls</Link><vitrine-search /></BrowserRouter>);`;
  const page = await visit({ search: "?q=jug", body: `<div id="app"></div>${bundled(app)}` });
  await page.part("pager").waitFor();
  await page.getByRole("link", { name: "Bowls" }).click();
  await firstTitleIs(page, "bowl 1");
  assert.equal(await page.part("input").inputValue(), "bowl");
  await page.part("next").click();
  await firstTitleIs(page, "bowl 25");
  await page.evaluate(() => history.go(-2));
  await firstTitleIs(page, "jug 1");
});

const framed = await listen((_, response) => response.writeHead(200, { "Content-Type": "text/html" }).end(`<!doctype html>${LOADER}${widget()}`));
after(framed.stop);

for (const sandbox of ["", 'sandbox="allow-scripts"']) {
  test(`in a tall iframe ${sandbox}, it searches, and a record opens where the visitor is`, async () => {
    const page = await visit({ body: `<iframe ${sandbox} src="${framed.origin}" style="width: 100%; height: 3000px"></iframe>` });
    const frame = page.frameLocator("iframe");
    await frame.locator("[part=input]").fill("jug");
    await frame.locator("[part=input]").press("Enter");
    await firstTitleIs(frame, "jug 1");
    for (const at of [0, 22]) {
      await openRecord(frame, at);
      const { y, height } = await boxOf(frame.locator("dialog"));
      assert.ok(y >= -3 && y + height <= 903 && height > 600, `it is ${height} px tall at ${y}`);
      await frame.locator("[part=close]").click();
    }
    assert.deepEqual(page.problems.filter((text) => /form/.test(text)), []);
  });
}

test("an open record prints whole, once, and without the results", async () => {
  withLongRecord();
  const page = await visit({ search: "?q=longcase" });
  await openRecord(page);
  const printed = String(execFileSync("pdftotext", ["-", "-"], { input: await page.pdf() }));
  const times = (text) => printed.split(text).length - 1;
  assert.deepEqual(["Longcase 1", "Measure 0.", "Measure 69.", "Longcase 2"].map(times), [1, 1, 1, 0]);
  await page.locator("dialog:modal").waitFor();
});

test("the tab names an open record, unless the page keeps its title", async () => {
  const page = await visit({ search: "?q=jug" });
  await openRecord(page);
  await until(async () => (await page.title()) === "jug 1 – Museum");
  await page.part("next-item").click();
  await until(async () => (await page.title()) === "jug 2 – Museum");
  await page.part("close").click();
  await until(async () => (await page.title()) === "Museum");

  const kept = await visit({ search: "?q=jug", body: widget("keep-title") });
  await openRecord(kept);
  assert.equal(await kept.title(), "Museum");
});

test("a label breaks only between words", async () => {
  withLongRecord();
  for (const viewport of [{ width: 1100, height: 800 }, { width: 760, height: 800 }, PHONE]) {
    const page = await visit({ search: "?q=longcase", viewport });
    await openRecord(page);
    const lines = await page.locator("dt").last().evaluate((label) => {
      const range = new Range();
      range.selectNodeContents(label);
      return range.getClientRects().length;
    });
    assert.equal(lines, 1, `at ${viewport.width} px`);
  }
});

test('the script works without type="module"', async (t) => {
  const host = await listen((_, response) => response.writeHead(200, { "Content-Type": "text/html" }).end(LOADER.replace(' type="module"', "") + widget('query="jug"')));
  t.after(host.stop);
  const page = await visit();
  await page.goto(host.origin);
  await firstTitleIs(page, "jug 1");
});

test("a browser that is too old keeps the element's own content, or says so", async () => {
  const prepare = (page) => page.addInitScript(() => delete Document.prototype.adoptedStyleSheets);
  const page = await visit({ body: widget("", '<a href="/list">The list</a>') + widget(), prepare });
  await page.getByText("needs a newer browser").waitFor();
  assert.ok(await page.getByRole("link", { name: "The list" }).isVisible());
});

test("with no pictures there are no empty frames, and a record's text has the room", async () => {
  standIn.items = [1, 2, 3].map((id) => ({ id, title: `Letter ${id}` }));
  const page = await visit({ search: "?q=letter" });
  await firstTitleIs(page, "Letter 1");
  assert.equal(await page.part("picture").count(), 0);
  await openRecord(page);
  assert.ok((await boxOf(page.part("fields"))).width > 900);
});
