// `vitrine init --url`, with no kind.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { dublinCore, failure, identity, list } from "./support/oai.js";
import { repositoryFor } from "./support/repositories/setting.js";
import { listen } from "./support/stand-in.js";
import { fileWith, folderWith, run, start } from "./support/vitrine.js";
import { dryRun } from "./support/wrangler.js";

async function init(url, ...flags) {
  const folder = join(folderWith(), "search");
  const outcome = await run(["init", folder, "--url", url, ...flags]);
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const has = (name) => existsSync(join(folder, name));
  const total = async () => JSON.parse((await run(["search", join(folder, "public"), "--json"])).stdout).total;
  return { ...outcome, folder, read, has, total, config: has("vitrine.toml") ? read("vitrine.toml") : "" };
}

/** Any other address gets the site's own page, as many sites give. */
async function siteWith(t, answer) {
  const server = await listen(({ url }, response) => response.end(answer(new URL(url, "http://site.test"), response) ?? "<!doctype html><title>Museum</title>"));
  t.after(server.stop);
  return server.origin;
}

test("Omeka Classic is found from the address of any of its pages", async (t) => {
  const { origin } = await repositoryFor(t, "omeka-classic");
  const { status, stderr, config, has } = await init(`${origin}/api/items/show/101`);
  assert.deepEqual([status, has("worker/index.js")], [0, true], stderr);
  assert.match(stderr, /Found: Omeka Classic/);
  assert.ok(config.includes(`kind = "omeka-classic"\nurl = "${origin}/api"`));
});

test("CONTENTdm's collection comes from the address, or its choices are listed", async (t) => {
  const { origin } = await repositoryFor(t, "contentdm");
  assert.match((await init(`${origin}/api/digital/collection/jugs/id/101`)).config, /kind = "contentdm"[^]*collection = "jugs"/);
  assert.match((await init(`${origin}/api`)).stderr, /--collection:\n {2}jugs: Our jugs\n {2}maps: Our maps/);
  assert.equal((await init(`${origin}/api/`, "--collection", "jugs")).status, 0);
});

test("Omeka S gets the config of a JSON API", async (t) => {
  const item = { "o:id": 7, "o:title": "Jug", "o:is_public": true };
  const origin = await siteWith(t, ({ pathname }, response) => {
    response.setHeader("Omeka-S-Total-Results", 1);
    return JSON.stringify({ "/api/items": [item], "/api/items/7": item }[pathname]);
  });
  const { status, stdout, config } = await init(`${origin}/s/museum/page/welcome`);
  assert.equal(status, 0, stdout);
  assert.match(stdout, /An item opens, titled "Jug"/);
  assert.match(config, /kind = "json"[^]*fulltext_search=\{query\}/);
});

test("an Omeka whose API is off is harvested by OAI-PMH, with a job that renews it", async (t) => {
  const origin = await siteWith(t, ({ pathname, searchParams }) => {
    if (pathname === "/api/site") return '{"message":"API is disabled"}';
    const replies = { Identify: identity("persistent"), ListRecords: list([dublinCore(1), dublinCore(2)]) };
    if (pathname === "/oai-pmh-repository/request") return replies[searchParams.get("verb")] ?? failure("badVerb");
  });
  const { status, stderr, stdout, folder, read, has, total } = await init(origin, "--schedule");
  assert.deepEqual([status, has("worker"), await total()], [0, false, 2], stderr);
  assert.match(stderr, /its API is off[^]*Found: OAI-PMH, at .*oai-pmh-repository\/request/);
  assert.doesNotMatch(stdout, /secrets-file|warn/);
  assert.match(read(".gitignore"), /^\.vitrine-\*-1$/m);
  assert.match(read(".github/workflows/vitrine-snapshot.yml"), /cron:[^]*if: github.event.repository.private\n[^]*\.vitrine-oai-1[^]*run: npx --no vitrine publish \.\n/);
  await dryRun(folder);

  const upgraded = await run(["init", folder, "--upgrade"]);
  assert.deepEqual([upgraded.status, has("worker"), /changed since/.test(upgraded.stderr)], [0, false, true]);
});

test("iBase is found under its site, with all its types and a search that lists everything", async (t) => {
  const rows = Array.from({ length: 160 }, (_, at) => `${at},The jug ${at},Type ${Math.max(0, at - 150)}`);
  const server = await start(["serve", fileWith("objects.csv", ["id,title,type", ...rows].join("\n"))]);
  t.after(() => server.stop());
  const { config, has, stderr } = await init(new URL(server.url).origin);
  assert.ok(config.includes(`url = "${server.url}"\nbrowse = "*"`), config + stderr);
  assert.deepEqual([config.match(/name = "Type \d"/g).length, has("public/vitrine-index.json")], [10, false]);
});

test("DSpace 7 is found", async (t) => {
  const origin = await siteWith(t, ({ pathname, searchParams }) => {
    const replies = { Identify: identity("persistent"), ListRecords: list([dublinCore(1)]) };
    if (pathname === "/server/oai/request") return replies[searchParams.get("verb")] ?? failure("badVerb");
  });
  assert.equal(await (await init(`${origin}/home`)).total(), 1);
});

test("a IIIF collection is found at the address or in a usual place", async (t) => {
  const context = { "@context": "http://iiif.io/api/presentation/3/context.json" };
  const documents = { "/iiif/collection.json": { ...context, type: "Collection", items: [{ id: "/1" }] }, "/1": { ...context, type: "Manifest", label: { en: ["Jug"] } } };
  const origin = await siteWith(t, ({ pathname }) => JSON.stringify(documents[pathname]));
  for (const url of [origin, `${origin}/1`]) {
    const { config, total } = await init(url);
    assert.deepEqual([config.includes('kind = "iiif"'), await total()], [true, 1]);
  }
});

test("a site with none of them is told what was tried, and nothing is written", async (t) => {
  const { status, stderr, has } = await init(await siteWith(t, () => undefined));
  assert.deepEqual([status, has("")], [1, false]);
  assert.match(stderr, /No Omeka, CONTENTdm, OAI-PMH or IIIF is in the usual places/);
});
