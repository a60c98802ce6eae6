// `vitrine init --snapshot`: a Worker that answers from its own files, with the repository behind it.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, existsSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { listedIn, readPage, textAt } from "./support/crawler.js";
import { dublinCore, failure, list } from "./support/oai.js";
import { textOf } from "./support/planted.js";
import { serving } from "./support/processes.js";
import { repositoryFor } from "./support/repositories/setting.js";
import { listen, numbered, startStandIn } from "./support/stand-in.js";
import { startSite, withHelpers } from "./support/visit.js";
import { COMMAND, ROOT, asEdge, folderWith, jsonLines, realData, run, source, start } from "./support/vitrine.js";
import { WRANGLER_ENV, dryRun } from "./support/wrangler.js";

const README = readFileSync(join(ROOT, "README.md"), "utf8");
/** Without `npx`, which tests/package.test.js tries. */
const fromReadme = (start) => README.split("\n").find((line) => line.startsWith(`npx ${start}`)).slice("npx ".length);
const chicago = realData("chicago");

test("the README's commands take Chicago's paintings from iBase to a visitor, and keep them fresh", chicago.options, async (t) => {
  const cwd = folderWith();
  cpSync(chicago.path, join(cwd, "museum"), { recursive: true });
  const file = join(cwd, "museum/records.jsonl");
  const options = { cwd, env: { ...WRANGLER_ENV, PATH: [dirname(COMMAND), join(ROOT, "node_modules/.bin"), process.env.PATH].join(delimiter) } };
  const shell = (command) => promisify(execFile)("sh", ["-c", command], options);
  const wranglerDev = () => serving(t, ["sh", "-c", `${fromReadme("wrangler dev")} --ip 127.0.0.1 --port 0 --inspector-port 0`], options);
  let [server, site] = [await start(["serve", file]), await startSite()];
  t.after(() => Promise.all([server.stop(), site.stop()]));

  await shell(fromReadme("vitrine init").replace(/http\S+/, new URL(server.url).origin));
  const url = await wranglerDev();
  const page = withHelpers(await site.browser.newPage());
  await page.goto(url);
  await page.statusSays("119");
  await page.searchFor("portriat");
  await page.locator("mark").first().waitFor();
  await page.locator("summary", { hasText: "Medium" }).click();
  await page.part("facets").getByRole("checkbox", { name: /^Oil on panel/ }).first().check();
  await page.waitForURL(/f\.medium/);
  const address = await page.part("link").first().getAttribute("href");
  await page.goto(address);
  await page.getByRole("heading", { name: "Similar works" }).waitFor();
  assert.match(address, /\/item\/collection\/\d+$/);
  assert.ok(await page.locator("main img").first().evaluate((image) => image.decode().then(() => image.naturalWidth > 0)));
  assert.equal((await listedIn(`${url}/sitemap.xml`)).length, 119);
  assert.deepEqual(page.problems, []);

  const [withdrawn, retitled, ...rest] = readFileSync(file, "utf8").trim().split("\n").map((line) => JSON.parse(line));
  const itsPicture = (await textAt(`${url}/item/collection/${withdrawn.id}`)).match(/media\/[0-9a-f]{16}/)[0];
  const added = { id: 1, title: "Zennor Quoit at Dusk", artist: "Wenna Trelask", date: "1894", medium: "Oil on canvas" };
  writeFileSync(file, jsonLines([{ ...retitled, title: "A Frugal Meal" }, ...rest, added]));
  await server.stop();
  server = await start(["serve", file, "--port", new URL(server.url).port]);
  await page.goto(`${url}/?q=${encodeURIComponent(added.title)}`);
  await page.part("link").filter({ hasText: added.title }).click();
  await page.part("detail").getByRole("heading", { name: added.title }).waitFor();

  const { stderr } = await shell(`${fromReadme("vitrine publish")} --dry-run`);
  assert.match(stderr, /with 0 new files[^]*1 added, 1 changed, 1 withdrawn/);
  const assets = join(cwd, "search/public");
  for (const path of readdirSync(assets, { recursive: true }).filter((own) => statSync(join(assets, own)).isFile())) {
    const bytes = readFileSync(join(assets, path));
    assert.ok(!path.startsWith(itsPicture) && !textOf(path, bytes).includes(withdrawn.title), path);
  }
  await server.stop();
  const renewed = await wranglerDev();
  const titleOf = async ({ id }) => readPage(await (await fetch(`${renewed}/item/collection/${id}`)).text()).title;
  assert.deepEqual(await Promise.all([added, retitled, withdrawn].map(titleOf)), [added.title, "A Frugal Meal", "This item could not be found"]);
  assert.match(await dryRun(join(cwd, "search")), /VITRINE_ASSETS/);
});

