// The shapes that exports come in, and their pictures.
import assert from "node:assert/strict";
import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { tar, tiff, workbook, zip } from "./support/archives.js";
import { build, csv, read, readCsv, readIn, readJson } from "./support/exports.js";
import { PICTURE } from "./support/repositories/records.js";
import { fileWith, folderWith } from "./support/vitrine.js";

const summaries = ({ items }) => items.map(({ title, maker, date }) => [title, maker, date]);
const TRAP = ["Eel trap", "Wenna Trelask", "1894"];
const twice = (record) => record(1) + record(2);

const XML = {
  EMu: `<table>${twice((id) => `<tuple><atom name="TitAccessionNo">1.${id}</atom><atom name="TitMainTitle">Eel trap</atom>
    <table name="CreCreatorRef_tab"><tuple><atom name="NamFullName">Wenna Trelask</atom></tuple></table><atom name="CreDateCreated_tab">1894</atom></tuple>`)}</table>`,
  Adlib: `<adlibXML><recordList>${twice((id) => `<record priref="${id}"><Title><title>Eel trap</title></Title><Production><creator>Wenna Trelask</creator></Production>
    <Production_date><production.date.start>1894</production.date.start></Production_date></record>`)}</recordList><diagnostic><hits>2</hits></diagnostic></adlibXML>`,
  CONTENTdm: `<metadata>${twice((id) => `<record><title>Eel <i>trap</i></title><creator>Wenna Trelask</creator><date>1894</date><cdmid>${id}</cdmid></record>`)}</metadata>`,
  "Dublin Core in OAI-PMH": `<OAI-PMH><ListRecords>${twice((id) => `<record><header><identifier>oai:m:${id}</identifier><datestamp>2025-01-0${id}</datestamp></header>
    <metadata><o:dc xmlns:o="urn:o" xmlns:dc="urn:dc"><dc:title>Eel trap</dc:title><dc:creator>Wenna Trelask</dc:creator><dc:date>1894</dc:date></o:dc></metadata></record>`)}
    <record><header status="deleted"><identifier>oai:m:3</identifier></header></record></ListRecords></OAI-PMH>`,
  MODS: `<modsCollection>${twice((id) => `<mods><titleInfo><title>Eel trap</title></titleInfo><relatedItem><titleInfo><title>Baskets</title></titleInfo></relatedItem>
    <name><namePart type="family">Trelask</namePart><namePart type="given">Wenna</namePart></name><name><namePart>Hicks</namePart><role><roleTerm>donor</roleTerm></role></name>
    <originInfo><dateCreated>1894</dateCreated></originInfo><identifier>${id}</identifier></mods>`)}</modsCollection>`,
  "labelled fields": `<results>${twice((id) => `<object><field name="id" label="Id"><value>${id}</value></field><field name="title" label="Name"><value>Eel trap</value></field>
    <field name="primaryMaker" label="By"><value>Wenna Trelask</value></field><field name="displayDate" label="When"><value>1894</value></field></object>`)}</results>`,
  attributes: `<rows>${twice((id) => `<row id="${id}" title="Eel trap" maker="Wenna Trelask" date="1894"/>`)}</rows>`,
  FileMaker: `<FMPXMLRESULT><METADATA>${["id", "Title", "Maker", "Date"].map((name) => `<FIELD NAME="${name}"/>`).join("")}</METADATA>
    <RESULTSET>${twice((id) => `<ROW>${[id, ...TRAP].map((value) => `<COL><DATA>${value}</DATA></COL>`).join("")}</ROW>`)}</RESULTSET></FMPXMLRESULT>`,
};

for (const [kind, xml] of Object.entries(XML)) {
  test(`XML from ${kind} is read as its records`, async () => {
    const result = await read(fileWith("export.xml", xml));
    assert.deepEqual(summaries(result), [TRAP, TRAP], result.stderr);
  });
}

test("LIDO's roles and qualifiers stay with their makers", async () => {
  const actor = (name, role, qualifier = "") => `<eventActor><actorInRole><actor><nameActorSet><appellationValue>${name}</appellationValue></nameActorSet></actor>
    <roleActor><term>${role}</term></roleActor><attributionQualifierActor>${qualifier}</attributionQualifierActor></actorInRole></eventActor>`;
  const makers = [
    actor("Wenna Trelask", "Painter", "Studio of"),
    actor("Unknown", "Painter") + actor("Jory Penhale", "Copy after"),
    actor("Jory Penhale", "Painter") + actor("Wenna Trelask", "Former attribution"),
  ];
  const record = (actors, id) => `<lido><lidoRecID>${id}</lidoRecID><eventSet><event><eventType><term>Creation</term></eventType>${actors}</event></eventSet></lido>`;
  const { each } = await read(fileWith("a.xml", `<lidoWrap>${makers.map(record).join("")}</lidoWrap>`));
  assert.deepEqual(each("maker"), ["Studio of Wenna Trelask", "Unknown, copy after Jory Penhale", "Jory Penhale"]);
});

