import assert from "node:assert/strict";
import { test } from "node:test";
import { listen } from "./support/stand-in.js";
import { hold } from "./support/visit.js";
import { until } from "./support/vitrine.js";
import { firstTitleIs, startWidgetTests, widget } from "./support/widget.js";

const { edge, visit } = await startWidgetTests();
const style = (locator, ...names) => locator.first().evaluate((element, names) => names.map((name) => getComputedStyle(element)[name]), names);
const inPage = (page, action) => page.locator("vitrine-search").evaluate(action);
const policy = (script) => ({ "Content-Security-Policy": `default-src 'none'; script-src ${edge.url} ${script}; connect-src ${edge.url}; img-src 'self' ${edge.url}; require-trusted-types-for 'script'; trusted-types 'none'` });

test("it takes the host's font and colour, and nothing else of a hostile reset", async () => {
  const head = `<style>html { font-size: 10px } body { font-family: fantasy; color: rgb(20, 40, 90) }
    * { display: inline !important; font-size: 4px !important; line-height: 5 !important; letter-spacing: 9px !important;
        text-transform: uppercase !important; white-space: nowrap !important; margin: 0 !important; box-sizing: content-box !important }</style>`;
  const page = await visit({ search: "?q=jug", head });
  await firstTitleIs(page, "jug 1");
  assert.deepEqual(
    await style(page.part("title"), "fontFamily", "color", "fontSize", "letterSpacing", "textTransform", "whiteSpace"),
    ["fantasy", "rgb(20, 40, 90)", "16px", "normal", "none", "normal"],
  );
  assert.ok((await page.part("results").boundingBox()).width > 1200);
});

test("custom properties and parts theme it, and layout follows the container", async () => {
  const head = "<style>vitrine-search { width: 320px; --vitrine-radius: 9px; --vitrine-font-size: 20px } ::part(title) { color: rgb(1, 2, 3) }</style>";
  const page = await visit({ search: "?q=jug", head });
  await firstTitleIs(page, "jug 1");
  assert.deepEqual([await style(page.part("title"), "color", "fontSize"), await style(page.part("form"), "borderRadius")], [["rgb(1, 2, 3)", "20px"], ["9px"]]);
  assert.equal((await style(page.part("results"), "gridTemplateColumns"))[0].split(" ").length, 2);
  assert.ok((await page.part("next").boundingBox()).y > (await page.part("current").boundingBox()).y);
});

test("a whole visit runs under a strict CSP and Trusted Types", async () => {
  const page = await visit({ search: "?q=jug", lang: "fr", headers: policy("'wasm-unsafe-eval'") });
  await page.part("next").click();
  await firstTitleIs(page, "jug 25");
  await page.part("link").first().click();
  await page.part("zoom-in").click();
  assert.deepEqual(await style(page.part("results"), "display"), ["grid"]);
  assert.deepEqual(page.problems, []);
});

test("where wasm cannot run, the fallback shows and the console names the cause", async () => {
  const blocked = await visit({ body: widget("", '<a href="/list">Browse the list</a>'), headers: policy("") });
  await until(() => blocked.problems.some((text) => /Vitrine could not start.*must allow 'wasm-unsafe-eval'/s.test(text)));
  assert.deepEqual([await blocked.getByText("Browse the list").isVisible(), await blocked.part("input").count()], [true, 0]);

  const without = await visit({ lang: "de", prepare: (page) => page.addInitScript(() => delete window.WebAssembly) });
  assert.match(await without.part("error").textContent(), /Browser nicht/);
  assert.ok(without.problems.some((text) => text.includes("WebAssembly turned off")));
});

test("files that a redeploy removed are reported, and a missing extra stops nothing", async () => {
  const gone = (pattern) => (page) => page.route(pattern, (route) => route.fulfill({ status: 404 }));
  await (await visit({ prepare: gone("**/assets/app-*") })).part("error").waitFor();
  const page = await visit({ search: "?q=jug", lang: "nl", prepare: gone(/assets\/(viewer|nl)-/) });
  await page.statusSays("100 results");
  await page.part("link").first().click();
  await page.locator(".stage img").evaluate((image) => image.decode());
});

