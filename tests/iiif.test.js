// Harvesting IIIF, and zooming into real image servers.
import assert from "node:assert/strict";
import { after, afterEach, test } from "node:test";
import { build } from "./support/exports.js";
import { harvesterOf, sourceOf } from "./support/harvesting.js";
import { SIZE, startImageServers } from "./support/image-servers.js";
import { publish } from "./support/published.js";
import { records } from "./support/repositories/records.js";
import { edgeFor, repositoryFor } from "./support/repositories/setting.js";
import { listen } from "./support/stand-in.js";
import { startStaticHost } from "./support/static-host.js";
import { startSite } from "./support/visit.js";
import { fileWith, jsonLines, until } from "./support/vitrine.js";

const [images, browser] = [await startImageServers(), await startSite()];
after(() => Promise.all([images.stop(), browser.stop()]));
afterEach(browser.closePages);

const SERVICES = { IIPImage: `${images.origin}/iiif/harbour.tif`, "libvips, version 2": `${images.origin}/v2`, "libvips, version 3": `${images.origin}/v3` };
const titles = ({ items }) => items.map(({ title }) => title);

/** `documents` is given the server's origin, and returns each by its path. */
async function serving(t, documents, settings) {
  const asked = [];
  const server = await listen(({ url }, response) => {
    asked.push(url);
    const document = documents(server.origin)[url];
    if (typeof document === "function") return document(response);
    response.writeHead(document ? 200 : 404).end(JSON.stringify(document));
  });
  t.after(server.stop);
  return { asked, ...harvesterOf(sourceOf("iiif", `${server.origin}/top`, settings)) };
}

async function edgeOver(t, site) {
  const host = await startStaticHost(site);
  t.after(host.stop);
  return edgeFor(t, sourceOf("index", host.url));
}

const canvas = (service, label = "") => ({ type: "Canvas", label: { en: [label] }, items: [{ items: [{ body: { type: "Image", id: "https://pictures.example/huge.jpg", ...SIZE, service } }] }] });
const scaling = (id) => [{ "@id": id, "@type": "ImageService2", profile: "level1" }];
const manifest = (label, more) => ({ type: "Manifest", label: { none: [label] }, items: [], ...more });
const collection = (...ids) => ({ type: "Collection", items: ids.map((id) => ({ id })) });

test("nested and paged collections of both versions are read once each, loops and all", async (t) => {
  const server = await serving(t, (origin) => ({
    "/top": collection(`${origin}/1`, `${origin}/old`, `${origin}/gone`, "/moved", `${origin}/top`, `${origin}/1`),
    "/old": { "@type": "sc:Collection", total: "2", first: `${origin}/old?page=1` },
    "/old?page=1": { "@type": "sc:Collection", manifests: [{ "@id": `${origin}/2` }], members: [{ "@id": `${origin}/2` }], next: `${origin}/old?page=2` },
    "/old?page=2": { "@type": "sc:Collection", manifests: [`${origin}/3`], collections: [{ "@id": `${origin}/top` }], next: { "@id": `${origin}/old?page=1` } },
    "/moved": (response) => response.writeHead(301, { Location: "/4" }).end(),
    "/1": manifest("Jug 1"),
    "/2": { "@type": "sc:Manifest", label: "Jug 2" },
    "/3": { "@type": "sc:Manifest", label: [{ "@value": "Jug 3" }] },
    "/4": manifest("Jug 4"),
  }));
  const harvested = await server.harvest();
  assert.deepEqual(titles(harvested), ["Jug 1", "Jug 2", "Jug 3", "Jug 4"]);
  assert.equal(server.asked.length, new Set(server.asked).size);
  assert.match(harvested.stderr, /1 document left out: .*gone: HTTP status 404/);
});

test("collections that nest without end stop at the limit, and a server that is down replaces nothing", async (t) => {
  const endless = await serving(t, () => new Proxy({}, { get: (_, path) => (path.endsWith("m") ? manifest("Jug") : collection(`${path}c`, `${path}m`)) }));
  const { items, stderr } = await endless.harvest();
  assert.equal(items.length, 10);
  assert.match(stderr, /more than 10 collections deep/);

  let isDown = false;
  const fail = (response) => ((isDown = true), response.writeHead(500).end());
  const [paged, short] = [{ type: "Collection", first: "/page" }, { type: "Collection", total: 3, first: "/page" }];
  const failures = [
    () => ({ "/top": isDown ? fail : collection("/1", "/2"), "/1": manifest("Jug"), "/2": fail }),
    () => ({ "/top": collection("/1", "/paged"), "/1": manifest("Jug"), "/paged": paged }),
    () => ({ "/top": short, "/page": collection("/1"), "/1": manifest("Jug") }),
  ];
  for (const documents of failures) {
    const { status, items: held } = await (await serving(t, documents)).harvest();
    assert.deepEqual([status, held], [1, []], String(documents));
  }
  assert.match((await (await serving(t, () => ({ "/top": { hello: 1 } }))).harvest()).stderr, /neither a IIIF collection nor a manifest/);
});

