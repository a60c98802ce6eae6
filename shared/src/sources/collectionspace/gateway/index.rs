//! The gateway's Elasticsearch: asking it, and reading its documents.

use serde_json::Value;

use crate::http::{Request, status_error};
use crate::plan::Record;
use crate::sources::collectionspace::fields::{self, Extras, Part};
use crate::sources::collectionspace::publishing::{is_csid, is_public};
use crate::sources::repository::Repository;
use crate::xml::bad_reply;
use crate::{Error, Media};

pub const ID: &str = "ecm:name";
pub const YEARS: &str = "collectionspace_denorm:prodYears";
const COMMON: &str = "collectionobjects_common";
const CREDIT_LINE: &str = "collectionspace_denorm:creditLine";
const EXHIBITION: &str = "collectionspace_denorm:exhibition";
/// All that says whether a record is public.
pub const STANDING: [&str; 3] = [
    "collectionobjects_common:publishToList",
    "collectionspace_core:workflowState",
    "ecm:currentLifeCycleState",
];

/// The JSON is built by us. None of a visitor's is passed on.
pub async fn ask(source: &Repository<'_>, body: &Value) -> Result<Value, Error> {
    // The gateway filters only when the type is exactly this, with no charset.
    let request = Request::post(source.config.under("es/_search"), "application/json", body.to_string());
    let reply = source.send(request).await?;
    if reply.status != 200 {
        return Err(status_error(reply.status));
    }
    let json: Value =
        serde_json::from_slice(&reply.body).map_err(|error| bad_reply(format!("it is not JSON: {error}")))?;
    let is_whole = json["hits"]["hits"].is_array() && json["timed_out"] != true;
    is_whole.then_some(json).ok_or_else(|| bad_reply("it is not a whole Elasticsearch answer"))
}

pub fn hits(reply: &Value) -> impl Iterator<Item = &Value> {
    reply["hits"]["hits"].as_array().into_iter().flatten().map(|hit| &hit["_source"])
}

pub fn total(reply: &Value) -> Result<u32, Error> {
    let total = &reply["hits"]["total"];
    let total =
        total.as_u64().or(total["value"].as_u64()).ok_or_else(|| bad_reply("it has no hits.total"))?;
    Ok(u32::try_from(total).unwrap_or(u32::MAX))
}

/// The members of a document that [`record`] makes fields of.
pub fn members_read() -> Vec<String> {
    let paths = fields::ALLOWED.iter().flat_map(|field| field.paths);
    let common = paths.map(|path| format!("{COMMON}:{}", path.text().split('/').next().unwrap_or_default()));
    let others = STANDING.into_iter().chain([ID, CREDIT_LINE, EXHIBITION]).map(String::from);
    let mut members: Vec<String> = common.chain(others).collect();
    members.dedup();
    members
}

#[derive(Clone, Copy)]
struct Json<'a> {
    value: &'a Value,
    /// At the top of a document, a member's name starts with its schema's.
    is_common_part: bool,
}

impl Part for Json<'_> {
    fn at_path(self, path: &str) -> Vec<Self> {
        let path = if self.is_common_part { format!("{COMMON}:{path}") } else { path.to_owned() };
        let keys: Vec<&str> = path.split('/').filter(|key| *key != "*").collect();
        let found = members(self.value, &keys).into_iter();
        found.map(|value| Self { value, is_common_part: false }).collect()
    }

    fn text(self) -> String {
        self.value.as_str().unwrap_or_default().into()
    }
}

/// What is at `path`, through any lists on the way.
fn members<'a>(value: &'a Value, path: &[&str]) -> Vec<&'a Value> {
    match (value, path) {
        (Value::Array(list), _) => list.iter().flat_map(|member| members(member, path)).collect(),
        (_, [key, rest @ ..]) => value.get(key).map(|member| members(member, rest)).unwrap_or_default(),
        _ => vec![value],
    }
}

fn texts(document: &Value, path: &str) -> Vec<String> {
    Json { value: document, is_common_part: false }.texts(path)
}

pub fn may_show(source: &Repository<'_>, document: &Value) -> bool {
    let [publish_to, workflow, life_cycle] = STANDING.map(|key| texts(document, key));
    is_public(source, publish_to.iter().map(String::as_str), &[workflow, life_cycle].concat().concat())
}

/// `None` if it is not published.
pub fn record(source: &Repository<'_>, document: &Value) -> Option<Record> {
    let id = document[ID].as_str().filter(|id| is_csid(id) && may_show(source, document))?;
    let years = members(document, &[YEARS]);
    let years = || years.iter().filter_map(|year| i32::try_from(year.as_i64()?).ok());
    let extras = Extras {
        credit_lines: texts(document, CREDIT_LINE),
        exhibitions: texts(document, &format!("{EXHIBITION}/title")),
        years: years().min().zip(years().max()).map(<[i32; 2]>::from),
    };
    let mut record = fields::record(source, id, Json { value: document, is_common_part: true }, &extras);
    add_pictures(source, document, &mut record);
    Some(record)
}

/// The gateway lists only published media, and refuses any other.
fn add_pictures(source: &Repository<'_>, document: &Value, record: &mut Record) {
    let address = |id: &str, size: &str| {
        source.config.under(&format!("cspace-services/media/{id}/blob/derivatives/{size}/content"))
    };
    let ids = texts(document, "collectionspace_denorm:mediaCsid");
    let mut alt_texts = texts(document, "collectionspace_denorm:mediaAltText");
    if alt_texts.len() != ids.len() {
        // Nothing then says which picture each belongs to.
        alt_texts = vec![String::new(); ids.len()];
    }
    for (id, alt_text) in ids.into_iter().zip(alt_texts).filter(|(id, _)| is_csid(id)) {
        record.thumbnail.get_or_insert_with(|| Media { src: address(&id, "Medium"), ..Media::default() });
        let picture = Media { src: address(&id, "OriginalJpeg"), id, ..Media::default() };
        fields::add_picture(source, record, picture, &alt_text);
    }
}
