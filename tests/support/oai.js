// OAI-PMH's replies, after https://www.openarchives.org/OAI/openarchivesprotocol.html, for what oai-repo cannot be made to do.
import { escapeXml } from "./stand-in.js";

export const NOW = "2026-03-04T05:06:07Z";

export const envelope = (body) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><responseDate>${NOW}</responseDate><request>https://museum.example/oai</request>${body}</OAI-PMH>`;

export const failure = (code) => envelope(`<error code="${code}">No.</error>`);

export const identity = (deletions) =>
  envelope(`<Identify><deletedRecord>${deletions}</deletedRecord><granularity>YYYY-MM-DDThh:mm:ssZ</granularity></Identify>`);

const header = (id, status = "") => `<header${status}><identifier>oai:museum.example:${id}</identifier><datestamp>2026-01-01</datestamp></header>`;

export const deleted = (id) => `<record>${header(id, ' status="deleted"')}</record>`;

export const holding = (id, metadata) => `<record>${header(id)}<metadata>${metadata}</metadata></record>`;

/** `terms` are names and values. */
export function dublinCore(id, terms = [["title", `Jug ${id}`]]) {
  const namespaces = 'xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/"';
  return holding(id, `<oai_dc:dc ${namespaces}>${terms.map(([name, value]) => `<dc:${name}>${escapeXml(value)}</dc:${name}>`).join("\n")}</oai_dc:dc>`);
}

export const identifiers = (ids) => envelope(`<ListIdentifiers>${ids.map((id) => header(id)).join("")}</ListIdentifiers>`);

export const formats = (prefixes) => envelope(`<ListMetadataFormats>${prefixes.map((prefix) => `<metadataFormat><metadataPrefix>${prefix}</metadataPrefix></metadataFormat>`).join("")}</ListMetadataFormats>`);

export const list = (records, token = "", size = undefined) =>
  envelope(`<ListRecords>${records.join("\n")}<resumptionToken${size ? ` completeListSize="${size}"` : ""}>${escapeXml(token)}</resumptionToken></ListRecords>`);
