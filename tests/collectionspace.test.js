import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PRIVATE_NOTE, STAFF } from "./support/repositories/collectionspace.js";
import { UNCACHED, edgeFor, setting } from "./support/repositories/setting.js";
import { listen } from "./support/stand-in.js";
import { realData } from "./support/vitrine.js";

const refOf = (source, id) => `1.${Buffer.from(JSON.stringify([source, id])).toString("base64url")}`;

for (const kind of ["collectionspace", "collectionspace-gateway"]) {
  test(`${kind}: a server that ignores every filter leaks no record, picture or log-in`, async (t) => {
    const { edge, repository } = await setting(t, kind, "search_as_you_type = true");
    const [shown, withdrawn, ...rest] = repository.records;
    const secret = (id, more) => ({ ...shown, id, title: "Jug, confidential", maker: "Confidential donor", material: "Confidential", ...more });
    const hidden = [secret("1", { publishTo: "omeka" }), secret("2", { state: "deleted" }), secret("3", { state: "locked_deleted" }), secret("4", { publishTo: "allstaff" })];
    Object.assign(shown, { related: ["1", "2", rest[0].id], media: [{ id: "x-1", publishTo: "none" }, { id: "x-2", state: "deleted" }, { id: "open" }] });
    Object.assign(repository, { records: [...hidden, shown, withdrawn, rest[0]], ignoresFilters: true });

    const found = await edge.search({ q: "jug" });
    assert.deepEqual([found.json.total, found.json.items.map(({ id }) => id)], [3, [shown.id, withdrawn.id, rest[0].id]]);
    const item = await edge.item(refOf(kind, shown.id));
    assert.equal(item.json.images.length, 1);
    const routes = ["search", "search?per_page=2", "search?per_page=2&page=2", "search?q=confidential", "suggest?q=jug", "facet?name=maker", "facet?name=material&find=conf", "about"];
    for (const { text } of [found, item, ...(await Promise.all(routes.map((route) => edge.get(`/v1/${route}`))))]) {
      assert.doesNotMatch(text, new RegExp(`confidential|${STAFF}|${PRIVATE_NOTE}|urn:cspace`, "i"));
    }
    for (const id of ["1", "2", "3", "4", "1' OR '1", "../media/x-1"]) assert.equal((await edge.item(refOf(kind, id))).status, 404, id);

    for (const { src } of [found.json.items[0].thumbnail, ...item.json.images]) assert.equal((await edge.get(src)).status, 200);
    Object.assign(withdrawn, { publishTo: "none", media: [{ id: `m-${withdrawn.id}`, publishTo: kind === "collectionspace" ? "all" : "none" }] });
    assert.equal((await edge.get(found.json.items[1].thumbnail.src)).status, 404);
    assert.deepEqual(repository.calls.filter(({ path }) => /media\/(x-|m-[1-4]\/).*content/.test(path)), []);
  });

  test(`${kind}: it browses, sorts, completes and shows whole groups, and private text finds nothing`, async (t) => {
    const { edge, repository } = await setting(t, kind, 'search_as_you_type = true\nhide_fields = ["Material"]');
    Object.assign(repository.records[0], { otherTitle: "The Harbour Jug", related: ["103"] });
    assert.equal((await edge.search({})).json.total, repository.records.length);
    assert.deepEqual(await edge.titles({ q: "jug", sort: "date", per_page: 2 }), ["Jug 57", "Jug 56"]);
    assert.deepEqual(await edge.titles({ q: "jug", sort: "-date", per_page: 2 }), ["Jug 01", "Jug 02"]);
    assert.deepEqual(await edge.titles({ q: "quay", sort: "title", per_page: 2 }), ["a&pageindex=9", "Jug 01"]);
    assert.deepEqual((await edge.get("/v1/suggest?q=harbour")).json.suggestions, ["Jug 01"]);
    for (const q of ["fortune", "registrar", "Unobtainium3"]) assert.equal((await edge.search({ q })).json.total, 0, q);
    const { json } = await edge.item(refOf(kind, "101"));
    assert.deepEqual(json.fields.find(({ name }) => name === "title").values, ["Jug 01", "The Harbour Jug"]);
    if (kind === "collectionspace") assert.deepEqual(json.related.map(({ title }) => title), ["Jug 03"]);
  });
}

