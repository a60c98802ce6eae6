// Solr's /select with the standard query parser, after https://solr.apache.org/guide/solr/latest/query-guide/standard-query-parser.html.
// It takes only quoted terms, and so refuses a visitor's words that reach it as syntax. As Europeana's API does, it
// wants a key in the address and echoes that, in its links too.
import assert from "node:assert/strict";
import { API_KEY, holdsWords, json, picture } from "./records.js";

const QUOTED = String.raw`"((?:[^"\\{]|\\.)*)"`;
const unquoted = (text) => text.replace(/\\(.)/g, "$1");

function holds(record, query) {
  if (query === "*:*") return true;
  const [, field, value] = query.match(new RegExp(`^(id|type):${QUOTED}$`)) ?? [];
  if (field) return record[field] === unquoted(value);
  assert.match(query, new RegExp(`^${QUOTED}( AND ${QUOTED})*$`));
  return [...query.matchAll(new RegExp(QUOTED, "g"))].every(([, word]) => holdsWords(record.title, unquoted(word)));
}

export function solr(repository) {
  const { origin } = repository;
  repository.path = "/select?wskey={key}&q={query}&fq=type:%22{type}%22&start={offset}&rows={size}";
  repository.settings = 'browse = "*:*"';
  repository.tables = `[source.json]\nrecords = "response.docs"\ntotal = "response.numFound"\nid = "id"\nsyntax = "lucene"
    record_url = "${origin}/api/select?wskey={key}&q=id:%22{id}%22"\nrecord = "response.docs"`;

  return ({ path, params }) => {
    if (path.startsWith("pictures/")) return picture();
    assert.equal(path, "api/select");
    const key = params.get("wskey");
    if (key !== API_KEY) return { ...json({ error: `Invalid key ${key}` }), status: 401 };
    const found = repository.records.filter((record) => [params.get("q"), ...params.getAll("fq")].every((query) => holds(record, query)));
    const document = ({ id, title, maker, date, type, material, subjects, description, more = [] }) => ({
      ...{ id, title, maker, date, type, material, subjects, description },
      ...Object.fromEntries(more),
      picture: `${origin}/pictures/${id}.jpg?${new URLSearchParams({ wskey: key })}`,
      link: `https://museum.example/${id}?${new URLSearchParams({ utm_campaign: key, lang: "en" })}`,
      asked_by: `key ${key}`,
      read_access_group_ssim: ["curators"],
      _version_: 1,
    });
    const docs = found.slice(Number(params.get("start"))).slice(0, Number(params.get("rows") ?? 10)).map(document);
    return json({ responseHeader: { params: Object.fromEntries(params) }, response: { numFound: found.length, docs } });
  };
}
