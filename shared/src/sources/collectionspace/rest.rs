//! The REST API. A list says nothing of what is published, so every result is read in full.

use std::ops::Range;

use async_trait::async_trait;
use url::Url;

use super::fields::{self, Extras, Part};
use super::nxql;
use super::publishing::{is_csid, is_deleted, is_public};
use super::words::{self, Term};
use crate::budget::if_afforded;
use crate::http::{Reply, Request, encode_pairs};
use crate::plan::{Mapping, Record};
use crate::reference::Reference;
use crate::settings::SourceConfig;
use crate::sources::protocol::{Download, Protocol};
use crate::sources::repository::Repository;
use crate::xml::{Tree, bad_reply};
use crate::{About, Code, Error, Item, Media, Query, Related, Sort, Window};

const OBJECTS: &str = "collectionobjects";
const MEDIA: &str = "media";
/// Pictures, and related objects, that are read for one item.
const RELATED_READ: usize = 15;
/// Acquisitions, and exhibitions, that are read for one item.
const PROCEDURES_READ: usize = 3;

pub struct Rest;

#[async_trait(?Send)]
impl Protocol for Rest {
    fn guesses(&self) -> &'static [(&'static str, &'static str)] {
        &[("publish_to", "all cspacepub")]
    }

    fn mapping(&self, _: &SourceConfig) -> Mapping {
        fields::mapping()
    }

    fn abilities(&self, config: &SourceConfig, about: About) -> About {
        // Each search is dozens of calls, so none is made while typing unless that is asked for.
        let is_quick = config.search_as_you_type == Some(true);
        let sorts = Sort::ALL.map(|sort| sort.name().to_owned()).to_vec();
        About { browse: true, sorts, suggest: is_quick, search_as_you_type: Some(is_quick), ..about }
    }

    fn supported(&self, query: Query) -> Query {
        Query { sort: query.sort, from: query.from, to: query.to, ..query.plain() }
    }

    fn largest_page(&self) -> u32 {
        40
    }

    async fn find(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Window<Record>, Error> {
        let Some(terms) = words::terms(source, query)? else { return Ok(Window::default()) };
        let Some(condition) = nxql::condition(source, &terms, query) else { return Ok(Window::default()) };
        let listed = list_window(source, &condition, query.sort, window).await?;
        let found = source.affordable(listed.ids.iter().map(|id| object(source, id))).await?;

        let mut public_item = source.public_items();
        let mut result = |record: Option<Record>| {
            let record = record
                .filter(|record| public_item(record).is_some_and(|item| matches(&item, &terms, query)))?;
            Some(Record {
                thumbnail: Some(source.guarded(&[&record.id, "", "Medium"])),
                brief: true,
                ..record
            })
        };
        Ok(source.window(listed.total, found.into_iter().map(&mut result).collect()))
    }

    async fn record(&self, source: &Repository<'_>, reference: &Reference) -> Result<Record, Error> {
        let id = &reference.id;
        let common = read(source, OBJECTS, id).await?.ok_or(Code::NotFound)?;
        // In the order in which they matter, since the calls may run out.
        let pictures = related(source, MEDIA, id, RELATED_READ, async |id| picture(source, id).await).await?;
        let extras = Extras {
            credit_lines: related_texts(source, id, fields::CREDIT_LINE, "acquisitions", "creditLine").await,
            exhibitions: related_texts(source, id, fields::EXHIBITION, "exhibitions", "title").await,
            years: years(&common),
        };
        let mut record = fields::record(source, id, &common, &extras);
        add_pictures(source, &mut record, pictures);

        let other = async |other: &str| if other == id { Ok(None) } else { object(source, other).await };
        let others = related(source, OBJECTS, id, RELATED_READ, other).await?;
        // Each has hidden fields of its own, which its title may repeat.
        let public = others.iter().map(|(_, other)| other).filter_map(source.public_items());
        let related = |other: Item| Related { id: other.id, title: other.title, relation: String::new() };
        record.related = public.map(related).collect();
        Ok(record)
    }

    fn related_reference(&self, source: &Repository<'_>, id: &str, clues: &[&str]) -> Option<String> {
        Some(source.reference(id, clues))
    }

    fn suggests(&self) -> bool {
        true
    }

    async fn suggest(&self, source: &Repository<'_>, text: &str) -> Result<Vec<String>, Error> {
        words::titles(self, source, text).await
    }

    fn guards_media(&self) -> bool {
        true
    }

    /// The parts are an object, its media record or nothing for its first, and a size.
    async fn download(&self, source: &Repository<'_>, parts: &[String]) -> Result<Download, Error> {
        let [id, media, size] = parts else { return Err(Code::NotFound.into()) };
        read(source, OBJECTS, id).await?.ok_or(Code::NotFound)?;
        let candidates = match media.is_empty() {
            true => related_ids(source, MEDIA, id, RELATED_READ).await?,
            false => vec![media.clone()],
        };
        for media in candidates {
            if picture(source, &media).await?.is_some() {
                let address = source.config.under(&format!("media/{media}/blob/derivatives/{size}/content"));
                return Url::parse(&address).map(Download::From).map_err(|_| Code::NotFound.into());
            }
        }
        Err(Code::NotFound.into())
    }
}

