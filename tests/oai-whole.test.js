// An OAI-PMH harvest has every record that the server has, and no other, or it fails.
import assert from "node:assert/strict";
import { test } from "node:test";
import { harvesterOf, sourceOf } from "./support/harvesting.js";
import { dublinCore, failure, formats, holding, identifiers, identity, list } from "./support/oai.js";
import { listen } from "./support/stand-in.js";

const titles = ({ items }) => items.map(({ title }) => title);
const jugs = (...ids) => ids.map((id) => dublinCore(id));
const named = (...ids) => ids.map((id) => `Jug ${id}`);

/** `verbs` has a function for each, which gives a body or takes the response over. */
async function scripted(t, verbs, settings) {
  const server = await listen((request, response) => {
    const params = Object.fromEntries(new URL(request.url, "http://oai.test").searchParams);
    const body = { Identify: () => identity("persistent"), ...verbs }[params.verb]?.(params, response) ?? failure("badVerb");
    if (typeof body === "string") response.end(body);
  });
  t.after(server.stop);
  return harvesterOf(sourceOf("oai-pmh", server.origin, settings));
}

for (const [fault, size, broken] of [["ends short of its size", 3, list([])], ["answers a token with noRecordsMatch", undefined, failure("noRecordsMatch")]]) {
  test(`a list that ${fault} is read again, or fails and is then fetched whole`, async (t) => {
    let faults = 1;
    const verbs = { ListRecords: ({ resumptionToken }) => (!resumptionToken ? list(jugs(1, 2), "more", size) : faults-- > 0 ? broken : list(jugs(3))) };
    assert.deepEqual(titles(await (await scripted(t, verbs)).harvest()), named(1, 2, 3));

    const { harvest } = await scripted(t, verbs);
    faults = Infinity;
    const failed = await harvest();
    assert.deepEqual([failed.status, failed.items], [1, []]);
    assert.match(failed.stderr, /the harvest of "art" is not whole/);
    faults = 0;
    assert.deepEqual(titles(await harvest()), named(1, 2, 3));
  });
}

test("a record goes when it is no longer listed, where deletions are transient or there is a set", async (t) => {
  for (const [deletions, settings] of [["transient", ""], ["persistent", 'set = "glass"']]) {
    let ids = [1, 2, 3];
    const verbs = { Identify: () => identity(deletions), ListIdentifiers: () => identifiers(ids), ListRecords: ({ from }) => (from ? failure("noRecordsMatch") : list(jugs(...ids))) };
    const { harvest } = await scripted(t, verbs, settings);
    await harvest();
    for (ids of [[1, 3], [1, 3, 4]]) assert.deepEqual(titles(await harvest("--allow-shrink")), named(...ids), deletions);
  }
});

// Invenio's: invenio-oaiserver, views/server.py.
test("an error under status 422 is read as the protocol's", async (t) => {
  const { harvest } = await scripted(t, { ListRecords: ({ from }, response) => (from ? response.writeHead(422).end(failure("noRecordsMatch")) : list(jugs(1))) });
  await harvest();
  const again = await harvest();
  assert.deepEqual([again.status, titles(again)], [0, named(1)], again.stderr);
});

// Omeka Classic's plugin puts descriptions in MODS notes, and gives pictures only in Dublin Core.
test("the format that has the pictures or the descriptions is chosen, and a passing fault changes nothing", async (t) => {
  const mods = (id, more) => holding(id, `<mods><titleInfo><title>MODS ${id}</title></titleInfo>${more}</mods>`);
  const picture = [["title", "Jug 2"], ["identifier", "https://museum.example/2.jpg"]];
  const chosen = async (inMods, secondInCore, faults = 0) => {
    function ListRecords({ metadataPrefix, resumptionToken }, response) {
      if (metadataPrefix === "mods") return faults-- > 0 ? response.writeHead(500).end() : list([mods(1, inMods), mods(2, "")]);
      return resumptionToken ? list([dublinCore(2, secondInCore)]) : list(jugs(1), "more");
    }
    return titles(await (await scripted(t, { ListMetadataFormats: () => formats(["oai_dc", "mods"]), ListRecords })).harvest()).sort()[0];
  };
  assert.deepEqual([await chosen("", picture), await chosen("<note>Glazed</note>")], ["Jug 1", "Jug 1"]);
  assert.deepEqual([await chosen("<abstract>Glazed</abstract>", undefined, 1), await chosen("", undefined, Infinity)], ["MODS 1", undefined]);
});