test("text is in the site's language and then English, and hidden metadata stays out", async (t) => {
  const metadata = [
    { label: { en: ["Creator"], cy: ["Crëwr"] }, value: { none: ["Ada Fenwick"] } },
    { label: { en: ["Donor"] }, value: { en: ["Tom Orrel"] } },
  ];
  const top = manifest("", { label: { fr: ["Cruche"], en: ["Jug"], cy: ["Jwg"] }, summary: { fr: ["Bleue"], en: ["<p>From Tom Orrel.</p>"] }, metadata });
  const server = await serving(t, () => ({ "/top": top }), 'hide_fields = ["donor"]\n[site]\nlanguage = "cy-GB"');
  const [{ title, maker, fields }] = (await server.harvest()).items;
  assert.deepEqual([title, maker, fields.map(({ label, values }) => [label, ...values])], ["Jwg", "Ada Fenwick", [["Description", "From …."], ["Crëwr", "Ada Fenwick"]]]);
});

test("a manifest of many objects is pointed out, and can be split", async (t) => {
  const labels = ["Blue jug", "Red jug", "Tall vase", "Low bowl", "Old cup"];
  const documents = () => ({ "/top": manifest("Highlights", { items: labels.map((label) => canvas(scaling(SERVICES.IIPImage), label)) }) });
  assert.match((await (await serving(t, documents)).harvest()).stderr, /split_manifests = true/);
  assert.deepEqual(titles(await (await serving(t, documents, "split_manifests = true")).harvest()), labels);
});

test("one manifest that always fails is skipped, and a split one keeps its statement, and a PDF is offered", async (t) => {
  const requiredStatement = { label: { en: ["Attribution"] }, value: { en: ["Lent by the Quay Trust"] } };
  const rendering = [{ id: "https://museum.example/ledger.pdf", type: "Text", format: "application/pdf" }];
  const ledger = manifest("Ledger", { requiredStatement, rendering, items: [canvas(scaling(SERVICES.IIPImage), "Cover")] });
  const documents = () => ({ "/top": collection("/1", "/2"), "/1": (response) => response.writeHead(500).end(), "/2": ledger });
  const server = await serving(t, documents);
  const whole = await server.harvest();
  assert.match(whole.stderr, /1 document left out: \S+\/1: HTTP status 500/);
  assert.match((await (await edgeOver(t, server.site)).get(`/item/art/${encodeURIComponent(whole.items[0].id)}`)).text, /href="https:\/\/museum.example\/ledger.pdf"/);
  assert.match(JSON.stringify((await (await serving(t, documents, "split_manifests = true")).harvest()).items), /Lent by the Quay Trust/);
});

test("a server that will not enlarge is asked for no more than each picture's size, within its limits", async (t) => {
  const sizes = { large: [4000, 3000], small: [300, 200], upright: [2000, 4000] };
  const server = await listen(({ url }, response) => {
    const [width, height] = sizes[url.split("/")[2]];
    response.end(JSON.stringify({ id: url, type: "ImageService3", profile: "level2", width, height, maxWidth: 1000 }));
  });
  t.after(server.stop);
  const rows = Object.keys(sizes).map((id) => ({ id, title: id, picture: `${server.origin}/iiif/${id}/info.json` }));
  const { items } = await (await build(fileWith("objects.jsonl", jsonLines(rows)))).search();
  assert.deepEqual(items.map((item) => item.images.map(({ src }) => src.split("/").at(-3))), [["400,", "1000,"], ["300,"], ["400,", "500,"]]);
});

/** The tiles on show, once they have all come: their parts of the picture, and their places in the window. */
async function tilesIn(page) {
  await page.locator(".tiles img").first().waitFor({ state: "attached" });
  // By the page's own timer, which fires after the viewer's however busy the machine is.
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 400)));
  await page.picturesLoaded();
  return page.locator(".tiles img").evaluateAll((all) => all.map((tile) => ({ src: tile.src, width: tile.naturalWidth, box: tile.getBoundingClientRect().toJSON() })));
}

