// What `init` and `check` tell an owner of Cloudflare, before and after deploying.
import assert from "node:assert/strict";
import { appendFileSync, mkdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { edgeFor, repositoryFor } from "./support/repositories/setting.js";
import { listen } from "./support/stand-in.js";
import { startStaticHost } from "./support/static-host.js";
import { ROOT, folderWith, run } from "./support/vitrine.js";

const check = (folder) => run(["check", "--config", join(folder, "vitrine.toml")]);

test("a file over 25 MiB, or over 20,000 files, is not called ready", async () => {
  const from = folderWith({ "objects.csv": "id,title,video\n1,Launch,launch.mp4\n", "launch.mp4": "" });
  truncateSync(join(from, "launch.mp4"), 27_000_000);
  const folder = folderWith();
  const large = await run(["init", folder, "--export", join(from, "objects.csv")]);
  assert.deepEqual([large.status, /is ready/.test(large.stdout)], [1, false]);
  assert.match(large.stdout, /FAIL .*no file over 25 MiB.*\.mp4 \(25\.7 MiB\).*\n.*host it elsewhere/);

  truncateSync(join(from, "launch.mp4"), 1000);
  assert.equal((await run(["init", folder, "--upgrade", "--export", join(from, "objects.csv")])).status, 0);
  assert.equal((await check(folder)).status, 0);
  mkdirSync(join(folder, "public/more"));
  for (let file = 0; file < 20_000; file++) writeFileSync(join(folder, `public/more/${file}`), "");
  assert.match((await check(folder)).stdout, /FAIL .*free plan takes 20,000 files, and this has 20\d{3}/);
});

async function folderForWorker(name) {
  const folder = join(folderWith(), name);
  const { stdout } = await run(["init", folder, "--url", "http://repository.museum.example/search", "--no-check"]);
  const edit = (file, from, to) => writeFileSync(join(folder, file), readFileSync(join(folder, file), "utf8").replace(from, to));
  return { folder, stdout, edit, upgrade: async () => (await run(["init", folder, "--upgrade"])).stdout };
}

test("a new folder may fetch other Workers and leaves Workers Cache off, and an older one is told what to change", async () => {
  const { folder, stdout, edit, upgrade } = await folderForWorker("search");
  assert.match(stdout, /warn .*workers\.dev the cache may keep nothing.*\n.*custom_domain = true/);
  assert.doesNotMatch(stdout, /1042|Workers Cache/);
  edit("wrangler.toml", 'compatibility_flags = ["global_fetch_strictly_public"]', 'routes = [{ pattern = "a.example", custom_domain = true }]');
  appendFileSync(join(folder, "wrangler.toml"), "\n[cache]\nenabled = true\n");
  const said = await upgrade();
  assert.match(said, /error 1042.*\n.*global_fetch_strictly_public[^]*Workers Cache is on/);
  assert.doesNotMatch(said, /keep nothing/);
});

test("a rate limiter has a namespace of its own, and figures that differ from the config's are reported", async () => {
  const namespaces = [];
  for (const name of ["coins", "maps"]) {
    const { folder, edit, upgrade } = await folderForWorker(name);
    appendFileSync(join(folder, "vitrine.toml"), "[rate_limit]\nrequests = 120\nperiod = 60\n");
    const [binding] = (await upgrade()).match(/\[\[ratelimits\]\].*?\n\n/s);
    appendFileSync(join(folder, "wrangler.toml"), binding);
    namespaces.push(binding.match(/namespace_id = "(\d+)"/)[1]);
    assert.doesNotMatch(await upgrade(), /ratelimits/);

    edit("vitrine.toml", "120", "5");
    assert.match(await upgrade(), /in force is 120 in 60 s[^]*limit = 5, period = 60/);
    edit("vitrine.toml", /\[rate_limit\][^]*/, "");
    assert.match(await upgrade(), /still limits searches/);
  }
  assert.notEqual(namespaces[0], namespaces[1]);
});

test("check --url tries a search, the cache, CORS, a picture and the widget, and names what fails", async (t) => {
  const repository = await repositoryFor(t, "ibase");
  const edge = await edgeFor(t, `allowed_origins = ["https://ours.example"]\n${repository.config()}`, repository);
  const checkUrl = (...flags) => run(["check", "--url", edge.url, ...flags]);
  const good = await checkUrl("--query", "jug", "--origin", "https://ours.example/collection");
  assert.equal(good.status, 0, good.stdout);
  assert.match(good.stdout, /ok .*finds 57.*\n.*ok .*from the cache.*\n.*ok .*ours\.example may.*\n.*ok .*picture loads, through.*\n.*ok .*widget's \d+ files/);
  assert.match((await checkUrl("--query", "jug", "--origin", "https://theirs.example")).stdout, /FAIL .*theirs\.example may not/);

  repository.fault = (response, reply) => reply.type.startsWith("image/") && response.writeHead(500).end();
  assert.match((await checkUrl("--query", "jug 1")).stdout, /FAIL .*picture does not load: status 502/);
  repository.fault = (response) => response.writeHead(521).end();
  const down = await checkUrl("--query", "bowl");
  assert.deepEqual([down.status, /FAIL .*source_unreachable.*\n.*wrangler tail/.test(down.stdout)], [1, true]);
});

test("check --url knows a static site, a missing file of the widget, and a site that is not Vitrine", async (t) => {
  const folder = folderWith();
  await run(["build", join(ROOT, "tests/eleventy/objects.csv"), "--out", folder]);
  const [host, other] = [await startStaticHost(folder), await listen((_, response) => response.end("<html>Welcome</html>"))];
  t.after(() => Promise.all([host.stop(), other.stop()]));
  assert.equal((await run(["check", "--url", host.url])).status, 0);
  rmSync(join(folder, "assets"), { recursive: true });
  assert.match((await run(["check", "--url", host.url])).stdout, /FAIL .*widget does not load: status 404 for assets/);
  assert.match((await run(["check", "--url", other.origin])).stdout, /FAIL .*does not answer as Vitrine/);
});
