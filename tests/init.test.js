import assert from "node:assert/strict";
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { repositoryFor } from "./support/repositories/setting.js";
import { dryRun, wranglerDev } from "./support/wrangler.js";
import { ROOT, SAMPLE, answerOf, folderWith, launch, run, start } from "./support/vitrine.js";

const read = (...path) => readFileSync(join(...path), "utf8");

test("it asks, adopts what the checks find, and says what to do next", async (t) => {
  const server = await start(["serve", SAMPLE, "--page-sizes", "10,50", "--min-criteria", "3"]);
  t.after(() => server.stop());
  const folder = join(folderWith(), "Our Search");
  const asking = launch(["init", folder]);
  asking.child.stdin.end(`${server.url}\n\n`);
  const [stdout, [status]] = await Promise.all([asking.child.stdout.toArray().then((chunks) => chunks.join("")), asking.closed]);
  assert.equal(status, 0, stdout + asking.stderr);
  assert.match(read(folder, "vitrine.toml"), /browse = "\*"\npage_sizes = \[10, 50\]\nitem_types = \[.+\]\nmin_query_length = 3/);
  assert.match(stdout, /wrangler deploy --cwd '.*Our Search' --secrets-file[^]*COLLECTION_PASSWORD[^]*https:\/\/vitrine-our-search\..*vitrine\.js/);
  assert.match(stdout, /<vitrine-search><a href="https:\/\/vitrine-our-search\.[^"]+\/">Search the collection</);
  assert.match(read(folder, ".gitignore"), /^\.dev\.vars$/m);
});

test("it writes nothing when the checks fail, or over what is there", async (t) => {
  const repository = await repositoryFor(t, "oasis");
  repository.fault = (response) => response.writeHead(500).end();
  const folder = folderWith({ "mine/wrangler.toml": "mine" });
  const init = (name, ...flags) => run(["init", join(folder, name), "--url", repository.origin, "--kind", "oasis", ...flags]);
  assert.match((await init("new")).stderr, /nothing was written/);
  assert.match((await init("mine", "--no-check")).stderr, /already has wrangler\.toml/);
  assert.deepEqual([existsSync(join(folder, "new")), read(folder, "mine/wrangler.toml")], [false, "mine"]);
  assert.equal((await init("mine", "--no-check", "--force")).status, 0);
  assert.match(read(folder, "mine/wrangler.toml"), /^main = /m);
});

test("an upgrade keeps the owner's files, and wrangler serves a log-in, a schema and a config over 5 KB", async (t) => {
  const repository = await repositoryFor(t, "waramu", "collection");
  const folder = folderWith({ "schema.json": JSON.stringify({ results: [{ uri: "creator", label: "Made by", viewable: true }] }) });
  assert.equal((await run(["init", folder, "--url", repository.origin, "--kind", "waramu", "--query", "jug"], repository.secrets)).status, 0);
  appendFileSync(join(folder, "vitrine.toml"), `schema = "schema.json"\nhide_fields = ${JSON.stringify(Array(900).fill("unused"))}\n[rate_limit]\nrequests = 99\nperiod = 60\n`);
  for (const file of ["public/index.html", "public/vitrine.js", "worker/index.js"]) writeFileSync(join(folder, file), "older");
  const owners = () => ["vitrine.toml", "wrangler.toml", ".dev.vars", "public/index.html"].map((file) => read(folder, file));
  const before = owners();
  const { stdout } = await run(["init", folder, "--upgrade"]);
  assert.deepEqual([owners(), read(folder, "public/vitrine.js")], [before, read(ROOT, "dist/widget/vitrine.js")]);

  appendFileSync(join(folder, "wrangler.toml"), stdout.match(/\[\[ratelimits\]\].*?\n\n/s)[0]);
  assert.match(await dryRun(folder, "--secrets-file", ".dev.vars"), /VITRINE_RATE_LIMITER/);
  const { json } = await answerOf(fetch(`${await wranglerDev(t, folder)}/v1/search?q=jug+01`));
  assert.deepEqual(json.items[0].fields.map(({ label }) => label), ["Made by"]);
});

test("an export's folder is a static site that any page may embed, and its mapping is kept", async (t) => {
  const [folder, objects] = [folderWith(), join(ROOT, "tests/eleventy/objects.csv")];
  assert.equal((await run(["init", folder, "--export", objects])).status, 0);
  writeFileSync(join(folder, "vitrine.toml"), read(folder, "vitrine.toml").replace(/^title = .*/m, 'title = "Medium"'));
  assert.match((await run(["init", folder, "--upgrade"])).stderr, /add --export/);
  assert.equal((await run(["init", folder, "--upgrade", "--export", objects])).status, 0);
  assert.equal(JSON.parse((await run(["search", join(folder, "public"), "0042", "--json"])).stdout).items[0].title, "Bone");
  await dryRun(folder);
  const manifest = await answerOf(fetch(`${await wranglerDev(t, folder)}/vitrine-index.json`));
  assert.deepEqual([manifest.json.format, manifest.header("access-control-allow-origin")], [4, "*"]);
});
