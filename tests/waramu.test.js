import assert from "node:assert/strict";
import { test } from "node:test";
import { setting } from "./support/repositories/setting.js";

const count = (repository, name) => repository.calls.filter(({ operation }) => operation === name).length;

test("one session serves all calls, and is renewed once when it expires", async (t) => {
  const { edge, repository } = await setting(t, "waramu");
  const three = async () => (await Promise.all([1, 2, 3].map((page) => edge.titles({ q: "jug", page, per_page: 5 })))).flat().length;
  assert.deepEqual([await three(), count(repository, "newSession"), count(repository, "getResource")], [15, 1, 15]);
  repository.sessions.clear();
  assert.deepEqual([await three(), count(repository, "newSession")], [15, 2]);
  repository.status = 1;
  assert.deepEqual([(await edge.search({ q: "jug" })).status, count(repository, "newSession")], [502, 3]);
});

test("types, labels and the web address come from the server", async (t) => {
  const { edge } = await setting(t, "waramu");
  assert.deepEqual((await edge.get("/v1/about")).json.types, ["Ceramics", "Glass"]);
  const { json, text } = await edge.search({ q: "jug 01" });
  assert.deepEqual([json.items[0].url, json.items[0].fields[0].label, text.includes("staff only")], ["https://waramu.example/resource/101", "Artist", false]);
});

test("a resource that is denied is left out, and so is its picture", async (t) => {
  const { edge, repository } = await setting(t, "waramu");
  const [first] = (await edge.search({ q: "jug" })).json.items;
  repository.records[0].denied = true;
  assert.deepEqual(await edge.titles({ q: "jug", per_page: 3 }), ["Jug 02", "Jug 03"]);
  assert.deepEqual(await edge.titles({ q: "jug", per_page: 3, page: 2 }), ["Jug 04", "Jug 05", "Jug 06"]);
  assert.deepEqual([(await edge.item(first.ref)).status, (await edge.get(first.thumbnail.src)).status], [404, 404]);
});

test("a resource that cannot be read costs the page only itself", async (t) => {
  const { edge, repository } = await setting(t, "waramu");
  repository.records[1].broken = true;
  const { json } = await edge.search({ q: "jug", per_page: 3 });
  assert.deepEqual([json.items.map(({ title }) => title), json.warnings.map(({ code }) => code)], [["Jug 01", "Jug 03"], ["partial"]]);
});

test("a PDF is a download, and a result with no picture has no thumbnail", async (t) => {
  const { edge, repository } = await setting(t, "waramu");
  repository.records[0].files = ["catalogue.pdf"];
  const [listed, other] = (await edge.search({ q: "jug", per_page: 2 })).json.items;
  assert.deepEqual([listed.thumbnail, (await edge.get(other.thumbnail.src)).status], [undefined, 200]);
  const [download] = (await edge.item(listed.ref)).json.downloads;
  const file = await edge.get(download.src);
  assert.deepEqual([download.id, file.header("content-type"), file.text.slice(0, 5)], ["catalogue.pdf", "application/pdf", "%PDF-"]);
  assert.match(file.header("content-disposition"), /^attachment/);
});

test("every status has a meaning, and its message stays in the log", async (t) => {
  const { edge, repository } = await setting(t, "waramu", "pause_after_failures = 99");
  const meanings = {
    source_rejected_request: [2, 7, 11, 12, 14, 101],
    source_error: [3],
    unknown_type: [4],
    not_found: [5, 6, 8, 9],
    invalid_query: [13, 21],
    query_too_short: [22],
    source_bad_reply: [77],
  };
  for (const [code, statuses] of Object.entries(meanings)) {
    for (repository.status of statuses) {
      const answer = await edge.search({ q: "jug" });
      assert.deepEqual([answer.code, answer.text.includes("Stack")], [code, false], `status ${repository.status}`);
    }
  }
  assert.match(edge.stderr, /Stack trace/);
});
