import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import Ajv from "ajv/dist/2020.js";
import { KINDS } from "./support/repositories/index.js";
import { devFor, repositoryFor } from "./support/repositories/setting.js";
import { PATIENT, ROOT } from "./support/vitrine.js";

const read = (path) => readFileSync(`${ROOT}/${path}`, "utf8");
// Closed here, so that a member which the file leaves out is a failure.
const api = JSON.parse(read("docs/openapi.json"), (_, value) => (value?.properties ? { ...value, additionalProperties: false } : value));
const ajv = new Ajv({ strict: false }).addSchema(api, "api");

function assertFits(route, status, json) {
  const response = api.paths[route].get.responses[status] ?? api.components.responses.Error;
  assert.ok(ajv.validate(`api${response.content["application/json"].schema.$ref}`, json), `${route}: ${JSON.stringify(ajv.errors)}`);
}

test("real answers of every route and kind fit the OpenAPI file", async (t) => {
  const repositories = [];
  for (const kind of KINDS) repositories.push(await repositoryFor(t, kind));
  const rich = { related: ["102"], controlledName: "Hollowware", rights: "No known copyright", media: [{ id: "m-1", altText: "A jug" }] };
  Object.assign(repositories[1].records[0], rich);
  repositories[KINDS.indexOf("waramu")].records[0].files = ["catalogue.pdf"];
  // Through the command, which must hand each kind its secrets.
  const edge = await devFor(t, PATIENT + repositories.map((repository) => repository.config()).join(""), ...repositories);
  const succeeded = new Set();
  const ask = async (path) => {
    const [{ status, json }, route] = [await edge.get(path), path.split("?")[0]];
    assertFits(route, status, json);
    if (status === 200) succeeded.add(route);
    return json;
  };
  for (const source of KINDS) {
    const { items } = await ask(`/v1/search?q=jug&source=${source}`);
    for (const path of [`item?ref=${items[0].ref}`, "about?", "suggest?q=ju", "facet?name=maker", "search?q=qauy", "search?page=0", "item?ref=x"]) await ask(`/v1/${path}&source=${source}`);
  }
  repositories[0].fault = (response) => response.destroy();
  assert.equal((await ask("/v1/search?q=jug")).warnings.length, 1);
  assert.deepEqual([...succeeded, "/v1/media/{token}"].sort(), Object.keys(api.paths).sort());
});

test("the manual's examples fit it, and both list every error code", () => {
  const [results, error] = [...read("docs/api.md").matchAll(/```json\n(.*?)```/gs)].map(([, json]) => JSON.parse(json));
  assertFits("/v1/search", 200, results);
  assertFits("/v1/search", 400, error);
  const codes = [...read("shared/src/error.rs").matchAll(/= "(\w+)", (\d+)/g)];
  assert.deepEqual(api.components.schemas.Error.properties.error.properties.code.enum, codes.map(([, code]) => code));
  for (const [, code, status] of codes) assert.match(read("docs/api.md"), new RegExp(`^\\| ${status} \\|.*\`${code}\``, "m"));
});