async function snapshotOf(t, flags, secrets) {
  const folder = join(folderWith(), "search");
  const made = await run(["init", folder, "--snapshot", "--pause", "0", ...flags], secrets);
  async function serve() {
    const edge = asEdge(await start(["dev", "--config", join(folder, "vitrine.toml")]));
    t.after(() => edge.stop());
    return edge;
  }
  /** Gives the folder another config, and publishes that. */
  const publishWith = (config) => (writeFileSync(join(folder, "vitrine.toml"), `${config}\n[publish]\nsnapshot = true`), run(["publish", folder, "--dry-run", "--pause", "0"]));
  return { ...made, folder, serve, publishWith };
}

for (const kind of ["ibase", "collectionspace", "collectionspace-gateway", "oasis", "waramu", "omeka-classic", "contentdm", "json"]) {
  test(`${kind}: its snapshot is served with pictures and pages, and a record added since is found behind it`, async (t) => {
    const repository = await repositoryFor(t, kind, "collection");
    repository.records.length = 6;
    // The stand-ins know no wildcard, and some kinds need more than an address, so the config is written here.
    const { folder, publishWith, serve } = await snapshotOf(t, ["--url", repository.origin, "--no-check"], repository.secrets);
    writeFileSync(join(folder, ".dev.vars"), Object.entries(repository.secrets).map(([name, value]) => `${name}='${value}'\n`).join(""));
    const published = await publishWith(repository.config('harvest = ["jug"]\nhide_fields = ["material"]'));
    assert.equal(published.status, 0, published.stderr);

    const edge = await serve();
    repository.calls.length = 0;
    const { items, total } = (await edge.search({ q: "jugs", sort: "date" })).json;
    assert.deepEqual([total, (await edge.get(items[0].thumbnail.src)).status, readPage((await edge.get(items[0].page)).text).title, repository.calls], [6, 200, "Jug 06", []]);

    repository.records.push({ ...repository.records[0], id: "900", title: "Zennor pitcher" });
    const found = await edge.search({ q: "zennor pitcher" });
    assert.deepEqual([found.json.total, found.text.includes("Unobtainium")], [1, false], found.text);
    assert.equal(readPage((await edge.get(found.json.items[0].page)).text).title, "Zennor pitcher");

    repository.fault = (response) => response.writeHead(500).end();
    for (let attempt = 0; attempt < 7; attempt++) assert.deepEqual((await edge.search({ q: `xylophone${attempt}` })).json.items, []);
    assert.equal((await edge.search({ q: "qauy" })).json.total, 2);
  });
}

test("a word that only a hidden field has finds nothing behind the snapshot, and two sources keep their addresses", async (t) => {
  const [art, maps] = [await startStandIn(), await startStandIn()];
  t.after(() => Promise.all([art.stop(), maps.stop()]));
  // This server finds every record for any words.
  art.items = [{ id: 1, fields: { Donor: "Morwen Hicks" } }];
  const { publishWith, serve } = await snapshotOf(t, ["--url", art.url, "--no-check"]);
  await publishWith(source(art.url, 'browse = "*"\nhide_fields = ["Donor"]') + source(maps.url, 'browse = "*"', "maps"));
  const edge = await serve();
  assert.equal((await edge.search({ q: "hicks" })).json.total, 0);
  assert.equal(art.callsFor("hicks").length, 1);
  const { items } = (await edge.search({})).json;
  assert.deepEqual(items.map(({ page }) => page.slice(edge.url.length)), ["/item/art/1", "/item/maps/1", "/item/maps/2", "/item/maps/3"]);
  for (const { page, ref } of items) assert.deepEqual([(await edge.get(page)).status, (await edge.get(`/v1/item?ref=${ref}`)).status], [200, 200]);
});

