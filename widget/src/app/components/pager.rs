//! Numbered paging.

use super::parts::{Link, group};
use super::prelude::*;
use crate::app::store::Store;
use crate::paging::page_numbers;
use crate::view::View;

#[component]
pub fn Pager<'a>(store: Store, view: &'a View, last: u32) -> impl IntoView + use<> {
    let current = view.query.page;
    let step = |part: &'static str, page: u32| {
        let content = store.say(part).into_any();
        view! { <Link store to=view.on_page(page) part content key=part.to_owned() /> }.into_any()
    };
    let numbered = |page: u32| {
        let (content, label) = (store.say_number("number", page).into_any(), store.say_number("page", page));
        match page == current {
            true => view! { <span part="page current" aria-current="page">{content}</span> }.into_any(),
            false => {
                view! { <Link store to=view.on_page(page) part="page" content key=label.clone() label /> }
                    .into_any()
            }
        }
    };
    let mut links = Vec::new();
    if current > 1 {
        links.push(step("previous", current - 1));
    }
    for page in page_numbers(current, last) {
        links.push(
            page.map_or_else(|| view! { <span part="gap">{"…".to_owned()}</span> }.into_any(), numbered),
        );
    }
    if current < last {
        links.push(step("next", current + 1));
    }
    view! { <nav part="pager" aria-label=store.say("pages")>{group(links)}</nav> }.into_any()
}
