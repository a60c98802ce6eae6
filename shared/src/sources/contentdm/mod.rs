//! Classic CONTENTdm's web services, `dmwebservices`, for one collection.

mod files;

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use async_trait::async_trait;
use serde_json::Value;

use super::protocol::Protocol;
use super::repository::Repository;
use crate::http::{Request, encode};
use crate::memo::Memo;
use crate::plan::{Mapping, NamedFlag, Record, Subject};
use crate::reference::Reference;
use crate::roles::Role;
use crate::settings::SourceConfig;
use crate::xml::{as_text, bad_reply};
use crate::{About, Code, Error, Field, Query, Sort, Window};
pub use files::Collection;

/// The second is that of version 6, and of servers that an institution runs itself.
pub const SERVICES: [&str; 2] = ["digital/bl/dmwebservices/index.php", "dmwebservices/index.php"];
const FIELDS_SECONDS: u32 = 600;
/// The Dublin Core codes of what a result shows. A query gives at most five fields.
const BRIEF: [(&str, Role); 4] =
    [("title", Role::Title), ("creato", Role::Maker), ("date", Role::Date), ("type", Role::Type)];
/// With rules for fields, each result costs a call.
const WHOLE_PAGE: u32 = 32;

#[derive(Default)]
pub struct Contentdm {
    fields: Memo<Vec<Shown>>,
    /// Which of [`SERVICES`] answers.
    service: Cell<usize>,
}

/// A field that the server does not mark as hidden. It sends the others all the same.
struct Shown {
    nick: String,
    label: String,
    /// What it is mapped to in Dublin Core.
    code: String,
}

/// The field that is likeliest to say whether a record is public. It takes a query's fifth place.
fn surest_flag(fields: &[Shown]) -> Option<&Shown> {
    let certainty = |field: &Shown| {
        NamedFlag::of(&field.label)
            .filter(|named| named.subject == Subject::Record)
            .map(|named| named.flag.certainty)
    };
    fields.iter().filter(|field| certainty(field).is_some()).max_by_key(|field| certainty(field))
}

#[async_trait(?Send)]
impl Protocol for Contentdm {
    fn check(&self, config: &SourceConfig) -> Result<(), String> {
        let alias = collection(config).alias;
        let is_alias = !alias.is_empty()
            && alias.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
        is_alias.then_some(()).ok_or_else(|| {
            "give collection = \"ALIAS\", which follows /collection/ in its pages' addresses".into()
        })
    }

    fn abilities(&self, _: &SourceConfig, about: About) -> About {
        let sorts = [Sort::Relevance, Sort::Title].map(|sort| sort.name().to_owned()).to_vec();
        About { sorts, browse: true, ..about }
    }

    fn supported(&self, query: Query) -> Query {
        Query { sort: if query.sort == Sort::Title { Sort::Title } else { Sort::Relevance }, ..query.plain() }
    }

    fn largest_page(&self) -> u32 {
        WHOLE_PAGE
    }

    /// A field is named for its job here, since a nick such as `creato` may have been given to anything.
    fn mapping(&self, _: &SourceConfig) -> Mapping {
        let roles = [Role::Title, Role::Maker, Role::Date, Role::Type, Role::Subjects];
        Mapping {
            named: roles.map(|role| (role, vec![role.key().to_owned()])).into(),
            ..Mapping::of_summary()
        }
    }

