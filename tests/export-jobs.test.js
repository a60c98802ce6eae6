// Which column gets which job, with no mapping.
import assert from "node:assert/strict";
import { test } from "node:test";
import { build, csv, readCsv, readJson } from "./support/exports.js";
import { fileWith } from "./support/vitrine.js";

const SUMMARY = { number: "K 12", title: "Eel trap", maker: "Wenna Trelask", date: "1894", type: "Basket", subjects: ["Fishing", "Willow"] };
const HEADERS = {
  German: "Inv.-Nr.,Objekttitel,PRODUKTION_Hersteller_Name,PRODUKTION_Datierung verbal,GRUPPE_Objektbezeichnung,Index_Schlagwort",
  French: "N° d'inventaire,Titre de l'œuvre,Auteur,Date de création,Domaine,Mots-clés",
  Dutch: "objectnummer,titel,vervaardiger,datering,objectnaam,trefwoorden",
  Spanish: "Nº de inventario,Título,Nombre del autor,Datación,Tipología,Palabras clave",
  Italian: "Numero di inventario,Titolo,Autore,Datazione,Tipologia,Soggetto",
  Swedish: "Inventarienummer,Titel,Tillverkare,Datering,Sakord,Ämnesord",
  Japanese: "資料番号,資料名,作者名（漢字）,制作年,分類,キーワード",
  TMS: "ObjectNumber,Title,DisplayName,Dated,Classification,Keywords",
  EMu: "TitAccessionNo,TitMainTitle,CreCreator,CreDateCreated_tab,MedObjectType,DesSubjects_tab",
  "an API": "main_reference_number,title,artist_title,date_display,artwork_type_title,subject_titles",
};

for (const [origin, header] of Object.entries(HEADERS)) {
  test(`every job is found in a header from ${origin}`, async () => {
    const { items, warnings } = await readCsv(header, "K 12,Eel trap,Wenna Trelask,1894,Basket,Fishing;Willow", "K 13,Creel,Jory Penhale,1902,Basket,");
    assert.deepEqual(items[0], { ...items[0], ...SUMMARY, id: "K 12" });
    assert.deepEqual(warnings, []);
  });
}

test("names that say nothing leave it to the values, with a warning for each guess", async () => {
  const { items, warnings } = await readCsv(
    "kenn,heiti,hofundur,timi,slod",
    "a71,Eel trap of split willow,Wenna Trelask,1894,https://museum.example/71",
    "a72,Creel with a lid,Jory Penhale,c. 1902,https://museum.example/72",
  );
  const { id, title, maker, date, url } = items[0];
  assert.deepEqual([id, title, maker, date, url], ["a71", "Eel trap of split willow", "Wenna Trelask", "1894", "https://museum.example/71"]);
  assert.equal(warnings.filter((line) => line.includes("by its values alone")).length, 4);
});

test("an empty column has no job, and a specimen is called by its scientific name", async () => {
  const path = fileWith("occurrence.txt", csv(
    "gbifID\ttitle\ttype\tcatalogNumber\trecordNumber\tfamily\tscientificName\ttaxonKey",
    "51\t\t\tNH 7\t\tAnguillidae\tAnguilla anguilla\t3",
    "52\t\t\tNH 8\t\tAnguillidae\tAnguilla rostrata\t4",
  ));
  const { search, stderr } = await build(path);
  const { items, facets } = await search();
  assert.deepEqual([items[0].id, items[0].number, items[0].title], ["51", "NH 7", "Anguilla anguilla"]);
  assert.deepEqual(facets.map(({ name }) => name), ["family"]);
  assert.doesNotMatch(stderr, /warning/);
});

test("the id is the column that every row has, and a float's ending is not part of it", async () => {
  assert.deepEqual((await readCsv("objectid,title,identifier", "w1,Trap,Box 4", "w2,Creel,")).each("id"), ["w1", "w2"]);
  assert.deepEqual((await readCsv("pid,label", "w1,Trap", "w2,Creel")).each("title"), ["Trap", "Creel"]);
  assert.deepEqual((await readCsv("id,title", "7.0,Trap", "8.0,Creel")).each("id"), ["7", "8"]);
  assert.deepEqual((await readCsv("id,title", "7.0,Trap", "7.1,Creel")).each("id"), ["7.0", "7.1"]);
});

test("an object with no title is called by its object name", async () => {
  const { each } = await readCsv("id,Title,Object Name,Classification", "1,The Catch,print,Prints", "2,,creel,Baskets");
  assert.deepEqual([each("title"), each("type")], [["The Catch", "creel"], ["Prints", "Baskets"]]);
});

test("a page's address is the link, and an API's or a maker's is not", async () => {
  for (const name of ["Link Resource", "reference url", "HarbourObjectURL", "Web Page/ Link to Object"]) {
    const { each, labels } = await readCsv(`id,title,ArtistURL,${name}`, "1,Trap,https://m.example/p/1,https://m.example/o/1");
    assert.deepEqual([each("url"), labels], [["https://m.example/o/1"], []], name);
  }
  assert.deepEqual((await readCsv("id,title,url", "1,Trap,https://m.example/api/items/1")).each("url"), [undefined]);
});

test("a year beats a decade, and day numbers are dates", async () => {
  assert.deepEqual((await readCsv("id,title,year,yearExact", "1,Trap,1890,1894", "2,Creel,1900,1902")).each("date"), ["1894", "1902"]);
  const { each, warnings } = await readCsv("id,title,date", "1,Trap,1200", "2,Creel,9000", "3,Net,21000");
  assert.deepEqual(each("years").map(([first]) => first), [1903, 1924, 1957]);
  assert.match(warnings.join(), /day numbers/);
  assert.match((await readCsv("id,title,date", "1,Trap,1894", "2,Creel,865", "3,Net,1920")).warnings.join(), /day number.*"865"/);
});

