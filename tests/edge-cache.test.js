// Runs alone, since an answer is fresh for one second, and requests must arrive together.
import assert from "node:assert/strict";
import { after, beforeEach, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Miniflare } from "miniflare";
import { workerOptions } from "../dist/edge/worker-options.mjs";
import { numbered, startStandIn } from "./support/stand-in.js";
import { ROOT, answerOf, folderWith, source, startEdge, until } from "./support/vitrine.js";
import { startWorkerd } from "./support/workerd.js";

const standIn = await startStandIn();
const edge = await startEdge(source(standIn.url));
const quick = await startEdge(`[cache]\nfresh = 1\n${source(standIn.url, "pause_after_failures = 999")}`);
beforeEach(() => standIn.reset());
after(() => Promise.all([edge.stop(), quick.stop(), standIn.stop()]));

/** Holds the repository's answers until the returned function is called. */
function holdAnswers() {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  standIn.misbehave = ({ answer }) => released.then(answer);
  return release;
}

test("one question has one key, however it is spelled", async () => {
  assert.equal((await edge.get("/v1/search?q=tea+set&page=2")).cache, "miss");
  for (const spelling of ["page=2&q=tea%20set", "q=+tea++set+&page=02&per_page=24&type=", "q=tea+set&page=2&utm_source=x&source=art&sort=title"]) {
    assert.equal((await edge.get(`/v1/search?${spelling}`)).cache, "hit", spelling);
  }
  assert.equal(standIn.calls.length, 1);
  assert.equal((await edge.get("/v1/search?q=tea+set%26page%3D2")).cache, "miss");
});

test("an ETag revalidates, and Cache-Control suits browsers", async () => {
  const first = await edge.search({ q: "etag" });
  assert.equal(first.header("cache-control"), "public, max-age=60, stale-if-error=60");
  const again = await edge.search({ q: "etag" }, { headers: { "If-None-Match": first.header("etag") } });
  assert.deepEqual([again.status, again.text, again.header("access-control-allow-origin")], [304, "", "*"]);
});

test("a stale answer comes at once and is refreshed behind, by one call", async () => {
  await quick.search({ q: "ageing" });
  standIn.items = numbered(5);
  const release = holdAnswers();
  await sleep(1100);
  for (const answer of await Promise.all(numbered(10).map(() => quick.search({ q: "ageing" })))) {
    assert.deepEqual([answer.cache, answer.json.stale, answer.json.total], ["stale", true, 3]);
    assert.match(answer.header("cache-control"), /max-age=0/);
  }
  release();
  const fresh = await until(() => quick.search({ q: "ageing" }).then((answer) => answer.cache === "hit" && answer));
  assert.deepEqual([fresh.json.stale, fresh.json.total, standIn.calls.length], [false, 5, 2]);
});

test("answers outlast an outage, and no error replaces them", async () => {
  const { ref } = (await quick.search({ q: "outage" })).json.items[0];
  await quick.get(`/v1/item?ref=${ref}`);
  await sleep(1100);
  for (const fail of [({ response }) => response.writeHead(404).end(), ({ response, xml }) => response.end(xml.slice(0, 300))]) {
    standIn.misbehave = fail;
    for (let round = 0; round < 3; round++, await sleep(60)) {
      const [search, item] = [await quick.search({ q: "outage" }), await quick.get(`/v1/item?ref=${ref}`)];
      assert.deepEqual([search.json.total, search.json.stale, item.json.id, item.json.stale], [3, true, "1", true]);
    }
  }
  await until(() => quick.logLines().some((line) => line.status === 200 && line.error === "source_bad_reply"));
});

test("a withdrawn record goes at the next refresh, and stays gone in an outage", async () => {
  const { ref } = (await quick.search({ q: "withdrawn" })).json.items[0];
  assert.equal((await quick.get(`/v1/item?ref=${ref}`)).status, 200);
  standIn.items = numbered(3).slice(1);
  await until(async () => (await quick.get(`/v1/item?ref=${ref}`)).code === "not_found");
  await until(async () => (await quick.search({ q: "withdrawn" })).json.total === 2);
  standIn.misbehave = ({ response }) => response.writeHead(500).end();
  await sleep(1100);
  assert.equal((await quick.get(`/v1/item?ref=${ref}`)).status, 502);
});

