// Classic CONTENTdm, after OCLC's "CONTENTdm Server API Functions - dmwebservices", replies recorded in 2026, and
// https://github.com/ianderso/contentdm-mcp/blob/HEAD/docs/API-NOTES.md. A record with `pages` is a compound object.
import assert from "node:assert/strict";
import { json, missing, picture } from "./records.js";

const FIELDS = [
  { nick: "title", name: "Title", dc: "title", key: "title" },
  { nick: "artist", name: "Artist", dc: "creato", key: "maker" },
  { nick: "dat", name: "Date", dc: "date", key: "date" },
  { nick: "type", name: "Type", dc: "type", key: "type" },
  { nick: "materi", name: "Material", dc: "format", key: "material" },
  { nick: "subjec", name: "Subject", dc: "subjec", key: "subject" },
  { nick: "descri", name: "Description", dc: "descri", key: "description" },
  { nick: "creato", name: "Staff remarks", dc: "BLANK", key: "history", hide: 1 },
];

const wordsOf = (text) => text.toLowerCase().match(/[\p{L}\p{N}'*]+/gu) ?? [];
const valuesOf = (record) => Object.fromEntries(FIELDS.map(({ nick, key }) => [nick, record[key] ?? {}]));
const fileOf = (record) => `${record.id}.${record.pages ? "cpd" : "jp2"}`;

function holds(record, clause) {
  const [nick, text, mode, operator, ...rest] = clause.split("^");
  assert.deepEqual([["all", "exact"].includes(mode), operator, rest], [true, "and", []], clause);
  const own = wordsOf(FIELDS.filter((field) => [field.nick, "CISOSEARCHALL"].includes(nick)).map(({ key }) => record[key] ?? "").join(" "));
  const isThere = (word) => own.some((other) => (word.endsWith("*") ? other.startsWith(word.slice(0, -1)) : other === word));
  return mode === "all" ? wordsOf(text).every(isThere) : ` ${own.join(" ")} `.includes(` ${wordsOf(text).join(" ")} `);
}

function query(records, [search, nicks, order, count, start, suppress, ...flags]) {
  assert.deepEqual([nicks.split("!").length <= 5, suppress, flags], [true, "1", ["0", "0", "0", "0", "0"]]);
  const found = records.filter((record) => search === "0" || search.split("!").every((clause) => holds(record, clause)));
  if (order !== "nosort") found.sort((a, b) => valuesOf(a)[order].localeCompare(valuesOf(b)[order]));
  const brief = (record) => {
    const asked = nicks.split("!").map((nick) => [nick, valuesOf(record)[nick] ?? ""]);
    return { collection: "/jugs", pointer: Number(record.id), parentobject: -1, ...Object.fromEntries(asked), find: fileOf(record) };
  };
  return { pager: { start, maxrecs: count, total: found.length }, records: found.slice(Math.max(0, start - 1)).slice(0, Number(count) || 10).map(brief) };
}

export function contentdm(repository) {
  repository.settings = 'collection = "jugs"';
  return ({ path, params }) => {
    if (/^api\/(iiif\/2\/jugs:\d+\/full\/|digital\/api\/singleitem\/)/.test(path)) return picture();
    if (path !== "api/digital/bl/dmwebservices/index.php") return missing();
    const [action, alias, ...rest] = params.get("q").replace(/\/json$/, "").split("/");
    if (action === "dmGetCollectionList") return json(["jugs", "maps"].map((name) => ({ alias: `/${name}`, name: `Our ${name}` })));
    if (alias !== "jugs") return { status: 200, type: "text/html", body: `Error looking up collection /${alias}<br>` };
    if (action === "dmGetCollectionFieldInfo") return json(FIELDS.map(({ nick, name, dc, hide = 0 }) => ({ name, nick, dc, hide, admin: 0 })));
    if (action === "dmQuery") return json(query(repository.records, rest));

    const record = repository.records.find(({ id }) => id === rest[0]);
    if (!record) return json({ code: "-2", message: "Requested item not found", restrictionCode: "-1" });
    if (action === "dmGetItemInfo") return json({ ...valuesOf(record), find: fileOf(record), dmrecord: record.id, restrictionCode: "1" });
    assert.equal(action, "dmGetCompoundObjectInfo");
    return json(record.pages ?? { code: "-2", message: "Requested item is not compound" });
  };
}