/// Whether what a visitor can see answers the query. The server may have matched anything, or everything.
fn matches(item: &Item, terms: &[Term], query: &Query) -> bool {
    let values = item.fields.iter().flat_map(|field| &field.values).chain(&item.subjects);
    let values: Vec<String> = values.map(|value| value.to_lowercase()).collect();
    let holds = |value: &str, runs: &[String]| {
        runs.iter().try_fold(value, |rest, run| Some(rest.split_once(&run.to_lowercase())?.1)).is_some()
    };
    let has_words = terms.iter().all(|runs| values.iter().any(|value| holds(value, runs)));
    let wanted_type = query.item_type.to_lowercase();
    let names = fields::public_values(item, fields::OBJECT_NAME);
    let has_type =
        wanted_type.is_empty() || names.iter().any(|name| name.to_lowercase().contains(&wanted_type));
    has_words && has_type && fields::is_in_years(item, query)
}

async fn get(source: &Repository<'_>, path: &str, arguments: &[(&str, &str)]) -> Result<Reply, Error> {
    let query = encode_pairs(&[arguments, &[("wf_deleted", "false")]].concat());
    let request = Request::get(format!("{}?{query}", source.config.under(path)));
    source.send(request.with_log_in(source.credentials)).await
}

/// An account's role may allow it objects and nothing else, and a tenant may lack a service.
fn is_absent(reply: &Reply, service: &str) -> bool {
    reply.status == 404 || (reply.status == 403 && service != OBJECTS)
}

struct Listed {
    total: u32,
    ids: Vec<String>,
}

fn read_list(source: &Repository<'_>, reply: &Reply) -> Result<Listed, Error> {
    let list = source.document(reply, "abstract-common-list")?;
    let total = list.text_at("totalItems").parse().map_err(|_| bad_reply("its list has no totalItems"))?;
    let ids = list.all("list-item").iter().map(|item| item.text_at("csid").to_owned()).collect();
    Ok(Listed { total, ids })
}

async fn list_window(
    source: &Repository<'_>,
    condition: &str,
    sort: Sort,
    window: Range<u32>,
) -> Result<Listed, Error> {
    // A window that does not start on a page of its own size lies across two.
    let size = window.len().max(1) as u32;
    let pages = window.start / size..=window.end.saturating_sub(1).max(window.start) / size;
    let (size_text, order) = (size.to_string(), nxql::order(source, sort));
    let list_page = async |page: u32| {
        let arguments =
            [("as", condition), ("sortBy", &order), ("pgSz", &size_text), ("pgNum", &page.to_string())];
        read_list(source, &get(source, OBJECTS, &arguments).await?)
    };
    let lists = source.all(pages.map(list_page)).await?;
    let total = lists.first().map_or(0, |list| list.total);
    let ids = lists.into_iter().flat_map(|list| list.ids.into_iter().take(size as usize));
    Ok(Listed { total, ids: ids.skip((window.start % size) as usize).take(window.len()).collect() })
}

async fn related_ids(
    source: &Repository<'_>,
    service: &str,
    id: &str,
    most: usize,
) -> Result<Vec<String>, Error> {
    let reply = get(source, service, &[("rtSbj", id), ("pgSz", &most.to_string())]).await?;
    if is_absent(&reply, service) {
        return Ok(Vec::new());
    }
    Ok(read_list(source, &reply)?.ids.into_iter().take(most).collect())
}

