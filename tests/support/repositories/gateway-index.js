// The Elasticsearch index behind CollectionSpace's public gateway, after these files of collectionspace/services:
// `tenant-bindings-proto-unified.xml` for the mapping, `proto-elasticsearch-extension.xml` for the analyzers, and
// `DefaultESDocumentWriter.java` for the `collectionspace_denorm` members.
import { STAFF, commonPart, mediaOf, valuesAt } from "./collectionspace.js";

const COMMON = "collectionobjects_common:";
const DENORM = "collectionspace_denorm:";

/** Fields with `copy_to: all_field`. Three of them are notes that the public browser does not show. */
const COPIED = [
  ...["mediaAltText", "exhibition.title", "exhibition.generalNote", "exhibition.curatorialNote"].map((path) => DENORM + path),
  ...["materialGroupList.material", "objectNameList.objectName", "contentSubjectList.subject"].map((path) => DENORM + path),
  ...[
    "objectNumber", "briefDescriptions", "titleGroupList.title", "objectNameList.objectName",
    "objectProductionPersonGroupList.objectProductionPerson", "objectProductionOrganizationGroupList.objectProductionOrganization",
    "objectProductionPeopleGroupList.objectProductionPeople", "objectProductionPlaceGroupList.objectProductionPlace",
    "objectProductionDateGroupList.dateDisplayDate", "materialGroupList.material", "techniqueGroupList.technique",
    "colors", "responsibleDepartments", "contentDescription", "contentConcepts", "contentEvents", "contentOrganizations", "contentPersons",
    "objectHistoryNote", "ownersContributionNote", "viewersContributionNote",
  ].map((path) => COMMON + path),
];

/** The mapping is not dynamic, so any other field is stored and cannot be searched, counted or sorted by. */
const MAPPED = new Set([...COPIED, "ecm:name", ...["title", "hasMedia", "prodYears"].map((path) => DENORM + path)]);

/** Fields with a `displayName` beside the whole refName. A place has none. */
const WITH_DISPLAY_NAME = /(objectProduction(Person|Organization)|content(Concepts|Events|Organizations|Persons))$/;

const STOP_WORDS = new Set("a an and are as at be but by for if in into is it no not of on or such that the their then there these they this to was will with".split(" "));

export const isPublic = (record) => !record.publishTo && !record.state;
const prefixed = (prefix, fields) => Object.fromEntries(Object.entries(fields).map(([name, value]) => [prefix + name, value]));
const displayName = (refName) => refName.match(/\)'(.*)'$/)?.[1];
const each = (name, values) => values.filter(Boolean).map((value) => ({ [name]: value }));

export function documentOf(record) {
  const media = mediaOf(record).filter(isPublic);
  return {
    "ecm:name": record.id,
    ...prefixed("collectionspace_core:", { createdBy: STAFF, workflowState: record.state ?? "project" }),
    ...prefixed(COMMON, commonPart(record)),
    ...prefixed(DENORM, {
      title: record.title,
      objectNameList: each("objectName", [record.controlledName, record.type]),
      materialGroupList: each("material", [record.controlledMaterial, record.material]),
      contentSubjectList: each("subject", [record.subject, record.depicted]),
      exhibition: each("title", [record.exhibition]),
      creditLine: record.creditLine,
      mediaCsid: media.map(({ id }) => id),
      mediaAltText: media.flatMap(({ altText }) => altText ?? []),
      hasMedia: media.length > 0,
      prodYears: [Number(record.date.match(/\d{4}/)[0])],
    }),
  };
}

/** A field's terms. The default analyzer keeps a value whole, with its case. */
export function termsOf(document, field) {
  const parent = field.replace(/\.displayName$/, "");
  const values = MAPPED.has(parent) ? [valuesAt(document, parent.split("."))].flat() : [];
  if (parent === field) return values;
  return WITH_DISPLAY_NAME.test(parent) ? values.flatMap((value) => displayName(value) ?? []) : [];
}

/** The `fulltext` analyzer. Each word is kept whole and also split where case, digits or punctuation change. */
function analyse(text) {
  const words = text.match(/\p{Script=Han}|(?:(?!\p{Script=Han})[\p{L}\p{N}_])+(?:[.:'’][\p{L}\p{N}]+)*/gu) ?? [];
  const normal = (word) => word.toLowerCase().replace(/(?<=..)ies$/, "y").replace(/(?<=.[^su])s$/, "").normalize("NFD").replace(/\p{M}/gu, "");
  const kept = (tokens) => tokens.filter((token) => !STOP_WORDS.has(token.toLowerCase())).map(normal);
  const partsOf = (word) => word.replace(/['’]s$/, "").match(/\p{N}+|\p{Lu}+\p{Ll}*|\p{L}+/gu) ?? [];
  return words.map((word) => ({ whole: kept([word]), parts: kept(partsOf(word)) })).filter(({ whole }) => whole.length);
}

/** A `multi_match` whose words must all be there. */
export function matches(document, { query, fields, zero_terms_query }) {
  if (!fields.includes("all_field")) return fields.some((field) => termsOf(document, field).includes(query));
  const words = COPIED.flatMap((field) => termsOf(document, field)).flatMap(analyse);
  const held = new Set(words.flatMap(({ whole, parts }) => [...whole, ...parts]));
  const wanted = analyse(query);
  if (!wanted.length) return zero_terms_query === "all";
  return wanted.every(({ whole, parts }) => held.has(whole[0]) || (parts.length > 0 && parts.every((part) => held.has(part))));
}
