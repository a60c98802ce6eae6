// Waramu's SOAP service. Clear `sessions` to expire them. `status` forces a search's status.
// A record may be `denied` or `broken`, and may name its `files` and `more` fields.
import assert from "node:assert/strict";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { escapeXml } from "../stand-in.js";
import { LOG_IN, PICTURE, holdsWords, xml } from "./records.js";

/** Only the operations that read. */
const SIGNATURES = {
  newSession: "uid pwd",
  Identify: "sessId",
  listTypes: "sessId",
  describeType: "sessId typeId",
  listIdentifiers: "appUser sessId query",
  getResource: "appUser sessId uid",
  listAttachments: "appUser sessId resourceId",
  getAttachment: "appUser sessId resourceId attachmentId",
};
const CONTENTS = { webp: PICTURE, pdf: Buffer.from("%PDF-1.4\n%%EOF\n") };
const parser = new XMLParser({ removeNSPrefix: true, parseTagValue: false, htmlEntities: true });
const status = (code, rest = "") => `<response><status>${code}</status>${rest}</response>`;

export function waramu(repository) {
  repository.sessions = new Set();
  let opened = 0;
  const act = (operation, given) => {
    if (operation === "newSession") {
      if (given.uid !== LOG_IN.username || given.pwd !== LOG_IN.password) return status(2);
      repository.sessions.add(`session-${++opened}`);
      return status(0, `<sessionId>session-${opened}</sessionId>`);
    }
    if (!repository.sessions.has(given.sessId)) return status(1);
    if (operation === "Identify") return status(0, "<suffix>web</suffix><baseweburl>https://waramu.example/</baseweburl>");
    if (operation === "listTypes") return status(0, '<types><type id="ceramics" label="Ceramics"/><type id="glass" label="Glass"/></types>');
    if (operation === "describeType") return status(0, '<type><field name="creator" label="Artist"/><field name="material" label="Material"/></type>');
    if (operation === "listIdentifiers") {
      if (repository.status) return status(repository.status, "<message>Stack trace of the server</message>");
      const [words, type] = given.query.split(" type:");
      const found = repository.records.filter((record) => holdsWords(record.title, words) && (!type || record.type.toLowerCase() === type));
      return words ? status(0, `<identifiers>${found.map(({ id }) => `<id>${id}</id>`).join("")}</identifiers>`) : status(22);
    }
    const record = repository.records.find(({ id }) => id === (given.uid ?? given.resourceId));
    if (!record) return status(5);
    const files = record.files ?? ["notes.html", "front.webp"];
    if (operation === "listAttachments") return status(0, files.map((name, at) => `<attachment id="a${at}" filename="${name}"/>`).join(""));
    if (operation === "getAttachment") return CONTENTS[files[given.attachmentId.slice(1)]?.split(".").at(-1)]?.toString("base64") ?? status(9);
    // The specification gives status 8, "access denied", for this read alone.
    if (record.denied || record.broken) return status(record.denied ? 8 : 3);
    const fields = { title: record.title, creator: record.maker, date: record.date, material: record.material, acl: "staff only", ...Object.fromEntries(record.more ?? []) };
    return status(0, `<resource type="${record.type.toLowerCase()}">${Object.entries(fields).map(([name, value]) => `<${name}>${escapeXml(value)}</${name}>`).join("")}</resource>`);
  };
  return (call) => {
    assert.deepEqual([call.method, call.params.size, "soapaction" in call.headers, XMLValidator.validate(call.body)], ["POST", 0, true, true]);
    const [[operation, given]] = Object.entries(parser.parse(call.body).Envelope.Body);
    assert.equal(Object.keys(given).join(" "), SIGNATURES[operation]);
    Object.assign(call, { operation, given });
    const inner = `<${operation}Response><return>${escapeXml(act(operation, given))}</return></${operation}Response>`;
    return xml(`<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>${inner}</e:Body></e:Envelope>`);
  };
}
