import assert from "node:assert/strict";
import { test } from "node:test";
import { edgeFor, repositoryFor, setting } from "./support/repositories/setting.js";
import { SHORT_TIMEOUT, fileWith, run, until } from "./support/vitrine.js";

const sent = (repository, action) => repository.calls.filter(({ form }) => form?.ACT === action).map(({ form }) => form);

test("it waits on every pending marker, and passes on order, media type and language", async (t) => {
  const { edge, repository } = await setting(t, "oasis", '[source.guess]\nlanguage = "nl"');
  repository.pending = ["seach-pending", "search-pending", "load-pending"];
  const { json } = await edge.search({ q: "jug", type: "Glass", sort: "date", per_page: 2 });
  assert.deepEqual([json.items.map(({ title }) => title), sent(repository, "GetResults").length], [["Jug 57", "Jug 55"], 4]);
  assert.deepEqual(json.items[0].fields.map(({ label }) => label), ["Artist", "Date", "Material", "Archive"]);
  assert.deepEqual(json.items[0].fields.at(-1).values, ["The Tape Archive"]);
  assert.deepEqual([...sent(repository, "Search"), ...sent(repository, "GetAllAttributes")].map(({ LANGUAGE }) => LANGUAGE), ["nl", "nl"]);
});

test("a search is cleaned up after success, a time-out and a failure", async (t) => {
  const { edge, repository } = await setting(t, "oasis", SHORT_TIMEOUT);
  const cleanedUp = (count) => until(() => sent(repository, "Cleanup").length === count && repository.searches.size === 0);
  assert.equal((await edge.search({ q: "jug" })).status, 200);
  await cleanedUp(1);
  repository.pending = Array(99).fill("seach-pending");
  assert.equal((await edge.search({ q: "jug" })).code, "source_timeout");
  await cleanedUp(2);
  repository.fault = (response, _, { form }) => form.ACT === "GetResults" && response.writeHead(500).end();
  assert.equal((await edge.search({ q: "jug" })).code, "source_error");
  await cleanedUp(3);
});

test("a lost request id is renewed, once", async (t) => {
  const { edge, repository } = await setting(t, "oasis");
  repository.forgets = 1;
  const [{ ref }] = (await edge.search({ q: "jug" })).json.items;
  repository.forgets = 1;
  assert.equal((await edge.item(ref)).json.title, "Jug 01");
  repository.forgets = 99;
  assert.equal((await edge.search({ q: "jug" })).status, 502);
  assert.equal(sent(repository, "Search").length, 6);
  repository.forgets = 0;
  repository.records.shift();
  assert.equal((await edge.item(ref)).status, 404);
});

test("an attribute is media only if it is an address, and a second title is kept", async (t) => {
  const { edge, repository } = await setting(t, "oasis");
  repository.records[0].more = [["sound", "stereo"], ["video", "PAL"], ["title", "The Harbour Jug"]];
  repository.records[1].more = [["sound", "clips/4.mp3"]];
  const [first, second] = (await edge.search({ q: "jug" })).json.items;
  const values = first.fields.flatMap((field) => field.values);
  assert.deepEqual([first.title, first.sounds, first.videos], ["Jug 01", undefined, undefined]);
  for (const value of ["stereo", "PAL", "The Harbour Jug"]) assert.ok(values.includes(value), value);
  assert.equal(second.sounds.length, 1);
});

for (const [trouble, code] of [["slowArchive", "partial"], ["closedArchive", "partly_closed"]]) {
  test(`with a ${trouble}, the others' results come with a warning`, async (t) => {
    const { edge, repository } = await setting(t, "oasis");
    repository[trouble] = true;
    const { json } = await edge.search({ q: "jug", per_page: 2 });
    assert.deepEqual([json.items.length, json.warnings.map((warning) => warning.code)], [2, [code]]);
  });
}

test("a wrong password stops the search", async (t) => {
  const repository = await repositoryFor(t, "oasis");
  const edge = await edgeFor(t, repository.config(), repository, { secrets: { OASIS_PASSWORD: "mistaken" } });
  assert.deepEqual([(await edge.search({ q: "jug" })).code, sent(repository, "Search")], ["source_rejected_request", []]);
});

test("check shows the reply that a wrong guess does not fit", async (t) => {
  const repository = await repositoryFor(t, "oasis");
  const config = fileWith("vitrine.toml", repository.config('[source.guess]\nid = "uid"'));
  const { status, stdout } = await run(["check", "--config", config, "--query", "jug"], repository.secrets);
  assert.equal(status, 1);
  assert.match(stdout, /correct the guess `id`[^]*<resource id="tape:101">[^]*id = "uid"/);
});
