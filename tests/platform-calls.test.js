// A free Worker may make 50 subrequests. `edge/platform.mjs` refuses the next, and stopping an edge then fails.
import assert from "node:assert/strict";
import { test } from "node:test";
import { KINDS } from "./support/repositories/index.js";
import { JUGS } from "./support/repositories/records.js";
import { devFor, edgeFor, repositoryFor } from "./support/repositories/setting.js";
import { redirectingTo, schemaOf } from "./support/repositories/surroundings.js";
import { startStaticHost } from "./support/static-host.js";
import { PATIENT, fileWith, folderWith, jsonLines, run, until } from "./support/vitrine.js";

const codes = ({ json }) => json.warnings.map(({ code }) => code);

/** Asks until the answer is whole, and checks that each before it says that it is not, and is not kept. */
async function untilWhole(ask) {
  for (let tries = 1; tries <= KINDS.length; tries++) {
    const answer = await ask();
    assert.equal(answer.status, 200, answer.text);
    if (!answer.json.warnings?.length) return { ...answer, tries };
    assert.deepEqual([[...new Set(codes(answer))], answer.header("cache-control")], [["partial"], "no-store"]);
  }
  assert.fail("it never came whole");
}

for (const [status, hopsLater] of [[301, 0], [308, 0], [302, 1]]) {
  test(`a source behind a ${status} gives a whole page, and later searches take ${hopsLater} hop`, async (t) => {
    const moved = await redirectingTo(t, await repositoryFor(t, "collectionspace"), status);
    const edge = await edgeFor(t, moved.config(), moved);
    const first = await edge.search({ q: "jug", per_page: 40 });
    assert.deepEqual([first.json.items.length, codes(first), moved.hops], [40, [], 1]);
    await edge.search({ q: "jug", page: 2 });
    assert.equal(moved.hops, 1 + hopsLater);
  });
}

test("with a schema of 16 types, iBase is whole at once", async (t) => {
  const [schema, repository] = [await schemaOf(t, 16), await repositoryFor(t, "ibase")];
  const edge = await edgeFor(t, repository.config(`schema = "${schema.origin}"`), repository);
  assert.equal((await untilWhole(() => edge.search({ q: "jug" }))).tries, 1);
});

test("a page that the calls do not stretch to is shorter, says so, and pauses nothing", async (t) => {
  const [schema, repository] = [await schemaOf(t, 16), await repositoryFor(t, "collectionspace")];
  const edge = await edgeFor(t, repository.config(`schema = "${schema.origin}"\npause_after_failures = 1`), repository);
  const short = await edge.search({ q: "jug", per_page: 40 });
  assert.deepEqual([short.json.total, codes(short)], [JUGS, ["partial"]]);
  assert.ok(short.json.items.length >= 24 && short.json.items.length < 40, short.json.items.length);

  const whole = await untilWhole(() => edge.search({ q: "jug", per_page: 40 }));
  assert.deepEqual([whole.tries, whole.cache, whole.json.items.length], [1, "miss", 40]);
  assert.deepEqual(whole.json.items.slice(0, short.json.items.length), short.json.items);
});

test("an item that the calls do not stretch to still opens, and says so", async (t) => {
  const repository = await repositoryFor(t, "collectionspace");
  const { ref } = (await (await edgeFor(t, repository.config(), repository)).search({ q: "jug" })).json.items[0];
  const answer = await (await edgeFor(t, `subrequests = 5\n${repository.config()}`, repository)).item(ref);
  assert.deepEqual([answer.json.title, codes(answer), answer.header("cache-control")], ["Jug 01", ["partial"], "no-store"]);
});

test("every kind of source at once, each with a large schema, comes whole in a few requests", async (t) => {
  const repositories = await Promise.all(KINDS.map((kind) => repositoryFor(t, kind)));
  const schemas = await Promise.all(KINDS.map(() => schemaOf(t, 12)));
  const sources = repositories.map((one, at) => one.config(`schema = "${schemas[at].origin}"\npause_after_failures = 1`));
  const edge = await edgeFor(t, PATIENT + sources.join(""), ...repositories);
  const { json, tries } = await untilWhole(() => edge.search({ q: "jug" }));
  assert.deepEqual([json.total, json.items.length], [KINDS.length * JUGS, 24]);
  assert.ok(tries > 1);
  assert.deepEqual(schemas.map(({ calls }) => calls), KINDS.map(() => 13));
});

test("a large snapshot answers 100 words, and a page spread over all of it, within the calls", async (t) => {
  const word = (number) => [...Array(6).keys()].map((place) => String.fromCharCode(97 + (Math.floor((number * 7919) / 26 ** place) % 26))).join("");
  const title = (id) => [0, 1, 2, 3, 4].map((at) => word(id * 5 + at)).join(" ") + (id % 300 ? "" : " jug");
  const site = folderWith();
  await run(["build", fileWith("a.jsonl", jsonLines(Array.from({ length: 15_000 }, (_, id) => ({ id, title: title(id) })))), "--out", site]);
  const host = await startStaticHost(site);
  t.after(host.stop);
  const words = Array.from({ length: 100 }, (_, at) => word(at * 731));
  for (const q of ["jug", words.join(" "), words.map((one) => `${one}q`).join(" "), `"${words.join(" ")}"`]) {
    const edge = await edgeFor(t, `[[source]]\nname = "all"\nkind = "index"\nurl = "${host.url}"`);
    const { json, tries } = await untilWhole(() => edge.search({ q }));
    if (q === "jug") assert.deepEqual([json.items.length, tries], [24, 1]);
    assert.ok((await until(() => edge.logLines()[0])).subrequests <= 50);
    await edge.stop();
  }
});

test("vitrine dev warns of a request that only the paid plan allows, and check names a redirect", async (t) => {
  const [schema, moved] = [await schemaOf(t, 16), await redirectingTo(t, await repositoryFor(t, "collectionspace"), 302)];
  const source = moved.config(`schema = "${schema.origin}"`);
  const edge = await devFor(t, `subrequests = 1000\n${source}`, { secrets: { ...moved.secrets, VITRINE_PLATFORM: "" } });
  assert.equal((await edge.search({ q: "jug", per_page: 40 })).json.items.length, 40);
  await until(() => edge.stderr.includes("/v1/search makes over 50 subrequests"));

  const check = (config) => run(["check", "--config", fileWith("vitrine.toml", config), "--query", "jug"], moved.secrets);
  assert.match((await check(source)).stdout, /warn .*redirects \(status 302\).*every search[^]*ok .*takes 47 of the 50 calls/);
  assert.match((await check(`subrequests = 40\n${source}`)).stdout, /warn .*47 of the 40 calls.*\n.*Save the schema as a file/);
});
