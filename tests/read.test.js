import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { read } from "./support/exports.js";
import { ROOT, fileWith, folderWith, jsonLines } from "./support/vitrine.js";

const HEADER = ["Object number", "Title", "Artist", "Date", "Keywords", "Medium", "Insurance value"];
const ROWS = [
  ["0042", "Café at Dusk", "Míša Dolenská", "c.1997–9", "Night; Cafés", "Oil, on board", "9000"],
  ["43", 'The "Keep"', "Ash, A.; Birch", "1920", "", "Ink\nand wash", "50.5"],
];
const delimited = (rows, mark = ",", end = "\n") =>
  rows.map((row) => row.map((cell) => (/["\n,;]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(mark)).join(end) + end;
const CSV = delimited([HEADER, ...ROWS]);
const RECORDS = ROWS.map((row) => Object.fromEntries(HEADER.map((name, index) => [name, row[index]])));

const clean = await read(fileWith("objects.csv", CSV));

test("an ordinary export needs no mapping, and what looks private stays out", () => {
  assert.deepEqual(clean.items[0], {
    id: "0042", number: "0042", title: "Café at Dusk", maker: "Míša Dolenská", date: "c.1997–9", years: [1997, 1999], subjects: ["Night", "Cafés"],
    fields: [
      { name: "artist", label: "Artist", values: ["Míša Dolenská"] },
      { name: "date", label: "Date", values: ["c.1997–9"] },
      { name: "object number", label: "Object number", values: ["0042"] },
      { name: "medium", label: "Medium", values: ["Oil, on board"] },
    ],
  });
  assert.deepEqual(clean.items[1].fields[0].values, ["Ash, A.", "Birch"]);
  assert.match(clean.stderr, /"Insurance value" looks private/);
  assert.match(clean.stderr, /2 of 2 understood \(100\.0%\)/);
});

const windows1252 = (text) => Buffer.from(text.replace("š", "\x9A").replace("–", "\x96"), "latin1");
for (const [how, name, content] of [
  ["with a BOM and CRLF", "a.csv", `\uFEFF${CSV.replaceAll("\n", "\r\n")}`],
  ["as UTF-16 with tabs", "a.txt", Buffer.from(`\uFEFF${delimited([HEADER, ...ROWS], "\t")}`, "utf16le")],
  ["in a Windows code page", "a.csv", windows1252(CSV)],
  ["with semicolons", "a.csv", delimited([HEADER, ...ROWS], ";")],
  ["with Excel's sep line", "a.csv", `sep=;\n${delimited([HEADER, ...ROWS], ";")}`],
  ["with a title and empty rows", "a.csv", delimited([["Our objects, by title"], [], ["Date", "2026"], HEADER, [], ROWS[0], ["", "", ""], ROWS[1], []])],
  ["with a shouted, padded header", "a.csv", delimited([HEADER.map((name) => ` ${name.toUpperCase()} `), ...ROWS])],
  ["with bars between values", "a.csv", CSV.replace("Night; Cafés", "Night|Cafés")],
  ["with commas between subjects", "a.csv", CSV.replace("Night; Cafés", "Night, Cafés")],
  ["with HTML", "a.csv", CSV.replace("Café at", "<i>Caf&eacute;</i> at").replace("Ink\nand wash", "<p>Ink<br>and wash</p>")],
  ["with a protected number", "a.csv", CSV.replace("0042", '"=""0042"""')],
  ["with a total", "a.csv", `${CSV}Total,,,,,,9050.5\n`],
  ["with a row of units", "a.csv", delimited([HEADER, ["", "", "", "(yyyy)", "", "", "GBP"], ...ROWS])],
  ["in a Markdown code block", "a.csv", `Here it is:\n\`\`\`csv\n${CSV}\`\`\`\n`],
  ["with a NUL byte", "a.csv", CSV.replace("Dusk", "Du\0sk")],
  ["with a heading among the rows", "a.csv", delimited([HEADER, ROWS[0], ["Later additions"], ROWS[1]])],
  ["with its names down the side", "a.csv", delimited(HEADER.map((name, at) => [name, ROWS[0][at], ROWS[1][at]]))],
  ["with backslashes before quotation marks", "a.csv", CSV.replace('""Keep""', '\\"Keep\\"')],
  ["as JSON rows under their header", "a.json", JSON.stringify({ columns: HEADER, data: ROWS })],
  ["as JSON objects in a row", "a.json", RECORDS.map((record) => JSON.stringify(record, null, 1)).join("\n")],
  ["gzipped", "a.csv.gz", gzipSync(CSV)],
  ["as JSON", "a.json", JSON.stringify(RECORDS, null, 2)],
  ["as JSON in a wrapper", "a.json", JSON.stringify({ total: 2, response: { docs: RECORDS } })],
  ["as JSON by id", "a.json", JSON.stringify({ a42: RECORDS[0], a43: RECORDS[1] })],
  ["as JSON Lines", "a.jsonl", `\uFEFF${jsonLines(RECORDS)}\r\n\r\n`],
]) {
  test(`the same items come from the file saved ${how}`, async () => {
    const { items, stderr } = await read(fileWith(name, content));
    assert.deepEqual(items, clean.items, stderr);
  });
}

test("the same items come from a workbook, and from a folder", async () => {
  const workbook = await read(`${ROOT}/tests/fixtures/objects.xlsx`);
  assert.deepEqual(workbook.items.slice(0, 2), clean.items);
  assert.equal(workbook.items[2].date, "1901-05-14");
  assert.match(workbook.stderr, /"Objects" was read and "Notes" was not/);
  const folder = folderWith({ "a/1.json": JSON.stringify(RECORDS[0], null, 1), "b.csv": delimited([HEADER, ROWS[1]]), "README.md": "Notes" });
  assert.deepEqual((await read(folder)).items, clean.items);
});

test("LIDO gives the making's maker and date, in the language asked for", async () => {
  const path = `${ROOT}/tests/fixtures/objects.lido.xml`;
  const { items: [item], stdout } = await read(path);
  assert.deepEqual([item.id, item.number, item.title, item.maker, item.years, item.images], ["7", "K 007", "Jug & Lid", "Skerrow Pottery", [1710, 1720], [{ src: "https://pictures.test/7.jpg" }]]);
  assert.doesNotMatch(stdout, /seller|2016/);
  assert.equal((await read(path, '[export]\nlanguage = "de"')).items[0].title, "Krug & Deckel");
});

test("a saved iBase reply is read, less its private fields", async () => {
  const { items, stdout } = await read(`${ROOT}/shared/tests/fixtures/full.xml`);
  assert.deepEqual(items.map(({ id, maker, type }) => [id, maker, type]), [["70001", "Míša Example & Sons", "Paintings"], ["70002", "Unknown maker", "Drawings"]]);
  assert.doesNotMatch(stdout, /£4000/);
});

test("the printed mapping can be pasted into a config and changed", async () => {
  const path = fileWith("objects.csv", CSV);
  const mapping = clean.stderr.match(/\[export\].*?\n\n/s)[0];
  assert.deepEqual((await read(path, mapping)).items, clean.items);
  const [changed] = (await read(path, mapping.replace('"Medium"', '"Insurance value"').replace('title = "Title"', 'title = "medium"'))).items;
  assert.deepEqual([changed.title, changed.fields.at(-1).values], ["Oil, on board", ["9000"]]);
  assert.doesNotMatch((await read(path, '[export]\nfields = ["Medium"]')).stdout, /Dolenská/);
  assert.match((await read(path, '[export]\ntitle = "Name"')).stderr, /`title` under \[export\] names "Name", and the columns are "Object number"/);
});

test("missing and repeated ids are kept, and reported with their line", async () => {
  const { items, stderr } = await read(fileWith("a.csv", 'id,title\n1,"Two\nlines"\n\n,No id\n1,Again\n1-2,Taken\n5,Five\n6,Six\n'));
  assert.deepEqual(items.map((item) => item.id), ["1", "no-id-1", "1-3", "1-2", "5", "6"]);
  assert.match(stderr, /line 5 has no id/);
  assert.match(stderr, /line 6 repeats the id "1" of \S+ line 2/);
});

test("a guessed code page is reported, and can be overruled", async () => {
  const path = fileWith("a.csv", windows1252(CSV));
  assert.match((await read(path)).stderr, /read as windows-125\d; if "Café" on line 2 is wrong, set `encoding`/);
  assert.equal((await read(path, '[export]\nencoding = "windows-1251"')).items[0].title, "Cafй at Dusk");
});

test("a file that would lose or shift values is refused with its line", async () => {
  for (const [name, content, cause] of [
    ["a.csv", 'id,title\n1,"Open\n2,Next\n3,Last\n', /line 2 opens a quotation mark/],
    ["a.csv", 'id,title\n1,"Open\n2,"Next"\n3,Last\n', /line 2 opens a quotation mark/],
    ["a.csv", "id,title,valuation\n1,A,5\n2,Smith, John,9000\n", /line 3 has 4 cells and the header has 3/],
    ["a.json", '[{"id": 1},\n{"id": ', /not JSON.*line 2/],
    ["a.xml", "<lidoWrap><lido>", /cut off/],
    ["a.xml", "<catalogue/>", /neither iBase nor LIDO/],
    ["a.xlsx", "PK\x03\x04 and no more", /not a workbook/],
  ]) {
    const { status, stderr } = await read(fileWith(name, content));
    assert.match(stderr, cause);
    assert.equal(status, 1);
  }
});
