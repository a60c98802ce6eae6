//! A LAKE schema. It describes fields and has no search, so any source or export can name one.
//!
//! It is an allow-list: a field that it does not describe as viewable to all is never shown.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use serde_json::Value;

use crate::http::{self, Http, Request};
use crate::memo::{Memo, Parts};
use crate::moves::{Moves, Route};
use crate::roles::words;
use crate::xml::{self, bad_reply};
use crate::{Code, Error, Field, Item};

const KEPT_SECONDS: u32 = 86_400;
/// Each costs a call.
const MOST_TYPES: usize = 16;

#[derive(Clone, Default)]
pub struct Schema {
    /// Each type's URI and label.
    types: Vec<(String, String)>,
    /// By URI, by the URI's last part and by label, each folded. `None` is not for the public.
    properties: HashMap<String, Option<Arc<Property>>>,
}

pub struct Property {
    pub label: String,
    category: String,
    data_type: String,
    pub(crate) is_searched: bool,
    /// The labels of a controlled list, by value.
    pub choices: Option<HashMap<String, String>>,
}

pub enum SchemaSource {
    Fixed(Rc<Schema>),
    Remote(String, Fetched),
}

/// What has been fetched of a remote schema.
#[derive(Default)]
pub struct Fetched {
    whole: Memo<Schema>,
    documents: Parts<String>,
    moves: Moves,
}

fn fold(name: &str) -> String {
    words(name).concat()
}

fn local_name(uri: &str) -> &str {
    uri.rsplit(['#', '/', ':']).next().unwrap_or(uri)
}

impl SchemaSource {
    pub fn is_remote(place: &str) -> bool {
        crate::reading::is_web_address(place)
    }

    /// `place` is an API's root, the address of a `.json` file, or a file whose text `read` gives.
    pub fn new(place: &str, read: impl FnOnce() -> Result<String, Error>) -> Result<Self, Error> {
        if Self::is_remote(place) {
            return Ok(Self::Remote(place.trim_end_matches('/').to_owned(), Fetched::default()));
        }
        let (mut schema, text) = (Schema::default(), read()?);
        let misconfigured =
            |error: Error| Error::with_detail(Code::Misconfigured, format!("{place}: {}", error.detail));
        schema.add(&text).map_err(misconfigured)?;
        Ok(Self::Fixed(Rc::new(schema.complete().map_err(misconfigured)?)))
    }

    pub(crate) async fn get_any(source: Option<&Self>, http: &dyn Http) -> Result<Option<Rc<Schema>>, Error> {
        match source {
            Some(source) => source.get(http).await.map(Some),
            None => Ok(None),
        }
    }

    pub async fn get(&self, http: &dyn Http) -> Result<Rc<Schema>, Error> {
        match self {
            Self::Fixed(schema) => Ok(schema.clone()),
            Self::Remote(root, fetched) => {
                let schema = fetched.documents.gather(fetched.recall_or_fetch(http, root));
                fetched.whole.get(http, KEPT_SECONDS, schema).await.map_err(|error| match error {
                    error if error.is_out_of_calls() => error,
                    Error { detail, .. } => Error::with_detail(
                        Code::SourceError,
                        format!("the schema cannot be had, so nothing is shown: {detail}"),
                    ),
                })
            }
        }
    }
}

impl Fetched {
    /// All its documents are kept as one, since each look in the cache costs a call too.
    async fn recall_or_fetch(&self, http: &dyn Http, root: &str) -> Result<Schema, Error> {
        let mut schema = Schema::default();
        if let Some(kept) = http.recall(root).await {
            schema.add(&String::from_utf8_lossy(&kept))?;
            return schema.complete();
        }
        let route = Route::new(root, &self.moves);
        let mut texts = String::new();
        let mut add = async |schema: &mut Schema, url: String| {
            let text = self.documents.get(&url, document(http, &route, url.clone())).await?;
            texts.extend([&text, "\n"]);
            schema.add(&text)
        };
        if root.ends_with(".json") {
            add(&mut schema, root.to_owned()).await?;
        } else {
            add(&mut schema, format!("{root}/schema/aictype:Asset/subtypes")).await?;
            for name in type_names(&schema)? {
                add(&mut schema, format!("{root}/schema/{name}/properties")).await?;
            }
        }
        let schema = schema.complete()?;
        http.keep(root, texts.into_bytes(), KEPT_SECONDS).await;
        Ok(schema)
    }
}

async fn document(http: &dyn Http, route: &Route<'_>, url: String) -> Result<String, Error> {
    match route.fetch(http.now(), async |request| http.send(request).await, Request::get(url)).await? {
        reply if reply.status == 200 => {
            Ok(xml::decode(&reply.body, &reply.content_type, None).text.into_owned())
        }
        reply => Err(http::status_error(reply.status)),
    }
}

fn type_names(schema: &Schema) -> Result<Vec<String>, Error> {
    match schema.types.len() {
        0 => Ok(vec!["aictype:Asset".into()]),
        1..=MOST_TYPES => Ok(schema.types.iter().map(|(uri, _)| http::encode(uri)).collect()),
        _ => Err(bad_reply(format!("it has more than {MOST_TYPES} types; save it as a file"))),
    }
}

