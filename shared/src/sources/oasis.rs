//! The OASIS middleware. Not yet tried on a live server: its published description leaves out the
//! query syntax and the layout of a record, so those are [`GUESSES`].
//!
//! Every call is a POST, so that no password goes in a URL.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use async_trait::async_trait;

use super::clues::Clue;
use super::protocol::Protocol;
use super::repository::Repository;
use crate::http::{Request, encode_pairs, public_link};
use crate::memo::Memo;
use crate::plan::{Mapping, Record};
use crate::reference::Reference;
use crate::settings::SourceConfig;
use crate::xml::{Tree, bad_reply};
use crate::{About, Code, Error, Field, Place, Query, Sort, Warning, Window};

/// An empty one means that the field is found by its name.
const GUESSES: &[(&str, &str)] = &[
    ("action", "ACT"),
    ("condition", "{query}"),
    ("language", "en"),
    ("first_offset", "0"),
    ("ascending", "1"),
    ("descending", "0"),
    ("visible", ""),
    ("order_by", "title"),
    ("order_by_title", "title"),
    ("order_by_date", "date"),
    ("id", "id resourceid"),
    ("attribute", "attributes attribute"),
    ("title", ""),
    ("type", ""),
    ("subjects", ""),
    ("picture", ""),
    ("link", ""),
];

/// The description spells the second without its r, and a server may not.
const PENDING: [&str; 3] = ["load-pending", "seach-pending", "search-pending"];
/// Milliseconds before each further try. Few, since each is one of a Worker's 50 calls.
const WAITS: [u32; 8] = [100, 200, 400, 800, 1_000, 1_500, 2_000, 3_000];
/// How many of those waits, 1.5 seconds in all, are spent on a slow archive once others have answered.
const WAITS_WITH_RESULTS: usize = 4;
const DESCRIPTION_SECONDS: u32 = 3_600;

#[derive(Default)]
pub struct Oasis(Memo<Description>);

struct Description {
    attributes: Vec<String>,
    labels: HashMap<String, String>,
    archives: Vec<Archive>,
    /// Whether some archives refuse the log-in, and so are not searched.
    is_partly_refused: bool,
}

struct Archive {
    prefix: String,
    name: String,
    base_url: String,
}

/// A search that the server is holding. Dropping it cleans up, however the answer ends.
struct Held<'a> {
    source: &'a Repository<'a>,
    id: String,
}

impl Drop for Held<'_> {
    fn drop(&mut self) {
        self.source.http.send_later(request(self.source, "Cleanup", &[("REQUESTID", &self.id)]));
    }
}

