// Particular places where hidden text could get out. planted-words.test.js looks everywhere.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { UNCACHED, edgeFor, repositoryFor, setting } from "./support/repositories/setting.js";
import { fileWith, folderWith, run } from "./support/vitrine.js";

const decoded = (ref) => Buffer.from(ref.slice(2), "base64url").toString();

for (const kind of ["oasis", "waramu"]) {
  test(`${kind}: an attribute that is not on the allow-list does not become a subject`, async (t) => {
    const repository = await repositoryFor(t, kind);
    repository.records[0].more = [["terms", "Restitution claim"]];
    const subjectsWith = async (settings) => {
      const edge = await edgeFor(t, UNCACHED + repository.config(settings), repository);
      return (await edge.search({ q: "jug 01" })).json.items[0].subjects;
    };
    assert.deepEqual(await subjectsWith(""), ["Restitution claim"]);
    assert.equal(await subjectsWith('show_fields = ["creator"]'), undefined);
  });
}

test("ibase: a hidden title is not in the ref, and the item still opens", async (t) => {
  const { edge, repository } = await setting(t, "ibase", 'hide_fields = ["PICTURE_TITLE"]');
  Object.assign(repository.records[0], { title: "Jug from the Varga estate", more: [["PICTURE_TITLE", "Jug from the Varga estate"]] });
  const [listed] = (await edge.search({ q: "jug" })).json.items;
  assert.equal(listed.title, "");
  assert.doesNotMatch(decoded(listed.ref), /Varga/);
  assert.equal((await edge.item(listed.ref)).json.id, listed.id);
});

test("ibase: a hidden name leaves the subjects and the related items, however it is turned", async (t) => {
  const { edge, repository } = await setting(t, "ibase", 'hide_fields = ["PHOTOGRAPHER"]');
  const related = [{ id: "900", title: "Ines Varga" }, { id: "102", title: "Jug 02" }];
  Object.assign(repository.records[0], { more: [["PHOTOGRAPHER", "Varga, Ines"]], subjects: ["Ines Varga", "Quays"], related });
  const { json, text } = await edge.item((await edge.search({ q: "jug 01" })).json.items[0].ref);
  assert.deepEqual([json.subjects, json.related.map(({ title }) => title)], [["Quays"], ["Jug 02"]]);
  assert.doesNotMatch(text, /Varga/);
});

test("ibase: subjects and related items can be hidden by name", async (t) => {
  const { edge, repository } = await setting(t, "ibase", 'hide_fields = ["subjects", "related"]');
  Object.assign(repository.records[0], { subjects: ["Quays"], related: [{ id: "102", title: "Jug 02" }] });
  const { json } = await edge.item((await edge.search({ q: "jug 01" })).json.items[0].ref);
  assert.deepEqual([json.title, json.subjects, json.related, json.related_refs], ["Jug 01", undefined, undefined, undefined]);
});

test("a maker that a schema marks as not searchable is shown, and finds nothing", async () => {
  const artist = { uri: "https://terms.example/onto#artist", label: "Artist", viewable: true, searchable: false };
  const folder = folderWith({
    "objects.csv": "id,title,artist\n1,Jug,Ines Varga\n",
    "schema.json": JSON.stringify({ results: [artist] }),
    "vitrine.toml": '[export]\nschema = "schema.json"',
  });
  await run(["build", join(folder, "objects.csv"), "--config", join(folder, "vitrine.toml"), "--out", join(folder, "site")]);
  const search = async (words) => JSON.parse((await run(["search", join(folder, "site"), "--json", words])).stdout);
  assert.equal((await search("jug")).items[0].maker, "Ines Varga");
  assert.equal((await search("varga")).total, 0);
});

test("check lists the fields that will be public, and warns of those that look private", async (t) => {
  const repository = await repositoryFor(t, "ibase");
  for (const record of repository.records) record.more = [["Insurance value", "9000"]];
  const check = async (settings) => {
    const config = fileWith("vitrine.toml", repository.config(settings));
    return (await run(["check", "--config", config, "--query", "jug"], repository.secrets)).stdout;
  };
  const open = await check("");
  assert.match(open, /will be public: .*Artist.*Material/);
  assert.match(open, /look private: .*Insurance value[^]*hide_fields/);
  assert.doesNotMatch(await check('hide_fields = ["Insurance value"]'), /Insurance value/);
});
