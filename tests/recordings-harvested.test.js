// Real institutions' OAI-PMH and IIIF replies. What is expected is read from each file by other means than the product's.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { harvesterOf, sourceOf } from "./support/harvesting.js";
import { failure, list } from "./support/oai.js";
import { REPLIES, movedTo, recorded, replaying } from "./support/replay.js";

const filesIn = (folder, end) => (REPLIES.options.skip ? [] : readdirSync(join(REPLIES.path, folder), { recursive: true }).filter((name) => name.endsWith(end)).sort());
const OMEKA = "omeka-classic-local-server";

/** By the first file of each list: how many pages it has, how many records it counts beyond them, and what it holds or why it is refused. */
const OAI = {
  "bhl-1": { total: 42, title: "The American naturalist.", link: "http://www.biodiversitylibrary.org/item/126821" },
  "contentdm-usf-qdc-record": { total: 1, title: "A Symbol of Divine Love", link: "http://digitalcollections.usfca.edu/cdm/ref/collection/p264101coll6/id/188", picture: "http://digitalcollections.usfca.edu/iiif/2/p264101coll6:188/" },
  "digitalhoward-1": { pages: 2, total: 181, title: "The Wild Duck Comes Home", link: "http://dh.howard.edu/ta_fac/2" },
  "harvard-mods": { lacks: 4137, total: 10, title: "Plate 1. Clematis cylindrica", link: "https://id.lib.harvard.edu/curiosity/botanical-illustrations/62-arn00007c00001", picture: "https://nrs.harvard.edu/urn-3:FMUS.ARN:3752453" },
  "lido-local-server/lido-1": { lacks: 1, pages: 2, total: 3, title: /\w/, link: "http://collection.nationalmuseum.se/", picture: "http://emp-web-22.zetcom.ch/" },
  "oac-images": { total: 3, title: /^Story of the San Francisco earthquake/, link: "http://ark.cdlib.org/ark:/13030/hb796nb5mn" },
  "oac-no-title": { total: 2, title: "", link: "http://ark.cdlib.org/ark:/13030/hb796nb5mn" },
  "oac-santa-clara-128": { total: 128, title: "Nobili Medal", link: "http://ark.cdlib.org/ark:/13030/tf238n98sc" },
  [`${OMEKA}/oai_dc-1`]: { pages: 3, total: 118, title: "La Fête du Mai", link: "http://127.0.0.1:18481/items/show/1", picture: "http://127.0.0.1:18481/files/original/e6479facb0dbef5df7adb38280c1ccbb.jpg" },
  "prefixed-envelope": { lacks: 2_402_262, total: 1, title: "Le Poème. Publication mensuelle", link: "http://gallica.bnf.fr/ark:/12148/bpt6k5440618t" },
  "tdar-1": { total: 24, title: /^"A Thousand Beads to Each Nation:"/, link: "http://core.tdar.org/document/396444/" },
  "four-pages-1": { pages: 4, refused: /733 records of "art" are empty/ },
  [`${OMEKA}/cdwalite-set-1`]: { refused: /its records are <cdwaliteWrap>/ },
  [`${OMEKA}/error-bad-token`]: { refused: /badResumptionToken/ },
  [`${OMEKA}/error-format`]: { refused: /cannotDisseminateFormat/ },
  "error-no-such-id": { refused: /idDoesNotExist/ },
  ...Object.fromEntries(["deleted-record", "oac-no-records", `${OMEKA}/error-no-records`].map((name) => [name, { refused: /the harvest has 0 records/ }])),
};

function assertRead({ items, stderr }, { total, title, link, picture }) {
  assert.equal(items.length, total, stderr);
  const first = items.find((item) => (title.test ? title.test(item.title) : item.title === title) && item.url?.startsWith(link));
  assert.ok(first, JSON.stringify(items.slice(0, 2).map((item) => [item.title, item.url])));
  assert.equal(first.images?.[0].src.slice(0, picture?.length), picture);
}