    async fn find(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Window<Record>, Error> {
        let fields = self.fields(source).await?;
        let Some(clauses) = clauses(query, &fields) else { return Ok(Window::default()) };
        let (total, found) = self.query(source, &clauses, query.sort, window).await?;
        if !source.has_rules() {
            return Ok(source.window(total, found.into_iter().map(Some).collect()));
        }
        // The plan needs the hidden values, to find where a title repeats them.
        let wholes = source.affordable(found.iter().map(|brief| self.whole(source, &brief.id))).await?;
        Ok(source.window(total, wholes))
    }

    async fn list(&self, source: &Repository<'_>, window: Range<u32>) -> Result<Window<Record>, Error> {
        let (total, found) = self.query(source, "0", Sort::Relevance, window).await?;
        Ok(source.window(total, found.into_iter().map(Some).collect()))
    }

    fn longest_list(&self) -> u32 {
        500
    }

    async fn record(&self, source: &Repository<'_>, reference: &Reference) -> Result<Record, Error> {
        let pointer = reference.id.parse::<u64>().map_err(|_| Code::NotFound)?.to_string();
        let mut record = self.whole(source, &pointer).await?.ok_or(Code::NotFound)?;
        if std::mem::take(&mut record.brief) {
            let collection = collection(source.config);
            let pages =
                self.call(source, &format!("dmGetCompoundObjectInfo/{}/{pointer}", collection.alias)).await?;
            collection.add_parts(&mut record, &pages);
        }
        Ok(record)
    }
}

impl Contentdm {
    async fn call(&self, source: &Repository<'_>, function: &str) -> Result<Value, Error> {
        let ask = |service: usize| {
            let url = source.config.under(&format!("{}?q={function}/json", SERVICES[service]));
            source.send(Request::get(url).with_log_in(source.credentials))
        };
        let (known, other) = (self.service.get(), 1 - self.service.get());
        let mut reply = ask(known).await?;
        if reply.status == 404 {
            reply = ask(other).await?;
            self.service.set(if reply.status == 200 { other } else { known });
        }
        if reply.body.trim_ascii_start().starts_with(b"Error looking up collection") {
            let detail = format!("it has no collection \"{}\"", collection(source.config).alias);
            return Err(Error::with_detail(Code::SourceRejectedRequest, detail));
        }
        source.json(&reply)
    }

    async fn fields(&self, source: &Repository<'_>) -> Result<Rc<Vec<Shown>>, Error> {
        let fetch = async {
            let listed = self
                .call(source, &format!("dmGetCollectionFieldInfo/{}", collection(source.config).alias))
                .await?;
            let listed =
                listed.as_array().ok_or_else(|| bad_reply("it gives no list of the collection's fields"))?;
            let is_shown =
                |field: &&Value| number(&field["hide"]) == Some(0) && number(&field["admin"]) != Some(1);
            let shown = |field: &Value| Shown {
                nick: text(&field["nick"]),
                label: text(&field["name"]),
                code: text(&field["dc"]),
            };
            Ok(listed.iter().filter(is_shown).map(shown).collect())
        };
        self.fields.get(source.http, FIELDS_SECONDS, fetch).await
    }

    async fn query(
        &self,
        source: &Repository<'_>,
        clauses: &str,
        sort: Sort,
        window: Range<u32>,
    ) -> Result<(u32, Vec<Record>), Error> {
        let fields = self.fields(source).await?;
        let brief = BRIEF.iter().filter_map(|(_, role)| doing(*role, &fields));
        let nicks: Vec<String> = brief.chain(surest_flag(&fields)).map(|field| encode(&field.nick)).collect();
        let nicks = if nicks.is_empty() { "dmrecord".into() } else { nicks.join("!") };
        let order = doing(Role::Title, &fields)
            .filter(|_| sort == Sort::Title)
            .map_or("nosort".into(), |title| encode(&title.nick));
        let (alias, count, start) =
            (collection(source.config).alias, window.len().max(1), u64::from(window.start) + 1);
        // The 1 gives a compound object in place of its pages. The last but one leaves out what is unpublished.
        let found = self
            .call(source, &format!("dmQuery/{alias}/{clauses}/{nicks}/{order}/{count}/{start}/1/0/0/0/0/0"))
            .await?;

        let total = number(&found["pager"]["total"]).and_then(|total| u32::try_from(total).ok());
        let (total, listed) = total
            .zip(found["records"].as_array())
            .ok_or_else(|| bad_reply("it has no total, or no records"))?;
        let brief = |values: &Value| {
            let pointer = number(&values["pointer"]).ok_or_else(|| bad_reply("a record has no pointer"))?;
            Ok(Record { brief: true, ..record(source.config, &fields, &pointer.to_string(), values) })
        };
        Ok((total, listed.iter().take(window.len()).map(brief).collect::<Result<_, Error>>()?))
    }

