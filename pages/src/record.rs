//! What a template is given of a record. Owners' templates use these names, so they stay.

use minijinja::Value;
use serde::Serialize;
use vitrine_shared::{About, Cover, Field, Item};

use crate::links::Links;
use crate::pictures::{self, Picture};
use crate::strings::Strings;
use crate::{markup, metadata, reading};

#[derive(Serialize)]
pub struct RecordView<'a> {
    title: &'a str,
    date: &'a str,
    page: &'a str,
    /// The repository's own page.
    original: &'a str,
    cover: Option<&'a Cover>,
    summary: String,
    makers: Vec<Linked<'a>>,
    prose: Vec<&'a str>,
    groups: Vec<Group<'a>>,
    subjects: Vec<Linked<'a>>,
    related: Vec<Linked<'a>>,
    pictures: Vec<Picture>,
    /// The whole address of the picture for link previews.
    shared_picture: Option<&'a str>,
    sounds: Vec<String>,
    videos: Vec<String>,
    downloads: Vec<Linked<'a>>,
    citation: String,
    /// Opens the record in the widget.
    in_search: String,
    json_ld: Value,
}

#[derive(Serialize)]
struct Linked<'a> {
    text: std::borrow::Cow<'a, str>,
    href: Option<String>,
}

#[derive(Serialize)]
struct Group<'a> {
    heading: &'a str,
    rows: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct Row<'a> {
    label: &'a str,
    values: Vec<Linked<'a>>,
}

#[derive(Serialize)]
pub struct CardView<'a> {
    href: String,
    title: &'a str,
    maker: &'a str,
    date: &'a str,
    picture: Option<Picture>,
    is_covered: bool,
}

fn title_of<'a>(item: &'a Item, strings: &'a Strings) -> &'a str {
    if item.title.trim().is_empty() { strings.get("untitled") } else { &item.title }
}

pub fn card<'a>(item: &'a Item, links: &Links, strings: &'a Strings) -> CardView<'a> {
    CardView {
        href: if item.page.is_empty() { item.url.clone() } else { links.near(&item.page) },
        title: title_of(item, strings),
        maker: &item.maker,
        date: &item.date,
        picture: pictures::preview(item, links),
        is_covered: item.cover.is_some() && item.has_picture(),
    }
}

pub fn view<'a>(
    item: &'a Item,
    site_name: &str,
    about: &About,
    links: &Links,
    strings: &'a Strings,
) -> RecordView<'a> {
    let title = title_of(item, strings);
    let reading::Reading { makers, prose, fields } = reading::of(item);
    let summary = metadata::summary(item, &prose);
    let filter = |facet: &str, text: &'a str| Linked {
        text: text.into(),
        href: Some(links.to_value(about, facet, text)),
    };
    RecordView {
        title,
        date: &item.date,
        page: &item.page,
        original: &item.url,
        cover: item.cover.as_ref(),
        makers: makers
            .into_iter()
            .map(|maker| Linked { text: maker.in_full.into(), ..filter("maker", maker.name) })
            .collect(),
        prose: prose.iter().flat_map(|text| text.lines()).filter(|line| !line.trim().is_empty()).collect(),
        groups: groups(item, &fields, about, links, strings),
        subjects: item.subjects.iter().map(|subject| filter("subjects", subject)).collect(),
        related: related(item, about, links),
        pictures: pictures::all(item, title, links),
        shared_picture: pictures::shared(item).map(|picture| picture.src.as_str()),
        sounds: item.sounds.iter().map(|sound| links.near(&sound.src)).collect(),
        videos: item.videos.iter().map(|video| links.near(&video.src)).collect(),
        downloads: downloads(item, links, strings),
        citation: reading::citation(item, title, site_name),
        in_search: links.search("item", &item.reference),
        json_ld: markup::script_json(&metadata::structured(item, title, &summary, site_name)),
        summary,
    }
}

/// The type comes first, and the rights last.
fn groups<'a>(
    item: &'a Item,
    fields: &[&'a Field],
    about: &About,
    links: &Links,
    strings: &'a Strings,
) -> Vec<Group<'a>> {
    let mut groups: Vec<Group> = Vec::new();
    let mut add =
        |heading: &'a str, row: Row<'a>| match groups.last_mut().filter(|last| last.heading == heading) {
            Some(last) => last.rows.push(row),
            None => groups.push(Group { heading, rows: vec![row] }),
        };
    let row = |label: &'a str, values: &'a [String], facet: Option<&str>| {
        let linked = |text: &'a String| Linked {
            text: text.into(),
            href: facet.map(|facet| links.to_value(about, facet, text)),
        };
        Row { label, values: values.iter().map(linked).collect() }
    };
    if !item.all_types().is_empty() {
        add("", row(strings.get("type"), item.all_types(), Some("type")));
    }
    for field in fields {
        let is_its_own = |name: &&str| !["type", "maker", "subjects", "rights", "source"].contains(name);
        let mut namesakes =
            about.facets.iter().filter(|facet| facet.label == field.label).map(|facet| facet.name.as_str());
        add(&field.group, row(&field.label, &field.values, namesakes.find(is_its_own)));
    }
    if let Some(rights) = &item.rights {
        let text = if rights.label.is_empty() { &rights.url } else { &rights.label };
        let value =
            Linked { text: text.into(), href: Some(rights.url.clone()).filter(|url| !url.is_empty()) };
        add("", Row { label: strings.get("rights"), values: vec![value] });
    }
    groups
}

fn related<'a>(item: &'a Item, about: &About, links: &Links) -> Vec<Linked<'a>> {
    let linked = |other: &'a vitrine_shared::Related| {
        let openable = item.related_refs.iter().find(|own| own.id == other.id);
        let href = openable.map_or_else(
            || links.to_value(about, "", &other.title),
            |own| links.search("item", &own.reference),
        );
        let text = match other.relation.as_str() {
            "" => other.title.as_str().into(),
            relation => format!("{relation}: {}", other.title).into(),
        };
        Linked { text, href: Some(href) }
    };
    item.related.iter().filter(|other| !other.title.is_empty()).map(linked).collect()
}

fn downloads<'a>(item: &Item, links: &Links, strings: &'a Strings) -> Vec<Linked<'a>> {
    let picture = pictures::largest(item).filter(|_| reading::may_download(item));
    let picture = picture.map(|picture| (strings.get("downloadPicture").into(), picture));
    let documents =
        item.downloads.iter().map(|document| (strings.say("download", 0, 0, &document.id).into(), document));
    picture
        .into_iter()
        .chain(documents)
        .map(|(text, media)| Linked { text, href: Some(links.near(&media.src)) })
        .collect()
}
