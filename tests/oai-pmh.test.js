// Harvests the real oai-repo server, and a scripted one for the ways in which servers go wrong.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { harvesterOf, sourceOf } from "./support/harvesting.js";
import { NOW, deleted, dublinCore, failure, holding, identity, list } from "./support/oai.js";
import { listen } from "./support/stand-in.js";
import { PYTHON, ROOT, fileWith, launch, run, until } from "./support/vitrine.js";

const LIDO = join(ROOT, "tests/fixtures/objects.lido.xml");
const titles = ({ items }) => items.map(({ title }) => title);

async function oaiRepo(t, records) {
  const file = fileWith("records.json", JSON.stringify(records));
  const python = spawn(PYTHON, [join(ROOT, "tests/support/oai_server.py"), file, LIDO]);
  t.after(() => python.kill());
  const server = { log: "", save: () => writeFileSync(file, JSON.stringify(records)) };
  python.stderr.on("data", (text) => (server.log += text));
  [server.url] = await Promise.race([once(createInterface(python.stdout), "line"), once(python, "close").then(() => assert.fail(server.log))]);
  return server;
}

const jug = (number, changed = "2021-01-01") => ({
  id: `oai:museum.example:${number}`,
  set: number % 2 ? "odd" : "even",
  changed,
  terms: [
    ["title", `Jug ${number}`],
    ["creator", "Ada Fenwick"],
    ["date", "c. 1850"],
    ["source", "Given by Tom Orrel"],
    ["description", "From Given by Tom Orrel."],
    ["identifier", `https://museum.example/objects/${number}`],
    ["identifier", `https://museum.example/pictures/${number}.jpg`],
  ],
});

test("oai-repo: every page is harvested, and then only what changed, less what is no longer listed", async (t) => {
  const records = Array.from({ length: 25 }, (_, at) => jug(at + 1));
  const server = await oaiRepo(t, records);
  const { harvest, file } = harvesterOf(sourceOf("oai-pmh", server.url, 'hide_fields = ["source"]'));
  const first = await harvest();
  assert.equal(first.items.length, 25, first.stderr);
  const { id, maker, years, url, images } = first.items[0];
  assert.deepEqual([id, maker, years[0], url, images], ["oai:museum.example:1", "Ada Fenwick", 1850, "https://museum.example/objects/1", [{ src: "https://museum.example/pictures/1.jpg" }]]);
  assert.doesNotMatch(JSON.stringify(first.items), /Orrel/);

  records.splice(0, 2, { ...jug(2, "2999-01-01"), terms: [["title", "Mended jug"]] });
  records.push(jug(26, "2999-01-01"));
  server.save();
  server.log = "";
  const second = await harvest();
  assert.deepEqual(titles(second).toSorted(), ["Mended jug", ...Array.from({ length: 24 }, (_, at) => `Jug ${at + 3}`)].sort());
  assert.deepEqual(server.log.match(/verb=ListRecords\S*/g).map((asked) => asked.replace(/\d{4}-\d\d-\d\d$/, "DAY")), ["verb=ListRecords&metadataPrefix=oai_dc&from=DAY"]);
  assert.match((await run(["check", "--config", file])).stdout, /ok .*can be harvested.*first 10 records/);
  assert.match((await run(["dev", "--config", file, "--port", "0"])).stderr, /has no search: make a snapshot/);
});

test("oai-repo: a set is harvested alone, and an unknown format is refused by its name", async (t) => {
  const { url } = await oaiRepo(t, Array.from({ length: 25 }, (_, at) => jug(at + 1)));
  assert.equal((await harvesterOf(sourceOf("oai-pmh", url, 'set = "odd"')).harvest()).items.length, 13);
  assert.equal((await harvesterOf(sourceOf("oai-pmh", `${url}?verb=ListRecords&set=even&metadataPrefix=oai_dc`)).harvest()).items.length, 12);
  assert.match((await harvesterOf(sourceOf("oai-pmh", url, 'format = "marc"')).harvest()).stderr, /cannotDisseminateFormat/);
});

test("oai-repo: LIDO is chosen where it is offered, and is read as its export is", async (t) => {
  const exported = (await run(["read", LIDO])).stdout.trim().split("\n").map((line) => JSON.parse(line));
  const { url } = await oaiRepo(t, exported.map((_, at) => ({ ...jug(at + 1), lido: at })));
  const { items, stderr } = await harvesterOf(sourceOf("oai-pmh", url)).harvest();
  const summary = ({ title, maker, date, number, type, subjects }) => ({ title, maker, date, number, type, subjects });
  assert.deepEqual(items.toSorted((a, b) => a.id.localeCompare(b.id)).map(summary), exported.map(summary), stderr);
});

/** `answer` is given the parameters of each ListRecords, and returns its body or takes the response over. */
async function scripted(t, answer, deletions = "persistent") {
  const asked = [];
  const server = await listen((request, response) => {
    const params = Object.fromEntries(new URL(request.url, "http://oai.test").searchParams);
    if (params.verb !== "ListRecords") return response.end(params.verb === "Identify" ? identity(deletions) : failure("badVerb"));
    asked.push(params);
    const body = answer(params, response, asked.length);
    if (typeof body === "string") response.end(body);
  });
  t.after(server.stop);
  return { asked, url: `${server.origin}/oai`, ...harvesterOf(sourceOf("oai-pmh", `${server.origin}/oai`)) };
}

