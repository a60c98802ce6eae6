// CollectionSpace's public gateway, with as much of Elasticsearch as a search needs. With `ignoresFilters` it admits private records.
import assert from "node:assert/strict";
import { mediaOf } from "./collectionspace.js";
import { documentOf, isPublic, matches, termsOf } from "./gateway-index.js";
import { json, missing, picture } from "./records.js";

function passes(source, query) {
  const [[kind, clause], ...others] = Object.entries(query);
  assert.deepEqual(others, []);
  if (kind === "bool") return [...(clause.must ?? []), ...(clause.filter ?? [])].every((part) => passes(source, part));
  if (kind === "multi_match") return matches(source, clause);
  assert.match(kind, /^(terms?|range)$/);
  const [[field, wanted]] = Object.entries(clause);
  return termsOf(source, field).some((value) => (kind === "range" ? value >= (wanted.gte ?? -Infinity) && value <= (wanted.lte ?? Infinity) : [wanted].flat().includes(value)));
}

function count(sources, { filter, aggs }) {
  const { field, size } = aggs.values.terms;
  const counted = sources.filter((source) => passes(source, filter));
  const bucket = (key) => {
    const holders = counted.filter((source) => termsOf(source, field).includes(key));
    const top = ({ top_hits }) => ({ hits: { hits: [{ _source: Object.fromEntries(top_hits._source.map((name) => [name, holders[0][name]])) }] } });
    return { key, doc_count: holders.length, ...Object.fromEntries(Object.entries(aggs.values.aggs).map(([name, inner]) => [name, top(inner)])) };
  };
  const buckets = [...new Set(counted.flatMap((source) => termsOf(source, field)))].map(bucket).sort((a, b) => b.doc_count - a.doc_count);
  return { values: { buckets: buckets.slice(0, size), sum_other_doc_count: buckets.slice(size).length } };
}

export const gateway = (repository) => ({ method, path, params, headers, body }) => {
  const media = path.match(/^api\/cspace-services\/media\/([\w-]+)\/blob\/derivatives\/\w+\/content$/)?.[1];
  if (media) return repository.records.flatMap(mediaOf).some((own) => own.id === media && isPublic(own)) ? picture() : missing();
  assert.deepEqual([method, path, params.size, headers["content-type"]], ["POST", "api/es/_search", 0, "application/json"]);
  const { query, post_filter = { bool: {} }, aggs = {}, from = 0, size, sort = [], ...unknown } = JSON.parse(body);
  assert.deepEqual(unknown, {});
  assert.ok(from + size <= 10_000);
  const found = repository.records.filter((record) => (repository.ignoresFilters || isPublic(record)) && passes(documentOf(record), query)).map(documentOf);
  const hits = found.filter((source) => passes(source, post_filter));
  for (const [field, way] of sort.filter((key) => key !== "_score").flatMap(Object.entries).reverse()) {
    hits.sort((a, b) => String(termsOf(a, field)).localeCompare(termsOf(b, field)) * (way === "desc" ? -1 : 1));
  }
  return json({
    hits: { total: { value: hits.length }, hits: hits.slice(from, from + size).map((_source) => ({ _source })) },
    aggregations: Object.fromEntries(Object.entries(aggs).map(([name, aggregation]) => [name, count(found, aggregation)])),
  });
};