test("its files and its API are found under a sub-path", async (t) => {
  const proxy = await listen(async (request, response) => {
    if (!request.url.startsWith("/museum/search/")) return response.writeHead(404).end();
    const answer = await fetch(edge.url + request.url.replace("/museum/search", ""));
    response.writeHead(answer.status, { "Content-Type": answer.headers.get("content-type"), "Access-Control-Allow-Origin": "*" }).end(Buffer.from(await answer.arrayBuffer()));
  });
  t.after(proxy.stop);
  const page = await visit();
  await page.goto(`${proxy.origin}/museum/search/?q=jug`);
  await firstTitleIs(page, "jug 1");
});

test("the page's keyboard shortcuts do not swallow typing", async () => {
  const head = `<script>for (const type of ["keydown", "keypress"]) addEventListener(type, (event) => event.key === "/" && event.preventDefault())</script>`;
  const page = await visit({ head });
  await page.part("input").pressSequentially("1890/91");
  assert.equal(await page.part("input").inputValue(), "1890/91");
});

test("the script may be included twice", async () => {
  const page = await visit({ search: "?q=jug", head: `<script type="module" src="${edge.url}/vitrine.js?again"></script>` });
  await firstTitleIs(page, "jug 1");
  assert.deepEqual([await page.part("input").count(), page.problems], [1, []]);
});

test("it keeps working after the browser has translated the page", async () => {
  const page = await visit({ search: "?q=jug" });
  await firstTitleIs(page, "jug 1");
  const translate = () => inPage(page, (element) => {
    const walker = document.createTreeWalker(element.shadowRoot, NodeFilter.SHOW_TEXT);
    const nodes = [];
    while (walker.nextNode()) nodes.push(walker.currentNode);
    for (const node of nodes) node.replaceWith(Object.assign(document.createElement("font"), { textContent: `[${node.data}]` }));
  });
  await translate();
  await page.part("link").first().click();
  await translate();
  await page.part("next-item").click();
  await page.getByText("2 of 100", { exact: true }).waitFor();
  await page.part("close").click();
  await page.searchFor("bowl");
  await firstTitleIs(page, "bowl 1");
  assert.deepEqual([await page.part("status").textContent(), page.problems], ["100 results for “bowl” Page 1 of 5", []]);
});

test("it survives being moved with its dialog open, and being removed in mid-search", async () => {
  const page = await visit({ search: "?q=jug" });
  await page.part("link").first().click();
  await page.locator("dialog:modal").waitFor();
  await inPage(page, (element) => document.body.prepend(element));
  await page.locator("dialog:modal").waitFor();
  await page.part("close").click();
  await page.part("detail").waitFor({ state: "hidden" });

  const release = await hold(page, "**/search?q=late");
  await page.searchFor("late");
  await inPage(page, (element) => (window.removed = element).remove());
  await Promise.all([page.waitForResponse("**/search?q=late"), release()]);
  await page.waitForTimeout(100);
  await page.evaluate(() => document.body.append(window.removed));
  await firstTitleIs(page, "late 1");
  assert.deepEqual([await page.part("status").count(), page.problems], [1, []]);
});

test("an event's listener may remove it", async () => {
  for (const name of ["results", "select"]) {
    const page = await visit({ search: "?q=jug", head: `<script>addEventListener("vitrine:${name}", (event) => (event.target.remove(), window.done = true))</script>` });
    if (name === "select") await page.part("link").first().click();
    await page.waitForFunction(() => window.done);
    await page.waitForTimeout(100);
    assert.deepEqual(page.problems, []);
  }
});

test("attributes take effect when changed, also on an element made by script", async () => {
  const page = await visit({ body: "" });
  await page.evaluate(() => customElements.whenDefined("vitrine-search").then(() => void document.body.append(document.createElement("vitrine-search"))));
  await page.searchFor("jug");
  await page.part("next").click();
  await firstTitleIs(page, "jug 25");
  await inPage(page, (element) => Object.entries({ query: "owl", "per-page": "3", lang: "es" }).forEach(([name, value]) => element.setAttribute(name, value)));
  await page.statusSays("100 resultados para «owl» Página 1 de 34");
  assert.equal(await page.part("input").inputValue(), "owl");
  await inPage(page, (element) => element.setAttribute("endpoint", "/nowhere"));
  await page.part("retry").waitFor();
  await inPage(page, (element) => (element.hidden = true));
  assert.equal(await page.part("input").isVisible(), false);
});
