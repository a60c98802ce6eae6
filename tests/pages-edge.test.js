// The Worker's record pages, plain results and sitemap.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { assertValid, listedIn, readPage, unescaped } from "./support/crawler.js";
import { KINDS } from "./support/repositories/index.js";
import { JUGS, records } from "./support/repositories/records.js";
import { edgeFor, repositoryFor, setting } from "./support/repositories/setting.js";
import { PATIENT, folderWith, start } from "./support/vitrine.js";

for (const kind of KINDS) {
  test(`${kind}: an item's page opens on a cold cache, and then with no call`, async (t) => {
    const { edge, repository } = await setting(t, kind);
    const listed = (await edge.search({ q: "jug" })).json.items.find(({ title }) => title === "Jug 04");
    const cold = await edgeFor(t, repository.config(), repository);
    const { pathname } = new URL(listed.page);
    const first = await cold.get(pathname);
    const page = readPage(first.text);
    assert.deepEqual([first.status, first.header("content-type"), page.title, page.canonical], [200, "text/html; charset=utf-8", "Jug 04", cold.url + pathname]);
    assert.equal(first.text.split("<body>")[1].replace(/href=".*?"|<p class="citation"[^]*/g, "").match(/Quay Works|1897/g).length, 2);
    await assertValid(first.text);

    repository.fault = (response) => response.writeHead(500).end();
    const again = await cold.get(pathname);
    assert.deepEqual([again.status, again.cache, again.text], [200, "hit", first.text]);
    assert.equal((await cold.get(pathname, { headers: { "If-None-Match": first.header("etag") } })).status, 304);
  });
}

test("a page that is gone or failing says so, with its status and nothing of the repository's", async (t) => {
  const { edge, repository } = await setting(t, "waramu");
  for (const path of ["/item/waramu/999", "/item/other/101", "/item/nonsense", "/item/", "/item/waramu/%FF%00"]) {
    const { status, text } = await edge.get(path);
    assert.deepEqual([status, readPage(text).title], [404, "This item could not be found"], path);
  }
  const { page } = (await edge.search({ q: "jug" })).json.items[0];
  repository.fault = (response) => response.writeHead(500).end("Logon failed at DB01");
  const failed = await edge.get(page);
  assert.deepEqual([failed.status, failed.header("cache-control"), failed.text.includes("DB01")], [502, "no-store", false]);
  await assertValid(failed.text);
});

test("/?q= is plain results, whose pager reaches every match, and crawlers are kept off it", async (t) => {
  const { edge, repository } = await setting(t, "ibase");
  const home = await edge.get("/");
  assert.deepEqual([home.status, home.header("x-robots-tag"), repository.calls.length], [200, null, 0]);

  const found = new Set();
  for (let path = "/?q=jug"; path; ) {
    const { text, header } = await edge.get(path);
    assert.equal(header("x-robots-tag"), "noindex, nofollow");
    await assertValid(text);
    for (const [, title] of text.matchAll(/<strong dir="auto">(.*?)</g)) found.add(title);
    path = unescaped(text.match(/rel="next nofollow" href="(.*?)"/)?.[1] ?? "");
  }
  assert.equal(found.size, JUGS);

  const odd = await edge.get(`/?${new URLSearchParams({ q: '"><script>x</script>' })}`);
  assert.deepEqual(odd.text.match(/<script/g), ["<script"]);
  const refused = await edge.get("/?q=jug&page=0");
  assert.deepEqual([refused.status, /Pages count from 1[^]*<\/vitrine-search>/.test(refused.text)], [400, true]);
  assert.equal((await edge.get("/robots.txt")).text, "User-agent: *\nAllow: /v1/media/\nDisallow: /v1/\nDisallow: /?\n");
  assert.equal((await edge.get("/sitemap.xml")).status, 404);
});

test("the sitemap holds each source that can list everything", async (t) => {
  const all = await Promise.all(["collectionspace-gateway", "oasis", "index"].map((kind) => repositoryFor(t, kind)));
  const edge = await edgeFor(t, PATIENT + all.map((repository) => repository.config()).join(""), ...all);
  const pages = await listedIn(`${edge.url}/sitemap.xml`);
  const counts = all.map(({ name }) => new Set(pages.filter((page) => page.includes(`/item/${name}/`))).size);
  assert.deepEqual(counts, [records().length, 0, records().length]);
  assert.match((await edge.get("/robots.txt")).text, /Sitemap: http.*\/sitemap.xml\n$/);
  for (const path of ["/sitemap-99.xml", "/sitemap-0.xml", "/sitemap-4294967295.xml"]) assert.equal((await edge.get(path)).status, 404, path);
});

test("a crawler's pages count against the rate limit and the cap on calls", async (t) => {
  const repository = await repositoryFor(t, "waramu");
  const edge = await edgeFor(t, `[rate_limit]\nrequests = 12\nperiod = 60\n${repository.config("max_in_flight = 2")}`, repository);
  let [inFlight, most] = [0, 0];
  repository.fault = (response, reply) => {
    most = Math.max(most, ++inFlight);
    return setTimeout(() => (inFlight--, response.end(reply.body)), 30);
  };
  const answers = await Promise.all(records().slice(0, 30).map(({ id }) => edge.get(`/item/waramu/${id}`)));
  const limited = answers.filter(({ status }) => status === 429);
  assert.ok(limited.length >= 6 && limited.every(({ header }) => header("retry-after") === "60"), `${limited.length} were limited`);
  assert.ok(answers.some(({ status }) => status === 200) && most <= 2, `${most} calls at once`);
});

test("[site] names the pages and gives the notice and a template, or turns pages off", async (t) => {
  const repository = await repositoryFor(t, "index");
  const site = '[site]\nname = "Quay Museum"\nnotice = "Take care."\ntemplate = "page.html"\n';
  const folder = folderWith({ "vitrine.toml": site + repository.config(), "page.html": "{{ site.name }}: {{ record.title }}" });
  const own = await start(["dev", "--config", join(folder, "vitrine.toml")]);
  t.after(() => own.stop());
  assert.equal(await (await fetch(`${own.url}/item/index/101`)).text(), "Quay Museum: Jug 01");
  assert.equal((await (await fetch(`${own.url}/v1/about`)).json()).notice, "Take care.");

  const without = await edgeFor(t, `[site]\npages = false\n${repository.config()}`);
  assert.equal((await without.search({ q: "jug" })).json.items[0].page, undefined);
  for (const path of ["/item/index/101", "/sitemap.xml"]) assert.equal((await without.get(path)).status, 404);
});

test("[source.map] names a repository's rights and its cover, and a hidden field still covers", async (t) => {
  const held = records().slice(0, 3);
  held[0].more = [["Terms", "CC0"], ["Advisory", "Staff say: distressing"]];
  held[1].more = [["Licence", "CC BY 4.0"], ["Advisory", "no"]];
  const repository = await repositoryFor(t, "oasis", "oasis", held);
  const found = async (settings) => (await (await edgeFor(t, repository.config(settings), repository)).search({ q: "jug" })).json.items;
  assert.deepEqual((await found("")).map(({ rights }) => rights?.label), [undefined, "CC BY 4.0", undefined]);
  const mapped = await found('hide_fields = ["advisory"]\n[source.map]\nrights = "terms"\ncover = "advisory"');
  assert.deepEqual(mapped.map(({ rights, cover }) => [rights?.label, cover]), [["CC0", {}], [undefined, undefined], [undefined, undefined]]);
});
