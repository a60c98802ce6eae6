// One whole visit in each engine, through the edge and from a static build, under a strict CSP.
// With SCREENSHOTS set to a folder, it saves what it sees there.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import { BROWSERS, visitorOf } from "./support/browsers.js";
import { listen } from "./support/stand-in.js";
import { startStaticHost } from "./support/static-host.js";
import { DESKTOP } from "./support/visit.js";
import { ROOT, startEdge, until } from "./support/vitrine.js";

const built = await startStaticHost(`${ROOT}/dist/www/static`, { headers: { "Access-Control-Allow-Origin": "*" } });
const edge = await startEdge(`[[source]]\nname = "art"\nkind = "index"\nurl = "${built.url}"`);
const SOURCES = { edge: edge.url, static: built.url };

const WATCH = `window.problems = [];
  addEventListener("error", (event) => problems.push(String(event.message)));
  addEventListener("unhandledrejection", (event) => problems.push(String(event.reason)));
  addEventListener("securitypolicyviolation", (event) => problems.push(event.violatedDirective + " " + event.blockedURI));`;

const PIECES = `<vitrine-search layout="strip" items="3 1 12">
    <template slot="card"><img data-field="picture" alt=""><b data-field="title"></b><i data-field="medium"></i></template>
  </vitrine-search>
  <vitrine-search layout="record" items="2"></vitrine-search>`;

const museum = await listen(({ url }, response) => {
  if (url === "/watch.js") return response.writeHead(200, { "Content-Type": "text/javascript" }).end(WATCH);
  const [, name, hasPieces] = url.split("?")[0].split("/");
  const source = SOURCES[name];
  if (!source) return response.writeHead(204).end();
  const { origin } = new URL(source);
  const policy = `default-src 'none'; script-src 'self' ${origin} 'wasm-unsafe-eval'; connect-src ${origin}; img-src 'self' ${origin}; media-src ${origin};
    worker-src blob: ${origin}; require-trusted-types-for 'script'; trusted-types vitrine`;
  response.writeHead(200, { "Content-Type": "text/html; charset=utf-8", "Content-Security-Policy": policy.replace("\n", "") });
  response.end(`<!doctype html><html lang="en"><title>Museum</title><script src="/watch.js"></script>
    <script type="module" src="${source}/vitrine.js"></script><h1>Collection</h1>${hasPieces ? PIECES : "<vitrine-search></vitrine-search>"}`);
});
after(() => Promise.all([built, edge, museum].map((server) => server.stop())));

async function wholeVisit(visitor, source, look) {
  await visitor.open(`${museum.origin}/${source}`);
  await visitor.sees("[part=pager]", /Next/);
  await visitor.click("[part=input]");
  await visitor.type("pictures of harbors");
  await visitor.press("Enter");
  await visitor.sees("[part=status]", /results for “pictures of harbors”/);

  await visitor.open(`${museum.origin}/${source}?q=invented`);
  await visitor.click('[data-key="f.typePaintings"]');
  await visitor.sees("[part=status]", /^72 results/);
  await visitor.click("[part=next]");
  await visitor.sees("[part=status]", /Page 2 of 3/);
  await visitor.focusIs("[part=status]");
  await until(() => visitor.withElement("[part=item] img", (image) => image.naturalWidth > 0));
  await look("results");

  await visitor.withElement("[part=link]", (link) => link.focus());
  await visitor.press("Tab");
  await visitor.focusIs("[part=item]:nth-child(2) a");
  await visitor.press("Enter");
  await visitor.sees("dialog [part=fields]", /Invented for the Vitrine demo/);
  await until(() => visitor.withElement(".stage img", (image) => image.naturalWidth > 0));
  await visitor.sees("[part=similar]", /Similar works/);
  const line = await visitor.withElement("a[part=value]", (link) => getComputedStyle(link).textDecorationLine);
  assert.equal(line, "underline");
  await look("record");
  await visitor.click("[part=zoom-in]");
  await until(() => visitor.withElement(".stage .zoomed", () => true));
  await visitor.click("[part=next-item]");
  await visitor.sees("dialog [role=status]", /27 of 72/);
  await visitor.press("Escape");
  await visitor.focusIs("[part=item]:nth-child(3) a");

  await visitor.run("history.back()");
  await visitor.sees("[part=status]", /^72 results.*Page 1 of 3/);
  assert.deepEqual(await visitor.run("window.problems"), []);
}

async function visitToPieces(visitor, source) {
  await visitor.open(`${museum.origin}/${source}/pieces`);
  await visitor.sees("[part=item] i", /^Tempera on panel$/);
  await until(() => visitor.withElement("[part=item] img", (image) => image.naturalWidth > 0));
  await until(() => visitor.run('document.querySelector("[layout=record]").shadowRoot.querySelector("[part=turn]") !== null'));
  await visitor.click("[part=link]");
  await visitor.sees("dialog h2", /^Dawn/);
  await visitor.press("Escape");
  await visitor.focusIs("[part=item]:first-child a");
  assert.deepEqual(await visitor.run("[location.search, document.title, window.problems]"), ["", "Museum", []]);
}

for (const [name, launch] of Object.entries(BROWSERS)) {
  describe(name, () => {
    let visitor;
    before(async () => (visitor = visitorOf(await launch(DESKTOP))));
    after(() => visitor?.stop());
    for (const source of Object.keys(SOURCES)) {
      const look = async (state) => process.env.SCREENSHOTS && writeFileSync(`${process.env.SCREENSHOTS}/${name}-${source}-${state}.png`, await visitor.screenshot());
      test(`a whole visit, ${source}`, () => wholeVisit(visitor, source, look));
      test(`a page of pieces, ${source}`, () => visitToPieces(visitor, source));
    }
  });
}
