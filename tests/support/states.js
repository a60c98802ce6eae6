// Every state of the widget, each as a way to reach it. `word` must find more than one page.
import { readFileSync } from "node:fs";
import { hold } from "./visit.js";

const AXE = readFileSync(new URL(import.meta.resolve("axe-core/axe.min.js")), "utf8");

const json = (body, status = 200) => (route) => route.fulfill({ status, json: body, headers: { "Access-Control-Allow-Origin": "*" } });
const editing = (edit) => async (route) => {
  const response = await route.fetch();
  await route.fulfill({ response, json: edit(await response.json()) });
};
const shows = (part) => (page) => page.part(part).first().waitFor();

export const states = (word) => ({
  starting: { prepare: (page) => hold(page, "**/*.wasm"), reach: shows("input") },
  loading: { search: `?q=${word}`, prepare: (page) => hold(page, "**/v1/search*"), reach: (page) => page.locator(".skeleton").waitFor() },
  invitation: { prepare: (page) => page.route("**/v1/about*", editing((about) => ({ ...about, browse: false }))), reach: shows("invitation") },
  grid: { search: `?q=${word}`, reach: shows("item") },
  list: { search: `?q=${word}&layout=list`, reach: shows("item") },
  pager: { search: `?q=${word}&page=5`, body: '<vitrine-search per-page="4"></vitrine-search>', reach: (page) => page.part("pager").scrollIntoViewIfNeeded() },
  stale: {
    search: `?q=${word}`,
    prepare: (page) => page.route("**/v1/search*", editing((results) => ({ ...results, stale: true, items: results.items.map((item, index) => (index % 3 ? item : { ...item, images: [], thumbnail: null })) }))),
    reach: shows("item"),
  },
  nothing: { search: "?q=clockwork+narwhal", reach: shows("empty") },
  failure: { search: `?q=${word}`, prepare: (page) => page.route("**/v1/search*", json({ error: { code: "source_timeout" } }, 504)), reach: shows("retry") },
  detail: { search: `?q=${word}`, reach: async (page) => (await page.part("link").nth(1).click(), shows("zoom-in")(page)) },
  zoomed: {
    search: `?q=${word}`,
    reach: async (page) => (await page.part("link").nth(1).click(), page.part("zoom-in").click({ clickCount: 2 })),
  },
  gone: { search: `?q=${word}&item=1.broken`, reach: shows("error") },
  fallback: { prepare: (page) => page.route("**/*.wasm", (route) => route.abort()), reach: shows("error") },
});

/** The further states of a source that has facets and completions. */
export const staticStates = (word) => ({
  filtered: { search: `?q=${word}&from=1800&sort=title`, reach: shows("item") },
  facets: {
    search: `?q=${word}&to=1990&from=1700`,
    reach: async (page) => {
      await shows("item")(page);
      if (await page.part("open-filters").isVisible()) await page.part("open-filters").click();
      await page.locator("details label").first().click();
      await page.locator(":checked[type=checkbox]").waitFor();
    },
  },
  completions: {
    reach: async (page) => {
      await page.locator("input[role=combobox]").pressSequentially("ca");
      await page.locator("#completions div").first().waitFor();
      await page.keyboard.press("ArrowDown");
    },
  },
  strip: { body: '<vitrine-search layout="strip" items="3 1 12 7 9 4 20"></vitrine-search>', reach: (page) => page.locator("[part=item] img[src]").first().waitFor() },
  object: { body: '<vitrine-search layout="record" items="3"></vitrine-search>', reach: shows("turn") },
  highlights: { body: '<vitrine-search highlights="3 1 12"></vitrine-search>', reach: shows("browse") },
  corrected: { search: "?q=cnavas", reach: (page) => page.locator(".note").waitFor() },
});

export async function violations(page) {
  await page.evaluate(AXE);
  return page.evaluate(async () => {
    // Every rule runs. `resultTypes` only spares it describing each element that passes.
    const found = await window.axe.run({ resultTypes: ["violations"], rules: { "target-size": { enabled: true } } });
    return found.violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
  });
}

export const THEMES = {
  light: {},
  dark: { head: "<style>body { background: #16181d; color: #e9e6df }</style>" },
  "right-to-left": { lang: "ar", head: "<style>body { direction: rtl }</style>" },
};