const TEAPOT = {
  title: "Silver teapot",
  maker: "Ada Fenwick",
  role: "silversmith",
  number: "2004.1.5",
  place: "Northwick",
  culture: "Hanseatic",
  colour: "grey",
  subject: "Tea drinking",
  depicted: "Tom Orrel",
  controlledName: "Hollowware",
  controlledMaterial: "Sterling",
  department: "decorative-arts",
  rights: "No known copyright",
  creditLine: "Gift of the harbour guild",
  exhibition: "Bright Things",
  media: [{ id: "m-1", altText: "A fluted pot with a black handle" }],
};

for (const kind of ["collectionspace", "collectionspace-gateway"]) {
  test(`${kind}: any word of a title, maker, number or controlled term finds its object`, async (t) => {
    const { edge, repository } = await setting(t, kind);
    Object.assign(repository.records[0], TEAPOT);
    for (const q of ["teapot", "TEAPOT", "Fenwick", "2004.1.5", "fenwick silver", "hollowware", "sterling", "orrel"]) {
      const { json } = await edge.search({ q });
      assert.deepEqual([json.total, json.items.map(({ title }) => title)], [1, ["Silver teapot"]], q);
    }
  });

  test(`${kind}: the words inside a term's refName find nothing`, async (t) => {
    const { edge, repository } = await setting(t, kind);
    repository.records.at(-1).title = "Funerary urn";
    const { json } = await edge.search({ q: "urn" });
    assert.deepEqual([json.total, json.items.map(({ title }) => title)], [1, ["Funerary urn"]]);
    for (const q of ["person", "name", "item", "cspace", "museum"]) assert.equal((await edge.search({ q })).json.total, 0, q);
  });

  test(`${kind}: an item shows what the public browser does`, async (t) => {
    const { edge, repository } = await setting(t, kind);
    Object.assign(repository.records[0], TEAPOT);
    const { json } = await edge.item(refOf(kind, "101"));
    const shown = Object.fromEntries(json.fields.map(({ label, values }) => [label, values]));
    assert.deepEqual(shown, {
      ...shown,
      "Maker's role": ["Ada Fenwick (silversmith)"],
      "Object name": ["Glass", "Hollowware"],
      Material: ["Unobtainium0", "Sterling"],
      Department: ["Decorative Arts"],
      "Credit line": ["Gift of the harbour guild"],
      Exhibitions: ["Bright Things"],
    });
    assert.deepEqual([json.subjects, json.years], [["Tea drinking", "Tom Orrel"], [1900, 1900]]);
    assert.deepEqual(json.rights, { label: "No known copyright", url: "https://rightsstatements.org/vocab/NKC/1.0/" });
    assert.deepEqual(json.alt_texts, [{ id: json.images[0].id, text: "A fluted pot with a black handle" }]);
  });

  test(`${kind}: a range of years narrows a search`, async (t) => {
    const { edge } = await setting(t, kind);
    assert.deepEqual((await edge.titles({ q: "jug", from: 1897, to: 1899 })).sort(), ["Jug 02", "Jug 03", "Jug 04"]);
  });
}

test("the gateway neither shows, counts nor confirms a word that only a private note has", async (t) => {
  const { edge, repository } = await setting(t, "collectionspace-gateway");
  for (const record of repository.records.slice(0, 30)) record.history = "Looted from the castle";
  repository.records[40].title = "Jug with a castle";
  assert.equal((await edge.search({ q: "looted" })).text, (await edge.search({ q: "zzzzzz" })).text);
  const { json } = await edge.search({ q: "castle" });
  const counted = json.facets.find(({ name }) => name === "type").values;
  assert.deepEqual([json.total, counted], [1, [{ value: "Glass", count: 1 }]]);
});

test("each value that the gateway offers filters to its count, with words and without", async (t) => {
  const { edge, repository } = await setting(t, "collectionspace-gateway");
  Object.assign(repository.records[0], TEAPOT);
  const chosen = { place: "Northwick", subjects: "Tom Orrel", department: "Decorative Arts", culture: "Hanseatic", colour: "grey", type: "Hollowware", maker: "Ada Fenwick" };
  for (const q of ["", "teapot"]) {
    const { facets } = (await edge.search({ q })).json;
    for (const [name, value] of Object.entries(chosen)) {
      assert.deepEqual(facets.find((facet) => facet.name === name).values.find((own) => own.value === value), { value, count: 1 });
      assert.deepEqual(await edge.titles({ q, [`f.${name}`]: value }), ["Silver teapot"], name);
    }
  }
});

