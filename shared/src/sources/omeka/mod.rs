//! Omeka Classic's REST API.
//!
//! Its `search` is one substring. So for several words, the matches of the rarest are read and checked here.

mod reply;

use std::cell::Cell;
use std::collections::HashSet;
use std::ops::Range;

use async_trait::async_trait;

use super::listing::dublin_core;
use super::paging::{self, Page};
use super::protocol::Protocol;
use super::repository::Repository;
use crate::budget::if_afforded;
use crate::http::{Reply, Request, encode_pairs};
use crate::language::Language;
use crate::plan::{Mapping, Record};
use crate::reference::Reference;
use crate::roles::Role;
use crate::settings::SourceConfig;
use crate::vocabulary::fold;
use crate::xml::bad_reply;
use crate::{About, Code, Error, Item, Query, Sort, Warning, Window};
use reply::OmekaItem;

const TOTAL: &str = "Omeka-Total-Results";
/// Omeka's default limit on a page. A site may have a lower one, and then says nothing of it.
const USUAL_PAGE: u32 = 50;
/// Of a search of several words: how many are asked for, and how many pages of the rarest are read.
const WORDS_TRIED: usize = 3;
const PAGES_CHECKED: u32 = 10;
/// The server tells these apart, and a visitor does not.
const APOSTROPHES: [char; 2] = ['\'', '’'];
const ANY_CHARACTER: &str = "_";

#[derive(Default)]
pub struct Omeka {
    /// The site's limit on a page, once a reply has shown it.
    page_size: Cell<Option<u32>>,
}

#[async_trait(?Send)]
impl Protocol for Omeka {
    fn abilities(&self, _: &SourceConfig, about: About) -> About {
        let sorts = [Sort::Relevance, Sort::Title].map(|sort| sort.name().to_owned()).to_vec();
        About { sorts, browse: true, picture_filter: true, ..about }
    }

    fn supported(&self, query: Query) -> Query {
        let sort = if query.sort == Sort::Title { Sort::Title } else { Sort::Relevance };
        Query { sort, with_picture: query.with_picture, ..query.plain() }
    }

    /// Each result's files cost a call.
    fn largest_page(&self) -> u32 {
        25
    }

    /// The type is the item's own, which is what the server filters by.
    fn mapping(&self, _: &SourceConfig) -> Mapping {
        let mut mapping = dublin_core();
        mapping.named.remove(&Role::Type);
        mapping
    }

    async fn find(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Window<Record>, Error> {
        let mut warnings = Vec::new();
        let Page { total, found } = match words_of(&query.text).as_slice() {
            [] if !query.text.is_empty() => Page { total: 0, found: Vec::new() },
            [] => self.run(source, query, "", window).await?,
            [word] if !word.contains(APOSTROPHES) => {
                self.run(source, query, &literally(word), window).await?
            }
            words => {
                let (matches, is_all) = self.having_all(source, query, words).await?;
                if !is_all {
                    warnings.push(
                        source.warning(Warning::CUT_SHORT, "There may be more matches. Add a rarer word."),
                    );
                }
                let total = matches.len() as u32;
                Page {
                    total,
                    found: matches.into_iter().skip(window.start as usize).take(window.len()).collect(),
                }
            }
        };
        let records = source.all(found.iter().map(|item| with_files(source, item))).await?;
        let mut window = source.window(total, records);
        window.warnings.extend(warnings);
        Ok(window)
    }

    async fn list(&self, source: &Repository<'_>, window: Range<u32>) -> Result<Window<Record>, Error> {
        let Page { total, found } = self.run(source, &Query::default(), "", window).await?;
        Ok(source.window(
            total,
            found.iter().map(|item| item.public.then(|| item.record(source.config))).collect(),
        ))
    }

    fn longest_list(&self) -> u32 {
        2 * USUAL_PAGE
    }

    async fn record(&self, source: &Repository<'_>, reference: &Reference) -> Result<Record, Error> {
        let id: u64 = reference.id.parse().map_err(|_| Code::NotFound)?;
        let reply = source.send(request(source, &format!("items/{id}"))).await?;
        // A private item is a 404 too.
        if reply.status == 404 && reply.body.starts_with(b"{") {
            return Err(Code::NotFound.into());
        }
        with_files(source, &read(source, &reply)?).await?.ok_or_else(|| Code::NotFound.into())
    }
}

impl Omeka {
    /// `number` counts from 0.
    async fn page(
        &self,
        source: &Repository<'_>,
        query: &Query,
        pattern: &str,
        number: u32,
    ) -> Result<Page<OmekaItem>, Error> {
        let (page, size) =
            (number.saturating_add(1).to_string(), self.page_size.get().unwrap_or(USUAL_PAGE).to_string());
        let by_title = |value| if query.sort == Sort::Title { value } else { "" };
        let mut params = vec![
            ("page", page.as_str()),
            ("per_page", &size),
            ("search", pattern),
            ("item_type", &query.item_type),
            ("hasImage", if query.with_picture { "1" } else { "" }),
            ("sort_field", by_title("Dublin Core,Title")),
            ("sort_dir", by_title("a")),
        ];
        params.retain(|(_, value)| !value.is_empty());
        let (reply, total) =
            source.send_reading(request(source, &format!("items?{}", encode_pairs(&params))), TOTAL).await?;
        let found: Vec<OmekaItem> = read(source, &reply)?;
        let total = total
            .and_then(|total| total.trim().parse().ok())
            .ok_or_else(|| bad_reply(format!("it has no {TOTAL} header")))?;
        if number == 0 && !found.is_empty() && found.len() < total as usize {
            self.page_size.set(Some(found.len() as u32));
        }
        Ok(Page { total, found })
    }

