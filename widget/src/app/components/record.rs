//! An item in full: its pictures, players, fields and links.

use leptos::prelude::*;
use vitrine_shared::Item;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::SCOPE;
use super::parts::{Link, block, button, frame, line, marked, nothing, paragraph, replaced, title_of};
use crate::app::store::{STATUS_KEY, Store};
use crate::pictures::{Picture, pictures};

pub fn record(store: Store, item: &Item) -> AnyView {
    let (title, query) = (title_of(store, item), store.current().query.text);
    let mut text =
        vec![view! { class = SCOPE, <h2 dir="auto">{marked(store, &title, &query)}</h2> }.into_any()];
    for (part, summary) in [("maker", &item.maker), ("date", &item.date)] {
        if !summary.is_empty() {
            text.push(line(part, marked(store, summary, &query)));
        }
    }
    text.push(players(store, item));
    text.push(fields(store, item, &query));
    let subjects = item.subjects.iter().map(|subject| (subject.clone(), subject.as_str()));
    text.push(searches(store, "subjects", subjects.collect()));
    let related = item.related.iter().map(|related| match related.relation.is_empty() {
        true => (related.title.clone(), related.title.as_str()),
        false => ([&related.relation, ": ", &related.title].concat(), related.title.as_str()),
    });
    text.push(searches(store, "related", related.collect()));
    text.push(actions(store, item));
    block("record", vec![gallery(store, pictures(item), title), block("text", text)])
}

fn gallery(store: Store, pictures: Vec<Picture>, title: String) -> AnyView {
    if pictures.is_empty() {
        return nothing();
    }
    let shown = RwSignal::new(0);
    let choice = |(index, picture): (usize, &Picture)| {
        let label = store.say_with("picture", index as u32 + 1, 0, "");
        let is_pressed = move || (shown.get() == index).to_string();
        view! { class = SCOPE,
            <button type="button" aria-label=label aria-pressed=is_pressed on:click=move |_| shown.set(index)>
                {frame(Some(picture.clone()), "64px", true, String::new())}
            </button>
        }
        .into_any()
    };
    let choices = pictures.iter().enumerate().filter(|_| pictures.len() > 1).map(choice).collect();
    let stage = move || {
        store.host().show_detail(true);
        block(
            "stage",
            vec![frame(
                pictures.get(shown.get()).cloned(),
                "(min-width: 52em) 60vw, 100vw",
                false,
                title.clone(),
            )],
        )
    };
    block("gallery", vec![replaced(stage), block("choices", choices)])
}

fn players(store: Store, item: &Item) -> AnyView {
    let mut players = Vec::new();
    for (video, number) in item.videos.iter().zip(1..) {
        let (src, label) = (video.src.clone(), store.say_with("video", number, 0, ""));
        players.push(
            view! { class = SCOPE, <video controls="" preload="metadata" aria-label=label src=src></video> }
                .into_any(),
        );
    }
    for (sound, number) in item.sounds.iter().zip(1..) {
        let (src, label) = (sound.src.clone(), store.say_with("sound", number, 0, ""));
        players.push(
            view! { class = SCOPE, <audio controls="" preload="metadata" aria-label=label src=src></audio> }
                .into_any(),
        );
    }
    players.into_any()
}

fn fields(store: Store, item: &Item, query: &str) -> AnyView {
    let mut rows = Vec::new();
    let mut add = |label: String, values: &[String]| {
        let lines: Vec<AnyView> =
            values.iter().map(|value| line("value", marked(store, value, query))).collect();
        rows.push(view! { class = SCOPE, <dt dir="auto">{label}</dt> }.into_any());
        rows.push(view! { class = SCOPE, <dd>{lines}</dd> }.into_any());
    };
    // A field that only repeats the title is left out.
    for field in item.fields.iter().filter(|field| field.values != std::slice::from_ref(&item.title)) {
        add(field.label.clone(), &field.values);
    }
    if !item.item_type.is_empty() {
        add(store.say("type"), std::slice::from_ref(&item.item_type));
    }
    view! { class = SCOPE, <dl part="fields">{rows}</dl> }.into_any()
}

/// Links, each a label and the phrase that it searches for.
fn searches(store: Store, heading: &str, links: Vec<(String, &str)>) -> AnyView {
    if links.is_empty() {
        return nothing();
    }
    let link = |(label, phrase): (String, &str)| {
        let quote = if phrase.contains(' ') { "\"" } else { "" };
        let unquoted = phrase.chars().map(|c| if matches!(c, '"' | '“' | '”') { ' ' } else { c });
        let text: String = quote.chars().chain(unquoted).chain(quote.chars()).collect();
        Link::to(store, "chip", store.current().searching(&text, ""), STATUS_KEY)
            .around(store, vec![label.into_any()])
    };
    let heading = view! { class = SCOPE, <h3>{store.say(heading)}</h3> }.into_any();
    vec![heading, block("chips", links.into_iter().map(link).collect())].into_any()
}

fn actions(store: Store, item: &Item) -> AnyView {
    let [copied, failed] = [(); 2].map(|()| RwSignal::new(false));
    let copy = move || {
        let attempt = JsFuture::from(store.host().copy(&store.href(&store.current())));
        spawn_local(async move {
            let worked = attempt.await.is_ok_and(|worked| worked.is_truthy());
            if worked { copied } else { failed }.try_set(true);
        });
    };
    let outcome = move || match (copied.get(), failed.get()) {
        (true, _) => paragraph("quiet", store.say("copied")),
        // Shown to be copied by hand.
        (_, true) => paragraph("quiet", store.href(&store.current())),
        _ => nothing(),
    };
    let mut actions = Vec::new();
    // The edge has checked this too, but `endpoint` can name any server.
    if item.url.starts_with("https://") || item.url.starts_with("http://") {
        let link = view! { class = SCOPE, <a part="button original" href=item.url.clone()>{store.say("original")}</a> };
        actions.push(link.into_any());
    }
    actions.push(button("button copy", store.say("copy"), Box::new(copy)));
    actions.push(view! { class = SCOPE, <div role="status">{replaced(outcome)}</div> }.into_any());
    block("actions", actions)
}
