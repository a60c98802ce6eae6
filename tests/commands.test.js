import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { errorXml, listen, startStandIn } from "./support/stand-in.js";
import { SAMPLE, SHORT_TIMEOUT, fileWith, run, source, start, startEdge, until } from "./support/vitrine.js";

const check = (config, env) => run(["check", "--config", fileWith("vitrine.toml", config)], env);

function livingProcesses() {
  const rows = String(execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="])).trim().split("\n");
  return rows.map((row) => row.trim().split(/\s+/)).filter(([, , state]) => !state.startsWith("Z"));
}

function descendants(pid) {
  return livingProcesses().filter(([, parent]) => parent === String(pid)).flatMap(([child]) => [child, ...descendants(child)]);
}

for (const signal of ["SIGINT", "SIGTERM", "SIGKILL"]) {
  test(`dev leaves no child behind on ${signal}`, async () => {
    const edge = await startEdge(source("http://127.0.0.1:9/search"));
    const family = descendants(edge.child.pid);
    assert.ok(family.length >= 2, "Node and workerd");
    await edge.stop(signal);
    await until(() => !livingProcesses().some(([pid]) => family.includes(pid)));
  });
}

test("dev names a config's mistake, a half-set log-in and a port in use", async (t) => {
  const busy = await listen();
  t.after(busy.stop);
  for (const [settings, args, env, cause] of [
    ["colour = 1", [], {}, /vitrine\.toml: line 5: unknown key `colour`/],
    ["", ["--port", "0"], { ART_USERNAME: "curator" }, /set both ART_USERNAME and ART_PASSWORD/],
    ["", ["--port", new URL(busy.origin).port], {}, /choose another with --port/],
  ]) {
    const { status, stderr } = await run(["dev", "--config", fileWith("vitrine.toml", source(busy.origin, settings)), ...args], env);
    assert.equal(status, 1);
    assert.match(stderr, cause);
  }
});

test("check says what to change, and passes once that is done", async (t) => {
  const server = await start(["serve", SAMPLE, "--page-sizes", "10,50", "--min-criteria", "3", "--public-url", "http://store.museum.test"]);
  t.after(() => server.stop());
  const first = await check(source(server.url, 'item_types = ["Coins"]'));
  assert.equal(first.status, 1);
  for (const finding of [/speaks iBase/, /bare IP address/, /no item type "Coins"/, /name = "Paintings"/, /encoding of replies is UTF-8/, /A call takes \d+ ms/]) {
    assert.match(first.stdout, finding);
  }
  const advice = first.stdout.match(/(page_sizes|min_query_length|media_hosts) = .*/g);
  assert.deepEqual(advice, ["page_sizes = [10, 50]", "min_query_length = 3", 'media_hosts = ["store.museum.test"]']);
  const second = await check(source(server.url, advice.join("\n")));
  assert.equal(second.status, 0, second.stdout);
});

test("check tells apart the ways that a source fails", async (t) => {
  const standIn = await startStandIn();
  t.after(standIn.stop);
  const misread = ({ response, xml }) =>
    response.end(xml.includes("café") ? xml.replace("café", "cafÃ©") : Buffer.from(xml.replace("Jug", "Pâté"), "latin1"));
  for (const [misbehave, finding] of [
    [({ request }) => request.socket.destroy(), /Check the host and port/],
    [({ response }) => response.end("<html>Welcome</html>"), /not iBase XML.*\n.*not to one of its web pages/],
    [({ response }) => response.writeHead(401).end(), /Set ART_USERNAME and ART_PASSWORD/],
    [({ response }) => response.end(errorXml("System error", "disk full")), /disk full/],
    [() => {}, /Raise `timeout`/],
    [misread, /query_charset = "windows-1252".*reply_charset/s],
  ]) {
    standIn.misbehave = misbehave;
    const { status, stdout } = await check(source(standIn.url, SHORT_TIMEOUT));
    assert.match(stdout, finding);
    assert.equal(status, 1);
  }
});