for (const [name, service] of Object.entries(SERVICES)) {
  test(`${name}: an export's service gets a thumbnail that is there, and zooms to its own pixels under the CSP`, async (t) => {
    const site = await publish((stop) => t.after(stop), fileWith("objects.jsonl", jsonLines([{ id: 1, title: "Harbour", picture: `${service}/info.json` }])));
    const own = new URL(site.url).origin;
    const policy = `default-src 'none'; script-src ${own} 'wasm-unsafe-eval'; connect-src ${own} ${images.origin}; worker-src blob: ${own}; img-src ${images.origin}; trusted-types vitrine; require-trusted-types-for 'script'`;
    const page = await browser.visit(site, { headers: { "Content-Security-Policy": policy } });
    await until(() => page.locator("[part=item] img").evaluate((image) => image.naturalWidth > 0));
    await page.part("link").click();
    await page.part("zoom-in").waitFor();
    await page.waitForTimeout(500);
    assert.deepEqual(page.requested.filter((url) => /tiles-|info\.json/.test(url)), []);

    for (let step = 0; step < 4; step++) await page.part("zoom-in").click();
    for (let step = 0; step < 70; step++) await page.keyboard.press("ArrowRight");
    for (let step = 0; step < 40; step++) await page.keyboard.press("ArrowDown");
    const tiles = await tilesIn(page);
    const regions = tiles.map(({ src }) => src.split("/").at(-4).split(",").map(Number));
    assert.deepEqual(tiles.map(({ width }) => width), regions.map(([, , width]) => width));
    const corner = tiles[regions.findIndex(([left, top, width, height]) => left + width === SIZE.width && top + height === SIZE.height)];
    const frame = await page.locator(".stage [part=picture]").boundingBox();
    assert.ok(Math.abs(corner.box.right - frame.x - frame.width) < 2, "the last tile is at the frame's edge");
    assert.ok(tiles.length < 40, `${tiles.length} tiles`);
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/zoom-${service.split("/").at(-1)}.png` });
    assert.deepEqual(page.problems, []);
  });
}

test("a manifest's and a live source's services get sizes that are there", async (t) => {
  const prepared = [{ id: SERVICES["libvips, version 3"], type: "ImageService3", profile: "level0" }];
  const server = await serving(t, () => ({ "/top": manifest("Harbour", { items: [canvas(prepared), canvas(scaling(SERVICES.IIPImage))] }) }));
  const [harvested] = (await server.harvest()).items;

  const held = Object.values(SERVICES).map((service, at) => ({ ...records()[at], more: [["image", `${service}/info.json`]] }));
  const repository = await repositoryFor(t, "oasis", "oasis", held);
  const edge = await edgeFor(t, repository.config(`media_hosts = ["${new URL(images.origin).host}"]\n[source.map]\npicture = "image"`), repository);
  const live = (await edge.search({ q: "jug" })).json.items;
  const sources = [harvested, ...live].flatMap(({ thumbnail, images: sizes }) => [thumbnail, ...sizes]).map(({ src }) => src);
  assert.equal(sources.length, 11);
  for (const src of sources) assert.equal((await fetch(src)).headers.get("content-type"), "image/jpeg", src);
});

test("a book of 600 pages adds little to results, and opens with few pictures and one stop for Tab", async (t) => {
  const pages = Array.from({ length: 600 }, (_, at) => canvas(scaling(`${images.origin}/iiif/page-${at}.tif`)));
  const server = await serving(t, () => ({ "/top": manifest("Ledger", { items: pages }) }));
  assert.equal((await server.harvest()).items[0].images.length, 1200);
  const host = await startStaticHost(server.site, { headers: { "Access-Control-Allow-Origin": "*" } });
  t.after(host.stop);
  const edge = await edgeFor(t, sourceOf("index", host.url));
  assert.ok((await edge.search({})).bytes.length < 3000);

  const picture = Buffer.from(await (await fetch(`${SERVICES.IIPImage}/full/100,/0/default.jpg`)).arrayBuffer());
  const page = await browser.visit(host, { prepare: (own) => own.route("**/page-*.tif/**", (route) => route.fulfill({ body: picture })) });
  await page.part("link").click();
  await page.part("choice").nth(599).waitFor({ state: "attached" });
  await page.waitForTimeout(500);
  assert.ok(page.requested.filter((url) => url.includes(".tif/")).length < 100);
  assert.equal(await page.locator("[part=choice][tabindex='0']").count(), 1);
  await page.part("choice").first().press("End");
  assert.match(await page.locator(".stage img").getAttribute("src"), /page-599/);
});
