//! A list of cards. Their markup is in `web/cards.ts`, since the first ones show before the wasm has come.

use std::rc::Rc;

use vitrine_shared::reading::{self, is_web_address};
use web_sys::MouseEvent;

use super::parts::nothing;
use super::prelude::*;
use crate::app::json::Json;
use crate::app::store::Store;
use crate::state::Record;
use crate::view::View;

#[component]
pub fn Cards<'a>(
    store: Store,
    records: &'a [Rc<Record>],
    /// Those to mark.
    words: &'a str,
    /// Where a record with no page of its own opens, in a new tab.
    view: &'a View,
    kind: &'static str,
    /// It is given the `ref` of the card that was clicked.
    on_choose: fn(Store, &str),
) -> impl IntoView + use<> {
    if records.is_empty() {
        return nothing();
    }
    let host = store.host();
    let list = host.cards(records.iter().map(|record| Json::of(record).0).collect(), words, kind);
    for (index, record) in records.iter().enumerate() {
        let item = Json::of(record).card();
        let href = match is_web_address(&item.page) {
            true => item.page.clone(),
            false => store.href(&view.showing(&record.reference)),
        };
        let picture = reading::preview(&item);
        let src = picture.as_ref().map_or("", |picture| &picture.largest().src);
        let srcset = picture.as_ref().map(|picture| picture.srcset(&str::to_owned)).unwrap_or_default();
        host.finish_card(&list, index, &href, src, &srcset);
    }
    let records = records.to_vec();
    let choose = move |click: MouseEvent| {
        if let Some(record) = store.host().clicked_card(&click).and_then(|index| records.get(index)) {
            on_choose(store, &record.reference);
        }
    };
    view! { <vitrine-holder lang=store.text(move |_| store.lang("")) prop:content=list on:click=choose /> }
        .into_any()
}