test("a field that looks private is left out of a snapshot and of what is found behind it, until it is listed", async (t) => {
  const standIn = await startStandIn();
  t.after(standIn.stop);
  standIn.items = [{ id: 1, fields: { Valuation: "£4,000", Glaze: "Tin" } }];
  const { stderr, serve, publishWith } = await snapshotOf(t, ["--url", standIn.url]);
  assert.match(stderr, /are public: .*"Glaze"[^]*look private are left out: "Valuation"/);
  standIn.items = [{ id: 2, title: "Zennor", fields: { Valuation: "£5,000" } }];
  const edge = await serve();
  const [behind, own] = [await edge.search({ q: "zennor" }), await edge.get("/item/collection/1")];
  assert.deepEqual([behind.json.total, own.status, /£/.test(behind.text + own.text)], [1, 200, false]);
  assert.match((await publishWith(source(standIn.url, 'browse = "*"\nshow_fields = ["Valuation"]', "collection"))).stderr, /first time: Valuation/);
});

test("with more pictures than the free plan holds, none is copied and the Worker relays them", async (t) => {
  const standIn = await startStandIn();
  t.after(standIn.stop);
  standIn.items = numbered(7000).map(({ id }) => ({ id, thumbnail: `${standIn.origin}/picture?${id}` }));
  standIn.files["/picture"] = (response) => response.writeHead(200, { "Content-Type": "image/jpeg" }).end(Buffer.from([0xff, 0xd8, 0xff, 0xe0]));
  const { status, stderr, folder, serve } = await snapshotOf(t, ["--url", standIn.url]);
  assert.deepEqual([status, existsSync(join(folder, "public/media"))], [0, false], stderr);
  assert.match(stderr, /7000 pictures are too many/);
  const edge = await serve();
  const [{ thumbnail }] = (await edge.search({})).json.items;
  assert.deepEqual([thumbnail.src.startsWith(`${edge.url}/v1/media/`), (await edge.get(thumbnail.src)).status], [true, 200]);
});

test("a source that has no search gets the same Worker, and one that cannot list everything is told what to add", async (t) => {
  const oai = await listen(({ url }, response) => response.end(url.includes("ListRecords") ? list([dublinCore(1)]) : failure("badVerb")));
  t.after(oai.stop);
  const edge = await (await snapshotOf(t, ["--url", oai.origin, "--kind", "oai-pmh"])).serve();
  assert.equal(readPage((await edge.get((await edge.search({})).json.items[0].page)).text).title, "Jug 1");
  assert.deepEqual([(await edge.search({ q: "xylophone" })).json.total, (await edge.get("/item/collection/7")).status], [0, 404]);

  const repository = await repositoryFor(t, "ibase", "collection");
  const { status, stderr } = await snapshotOf(t, ["--url", `${repository.origin}/api`, "--query", "jug"], repository.secrets);
  assert.equal(status, 1);
  assert.match(stderr, /the config is written.*vitrine publish.*it cannot list everything.*harvest = /);
});

test("on a terminal it explains the two ways, and asks", async (t) => {
  const standIn = await startStandIn();
  t.after(standIn.stop);
  for (const [answer, isSnapshot] of [["", true], ["live", false]]) {
    const folder = join(folderWith(), "search");
    const asking = promisify(execFile)("script", ["-qec", `'${COMMAND}' init '${folder}' --url ${standIn.url} --pause 0`, "/dev/null"]);
    asking.child.stdin.write(`${answer}\n`);
    assert.match((await asking).stdout, /^snapshot +Copies.*\s+^live +Sends/m);
    assert.equal(existsSync(join(folder, "public/vitrine-index.json")), isSnapshot);
  }
});
