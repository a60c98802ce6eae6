// The OASIS middleware. `pending` lists markers to send first, and `forgets` is how many searches it loses.
// With `slowArchive` results come beside a marker that lasts, and with `closedArchive` one archive refuses the log-in.
// A record's `more` lists further attributes, as names and values.
import assert from "node:assert/strict";
import { escapeXml } from "../stand-in.js";
import { LOG_IN, holdsWords, picture, xml } from "./records.js";

const PARAMETERS = {
  AuthenticateUser: "USERNAME PASSWORD",
  Cleanup: "REQUESTID",
  GetAllAttributes: "LANGUAGE",
  GetDbAdapters: "",
  GetDetail: "REQUESTID RESOURCEID",
  GetResults: "REQUESTID OFFSET COUNT ORDERBY ORDERASC VISIBLE",
  Search: "CONDITION",
};
const OPTIONAL = { Search: ["LANGUAGE", "USERNAME", "PASSWORD", "MEDIATYPE"] };
const LABELS = { title: "Title", maker: "Artist", date: "Date", type: "Type", material: "Material", thumbnail: "Thumbnail" };

function resource(record) {
  const attributes = Object.entries({ ...record, thumbnail: `${record.id}.webp` }).filter(([name]) => name in LABELS);
  attributes.push(...(record.more ?? []));
  return `<resource id="tape:${record.id}">${attributes.map(([name, value]) => `<attributes name="${name}">${escapeXml(value)}</attributes>`).join("")}</resource>`;
}

export function oasis(repository) {
  Object.assign(repository, { searches: new Map(), pending: [], forgets: 0 });
  let started = 0;
  const act = ({ ACT, ...given }) => {
    const required = PARAMETERS[ACT].split(" ").filter(Boolean);
    assert.deepEqual(Object.keys(given).filter((name) => !OPTIONAL[ACT]?.includes(name)).sort(), required.sort());
    if (ACT === "AuthenticateUser") {
      const closed = repository.closedArchive ? '<auth dbaprefix="film" dbadapter="Films" success="0"></auth>' : "";
      return `<auth dbaprefix="tape" dbadapter="Tapes" success="${Number(given.PASSWORD === LOG_IN.password)}"></auth>${closed}`;
    }
    if (ACT === "GetDbAdapters") return `<dbadapter prefix="tape" baseurl="${repository.origin}/tapes/">The Tape Archive</dbadapter>`;
    if (ACT === "GetAllAttributes") return Object.entries(LABELS).map(([name, label]) => `<attribute><name>${name}</name><type>text</type><label>${label}</label></attribute>`).join("");
    if (ACT === "Cleanup") return (repository.searches.delete(given.REQUESTID), "<done/>");
    if (ACT === "Search") {
      const found = repository.records.filter((record) => holdsWords(record.title, given.CONDITION) && record.type === (given.MEDIATYPE ?? record.type));
      if (repository.forgets-- <= 0) repository.searches.set(`r${started}`, found);
      return `<requestid>r${started++}</requestid>`;
    }
    const found = repository.searches.get(given.REQUESTID);
    if (!found) return "<error>Unknown REQUESTID</error>";
    if (repository.pending.length) return `<total>0</total><${repository.pending.shift()}/>`;
    if (ACT === "GetDetail") return found.filter(({ id }) => `tape:${id}` === given.RESOURCEID).map(resource)[0] ?? "<error>No such resource</error>";
    const ordered = found.toSorted((a, b) => a[given.ORDERBY].localeCompare(b[given.ORDERBY]) * (given.ORDERASC === "1" ? 1 : -1));
    const marker = repository.slowArchive ? "<seach-pending/>" : "";
    return `<total>${found.length}</total>${marker}${ordered.slice(Number(given.OFFSET)).slice(0, Number(given.COUNT)).map(resource).join("")}`;
  };
  return (call) => {
    if (call.path.startsWith("tapes/")) return picture();
    assert.equal(call.params.size, 0, "nothing in the URL");
    call.form = Object.fromEntries(new URLSearchParams(call.body));
    return xml(`<?xml version="1.0" encoding="UTF-8"?><response>${act(call.form)}</response>`);
  };
}
