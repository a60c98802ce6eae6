// What each file of widget tests starts: a stand-in with 100 jugs, the Worker, and a site.
import { readFileSync } from "node:fs";
import { after, afterEach, beforeEach } from "node:test";
import { numbered, startStandIn } from "./stand-in.js";
import { startSite } from "./visit.js";
import { ROOT, source, startEdge } from "./vitrine.js";

export async function startWidgetTests(settings = "") {
  const standIn = await startStandIn();
  standIn.files["/picture"] = (response) => response.writeHead(200, { "Content-Type": "image/webp" }).end(readFileSync(`${ROOT}/www/sample/pictures/1.webp`));
  const uncached = "[cache]\nfresh = 0\nstale = 0\n";
  const edge = await startEdge(uncached + source(standIn.url, `item_types = ["Ceramics", "Maps, old"]\npause_after_failures = 999\n${settings}`));
  const site = await startSite();
  beforeEach(() => {
    // Titles repeat the criteria, so that a test can tell whose answer is showing.
    standIn.reset().items = (params) =>
      numbered(100).map(({ id }) => ({ id, title: `${params.get("criteria")} ${id}`, thumbnail: `${standIn.origin}/picture` }));
  });
  afterEach(site.closePages);
  after(() => Promise.all([edge.stop(), standIn.stop(), site.stop()]));
  return { standIn, edge, visit: (options) => site.visit(edge, options) };
}

export const widget = (attributes = "", content = "") => `<vitrine-search ${attributes}>${content}</vitrine-search>`;
export const firstTitleIs = (scope, text) => scope.locator("[part=item]:first-child [part=title]").getByText(text, { exact: true }).waitFor();
export const searches = (page) => page.requested.filter((url) => url.includes("/v1/search")).map((url) => new URL(url).search);
