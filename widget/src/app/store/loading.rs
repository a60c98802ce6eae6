//! Brings the state in line with the URL. Only the newest request may change the screen.

use std::cell::RefCell;
use std::rc::Rc;

use vitrine_shared::Query;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::{Detail, Outcome, Page, Step, Store};
use crate::app::api::{self, Failure};
use crate::app::host::{Host, flatten, pair_up};
use crate::paging::last_page;

/// A source that once takes longer than this is no longer searched while the visitor types.
const QUICK_MS: f64 = 700.0;

/// Notes `url` as the one last asked for, and says whether that is news.
fn is_new(last_asked: &RefCell<String>, url: &str) -> bool {
    last_asked.replace(url.to_owned()) != url
}

fn search_url(host: &Host, query: &Query) -> String {
    host.api_url("search", flatten(query.to_params()))
}

impl Store {
    pub(super) fn show(self) {
        let (state, host) = (self.state(), self.host());
        let view = self.start().with_params(&pair_up(host.params()));
        if !state.is_typing.get() && view.query.text != self.current().query.text {
            host.set_input(&view.query.text);
        }
        let (about_url, url) = (host.api_url("about", Vec::new()), search_url(&host, &view.query));
        if is_new(&state.about_url, &about_url) {
            spawn_local(self.load_about(host.clone(), about_url));
        }
        if is_new(&state.search_url, &url) {
            state.is_loading.set(true);
            spawn_local(self.load_results(host, view.query.clone(), url));
        } else if !state.is_loading.peek() {
            host.settle(&state.focus_key.take());
        }
        state.view.set(view);
        self.show_detail();
    }

    async fn load_about(self, host: Host, url: String) {
        let answer = api::get(&host, &url).await;
        let Some((state, _)) = self.if_mounted().filter(|(state, _)| *state.about_url.borrow() == url) else {
            return;
        };
        match answer {
            Ok(json) => {
                host.describe(&json.0);
                state.about.set(Rc::new(json.about()));
            }
            // Asked for again with the next search.
            Err(_) => drop(state.about_url.take()),
        }
    }

    async fn load_results(self, host: Host, query: Query, url: String) {
        let started = js_sys::Date::now();
        let outcome = search(&host, query, &url).await;
        let Some((state, _)) = self.if_mounted() else { return };
        state.is_slow.set(state.is_slow.get() || js_sys::Date::now() - started > QUICK_MS);
        if *state.search_url.borrow() != url {
            return;
        }
        let (step, view) = (state.step.take(), self.current());
        if let Ok(Outcome::Found(page)) = &outcome
            && page.query.page > page.last
        {
            return self.go(&view.on_page(page.last).showing(&view.item), true, "");
        }
        state.is_loading.set(false);
        state.set_outcome(
            outcome.as_ref().map_or_else(|failure| Outcome::Failed(failure.code.clone()), Clone::clone),
        );
        let stepped_to = step.zip(state.page()).and_then(|(step, page)| {
            let all = &page.results.references;
            Some(view.showing(if step == Step::Next { all.first() } else { all.last() }?))
        });
        match stepped_to {
            Some(view) => self.go(&view, true, ""),
            None => self.show(),
        }
        // Last, since a listener may do anything to the element.
        match outcome {
            Ok(Outcome::Found(page)) => {
                if !state.is_typing.get() {
                    fetch_ahead(host.clone(), &page);
                }
                host.report_results(&page.query.text, &page.json.0);
            }
            Ok(_) => {}
            Err(failure) => host.report_error(&failure.code, &failure.message, &url),
        }
    }

    /// Shows the item from the results at once where they hold it, and asks for it only if need be.
    fn show_detail(self) {
        let (state, host, reference) = (self.state(), self.host(), self.current().item);
        if reference.is_empty() {
            state.item_url.take();
            return state.set_detail(Detail::Closed);
        }
        let listed = state.page().and_then(|page| Some((page.index_of(&reference)?, page)));
        // The results may yet bring it.
        if listed.is_none() && state.is_loading.peek() {
            state.item_url.take();
            return state.set_detail(Detail::Loading);
        }
        let url = host.api_url("item", vec!["ref".into(), reference]);
        if is_new(&state.item_url, &url) {
            let item = listed.map(|(index, page)| page.json.item_at(index));
            state.set_detail(item.clone().map_or(Detail::Loading, Detail::Open));
            if item.is_none_or(|item| item.flag("brief")) {
                spawn_local(self.load_item(host, url));
            }
        }
    }

    async fn load_item(self, host: Host, url: String) {
        let answer = api::get(&host, &url).await;
        let Some((state, _)) = self.if_mounted().filter(|(state, _)| *state.item_url.borrow() == url) else {
            return;
        };
        match answer {
            Ok(json) => state.set_detail(Detail::Open(json)),
            Err(failure) => {
                // The brief record is better than an error, unless the item is gone.
                if failure.code == "not_found" || !matches!(state.detail.peek(), Detail::Open(_)) {
                    state.set_detail(Detail::Failed(failure.code.clone()));
                }
                host.report_error(&failure.code, &failure.message, &url);
            }
        }
    }
}

async fn search(host: &Host, query: Query, url: &str) -> Result<Outcome, Failure> {
    if query.text.is_empty() && !api::get(host, &host.api_url("about", Vec::new())).await?.flag("browse") {
        return Ok(Outcome::Invitation);
    }
    let json = api::get(host, url).await?;
    let results = json.outline();
    // A source may allow only smaller pages than were asked for.
    let paging = Query {
        per_page: if results.per_page > 0 { results.per_page } else { query.per_page },
        ..query.clone()
    };
    Ok(Outcome::Found(Rc::new(Page {
        offset: paging.window().start,
        last: last_page(results.total, paging.per_page),
        results,
        query,
        json,
    })))
}

fn fetch_ahead(host: Host, page: &Page) {
    if page.query.page < page.last {
        let url = search_url(&host, &Query { page: page.query.page + 1, ..page.query.clone() });
        spawn_local(async move {
            if JsFuture::from(host.may_fetch_ahead()).await.is_ok_and(|may| may.is_truthy()) {
                drop(api::get(&host, &url).await);
            }
        });
    }
}
