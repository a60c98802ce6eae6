// CollectionSpace's REST API. With `ignoresFilters` it lists every record, whatever it is asked, and
// `forbidden` names a service that the account's role may not read.
// A record may have `publishTo`, `state`, `media`, `related`, and whatever `commonPart` reads.
import assert from "node:assert/strict";
import { escapeXml } from "../stand-in.js";
import { assertBasicLogIn } from "./ibase.js";
import { missing, picture, xml } from "./records.js";

export const STAFF = "registrar@staff.example";
export const PRIVATE_NOTE = "Appraised at a fortune";
const COMMON = "collectionobjects_common:";
const term = (service, list, id, shown) => shown && `urn:cspace:museum.example:${service}:name(${list}):item:name(${id})'${shown}'`;
const publishTo = (record) => [term("vocabularies", "publishto", record.publishTo ?? "all", "Shown name(all)")];
export const mediaOf = (record) => record.media ?? [{ id: `m-${record.id}` }];

function dateGroup(date) {
  const [year] = date.match(/\d{4}/);
  return {
    dateDisplayDate: date,
    dateEarliestSingleYear: year,
    dateEarliestScalarValue: `${year}-01-01T00:00:00Z`,
    dateLatestScalarValue: `${Number(year) + 1}-01-01T00:00:00Z`,
  };
}

/** The common part, in the shape that the gateway's JSON has too. */
export const commonPart = (record) => ({
  objectNumber: record.number ?? `N.${record.id}`,
  titleGroupList: [{ title: record.title }, { title: record.otherTitle }],
  briefDescriptions: [record.description],
  objectProductionPersonGroupList: [{
    objectProductionPerson: term("personauthorities", "person", "p1", record.maker),
    objectProductionPersonRole: term("vocabularies", "prodpersonrole", "r1", record.role),
  }],
  objectProductionPlaceGroupList: [{ objectProductionPlace: term("placeauthorities", "place", "w1", record.place) }],
  objectProductionPeopleGroupList: [{ objectProductionPeople: record.culture }],
  objectProductionDateGroupList: [dateGroup(record.date)],
  objectNameList: [{ objectName: record.type, objectNameControlled: term("conceptauthorities", "nomenclature", "n1", record.controlledName) }],
  materialGroupList: [{ material: record.material, materialControlled: term("conceptauthorities", "material_ca", "m1", record.controlledMaterial) }],
  contentConcepts: [term("conceptauthorities", "concept", "c1", record.subject)],
  contentPersons: [term("personauthorities", "person", "p2", record.depicted)],
  colors: [record.colour],
  responsibleDepartments: [record.department],
  rightsGroupList: [{ rightStatement: record.rights }],
  objectHistoryNote: record.history ?? PRIVATE_NOTE,
  comments: [PRIVATE_NOTE],
  publishToList: publishTo(record),
});

/** The records of other services that an object is related to, by service. */
const proceduresOf = ({ id, creditLine, exhibition }) => ({
  acquisitions: creditLine ? [{ id: `a-${id}`, common: { creditLine, acquisitionNote: PRIVATE_NOTE } }] : [],
  exhibitions: exhibition ? [{ id: `e-${id}`, common: { title: exhibition, planningNote: PRIVATE_NOTE, publishToList: publishTo({}) } }] : [],
});

export const valuesAt = (value, path) =>
  Array.isArray(value) ? value.flatMap((member) => valuesAt(member, path)) : path.length && value ? valuesAt(value[path[0]], path.slice(1)) : (value ?? []);
const valuesOf = (record, field) => [valuesAt(commonPart(record), field.slice(COMMON.length).split("/").filter((step) => !/^(\*|0)$/.test(step)))].flat();