test("JSON of names and values, and GeoJSON, are read by their own names", async () => {
  const element = (name, text) => ({ text, element: { id: 1, name } });
  const element_texts = [element("Title", TRAP[0]), element("Creator", TRAP[1]), element("Date", TRAP[2]), element("Description", "Split willow")];
  const omeka = await readJson([{ id: 1, url: "https://m.example/api/items/1", public: true, element_texts }]);
  assert.deepEqual([summaries(omeka), omeka.labels.at(-1), omeka.each("url")], [[TRAP], "Description", [undefined]]);

  const properties = { name: "鐘楼", type: "建造物", desc: "港の鐘。", url: "https://city.example/7" };
  const features = [{ type: "Feature", geometry: { type: "Point", coordinates: [135, 34] }, properties }];
  const [place] = (await readJson({ type: "FeatureCollection", features }, "a.geojson")).items;
  assert.deepEqual([place.title, place.type, place.url, place.fields.map(({ values }) => values)], ["鐘楼", "建造物", properties.url, [["港の鐘。"]]]);
});

test("a config that names nested columns as the first release did still opens", async () => {
  const features = [{ type: "Feature", properties: { name: "Belfry", desc: "A bell" } }];
  const path = fileWith("a.geojson", JSON.stringify({ features }));
  const { items } = await read(path, '[export]\ntitle = "properties"\nfields = ["properties.desc"]');
  assert.deepEqual([items[0].title, items[0].fields[0].values], ["Belfry", ["A bell"]]);
});

const TABLES = {
  Objects: [["ObjectID", "Title"], ["1", "Eel trap"], ["2", "Creel"]],
  Credits: [["ObjectID", "ArtistID", "Role"], ["1", "7", "Maker"], ["2", "8", "Maker"], ["2", "7", "After"]],
  Artists: [["ArtistID", "Name", "Dates"], ["7", "Wenna Trelask", "1860-1931"], ["8", "Jory Penhale", "1875-1940"]],
  Media: [["ObjectID", "imagelink", "SortOrder"], ["1", "https://m.example/b.jpg", "2"], ["1", "https://m.example/a.jpg", "1"]],
};
const asFiles = (tables) => Object.fromEntries(Object.entries(tables).map(([name, rows]) => [`${name}.csv`, csv(...rows)]));

for (const [how, path] of Object.entries({
  "a folder": folderWith(asFiles(TABLES)),
  "a zip": fileWith("export.zip", zip(asFiles(TABLES))),
  "a gzipped tar": fileWith("export.tgz", gzipSync(tar(asFiles(TABLES)))),
  "a workbook": fileWith("export.xlsx", workbook(TABLES)),
})) {
  test(`related tables in ${how} are joined on their keys`, async () => {
    const result = await read(path);
    assert.deepEqual(summaries(result), [["Eel trap", "Wenna Trelask", undefined], ["Creel", "Jory Penhale; After Wenna Trelask", undefined]], result.stderr);
    assert.deepEqual(result.pictures, [["https://m.example/a.jpg", "https://m.example/b.jpg"], []]);
  });
}

test("tables of other objects are stacked, though their ids are the same", async () => {
  const { each } = await readIn({ "baskets.csv": csv("id,title,maker,weave", "1,Creel,Penhale,Coiled"), "nets.csv": csv("id,title,date,mesh", "1,Seine,1902,Fine") });
  assert.deepEqual(each("title").sort(), ["Creel", "Seine"]);
});

test("a row for each of an object's pictures is one object", async () => {
  const { pictures } = await readCsv("id,title,image", "1,Trap,https://m.example/a.jpg", "1,Trap,https://m.example/b.jpg", "2,Net,");
  assert.deepEqual(pictures, [["https://m.example/a.jpg", "https://m.example/b.jpg"], []]);
});

test("a sheet for each record is read, and a sheet of drafts is not", async () => {
  const card = (id, title) => [["Inventarnummer", id], ["Titel", title], ["Material", "Weide"]];
  assert.deepEqual((await read(fileWith("a.xlsx", workbook({ a: card("K1", "Reuse"), b: card("K2", "Korb") })))).each("title"), ["Reuse", "Korb"]);
  const list = (id, title) => [["id", "title", "maker"], [id, title, "Penhale"]];
  const { each, warnings } = await read(fileWith("a.xlsx", workbook({ Draft: list("3", "Deed"), Baskets: list("1", "Creel"), Nets: list("2", "Seine") })));
  assert.deepEqual(each("title"), ["Creel", "Seine"]);
  assert.match(warnings.join(), /not read.*"Draft"/);
});

