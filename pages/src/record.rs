//! What a template is given of a record. Owners' templates use these names, so they stay.

use minijinja::Value;
use serde::Serialize;
use vitrine_shared::reading::{self, Reading};
use vitrine_shared::{About, Action, Cover, Item};

use crate::languages::Marker;
use crate::links::Links;
use crate::pictures::{self, PictureView};
use crate::strings::Strings;
use crate::{markup, metadata};

#[derive(Serialize)]
pub struct RecordView<'a> {
    title: &'a str,
    /// Each of these is for a `lang` attribute, and is empty where the page's is right.
    lang: &'a str,
    title_lang: &'a str,
    prose_langs: Vec<&'a str>,
    subjects_lang: &'a str,
    subjects_heading: Heading<'a>,
    date: &'a str,
    page: &'a str,
    /// The repository's own page.
    original: &'a str,
    cover: Option<&'a Cover>,
    summary: String,
    makers: Vec<Linked>,
    prose: Vec<&'a str>,
    groups: Vec<Group<'a>>,
    subjects: Vec<Linked>,
    related: Vec<Linked>,
    pictures: Vec<PictureView>,
    /// The whole address of the picture for link previews.
    pub shared_picture: Option<&'a str>,
    sounds: Vec<String>,
    videos: Vec<String>,
    downloads: Vec<Download>,
    actions: Vec<Linked>,
    citation: String,
    /// Opens the record in the widget.
    in_search: String,
    json_ld: Value,
}

#[derive(Serialize)]
struct Linked {
    text: String,
    href: Option<String>,
}

#[derive(Serialize)]
struct Heading<'a> {
    text: &'a str,
    lang: &'a str,
}

#[derive(Serialize)]
struct Download {
    text: String,
    href: String,
    /// What it is saved as, if a browser will save it.
    name: Option<String>,
}

#[derive(Serialize)]
struct Group<'a> {
    heading: &'a str,
    rows: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct Row<'a> {
    label: &'a str,
    label_lang: &'a str,
    lang: &'a str,
    values: Vec<Linked>,
}

#[derive(Serialize)]
pub struct CardView<'a> {
    href: String,
    title: &'a str,
    lang: &'a str,
    title_lang: &'a str,
    maker: &'a str,
    date: &'a str,
    pub picture: Option<PictureView>,
    pub is_covered: bool,
}

/// What a record's page says beside the record.
pub struct Setting<'a> {
    pub site_name: &'a str,
    pub actions: &'a [Action],
    pub about: &'a About,
    pub links: &'a Links<'a>,
    pub strings: &'a Strings,
    pub marker: Marker<'a>,
}

impl<'a> Setting<'a> {
    /// Our word for one of the facets that every collection has, unless the collection has its own.
    fn heading(&self, key: &str) -> Heading<'a> {
        match reading::owners_label(key, self.about) {
            Some(text) => Heading { text, lang: self.marker.of("") },
            None => Heading { text: self.strings.get(key), lang: "" },
        }
    }
}

fn title_lang<'a>(item: &'a Item, marker: Marker<'a>) -> &'a str {
    if item.title.trim().is_empty() { "" } else { marker.of(&item.langs.title) }
}

fn title_of<'a>(item: &'a Item, strings: &'a Strings) -> &'a str {
    if item.title.trim().is_empty() { strings.get("untitled") } else { &item.title }
}

pub fn card<'a>(item: &'a Item, links: &Links, strings: &'a Strings, marker: Marker<'a>) -> CardView<'a> {
    CardView {
        href: if item.page.is_empty() { item.url.clone() } else { links.near(&item.page) },
        title: title_of(item, strings),
        lang: marker.of(""),
        title_lang: title_lang(item, marker),
        maker: &item.maker,
        date: &item.date,
        picture: pictures::preview(item, links),
        is_covered: item.cover.is_some() && item.has_picture(),
    }
}

pub fn view<'a>(item: &'a Item, setting: &Setting<'a>) -> RecordView<'a> {
    let Setting { site_name, actions, about, links, strings, marker } = *setting;
    let title = title_of(item, strings);
    let Reading { makers, prose, prose_langs, groups, subjects, related, .. } = Reading::of(item, about);
    let summary = metadata::summary(item, &prose);
    let action = |action: &Action| Linked {
        text: action.label.clone(),
        href: Some(action.address_for(item, &item.page)),
    };
    RecordView {
        title,
        lang: marker.of(""),
        title_lang: title_lang(item, marker),
        prose_langs: prose_langs.into_iter().map(|lang| marker.of(lang)).collect(),
        subjects_lang: marker.of(&item.langs.subjects),
        subjects_heading: setting.heading("subjects"),
        date: &item.date,
        page: &item.page,
        original: &item.url,
        cover: item.cover.as_ref(),
        makers: linked(makers, links),
        prose,
        groups: groups.into_iter().map(|own| group(own, setting)).collect(),
        subjects: linked(subjects, links),
        related: linked(related, links),
        pictures: pictures::all(item, title, links),
        shared_picture: pictures::shared(item).map(|picture| picture.src.as_str()),
        sounds: item.sounds.iter().map(|sound| links.near(&sound.src)).collect(),
        videos: item.videos.iter().map(|video| links.near(&video.src)).collect(),
        downloads: reading::downloads(item, title)
            .into_iter()
            .map(|own| download(own, links, strings))
            .collect(),
        actions: actions.iter().map(action).collect(),
        citation: reading::citation(item, title, site_name, &item.page),
        in_search: links.search("item", &item.reference),
        json_ld: markup::script_json(&metadata::structured(item, title, &summary, site_name)),
        summary,
    }
}

fn linked(values: Vec<reading::Value>, links: &Links) -> Vec<Linked> {
    let link = |value: reading::Value| Linked {
        href: value.link.and_then(|link| links.href(&link)),
        text: value.text,
    };
    values.into_iter().map(link).collect()
}

fn group<'a>(group: reading::Group<'a>, setting: &Setting<'a>) -> Group<'a> {
    let Setting { links, marker, .. } = *setting;
    let row = |row: reading::Row<'a>| {
        let Heading { text: label, lang: label_lang } = match row.label {
            reading::Label::Key(key) => setting.heading(key),
            own => Heading { text: own.text(|key| key), lang: marker.of(row.label_lang) },
        };
        Row { label, label_lang, lang: marker.of(row.lang), values: linked(row.values, links) }
    };
    Group { heading: group.heading, rows: group.rows.into_iter().map(row).collect() }
}

fn download(download: reading::Download, links: &Links, strings: &Strings) -> Download {
    let can_be_saved = links.is_at_home(download.src);
    Download {
        text: strings.say(download.label_key(can_be_saved), 0, 0, &download.file_name),
        href: links.near(download.src),
        name: can_be_saved.then_some(download.file_name),
    }
}
