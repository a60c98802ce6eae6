//! The public gateway's Elasticsearch. The JSON is built here; none of a visitor's is passed on.

use std::ops::Range;

use async_trait::async_trait;
use serde_json::{Map, Value, json};

use super::{display_name, fields, is_csid, is_public, terms, titles};
use crate::config::SourceConfig;
use crate::http::{Request, status_error};
use crate::sources::{Protocol, Reference, Repository, criteria};
use crate::xml::bad_reply;
use crate::{About, Code, Error, Facet, FacetName, FacetValue, Item, Media, Query, Results, Sort};

const COMMON: &str = "collectionobjects_common";
const YEARS: &str = "collectionspace_denorm:prodYears";
/// All that says whether a record is public.
const STANDING: [&str; 3] = [
    "collectionobjects_common:publishToList",
    "collectionspace_core:workflowState",
    "ecm:currentLifeCycleState",
];
/// Elasticsearch refuses to page further.
const DEPTH: u32 = 10_000;
const FACET_VALUES: usize = 10;
/// Values among which a facet's search box looks.
const FACET_VALUES_SEARCHED: usize = 500;

/// A facet's name and label, the field of the allow-list that it shows, and its field in the index.
const FACETS: &[[&str; 4]] = &[
    ["type", "Type", "objectName", "collectionspace_denorm:objectNameList.objectName"],
    [
        "maker",
        "Maker",
        "objectProductionPerson",
        "collectionobjects_common:objectProductionPersonGroupList.objectProductionPerson.displayName",
    ],
    ["material", "Material", "material", "collectionspace_denorm:materialGroupList.material"],
    ["technique", "Technique", "technique", "collectionobjects_common:techniqueGroupList.technique"],
    [
        "place",
        "Place",
        "objectProductionPlace",
        "collectionobjects_common:objectProductionPlaceGroupList.objectProductionPlace",
    ],
];

pub struct Gateway;

#[async_trait(?Send)]
impl Protocol for Gateway {
    fn guesses(&self) -> &'static [(&'static str, &'static str)] {
        &[("publish_to", "all cspacepub"), ("text_suffixes", ".displayName")]
    }

    fn abilities(&self, config: &SourceConfig, about: About) -> About {
        let sorts = Sort::ALL.map(|sort| sort.name().to_owned()).to_vec();
        About {
            browse: true,
            sorts,
            picture_filter: true,
            suggest: config.search_as_you_type != Some(false),
            ..about
        }
    }

    /// It makes no call, but which facets may be shown can depend on a schema.
    fn describes_itself(&self) -> bool {
        true
    }

    async fn describe(&self, source: &Repository<'_>, about: About) -> Result<About, Error> {
        let facets = facets(source)
            .map(|[name, label, ..]| FacetName { name: (*name).into(), label: (*label).into() });
        Ok(About { facets: facets.collect(), ..about })
    }

    fn supported(&self, query: Query) -> Query {
        query
    }

    async fn search(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Results, Error> {
        search(source, query, window, |_| Some(FACET_VALUES)).await
    }

    async fn item(&self, source: &Repository<'_>, reference: &Reference) -> Result<Item, Error> {
        let id = Some(&reference.id).filter(|id| is_csid(id)).ok_or(Code::NotFound)?;
        let reply = ask(source, &json!({ "query": { "term": { "ecm:name": id } }, "size": 1 })).await?;
        hits(&reply)
            .filter_map(|record| item(source, record))
            .find(|item| item.id == *id)
            .ok_or_else(|| Code::NotFound.into())
    }

    fn suggests(&self) -> bool {
        true
    }

    async fn suggest(&self, source: &Repository<'_>, text: &str) -> Result<Vec<String>, Error> {
        titles(self, source, text).await
    }

    async fn facet(
        &self,
        source: &Repository<'_>,
        query: &Query,
        name: &str,
        find: &str,
    ) -> Result<Facet, Error> {
        let counted =
            search(source, query, 0..0, |own| (own == name).then_some(FACET_VALUES_SEARCHED)).await?.facets;
        let mut facet = counted.into_iter().find(|facet| facet.name == name).ok_or(Code::InvalidFilter)?;
        facet.values.retain(|value| value.value.to_lowercase().contains(&find.to_lowercase()));
        facet.more |= facet.values.len() > 3 * FACET_VALUES;
        facet.values.truncate(3 * FACET_VALUES);
        Ok(facet)
    }
}

