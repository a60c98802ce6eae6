// What every kind of source must do, in workerd.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { KINDS } from "./support/repositories/index.js";
import { JUGS, LOG_IN, ODD_TITLES } from "./support/repositories/records.js";
import { edgeFor, repositoryFor, setting } from "./support/repositories/setting.js";
import { SHORT_TIMEOUT, fileWith, run, until } from "./support/vitrine.js";

const DIAGNOSTIC = "Logon failed for sa at DB01";
const FAULTS = {
  "status 500": [502, (response) => response.writeHead(500).end(DIAGNOSTIC)],
  "an HTML page": [502, (response) => response.writeHead(200, { "Content-Type": "text/html" }).end(`<html><body>${DIAGNOSTIC}</body></html>`)],
  "a cut-off reply": [502, (response, { body }) => response.end(body.slice(0, body.length * 0.7))],
  "an empty reply": [502, (response) => response.end()],
  "a reset": [502, (response) => response.destroy()],
  "no reply": [504, () => true],
};

for (const kind of KINDS) {
  describe(kind, () => {
    test("paging gives each match once, and a type narrows it", async (t) => {
      const { edge } = await setting(t, kind);
      for (const per_page of [24, 7]) {
        const ids = [];
        for (let page = 1; page <= Math.ceil(JUGS / per_page) + 1; page++) {
          const { json } = await edge.search({ q: "jug", page, per_page });
          assert.deepEqual([json.total, json.page, json.items.length], [JUGS, page, Math.max(0, Math.min(per_page, JUGS - ids.length))]);
          ids.push(...json.items.map(({ id }) => id));
        }
        assert.equal(new Set(ids).size, JUGS);
      }
      const { json } = await edge.search({ q: "jug", type: "Ceramics" });
      assert.deepEqual([json.total, [...new Set(json.items.map(({ type }) => type))]], [28, ["Ceramics"]]);
      assert.deepEqual(await edge.titles({ q: "zzzzzzzz" }), []);
    });

    test("odd characters stay text both ways, and no log-in is in a URL", async (t) => {
      const { edge, repository } = await setting(t, kind);
      // Some kinds search numbers too, so "50" may find a jug.
      for (const title of ODD_TITLES) assert.deepEqual((await edge.titles({ q: title })).filter((found) => !found.startsWith("Jug 5")), [title]);
      for (const q of ["&", '"', "%", "\\'", "{type}", "é".repeat(1000), "界".repeat(40).replace(/./g, "$&界界界界界界界界界 ").repeat(2)]) {
        const { status, json } = await edge.search({ q });
        assert.ok(status === 200 ? json.total < JUGS : status === 400, `${q.slice(0, 20)} gave ${status}, ${json.total}`);
      }
      // An API that wants its key there leaves no choice.
      assert.ok(repository.calls.every(({ target }) => !/s3cret|web-reader/.test(target.replace(/wskey=[^&]*/, ""))));
    });

    test("a page of any size is within 50 calls, and its items and pictures open on a cold cache", async (t) => {
      const { edge, repository } = await setting(t, kind);
      const { json } = await edge.search({ q: "jug", per_page: 100 });
      assert.equal(json.items.length, Math.min(json.per_page, JUGS));
      assert.ok((await until(() => edge.logLines()[0])).upstream_calls <= 50);

      const listed = json.items.find(({ title }) => title === "Jug 04");
      const cold = await edgeFor(t, repository.config(), repository);
      const { json: item, text } = await cold.item(listed.ref);
      assert.deepEqual([item.id, item.title, item.maker, item.date, item.source], [listed.id, "Jug 04", "Quay Works", "1897", kind]);
      assert.deepEqual(item.fields.find(({ label }) => label === "Material").values, ["Unobtainium3"]);
      assert.ok(!text.includes(LOG_IN.username));
      for (const { src } of [listed.thumbnail, item.thumbnail, ...(item.images ?? [])]) {
        const picture = await cold.get(new URL(src).pathname);
        assert.deepEqual([picture.status, picture.header("content-type")?.split("/")[0]], [200, "image"], src);
      }
    });

    test("a fault is an error and never a short list, and the source recovers", async (t) => {
      const { edge, repository } = await setting(t, kind, `${SHORT_TIMEOUT}\npause_after_failures = 99`);
      // An index that has been read once needs no further call.
      for (const when of kind === "index" ? ["cold"] : ["cold", "warm"]) {
        for (const [name, [status, fault]] of Object.entries(FAULTS)) {
          repository.fault = fault;
          const answer = await edge.search({ q: "jug", per_page: 2 });
          assert.deepEqual([answer.status, answer.text.includes("DB01")], [status, false], `${name}, ${when}: ${answer.text}`);
        }
        repository.fault = undefined;
        assert.equal((await edge.search({ q: "jug", per_page: 2 })).json.total, JUGS);
      }
    });

    for (const settings of ['hide_fields = ["material"]', 'show_fields = ["title", "date", "dateDisplayDate"]']) {
      test(`${settings} holds on every route`, async (t) => {
        const { edge } = await setting(t, kind, settings);
        const found = await edge.search({ q: "jug" });
        const item = await edge.item(found.json.items[0].ref);
        assert.match(item.json.date, /^1\d{3}$/);
        const others = await Promise.all(["about", "suggest?q=unob", "facet?q=jug&name=material"].map((route) => edge.get(`/v1/${route}`)));
        for (const { text } of [found, item, ...others]) assert.doesNotMatch(text, /unobtainium|material/i);
      });
    }

    test("vitrine check passes", async (t) => {
      const repository = await repositoryFor(t, kind);
      const { status, stdout } = await run(["check", "--config", fileWith("vitrine.toml", repository.config()), "--query", "jug"], repository.secrets);
      assert.equal(status, 0, stdout);
      assert.match(stdout, new RegExp(`ok .*${JUGS}`));
      assert.doesNotMatch(stdout, /s3cret|session-1/);
    });
  });
}
