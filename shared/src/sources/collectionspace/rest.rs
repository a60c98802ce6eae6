//! The REST API. A list says nothing of what is published, so every result is read in full.

use std::ops::Range;

use async_trait::async_trait;
use url::Url;

use super::{fields, is_csid, is_public, terms, titles};
use crate::config::SourceConfig;
use crate::http::{Request, encode, encode_pairs};
use crate::sources::{Download, Protocol, Reference, Repository, criteria};
use crate::xml::{Tree, bad_reply};
use crate::{About, Code, Error, Item, Query, Related, Results, Sort};

const COMMON: &str = "collectionobjects_common";
const OBJECTS: &str = "collectionobjects";
/// Further words are checked here and not by the server, whose URLs end at 8 kB.
const TERMS_SENT: usize = 5;
const TERM_URL_BYTES: usize = 54;
/// Pictures, and related objects, that are read for one item.
const RELATED_READ: &str = "15";

pub struct Rest;

#[async_trait(?Send)]
impl Protocol for Rest {
    fn guesses(&self) -> &'static [(&'static str, &'static str)] {
        &[("publish_to", "all cspacepub")]
    }

    fn abilities(&self, config: &SourceConfig, about: About) -> About {
        // Each search is dozens of calls, so none is made while typing unless that is asked for.
        let is_quick = config.search_as_you_type == Some(true);
        let sorts = Sort::ALL.map(|sort| sort.name().to_owned()).to_vec();
        About { browse: true, sorts, suggest: is_quick, search_as_you_type: Some(is_quick), ..about }
    }

    fn supported(&self, query: Query) -> Query {
        Query { sort: query.sort, ..query.plain() }
    }

    fn largest_page(&self) -> u32 {
        40
    }

    async fn search(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Results, Error> {
        let terms =
            if query.text.is_empty() { Vec::new() } else { terms(criteria(source.config, &query.text)?) };
        let Some(condition) = condition(source, &terms, &query.item_type)
            .filter(|_| query.text.is_empty() || !terms.is_empty())
        else {
            return Ok(Results::default());
        };
        // A window that does not start on a page of its own size lies across two.
        let size = window.len().max(1) as u32;
        let pages = window.start / size..=window.end.saturating_sub(1).max(window.start) / size;
        let (size_text, order) = (size.to_string(), order(source, query.sort));
        let list_page = async |page: u32| {
            list(
                source,
                OBJECTS,
                &[("as", &condition), ("sortBy", &order), ("pgSz", &size_text), ("pgNum", &page.to_string())],
            )
            .await
        };
        let lists = source.all(pages.map(list_page)).await?;
        let total = lists.first().map_or(0, |(total, _)| *total);
        let ids = lists
            .iter()
            .flat_map(|(_, ids)| ids.iter().take(size as usize))
            .skip((window.start % size) as usize)
            .take(window.len());

        let found = source.all(ids.map(|id| object(source, id))).await?;
        let is_match = |item: &Item| {
            matches(item, &terms) && (query.item_type.is_empty() || has_type(item, &query.item_type))
        };
        let brief = |item: Item| Item {
            thumbnail: Some(source.guarded(&[&item.id, "", "Medium"])),
            brief: true,
            ..item
        };
        Ok(source.results(total, found.into_iter().map(|item| item.filter(is_match).map(brief)).collect()))
    }

    async fn item(&self, source: &Repository<'_>, reference: &Reference) -> Result<Item, Error> {
        let id = &reference.id;
        let mut item = object(source, id).await?.ok_or(Code::NotFound)?;
        let media_ids = related_ids(source, "media", id).await?;
        let are_public = source.all(media_ids.iter().map(|media| is_public_picture(source, media))).await?;
        let pictures: Vec<&String> = media_ids
            .iter()
            .zip(are_public)
            .filter_map(|(media, is_public)| is_public.then_some(media))
            .collect();
        item.images = pictures.iter().map(|media| source.guarded(&[id, media, "OriginalJpeg"])).collect();
        item.thumbnail = pictures.first().map(|media| source.guarded(&[id, media, "Medium"]));

        let other_ids = related_ids(source, OBJECTS, id).await?;
        let others = source
            .all(other_ids.iter().filter(|other| *other != id).map(|other| object(source, other)))
            .await?;
        item.related = others
            .into_iter()
            .flatten()
            .map(|other| Related { id: other.id, title: other.title, relation: String::new() })
            .collect();
        Ok(item)
    }

    fn suggests(&self) -> bool {
        true
    }

    async fn suggest(&self, source: &Repository<'_>, text: &str) -> Result<Vec<String>, Error> {
        titles(self, source, text).await
    }

    fn guards_media(&self) -> bool {
        true
    }

    /// The parts are an object, its media record or nothing for its first, and a size.
    async fn download(&self, source: &Repository<'_>, parts: &[String]) -> Result<Download, Error> {
        let [id, media, size] = parts else { return Err(Code::NotFound.into()) };
        public_record(source, OBJECTS, id).await?.ok_or(Code::NotFound)?;
        for media in
            if media.is_empty() { related_ids(source, "media", id).await? } else { vec![media.clone()] }
        {
            if is_public_picture(source, &media).await? {
                let address = source.config.under(&format!("media/{media}/blob/derivatives/{size}/content"));
                return Url::parse(&address).map(Download::From).map_err(|_| Code::NotFound.into());
            }
        }
        Err(Code::NotFound.into())
    }
}

