//! Any JSON search API, as `[source.json]` describes it.

mod key;
mod values;

use std::cell::Cell;
use std::collections::HashSet;
use std::ops::Range;

use async_trait::async_trait;
use serde_json::Value;

use super::paging::{self, Page};
use super::protocol::Protocol;
use super::repository::{Repository, fill};
use crate::http::{Request, encode, is_same_server, public_link, status_error};
use crate::plan::{Judge, Mapping, Plan, Record, Standings};
use crate::reference::Reference;
use crate::roles::Role;
use crate::settings::{JsonConfig, SourceConfig, Syntax, lists};
use crate::xml::bad_reply;
use crate::{Code, Error, Media, Query, Window};
pub(super) use key::spellings;

/// How many of an API's pages may go to make one of ours.
const MOST_PAGES: u32 = 10;

pub struct Json;

#[async_trait(?Send)]
impl Protocol for Json {
    fn check(&self, config: &SourceConfig) -> Result<(), String> {
        let json = config.json.as_ref().ok_or("add [source.json], with `total`, `id` and `record_url`")?;
        let url = search_template(config);
        if !url.contains("{query}") || !(url.contains("{offset}") || url.contains("{page}")) {
            return Err("`url` needs {query}, and {offset} or {page}".into());
        }
        if !config.item_types.is_empty() && !url.contains("{type}") {
            return Err("with `item_types`, `url` needs {type}".into());
        }
        let is_beside =
            public_link(&json.record_url, None).is_some_and(|url| is_same_server(&config.url, &url));
        if !is_beside || !json.record_url.contains("{id}") {
            return Err("`record_url` is an address on the same server as `url`, with {id}".into());
        }
        match [&json.picture_url, &json.link_url].into_iter().flatten().any(|url| url.contains("{key}")) {
            true => Err("visitors get `picture_url` and `link_url`, so those cannot hold {key}".into()),
            false => Ok(()),
        }
    }

    fn needs_key(&self, config: &SourceConfig) -> bool {
        let of_json = |json: &JsonConfig| json.key_header.is_some() || json.record_url.contains("{key}");
        search_template(config).contains("{key}") || config.json.as_ref().is_some_and(of_json)
    }

    /// An address that the config makes is not replaced by a field that looks like one.
    fn mapping(&self, config: &SourceConfig) -> Mapping {
        let is_made = |role: &Role| match (role, &config.json) {
            (Role::Link, Some(json)) => json.link_url.is_some(),
            (Role::Picture, Some(json)) => json.picture_url.is_some(),
            _ => false,
        };
        let mut mapping = Mapping::by_names();
        mapping.guessed.retain(|role| !is_made(role));
        mapping
    }

    /// An API sends whatever it has, so only what the owner names is trusted to be public.
    fn adjust_plan(&self, config: &SourceConfig, plan: &mut Plan) {
        let named = Standings::named_by(config);
        let id = config.json.iter().map(|json| &json.id).filter(|id| !lists(&named, id));
        plan.standings.unused.extend(id.cloned());
        plan.standings.vouched_for = Some(named);
        plan.standings.has_servers_fields = true;
    }

    async fn find(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Window<Record>, Error> {
        let json = settings(source)?;
        let template = search_template(source.config);
        if !query.item_type.is_empty() && !template.contains("{type}") {
            return Err(Code::UnknownType.into());
        }
        // The owner's `browse` is in the API's own syntax.
        let criteria = source.criteria(&query.text)?;
        let words = if query.text.is_empty() { criteria.to_owned() } else { as_words(criteria, json.syntax) };
        if words.is_empty() && !query.text.is_empty() {
            return Ok(Window::default());
        }
        let (words, item_type) = (encode(words), encode(as_value(&query.item_type, json.syntax)));
        let size = if template.contains("{size}") {
            (window.len() as u32).clamp(1, json.largest_page)
        } else {
            json.largest_page
        };

        let (asked, given) = (Cell::new(size), Cell::new(size));
        let fetch = async |number: u32| {
            let size = asked.get();
            let [offset, page, size] =
                [number.saturating_mul(size), number.saturating_add(1), size].map(|n| n.to_string());
            let values = [
                ("query", &*words),
                ("type", &item_type),
                ("offset", &offset),
                ("page", &page),
                ("size", &size),
            ];
            let (reply, header) = call(source, &template, &values).await?.ok_or_else(|| status_error(404))?;
            read_page(json, reply, header).inspect(|page| given.set(page.found.len() as u32))
        };
        let mut outcome = paging::covering(window.clone(), size, &fetch).await;
        // An API may cut a page down and say nothing of it.
        if outcome.is_err() && (size.div_ceil(MOST_PAGES)..size).contains(&given.get()) {
            asked.set(given.get());
            outcome = paging::covering(window, asked.get(), &fetch).await;
        }
        let Page { total, found } = outcome?;
        let mut judge = Judge::new(&source.plan.rules);
        let mut records: Vec<_> =
            found.iter().map(|value| record(json, value, &mut judge).map(Some)).collect::<Result<_, _>>()?;
        let mut ids = HashSet::new();
        records.iter_mut().for_each(|record| drop(record.take_if(|record| !ids.insert(record.id.clone()))));
        Ok(source.window(total, records))
    }

    async fn record(&self, source: &Repository<'_>, reference: &Reference) -> Result<Record, Error> {
        let (json, id) = (settings(source)?, reference.id.as_str());
        // A step of dots would lead to another of the server's routes, with the key.
        if id.split('/').any(|step| !step.is_empty() && step.bytes().all(|byte| byte == b'.')) {
            return Err(Code::NotFound.into());
        }
        let is_in_path = json.record_url.split('?').next().is_some_and(|path| path.contains("{id}"));
        let written = if is_in_path { as_a_path(id) } else { encode(as_value(id, json.syntax)) };
        let (reply, _) = call(source, &json.record_url, &[("id", &written)]).await?.ok_or(Code::NotFound)?;
        let found = values::at(&reply, &json.record).ok_or_else(|| nothing_at("record", &json.record))?;
        let found =
            found.as_array().map_or(Some(found), |list| list.first()).filter(|found| found.is_object());
        let found = record(json, found.ok_or(Code::NotFound)?, &mut Judge::new(&source.plan.rules))?;
        Some(found).filter(|record| record.id == id).ok_or_else(|| Code::NotFound.into())
    }
}

fn settings<'a>(source: &Repository<'a>) -> Result<&'a JsonConfig, Error> {
    source.config.json.as_ref().ok_or_else(|| Error::with_detail(Code::Misconfigured, "add [source.json]"))
}

