// What Cloudflare does to an isolate and its calls, and local workerd does not.
// Runs alone, since requests must be in flight together.
import assert from "node:assert/strict";
import { after, beforeEach, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { workerOptions } from "../dist/edge/worker-options.mjs";
import { edgeFor, setting } from "./support/repositories/setting.js";
import { numbered, startStandIn } from "./support/stand-in.js";
import { CUSTOM_DOMAIN, ROOT, answerOf, source, until } from "./support/vitrine.js";
import { startWorkerd } from "./support/workerd.js";

const standIn = await startStandIn();
beforeEach(standIn.reset);
after(standIn.stop);

const jpeg = (bytes) => Buffer.concat([Buffer.from([0xff, 0xd8, 0xff, 0xe0]), Buffer.alloc(bytes - 4, 7)]);

/** The relay's links to 24 pictures, each served by `handler`. */
async function pageOfPictures(edge, handler) {
  standIn.items = numbered(24).map(({ id }) => ({ id, thumbnail: `${standIn.origin}/picture?id=${id}` }));
  standIn.files["/picture"] = handler;
  const links = (await edge.search({ q: "jug" })).json.items.map(({ thumbnail }) => thumbnail.src);
  standIn.calls = [];
  return links;
}

for (const statesLength of [true, false]) {
  test(`24 large pictures of ${statesLength ? "known" : "unknown"} length all arrive, and those with no room are only streamed`, async (t) => {
    const edge = await edgeFor(t, source(standIn.url, "max_in_flight = 24"), { secrets: CUSTOM_DOMAIN });
    const [picture, unfinished] = [jpeg(6_000_000), []];
    const links = await pageOfPictures(edge, (response) => {
      response.writeHead(200, { "Content-Type": "image/jpeg", ...(statesLength && { "Content-Length": picture.length }) });
      response.write(picture.subarray(0, -1));
      if (unfinished.push(response) === 24) setTimeout(() => unfinished.forEach((one) => one.end(picture.subarray(-1))), 1500);
    });
    for (const { bytes } of await Promise.all(links.map((link) => edge.get(link)))) assert.ok(bytes.equals(picture));

    await until(() => edge.logLines().length === 25);
    standIn.files["/picture"] = (response) => response.writeHead(404).end();
    const kept = (await Promise.all(links.map((link) => edge.get(link)))).filter(({ cache }) => cache === "hit");
    assert.ok(kept.length <= 2 && (kept.length > 0 || !statesLength), `${kept.length} were kept`);
  });
}

test("large pictures inside SOAP replies take turns, and all arrive", async (t) => {
  const { edge, repository } = await setting(t, "waramu", "timeout = 25");
  const picture = jpeg(6_000_000);
  const { items } = (await edge.search({ q: "jug", per_page: 8 })).json;
  repository.fault = (response, { body }, { operation }) => operation === "getAttachment" && response.end(body.replace(/(?<=<return>)[^<]*/, picture.toString("base64")));
  for (const { bytes } of await Promise.all(items.map(({ thumbnail }) => edge.get(thumbnail.src)))) assert.ok(bytes.equals(picture));
  await until(() => edge.logLines().length === 9);
  assert.ok(edge.logLines().at(-1).wasm_kb < 64_000, `${edge.logLines().at(-1).wasm_kb} kB`);
});

test("a visitor who leaves half way gives the room back", async (t) => {
  const edge = await edgeFor(t, source(standIn.url), { secrets: CUSTOM_DOMAIN });
  const picture = jpeg(12_000_000);
  const links = await pageOfPictures(edge, (response) => response.writeHead(200, { "Content-Type": "image/jpeg", "Content-Length": picture.length }).end(picture));
  await (await fetch(links[0])).body.cancel();
  await until(async () => (await edge.get(links[1])).cache === "hit");
});

test("a call passes by the zone's cache, and carries an address that is not the visitor's", async (t) => {
  const edge = await edgeFor(t, source(standIn.url));
  await edge.search({ q: "jug" }, { headers: { "CF-Connecting-IP": "192.0.2.7", "X-Real-IP": "192.0.2.7" } });
  const { headers } = standIn.calls[0];
  assert.deepEqual([headers["cache-control"], headers["x-real-ip"]], ["no-cache", "2a06:98c0:3600::103"]);
  assert.doesNotMatch(JSON.stringify(headers), /192\.0\.2\.7/);
});

test("Cloudflare's own statuses mean that the source was not reached", async (t) => {
  const edge = await edgeFor(t, source(standIn.url, "pause_after_failures = 99"));
  for (const [status, body, code, cause] of [
    [521, "", "source_unreachable", /521: the server refuses/],
    [530, "error code: 1016", "source_unreachable", /1016: .*DNS/],
    [403, "error code: 1003", "source_unreachable", /bare IP address/],
    [404, "error code: 1042", "source_unreachable", /global_fetch_strictly_public/],
    [524, "error code: 524", "source_timeout", /524/],
  ]) {
    standIn.misbehave = ({ response }) => response.writeHead(status).end(body);
    assert.equal((await edge.search({ q: "jug" })).code, code, String(status));
    await until(() => cause.test(edge.logLines().at(-1)?.detail));
  }
});

for (const [status, body] of [[522, ""], [403, "error code: 1003"]]) {
  test(`a media host that gives Cloudflare's ${body || status} is soon left alone`, async (t) => {
    const edge = await edgeFor(t, source(standIn.url));
    const links = await pageOfPictures(edge, (response) => response.writeHead(status).end(body));
    await Promise.all(links.map((link) => edge.get(link)));
    assert.ok(standIn.calls.length <= 9, `${standIn.calls.length} calls`);
  });
}

/** Does what workerd does when it stops a request for its CPU time: see its `tracked-wasm-instance.h`. */
const KILLER = `let wasm;
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct: (target, values) => (wasm = Reflect.construct(target, values)) });
  export const kill = () => (new Int32Array(wasm.exports.memory.buffer)[wasm.exports.__instance_terminated.value / 4] = 1);`;
const KILLABLE = `import { kill } from "./killer.js";
  import Worker from "./main.js";
  export default { fetch: (request, ...rest) => (request.url.endsWith("/kill") ? new Response(kill()) : Worker.fetch(request, ...rest)) };`;

test("when one request is stopped for its CPU time, the others in flight are still answered", async (t) => {
  const bindings = { VITRINE_CONFIG: source(standIn.url), VITRINE_MEDIA_KEY: "a key of sixteen characters" };
  const options = workerOptions(`${ROOT}/dist/edge`, { bindings, platform: "workers.dev" });
  const module = (name, contents) => ({ type: "ESModule", path: `${ROOT}/dist/edge/${name}`, contents });
  const edge = await startWorkerd({ ...options, modules: [module("killable.js", KILLABLE), module("killer.js", KILLER), ...options.modules] });
  t.after(edge.stop);
  for (const round of [1, 2, 3]) {
    standIn.reset().misbehave = ({ answer }) => setTimeout(answer, 300);
    const pending = ["a", "a", "b", "c", "d", "e", "f"].map((word) => answerOf(fetch(`${edge.url}/v1/search?q=${word}${round}`)));
    await until(() => standIn.calls.length >= 4);
    await fetch(`${edge.url}/kill`);
    const answers = await Promise.race([Promise.all(pending), sleep(8000, [], { ref: false })]);
    const seen = answers.map(({ json, header }) => [json?.total, header("access-control-allow-origin")]);
    assert.deepEqual(seen, pending.map(() => [3, "*"]));
  }
});

test("the rules themselves refuse a Worker that breaks them", async (t) => {
  const greedy = `export default class { async fetch({ url }) {
    if (url.endsWith("/calls")) for (let call = 0; call < 51; call++) await caches.default.match(url);
    if (url.endsWith("/memory")) await new Response("", { headers: { "Content-Length": "200000000" } }).arrayBuffer();
    if (url.endsWith("/zone")) await fetch("${standIn.url}", { redirect: "manual" });
    return new Response("fine");
  } }`;
  for (const [platform, status] of [["workers.dev", 500], ["warn", 200]]) {
    const options = workerOptions(`${ROOT}/dist/edge`, { bindings: {}, platform });
    options.modules.find(({ path }) => path.endsWith("index.js")).contents = greedy;
    let logged = "";
    const worker = await startWorkerd({ ...options, handleRuntimeStdio: (...streams) => streams.forEach((stream) => stream.on("data", (text) => (logged += text))) });
    t.after(worker.stop);
    for (const path of ["/calls", "/memory", "/zone"]) {
      assert.equal((await answerOf(fetch(worker.url + path))).status, status, path);
      await until(() => logged.includes(`on Cloudflare, ${path} would fail`));
    }
  }
});
