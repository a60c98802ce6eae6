//! Waramu. Not yet tried on a live server: its published description leaves out the namespace, the
//! query syntax and the layout of a record, so those are [`GUESSES`].

mod soap;

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use async_trait::async_trait;
use base64::prelude::{BASE64_STANDARD, Engine};

use super::protocol::{Download, Protocol};
use super::repository::Repository;
use crate::http::encode;
use crate::memo::{Memo, Parts};
use crate::plan::{Mapping, Record};
use crate::reference::Reference;
use crate::settings::{SourceConfig, same_ignoring_case};
use crate::xml::{Tree, bad_reply};
use crate::{About, Code, Error, Media, Query, Warning, Window};
use soap::{Operation, Session};

/// An empty name of a field means that it is found by its name.
const GUESSES: &[(&str, &str)] = &[
    ("namespace", "urn:waramu"),
    ("soap_action", ""),
    ("app_user", ""),
    ("query", "{query}"),
    ("query_with_type", "{query} type:{type}"),
    ("record", "resource"),
    ("page", "{baseweburl}/resource/{id}"),
    ("title", ""),
    ("type", ""),
    ("subjects", ""),
];

const DESCRIPTION_SECONDS: u32 = 3_600;
/// Each costs a call. The fields of further types go by their own names.
const TYPES_DESCRIBED: usize = 8;
/// For a session that expires, or another source in the same search.
const CALLS_LEFT_TO_OTHERS: usize = 4;

#[derive(Default)]
pub struct Waramu {
    session: Session,
    description: Memo<Description>,
    replies: Parts<Tree>,
}

struct Description {
    web_address: String,
    /// Each type's id and label.
    types: Vec<[String; 2]>,
    labels: HashMap<String, String>,
}

struct Attachment {
    id: String,
    file_name: String,
    kind: FileKind,
}

#[derive(Clone, Copy, PartialEq)]
enum FileKind {
    Picture,
    Sound,
    Video,
    Document,
}

