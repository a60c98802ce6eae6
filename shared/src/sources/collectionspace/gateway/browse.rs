//! A search with no words, which the server can count and page.

use std::ops::Range;

use serde_json::{Map, Value, json};

use super::facets::{self, Offered, Wanted};
use super::index::{self, ID, STANDING, YEARS, ask, hits};
use crate::plan::Record;
use crate::sources::collectionspace::fields;
use crate::sources::repository::Repository;
use crate::{Code, Error, Facet, Item, Query, Sort, Window};

/// Elasticsearch refuses to page further.
const DEPTH: u32 = 10_000;
/// Stored values among which a chosen one is looked for.
const KEYS_READ: usize = 5_000;

/// A facet, and the clause that keeps what is chosen of it.
struct Filter {
    facet: &'static str,
    clause: Value,
}

pub async fn find(
    source: &Repository<'_>,
    query: &Query,
    window: Range<u32>,
    wanted: Wanted<'_>,
) -> Result<Window<Record>, Error> {
    if window.start >= DEPTH {
        let message = "Only the first 10,000 results can be shown. Narrow the search.";
        return Err(Error::with_message(Code::PageTooDeep, message));
    }
    let offered = facets::offered(source);
    let keys = stored_keys(source, query, &offered).await?;
    let filter = |facet: &&Offered| {
        let clause = one_of(facet, &facet.chosen(query), &keys)?;
        Some(Filter { facet: facet.name, clause })
    };
    let filters: Vec<Filter> = offered.iter().filter_map(filter).collect();
    let all_but = |except: &str| {
        let others = filters.iter().filter(|filter| filter.facet != except).map(|filter| &filter.clause);
        json!({ "bool": { "filter": others.collect::<Vec<_>>() } })
    };
    let witness = json!({ "witness": { "top_hits": { "size": 1, "_source": witness_members(source) } } });
    let count = |facet: &&Offered| {
        let values = json!({ "terms": { "field": facet.indexed, "size": wanted(facet)? }, "aggs": witness });
        Some((facet.name.to_owned(), json!({ "filter": all_but(facet.name), "aggs": { "values": values } })))
    };
    let body = json!({
        "query": { "bool": { "filter": fixed_filters(source, query, &offered, &keys) } },
        "post_filter": all_but(""),
        "aggs": offered.iter().filter_map(count).collect::<Map<_, _>>(),
        "from": window.start,
        "size": window.end.min(DEPTH) - window.start,
        "sort": [order(source, query.sort), json!({ ID: "asc" })],
    });
    let reply = ask(source, &body).await?;

    let mut public_item = source.public_items();
    let mut on_page = Vec::new();
    let mut found = Vec::new();
    for document in hits(&reply).take(window.len()) {
        let seen = index::record(source, document).and_then(|record| Some((public_item(&record)?, record)));
        let admitted = seen.filter(|(item, _)| offered.iter().all(|facet| facet.admits(query, item)));
        let (item, record) = admitted.unzip();
        on_page.extend(item);
        found.push(record);
    }
    let counted = |facet: &&Offered| Some(read_facet(source, facet, &reply, &on_page, wanted(facet)?));
    let facets = offered.iter().filter_map(counted).collect();
    Ok(Window { facets, ..source.window(index::total(&reply)?, found) })
}

fn buckets<'a>(reply: &'a Value, facet: &Offered) -> impl Iterator<Item = &'a Value> + use<'a> {
    reply["aggregations"][facet.name]["values"]["buckets"].as_array().into_iter().flatten()
}

/// The index holds a term as its refName and a department as its id, so a filter must ask for those.
async fn stored_keys(source: &Repository<'_>, query: &Query, offered: &[&Offered]) -> Result<Value, Error> {
    let needs_keys = |facet: &&&Offered| {
        let is_used =
            !facet.chosen(query).is_empty() || (facet.name == facets::TYPE && !query.item_type.is_empty());
        is_used && !facet.indexed.ends_with(".displayName")
    };
    let list = |facet: &&Offered| {
        let values = json!({ "terms": { "field": facet.indexed, "size": KEYS_READ }, "aggs": {} });
        (facet.name.to_owned(), json!({ "filter": { "bool": {} }, "aggs": { "values": values } }))
    };
    let lists: Map<_, _> = offered.iter().filter(needs_keys).map(list).collect();
    if lists.is_empty() {
        return Ok(Value::Null);
    }
    ask(source, &json!({ "query": { "bool": {} }, "size": 0, "aggs": lists })).await
}