    async fn run(
        &self,
        source: &Repository<'_>,
        query: &Query,
        word: &str,
        window: Range<u32>,
    ) -> Result<Page<OmekaItem>, Error> {
        // Only a first page shows the site's limit.
        let mut first = None;
        if self.page_size.get().is_none_or(|size| window.start < size) {
            first = Some(self.page(source, query, word, 0).await?);
        }
        let fetch = async |number| match first.take().filter(|_| number == 0) {
            Some(page) => Ok(page),
            None => self.page(source, query, word, number).await,
        };
        paging::covering(window, self.page_size.get().unwrap_or(USUAL_PAGE), fetch).await
    }

    /// The items whose public text has every word, and whether all that might have were checked.
    async fn having_all(
        &self,
        source: &Repository<'_>,
        query: &Query,
        words: &[String],
    ) -> Result<(Vec<OmekaItem>, bool), Error> {
        let mut rarest: Option<(String, Page<OmekaItem>)> = None;
        for word in words.iter().take(WORDS_TRIED) {
            let word = literally(word).replace(APOSTROPHES, ANY_CHARACTER);
            let page = self.page(source, query, &word, 0).await?;
            let is_whole = page.found.len() >= page.total as usize;
            if rarest.as_ref().is_none_or(|(_, known)| page.total < known.total) {
                rarest = Some((word, page));
            }
            if is_whole {
                break;
            }
        }
        let Some((word, first)) = rarest else { return Ok((Vec::new(), true)) };
        let Page { total, mut found } = self.with_the_rest(source, query, &word, first).await?;
        let mut is_all = found.len() >= total as usize;

        // A tag is found only whole, so no single word finds "eighteenth century".
        let phrase = literally(&query.text.replace(['"', '“', '”'], ""));
        if let Some(first) = if_afforded(self.page(source, query, phrase.trim(), 0).await)? {
            let tagged = self.with_the_rest(source, query, phrase.trim(), first).await?;
            is_all &= tagged.found.len() >= tagged.total as usize;
            let known: HashSet<u64> = found.iter().map(|item| item.id).collect();
            found.extend(tagged.found.into_iter().filter(|item| !known.contains(&item.id)));
        }
        let (mut public_item, wanted) =
            (source.public_items(), Vec::from_iter(words.iter().map(|word| folded(word))));
        found.retain(|item| {
            let text = public_item(&item.record(source.config)).map(|public| searched_text(&public));
            item.public && text.is_some_and(|text| wanted.iter().all(|word| text.contains(word)))
        });
        if query.sort == Sort::Title {
            found.sort_by_cached_key(|item| fold(&item.title()));
        }
        Ok((found, is_all))
    }

    /// `first` is the first page for `text`. As many more follow it as may be checked.
    async fn with_the_rest(
        &self,
        source: &Repository<'_>,
        query: &Query,
        text: &str,
        mut first: Page<OmekaItem>,
    ) -> Result<Page<OmekaItem>, Error> {
        let pages = first.total.div_ceil(first.found.len().max(1) as u32).min(PAGES_CHECKED);
        let rest = source.affordable((1..pages).map(|number| self.page(source, query, text, number))).await?;
        first.found.extend(rest.into_iter().flat_map(|page| page.found));
        Ok(first)
    }
}

/// The longest first, as the likeliest to be rare. What stands in quotes is one.
fn words_of(text: &str) -> Vec<String> {
    let mut words: Vec<&str> = Vec::new();
    for (part, at) in text.split(['"', '“', '”']).zip(0..) {
        if at % 2 == 1 { words.push(part) } else { words.extend(part.split(' ')) }
    }
    let mut words: Vec<&str> =
        words.iter().map(|word| word.trim_matches(|c: char| !c.is_alphanumeric())).collect();
    words.retain(|word| !word.is_empty());
    let small = Language::ENGLISH.typed("small");
    if words.iter().any(|word| !small.contains(&&*fold(word))) {
        words.retain(|word| !small.contains(&&*fold(word)));
    }
    words.sort_by_key(|word| std::cmp::Reverse(word.len()));
    words.into_iter().map(String::from).collect()
}

/// The server puts what it is sent in SQL's LIKE as it is.
fn literally(text: &str) -> String {
    text.replace('\\', "\\\\").replace('%', "\\%").replace('_', "\\_")
}

fn folded(text: &str) -> String {
    text.split_whitespace().map(fold).collect::<Vec<_>>().join(" ")
}

fn searched_text(item: &Item) -> String {
    let values = item.fields.iter().flat_map(|field| &field.values);
    [&item.title].into_iter().chain(&item.subjects).chain(values).map(|value| folded(value) + "\n").collect()
}

fn request(source: &Repository<'_>, path: &str) -> Request {
    Request::get(source.config.under(&format!("api/{path}"))).with_log_in(source.credentials)
}

fn read<T: serde::de::DeserializeOwned>(source: &Repository<'_>, reply: &Reply) -> Result<T, Error> {
    if reply.status == 403 && String::from_utf8_lossy(&reply.body).contains("API is disabled") {
        let detail = "Omeka's API is disabled; turn it on in Omeka, under Settings and then API";
        return Err(Error::with_detail(Code::SourceRejectedRequest, detail));
    }
    source.json(reply)
}

/// `None` for an item that is not public. If the calls run out, it is brief.
async fn with_files(source: &Repository<'_>, item: &OmekaItem) -> Result<Option<Record>, Error> {
    let mut record = item.record(source.config);
    if item.public && item.has_files() {
        match if_afforded(source.send(request(source, &format!("files?item={}", item.id))).await)? {
            Some(reply) => reply::add_files(&mut record, read(source, &reply)?),
            None => record.brief = true,
        }
    }
    Ok(item.public.then_some(record))
}