#[async_trait(?Send)]
impl Protocol for Waramu {
    fn guesses(&self) -> &'static [(&'static str, &'static str)] {
        GUESSES
    }

    fn uses_basic_log_in(&self) -> bool {
        false
    }

    fn mapping(&self, config: &SourceConfig) -> Mapping {
        Mapping::by_guesses(&config.guess)
    }

    fn largest_page(&self) -> u32 {
        32
    }

    fn describes_itself(&self) -> bool {
        true
    }

    async fn describe(&self, source: &Repository<'_>, about: About) -> Result<About, Error> {
        let offered = self.description(source).await?.types.iter().map(|[_, label]| label.clone()).collect();
        let types = if about.types.is_empty() { offered } else { about.types };
        Ok(About { types, search_as_you_type: about.search_as_you_type.or(Some(false)), ..about })
    }

    async fn find(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Window<Record>, Error> {
        let words = source.criteria(&query.text)?;
        let description = self.description(source).await?;
        let text = match description
            .types
            .iter()
            .find(|names| names.iter().any(|name| same_ignoring_case(name, &query.item_type)))
        {
            _ if query.item_type.is_empty() => source.fill("query", &[("query", words)]),
            Some([id, _]) => source.fill("query_with_type", &[("query", words), ("type", id)]),
            None => return Err(Code::UnknownType.into()),
        };
        let response = self.session.call(source, Operation::ListIdentifiers, &[("query", &text)]).await?;
        let ids = response.at("identifiers id");
        let on_page = ids.iter().skip(window.start as usize).take(window.len());
        let read = async |id: &str| match self.resource(source, &description, id).await {
            Err(error) if soap::is_own_failure(&error) => Ok(Err(error)),
            other => other.map(Ok),
        };
        let mut outcomes = source.affordable(on_page.map(|id| read(&id.text))).await?;
        let failures = outcomes.iter().filter(|outcome| outcome.is_err()).count();
        if failures > 1 && failures == outcomes.len() {
            outcomes.swap_remove(0)?;
        }

        let mut found: Vec<Option<Record>> = outcomes.into_iter().map(Result::unwrap_or_default).collect();
        self.make_brief(source, found.iter_mut().flatten().collect()).await?;
        let mut found = source.window(ids.len() as u32, found);
        if failures > 0 {
            found.warnings = vec![source.warning(Warning::PARTIAL, "Some items could not be read.")];
        }
        Ok(found)
    }

    async fn record(&self, source: &Repository<'_>, reference: &Reference) -> Result<Record, Error> {
        let (id, description) = (&reference.id, self.description(source).await?);
        let mut record = self.resource(source, &description, id).await?.ok_or(Code::NotFound)?;
        for attachment in self.attachments(source, id).await? {
            let link = source.guarded(&[id, &attachment.id]);
            match attachment.kind {
                FileKind::Picture => record.images.push(link),
                FileKind::Sound => record.sounds.push(link),
                FileKind::Video => record.videos.push(link),
                FileKind::Document => record.downloads.push(Media { id: attachment.file_name, ..link }),
            }
        }
        record.thumbnail = record.images.first().cloned();
        Ok(record)
    }

    fn guards_media(&self) -> bool {
        true
    }

    /// The parts are a resource, and its attachment or nothing for its first picture.
    async fn download(&self, source: &Repository<'_>, parts: &[String]) -> Result<Download, Error> {
        let [id, wanted] = parts else { return Err(Code::NotFound.into()) };
        // Of the reads, only this one is sure to say that access has since been denied.
        self.session.call(source, Operation::GetResource, &[("uid", id)]).await?;
        let is_wanted = |attachment: &Attachment| match wanted.is_empty() {
            true => attachment.kind == FileKind::Picture,
            false => attachment.id == *wanted,
        };
        let attachments = self.attachments(source, id).await?;
        let attachment = attachments.into_iter().find(is_wanted).ok_or(Code::NotFound)?.id;
        let response = self
            .session
            .call(source, Operation::GetAttachment, &[("resourceId", id), ("attachmentId", &attachment)])
            .await?;
        let mut base64 =
            response.children.into_iter().map(|child| child.text).max_by_key(String::len).unwrap_or_default();
        base64.retain(|c| !c.is_whitespace());
        BASE64_STANDARD
            .decode(base64)
            .map(Download::Bytes)
            .map_err(|_| bad_reply("an attachment is not base64"))
    }
}

impl Waramu {
    async fn description(&self, source: &Repository<'_>) -> Result<Rc<Description>, Error> {
        self.description
            .get(source.http, DESCRIPTION_SECONDS, self.replies.gather(self.fetch_description(source)))
            .await
    }

    async fn fetch_description(&self, source: &Repository<'_>) -> Result<Description, Error> {
        let identity =
            self.replies.get("identity", self.session.call(source, Operation::Identify, &[])).await?;
        let listed = self.replies.get("types", self.session.call(source, Operation::ListTypes, &[])).await?;
        let names = |element: &&Tree| {
            [first_of(element, &["id", "name"]), first_of(element, &["label", "title", "name"])]
                .map(String::from)
        };
        let types: Vec<[String; 2]> = listed.all("type").iter().map(names).collect();
        let describe = async |id: &str| {
            let arguments = [("typeId", id)];
            self.replies
                .get(&format!("type {id}"), self.session.call(source, Operation::DescribeType, &arguments))
                .await
        };
        let described = source.all(types.iter().take(TYPES_DESCRIBED).map(|[id, _]| describe(id))).await?;
        let label = |field: &Tree| {
            (
                first_of(field, &["name", "id"]).to_owned(),
                first_of(field, &["label", "title", "name"]).to_owned(),
            )
        };
        Ok(Description {
            web_address: identity.text_at("baseweburl").trim_end_matches('/').to_owned(),
            labels: described.iter().flat_map(|description| description.all("field")).map(label).collect(),
            types,
        })
    }