/// Reading `url` has encoded the braces in its path.
fn search_template(config: &SourceConfig) -> String {
    config.url.as_str().replace("%7B", "{").replace("%7D", "}")
}

fn as_words(text: &str, syntax: Syntax) -> String {
    let quoted = |word: &str| format!("\"{}\"", as_value(word, syntax));
    match syntax {
        Syntax::Plain => text.to_owned(),
        Syntax::Lucene => {
            let words = text.split([' ', '"']).filter(|word| word.contains(char::is_alphanumeric));
            words.map(quoted).collect::<Vec<_>>().join(" AND ")
        }
    }
}

/// In Lucene's syntax, for between quotes. Solr reads `${…}` as a macro even there.
fn as_value(text: &str, syntax: Syntax) -> String {
    match syntax {
        Syntax::Plain => text.to_owned(),
        Syntax::Lucene => text.replace('\\', "\\\\").replace('"', "\\\"").replace('{', "\\{"),
    }
}

/// The reply and any header that holds the total. `None` for a 404.
async fn call(
    source: &Repository<'_>,
    template: &str,
    values: &[(&str, &str)],
) -> Result<Option<(Value, Option<String>)>, Error> {
    let json = settings(source)?;
    let is_unset = |pair: &&str| values.contains(&("type", "")) && pair.contains("{type}");
    let (path, query) = template.split_once('?').unwrap_or((template, ""));
    let pairs: Vec<&str> = query.split('&').filter(|pair| !is_unset(pair)).collect();
    let template = format!("{path}?{}", pairs.join("&"));
    let key = encode(source.key.unwrap_or_default());
    let url = fill(template.trim_end_matches('?'), &[values, &[("key", &key)]].concat());
    let url = public_link(&url, None).ok_or(Code::InvalidQuery)?;

    let mut request =
        Request::get(url.into()).with("Accept", "application/json".into()).with_log_in(source.credentials);
    request.headers.extend(json.key_header.zip(source.key).map(|(header, key)| header.carrying(key)));
    let (reply, header) = match json.total.strip_prefix("header:") {
        Some(name) => source.send_reading(request, name.trim()).await?,
        None => (source.send(request).await?, None),
    };
    if reply.status == 404 {
        return Ok(None);
    }
    let mut value = source.json(&reply)?;
    if let Some(key) = source.key {
        key::remove(&mut value, &spellings(key));
    }
    Ok(Some((value, header)))
}

fn nothing_at(key: &str, path: &str) -> Error {
    bad_reply(format!("it has nothing of use at \"{path}\"; correct `{key}` under [source.json]"))
}

fn read_page(json: &JsonConfig, reply: Value, header: Option<String>) -> Result<Page<Value>, Error> {
    let total = header.or_else(|| values::text(values::at(&reply, &json.total)?));
    let total: u64 =
        total.and_then(|total| total.trim().parse().ok()).ok_or_else(|| nothing_at("total", &json.total))?;
    let found = match values::at(&reply, &json.records) {
        Some(Value::Array(found)) => found.clone(),
        // Some leave out an empty list.
        None | Some(Value::Null) if total == 0 => Vec::new(),
        _ => return Err(nothing_at("records", &json.records)),
    };
    Ok(Page { total: total.try_into().unwrap_or(u32::MAX), found })
}

fn record(json: &JsonConfig, value: &Value, judge: &mut Judge) -> Result<Record, Error> {
    let id = values::at(value, &json.id).and_then(values::text).filter(|id| !id.is_empty());
    let mut record = Record { id: id.ok_or_else(|| nothing_at("id", &json.id))?, ..Record::default() };
    record.fields = values::fields(value, judge);
    record.url = json.link_url.as_deref().and_then(|template| made_of(template, value)).unwrap_or_default();
    let picture = json.picture_url.as_deref().and_then(|template| made_of(template, value));
    record.thumbnail = picture.map(|src| Media { src, ..Media::default() });
    record.images.extend(record.thumbnail.clone());
    Ok(record)
}

/// `None` if the record lacks a value that the template names.
fn made_of(template: &str, record: &Value) -> Option<String> {
    let mut pieces = template.split('{');
    let mut address = pieces.next()?.to_owned();
    for piece in pieces {
        let (path, rest) = piece.split_once('}')?;
        let value = values::text(values::at(record, path)?).filter(|value| !value.is_empty())?;
        let ends_the_path = rest.is_empty() && !address.contains('?');
        address += &match value.split_once('?') {
            // A value that the address starts with is itself an address.
            _ if address.is_empty() => value.clone(),
            Some((path, query)) if ends_the_path => format!("{}?{query}", as_a_path(path)),
            _ => as_a_path(&value),
        };
        address += rest;
    }
    Some(address)
}

fn as_a_path(value: &str) -> String {
    encode(value).replace("%2F", "/")
}