#[async_trait(?Send)]
impl Protocol for Oasis {
    fn guesses(&self) -> &'static [(&'static str, &'static str)] {
        GUESSES
    }

    fn uses_basic_log_in(&self) -> bool {
        false
    }

    fn abilities(&self, _: &SourceConfig, about: About) -> About {
        About { sorts: Sort::ALL.map(|sort| sort.name().to_owned()).to_vec(), ..about }
    }

    fn supported(&self, query: Query) -> Query {
        Query { sort: query.sort, ..query.plain() }
    }

    fn clues(&self) -> &'static [Clue] {
        &[Clue::Words, Clue::Type]
    }

    fn mapping(&self, config: &SourceConfig) -> Mapping {
        Mapping::by_guesses(&config.guess)
    }

    async fn find(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Window<Record>, Error> {
        source.criteria(&query.text)?;
        let description = self.description(source).await?;
        let (order, direction) = match query.sort {
            Sort::Relevance => ("order_by", "ascending"),
            Sort::Title => ("order_by_title", "ascending"),
            Sort::Oldest => ("order_by_date", "ascending"),
            Sort::Newest => ("order_by_date", "descending"),
        };
        let all_attributes = description.attributes.join(",");
        let offset = window.start.saturating_add(source.guess("first_offset").parse().unwrap_or(0));
        let arguments = [
            ("OFFSET", &*offset.to_string()),
            ("COUNT", &window.len().max(1).to_string()),
            ("ORDERBY", source.guess(order)),
            ("ORDERASC", source.guess(direction)),
            (
                "VISIBLE",
                Some(source.guess("visible")).filter(|names| !names.is_empty()).unwrap_or(&all_attributes),
            ),
        ];
        let response = in_search(source, &query.text, &query.item_type, "GetResults", &arguments).await?;
        let total = response.text_at("total").parse().map_err(|_| bad_reply("it has no <total>"))?;
        let place = |resource: &Tree| {
            Ok(Place::Held(Record { brief: true, ..record(source, &description, resource)? }))
        };
        let resources = response.all("resource").into_iter().take(window.len());
        let places = resources.map(place).collect::<Result<_, Error>>()?;

        let mut warnings = Vec::new();
        if is_pending(&response) {
            warnings.push(source.warning(Warning::PARTIAL, "Some archives have not answered yet."));
        }
        if description.is_partly_refused {
            warnings.push(source.warning(Warning::PARTLY_CLOSED, "Some archives could not be searched."));
        }
        Ok(Window { total, places, warnings, ..Window::default() })
    }

    async fn record(&self, source: &Repository<'_>, reference: &Reference) -> Result<Record, Error> {
        let [text, media_type] = reference.clues.as_slice() else { return Err(Code::InvalidRef.into()) };
        let query = Query::from_params([("q", text), ("type", media_type)]).map_err(|_| Code::InvalidRef)?;
        let description = self.description(source).await?;
        let response =
            in_search(source, &query.text, &query.item_type, "GetDetail", &[("RESOURCEID", &reference.id)])
                .await;
        let response = response.map_err(|error| match error.detail.to_lowercase().contains("resource") {
            true if error.code == Code::SourceError => Code::NotFound.into(),
            _ => error,
        })?;
        record(source, &description, response.all("resource").first().ok_or(Code::NotFound)?)
    }
}

impl Oasis {
    async fn description(&self, source: &Repository<'_>) -> Result<Rc<Description>, Error> {
        self.0.get(source.http, DESCRIPTION_SECONDS, describe(source)).await
    }
}

async fn describe(source: &Repository<'_>) -> Result<Description, Error> {
    let mut is_partly_refused = false;
    if let Some(log_in) = source.credentials {
        let response = call(
            source,
            "AuthenticateUser",
            &[("USERNAME", &log_in.username), ("PASSWORD", &log_in.password)],
        )
        .await?;
        let accepted: Vec<bool> =
            response.all("auth").iter().map(|archive| archive.attribute("success") == "1").collect();
        if !accepted.contains(&true) {
            return Err(Error::with_detail(Code::SourceRejectedRequest, "no archive accepts the log-in"));
        }
        is_partly_refused = accepted.contains(&false);
    }
    let attributes = call(source, "GetAllAttributes", &[("LANGUAGE", source.guess("language"))]).await?;
    let named: Vec<(String, String)> = attributes
        .all("attribute")
        .iter()
        .map(|attribute| (member(attribute, "name").into(), member(attribute, "label").into()))
        .collect();
    let adapters = call(source, "GetDbAdapters", &[]).await?;
    let archive = |adapter: &&Tree| Archive {
        prefix: adapter.attribute("prefix").into(),
        name: adapter.text.clone(),
        base_url: adapter.attribute("baseurl").into(),
    };
    Ok(Description {
        is_partly_refused,
        attributes: named.iter().map(|(name, _)| name.clone()).collect(),
        labels: named.into_iter().filter(|(_, label)| !label.is_empty()).collect(),
        archives: adapters.all("dbadapter").iter().map(archive).collect(),
    })
}

fn request(source: &Repository<'_>, action: &str, arguments: &[(&str, &str)]) -> Request {
    let body = encode_pairs(&[&[(source.guess("action"), action)], arguments].concat());
    Request::post(source.config.url.to_string(), "application/x-www-form-urlencoded", body)
}