fn one_of(facet: &Offered, values: &[&String], keys: &Value) -> Option<Value> {
    let stored = buckets(keys, facet).filter_map(|bucket| bucket["key"].as_str());
    let mut wanted: Vec<&str> =
        stored.filter(|key| values.contains(&&fields::as_read(facet.shows, key))).collect();
    wanted.extend(values.iter().map(|value| value.as_str()));
    wanted.dedup();
    (!values.is_empty()).then(|| json!({ "terms": { facet.indexed: wanted } }))
}

fn fixed_filters(source: &Repository<'_>, query: &Query, offered: &[&Offered], keys: &Value) -> Vec<Value> {
    let types = offered.iter().filter(|facet| facet.name == facets::TYPE && !query.item_type.is_empty());
    let mut filters: Vec<Value> =
        types.filter_map(|facet| one_of(facet, &[&query.item_type], keys)).collect();
    if query.with_picture {
        filters.push(json!({ "term": { "collectionspace_denorm:hasMedia": true } }));
    }
    if query.from.or(query.to).is_some() && fields::shown(source, fields::DATE).is_some() {
        filters.push(json!({ "range": { YEARS: { "gte": query.from, "lte": query.to } } }));
    }
    filters
}

fn order(source: &Repository<'_>, sort: Sort) -> Value {
    let shows = |name| fields::shown(source, name).is_some();
    match sort {
        Sort::Title if shows(fields::TITLE) => json!({ "collectionspace_denorm:title": "asc" }),
        Sort::Oldest if shows(fields::DATE) => json!({ YEARS: "asc" }),
        Sort::Newest if shows(fields::DATE) => json!({ YEARS: "desc" }),
        _ => json!("_score"),
    }
}

/// Whether a visible field's value may repeat a hidden one's.
fn hides_any(source: &Repository<'_>) -> bool {
    fields::visible(source).count() < fields::ALLOWED.len()
}

fn witness_members(source: &Repository<'_>) -> Value {
    if hides_any(source) { json!(index::members_read()) } else { json!(STANDING) }
}

/// A gateway that has stopped filtering counts private records, so a value needs a public one that shows it.
fn read_facet(
    source: &Repository<'_>,
    facet: &Offered,
    reply: &Value,
    on_page: &[Item],
    most: usize,
) -> Facet {
    let mut public_item = source.public_items();
    let hides_any = hides_any(source);
    let mut shows = |document: &Value, value: &String| match hides_any {
        true => index::record(source, document)
            .and_then(|own| public_item(&own))
            .is_some_and(|item| facet.values(&item).contains(value)),
        false => index::may_show(source, document),
    };
    let count = |bucket: &Value| {
        let value = fields::as_read(facet.shows, bucket["key"].as_str()?);
        let is_witnessed = on_page.iter().any(|item| facet.values(item).contains(&value))
            || hits(&bucket["witness"]).any(|document| shows(document, &value));
        let count = u32::try_from(bucket["doc_count"].as_u64()?).ok()?;
        (is_witnessed && !value.is_empty()).then_some((value, count))
    };
    let others = reply["aggregations"][facet.name]["values"]["sum_other_doc_count"].as_u64();
    let more = others.is_some_and(|others| others > 0);
    Facet { more, ..facet.of_counts(buckets(reply, facet).filter_map(count), most) }
}

/// The first and last year of any public object.
pub async fn years(source: &Repository<'_>) -> Result<Option<[i32; 2]>, Error> {
    let mut ends = Vec::new();
    for way in ["asc", "desc"] {
        let body = json!({ "query": { "bool": {} }, "size": 1, "sort": [{ YEARS: way }] });
        let reply = ask(source, &body).await?;
        ends.extend(
            hits(&reply).filter_map(|document| index::record(source, document)?.summary.years).flatten(),
        );
    }
    Ok(ends.iter().copied().min().zip(ends.iter().copied().max()).map(<[i32; 2]>::from))
}
