import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, beforeEach, test } from "node:test";
import { errorXml, startStandIn } from "./support/stand-in.js";
import { ROOT, source, startEdge, until } from "./support/vitrine.js";

const standIn = await startStandIn();
const settings = 'hide_fields = ["valuation"]\nmin_query_length = 2\nitem_types = ["Ceramics"]\npause_after_failures = 99';
const edge = await startEdge(source(standIn.url, settings), { ART_USERNAME: "curator", ART_PASSWORD: "open-sesame" });
const guarded = await startEdge(
  `allowed_origins = ["https://www.museum.test", "https://*.friends.test"]\n[rate_limit]\nrequests = 25\nperiod = 60\n` +
    source(standIn.url, 'show_fields = ["Artist"]'),
);
beforeEach(() => standIn.reset());
after(() => Promise.all([edge.stop(), guarded.stop(), standIn.stop()]));

test("a search answers in the documented shape", async () => {
  standIn.items = [{ id: 7, page: "http://museum.test/7", thumbnail: "https://cdn.test/7.jpg" }];
  const { json } = await edge.search({ q: "shape" });
  assert.match(json.items[0].ref, /^1\.[\w-]+$/);
  assert.deepEqual(json, {
    stale: false, total: 1, page: 1, per_page: 24, facets: [], warnings: [],
    items: [{
      id: "7", ref: json.items[0].ref, source: "art", title: "Jug 7", maker: "Unknown potter", type: "Ceramics",
      page: `${new URL(edge.url).origin}/item/art/7/jug-7`,
      url: "http://museum.test/7", thumbnail: { src: "https://cdn.test/7.jpg", width: 120, height: 120 },
      fields: [{ name: "Artist", label: "Artist", values: ["Unknown potter"] }],
    }],
  });
});

test("about says what the source can do, without asking it", async () => {
  const { json } = await edge.get("/v1/about");
  assert.deepEqual([json.types, json.min_query_length, json.browse], [["Ceramics"], 2, false]);
  assert.equal(standIn.calls.length, 0);
});

test("an item opens on a cold cache, and hidden fields stay hidden on every route", async () => {
  standIn.items = [{ id: 1, fields: { VALUATION: "9000 guineas", Glaze: "Celadon" } }];
  const found = await edge.search({ q: "hidden" });
  const item = await edge.get(`/v1/item?ref=${found.json.items[0].ref}`);
  const elsewhere = await guarded.get(`/v1/item?ref=${found.json.items[0].ref}`);
  assert.deepEqual(item.json.fields.map((field) => field.name), ["Artist", "Glaze"]);
  assert.deepEqual(elsewhere.json.fields.map((field) => field.name), ["Artist"]);
  for (const answer of [found, item, elsewhere]) assert.doesNotMatch(answer.text, /guineas|valuation/i);
});

test("bad requests are refused without a call, each with its code and CORS", async () => {
  for (const [path, status, code] of [
    ["/v1/search?q=a", 400, "query_too_short"],
    [`/v1/search?q=${"a".repeat(1001)}`, 400, "query_too_long"],
    ["/v1/search?q=jug&per_page=101", 400, "invalid_page_size"],
    ["/v1/search?q=jug&page=0", 400, "invalid_page"],
    ["/v1/search?q=jug&page=5000", 400, "page_too_deep"],
    ["/v1/search?q=jug&type=Coins", 400, "unknown_type"],
    ["/v1/search?q=jug&source=other", 400, "unknown_source"],
    ["/v1/item?ref=%FF", 400, "invalid_ref"],
    ["/v1/item", 400, "invalid_ref"],
    ["/v1/nothing", 404, "not_found"],
  ]) {
    const answer = await edge.get(path);
    assert.deepEqual([answer.status, answer.code], [status, code], path);
    assert.deepEqual([answer.header("access-control-allow-origin"), answer.header("cache-control")], ["*", "no-store"]);
  }
  assert.equal((await edge.search({ q: "a" })).json.error.message, "Type at least 2 letters.");
  assert.equal((await edge.search({ q: "jug" }, { method: "POST" })).header("allow"), "GET, HEAD, OPTIONS");
  assert.equal(standIn.calls.length, 0);
});

