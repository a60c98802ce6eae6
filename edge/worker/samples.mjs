// For the rehearsal: an invented reply from each kind of source. Where one document can answer every call, it does.
import INDEX from "vitrine:sample-index";

/** @typedef {(url: URL) => string | Uint8Array} Sample */

const IDS = Array.from({ length: 24 }, (_, at) => String(at));
const TITLE = "Blue jugs by the harbour, café &amp; quay";
const FIELDS = Object.entries({ title: TITLE, artist: "Unknown maker", date: "c. 1890–95", type: "Jug", material: "Clay" });
const PUBLIC = "urn:cspace:sample:vocabularies:name(publishto):item:name(all)'All'";
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

/** @type {(write: (id: string) => string) => string} */
const eachItem = (write) => IDS.map(write).join("");
/** @type {(write: (name: string, value: string) => string) => string} */
const eachField = (write) => FIELDS.map(([name, value]) => write(name, value)).join("");
/** @type {(id: string) => string} */
const csid = (id) => `0000000${id}-0000-4000-8000`;

/** @type {Sample} */
function ibase() {
  const fields = eachField((name, value) => `<field name="${name}" type="text" label="${name}">${value}</field>`);
  const item = (/** @type {string} */ id) => `<item item-id="${id}" title="${TITLE}">
    <thumbnail src="http://sample.invalid/${id}.jpg" width="120" height="90"/>
    <userpage>https://museum.invalid/${id}</userpage><itemType item-type-id="1" name="Jugs"/>
    <record data-id="${id}">${fields}</record>
    <image image-id="${id}" src="http://sample.invalid/large/${id}.jpg" width="480" height="360"/>
    <subject subject-id="1">Harbours</subject></item>`;
  const about = `<searchMetaData pageIndex="0" resultsPerPage="24" brief="false" results="${IDS.length}"/>`;
  return `${DECLARATION}<searchResult>${about}${eachItem(item)}</searchResult>`;
}

/** @type {Sample} */
function collectionspace(url) {
  const list = eachItem((id) => `<list-item><csid>${csid(id)}</csid></list-item>`);
  if (url.searchParams.has("pgSz")) return `<abstract-common-list><totalItems>${IDS.length}</totalItems>${list}</abstract-common-list>`;
  return `${DECLARATION}<document><collectionspace_core><workflowState>project</workflowState></collectionspace_core>
    <collectionobjects_common><objectNumber>1890.1</objectNumber>
    <titleGroupList><titleGroup><title>${TITLE}</title></titleGroup></titleGroupList>
    <publishToList><publishTo>${PUBLIC}</publishTo></publishToList></collectionobjects_common></document>`;
}

/** @type {Sample} */
function gateway() {
  const hit = (/** @type {string} */ id) => ({
    _source: {
      "ecm:name": csid(id),
      "collectionspace_core:workflowState": "project",
      "collectionobjects_common:titleGroupList": [{ title: TITLE }],
      "collectionobjects_common:publishToList": [PUBLIC],
    },
  });
  return JSON.stringify({ hits: { total: IDS.length, hits: IDS.map(hit) } });
}

/** @type {Sample} */
function oasis() {
  const fields = eachField((name, value) => `<attributes name="${name}">${value}</attributes>`);
  const resources = eachItem((id) => `<resource id="${id}">${fields}</resource>`);
  return `${DECLARATION}<response><requestid>1</requestid><total>${IDS.length}</total>${resources}</response>`;
}

/** @type {Sample} */
function waramu() {
  const found = `<identifiers>${eachItem((id) => `<id>${id}</id>`)}</identifiers>`;
  const resource = `<resource>${eachField((name, value) => `<${name}>${value}</${name}>`)}</resource>`;
  const response = `<response><status>0</status><sessionId>1</sessionId>${found}${resource}</response>`;
  return `${DECLARATION}<Envelope><Body>${response}</Body></Envelope>`;
}

/** @type {Sample} */
function omeka(url) {
  if (url.pathname.endsWith("files")) return JSON.stringify([{ id: 1, has_derivative_image: true, file_urls: { fullsize: "http://sample.invalid/1.jpg" } }]);
  const texts = FIELDS.map(([name, text]) => ({ html: true, text, element: { name } }));
  return JSON.stringify(IDS.map((id) => ({ id: Number(id), public: true, files: { count: 1 }, element_texts: texts })));
}

/** @type {Sample} */
function contentdm(url) {
  if (url.search.includes("FieldInfo")) return JSON.stringify(FIELDS.map(([name]) => ({ nick: name, name, hide: 0 })));
  return JSON.stringify({ pager: { total: IDS.length }, records: IDS.map((pointer) => ({ pointer, find: "1.jp2", ...Object.fromEntries(FIELDS) })) });
}

/** @type {Sample} */
const json = () => JSON.stringify({ total: IDS.length, found: IDS.map((id) => ({ id, picture: "http://sample.invalid/1.jpg", ...Object.fromEntries(FIELDS) })) });

/** @type {Sample} */
const index = (url) => Uint8Array.from(atob(INDEX[url.pathname.replace("/api/", "")] ?? ""), (byte) => byte.charCodeAt(0));

/** @type {Record<string, Sample>} */
export const SAMPLES = { ibase, collectionspace, "collectionspace-gateway": gateway, oasis, waramu, index, "omeka-classic": omeka, contentdm, json };

/** The headers of every reply. */
export const HEADERS = { "Omeka-Total-Results": String(IDS.length) };

/** @param {string} kind */
export function configOf(kind) {
  const path = kind === "json" ? "?q={query}&page={page}&size={size}" : "";
  const json = '[source.json]\nrecords = "found"\ntotal = "total"\nid = "id"\nrecord_url = "http://sample.invalid/{id}"';
  const own = { contentdm: 'collection = "sample"', json }[kind] ?? "";
  return `[[source]]\nname = "sample"\nkind = "${kind}"\nurl = "http://sample.invalid/api${path}"\n${own}`;
}
