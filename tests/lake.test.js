import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { UNCACHED, edgeFor, repositoryFor } from "./support/repositories/setting.js";
import { listen } from "./support/stand-in.js";
import { startSite } from "./support/visit.js";
import { fileWith, folderWith, realData, run } from "./support/vitrine.js";

const property = (name, label, more) => ({ uri: `https://terms.example/onto#${name}`, label, viewable: true, searchable: true, category: "Making", dataType: "xsd:string", ...more });
const TYPES = { results: [{ uri: "https://terms.example/type#Glass", label: "Glassware", acceptMimeTypes: [] }] };
const PROPERTIES = {
  results: [
    property("title", "Title"),
    property("artist", "Made by"),
    property("date", "Date", { category: "History", dataType: "http://www.w3.org/2001/XMLSchema#gYear" }),
    property("material", "Material", { viewable: false }),
    property("lender", "Lender", { controlledValues: { type: "authority", deptRestricted: ["Registry"] } }),
    property("glaze", "Glaze", { controlledValues: { type: "list", deptRestricted: [], items: [{ label: "Salt", value: "g1" }, { label: "Tin", value: "g2" }] } }),
  ],
};

async function startLake(t) {
  const lake = { calls: 0, isDown: false };
  const replies = { "/schema/aictype:Asset/subtypes": TYPES, [`/schema/${encodeURIComponent(TYPES.results[0].uri)}/properties`]: PROPERTIES };
  const server = await listen(({ url }, response) => (lake.calls++, response.writeHead(lake.isDown ? 500 : replies[url] ? 200 : 404).end(JSON.stringify(replies[url]))));
  t.after(server.stop);
  return Object.assign(lake, server);
}

test("a source shows nothing without its schema, then only what that allows, and keeps it", async (t) => {
  const [lake, repository] = [await startLake(t), await repositoryFor(t, "ibase")];
  const edge = await edgeFor(t, UNCACHED + repository.config(`schema = "${lake.origin}"`), repository);
  lake.isDown = true;
  assert.deepEqual([(await edge.search({ q: "jug" })).status, repository.calls.length], [502, 0]);

  lake.isDown = false;
  const [item] = (await edge.search({ q: "jug" })).json.items;
  assert.deepEqual(item.fields.map(({ label, group, type }) => [label, group, type]), [["Made by", "Making", "string"], ["Date", "History", "gYear"]]);
  assert.deepEqual([item.type, (await edge.get("/v1/about")).json.types], ["Glassware", ["Glassware"]]);
  const before = lake.calls;
  assert.doesNotMatch((await edge.item(item.ref)).text, /Unobtainium/);
  assert.equal(lake.calls, before);

  const site = await startSite();
  t.after(site.stop);
  // The maker and the date stand under the title, so their groups show only with another field.
  repository.records[0].more = [["glaze", "g1"]];
  const page = await site.visit(edge, { search: `?q=jug&item=${item.ref}` });
  await page.part("fields").first().waitFor();
  assert.deepEqual(await page.part("detail").getByRole("heading").allTextContents(), ["Jug 01", "Making"]);
});

test("a type is found by the label that it is offered under, and by its name", async (t) => {
  const [lake, repository] = [await startLake(t), await repositoryFor(t, "ibase")];
  const edge = await edgeFor(t, UNCACHED + repository.config(`schema = "${lake.origin}"`), repository);
  for (const type of ["Glassware", "Glass"]) assert.equal((await edge.search({ q: "jug", type })).json.total, 29, type);
});

const CSV = "id,title,artist,material,lender,glaze,undescribed\n1,Jug,Quay Works,Unobtainium,Hushhush,g1,Whatnot\n2,Bowl,Quay Works,Unobtainium,Hushhush,g2,Whatnot\n";

test("a build indexes only what the schema allows, and a controlled list is a filter", async (t) => {
  const lake = await startLake(t);
  for (const schema of [lake.origin, "schema.json"]) {
    const folder = folderWith({ "objects.csv": CSV, "schema.json": JSON.stringify(PROPERTIES), "vitrine.toml": `[export]\nschema = "${schema}"` });
    const build = () => run(["build", join(folder, "objects.csv"), "--config", join(folder, "vitrine.toml"), "--out", join(folder, "site")]);
    const search = async (...args) => JSON.parse((await run(["search", join(folder, "site"), "--json", ...args])).stdout);
    assert.equal((await build()).status, 0);
    assert.deepEqual((await search("quay", "--filter", "glaze=Tin")).items.map(({ title }) => title), ["Bowl"]);
    for (const word of ["Unobtainium", "Hushhush", "Whatnot"]) assert.equal((await search(word)).total, 0, word);
    lake.isDown = true;
    assert.equal((await build()).status, schema === lake.origin ? 1 : 0);
  }
});

const spec = realData("../specs/lake-schema.txt");

test("the published examples parse as printed", spec.options, async () => {
  const schema = fileWith("schema.json", readFileSync(spec.path, "utf8").match(/^\{$.*?^\}/gms).join("\n"));
  const objects = fileWith("objects.csv", "id,title,type,legacyUid,imageType,price\n1,Jug,StillImage,0042,https://lake.artic.edu/listItem3,9\n");
  const { stdout, stderr } = await run(["read", objects, "--config", fileWith("vitrine.toml", `[export]\nschema = "${schema}"`)]);
  assert.ok(stdout, stderr);
  assert.deepEqual(JSON.parse(stdout).fields.map(({ label, values, group }) => [label, ...values, group]), [["Legacy Number", "0042", "Basic Info"], ["Image Type", "Provisional", "Basic Info"]]);
});
