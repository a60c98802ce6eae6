//! Answers a [`Query`] from an iBase server, and finds an item again without a fetch-by-id.

use std::ops::Range;

use async_trait::async_trait;

use super::reply::{self, Page, Reply};
use super::request::{ARGUMENTS, Details, Request, TypeFilter};
use crate::config::{ItemType, SourceConfig, same_ignoring_case};
use crate::http::{self, status_error};
use crate::sources::{Protocol, Reference, Repository};
use crate::xml::{self, bad_reply};
use crate::{Code, DEFAULT_PER_PAGE, Error, Item, Query, Results, Warning, limits};

/// How far an item may have moved in its results, or lie among its namesakes, and still be found.
const ITEM_SEARCH_SPAN: u32 = 100;
const TITLE_CLUE_CHARS: usize = 48;

pub struct Ibase;

#[async_trait(?Send)]
impl Protocol for Ibase {
    async fn search(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Results, Error> {
        search(source, query, window).await
    }

    async fn item(&self, source: &Repository<'_>, reference: &Reference) -> Result<Item, Error> {
        item(source, reference).await
    }
}

pub fn check_config(config: &SourceConfig) -> Result<(), String> {
    match config
        .url
        .query_pairs()
        .find(|(name, _)| ARGUMENTS.iter().any(|own| own.eq_ignore_ascii_case(name)))
    {
        Some((name, _)) => Err(format!("take \"{name}\" out of the url: Vitrine adds the search arguments")),
        None => Ok(()),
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

async fn search(source: &Repository<'_>, query: &Query, wanted: Range<u32>) -> Result<Results, Error> {
    let config = source.config;
    let request = request_for(config, query, config.search_details)?;
    let first = wanted.start;
    let window = fetch_window(source, &request, wanted.clone(), wanted.len() as u32).await?;

    let expected = wanted.end.min(window.total).saturating_sub(first);
    let warnings = (window.items.len() < expected as usize).then(|| Warning {
        source: config.name.clone(),
        code: "short_page".into(),
        message: "The collection sent fewer items than it counted.".into(),
    });
    let items = window.items.into_iter().zip(wanted).map(|(item, position)| {
        let clues =
            vec![query.text.clone(), query.item_type.clone(), position.to_string(), title_clue(&item.title)];
        let reference = Reference { source: config.name.clone(), id: item.id.clone(), clues }.encode();
        Item { reference, brief: window.brief, ..item.into() }
    });
    Ok(Results {
        total: window.total,
        items: items.collect(),
        warnings: warnings.into_iter().collect(),
        ..Results::default()
    })
}

/// Repeats the search that found the item. If it has moved, tries its title, then its neighbours.
async fn item(source: &Repository<'_>, reference: &Reference) -> Result<Item, Error> {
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
        let window = match request_for(source.config, query, Details::Full) {
            Ok(request) => fetch_window(source, &request, range, DEFAULT_PER_PAGE).await,
            Err(error) => Err(error),
        };
        let items = match window {
            Ok(window) => window.items,
            // The server refuses this way of asking. Another may work.
            Err(error) if error.code.status() == 400 => continue,
            Err(error) => return Err(error),
        };
        if let Some(item) = items.into_iter().find(|item| item.id == reference.id) {
            return Ok(Item { reference: reference.encode(), ..item.into() });
        }
    }
    Err(Code::NotFound.into())
}

/// The title's first whole words, up to any quotation mark, to search for as a phrase.
fn title_clue(title: &str) -> String {
    let unquoted = title.split('"').find(|part| part.chars().any(char::is_alphanumeric)).unwrap_or_default();
    let mut length = 0;
    let fits = |word: &&str| {
        length += word.chars().count() + 1;
        length <= TITLE_CLUE_CHARS
    };
    unquoted.split_whitespace().take_while(fits).collect::<Vec<_>>().join(" ")
}

fn request_for(config: &SourceConfig, query: &Query, details: Details) -> Result<Request, Error> {
    let criteria = crate::sources::criteria(config, &query.text)?;
    let item_type = type_filter(&config.item_types, &query.item_type)?;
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
struct Window {
    total: u32,
    brief: bool,
    items: Vec<reply::Item>,
}

/// The results at positions `wanted`, pieced together from whatever pages the server allows.
async fn fetch_window(
    source: &Repository<'_>,
    request: &Request,
    wanted: Range<u32>,
    size_if_any: u32,
) -> Result<Window, Error> {
    let mut size = best_page_size(&source.config.page_sizes, &wanted).unwrap_or(size_if_any).max(1);
    let page_at = |position: u32, size: u32| Request {
        page_index: position / size,
        results_per_page: size,
        ..request.clone()
    };
    let mut window = Window::default();
    let mut next = wanted.start;
    let mut may_change_size = true;
    loop {
        let page = match ask(source, &page_at(next, size)).await {
            // Past the end, some servers refuse. The first page then tells how many there are.
            Err(error) if error.code == Code::InvalidPage && next >= size => {
                window.total = ask(source, &page_at(0, size)).await?.results;
                return if next >= window.total { Ok(window) } else { Err(error) };
            }
            page => page?,
        };
        // A server may use a page size of its own without complaint.
        let actual_size = if page.results_per_page == 0 { size } else { page.results_per_page };
        let page_start = page.page_index.saturating_mul(actual_size);
        let page_end = page_start.saturating_add(actual_size);
        window.total = page.results;
        window.brief |= page.brief;

        if (page_start..page_end).contains(&next) {
            let taken = page_end.min(wanted.end) - next;
            let before = window.items.len();
            window
                .items
                .extend(page.items.into_iter().skip((next - page_start) as usize).take(taken as usize));
            let arrived = (window.items.len() - before) as u32;
            next += arrived;
            if arrived > 0 {
                window.total = window.total.max(next);
            }
            if arrived < taken {
                return Ok(window);
            }
        } else if next < window.total && !(std::mem::take(&mut may_change_size) && actual_size != size) {
            return Err(bad_reply(format!(
                "it sent page {} when asked for page {}",
                page.page_index,
                next / size
            )));
        }
        if next >= wanted.end.min(window.total) {
            return Ok(window);
        }
        size = actual_size;
    }
}

/// The allowed size that takes the fewest calls, and of those the smallest.
fn best_page_size(allowed: &[u32], wanted: &Range<u32>) -> Option<u32> {
    let last = wanted.end.saturating_sub(1).max(wanted.start);
    allowed.iter().copied().min_by_key(|size| (last / size - wanted.start / size, *size))
}
