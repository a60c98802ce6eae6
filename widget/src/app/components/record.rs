//! An item in full: its pictures, players, fields and links.

use std::rc::Rc;

use leptos::prelude::AnyView;
use vitrine_shared::Item;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::element::{element, group, nothing, replaced};
use super::parts::{block, button, frame, lines, link, link_with, marked, paragraph, title_of};
use crate::app::store::Store;
use crate::app::watched::Watched;
use crate::pictures::{Picture, pictures};
use crate::view::View;

pub fn record(store: Store, item: &Item) -> AnyView {
    let (title, query) = (title_of(store, item), store.current().query.text);
    let (mut subjects, mut related) = (Vec::new(), Vec::new());
    for subject in &item.subjects {
        subjects.push(search_for(store, subject, subject.clone()));
    }
    for other in &item.related {
        let separator = if other.relation.is_empty() { "" } else { ": " };
        let label = other.relation.clone() + separator + &other.title;
        related.push(match item.related_refs.iter().find(|openable| openable.id == other.id) {
            Some(openable) => item_link(store, &openable.reference, label),
            None => search_for(store, &other.title, label),
        });
    }
    let text = vec![
        marked(store, element("h2"), &title, &query),
        group(lines(store, &[("maker", &item.maker), ("date", &item.date)], &query)),
        players(store, item),
        fields(store, item, &query),
        section(store.say("subjects"), subjects),
        section(store.say("related"), related),
        actions(store, item),
    ];
    block("record", vec![gallery(store, pictures(item), title), block("text", text)])
}

fn gallery(store: Store, pictures: Vec<Picture>, title: String) -> AnyView {
    if pictures.is_empty() {
        return nothing();
    }
    let shown = Rc::new(Watched::default());
    let mut choices = Vec::new();
    for (index, picture) in pictures.iter().enumerate().filter(|_| pictures.len() > 1) {
        let (chosen, watched) = (shown.clone(), shown.clone());
        let choice = button("choice", move || chosen.set(index))
            .set("aria-label", &store.say_with("picture", index as u32 + 1, 0, ""))
            .bind_flag("aria-pressed", move || watched.get() == index);
        choices.push(choice.holding(vec![frame(Some(picture), "64px", "lazy", "")]));
    }
    let stage = move || {
        store.host().show_detail(true);
        let picture = pictures.get(shown.get());
        let alt = picture.map(|picture| &picture.alt).filter(|alt| !alt.is_empty()).unwrap_or(&title);
        block("stage", vec![frame(picture, "(min-width: 46em) 60vw, 100vw", "eager", alt)])
    };
    block("gallery", vec![replaced(stage), block("choices", choices)])
}

fn players(store: Store, item: &Item) -> AnyView {
    let mut players = Vec::new();
    for (tag, key, recordings) in [("video", "video", &item.videos), ("audio", "sound", &item.sounds)] {
        for (recording, number) in recordings.iter().zip(1..) {
            let player =
                element(tag).set("controls", "").set("preload", "metadata").set("src", &recording.src);
            players.push(player.set("aria-label", &store.say_with(key, number, 0, "")).empty());
        }
    }
    group(players)
}

fn fields(store: Store, item: &Item, query: &str) -> AnyView {
    let (mut views, mut rows, mut heading) = (Vec::new(), Vec::new(), "");
    let list = |rows: &mut Vec<AnyView>| element("dl").set("part", "fields").holding(std::mem::take(rows));
    let row = |rows: &mut Vec<AnyView>, label: &str, values: &[String]| {
        let mut lines = Vec::new();
        for value in values {
            lines.push(marked(store, element("span"), value, query));
        }
        rows.push(marked(store, element("dt"), label, ""));
        rows.push(element("dd").holding(lines));
    };
    // A field that only repeats the title is left out.
    for field in item.fields.iter().filter(|field| field.values != std::slice::from_ref(&item.title)) {
        if field.group != heading {
            heading = &field.group;
            views.extend((!rows.is_empty()).then(|| list(&mut rows)));
            views.push(marked(store, element("h3"), heading, ""));
        }
        row(&mut rows, &field.label, &field.values);
    }
    if !item.item_type.is_empty() {
        row(&mut rows, &store.say("type"), item.all_types());
    }
    views.push(list(&mut rows));
    group(views)
}

fn search_for(store: Store, phrase: &str, label: String) -> AnyView {
    let quote = if phrase.contains(' ') { "\"" } else { "" };
    let mut text = quote.to_owned();
    for c in phrase.chars() {
        text.push(if matches!(c, '"' | '“' | '”') { ' ' } else { c });
    }
    link(store, "chip", store.current().searching(&(text + quote)).unfiltered())
        .set("dir", "auto")
        .text(label)
}

fn item_link(store: Store, reference: &str, label: String) -> AnyView {
    let open = Box::new(move |view: &View| store.go(view, false, ""));
    link_with(store, "chip", store.current().showing(reference), open).set("dir", "auto").text(label)
}

/// The edge has checked this too, but `endpoint` can name any server.
fn is_web_address(link: &str) -> bool {
    link.starts_with("https://") || link.starts_with("http://")
}

fn section(heading: String, links: Vec<AnyView>) -> AnyView {
    if links.is_empty() { nothing() } else { group(vec![element("h3").text(heading), block("chips", links)]) }
}

fn actions(store: Store, item: &Item) -> AnyView {
    let outcome = Rc::new(Watched::<String>::default());
    let shown = outcome.clone();
    let copy = move || {
        let (link, done, outcome) = (store.href(&store.current()), store.say("copied"), outcome.clone());
        let attempt = JsFuture::from(store.host().copy(&link));
        // Where the browser refuses, the link is shown to be copied by hand.
        spawn_local(async move { outcome.set(if attempt.await.is_ok() { done } else { link }) });
    };
    let mut actions = Vec::new();
    for file in item.downloads.iter().filter(|file| is_web_address(&file.src)) {
        let link =
            element("a").set("part", "button download").set("href", &file.src).set("download", &file.id);
        actions.push(link.text(store.say_with("download", 0, 0, &file.id)));
    }
    if is_web_address(&item.url) {
        actions.push(
            element("a").set("part", "button original").set("href", &item.url).text(store.say("original")),
        );
    }
    actions.push(button("button copy", copy).text(store.say("copy")));
    actions.push(
        element("div").set("role", "status").holding(vec![replaced(move || paragraph("quiet", shown.get()))]),
    );
    block("actions", actions)
}