/// The published example has a comma before a closing brace, so servers may too.
fn without_trailing_commas(json: &str) -> String {
    let (mut in_string, mut is_escaped) = (false, false);
    let keep = |(at, c): &(usize, char)| {
        in_string ^= *c == '"' && !is_escaped;
        is_escaped = in_string && *c == '\\' && !is_escaped;
        in_string || *c != ',' || !json[at + 1..].trim_start().starts_with(['}', ']'])
    };
    json.char_indices().filter(keep).map(|(_, c)| c).collect()
}

impl Schema {
    /// Adds one response or several in a row, of types or of properties.
    fn add(&mut self, text: &str) -> Result<(), Error> {
        for response in
            serde_json::Deserializer::from_str(&without_trailing_commas(text)).into_iter::<Value>()
        {
            let response = response.map_err(|error| bad_reply(format!("it is not JSON: {error}")))?;
            for result in response["results"].as_array().ok_or_else(|| bad_reply("it has no \"results\""))? {
                match result.get("acceptMimeTypes") {
                    Some(_) => self.types.push((text_of(&result["uri"]), text_of(&result["label"]))),
                    None => self.add_property(result),
                }
            }
        }
        Ok(())
    }

    fn add_property(&mut self, json: &Value) {
        let controlled = &json["controlledValues"];
        let is_restricted = [json, controlled].iter().any(|part| {
            !part["deptRestricted"].is_null() && part["deptRestricted"] != Value::Array(Vec::new())
        });
        let choices = controlled["items"].as_array().filter(|_| controlled["type"] == "list");
        let (uri, label) = (text_of(&json["uri"]), text_of(&json["label"]));
        let property = Property {
            label: if label.is_empty() { local_name(&uri).into() } else { label.clone() },
            category: text_of(&json["category"]),
            data_type: local_name(&text_of(&json["dataType"])).to_owned(),
            is_searched: json["searchable"] != false && json["fullTextSearchable"] != false,
            choices: choices.map(|items| {
                items.iter().map(|item| (text_of(&item["value"]), text_of(&item["label"]))).collect()
            }),
        };
        let public = (json["viewable"] == true && !is_restricted).then(|| Arc::new(property));
        for name in [&uri, local_name(&uri), &label].map(fold).into_iter().filter(|name| !name.is_empty()) {
            // Hidden for one type is hidden for all.
            let known = self.properties.entry(name).or_insert_with(|| public.clone());
            known.take_if(|_| public.is_none());
        }
    }

    fn complete(self) -> Result<Self, Error> {
        if self.properties.is_empty() { Err(bad_reply("it describes no property")) } else { Ok(self) }
    }

    pub fn bars(&self, name: &str, label: &str) -> bool {
        [name, local_name(name), label]
            .iter()
            .any(|name| matches!(self.properties.get(&fold(name)), Some(None)))
    }

    /// The field's description, if the public may see it.
    pub fn property(&self, name: &str, label: &str) -> Option<&Property> {
        [name, local_name(name), label]
            .iter()
            .find_map(|name| self.properties.get(&fold(name))?.as_deref())
            .filter(|_| !self.bars(name, label))
    }

    pub fn type_labels(&self) -> Vec<String> {
        self.types.iter().map(|(_, label)| label.clone()).collect()
    }

    /// What the repository calls the type that the schema labels so.
    pub fn type_name(&self, label: &str) -> Option<&str> {
        let found = self.types.iter().find(|(_, own)| own.to_lowercase() == label.to_lowercase());
        found.map(|(uri, _)| local_name(uri))
    }

    pub(crate) fn label_type(&self, name: &mut String) {
        if let Some((_, label)) = self.types.iter().find(|(uri, _)| local_name(uri) == local_name(name)) {
            name.clone_from(label);
        }
    }

    /// Gives a field the schema's label, group and type, and names for its controlled values.
    pub(crate) fn label_field(&self, field: &mut Field) {
        let Some(property) = self.property(&field.name, &field.label) else { return };
        field.label.clone_from(&property.label);
        field.group.clone_from(&property.category);
        field.data_type.clone_from(&property.data_type);
        field.unsearched = !property.is_searched;
        for value in &mut field.values {
            if let Some(label) = property.choices.as_ref().and_then(|choices| choices.get(value)) {
                value.clone_from(label);
            }
        }
    }

    /// Gives an item the schema's labels, and puts the fields of a group together.
    pub fn describe(&self, item: &mut Item) {
        self.label_type(&mut item.item_type);
        item.fields.iter_mut().for_each(|field| self.label_field(field));
        gather_groups(&mut item.fields);
    }
}

pub(crate) fn gather_groups(fields: &mut [Field]) {
    let groups: Vec<String> = fields.iter().map(|field| field.group.clone()).collect();
    fields.sort_by_key(|field| groups.iter().position(|group| *group == field.group));
}

fn text_of(value: &Value) -> String {
    crate::tidy(value.as_str().unwrap_or_default())
}
