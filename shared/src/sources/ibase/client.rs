//! Answers a [`Query`] from an iBase server, and finds an item again without a fetch-by-id.

use std::ops::Range;

use async_trait::async_trait;

use super::reply::{self, Page, Reply};
use super::request::{ARGUMENTS, Details, Request, TypeFilter};
use crate::budget::Share;
use crate::http::{self, status_error};
use crate::plan::Record;
use crate::reference::Reference;
use crate::settings::{ItemType, SourceConfig, same_ignoring_case};
use crate::sources::clues::Clue;
use crate::sources::protocol::Protocol;
use crate::sources::repository::Repository;
use crate::xml::{self, bad_reply};
use crate::{Code, DEFAULT_PER_PAGE, Error, Place, Query, Warning, Window, limits};

/// How far an item may have moved in its results, or lie among its namesakes, and still be found.
const ITEM_SEARCH_SPAN: u32 = 100;

pub struct Ibase;

#[async_trait(?Send)]
impl Protocol for Ibase {
    async fn find(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Window<Record>, Error> {
        find(source, query, window).await
    }

    async fn record(&self, source: &Repository<'_>, reference: &Reference) -> Result<Record, Error> {
        record(source, reference).await
    }

    fn clues(&self) -> &'static [Clue] {
        &[Clue::Words, Clue::Type, Clue::Place, Clue::Title]
    }

    /// With no search to repeat, it is found by its title.
    fn related_reference(&self, source: &Repository<'_>, id: &str, clues: &[&str]) -> Option<String> {
        let has_title = clues.last().is_some_and(|title| !title.is_empty());
        has_title.then(|| source.reference(id, clues))
    }

    fn check(&self, config: &SourceConfig) -> Result<(), String> {
        let is_ours = |name: &str| ARGUMENTS.iter().any(|own| own.eq_ignore_ascii_case(name));
        match config.url.query_pairs().find(|(name, _)| is_ours(name)) {
            Some((name, _)) => {
                Err(format!("take \"{name}\" out of the url: Vitrine adds the search arguments"))
            }
            None => Ok(()),
        }
    }
}

/// Makes one call. An error reply becomes an [`Error`].
pub async fn ask(source: &Repository<'_>, request: &Request) -> Result<Page, Error> {
    let config = source.config;
    let reply = source
        .send(
            http::Request::get(request.url(&config.url, config.query_charset)?)
                .with_log_in(source.credentials),
        )
        .await?;
    match super::read(&xml::decode(&reply.body, &reply.content_type, config.reply_charset).text) {
        Ok(Reply::Fault(fault)) => Err(fault.into()),
        _ if reply.status != 200 => Err(status_error(reply.status)),
        Ok(Reply::Page(page)) => Ok(page),
        Err(error) => Err(error),
    }
}

async fn find(source: &Repository<'_>, query: &Query, wanted: Range<u32>) -> Result<Window<Record>, Error> {
    let request = request_for(source, query, source.config.search_details)?;
    let run = fetch_run(source, &request, wanted.clone(), wanted.len() as u32).await?;

    let expected = wanted.end.min(run.total).saturating_sub(wanted.start);
    let warning = (run.items.len() < expected as usize)
        .then(|| source.warning(Warning::SHORT_PAGE, "The collection sent fewer items than it counted."));
    let place = |item: reply::Item| match item.id.is_empty() {
        true => Place::Withheld,
        false => Place::Held(Record { brief: run.brief, ..item.into() }),
    };
    Ok(Window {
        total: run.total,
        places: run.items.into_iter().map(place).collect(),
        warnings: Vec::from_iter(warning),
        ..Window::default()
    })
}

/// Repeats the search that found the item. If it has moved, tries its title, then its neighbours.
async fn record(source: &Repository<'_>, reference: &Reference) -> Result<Record, Error> {
    let [text, item_type, position, title] = reference.clues.as_slice() else {
        return Err(Code::InvalidRef.into());
    };
    let position = position
        .parse::<u32>()
        .ok()
        .filter(|at| u64::from(*at) < 2 * limits::DEPTH)
        .ok_or(Code::InvalidRef)?;
    let query_of =
        |params: &[(&str, &str)]| Query::from_params(params.iter().copied()).map_err(|_| Code::InvalidRef);
    let original = query_of(&[("q", text), ("type", item_type)])?;
    let by_title =
        query_of(&[("q", &if title.is_empty() { String::new() } else { format!("\"{title}\"") })])?;
    let around = position.saturating_sub(ITEM_SEARCH_SPAN / 2)..position + ITEM_SEARCH_SPAN / 2;

    for (query, range) in
        [(&original, position..position + 1), (&by_title, 0..ITEM_SEARCH_SPAN), (&original, around)]
    {
        let window = match request_for(source, query, Details::Full) {
            Ok(request) => fetch_run(source, &request, range, DEFAULT_PER_PAGE).await,
            Err(error) => Err(error),
        };
        let items = match window {
            Ok(window) => window.items,
            // The server refuses this way of asking. Another may work.
            Err(error) if error.code.status() == 400 => continue,
            Err(error) => return Err(error),
        };
        if let Some(item) = items.into_iter().find(|item| item.id == reference.id) {
            return Ok(item.into());
        }
    }
    // A search that was cut short does not show that it is gone.
    let ran_short = source.http.budget().is_some_and(Share::ran_short);
    Err(if ran_short { Code::SourceBusy } else { Code::NotFound }.into())
}