test("an account that may not read media still gets the item", async (t) => {
  const { edge, repository } = await setting(t, "collectionspace");
  repository.forbidden = "media";
  const { status, json } = await edge.item(refOf("collectionspace", "101"));
  assert.deepEqual([status, json.title, json.images], [200, "Jug 01", undefined]);
});

test("the gateway's facets are any-of within one and all-of across", async (t) => {
  const { edge } = await setting(t, "collectionspace-gateway");
  const { json } = await edge.search([["q", "jug"], ["f.maker", "Quay Works"], ["f.type", "Glass"], ["f.type", "Ceramics"], ["from", "1890"]]);
  const counts = (name) => Object.fromEntries(json.facets.find((facet) => facet.name === name).values.map(({ value, count }) => [value, count]));
  assert.deepEqual([json.total, counts("type"), counts("maker")], [4, { Glass: 2, Ceramics: 2 }, { "Quay Works": 4, "Unknown potter": 7 }]);
  assert.equal((await edge.search({ "f.comments": "x" })).code, "invalid_filter");
});

const recordings = realData("collectionspace");

test("recorded replies are read correctly", recordings.options, async (t) => {
  const recorded = (name) => readFileSync(`${recordings.path}/${name}`, "utf8");
  // None of the recorded objects is published, so one is published here.
  const rich = recorded("saved-object-rich-unpublished.xml");
  const published = rich.replace(/(name\(publishto\):item:name\()\w+/, "$1all");
  const replies = { status: 200 };
  const asked = [];
  const server = await listen((request, response) => {
    const [service, id, blob] = request.url.split("?")[0].slice(1).split("/");
    if (service === "collectionobjects" && id) asked.push(id);
    const list = request.url.includes("rtSbj") && service !== "media" ? recorded("objects-list-empty.xml") : replies[`${service} list`];
    response.writeHead(replies.status).end(blob ? "" : id ? replies[service] : list);
  });
  t.after(server.stop);
  const edge = await edgeFor(t, `${UNCACHED}[[source]]\nname = "real"\nkind = "collectionspace"\nurl = "${server.origin}"\npause_after_failures = 99`);

  const totals = { list: 24, "list-page-size-1": 24, "list-empty": 0, "kw-tea": 4, "kw-set": 2, "kw-tea-set": 1, "as-number": 1 };
  for (const [name, total] of Object.entries(totals)) {
    Object.assign(replies, { "collectionobjects list": recorded(`objects-${name}.xml`), collectionobjects: published });
    const ids = [...replies["collectionobjects list"].matchAll(/<csid>(.*?)</g)].map((match) => match[1]);
    const { json } = await edge.search({});
    assert.deepEqual([json.total, json.items.map(({ id }) => id)], [total, ids], name);
  }
  for (const unpublished of [recorded("object-unpublished.xml"), rich]) {
    replies.collectionobjects = unpublished;
    assert.deepEqual([await edge.titles({}), (await edge.item(refOf("real", asked[0]))).status], [[], 404]);
  }

  replies.collectionobjects = published;
  for (const [list, media, pictures] of [["media-list", "saved-media-published", 2], ["media-list", "media-unpublished", 0], ["media-list-empty", "saved-media-published", 0]]) {
    Object.assign(replies, { "media list": recorded(`${list}.xml`), media: recorded(`${media}.xml`) });
    const { json, text } = await edge.item(refOf("real", asked[0]));
    assert.equal(json.images?.length ?? 0, pictures);
    const inRecording = (tag) => [...rich.matchAll(new RegExp(`<${tag}>([^<]+)<`, "g"))].map(([, value]) => value.trim().replace(/^urn:.*?\)'(.*)'$/, "$1"));
    for (const name of ["title", "objectNumber", "objectName", "objectProductionPerson", "material"]) {
      assert.deepEqual(json.fields.find((field) => field.name === name).values, inRecording(name), name);
    }
    assert.doesNotMatch(text, /admin@|urn:cspace/);
  }

  Object.assign(replies, { status: 400, "collectionobjects list": recorded("error-400.txt") });
  const refused = await edge.search({});
  assert.deepEqual([refused.code, refused.text.includes("viable")], ["source_rejected_request", false]);
});
