// Real replies of Omeka Classic, CONTENTdm and JSON APIs, through the Worker. The JSON configs are the manual's.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { sourceOf } from "./support/harvesting.js";
import { REPLIES, recorded, replaying } from "./support/replay.js";
import { UNCACHED, edgeFor } from "./support/repositories/setting.js";
import { ROOT } from "./support/vitrine.js";

const parsed = (path) => JSON.parse(recorded(path));
/** The address that a relay's link stands for. */
const direct = ({ src }) => (src.includes("/v1/media/") ? String(Buffer.from(src.split("/").at(-2), "base64url")) : src);
const refTo = (id) => `1.${Buffer.from(JSON.stringify(["art", id])).toString("base64url")}`;

test("Omeka Classic", REPLIES.options, async (t) => {
  const folder = "omeka-classic/local-server";
  const requests = recorded(`${folder}/requests.jsonl`).trim().split("\n").map((line) => JSON.parse(line));
  const allFiles = [1, 2, 3].flatMap((page) => parsed(`${folder}/files-p${page}.json`));
  const reply = (name) => ({ ...requests.find(({ file }) => file === `${name}.json`), body: recorded(`${folder}/${name}.json`) });
  const origin = await replaying(t, ({ pathname, searchParams: params }) => {
    if (pathname === "/api/files") return JSON.stringify(allFiles.filter(({ item }) => String(item.id) === params.get("item")));
    const single = { "/api/items/2": "item-2-html", "/api/items/3": "item-private", "/api/items/9999": "item-missing" }[pathname];
    const searched = { portrait: "search-word", zzzzqq: "search-none", broken: "unknown-parameter" }[params.get("search")];
    const { status, body, headers } = reply(single ?? searched ?? (params.get("page") > 3 ? "items-past-end" : `items-p${params.get("page")}`));
    return { status, body, headers: headers["Omeka-Total-Results"] && { "Omeka-Total-Results": headers["Omeka-Total-Results"] } };
  });
  const edge = await edgeFor(t, UNCACHED + sourceOf("omeka-classic", origin));

  const items = [];
  for (const page of [1, 2, 3, 4, 5, 6]) items.push(...(await edge.search({ page })).json.items);
  const expected = [1, 2, 3].flatMap((page) => parsed(`${folder}/items-p${page}.json`)).map(({ id, element_texts: texts }) => {
    const title = texts.find(({ element }) => element.name === "Title").text;
    return [title.trim(), `${origin}/items/show/${id}`, allFiles.find(({ item }) => item.id === id)?.file_urls.fullsize];
  });
  assert.deepEqual(items.map(({ title, url, images }) => [title, url, images && direct(images[0])]), expected);
  assert.deepEqual([items.length, items[0].rights.label], [118, "CC0 1.0"]);

  const { fields } = (await edge.item(refTo("2"))).json;
  assert.deepEqual(fields.find(({ name }) => name === "Description").values, ["Catalogued as Monks at Supper & so shown."]);
  for (const id of ["3", "9999"]) assert.equal((await edge.item(refTo(id))).code, "not_found");
  assert.equal((await edge.search({ q: "portrait", per_page: 5 })).json.total, 8);
  assert.equal((await edge.search({ q: "zzzzqq" })).json.total, 0);
  assert.equal((await edge.search({ q: "broken" })).code, "source_rejected_request");
});