    /// `None` if it is denied or gone.
    async fn resource(
        &self,
        source: &Repository<'_>,
        description: &Description,
        id: &str,
    ) -> Result<Option<Record>, Error> {
        let response = match self.session.call(source, Operation::GetResource, &[("uid", id)]).await {
            Err(error) if error.code == Code::NotFound => return Ok(None),
            response => response?,
        };
        let resource = *response
            .all(source.guess("record"))
            .first()
            .ok_or_else(|| bad_reply("it has no record; correct the guess `record`"))?;
        let mut values = vec![("type", resource.attribute("type"))];
        resource.children.iter().for_each(|child| leaves(child, &child.name, &mut values));
        for (_, value) in values.iter_mut().filter(|(name, _)| *name == "type") {
            if let Some([_, label]) = description.types.iter().find(|[id, _]| id == value) {
                *value = label;
            }
        }
        let mut record = Record::of_values(id, &values, &description.labels);
        if !description.web_address.is_empty() {
            record.url =
                source.fill("page", &[("baseweburl", &description.web_address), ("id", &encode(id))]);
        }
        Ok(Some(record))
    }

    /// Only a further call says whether a result has a picture. Those that it cannot be afforded for
    /// get a link that may lead to none.
    async fn make_brief(&self, source: &Repository<'_>, records: Vec<&mut Record>) -> Result<(), Error> {
        let affordable = records.iter().take(source.calls_left().saturating_sub(CALLS_LEFT_TO_OTHERS));
        let has_picture = async |record: &&mut Record| {
            let attachments = self.attachments(source, &record.id).await.ok();
            Ok(attachments.is_none_or(|all| all.iter().any(|one| one.kind == FileKind::Picture)))
        };
        let mut have_pictures = source.all(affordable.map(has_picture)).await?.into_iter();
        for record in records {
            record.brief = true;
            record.thumbnail =
                have_pictures.next().unwrap_or(true).then(|| source.guarded(&[&record.id, ""]));
        }
        Ok(())
    }

    /// Each attachment that the relay would pass on.
    async fn attachments(&self, source: &Repository<'_>, id: &str) -> Result<Vec<Attachment>, Error> {
        let response =
            match self.session.call(source, Operation::ListAttachments, &[("resourceId", id)]).await {
                Err(error) if error.code == Code::NotFound => return Ok(Vec::new()),
                response => response?,
            };
        let showable = |attachment: &Tree| {
            let file_name = first_of(attachment, &["filename", "name"]).to_owned();
            let kind = match file_name.rsplit('.').next()?.to_lowercase().as_str() {
                "jpg" | "jpeg" | "png" | "gif" | "webp" => FileKind::Picture,
                "mp3" | "wav" | "ogg" | "m4a" | "flac" => FileKind::Sound,
                "mp4" | "webm" | "m4v" => FileKind::Video,
                "pdf" => FileKind::Document,
                _ => return None,
            };
            Some(Attachment { id: first_of(attachment, &["id", "attachmentId"]).to_owned(), file_name, kind })
        };
        Ok(response.all("attachment").into_iter().filter_map(showable).collect())
    }
}

/// The first of `names` that is an attribute or a child, or else the element's own text.
fn first_of<'a>(element: &'a Tree, names: &[&str]) -> &'a str {
    let child =
        |name: &str| element.children.iter().find(|child| child.is(name)).map_or("", |child| &child.text);
    names
        .iter()
        .flat_map(|name| [element.attribute(name), child(name)])
        .find(|value| !value.is_empty())
        .unwrap_or(&element.text)
}

/// Each text in a record, under its field's name. Access lists and attachments are not fields.
fn leaves<'a>(element: &'a Tree, name: &'a str, values: &mut Vec<(&'a str, &'a str)>) {
    if ["acl", "attachments", "owner"].iter().any(|private| element.is(private)) {
        return;
    }
    let name = Some(element.attribute("name")).filter(|own| !own.is_empty()).unwrap_or(name);
    values.push((name, &element.text));
    for child in &element.children {
        // These only wrap a value, as once for each language.
        let is_wrapper = ["value", "string", "langstring"].iter().any(|wrapper| child.is(wrapper));
        leaves(child, if is_wrapper { name } else { &child.name }, values);
    }
}
