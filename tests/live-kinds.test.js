// What Omeka Classic, CONTENTdm and a JSON API each need, beyond the conformance suite.
import assert from "node:assert/strict";
import { test } from "node:test";
import { API_KEY, JUGS, records } from "./support/repositories/records.js";
import { UNCACHED, edgeFor, repositoryFor, setting } from "./support/repositories/setting.js";
import { fileWith, run, until } from "./support/vitrine.js";

for (const kind of ["omeka-classic", "contentdm"]) {
  test(`${kind}: several words match in any order and any fields, and a phrase only as it is`, async (t) => {
    const { edge } = await setting(t, kind);
    for (const q of ["quay jug 04", "04 works jug", "jug, Quay: 04!"]) assert.deepEqual(await edge.titles({ q }), ["Jug 04"], q);
    assert.equal((await edge.search({ q: '"quay works"' })).json.total, 22);
    assert.equal((await edge.search({ q: '"works quay"' })).json.total, 0);
    assert.equal((await edge.search({ sort: "title", per_page: 1 })).json.items[0].title, "<i>tilted & ]]>");
  });
}

test("Omeka: a site's lower limit on a page skips nothing, even for a cold later page", async (t) => {
  const repository = await repositoryFor(t, "omeka-classic");
  repository.pageLimit = 10;
  const edge = await edgeFor(t, UNCACHED + repository.config());
  const found = [];
  for (const page of [3, 1, 2]) found[page - 1] = await edge.titles({ q: "jug", page });
  assert.deepEqual(found.flat(), records().slice(0, JUGS).map(({ title }) => title));
});

test("Omeka: common words are checked within the calls, and the answer says that there may be more", async (t) => {
  const many = Array.from({ length: 700 }, (_, at) => ({ ...records()[0], id: String(at + 1), title: "Tall blue glazed jug" }));
  const repository = await repositoryFor(t, "omeka-classic", "many", many);
  const edge = await edgeFor(t, repository.config());
  const { json } = await edge.search({ q: "jug glazed tall blue", per_page: 100 });
  assert.deepEqual([json.total, json.items.length, json.warnings.map(({ code }) => code)], [500, 25, ["cut_short"]]);
  assert.ok((await until(() => edge.logLines()[0])).subrequests <= 50);
});

test("Omeka: a hidden field does not help several words to match, and an API that is off is named", async (t) => {
  const { edge, repository } = await setting(t, "omeka-classic", 'hide_fields = ["material"]');
  assert.equal((await edge.search({ q: "jug unobtainium3" })).json.total, 0);
  repository.isOff = true;
  assert.match((await run(["check", "--config", fileWith("vitrine.toml", repository.config())])).stdout, /API is disabled; turn it on/);
});

test("Omeka: a tag of two words and either apostrophe are found, a document is offered, and a licence keeps its address", async (t) => {
  const [tagged, curly, straight, attached] = records();
  const licence = "https://creativecommons.org/licenses/by/4.0/";
  const docx = "http://127.0.0.1:1/files/original/ab.docx";
  tagged.subjects = ["eighteenth century"];
  [curly.title, straight.title] = ["Gogh’s chair", "Gogh's pipe"];
  attached.more = [["Rights", `<a href="${licence}">Some rights reserved</a>`]];
  attached.file = { file_urls: { original: docx }, has_derivative_image: false, mime_type: "application/zip", original_filename: "list.docx" };
  const repository = await repositoryFor(t, "omeka-classic", "omeka", [tagged, curly, straight, attached]);
  const edge = await edgeFor(t, repository.config('media_hosts = ["127.0.0.1"]'));
  assert.deepEqual(await edge.titles({ q: "eighteenth century" }), ["Jug 01"]);
  for (const q of ["Gogh's", "Gogh’s"]) assert.deepEqual(await edge.titles({ q }), [curly.title, straight.title]);
  const [{ rights, downloads }] = (await edge.search({ q: "04" })).json.items;
  assert.deepEqual([rights, downloads], [{ label: "Some rights reserved", url: licence }, [{ src: docx, id: "list.docx" }]]);
});

test("CONTENTdm: a PDF that was split has its pages, and is offered whole", async (t) => {
  const pages = { type: "Document-PDF", page: ["1", "2"].map((pageptr) => ({ pagetitle: "A page", pagefile: `${pageptr}.pdfpage`, pageptr })) };
  const edge = await edgeFor(t, (await repositoryFor(t, "contentdm", "cdm", [{ ...records()[0], pages }])).config());
  const { images, downloads } = (await edge.item((await edge.search({ q: "jug" })).json.items[0].ref)).json;
  assert.deepEqual([images.length, downloads.map(({ id }) => id)], [2, ["101.pdf"]]);
});

test("JSON: an address that the config makes beats a guess, and keeps its value's query", async (t) => {
  const more = [["imageRights", { link: "https://rights.example/terms" }], ["scan", "get/a b?id=1&size=2"]];
  const repository = await repositoryFor(t, "json", "json", [{ ...records()[0], more }]);
  const edge = await edgeFor(t, `${repository.config()}link_url = "https://museum.example/objects/{id}"\npicture_url = "https://pictures.example/{scan}"`, repository);
  const [{ url, images }] = (await edge.search({ q: "jug" })).json.items;
  assert.deepEqual([url, images], ["https://museum.example/objects/101", [{ src: "https://pictures.example/get/a%20b?id=1&size=2" }]]);
});

