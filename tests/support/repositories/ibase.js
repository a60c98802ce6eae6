import assert from "node:assert/strict";
import { escapeXml, pageXml } from "../stand-in.js";
import { LOG_IN, holdsWords, picture, xml } from "./records.js";

const ARGUMENTS = ["criteria", "itemtypeid", "itemtype", "pageindex", "resultsperpage", "details"];

export const assertBasicLogIn = ({ headers }) => assert.equal(headers.authorization, `Basic ${btoa(`${LOG_IN.username}:${LOG_IN.password}`)}`);

function linksXml({ subjects = [], related = [] }) {
  const subject = (name, at) => `<subject subject-id="${at}" name="${escapeXml(name)}"/>`;
  const other = ({ id, title }) => `<related-item description="Pair" forward-description="Hangs with" item-id="${id}" item-title="${escapeXml(title)}"/>`;
  return [...subjects.map(subject), ...related.map(other)].join("");
}

export const ibase = (repository) => (call) => {
  assert.equal(call.method, "GET");
  assertBasicLogIn(call);
  if (call.path.startsWith("pictures/")) return picture();
  const names = [...call.params.keys()];
  assert.ok(names.every((name, at) => ARGUMENTS.includes(name) && names.indexOf(name) === at), "each known argument once");
  assert.ok(call.params.get("criteria") && !call.target.includes("+"));
  const type = call.params.get("itemtype");
  const found = repository.records.filter((record) => holdsWords(record.title, call.params.get("criteria")) && (!type || record.type === type));
  const item = ({ id, title, type, maker, date, material, more = [], ...links }) => ({
    id,
    title,
    type,
    thumbnail: `${repository.origin}/pictures/${id}`,
    fields: { Artist: maker, Date: date, Material: material, ...Object.fromEntries(more) },
    more: linksXml(links),
  });
  return xml(pageXml(found.map(item), call.params));
};