fn facets<'a>(source: &'a Repository<'_>) -> impl Iterator<Item = &'static [&'static str; 4]> + 'a {
    FACETS.iter().filter(|[_, _, shows, _]| fields::shown(source, shows).is_some())
}

/// `values_wanted` says how many of a facet's values to count, if any.
async fn search(
    source: &Repository<'_>,
    query: &Query,
    window: Range<u32>,
    values_wanted: impl Fn(&str) -> Option<usize>,
) -> Result<Results, Error> {
    if window.start >= DEPTH {
        return Err(Error::with_message(
            Code::PageTooDeep,
            "Only the first 10,000 results can be shown. Narrow the search.",
        ));
    }
    if !query.filters.iter().all(|(name, _)| facets(source).any(|[own, ..]| own == name)) {
        return Err(Code::InvalidFilter.into());
    }
    let Some(matching) = matching(source, query)? else { return Ok(Results::default()) };
    let chosen = |except: &str| {
        let filter = |[name, _, _, field]: &[&str; 4]| {
            let values: Vec<&String> = query
                .filters
                .iter()
                .filter(|(own, _)| own == name && own != except)
                .map(|(_, value)| value)
                .collect();
            (!values.is_empty()).then(|| json!({ "terms": { *field: values } }))
        };
        json!({ "bool": { "filter": facets(source).filter_map(filter).collect::<Vec<_>>() } })
    };
    let count = |[name, _, _, field]: &[&str; 4]| {
        let witness = json!({ "witness": { "top_hits": { "size": 1, "_source": STANDING } } });
        let values = json!({ "terms": { "field": field, "size": values_wanted(name)? }, "aggs": witness });
        Some(((*name).to_owned(), json!({ "filter": chosen(name), "aggs": { "values": values } })))
    };
    let body = json!({
        "query": matching,
        "post_filter": chosen(""),
        "aggs": facets(source).filter_map(count).collect::<Map<_, _>>(),
        "from": window.start,
        "size": window.end.min(DEPTH) - window.start,
        "sort": [order(source, query.sort), json!({ "ecm:name": "asc" })],
    });
    let reply = ask(source, &body).await?;
    let total = reply["hits"]["total"]
        .as_u64()
        .or(reply["hits"]["total"]["value"].as_u64())
        .ok_or_else(|| bad_reply("it has no hits.total"))?;
    let items: Vec<Option<Item>> =
        hits(&reply).take(window.len()).map(|record| item(source, record)).collect();
    // A gateway that has stopped filtering counts private records, so a value needs a public one that has it.
    let is_witnessed = |bucket: &Value, value: &str| {
        let mut on_page =
            items.iter().flatten().flat_map(|item| &item.fields).flat_map(|field| &field.values);
        hits(&bucket["witness"]).any(|record| may_show(source, record)) || on_page.any(|own| own == value)
    };
    let facet = |[name, label, ..]: &[&str; 4]| {
        let counted = &reply["aggregations"][name]["values"];
        let value = |bucket: &Value| {
            let value =
                Some(display_name(bucket["key"].as_str()?)).filter(|value| is_witnessed(bucket, value))?;
            Some(FacetValue { value: value.into(), count: bucket["doc_count"].as_u64()? as u32 })
        };
        let values = counted["buckets"].as_array().into_iter().flatten().filter_map(value).collect();
        Facet {
            name: (*name).into(),
            label: (*label).into(),
            values,
            more: counted["sum_other_doc_count"].as_u64().is_some_and(|others| others > 0),
        }
    };
    Ok(Results { facets: facets(source).map(facet).collect(), ..source.results(total as u32, items) })
}

/// The query, over visible fields only: `all_field` would let a search confirm private text.
/// `None` if nothing can match.
fn matching(source: &Repository<'_>, query: &Query) -> Result<Option<Value>, Error> {
    let terms = if query.text.is_empty() { Vec::new() } else { terms(criteria(source.config, &query.text)?) };
    let suffixes = || [""].into_iter().chain(source.guess("text_suffixes").split_whitespace());
    let names = |field: &fields::Allowed| {
        let path = field.path.replace("/*", "").replace('/', ".");
        suffixes().map(move |suffix| format!("{COMMON}:{path}{suffix}"))
    };
    let searched: Vec<String> = fields::visible(source).flat_map(names).collect();
    let can_match = query.text.is_empty() || !(terms.is_empty() || searched.is_empty());
    let phrase = |runs: &Vec<String>| json!({ "multi_match": { "query": runs.join(" "), "type": "phrase", "fields": searched, "lenient": true } });

    let mut filters = Vec::new();
    if !query.item_type.is_empty() {
        let Some([_, _, _, field]) = facets(source).find(|[name, ..]| *name == "type") else {
            return Ok(None);
        };
        filters.push(json!({ "term": { *field: query.item_type } }));
    }
    if query.with_picture {
        filters.push(json!({ "term": { "collectionspace_denorm:hasMedia": true } }));
    }
    if query.from.or(query.to).is_some() && fields::shown(source, "dateDisplayDate").is_some() {
        filters.push(json!({ "range": { YEARS: { "gte": query.from, "lte": query.to } } }));
    }
    Ok(can_match.then(
        || json!({ "bool": { "must": terms.iter().map(phrase).collect::<Vec<_>>(), "filter": filters } }),
    ))
}

fn order(source: &Repository<'_>, sort: Sort) -> Value {
    let shows = |name| fields::shown(source, name).is_some();
    match sort {
        Sort::Title if shows("title") => json!({ "collectionspace_denorm:title": "asc" }),
        Sort::Oldest if shows("dateDisplayDate") => json!({ YEARS: "asc" }),
        Sort::Newest if shows("dateDisplayDate") => json!({ YEARS: "desc" }),
        _ => json!("_score"),
    }
}

async fn ask(source: &Repository<'_>, body: &Value) -> Result<Value, Error> {
    // The gateway filters only when the type is exactly this, with no charset.
    let reply = source
        .send(Request::post(source.config.under("es/_search"), "application/json", body.to_string()))
        .await?;
    if reply.status != 200 {
        return Err(status_error(reply.status));
    }
    let json: Value =
        serde_json::from_slice(&reply.body).map_err(|error| bad_reply(format!("it is not JSON: {error}")))?;
    let is_whole = json["hits"]["hits"].is_array() && json["timed_out"] != true;
    is_whole.then_some(json).ok_or_else(|| bad_reply("it is not a whole Elasticsearch answer"))
}

fn hits(reply: &Value) -> impl Iterator<Item = &Value> {
    reply["hits"]["hits"].as_array().into_iter().flatten().map(|hit| &hit["_source"])
}

/// The texts at `path`, through any lists on the way.
fn values<'a>(value: &'a Value, path: &[&str]) -> Vec<&'a str> {
    match (value, path) {
        (Value::Array(list), _) => list.iter().flat_map(|member| values(member, path)).collect(),
        (_, [key, rest @ ..]) => values(&value[key], rest),
        _ => Vec::from_iter(value.as_str()),
    }
}

fn may_show(source: &Repository<'_>, record: &Value) -> bool {
    let [publish_to, workflow, life_cycle] = STANDING.map(|key| values(record, &[key]));
    is_public(source, publish_to.into_iter(), &[workflow, life_cycle].concat().concat())
}

fn item(source: &Repository<'_>, record: &Value) -> Option<Item> {
    let common = |path: &str| {
        values(record, &format!("{COMMON}:{path}").split('/').filter(|key| *key != "*").collect::<Vec<_>>())
    };

    let id = record["ecm:name"].as_str().filter(|id| is_csid(id) && may_show(source, record))?;
    // The gateway lists only published media, and refuses any other.
    let media: Vec<&str> =
        values(record, &["collectionspace_denorm:mediaCsid"]).into_iter().filter(|id| is_csid(id)).collect();
    let picture = |id: &str, size: &str| Media {
        src: source.config.under(&format!("cspace-services/media/{id}/blob/derivatives/{size}/content")),
        ..Media::default()
    };
    Some(Item {
        thumbnail: media.first().map(|id| picture(id, "Medium")),
        images: media.iter().map(|id| picture(id, "OriginalJpeg")).collect(),
        ..fields::item(source, id, common)
    })
}