    /// It is brief if it is a compound object, whose pages take another call.
    async fn whole(&self, source: &Repository<'_>, pointer: &str) -> Result<Option<Record>, Error> {
        let fields = self.fields(source).await?;
        let values = self
            .call(source, &format!("dmGetItemInfo/{}/{pointer}", collection(source.config).alias))
            .await?;
        let is_restricted = values.get("restrictionCode").is_some_and(|code| number(code) != Some(1));
        if is_restricted || text(&values["code"]) == "-2" {
            return Ok(None);
        }
        values.get("find").ok_or_else(|| bad_reply("it is not an item"))?;
        Ok(Some(record(source.config, &fields, pointer, &values)))
    }
}

fn collection(config: &SourceConfig) -> Collection<'_> {
    let alias = config.collection.as_deref().unwrap_or_default().trim_start_matches('/');
    Collection { site: config.url.as_str().trim_end_matches('/'), alias }
}

/// The first field that is mapped to the role, or else the one whose label fits best.
fn doing(role: Role, fields: &[Shown]) -> Option<&Shown> {
    let code = BRIEF.iter().find(|(_, own)| *own == role).map_or("subjec", |(code, _)| code);
    let by_label = || {
        fields.iter().filter_map(|field| Some((role.fit(&field.label)?, field))).min_by_key(|(fit, _)| *fit)
    };
    fields.iter().find(|field| field.code == code).or_else(|| by_label().map(|(_, field)| field))
}

/// `None` if nothing can match.
fn clauses(query: &Query, fields: &[Shown]) -> Option<String> {
    // The server decodes the whole question before it splits it at / ^ and !, so no punctuation goes but these.
    let words = |text: &str| {
        let words = text.split(|c: char| !c.is_alphanumeric() && !"'*".contains(c));
        let words: Vec<String> = words
            .map(|word| word.trim_start_matches('*'))
            .filter(|word| word.contains(char::is_alphanumeric))
            .map(encode)
            .collect();
        (!words.is_empty()).then(|| words.join("+"))
    };
    let mut clauses = Vec::new();
    if !query.text.is_empty() {
        let is_phrase =
            query.text.starts_with('"') && query.text.ends_with('"') && query.text.matches('"').count() == 2;
        clauses.push(format!(
            "CISOSEARCHALL%5E{}%5E{}%5Eand",
            words(&query.text)?,
            if is_phrase { "exact" } else { "all" }
        ));
    }
    if !query.item_type.is_empty() {
        clauses.push(format!(
            "{}%5E{}%5Eexact%5Eand",
            encode(&doing(Role::Type, fields)?.nick),
            words(&query.item_type)?
        ));
    }
    Some(if clauses.is_empty() { "0".into() } else { clauses.join("!") })
}

fn record(config: &SourceConfig, fields: &[Shown], pointer: &str, values: &Value) -> Record {
    let collection = collection(config);
    let mut record = Record { id: pointer.into(), url: collection.page(pointer), ..Record::default() };
    let roles = [Role::Title, Role::Maker, Role::Date, Role::Type, Role::Subjects];
    let jobs = roles.map(|role| (role, doing(role, fields).map(|field| &field.nick)));
    for Shown { nick, label, .. } in fields {
        let (value, role) =
            (text(&values[nick]), jobs.iter().find(|(_, own)| *own == Some(nick)).map(|(role, _)| *role));
        let parts = match role {
            Some(Role::Maker | Role::Type | Role::Subjects) => {
                crate::names::split(&value).map(String::from).collect()
            }
            _ => Vec::from_iter(Some(value).filter(|value| !value.is_empty())),
        };
        if !parts.is_empty() {
            record.fields.push(Field::new(role.map_or(nick, |role| role.key()), label, parts));
        }
    }
    let file = text(&values["find"]);
    collection.add_file(&mut record, pointer, &file);
    if file.ends_with(".cpd") {
        (record.thumbnail, record.brief) = (Some(collection.thumbnail(pointer)), true);
    }
    record
}

/// An empty field is `{}`.
fn text(value: &Value) -> String {
    match value {
        Value::String(text) => as_text(text),
        Value::Number(number) => number.to_string(),
        _ => String::new(),
    }
}

/// Numbers are sometimes strings.
fn number(value: &Value) -> Option<u64> {
    value.as_u64().or_else(|| value.as_str()?.parse().ok())
}
