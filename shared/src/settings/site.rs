//! `[site]`: how the record pages look, and what they and the widget say of the collection.

use serde::{Deserialize, Deserializer};
use url::Url;

use super::wording::{Wording, is_language_tag};
use crate::Action;
use crate::reading::{Placeholder, is_same_language};

const MOST_LANGUAGES: usize = 8;

/// Its name, notice and actions are in its `language`. [`Self::in_language`] gives them in another.
#[derive(Clone, Debug, Deserialize)]
#[serde(from = "Written")]
pub struct SiteConfig {
    pub name: String,
    /// Where a build will be published, ending in a slash.
    pub url: Option<String>,
    /// A language tag, such as `en-GB`.
    pub language: String,
    /// Those that one build is in. The first stands in where a record lacks another.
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
    pub actions: Vec<Action>,
    #[doc(hidden)]
    pub wordings: Wordings,
}

/// What may be given by language, as it was written.
#[derive(Clone, Debug, Default)]
pub struct Wordings {
    name: Wording,
    notice: Wording,
    search_page: Wording,
    action_labels: Vec<Wording>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Written {
    name: Wording,
    #[serde(deserialize_with = "site_url")]
    url: Option<String>,
    #[serde(deserialize_with = "language_tag")]
    language: Option<String>,
    #[serde(deserialize_with = "language_tags")]
    languages: Vec<String>,
    notice: Wording,
    stylesheet: String,
    search_page: Wording,
    template: Option<String>,
    pages: Option<bool>,
    #[serde(rename = "action", deserialize_with = "actions")]
    actions: Vec<WrittenAction>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenAction {
    label: Wording,
    url: String,
}

impl From<Written> for SiteConfig {
    fn from(written: Written) -> Self {
        let Written {
            name,
            url,
            language,
            languages,
            notice,
            stylesheet,
            search_page,
            template,
            pages,
            actions,
        } = written;
        let language = language.or_else(|| languages.first().cloned()).unwrap_or_else(|| "en".into());
        let said =
            |wording: &Wording| wording.nearest(&language, languages.first().unwrap_or(&language)).to_owned();
        Self {
            name: said(&name),
            notice: said(&notice),
            search_page: said(&search_page),
            actions: actions.iter().map(|action| Action::new(said(&action.label), &action.url)).collect(),
            wordings: Wordings {
                name,
                notice,
                search_page,
                action_labels: actions.into_iter().map(|action| action.label).collect(),
            },
            url,
            language,
            languages,
            stylesheet,
            template,
            pages: pages.unwrap_or(true),
        }
    }
}

impl SiteConfig {
    /// The variable that gives a Worker the template's text.
    pub const TEMPLATE_BINDING: &str = "VITRINE_TEMPLATE";

    /// As it is for pages in `lang`. What is not given in that language stays as it is.
    pub fn in_language(&self, lang: &str) -> Self {
        let mut site = self.clone();
        if lang.is_empty() || is_same_language(lang, &self.language) {
            return site;
        }
        let Wordings { name, notice, search_page, action_labels } = &self.wordings;
        let labels = site.actions.iter_mut().map(|action| &mut action.label).zip(action_labels);
        let own = [(&mut site.name, name), (&mut site.notice, notice), (&mut site.search_page, search_page)];
        for (text, wording) in own.into_iter().chain(labels) {
            if let (Wording::ByLanguage(_), Some(translated)) = (wording, wording.get(lang)) {
                translated.clone_into(text);
            }
        }
        Self { language: lang.into(), ..site }
    }

    /// Whether `search_page` is given by language, and for this one.
    pub fn has_search_page_in(&self, lang: &str) -> bool {
        let wording = &self.wordings.search_page;
        matches!(wording, Wording::ByLanguage(_)) && wording.get(lang).is_some()
    }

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
        Written::default().into()
    }
}

fn site_url<'de, D: Deserializer<'de>>(input: D) -> Result<Option<String>, D::Error> {
    SiteConfig::parse_url(&String::deserialize(input)?).map(Some).map_err(serde::de::Error::custom)
}

fn actions<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<WrittenAction>, D::Error> {
    let checked = |action: WrittenAction| {
        let fault = action.label.texts().find_map(|label| fault_of(&Action::new(label, &action.url)));
        fault.map_or(Ok(action), |fault| Err(serde::de::Error::custom(fault)))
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

fn language_tag<'de, D: Deserializer<'de>>(input: D) -> Result<Option<String>, D::Error> {
    checked_tag(String::deserialize(input)?).map(Some)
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
    match is_language_tag(&tag) {
        true => Ok(tag),
        false => Err(serde::de::Error::custom("this is a language tag, such as \"en\" or \"pt-BR\"")),
    }
}
