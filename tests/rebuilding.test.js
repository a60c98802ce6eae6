// Next month's build: what a site remembers, what stops it, and what the owner is told.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { csv } from "./support/exports.js";
import { PICTURE } from "./support/repositories/records.js";
import { UNCACHED, repositoryFor } from "./support/repositories/setting.js";
import { folderWith, run } from "./support/vitrine.js";

const ADDRESS = "https://museum.example/collection/";
const HEADER = "Object No,Title,Medium,Finder,Sensitive,Public,Picture";
const ROWS = ["K1,Trap,Willow,Morwen Hicks,,Yes,a.webp", "K2,Mask,Alder,Loveday Carne,Y,Yes,", "K3,Net,Hemp,,,Yes,"];
const PROTECTING = '[export]\nhide_fields = ["Finder"]\ncover = "Sensitive"\nhold_rows = { Medium = "Ivory" }\n';

function museum(rows = ROWS) {
  const folder = folderWith({ "objects.csv": csv(HEADER, ...rows), "a.webp": PICTURE, "ours.toml": PROTECTING });
  const at = (path) => join(folder, path);
  const files = () => readdirSync(at("site"), { recursive: true }).filter((path) => statSync(at(`site/${path}`)).isFile()).sort();
  return {
    at,
    files,
    config: ["--config", at("ours.toml")],
    exportAgain: (...lines) => writeFileSync(at("objects.csv"), csv(...lines)),
    build: (...flags) => run(["build", at("objects.csv"), "--out", at("site"), ...flags]),
    contents: () => files().map((path) => [path, readFileSync(at(`site/${path}`), "base64")]),
    search: async () => JSON.parse((await run(["search", at("site"), "--json"])).stdout),
  };
}

function succeeded({ status, stderr }) {
  assert.equal(status, 0, stderr);
  return stderr;
}

function failed({ status, stderr }) {
  assert.equal(status, 1, stderr);
  return stderr;
}

test("a forgotten config stops the build and is named, though the site names nothing private", async () => {
  const { build, config, contents, search } = museum();
  succeeded(await build(...config));
  const before = contents();
  assert.match(failed(await build()), /`cover`, `hide_fields`, `hold_rows`.*--config ours\.toml.*--allow-wider/);
  assert.deepEqual(contents(), before);
  const manifest = Buffer.from(new Map(before).get("vitrine-index.json"), "base64").toString();
  assert.doesNotMatch(manifest, /finder|ivory|vitrine-test/i);

  succeeded(await build("--allow-wider"));
  assert.match(JSON.stringify(await search()), /Morwen Hicks/);
  succeeded(await build());
});

test("a protection that is taken out of the config stops it too, and one that is added does not", async () => {
  const { at, build, config } = museum();
  succeeded(await build(...config));
  writeFileSync(at("ours.toml"), PROTECTING.replace('"Finder"', '"Finder", "Medium"'));
  succeeded(await build(...config));
  writeFileSync(at("ours.toml"), PROTECTING);
  assert.match(failed(await build(...config)), /`hide_fields`.*Put that back in \S+ours\.toml/);
});

test("a harvest keeps its protections and its pages in the same way", async (t) => {
  const repository = await repositoryFor(t, "ibase");
  const folder = folderWith();
  const harvest = (settings, ...flags) => {
    writeFileSync(join(folder, "vitrine.toml"), UNCACHED + repository.config(`harvest = ["01"]\n${settings}`));
    return run(["build", "--config", join(folder, "vitrine.toml"), "--out", join(folder, "site"), "--pause", "0", ...flags], repository.secrets);
  };
  succeeded(await harvest('hide_fields = ["Material"]', "--site-url", ADDRESS));
  assert.match(failed(await harvest("")), /would undo.*`hide_fields`/);
  succeeded(await harvest('hide_fields = ["Material"]'));
  assert.equal(readdirSync(join(folder, "site/item")).length, 1);
});

