//! A record in full. What stands where is `vitrine_shared::reading`'s to say, as it is for the record's page.

use std::rc::Rc;

use vitrine_shared::reading::{self, Group, Reading, Value};
use vitrine_shared::{About, Item, Media};

use super::actions::Actions;
use super::gallery::Gallery;
use super::notices::{Failed, Retry};
use super::parts::{Link, each, group, marked, nothing, paragraph, worded};
use super::prelude::*;
use crate::app::json::Json;
use crate::app::store::Store;
use crate::state::{Detail, State};
use crate::view::View;

/// With its language.
pub fn title_of(store: Store, title: &str, lang: &str) -> (String, String) {
    if title.is_empty() {
        (store.say("untitled"), store.say("locale"))
    } else {
        (title.into(), store.lang(lang))
    }
}

#[component]
pub fn RecordOrNotice(store: Store, detail: fn(&State) -> Detail) -> impl IntoView {
    // Its links depend on what the source can do.
    let shown = move |state: &State| (detail(state), state.about.clone());
    store.show(shown, move |(detail, about)| match detail {
        Detail::Closed => nothing(),
        Detail::Loading => {
            view! { <div class="notice">{paragraph("quiet", store.say("loading"))}</div> }.into_any()
        }
        Detail::Failed(failure) => {
            view! { <Failed store failure=failure.clone() is_of_record=true /> }.into_any()
        }
        Detail::Open { record, is_cut_short } => {
            let item = Rc::new(Json::of(record).item());
            view! { <Record store item about is_cut_short=*is_cut_short /> }.into_any()
        }
    })
}

#[component]
fn Record<'a>(store: Store, item: Rc<Item>, about: &'a About, is_cut_short: bool) -> impl IntoView + use<> {
    let text = Text { store, view: store.read(|state| state.view.showing("")) };
    let Reading { makers, prose, prose_langs, groups, subjects, related, .. } = Reading::of(&item, about);
    let (title, lang) = title_of(store, &item.title, &item.langs.title);
    let line = |part: &'static str, content| worded(part, store.lang(""), content);
    let makers = each(makers, |maker| line("maker", text.value(maker, "value")));
    let date = if item.date.is_empty() { nothing() } else { line("date", text.marked(&item.date)) };
    let prose = each(prose.into_iter().zip(prose_langs), |(prose, lang)| {
        view! { <p part="prose" lang=store.lang(lang) dir="auto">{text.with_addresses(prose)}</p> }.into_any()
    });
    let players = players(store, &item);
    let tables = each(groups, |group| text.table(group));
    let chips = group(vec![
        text.chips("subjects", subjects, &item.langs.subjects),
        text.chips("related", related, ""),
    ]);
    let retry = if is_cut_short { view! { <Retry store /> }.into_any() } else { nothing() };
    let gallery = view! { <Gallery store item=item.clone() title=title.clone() /> }.into_any();
    let actions = view! { <Actions store item=&item title=&title about /> }.into_any();
    let heading = text.marked(&title);
    view! {
        <div class="record">
            {gallery}
            <div class="text">
                <h2 lang=lang dir="auto">{heading}</h2>
                {makers} {date} {retry} {prose} {players} {tables} {chips} {actions}
            </div>
        </div>
    }
    .into_any()
}

fn players(store: Store, item: &Item) -> AnyView {
    let all = |recordings: &[Media], says: &str, player: fn(String, String) -> AnyView| {
        each(recordings.iter().zip(1..), |(media, number)| {
            player(media.src.clone(), store.say_number(says, number))
        })
    };
    let video =
        |src, label| view! { <video controls=true preload="metadata" src=src aria-label=label /> }.into_any();
    let audio =
        |src, label| view! { <audio controls=true preload="metadata" src=src aria-label=label /> }.into_any();
    group(vec![all(&item.videos, "video", video), all(&item.sounds, "sound", audio)])
}

fn heading((text, lang): (String, String)) -> AnyView {
    view! { <h3 lang=lang dir="auto">{text}</h3> }.into_any()
}

fn outward_link(part: &'static str, href: String, content: AnyView) -> AnyView {
    view! { <a part=part href=href>{content}</a> }.into_any()
}

/// Draws a record's text, with its links and with the search's words marked.
struct Text {
    store: Store,
    /// The results that the record is among.
    view: View,
}

impl Text {
    fn marked(&self, text: &str) -> AnyView {
        marked(self.store, text, &self.view.query.text)
    }

    fn with_addresses(&self, text: &str) -> AnyView {
        each(reading::pieces(text), |piece| match piece.href {
            Some(href) => outward_link("address", href, self.marked(piece.text)),
            None => self.marked(piece.text),
        })
    }

    fn value(&self, Value { text, link, .. }: Value, part: &'static str) -> AnyView {
        let (store, content) =
            (self.store, if part == "chip" { text.clone().into_any() } else { self.marked(&text) });
        let (to, is_new_search) = match link {
            Some(reading::Link::Search { param, value }) => (self.view.with_only(&param, &value), true),
            Some(reading::Link::Record(reference)) => (self.view.showing(&reference), false),
            Some(reading::Link::Rights(href)) => return outward_link("rights", href, content),
            _ => return self.with_addresses(&text),
        };
        view! { <Link store to part content is_new_search key=["link:", &text].concat() /> }.into_any()
    }

    fn table(&self, Group { heading: title, rows, .. }: Group) -> AnyView {
        let rows = each(rows, |row| {
            let is_rights = row.label == reading::Label::Key("rights");
            let values = each(row.values, |value| {
                let part = if is_rights && value.link.is_none() { "rights" } else { "" };
                worded(part, self.store.lang(row.lang), self.value(value, "value"))
            });
            let (label, lang) = match row.label {
                reading::Label::Key(key) => self.store.facet_word(key),
                own => (own.text::<&str>(|key| key).into(), self.store.lang(row.label_lang)),
            };
            view! { <dt lang=lang dir="auto">{label}</dt> <dd>{values}</dd> }.into_any()
        });
        let title = if title.is_empty() { nothing() } else { heading((title.into(), self.store.lang(""))) };
        view! { {title} <dl part="fields">{rows}</dl> }.into_any()
    }

    fn chips(&self, says: &str, values: Vec<Value>, lang: &str) -> AnyView {
        if values.is_empty() {
            return nothing();
        }
        let chips = each(values, |value| self.value(value, "chip"));
        view! { {heading(self.store.facet_word(says))} <div class="chips" lang=self.store.lang(lang)>{chips}</div> }.into_any()
    }
}
