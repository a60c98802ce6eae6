// Runs alone, since time-outs and pauses last a second or two.
import assert from "node:assert/strict";
import { after, beforeEach, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { listen, numbered, startStandIn } from "./support/stand-in.js";
import { source, startEdge, until } from "./support/vitrine.js";

const standIn = await startStandIn();
const closed = await listen();
await closed.stop();
const edge = await startEdge(
  source(standIn.url, "timeout = 1.5") +
    source(standIn.url, "timeout = 20\nmax_in_flight = 2", "patient") +
    source(standIn.url, "pause_after_failures = 3\npause = 2", "pausing") +
    source(standIn.url, "timeout = 1\nmax_in_flight = 1", "narrow") +
    source(closed.origin, "", "closed"),
);
beforeEach(() => standIn.reset());
after(() => Promise.all([edge.stop(), standIn.stop()]));

function endless({ response, xml }) {
  const filler = Buffer.alloc(65536, " ");
  const pour = () => {
    while (!response.destroyed && response.write(filler));
  };
  response.on("drain", pour).write(xml.slice(0, 200));
  pour();
}

function drip({ response }) {
  const timer = setInterval(() => response.write(" "), 100);
  response.on("close", () => clearInterval(timer));
}

const FAULTS = [
  ["hanging", "art", 504, "source_timeout", () => {}],
  ["dripping", "art", 504, "source_timeout", drip],
  ["reset", "art", 502, "source_unreachable", ({ request }) => request.socket.resetAndDestroy()],
  ["status 500", "art", 502, "source_error", ({ response }) => response.writeHead(500).end("ODBC driver lost")],
  ["an HTML page with status 200", "art", 502, "source_bad_reply", ({ response }) => response.end("<html><body>ODBC is resting</body></html>")],
  ["an empty reply", "art", 502, "source_bad_reply", ({ response }) => response.end()],
  ["a cut-off document", "art", 502, "source_bad_reply", ({ response, xml }) => response.end(xml.slice(0, xml.lastIndexOf("<item ")))],
  ["a cut-off connection", "art", 502, "source_unreachable", ({ response, xml }) => response.writeHead(200, { "Content-Length": xml.length }).write(xml.slice(0, 99), () => response.destroy())],
  ["deep nesting", "art", 502, "source_bad_reply", ({ response }) => response.end(`<searchResult>${"<a>".repeat(100_000)}`)],
  ["an endless reply", "patient", 502, "source_reply_too_large", endless],
  ["a small gzip of a huge reply", "patient", 502, "source_reply_too_large", ({ response }) => response.writeHead(200, { "Content-Encoding": "gzip" }).end(gzipSync(Buffer.alloc(17 << 20)))],
];

for (const [name, sourceName, status, code, misbehave] of FAULTS) {
  test(`${name} gives ${status} ${code}, and the next search works`, async () => {
    let isHungUp = false;
    standIn.misbehave = (call) => (call.response.on("close", () => (isHungUp = true)), misbehave(call));
    const failed = await edge.search({ q: name, source: sourceName });
    assert.deepEqual([failed.status, failed.code, failed.header("access-control-allow-origin")], [status, code, "*"]);
    assert.doesNotMatch(failed.text, /ODBC|127\.0\.0\.1/);
    await until(() => isHungUp);
    standIn.reset();
    assert.equal((await edge.search({ q: name, source: sourceName })).json.total, 3);
  });
}

test("a slow answer within the time-out is used", async () => {
  standIn.misbehave = ({ answer }) => setTimeout(answer, 2000);
  assert.equal((await edge.search({ q: "slow", source: "patient" })).json.total, 3);
});

test("a closed port gives 502", async () => {
  assert.equal((await edge.search({ q: "jug", source: "closed" })).code, "source_unreachable");
});

test("a reply in Windows-1252 that claims to be UTF-8 is read", async () => {
  standIn.items = [{ id: 1, title: "Café" }];
  standIn.misbehave = ({ response, xml }) => response.end(Buffer.from(xml, "latin1"));
  assert.equal((await edge.search({ q: "old" })).json.items[0].title, "Café");
});

test("calls in flight are capped, and those that wait are served", async () => {
  standIn.misbehave = ({ answer }) => setTimeout(answer, 100);
  const answers = await Promise.all(numbered(20).map(({ id }) => edge.search({ q: `queue ${id}`, source: "patient" })));
  assert.deepEqual(answers.map((answer) => answer.status), Array(20).fill(200));
  assert.equal(standIn.mostInFlight, 2);
});

test("requests that never get a turn are told to retry", async () => {
  standIn.misbehave = ({ answer }) => setTimeout(answer, 400);
  const answers = await Promise.all(numbered(30).map(({ id }) => edge.search({ q: `crush ${id}`, source: "narrow" })));
  assert.ok(answers.some((answer) => answer.code === "source_busy" && answer.header("retry-after")));
  assert.ok(standIn.calls.length < 15, `${standIn.calls.length} calls`);
  standIn.reset();
  assert.equal((await edge.search({ q: "calm", source: "narrow" })).status, 200);
});

test("repeated failures pause the calls, and they start again by themselves", async () => {
  standIn.misbehave = ({ response }) => response.writeHead(503).end();
  const codes = [];
  for (const { id } of numbered(5)) codes.push((await edge.search({ q: `down ${id}`, source: "pausing" })).code);
  assert.deepEqual(codes, ["source_error", "source_error", "source_error", "source_busy", "source_busy"]);
  assert.equal(standIn.calls.length, 3);
  standIn.reset();
  await sleep(2100);
  assert.equal((await edge.search({ q: "up", source: "pausing" })).status, 200);
});