test("a site keeps its address and pages when the flag is forgotten, and the config can give them", async () => {
  const { at, build, config, contents, search } = museum();
  succeeded(await build(...config, "--site-url", ADDRESS));
  const before = contents();
  succeeded(await build(...config));
  assert.deepEqual(contents(), before);

  writeFileSync(at("ours.toml"), `${PROTECTING}[site]\nurl = "https://moved.example/"`);
  succeeded(await build(...config));
  assert.match((await search()).items[0].page, /^https:\/\/moved\.example\/item\//);
});

test("`init --upgrade --export` keeps the pages", async () => {
  const { at } = museum();
  succeeded(await run(["init", at("search"), "--export", at("objects.csv")]));
  succeeded(await run(["build", at("objects.csv"), "--config", at("search/vitrine.toml"), "--out", at("search/public"), "--site-url", ADDRESS]));
  const pages = readdirSync(at("search/public/item"));
  succeeded(await run(["init", at("search"), "--upgrade", "--export", at("objects.csv")]));
  assert.deepEqual(readdirSync(at("search/public/item")), pages);
  assert.ok(pages.length > 0);
});

test("a withdrawn record's page, picture and index files go although the ledger was lost, and the owner's files stay", async () => {
  const [copied, fresh] = [museum(), museum(ROWS.slice(1))];
  succeeded(await copied.build(...copied.config, "--site-url", ADDRESS));
  rmSync(copied.at("site/.vitrine-files"));
  const own = ["item/about.html", "media/logo.jpg", "data/0123456789.bin"];
  for (const path of own) writeFileSync(copied.at(`site/${path}`), "Ours");
  copied.exportAgain(HEADER, ...ROWS.slice(1));
  succeeded(await copied.build(...copied.config));
  succeeded(await fresh.build(...fresh.config, "--site-url", ADDRESS));
  assert.deepEqual(copied.files(), [...fresh.files(), ...own].sort());
});

test("the summary says what was added, changed and withdrawn, and a new column stays out of the site", async () => {
  const { at, build, config, exportAgain, search } = museum();
  succeeded(await run(["plan", at("objects.csv"), ...config, "--out", at("ours.toml")]));
  assert.equal(readFileSync(at("ours.toml.bak"), "utf8"), PROTECTING);
  succeeded(await build(...config));
  exportAgain(`${HEADER},History`, "K1,Trap,Willow,Morwen Hicks,,Yes,a.webp,Taken in 1897", "K2,Mask,Birch,Loveday Carne,Y,Yes,,", "K3,Net,Hemp,,,No,,", "K4,Creel,Hazel,,,Yes,,");
  const summary = succeeded(await build(...config));
  assert.match(summary, /1 added, 1 changed, 1 withdrawn\.\n +Added: K4 "Creel"\.\n +Changed: K2 "Mask"\.\n +Withdrawn: K3 "Net"\./);
  assert.match(summary, /"History" is new since the plan was made/);
  assert.doesNotMatch(JSON.stringify(await search()), /1897/);
});

test("`plan` prints a config, and never replaces one that it has not read", async () => {
  const { at } = museum();
  const { stdout } = await run(["plan", at("objects.csv")]);
  assert.match(stdout, /^version = 1\n\n\[export\]\n[^]*^title = "Title"$[^]*"Public" = "yes-publishes"/m);
  assert.match(failed(await run(["plan", at("objects.csv"), "--out", at("ours.toml")])), /is there already/);
  assert.equal(readFileSync(at("ours.toml"), "utf8"), PROTECTING);
});

test("an export that was cut off is a doubt, and a far shorter one leaves the site alone", async () => {
  const jugs = (count) => Array.from({ length: count }, (_, at) => `J${at},Jug ${at},Clay,,,Yes,`);
  const { build, exportAgain, search } = museum(jugs(2000));
  succeeded(await build());
  exportAgain(HEADER, ...jugs(146));
  assert.match(failed(await build()), /146 records and the site has 2000, so it may have been cut off[^]*--allow-shrink/);
  assert.equal((await search()).total, 2000);
  exportAgain(HEADER, ...jugs(1400));
  assert.match(failed(await build("--strict")), /1 doubt to answer:\n.*cut off/);
  exportAgain(HEADER, ...jugs(146));
  assert.doesNotMatch(succeeded(await build("--allow-shrink", "--strict")), /doubt/);
});

test("--strict writes nothing while the summary and the report have a doubt", async () => {
  const { at, build, config, exportAgain } = museum([...ROWS, "K4,Deed,Ink,,,=TBC,", "K5,Will,Ink,,,Yes,lost.jpg", "K6,Map,Ink,,,Yes,bad.jpg"]);
  writeFileSync(at("bad.jpg"), "");
  const summary = failed(await build(...config, "--strict", "--report", at("doubts.csv")));
  assert.match(summary, /3 doubts to answer[^]*with 3 doubts unanswered/);
  assert.ok(!existsSync(at("site")));
  const report = readFileSync(at("doubts.csv"), "utf8");
  const [header, ...lines] = report.trim().split("\n");
  assert.equal(header, "File,Row,Object number,Column,Value,Problem,Remedy");
  assert.deepEqual(lines.map((line) => line.split(",").slice(1, 5).join()), ["5,K4,Public,'=TBC", "6,K5,Picture,lost.jpg", "7,K6,Picture,bad.jpg"]);

  succeeded(await build(...config, "--report", at("doubts.csv")));
  assert.equal(readFileSync(at("doubts.csv"), "utf8"), report);
  assert.match(failed(await build(...config, "--report", at("site/doubts.csv"))), /is public; put it elsewhere/);
  exportAgain(HEADER, ...ROWS);
  succeeded(await build(...config, "--strict"));
});