test("CONTENTdm: what the server marks hidden stays out, and a compound object has its pages in order", async (t) => {
  const page = (pageptr) => ({ pagetitle: "A page", pagefile: `${pageptr}.jp2`, pageptr });
  const pages = { type: "Monograph", node: { page: [page("1"), page("2")], node: [{ page: page("3") }, { node: { page: page("4") } }] } };
  const repository = await repositoryFor(t, "contentdm", "cdm", [{ ...records()[0], history: "Bought from a thief", pages }]);
  const edge = await edgeFor(t, repository.config());
  const found = await edge.search({ q: "jug" });
  const item = await edge.item(found.json.items[0].ref);
  assert.doesNotMatch(found.text + item.text, /thief|Staff/);
  const pointers = item.json.images.map(({ src }) => String(Buffer.from(src.split("/").at(-2), "base64url")).match(/jugs:(\d+)/)[1]);
  assert.deepEqual([pointers, item.json.maker], [["1", "2", "3", "4"], "Quay Works"]);

  const check = async (config) => Object.values(await run(["check", "--config", fileWith("vitrine.toml", config)])).join("");
  assert.match(await check(repository.config().replace('"jugs"', '"vases"')), /no collection "vases"/);
  assert.match(await check(repository.config().replace('"jugs"', '"a/b"')), /give collection = "ALIAS"/);
});

test("JSON: the key is in no answer, page, log or check, though the server echoes it", async (t) => {
  const { edge, repository } = await setting(t, "json");
  const found = await edge.search({ q: "jug 01" });
  const [item] = found.json.items;
  assert.deepEqual([item.url, item.fields.map(({ name }) => name).sort()], ["https://museum.example/101?lang=en", ["date", "maker", "material"]]);
  const seen = [found.text, (await edge.item(item.ref)).text, (await edge.get(item.page)).text, String(Buffer.from(item.thumbnail.src.split("/").at(-2), "base64url"))];

  const faults = [
    (response, _, { target }) => response.writeHead(302, { Location: `http://127.0.0.1:1/${encodeURIComponent(API_KEY)}${target}` }).end(),
    (response) => response.end(JSON.stringify({ response: { numFound: API_KEY } })),
    (response) => response.writeHead(500).end(API_KEY),
  ];
  for (repository.fault of faults) {
    const failed = await edge.search({ q: "jug" });
    assert.equal(failed.status, 502);
    seen.push(failed.text, ...Object.values(await run(["check", "--config", fileWith("vitrine.toml", repository.config())], repository.secrets)));
  }
  await until(() => edge.logLines().filter(({ error }) => error).length === faults.length);
  assert.doesNotMatch(seen.join("") + edge.stderr, /s3cret/);
});

test("JSON: a visitor's words and an id are never the API's syntax", async (t) => {
  const { edge } = await setting(t, "json");
  for (const q of ["id:101", "*:*", 'jug" OR "', "{!xmlparser v=x}", "${rows}", "jug \\"]) assert.ok((await edge.search({ q })).json.total <= JUGS, q);
  assert.equal((await edge.search({ q: "jug", type: 'Glass" OR type:"Ceramics' })).json.total, 0);
  for (const id of ['101" OR id:"102', "*", "a/../b"]) assert.equal((await edge.get(`/item/json/${encodeURIComponent(id)}`)).status, 404, id);
});

test("JSON: an API that cuts its pages down still gives each record once", async (t) => {
  const repository = await repositoryFor(t, "json");
  const edge = await edgeFor(t, repository.config().replace("rows={size}", "rows=7&asked={size}"), repository);
  const found = [];
  for (const page of [1, 2, 3]) found.push(...(await edge.titles({ q: "jug", page })));
  assert.deepEqual(found, records().slice(0, JUGS).map(({ title }) => title));
});

test("JSON: a fault of the config or of its paths is named", async (t) => {
  const repository = await repositoryFor(t, "json");
  const cases = [
    [["{offset}", "0"], /needs \{query\}, and \{offset\} or \{page\}/],
    [["response.numFound", "hits"], /nothing of use at "hits"; correct `total`/],
    [['id = "id"', 'id = "uid"'], /correct `id`/],
    [["rows={size}", "rows=2"], /its largest page may be 2/],
    [[`record_url = "${repository.origin}`, 'record_url = "https://elsewhere.example'], /on the same server/],
    [["syntax", 'picture_url = "https://a.example/{id}?k={key}"\nsyntax'], /cannot hold \{key\}/],
    [["browse", 'set = "a"\nbrowse'], /`set` is only for kind = "oai-pmh"/],
  ];
  const check = async (config, secrets) => Object.values(await run(["check", "--config", fileWith("vitrine.toml", config)], secrets)).join("");
  for (const [change, message] of cases) assert.match(await check(repository.config().replace(...change), repository.secrets), message);
  assert.match(await check(repository.config(), {}), /set the secret JSON_KEY/);
});