for (const [name, { pages = 1, lacks, refused, ...expected }] of Object.entries(OAI)) {
  test(`OAI-PMH: ${name}`, REPLIES.options, async (t) => {
    let number = 0;
    const origin = await replaying(t, ({ searchParams }) => {
      if (searchParams.get("verb") !== "ListRecords") return failure("badVerb");
      number = searchParams.has("resumptionToken") ? number + 1 : 1;
      // A token whose page was not recorded ends the list.
      return number > pages ? list([]) : recorded(`oai-pmh/${pages > 1 ? name.replace(/1$/, number) : name}.xml`);
    });
    if (lacks) assert.match((await harvesterOf(sourceOf("oai-pmh", origin)).harvest()).stderr, new RegExp(`is not whole.*may_lack = ${lacks} `));
    const harvested = await harvesterOf(sourceOf("oai-pmh", origin, `may_lack = ${lacks ?? 0}`)).harvest();
    if (!refused) return assertRead(harvested, expected);
    assert.equal(harvested.status, 1);
    assert.match(harvested.stderr, refused);
  });
}

test("OAI-PMH: a recorded list of formats chooses the one to ask for", REPLIES.options, async (t) => {
  for (const [formats, expected] of [["contentdm-lmu-formats", ["oai_dc"]], [`${OMEKA}/formats`, ["mods", "oai_dc"]]]) {
    const asked = [];
    const origin = await replaying(t, ({ searchParams }) => {
      if (searchParams.get("verb") === "ListMetadataFormats") return recorded(`oai-pmh/${formats}.xml`);
      asked.push(searchParams.get("metadataPrefix"));
      return recorded(`oai-pmh/${OMEKA}/${asked.at(-1) === "oai_dc" ? "oai_dc-3" : "error-format"}.xml`);
    });
    assert.deepEqual([(await harvesterOf(sourceOf("oai-pmh", origin)).harvest()).items.length, asked], [18, expected]);
  }
});

const first = (value) => [value].flat()[0];
const idOf = (value) => value?.id ?? value?.["@id"] ?? value;

function labelOf(label) {
  const own = first(label);
  return typeof own === "string" ? own : (own["@value"] ?? (own.en ?? Object.values(own)[0]).join("; "));
}

/** Each canvas's picture or recording, as its service or else its own address. */
function bodiesOf(manifest) {
  const canvases = manifest.items ?? manifest.sequences[0].canvases;
  const bodies = canvases.map((canvas) => canvas.images?.[0].resource ?? canvas.items?.[0]?.items?.[0]?.body).filter(Boolean);
  return bodies.map((body) => body.default ?? body.items?.[0] ?? body).map((body) => idOf(first(body.service) ?? body));
}

for (const name of filesIn("iiif", ".json").filter((own) => !own.startsWith("image-local-server"))) {
  test(`IIIF: ${name}`, async (t) => {
    const recipes = (path) => path.match(/(0032|0230)-[^/]*\/((?:manifest-|navdate_map)[^/]*)$/)?.slice(1);
    const origin = await replaying(t, ({ pathname }) => {
      const [recipe, member] = recipes(pathname) ?? [];
      const file = recipe ? `cookbook/${recipe}-${recipe === "0032" ? "collection" : "navdate"}-${member}` : pathname === "/top" && name;
      return file ? movedTo(origin, recorded(`iiif/${file}`)) : undefined;
    });
    const document = JSON.parse(movedTo(origin, recorded(`iiif/${name}`)));
    const { status, stderr, items } = await harvesterOf(sourceOf("iiif", `${origin}/top`)).harvest();

    if (/Collection/.test(document.type ?? document["@type"])) {
      if (name.startsWith("cookbook")) return assert.deepEqual([status, items.length], [0, 2], stderr);
      // Their members were not recorded.
      const members = new Set(["items", "members", "manifests", "collections"].flatMap((key) => document[key] ?? []).map(idOf));
      return assert.match(stderr, document.first || document.next ? /cursor=.*HTTP status 404/ : new RegExp(`none of the ${members.size} documents`));
    }
    assert.equal(items.length, 1, stderr);
    const [{ title, url, images = [], sounds = [], videos = [] }] = items;
    assert.equal(title, labelOf(document.label).trim());
    const links = [document.homepage, document.related, document.rendering].flat().filter((link) => link && (link.format ?? "text/html") === "text/html");
    assert.equal(url, idOf(links[0]));
    // A picture that is no IIIF request is on plain HTTP here, so the harvest tries to copy it, and says that it cannot.
    const held = [...images, ...sounds, ...videos].map(({ src }) => src).join() + stderr;
    assert.deepEqual(bodiesOf(document).filter((address) => !held.includes(address)), []);
  });
}