/// The id of each public related record that the calls stretch to, with what `read` makes of it.
async fn related<T>(
    source: &Repository<'_>,
    service: &str,
    id: &str,
    most: usize,
    read: impl AsyncFn(&str) -> Result<Option<T>, Error>,
) -> Result<Vec<(String, T)>, Error> {
    let ids = if_afforded(related_ids(source, service, id, most).await)?.unwrap_or_default();
    let records = source.affordable(ids.iter().map(|id| read(id))).await?;
    Ok(ids.into_iter().zip(records).filter_map(|(id, record)| Some((id, record?))).collect())
}

/// The record's common part, if it exists, is published and is not deleted.
async fn read(source: &Repository<'_>, service: &str, id: &str) -> Result<Option<Tree>, Error> {
    if !is_csid(id) {
        return Ok(None);
    }
    let reply = get(source, &format!("{service}/{id}"), &[]).await?;
    if is_absent(&reply, service) {
        return Ok(None);
    }
    let document = source.document(&reply, "document")?;
    let state = document.text_at("collectionspace_core workflowState").to_owned();
    let common = document.children.into_iter().find(|part| part.is(&format!("{service}_common")));
    Ok(common.filter(|common| match service {
        // An acquisition cannot be published. The public browser shows its credit line, and nothing else.
        "acquisitions" => !is_deleted(&state),
        _ => is_public(source, common.texts("publishToList/*").iter().map(String::as_str), &state),
    }))
}

/// The values of `field`, from the `element` of the object's records in another service.
async fn related_texts(
    source: &Repository<'_>,
    id: &str,
    field: &str,
    service: &str,
    element: &str,
) -> Vec<String> {
    if fields::shown(source, field).is_none() {
        return Vec::new();
    }
    let records =
        related(source, service, id, PROCEDURES_READ, async |id| read(source, service, id).await).await;
    // The object is worth showing without them.
    records.unwrap_or_default().iter().flat_map(|(_, common)| common.texts(element)).collect()
}

async fn picture(source: &Repository<'_>, id: &str) -> Result<Option<Tree>, Error> {
    Ok(read(source, MEDIA, id).await?.filter(|media| !media.text_at("blobCsid").is_empty()))
}

fn add_pictures(source: &Repository<'_>, record: &mut Record, pictures: Vec<(String, Tree)>) {
    let object_id = record.id.clone();
    for (id, media) in pictures {
        record.thumbnail.get_or_insert_with(|| source.guarded(&[&object_id, &id, "Medium"]));
        let link = source.guarded(&[&object_id, &id, "OriginalJpeg"]);
        fields::add_picture(source, record, Media { id, ..link }, media.text_at("altText"));
    }
}

async fn object(source: &Repository<'_>, id: &str) -> Result<Option<Record>, Error> {
    let record = |common: Tree| {
        fields::record(source, id, &common, &Extras { years: years(&common), ..Extras::default() })
    };
    Ok(read(source, OBJECTS, id).await?.map(record))
}

/// From the years that the cataloguer entered with the date. The time stamps beside them end a day late.
fn years(common: &Tree) -> Option<[i32; 2]> {
    let mut years = Vec::new();
    for date in common.at_path("objectProductionDateGroupList/*") {
        for end in ["dateEarliestSingle", "dateLatest"] {
            let sign = if date.text_at(&format!("{end}Era")).contains("name(bce)") { -1 } else { 1 };
            years.extend(
                date.text_at(&format!("{end}Year")).parse::<i16>().map(|year| sign * i32::from(year)),
            );
        }
    }
    years.iter().copied().min().zip(years.iter().copied().max()).map(<[i32; 2]>::from)
}

impl Part for &Tree {
    fn at_path(self, path: &str) -> Vec<Self> {
        let step = |found: Vec<Self>, name: &str| {
            let children = found.into_iter().flat_map(|element| &element.children);
            children.filter(|child| name == "*" || child.name == name).collect()
        };
        path.split('/').fold(vec![self], step)
    }

    fn text(self) -> String {
        self.text.clone()
    }
}