test("equal requests share one call, even when the first visitor leaves", async () => {
  const release = holdAnswers();
  const leaving = new AbortController();
  const first = edge.search({ q: "crowd" }, { signal: leaving.signal });
  await until(() => standIn.calls.length);
  const others = Promise.all(numbered(50).map(() => edge.search({ q: "crowd" })));
  await sleep(300);
  leaving.abort();
  await assert.rejects(first);
  await sleep(300);
  release();
  assert.deepEqual((await others).map((answer) => answer.json.total), Array(50).fill(3));
  assert.equal(standIn.calls.length, 1);
  assert.doesNotMatch(edge.stderr, /different request|hung|Uncaught/i);
});

test("waiting for a turn or a shared call needs no promise to cross between requests", async (t) => {
  // workerd falls into this flag's behaviour by itself, after some thousands of waits.
  const options = workerOptions(`${ROOT}/dist/edge`, { bindings: { VITRINE_CONFIG: source(standIn.url, "max_in_flight = 2\ntimeout = 5"), VITRINE_MEDIA_KEY: "a key of sixteen characters" }, platform: "workers.dev" });
  const strict = await startWorkerd({ ...options, compatibilityFlags: [...options.compatibilityFlags, "no_handle_cross_request_promise_resolution"] });
  t.after(strict.stop);
  standIn.misbehave = ({ answer }) => setTimeout(answer, 100);
  const responses = await Promise.all(numbered(30).map(({ id }) => fetch(`${strict.url}/v1/search?q=turn${id % 10}`)));
  assert.deepEqual([responses.map((response) => response.status), standIn.calls.length, standIn.mostInFlight], [Array(30).fill(200), 10, 2]);
});

test("a failure is shared too, and is not cached", async () => {
  standIn.misbehave = ({ response }) => setTimeout(() => response.writeHead(500).end(), 700);
  const answers = await Promise.all(numbered(10).map(() => edge.search({ q: "shared failure" })));
  assert.deepEqual([new Set(answers.map((answer) => answer.status)), standIn.calls.length], [new Set([502]), 1]);
  standIn.reset();
  assert.equal((await edge.search({ q: "shared failure" })).status, 200);
});

test("a new isolate finds the data centre's cache, unless the config has changed", async (t) => {
  standIn.items = [{ id: 1, fields: { Valuation: "9000 guineas" } }];
  const cachePersist = folderWith();
  const options = (bindings) => ({ ...workerOptions(`${ROOT}/dist/edge`, { bindings, platform: "custom-domain" }), cf: false, cachePersist, handleRuntimeStdio: (out) => out.resume() });
  const miniflare = new Miniflare(options({}));
  t.after(() => miniflare.dispose());
  const ask = () => answerOf(miniflare.dispatchFetch("http://edge.test/v1/search?q=deploy"));
  const deploy = async (settings) => {
    await miniflare.setOptions(options({ VITRINE_CONFIG: source(standIn.url, settings), VITRINE_MEDIA_KEY: "a key of sixteen characters" }));
    const answer = await ask();
    await sleep(400);
    return [answer.cache, answer.text.includes("guineas")];
  };
  const unset = await ask();
  assert.deepEqual([unset.status, unset.code, unset.header("access-control-allow-origin")], [500, "misconfigured", "*"]);
  assert.deepEqual(await deploy(""), ["miss", true]);
  assert.deepEqual(await deploy(""), ["hit", true]);
  assert.deepEqual(await deploy('hide_fields = ["Valuation"]'), ["miss", false]);
});

test("with wait=1, and on the Worker's own page, an old answer says so only if its refresh fails", async () => {
  const saysStale = { "/v1/search?q=waited&wait=1": ({ json }) => json.stale, "/?q=paged": ({ text }) => text.includes("may not be the latest") };
  const askAll = () => Promise.all(Object.entries(saysStale).map(async ([path, says]) => says(await quick.get(path))));
  await askAll();
  await sleep(1100);
  assert.deepEqual(await askAll(), [false, false]);
  standIn.misbehave = ({ response }) => response.writeHead(500).end();
  await sleep(1100);
  assert.deepEqual(await askAll(), [true, true]);
});
