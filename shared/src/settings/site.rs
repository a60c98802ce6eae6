//! `[site]`: how the record pages look, and what they and the widget say of the collection.

use serde::{Deserialize, Deserializer};
use url::Url;

use crate::Action;
use crate::reading::Placeholder;

const MOST_LANGUAGES: usize = 8;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct SiteConfig {
    pub name: String,
    /// Where a build will be published, ending in a slash.
    #[serde(deserialize_with = "site_url")]
    pub url: Option<String>,
    /// A language tag, such as `en-GB`.
    #[serde(deserialize_with = "language_tag")]
    pub language: String,
    /// Those that one build is in. The first stands in where a record lacks another.
    #[serde(deserialize_with = "language_tags")]
    pub languages: Vec<String>,
    pub notice: String,
    /// The address of a stylesheet, whole or from the site's root.
    pub stylesheet: String,
    /// The address of the page that holds the widget, if that is not the site's root.
    pub search_page: String,
    /// A file to render record pages with.
    pub template: Option<String>,
    /// Whether the Worker gives records pages.
    pub pages: bool,
    #[serde(rename = "action", deserialize_with = "actions")]
    pub actions: Vec<Action>,
}

impl SiteConfig {
    /// The variable that gives a Worker the template's text.
    pub const TEMPLATE_BINDING: &str = "VITRINE_TEMPLATE";

    /// The address of a site's folder, ending in a slash, or what is wrong with it.
    pub fn parse_url(text: &str) -> Result<String, &'static str> {
        let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        let url = url.ok_or("this is a whole address, such as https://www.museum.example/collection/")?;
        if url.query().or(url.fragment()).is_some() || !url.username().is_empty() || url.password().is_some()
        {
            return Err("this is the address of a folder, with no ?, # or log-in");
        }
        Ok(format!("{}/", url.as_str().trim_end_matches("index.html").trim_end_matches('/')))
    }
}

impl Default for SiteConfig {
    fn default() -> Self {
        Self {
            name: String::new(),
            url: None,
            language: "en".into(),
            languages: Vec::new(),
            notice: String::new(),
            stylesheet: String::new(),
            search_page: String::new(),
            template: None,
            pages: true,
            actions: Vec::new(),
        }
    }
}

fn site_url<'de, D: Deserializer<'de>>(input: D) -> Result<Option<String>, D::Error> {
    SiteConfig::parse_url(&String::deserialize(input)?).map(Some).map_err(serde::de::Error::custom)
}

fn actions<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Action>, D::Error> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Written {
        label: String,
        url: String,
    }
    let checked = |Written { label, url }| {
        let action = Action::new(label, url);
        fault_of(&action).map_or(Ok(action), |fault| Err(serde::de::Error::custom(fault)))
    };
    Vec::deserialize(input)?.into_iter().map(checked).collect()
}

fn fault_of(action: &Action) -> Option<String> {
    let Action { label, url } = action;
    let is_unknown = |(at, _): (usize, &str)| Placeholder::starting(&url[at..]).is_none();
    if label.trim().is_empty() {
        Some("an action needs a label, such as \"Enquire\"".into())
    } else if !action.is_safe() {
        Some(format!(
            "the url of \"{label}\" must start with https://, mailto:, tel:, or a path such as /enquire"
        ))
    } else if url.match_indices('{').any(is_unknown) {
        Some(format!(
            "the url of \"{label}\" can only have {{title}}, {{number}}, {{id}} and {{page}} filled in"
        ))
    } else {
        None
    }
}

fn language_tag<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    checked_tag(String::deserialize(input)?)
}

fn language_tags<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    let mut tags: Vec<String> = Vec::new();
    for tag in Vec::<String>::deserialize(input)? {
        if tags.iter().any(|earlier| earlier.eq_ignore_ascii_case(&tag)) {
            return Err(serde::de::Error::custom(format!("\"{tag}\" is listed twice")));
        }
        tags.push(checked_tag(tag)?);
    }
    match tags.len() <= MOST_LANGUAGES {
        true => Ok(tags),
        false => Err(serde::de::Error::custom("there are more than 8 languages, which is the limit")),
    }
}

fn checked_tag<E: serde::de::Error>(tag: String) -> Result<String, E> {
    let is_subtag =
        |part: &str| (1..=8).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_alphanumeric());
    let starts_well = tag.split('-').next().is_some_and(|language| (2..=3).contains(&language.len()));
    match starts_well && tag.split('-').all(is_subtag) {
        true => Ok(tag),
        false => Err(serde::de::Error::custom("this is a language tag, such as \"en\" or \"pt-BR\"")),
    }
}