/** The part of NXQL that is safe to send: time stamps, and LIKE over literals with no quote or backslash, all in parentheses. */
function parseCondition(condition) {
  const tokens = condition.match(/'[^'"\\]*'|[()]|[^\s()]+/g);
  const primary = () => {
    const first = tokens.shift();
    if (first === "(") {
      const [tests, joins] = [[primary()], new Set()];
      for (let join; (join = tokens.shift()) !== ")"; tests.push(primary())) joins.add(join);
      assert.match([...joins].join(), /^(AND|OR|)$/);
      return (record) => tests[joins.has("OR") ? "some" : "every"]((test) => test(record));
    }
    const [operator, literal] = tokens.splice(0, 2);
    if (literal === "TIMESTAMP") {
      const [, moment] = tokens.shift().match(/^"(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)"$/);
      const passes = { ">=": (value) => value >= `${moment}Z`, "<=": (value) => value <= `${moment}Z` }[operator];
      return (record) => valuesOf(record, first).some(passes);
    }
    assert.match(`${first} ${operator} ${literal}`, /^collectionobjects_common:[\w/*]+ I?LIKE '[^'"\\_]*'$/);
    const pattern = new RegExp(`^${literal.slice(1, -1).replace(/[()]/g, "\\$&").replaceAll("%", ".*")}$`, operator === "ILIKE" ? "is" : "s");
    return (record) => valuesOf(record, first).some((value) => pattern.test(value));
  };
  assert.equal(tokens[0], "(");
  const test = primary();
  assert.deepEqual(tokens, [], "nothing outside the parentheses");
  return test;
}

function elements(value = "") {
  if (Array.isArray(value)) return value.map((member) => `<member>${elements(member)}</member>`).join("");
  return typeof value === "object" ? Object.entries(value).map(([name, inner]) => `<${name}>${elements(inner)}</${name}>`).join("") : escapeXml(value);
}

const documentOf = (service, record, common) =>
  xml(`<document name="${service}">
    <c:collectionspace_core xmlns:c="urn:core">${elements({ createdBy: STAFF, workflowState: record.state ?? "project" })}</c:collectionspace_core>
    <s:${service}_common xmlns:s="urn:service">${elements(common)}</s:${service}_common>
    <a:account_permission xmlns:a="urn:account">${elements({ userId: STAFF })}</a:account_permission></document>`);

function list(found, params) {
  const [size, page] = [Number(params.get("pgSz") ?? 40), Number(params.get("pgNum") ?? 0)];
  assert.ok(Number.isInteger(size) && size > 0 && size <= 2500 && Number.isInteger(page) && page >= 0);
  const items = found.slice(page * size, (page + 1) * size).map(({ id, title = "" }) => `<list-item>${elements({ csid: id, title })}</list-item>`);
  return xml(`<l:abstract-common-list xmlns:l="urn:list"><totalItems>${found.length}</totalItems>${items.join("")}</l:abstract-common-list>`);
}

function sorted(found, sortBy) {
  const keys = sortBy.split(", ").map((key) => key.match(/^(\w+:[\w/]+)( ASC| DESC)?$/));
  const compare = (a, b) => keys.map(([, field, way]) => valuesOf(a, field)[0].localeCompare(valuesOf(b, field)[0]) * (way === " DESC" ? -1 : 1)).find(Boolean) ?? 0;
  return found.toSorted(compare);
}

export const collectionspace = (repository) => (call) => {
  const { params } = call;
  const [, service, id, ...rest] = call.path.split("/");
  assert.equal(call.method, "GET");
  assertBasicLogIn(call);
  assert.ok(call.target.length < 8000, "the URL fits");
  assert.match(id ?? params.get("rtSbj") ?? "none", /^[\w-]+$/);
  const object = (id) => repository.records.find((record) => record.id === id);
  const media = repository.records.flatMap(mediaOf).find((media) => media.id === id);
  if (service === repository.forbidden) return { status: 403, type: "text/plain", body: "Forbidden" };
  if (rest.length) {
    assert.match(rest.join("/"), /^blob\/derivatives\/(Thumbnail|Small|Medium|OriginalJpeg)\/content$/);
    return media ? picture() : missing();
  }
  assert.equal(params.get("wf_deleted"), "false");
  assert.ok(!params.has("kw"), "kw searches private text");
  if (id && service === "media") return media ? documentOf(service, media, { blobCsid: `b-${id}`, altText: media.altText, publishToList: publishTo(media) }) : missing();
  if (service === "acquisitions" || service === "exhibitions") {
    if (!id) return list(proceduresOf(object(params.get("rtSbj")))[service], params);
    const procedure = repository.records.flatMap((record) => proceduresOf(record)[service]).find((own) => own.id === id);
    return procedure ? documentOf(service, {}, procedure.common) : missing();
  }
  if (id) return object(id) ? documentOf(service, object(id), commonPart(object(id))) : missing();
  if (params.has("rtSbj")) {
    const subject = object(params.get("rtSbj"));
    return list(service === "media" ? mediaOf(subject) : (subject.related ?? []).map(object), params);
  }
  assert.equal(service, "collectionobjects");
  const test = parseCondition(params.get("as"));
  return list(sorted(repository.records.filter((record) => repository.ignoresFilters || (test(record) && !record.state)), params.get("sortBy")), params);
};