test("CONTENTdm: Alabama", REPLIES.options, async (t) => {
  const files = [
    [/^dmGetCollectionFieldInfo\/voices/, "al_voices_fields.json"],
    [/^dmGetCollectionFieldInfo\/records/, "al_records_fields.json"],
    [/^dmQuery\/voices\/CISOSEARCHALL\^semmes\^all\^and/, "al_query_voices_semmes.json"],
    [/^dmQuery\/voices/, "al_query_all_empty.json"],
    [/^dmGetItemInfo\/voices\/16539/, "al_item_16539_compound.json"],
    [/^dmGetItemInfo\/voices\/16538/, "al_item_16538_transcript.json"],
    [/^dmGetItemInfo\/records\/570/, "al_item_570_audio.json"],
    [/^dmGetItemInfo/, "al_item_not_found.json"],
    [/^dmGetCompoundObjectInfo\/voices\/16539/, "al_compound_16539.json"],
    [/./, "al_bad_alias.html"],
  ];
  const origin = await replaying(t, ({ searchParams }) => recorded(`contentdm/alabama/${files.find(([asked]) => asked.test(searchParams.get("q")))[1]}`));
  const edgeOf = (alias) => edgeFor(t, sourceOf("contentdm", origin, `collection = "${alias}"`));
  const voices = await edgeOf("voices");

  const { total, items } = (await voices.search({ q: "semmes", per_page: 3 })).json;
  const { records } = parsed("contentdm/alabama/al_query_voices_semmes.json");
  assert.deepEqual([total, items.map(({ title, url }) => [title, url])], [16, records.map(({ title, pointer }) => [title, `${origin}/digital/collection/voices/id/${pointer}`])]);
  assert.equal(direct(items[0].thumbnail), `${origin}/iiif/2/voices:2664/full/!400,400/0/default.jpg`);
  assert.equal((await voices.search({ q: "nothing" })).json.total, 0);

  const logbook = await voices.item(refTo("16539"));
  const pages = parsed("contentdm/alabama/al_compound_16539.json").page.map(({ pageptr }) => pageptr);
  assert.deepEqual([logbook.json.date, logbook.json.images.map((image) => direct(image).match(/:(\d+)\/full/)[1])], ["1863-1864", pages]);
  // Its hidden "Old Catalog Number" has the nick `creato`.
  assert.doesNotMatch(logbook.text, /v4229|dmcreated/);
  const { transc } = parsed("contentdm/alabama/al_item_16538_transcript.json");
  const transcribed = (await voices.item(refTo("16538"))).json;
  assert.deepEqual([transcribed.title, transcribed.fields.some(({ values }) => values[0].startsWith(transc.slice(0, 30)))], ["Transcription", false]);
  assert.equal((await voices.item(refTo("1"))).code, "not_found");

  const { title, sounds, images } = (await (await edgeOf("records")).item(refTo("570"))).json;
  assert.deepEqual([title.slice(0, 14), sounds.length, images], ["Interview with", 1, undefined]);
  assert.equal((await (await edgeOf("nosuchalias")).search({ q: "a" })).code, "source_rejected_request");
});

test("CONTENTdm: Minnesota, on the older path", REPLIES.options, async (t) => {
  const origin = await replaying(t, ({ pathname, searchParams }) => {
    const [action, alias, pointer] = searchParams.get("q").split("/");
    if (pathname !== "/dmwebservices/index.php") return undefined;
    // No list of these collections' fields was recorded.
    if (action === "dmGetCollectionFieldInfo") return JSON.stringify([{ nick: "title", name: "Title", dc: "title", hide: 0 }]);
    return recorded(`contentdm/minnesota/${action}-${alias}-${pointer}.json`);
  });
  for (const [alias, pointers] of Object.entries({ gust: [373], p15160coll1: [1898, 1899], p16022coll39: [438, 446], winona: [680] })) {
    const edge = await edgeFor(t, sourceOf("contentdm", origin, `collection = "${alias}"`));
    for (const pointer of pointers) {
      const own = (action) => recorded(`contentdm/minnesota/${action}-${alias}-${pointer}.json`);
      const { title, images } = (await edge.item(refTo(String(pointer)))).json;
      assert.deepEqual([title, images.length], [JSON.parse(own("dmGetItemInfo")).title, own("dmGetCompoundObjectInfo").match(/pageptr/g)?.length ?? 1]);
    }
  }
});