fn request_for(source: &Repository<'_>, query: &Query, details: Details) -> Result<Request, Error> {
    let criteria = source.criteria(&query.text)?;
    let item_type = type_filter(&source.config.item_types, &query.item_type)?;
    Ok(Request { item_type, criteria: criteria.to_owned(), details, ..Request::default() })
}

fn type_filter(listed: &[ItemType], wanted: &str) -> Result<TypeFilter, Error> {
    let named = listed.iter().find(|item_type| same_ignoring_case(item_type.name(), wanted));
    let could_have = |wanted_id| {
        listed.is_empty()
            || listed
                .iter()
                .any(|item_type| !matches!(item_type, ItemType::Numbered { id, .. } if *id != wanted_id))
    };
    Ok(match (named, wanted.parse::<u32>()) {
        _ if wanted.is_empty() => TypeFilter::All,
        (Some(ItemType::Numbered { id, .. }), _) => TypeFilter::Id(*id),
        (Some(ItemType::Named(name)), _) => TypeFilter::Name(name.clone()),
        (None, Ok(0)) => TypeFilter::All,
        (None, Ok(id)) if could_have(id) => TypeFilter::Id(id),
        (None, Err(_)) if listed.is_empty() => TypeFilter::Name(wanted.to_owned()),
        _ => return Err(Code::UnknownType.into()),
    })
}

#[derive(Default)]
struct Run {
    total: u32,
    brief: bool,
    items: Vec<reply::Item>,
}

/// The results at positions `wanted`, pieced together from whatever pages the server allows.
async fn fetch_run(
    source: &Repository<'_>,
    request: &Request,
    wanted: Range<u32>,
    size_if_any: u32,
) -> Result<Run, Error> {
    let mut size = best_page_size(&source.config.page_sizes, &wanted).unwrap_or(size_if_any).max(1);
    let page_at = |position: u32, size: u32| Request {
        page_index: position / size,
        results_per_page: size,
        ..request.clone()
    };
    let mut run = Run::default();
    let mut next = wanted.start;
    let mut may_change_size = true;
    loop {
        let page = match ask(source, &page_at(next, size)).await {
            // Past the end, some servers refuse. The first page then tells how many there are.
            Err(error) if error.code == Code::InvalidPage && next >= size => {
                run.total = ask(source, &page_at(0, size)).await?.results;
                return if next >= run.total { Ok(run) } else { Err(error) };
            }
            Err(error) if error.is_out_of_calls() && !run.items.is_empty() => return Ok(run),
            page => page?,
        };
        // A server may use a page size of its own without complaint.
        let actual_size = if page.results_per_page == 0 { size } else { page.results_per_page };
        let page_start = page.page_index.saturating_mul(actual_size);
        let page_end = page_start.saturating_add(actual_size);
        run.total = page.results;
        run.brief |= page.brief;

        if (page_start..page_end).contains(&next) {
            let taken = page_end.min(wanted.end) - next;
            let before = run.items.len();
            run.items.extend(page.items.into_iter().skip((next - page_start) as usize).take(taken as usize));
            let arrived = (run.items.len() - before) as u32;
            next += arrived;
            if arrived > 0 {
                run.total = run.total.max(next);
            }
            if arrived < taken {
                return Ok(run);
            }
        } else if next < run.total && !(std::mem::take(&mut may_change_size) && actual_size != size) {
            return Err(bad_reply(format!(
                "it sent page {} when asked for page {}",
                page.page_index,
                next / size
            )));
        }
        if next >= wanted.end.min(run.total) {
            return Ok(run);
        }
        size = actual_size;
    }
}

/// The allowed size that takes the fewest calls, and of those the smallest.
fn best_page_size(allowed: &[u32], wanted: &Range<u32>) -> Option<u32> {
    let last = wanted.end.saturating_sub(1).max(wanted.start);
    allowed.iter().copied().min_by_key(|size| (last / size - wanted.start / size, *size))
}