test("columns of first and last years fill in for a date that is empty, open or in another era", async () => {
  const { each } = await readCsv(
    "id,title,dated,date_earliest,date_latest,Artist Begin Date",
    "1,A,,1921-01-01,1935-01-01,1880",
    "2,B,Edo period,1615,1868,",
    "3,C,c. 60-410,0055,0415,",
    '4,D,"Middle Kingdom, c. 2040-1640",-2065,-1615,',
    "5,E,before 1750,1600,1750,",
    "6,F,n.d.,0,0,",
  );
  assert.deepEqual(each("years"), [[1921, 1935], [1615, 1868], [60, 410], [-2040, -1640], [1600, 1750], undefined]);
});

test("several types are several values", async () => {
  const { search } = await build(fileWith("a.csv", csv("id,title,type", "1,Chest,Furniture|Paintings", "2,Quilt,Textiles; Patchwork", "3,Bead,|")));
  assert.deepEqual((await search()).items.map(({ type, types }) => types ?? type), [["Furniture", "Paintings"], ["Textiles", "Patchwork"], undefined]);
  assert.deepEqual((await search("--type", "Paintings")).items.map(({ id }) => id), ["1"]);
});

test("a qualifier stays with its maker, and a former attribution or a donor is no maker", async () => {
  const { each, items, stdout } = await readCsv(
    "id,title,Artist Prefix,Artist Name,Artist Suffix,Artist Role",
    "1,A,Workshop of,Wenna Trelask,,Maker",
    "2,B,|After,Jory Penhale|Wenna Trelask,,Engraver|Painter",
    "3,C,,Wenna Trelask,and workshop,",
    "4,D,,Jory Penhale|Wenna Trelask,,Painter|Former attribution",
    "5,E,,Jory Penhale|Morwen Hicks,,Painter|Donor",
    '6,F,,"Jory Penhale, formerly attributed to Wenna Trelask",,',
  );
  const makers = ["Workshop of Wenna Trelask", "Jory Penhale; After Wenna Trelask", "Wenna Trelask and workshop", "Jory Penhale", "Jory Penhale", "Jory Penhale"];
  assert.deepEqual(each("maker"), makers);
  assert.deepEqual(items[3].fields.find(({ label }) => label === "Former attribution").values, ["Wenna Trelask"]);
  assert.doesNotMatch(stdout, /Hicks/);
});

test("a qualifier is found in a list of people, and in a fuller statement", async () => {
  const creators = [{ name: "Jory Penhale" }, { name: "Wenna Trelask", qualifier: "manner of" }];
  assert.deepEqual((await readJson([{ id: 1, title: "A", creators }])).each("maker"), ["Jory Penhale; manner of Wenna Trelask"]);
  const { each } = await readCsv("id,title,Display Name,Attribution", "1,A,Wenna Trelask,Circle of Wenna Trelask", "2,B,Jory Penhale,Jory Penhale");
  assert.deepEqual(each("maker"), ["Circle of Wenna Trelask", "Jory Penhale"]);
});

test("given names and surnames, and numbered columns, are read together", async () => {
  assert.deepEqual((await readCsv("id,title,Artist Last Name,Artist First Name", "1,A,Trelask,Wenna")).each("maker"), ["Wenna Trelask"]);
  assert.deepEqual((await readCsv("id,title,Artist 1,Artist 2", "1,A,Wenna Trelask,Jory Penhale")).each("maker"), ["Wenna Trelask; Jory Penhale"]);
});

test("a biography is in the field, and not in the name or its facet", async () => {
  const artists = ["Wenna Trelask\nCornish, 1860–1931", "Wenna Trelask (Cornish, 1860–1931)"];
  const { search } = await build(fileWith("a.json", JSON.stringify(artists.map((artist_display, id) => ({ id, title: "Trap", artist_display })))));
  const { items, facets } = await search();
  assert.deepEqual([items[1].maker, items[1].fields[0].values], ["Wenna Trelask", [artists[1]]]);
  assert.deepEqual(facets.find(({ name }) => name === "maker").values, [{ value: "Wenna Trelask", count: 2 }]);
});

test("flags, time stamps, paths, encoded data and zeros are not shown", async () => {
  const junk = {
    is_featured: true,
    changed: "2025-03-04T10:11:12Z",
    scan: "/harbour/image/4.jp2",
    cdmid: 4,
    preview: { lqip: "data:image/gif;base64,R0lGOD" },
    depth: 0.0,
    format: "image/jpeg",
  };
  const { labels, items } = await readJson([{ id: 1, title: "Trap", height: 30, ...junk }, { id: 2, title: "Net", height: 0, ...junk }]);
  assert.deepEqual([labels, items[1].fields], [["Height"], undefined]);
});

test("a maker or picture that seems to be there and is not used is a warning", async () => {
  const { warnings } = await readCsv("id,title,artist_id,image_id", "1,Trap,71,a7f3", "2,Net,72,b9c1");
  assert.match(warnings.join("\n"), /no maker was found, though "artist_id"[^]*no picture was found, though "image_id".*picture_url/);
});

test("the summary gives each job's column, share and sample, and one warning a cause", async () => {
  const { stderr, warnings } = await readCsv("id,title,artist", ...Array.from({ length: 20 }, (_, at) => `${at < 12 ? at : ""},Net ${at},${at % 2 ? "" : "Wenna Trelask"}`));
  assert.match(stderr, /maker +artist +50% +its name +Wenna Trelask/);
  assert.match(stderr, /Missing: date, type, subjects, picture, link\./);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /8 records with no id: .*line 14 .*line 15 .*line 16 .*and more\. Give each one/);
});