test("pictures are found in nested lists, in one cell, and with no extension, and a page is none", async () => {
  const address = "https://m.example/Image.aspx?irn=7";
  assert.deepEqual((await readJson([{ id: 1, title: "Trap", images: [{ image_url: address }] }, { id: 2, title: "Net", images: [] }])).pictures, [[address], []]);
  assert.deepEqual((await readCsv("id,title,Image Full Size URL", "1,Trap,https://m.example/internal/7/full")).pictures, [["https://m.example/internal/7/full"]]);
  assert.deepEqual((await readCsv("id,title,source", "1,Trap,https://w.example/wiki/File:Trap.jpg")).pictures, [[]]);
  const files = { "a.csv": csv("id,title,Front,Back", '1,Trap,"a.webp, b.webp",c.webp'), "a.webp": PICTURE, "b.webp": PICTURE, "images/2019/c.webp": PICTURE };
  assert.deepEqual((await readIn(files, "a.csv")).pictures, [["a.webp", "b.webp", "images/2019/c.webp"]]);
  assert.deepEqual((await readIn({ "a.csv": csv("id,title,image", "1,Trap,K12"), "photos/k12.webp": PICTURE }, "a.csv")).pictures, [["photos/k12.webp"]]);
});

test("sizes of one picture, named from the site's root, are one picture", async () => {
  const rows = csv("objectid,title,object_location,image_small,image_thumb", "w1,Trap,/objects/w1.webp,/objects/small/w1.webp,/objects/thumbs/w1.webp");
  const files = { "_data/a.csv": rows, "a.csv": rows, "objects/w1.webp": PICTURE, "objects/small/w1.webp": PICTURE, "objects/thumbs/w1.webp": PICTURE };
  assert.deepEqual((await readIn(files, "a.csv")).pictures, [["objects/w1.webp"]]);
  assert.deepEqual((await readIn(files, "_data/a.csv")).pictures, [["../objects/w1.webp"]]);
});

test("a TIFF in an archive is published as a JPEG, and the picture filter of a site with none finds nothing", async () => {
  const { search } = await build(fileWith("a.zip", zip({ "data/a.csv": csv("id,title,file", "1,Trap,a.tif"), "scans/a.tif": tiff() })));
  assert.match((await search("--picture")).items[0].thumbnail.src, /\.jpg$/);
  assert.equal((await (await build(fileWith("a.csv", csv("id,title", "1,Trap")))).search("--picture")).total, 0);
});

test("no path leads out of the export's own tree", async () => {
  const names = ["../secret.webp", "../private/secret.webp", "/private/secret.webp", "../../secret.webp", "link.webp", "mine.webp"];
  const rows = names.map((name, id) => `${id},Trap ${id},${name}`);
  const folder = folderWith({ "downloads/a.csv": csv("id,title,image", ...rows), "secret.webp": PICTURE, "private/secret.webp": PICTURE, "Pictures/mine.webp": PICTURE });
  symlinkSync(join(folder, "secret.webp"), join(folder, "downloads/link.webp"));
  assert.deepEqual((await read(join(folder, "downloads/a.csv"))).pictures.flat(), []);

  const outside = join(folderWith(), "escaped.csv");
  const entries = { "a.csv": csv("id,title,image", "1,Trap,link.webp"), [`../${outside.split("/").slice(2).join("/")}`]: "x", [outside]: "x" };
  for (const archive of [fileWith("a.zip", zip(entries)), fileWith("a.tar", tar({ ...entries, "link.webp": { linksTo: join(folder, "secret.webp") } }))]) {
    const { pictures, warnings } = await read(archive);
    assert.deepEqual([pictures, existsSync(outside)], [[[]], false]);
    assert.match(warnings.join(), /files left in the archive/);
  }
});

test("each limit is refused by name", async () => {
  const wide = Array.from({ length: 30_000 }, (_, at) => `c${at}`);
  const hundredMegabytes = gzipSync(Buffer.alloc(100 << 20, "a"));
  for (const [name, content, limit] of [
    ["a.csv", csv(wide, wide), /more than 5,000 columns/],
    ["a.json", JSON.stringify([Object.fromEntries(wide.map((key) => [key, 1]))]), /more than 5,000 columns/],
    ["a.csv.gz", Buffer.concat(Array(21).fill(hundredMegabytes)), /larger than 2 GB unpacked/],
    ["a.zip", zip({ "a.csv": { size: 1.5e9 }, "b.csv": { size: 1.5e9 } }), /larger than 2 GB unpacked/],
    ["a.tar", tar({ "a.csv": { size: 3e9 } }), /larger than 2 GB unpacked/],
  ]) {
    const { status, stderr } = await read(fileWith(name, content));
    assert.match(stderr, limit, name);
    assert.equal(status, 1);
  }
});