async function edgeFromTheManual(t, name, answer) {
  const manual = readFileSync(`${ROOT}/docs/json-apis.md`, "utf8");
  const [, config] = manual.match(new RegExp(`\`\`\`toml\n(\\[\\[source]]\nname = "${name}"[^]*?)\`\`\``));
  const [, server] = config.match(/url = "(https:\/\/[^/]+)/);
  return edgeFor(t, config.replaceAll(server, await replaying(t, answer)));
}

test("Omeka S", REPLIES.options, async (t) => {
  // Only single items were recorded. A search gives a list of the same.
  const held = ["sherratt-item-article", "sherratt-item-newspaper", "sherratt-item-bare", "test-install-item"].map((name) => parsed(`omeka-s/${name}.json`));
  const edge = await edgeFromTheManual(t, "omeka", ({ pathname }) => {
    const body = JSON.stringify(pathname === "/api/items" ? held : held.find((item) => pathname.endsWith(`/${item["o:id"]}`)));
    return { body, headers: { "Omeka-S-Total-Results": held.length } };
  });
  const { total, items } = (await edge.search({})).json;
  assert.deepEqual([total, items.map(({ title }) => title)], [4, [...held.slice(0, 3).map((item) => item["o:title"]), "Walden"]]);
  assert.deepEqual(items.map(({ thumbnail }) => thumbnail?.src), [held[0].thumbnail_display_urls.large, undefined, undefined, undefined]);
  const { maker, fields } = (await edge.item(items[3].ref)).json;
  assert.deepEqual([maker, fields.map(({ label }) => label).sort()], ["Henry David Thoreau", ["Creator", "Description"]]);
});

test("Solr", REPLIES.options, async (t) => {
  const pages = [0, 1, 2, 3].map((page) => `solr/ucsd-${page}.json`);
  const edge = await edgeFromTheManual(t, "solr", ({ searchParams }) => recorded(pages[searchParams.get("start") / 3]));
  const answers = [];
  for (const page of [1, 2, 3, 4]) answers.push(await edge.search({ page, per_page: 3 }));
  const expected = pages.flatMap((page) => parsed(page).response.docs).map(({ id, title_tesim: [title] }) => [title, `https://www.museum.example/object/${id}`]);
  assert.deepEqual(answers.flatMap(({ json }) => json.items).map(({ title, url }) => [title, url]), expected);
  for (const { json, text } of answers) assert.deepEqual([json.total, /access_group|dams-curator/.test(text)], [10, false]);
  assert.equal((await edge.item(answers[0].json.items[0].ref)).json.title, expected[0][0]);
});

test("Cleveland", REPLIES.options, async (t) => {
  const { data } = parsed("json-api/cleveland.json");
  const edge = await edgeFromTheManual(t, "cleveland", ({ pathname }) => (pathname.endsWith("/") ? recorded("json-api/cleveland.json") : JSON.stringify({ data: data[0] })));
  const { total, items } = (await edge.search({ q: "oil" })).json;
  assert.deepEqual([total, items.map(({ title, url, thumbnail }) => [title, url, thumbnail.src])], [32483, data.map(({ title, url, images }) => [title, url, images.web.url])]);
  const { maker, number, rights } = (await edge.item(items[0].ref)).json;
  assert.deepEqual([maker, number, rights.url], ["Thomas Cole (American, 1801-1848)", "1335.1917", "https://creativecommons.org/publicdomain/zero/1.0/"]);
});

test("Europeana, which echoes its key, and the Met, which has no list", REPLIES.options, async (t) => {
  const origin = await replaying(t, ({ pathname }) => recorded(`json-api${pathname}.json`));
  const json = `[source.json]\nrecords = "items"\ntotal = "totalResults"\nid = "id"\nrecord_url = "${origin}/record{id}?wskey={key}"\n[source.map]\npicture = "edmIsShownBy"\nlink = "guid"`;
  const edgeAt = (name) => edgeFor(t, sourceOf("json", `${origin}/${name}?wskey={key}&query={query}&start={offset}&rows={size}`, json), { secrets: { ART_KEY: "REMOVED" } });

  const found = await (await edgeAt("europeana-search")).search({ q: "oña", per_page: 27 });
  const expected = parsed("json-api/europeana-search.json").items.map(({ title, edmIsShownBy, guid }) => [title[0].replace(/\s+/g, " "), new URL(edmIsShownBy[0]).href, guid.replace("&utm_campaign=REMOVED", "")]);
  assert.deepEqual([found.json.total, found.json.items.map(({ title, thumbnail, url }) => [title, thumbnail.src, url])], [27, expected]);
  assert.doesNotMatch(found.text, /REMOVED/);
  assert.equal((await (await edgeAt("met-object")).search({ q: "a" })).code, "source_bad_reply");
});