/// The `as` argument, in parentheses of its own. `None` if no visible field could match.
fn condition(source: &Repository<'_>, terms: &[Vec<String>], item_type: &str) -> Option<String> {
    let any_of = |clauses: Vec<String>| (!clauses.is_empty()).then(|| format!("({})", clauses.join(" OR ")));
    let like = |path: &str, runs: &[String]| {
        let mut pattern: String = runs.join("%").chars().take(TERM_URL_BYTES).collect();
        while encode(&pattern).len() > TERM_URL_BYTES {
            pattern.pop();
        }
        format!("{COMMON}:{path} ILIKE '%{pattern}%'")
    };
    let published = |id: &str| format!("{COMMON}:publishToList/* LIKE '%:item:name({id})%'");
    let mut clauses = vec![any_of(source.guess("publish_to").split_whitespace().map(published).collect())?];
    let mut longest: Vec<&Vec<String>> = terms.iter().collect();
    longest.sort_by_key(|runs| std::cmp::Reverse(runs.concat().len()));
    for runs in longest.into_iter().take(TERMS_SENT) {
        clauses.push(any_of(
            fields::visible(source)
                .filter(|field| field.is_searched)
                .map(|field| like(field.path, runs))
                .collect(),
        )?);
    }
    if !item_type.is_empty() {
        clauses.push(like(fields::shown(source, "objectName")?.path, &super::terms(item_type).concat()));
    }
    Some(format!("({})", clauses.join(" AND ")))
}

/// The server does not rank. The object number settles every order, so that pages hold still.
fn order(source: &Repository<'_>, sort: Sort) -> String {
    const DATE: &str = "objectProductionDateGroupList/0/dateEarliestScalarValue";
    let first = match sort {
        Sort::Title if fields::shown(source, "title").is_some() => {
            format!("{COMMON}:titleGroupList/0/title, ")
        }
        Sort::Oldest if fields::shown(source, "dateDisplayDate").is_some() => format!("{COMMON}:{DATE}, "),
        Sort::Newest if fields::shown(source, "dateDisplayDate").is_some() => {
            format!("{COMMON}:{DATE} DESC, ")
        }
        _ => String::new(),
    };
    format!("{first}{COMMON}:objectNumber")
}

/// Whether the words are in what a visitor can see. The server may have matched anything, or everything.
fn matches(item: &Item, terms: &[Vec<String>]) -> bool {
    let values: Vec<String> = item
        .fields
        .iter()
        .flat_map(|field| &field.values)
        .chain(&item.subjects)
        .map(|value| value.to_lowercase())
        .collect();
    let holds = |value: &str, runs: &[String]| {
        runs.iter().try_fold(value, |rest, run| Some(rest.split_once(&run.to_lowercase())?.1)).is_some()
    };
    terms.iter().all(|runs| values.iter().any(|value| holds(value, runs)))
}

fn has_type(item: &Item, wanted: &str) -> bool {
    let names = item.fields.iter().filter(|field| field.name == "objectName").flat_map(|field| &field.values);
    names.into_iter().any(|name| name.to_lowercase().contains(&wanted.to_lowercase()))
}

async fn get(
    source: &Repository<'_>,
    path: &str,
    arguments: &[(&str, &str)],
) -> Result<crate::http::Reply, Error> {
    let query = encode_pairs(&[arguments, &[("wf_deleted", "false")]].concat());
    source
        .send(Request::get(format!("{}?{query}", source.config.under(path))).with_log_in(source.credentials))
        .await
}

/// The total, and this page's ids.
async fn list(
    source: &Repository<'_>,
    service: &str,
    arguments: &[(&str, &str)],
) -> Result<(u32, Vec<String>), Error> {
    let list = source.document(&get(source, service, arguments).await?, "abstract-common-list")?;
    let total = list.text_at("totalItems").parse().map_err(|_| bad_reply("its list has no totalItems"))?;
    Ok((total, list.all("list-item").iter().map(|item| item.text_at("csid").to_owned()).collect()))
}

async fn related_ids(source: &Repository<'_>, service: &str, id: &str) -> Result<Vec<String>, Error> {
    let (_, mut ids) = list(source, service, &[("rtSbj", id), ("pgSz", RELATED_READ)]).await?;
    ids.truncate(RELATED_READ.parse().unwrap_or(0));
    Ok(ids)
}

/// The record's common part, if it exists, is published and is not deleted.
async fn public_record(source: &Repository<'_>, service: &str, id: &str) -> Result<Option<Tree>, Error> {
    if !is_csid(id) {
        return Ok(None);
    }
    let reply = get(source, &format!("{service}/{id}"), &[]).await?;
    if reply.status == 404 {
        return Ok(None);
    }
    let document = source.document(&reply, "document")?;
    let state = document.text_at("collectionspace_core workflowState").to_owned();
    let common = document.children.into_iter().find(|part| part.is(&format!("{service}_common")));
    Ok(common.filter(|common| is_public(source, values(common, "publishToList/*").into_iter(), &state)))
}

async fn is_public_picture(source: &Repository<'_>, id: &str) -> Result<bool, Error> {
    Ok(public_record(source, "media", id).await?.is_some_and(|media| !media.text_at("blobCsid").is_empty()))
}

async fn object(source: &Repository<'_>, id: &str) -> Result<Option<Item>, Error> {
    Ok(public_record(source, OBJECTS, id)
        .await?
        .map(|common| fields::item(source, id, |path| values(&common, path))))
}

fn values<'a>(part: &'a Tree, path: &str) -> Vec<&'a str> {
    let step = |found: Vec<&'a Tree>, name: &str| {
        found
            .into_iter()
            .flat_map(|element| &element.children)
            .filter(|child| name == "*" || child.name == name)
            .collect()
    };
    path.split('/').fold(vec![part], step).into_iter().map(|element| element.text.as_str()).collect()
}