async fn call(source: &Repository<'_>, action: &str, arguments: &[(&str, &str)]) -> Result<Tree, Error> {
    let response = source.document(&source.send(request(source, action, arguments)).await?, "response")?;
    match response.children.iter().find(|child| child.is("error")) {
        Some(error) => {
            Err(Error::with_detail(Code::SourceError, format!("OASIS refuses {action}: {}", error.text)))
        }
        None => Ok(response),
    }
}

/// Starts a search and calls `action` on it. If the server has lost the search, it is started again.
async fn in_search(
    source: &Repository<'_>,
    text: &str,
    media_type: &str,
    action: &str,
    arguments: &[(&str, &str)],
) -> Result<Tree, Error> {
    let condition = source.fill("condition", &[("query", source.criteria(text)?)]);
    let mut search = vec![("CONDITION", condition.as_str()), ("LANGUAGE", source.guess("language"))];
    search.extend(Some(("MEDIATYPE", media_type)).filter(|_| !media_type.is_empty()));
    search.extend(
        source
            .credentials
            .iter()
            .flat_map(|log_in| [("USERNAME", &*log_in.username), ("PASSWORD", &log_in.password)]),
    );

    let (mut waits, mut may_renew) = (WAITS.into_iter(), true);
    'search: loop {
        let id = call(source, "Search", &search).await?.text_at("requestid").to_owned();
        let held = Held {
            source,
            id: Some(id).filter(|id| !id.is_empty()).ok_or_else(|| bad_reply("it has no <requestid>"))?,
        };
        loop {
            let response =
                match call(source, action, &[&[("REQUESTID", held.id.as_str())], arguments].concat()).await {
                    Err(error)
                        if error.detail.starts_with("OASIS refuses") && std::mem::take(&mut may_renew) =>
                    {
                        continue 'search;
                    }
                    response => response?,
                };
            let has_waited = WAITS.len() - waits.len() >= WAITS_WITH_RESULTS;
            if !is_pending(&response) || (has_waited && !response.all("resource").is_empty()) {
                return Ok(response);
            }
            source
                .http
                .sleep(
                    waits.next().ok_or_else(|| {
                        Error::with_detail(Code::SourceTimeout, "the search is still pending")
                    })?,
                )
                .await;
        }
    }
}

fn is_pending(response: &Tree) -> bool {
    PENDING.iter().any(|marker| !response.all(marker).is_empty())
}

/// A value that may be written as an attribute or as a child.
fn member<'a>(element: &'a Tree, name: &str) -> &'a str {
    let child = || element.children.iter().find(|child| child.is(name)).map_or("", |child| &child.text);
    Some(element.attribute(name)).filter(|value| !value.is_empty()).unwrap_or_else(child)
}

fn record(source: &Repository<'_>, description: &Description, resource: &Tree) -> Result<Record, Error> {
    let id =
        source.guess("id").split_whitespace().map(|name| member(resource, name)).find(|id| !id.is_empty());
    let id = id.ok_or_else(|| bad_reply("a <resource> has no id; correct the guess `id`"))?;
    let mut values = Vec::new();
    for attribute in source.guess("attribute").split_whitespace().flat_map(|name| resource.all(name)) {
        let texts = attribute
            .all("value")
            .into_iter()
            .map(|value| value.text.as_str())
            .chain([attribute.attribute("value"), &attribute.text]);
        values.extend(texts.map(|text| (member(attribute, "name"), text)));
    }
    let mut record = Record::of_values(id, &values, &description.labels);

    let prefix = Some(member(resource, "dbaprefix")).filter(|prefix| !prefix.is_empty());
    let prefix = prefix.or(id.split(|c: char| !c.is_alphanumeric()).next());
    if let Some(archive) = description.archives.iter().find(|own| Some(own.prefix.as_str()) == prefix) {
        record.fields.push(Field::new("archive", "Archive", vec![archive.name.clone()]));
        record.base = public_link(&archive.base_url, None);
    }
    Ok(record)
}