const TOKEN = "a+b/c=&d é";
const twoPages = ({ resumptionToken }) => (resumptionToken === TOKEN ? list([dublinCore(3)]) : list([dublinCore(1), dublinCore(2)], TOKEN));
const ALL = ["Jug 1", "Jug 2", "Jug 3"];

test("a token is sent alone and as it came, and a deleted record goes", async (t) => {
  const server = await scripted(t, (params) => (params.from ? list([deleted(2), deleted(9)]) : twoPages(params)));
  assert.deepEqual(titles(await server.harvest()), ALL);
  assert.deepEqual(server.asked[1], { verb: "ListRecords", resumptionToken: TOKEN });
  assert.deepEqual(titles(await server.harvest("--allow-shrink")), ["Jug 1", "Jug 3"]);
  assert.equal(server.asked[2].from, NOW);
  assert.deepEqual(titles(await server.harvest("--full")), ALL);
});

test("a list whose token has expired starts again, but not for ever", async (t) => {
  const once = await scripted(t, (params, _, count) => (count === 2 ? failure("badResumptionToken") : twoPages(params)));
  assert.deepEqual(titles(await once.harvest()), ALL);
  const always = await scripted(t, (params) => (params.resumptionToken ? failure("badResumptionToken") : twoPages(params)));
  const { status, stderr, items } = await always.harvest();
  assert.deepEqual([status, items, always.asked.length], [1, [], 8]);
  assert.match(stderr, /badResumptionToken/);
});

test("tokens that loop are refused, and one token that leads on is not", async (t) => {
  const loops = [(count) => list([dublinCore(1)], `token ${count}`), (count) => list([dublinCore(count % 3)], "same"), () => list([], "empty")];
  for (const page of loops) assert.match((await (await scripted(t, (_, __, count) => page(count))).harvest()).stderr, /resumption tokens loop/);
  const stateful = await scripted(t, (_, __, count) => list([dublinCore(count)], count < 3 ? "same" : ""));
  assert.deepEqual(titles(await stateful.harvest()), ALL);
});

test("Retry-After is heeded, in seconds or as a date, and a reply that is cut off is asked for again", async (t) => {
  const times = [];
  const server = await scripted(t, (params, response, count) => {
    times.push(Date.now());
    if (count === 1) return response.writeHead(503, { "Retry-After": "1" }).end();
    if (count === 3) return response.writeHead(429, { "Retry-After": new Date(Date.now() + 2000).toUTCString() }).end();
    return count === 4 ? twoPages(params).slice(0, -40) : twoPages(params);
  });
  assert.deepEqual(titles(await server.harvest()), ALL);
  assert.ok(times[1] - times[0] >= 990 && times[3] - times[2] >= 900, String(times));
  const closed = await scripted(t, (_, response) => response.writeHead(503, { "Retry-After": "86400" }).end());
  assert.match((await closed.harvest()).stderr, /left for 86400 seconds/);
});

test("a harvest that is killed goes on with its token", async (t) => {
  const server = await scripted(t, (params, _, count) => count !== 2 && twoPages(params));
  const killed = launch(server.args);
  await until(() => server.asked.length === 2);
  killed.child.kill("SIGKILL");
  await killed.closed;
  assert.deepEqual(titles(await server.harvest()), ALL);
  assert.deepEqual(server.asked.map(({ resumptionToken }) => resumptionToken), [undefined, TOKEN, TOKEN]);
});

test("stray characters, inner prologs and empty records cost no other record", async (t) => {
  const odd = [dublinCore(1).replace("Jug", "Jug\u000b &#1;"), dublinCore(2).replace("<oai_dc:dc", '<?xml version="1.0"?><oai_dc:dc'), dublinCore(7, []), holding(8, ""), dublinCore(3)];
  const harvested = await (await scripted(t, () => list(odd))).harvest();
  assert.deepEqual(titles(harvested), ALL);
  assert.match(harvested.stderr, /2 records of "art" are empty/);
});

test("a server's record cannot name a file of this machine", async (t) => {
  const own = join(ROOT, "www/sample/pictures/1.webp");
  const mods = (path) => `<mods><titleInfo><title>Jug</title></titleInfo><location><url access="raw object">${path}</url></location></mods>`;
  const { items } = await (await scripted(t, () => list([own, `../../..${own}`, `file://${own}`].map((path, at) => holding(at, mods(path)))))).harvest();
  assert.deepEqual(items.map(({ images }) => images), [undefined, undefined, undefined]);
});

test("a harvest that was kept in format 1 is gone on from", async (t) => {
  const server = await scripted(t, () => failure("noRecordsMatch"));
  const kept = join(server.folder, ".vitrine-oai-1", createHash("sha256").update(`${server.url}?  `).digest("hex").slice(0, 16));
  mkdirSync(kept, { recursive: true });
  writeFileSync(join(kept, "0.xml"), list([1, 2, 3, 4].map((id) => dublinCore(id))));
  const state = '{"created":NOW,"pages":1,"prefix":"oai_dc","since":"2026-01-02T03:04:05Z","started":"","token":null,"unlisted":["oai:museum.example:4"]}';
  writeFileSync(join(kept, "state.json"), state.replace("NOW", String(Math.floor(Date.now() / 1000))));
  assert.deepEqual(titles(await server.harvest()), ALL);
  assert.deepEqual([server.asked[0].from, JSON.parse(readFileSync(join(kept, "state.json"))).since], ["2026-01-02T03:04:05Z", NOW]);
});
