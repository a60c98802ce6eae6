import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { edgeFor, repositoryFor } from "./support/repositories/setting.js";
import { startStaticHost } from "./support/static-host.js";
import { folderWith, launch, run, until } from "./support/vitrine.js";

function harvester(config, secrets) {
  const folder = folderWith({ "vitrine.toml": config });
  const site = join(folder, "site");
  const args = ["build", "--config", join(folder, "vitrine.toml"), "--out", site, "--pause", "0"];
  return { folder, site, args, build: (...more) => run([...args, ...more], secrets), manifest: () => readFileSync(join(site, "vitrine-index.json"), "utf8") };
}

async function edgeOver(t, site) {
  const host = await startStaticHost(site);
  t.after(host.stop);
  return edgeFor(t, `[[source]]\nname = "snapshot"\nkind = "index"\nurl = "${host.url}"`);
}

for (const kind of ["ibase", "collectionspace", "collectionspace-gateway", "oasis", "waramu", "omeka-classic", "contentdm", "json"]) {
  test(`a snapshot of ${kind} has facets, sorting, typos and pictures with the server off, and nothing private`, async (t) => {
    const repository = await repositoryFor(t, kind);
    repository.records.length = 12;
    const canHide = !["ibase", "oasis", "contentdm", "json"].includes(kind);
    if (canHide) repository.records.push({ ...repository.records[0], id: "1", publishTo: "none", denied: true });
    repository.ignoresFilters = kind === "collectionspace";
    const { build, site, folder } = harvester(repository.config('harvest = ["jug", "01"]\nhide_fields = ["material"]'), repository.secrets);
    const { status, stderr } = await build();
    assert.equal(status, 0, stderr);
    assert.match(stderr, /12 records so far[^]*match none of `harvest` are missing/);
    assert.deepEqual(readdirSync(folder).sort(), [".vitrine-pictures-1", "site", "vitrine.toml"]);
    await repository.stop();

    const edge = await edgeOver(t, site);
    const { json } = await edge.search({ q: "qauy", sort: "date", "f.type": "Glass" });
    assert.deepEqual(json.items.map(({ title }) => title), ["Jug 07", "Jug 01"]);
    assert.equal((await edge.get(json.items[0].thumbnail.src)).status, 200);
    assert.doesNotMatch((await edge.item(json.items[0].ref)).text, /Unobtainium/);
    assert.deepEqual([(await edge.search({})).json.total, (await edge.search({ q: "Unobtainium3" })).json.total], [12, 0]);
  });
}

test("a harvest goes on where it was stopped, and one that fails or shrinks replaces nothing", async (t) => {
  const repository = await repositoryFor(t, "ibase");
  const { build, args, manifest } = harvester(repository.config('harvest = ["jug"]\npage_sizes = [10]'), repository.secrets);
  const pages = () => repository.calls.splice(0).flatMap(({ params }) => params.get("pageindex") ?? []);
  repository.fault = (_, __, { params }) => params.get("pageindex") === "3";
  const stopped = launch(args, repository.secrets);
  await until(() => repository.calls.length === 4);
  stopped.child.kill("SIGKILL");
  assert.deepEqual(pages(), ["0", "1", "2", "3"]);
  repository.fault = undefined;
  assert.deepEqual([(await build()).status, pages()], [0, ["3", "4", "5"]]);

  const good = manifest();
  repository.records.length = 30;
  const shrunk = await build();
  assert.match(shrunk.stderr, /has 30 records and the site has 57.*--allow-shrink/);
  repository.fault = (response) => response.writeHead(500).end();
  assert.deepEqual([shrunk.status, (await build()).status, manifest()], [1, 1, good]);
  repository.fault = undefined;
  assert.equal((await build("--allow-shrink")).status, 0);
  assert.notEqual(manifest(), good);
});

test("a source that cannot list everything needs words to harvest by", async (t) => {
  const repository = await repositoryFor(t, "ibase");
  assert.match((await harvester(repository.config(), repository.secrets).build()).stderr, /harvest = \[/);
});