test("the log-in goes to the repository, and nothing of the visitor does", async () => {
  await edge.search({ q: "log-in" }, { headers: { Cookie: "visitor=1", Referer: "https://www.museum.test/" } });
  const { headers } = standIn.calls[0];
  assert.equal(headers.authorization, `Basic ${btoa("curator:open-sesame")}`);
  assert.deepEqual([headers.cookie, headers.referer], [undefined, undefined]);
});

test("a repository's detail reaches the log only, in one line with no secret or address", async () => {
  standIn.misbehave = ({ response }) => response.writeHead(500).end(errorXml("System error", "table LOCKED for open-sesame"));
  const answer = await edge.search({ q: "detail" }, { headers: { "CF-Connecting-IP": "192.0.2.44" } });
  assert.deepEqual([answer.status, answer.code], [502, "source_error"]);
  assert.doesNotMatch(answer.text, /LOCKED|System error/);
  const logged = () => edge.logLines().filter((line) => line.error === "source_error");
  const line = await until(() => logged()[0]);
  assert.deepEqual([logged().length, line.route, line.status, line.upstream_calls], [1, "search", 502, 1]);
  assert.match(line.detail, /table LOCKED for \[secret\]/);
  assert.doesNotMatch(edge.stderr, /open-sesame|192\.0\.2\.44/);
});

test("an allow-list gives each origin its own answer, cached or failed", async () => {
  for (const [origin, allowed] of [["https://www.museum.test", true], ["https://a.friends.test", true], ["https://badfriends.test", false]]) {
    for (const [q, method] of [["cors", "GET"], ["cors", "HEAD"], ["", "GET"], ["cors", "OPTIONS"]]) {
      const answer = await guarded.search({ q }, { method, headers: { Origin: origin } });
      assert.equal(answer.header("access-control-allow-origin"), allowed ? origin : null, `${method} ${origin}`);
      assert.match(answer.header("vary"), /Origin/);
    }
  }
  assert.equal(standIn.calls.length, 1);
});

test("HEAD and preflight have headers and no body", async () => {
  const [whole, head] = [await edge.search({ q: "head" }), await edge.search({ q: "head" }, { method: "HEAD" })];
  assert.deepEqual([head.status, head.text, head.header("etag")], [200, "", whole.header("etag")]);
  const preflight = await edge.search({ q: "head" }, { method: "OPTIONS" });
  assert.deepEqual([preflight.status, preflight.header("access-control-allow-methods")], [204, "GET, HEAD, OPTIONS"]);
});

test("one visitor's flood gets 429 with Retry-After, and another visitor does not", async () => {
  const from = (address) => guarded.search({ q: "flood" }, { headers: { "CF-Connecting-IP": address } });
  // More than two periods' worth, in case a period ends meanwhile.
  const answers = await Promise.all(Array.from({ length: 60 }, () => from("192.0.2.1")));
  const refused = answers.find((answer) => answer.status === 429);
  assert.deepEqual([refused.code, refused.header("retry-after")], ["rate_limited", "60"]);
  assert.equal((await from("192.0.2.2")).status, 200);
});

test("the widget's files load from any origin, and all but the loader cache for good", async () => {
  const loader = await guarded.get("/vitrine.js");
  assert.equal(loader.header("access-control-allow-origin"), "*");
  assert.match(loader.header("cache-control"), /max-age=0/);
  assert.match((await guarded.get("/")).text, /<vitrine-search>/);
  for (const name of readdirSync(`${ROOT}/dist/widget/assets`)) {
    assert.match(name, /-[A-Z\d]{8}\./);
    assert.equal((await guarded.get(`/assets/${name}`)).header("cache-control"), "public, max-age=31536000, immutable");
  }
});
