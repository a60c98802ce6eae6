//! Finds out what an iBase server accepts, one call at a time.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Instant;

use vitrine_export::quoted;
use vitrine_shared::config::ItemType;
use vitrine_shared::http::{self, Http};
use vitrine_shared::lake::Schema;
use vitrine_shared::plan::HeldBack;
use vitrine_shared::sources::Source;
use vitrine_shared::sources::ibase::{self, Details, Page, Request, TypeFilter};
use vitrine_shared::{Code, Error, Item, xml};

use super::report::Report;
use super::{fields, ibase_types, listing};
use crate::http_client::HttpClient;

const COMMON_WORDS: &[&str] = &["the", "and", "portrait", "view", "paper", "1900"];
const COMMON_PAGE_SIZES: &[u32] = &[10, 20, 24, 25, 50, 100];

/// Returns the items that it saw, as visitors would.
pub fn check(
    source: &Source,
    schema: Option<Rc<Schema>>,
    query: Option<&str>,
    report: &mut Report,
) -> Vec<Item> {
    let probe = Probe { source, client: HttpClient::new(source.config.timeout), calls: RefCell::default() };
    let (request, page) = match probe.first_search(query) {
        Ok(found) => found,
        Err(error) => {
            report.failed_call(source, &error);
            return Vec::new();
        }
    };
    report.ok(&format!(
        "It is reachable and speaks iBase: \"{}\" finds {} records.",
        request.criteria, page.results
    ));
    if page.items.is_empty() {
        report.warn(
            "No record was found, so types and media were not seen.",
            "Run again with --query and a word from your collection.",
        );
    }
    let with_criteria =
        |text: &str| Request { criteria: text.into(), details: Details::Brief, ..request.clone() };
    let count = |text: &str| probe.ask(&with_criteria(text)).ok().map(|page| page.results);
    let everything =
        source.config.browse.as_deref().or_else(|| listing::find(count, &request.criteria, report));
    let largest_page = probe.page_sizes(&request, report).unwrap_or(page);
    let widest = everything.map(with_criteria).and_then(|all| Some((probe.ask(&all).ok()?, all)));
    let (page, widest) = widest.as_ref().map_or((&largest_page, &request), |(page, all)| (page, all));
    probe.item_types(widest, page, report);
    probe.shortest_query(&request, report);
    probe.query_charset(&request, report);
    probe.reply_charset(report);
    probe.speed(report);
    let mut repository = source.repository(&probe.client);
    repository.schema = schema;
    let (mut publisher, mut held) = (repository.publisher(), HeldBack::default());
    let items =
        largest_page.items.into_iter().filter_map(|item| held.note(publisher.publish(item.into()))).collect();
    fields::check_held(&source.config.name, &held, report);
    items
}

struct Probe<'a> {
    source: &'a Source,
    client: HttpClient,
    calls: RefCell<Vec<Call>>,
}

struct Call {
    seconds: f64,
    encoding: &'static str,
    guessed: bool,
}

#[async_trait::async_trait(?Send)]
impl Http for Probe<'_> {
    async fn send(&self, request: &http::Request) -> Result<http::Reply, Error> {
        let start = Instant::now();
        let reply = self.client.send(request).await?;
        let xml::Decoded { encoding, guessed, .. } =
            xml::decode(&reply.body, &reply.content_type, self.source.config.reply_charset);
        self.calls.borrow_mut().push(Call {
            seconds: start.elapsed().as_secs_f64(),
            encoding: encoding.name(),
            guessed,
        });
        Ok(reply)
    }

    fn send_later(&self, request: http::Request) {
        self.client.send_later(request);
    }

    async fn sleep(&self, milliseconds: u32) {
        self.client.sleep(milliseconds).await;
    }

    fn now(&self) -> f64 {
        self.client.now()
    }
}

impl Probe<'_> {
    fn ask(&self, request: &Request) -> Result<Page, Error> {
        pollster::block_on(ibase::ask(&self.source.repository(self), request))
    }

    /// The first request that finds something, or failing that the last that was answered.
    fn first_search(&self, query: Option<&str>) -> Result<(Request, Page), Error> {
        let config = &self.source.config;
        let words = query.map_or_else(
            || config.browse.as_deref().into_iter().chain(COMMON_WORDS.iter().copied()).collect(),
            |word| vec![word],
        );
        let mut sizes = config.page_sizes.iter().chain(COMMON_PAGE_SIZES).peekable();
        let mut outcome = Err(Code::InvalidPageSize.into());
        for word in words {
            while let Some(size) = sizes.peek() {
                let request =
                    Request { criteria: word.into(), results_per_page: **size, ..Request::default() };
                match self.ask(&request) {
                    Err(error) if error.code == Code::InvalidPageSize => {
                        sizes.next();
                        continue;
                    }
                    Err(error) if error.is_source_failure() => return Err(error),
                    Err(error) => outcome = outcome.or(Err(error)),
                    Ok(page) if page.results > 0 => return Ok((request, page)),
                    Ok(page) => outcome = Ok((request, page)),
                }
                break;
            }
        }
        outcome
    }

    /// Returns the largest page that came.
    fn page_sizes(&self, request: &Request, report: &mut Report) -> Option<Page> {
        let listed = &self.source.config.page_sizes;
        let mut tried: Vec<u32> = listed.iter().chain(COMMON_PAGE_SIZES).chain(&[7]).copied().collect();
        tried.sort_unstable();
        tried.dedup();
        let (mut working, mut largest) = (Vec::new(), None);
        for size in &tried {
            match self.ask(&Request { results_per_page: *size, ..request.clone() }) {
                Ok(page) if page.results_per_page == *size => {
                    working.push(*size);
                    largest = Some(page);
                }
                Err(error) if error.code != Code::InvalidPageSize => {
                    report.failed_call(self.source, &error);
                    return largest;
                }
                _ => {}
            }
        }
        let needed = if listed.is_empty() { &tried } else { listed };
        let refused: Vec<_> = needed.iter().filter(|size| !working.contains(size)).collect();
        if refused.is_empty() {
            report.ok(&format!("These page sizes work: {working:?}."));
        } else {
            let setting = report.setting(format!("page_sizes = {working:?}"));
            report.fail(&format!("These page sizes do not work: {refused:?}."), &format!("Set {setting}"));
        }
        largest
    }

    fn item_types(&self, request: &Request, page: &Page, report: &mut Report) {
        let listed = &self.source.config.item_types;
        for item_type in listed {
            let name = item_type.name();
            let filter = match item_type {
                ItemType::Named(name) => TypeFilter::Name(name.clone()),
                ItemType::Numbered { id, .. } => TypeFilter::Id(*id),
            };
            match self.ask(&Request { item_type: filter, ..request.clone() }) {
                Ok(page) => report.ok(&format!("The item type \"{name}\" works: {} records.", page.results)),
                Err(error) if error.code == Code::UnknownType => {
                    report.fail(
                        &format!("The server has no item type \"{name}\"."),
                        "Correct it in `item_types`, or take it out.",
                    );
                }
                Err(error) => report.failed_call(self.source, &error),
            }
        }
        let seen = ibase_types::find(|request| self.ask(request), request, page);
        let unlisted: Vec<_> = seen
            .iter()
            .filter(|(name, _)| !listed.iter().any(|known| known.name().eq_ignore_ascii_case(name)))
            .map(|(name, id)| format!("{{ name = {}, id = {id} }}", quoted(name)))
            .collect();
        if !unlisted.is_empty() {
            report.setting(format!("item_types = [{}]", unlisted.join(", ")));
            report.warn(
                "Some item types are not in the widget's filter.",
                &format!("To offer them, add to item_types: [{}]", unlisted.join(", ")),
            );
        }
    }

    fn shortest_query(&self, request: &Request, report: &mut Report) {
        let configured = self.source.config.min_query_length;
        let is_too_short = |length: &u32| {
            let outcome = self.ask(&Request { criteria: "x".repeat(*length as usize), ..request.clone() });
            outcome.is_err_and(|error| error.code == Code::QueryTooShort)
        };
        if let Some(refused) = (configured..8).take_while(is_too_short).last() {
            let setting = report.setting(format!("min_query_length = {}", refused + 1));
            report.warn(
                &format!("The server refuses searches of {refused} letters."),
                &format!("Set {setting}"),
            );
        }
    }

    /// A reply repeats the criteria as the server understood them.
    fn query_charset(&self, request: &Request, report: &mut Report) {
        const WORD: &str = "café";
        let Ok(page) = self.ask(&Request { criteria: WORD.into(), ..request.clone() }) else { return };
        match page.criteria.as_str() {
            WORD => report.ok("Accented searches arrive whole."),
            "cafÃ©" => {
                let setting = report.setting("query_charset = \"windows-1252\"".into());
                report.fail("The server read \"café\" as \"cafÃ©\".", &format!("Set {setting}"));
            }
            "" => {}
            other => report.warn(
                &format!("The server read \"café\" as \"{other}\"."),
                "Set `query_charset` to the server's own, such as \"utf-8\".",
            ),
        }
    }

    fn reply_charset(&self, report: &Report) {
        let calls = self.calls.borrow();
        if calls.iter().any(|call| call.guessed) {
            report.warn(
                "Replies are not UTF-8 and do not say what they are, so they are read as windows-1252.",
                "Set reply_charset = \"windows-1252\" if accents look right, or else to the server's code page.",
            );
        } else {
            let encoding =
                calls.iter().map(|call| call.encoding).find(|name| *name != "UTF-8").unwrap_or("UTF-8");
            report.ok(&format!("The encoding of replies is {encoding}."));
        }
    }

    fn speed(&self, report: &Report) {
        let mut seconds: Vec<f64> = self.calls.borrow().iter().map(|call| call.seconds).collect();
        seconds.sort_by(f64::total_cmp);
        let (Some(median), Some(slowest)) = (seconds.get(seconds.len() / 2), seconds.last()) else { return };
        let finding = format!(
            "A call takes {:.0} ms; the slowest of {} took {:.0} ms.",
            median * 1e3,
            seconds.len(),
            slowest * 1e3
        );
        if *slowest > self.source.config.timeout / 2.0 {
            report.warn(
                &finding,
                "That is near the time-out. Raise `timeout`, or set search_details = \"brief\".",
            );
        } else if *median > 0.6 && self.source.config.search_as_you_type != Some(false) {
            report.warn(
                &finding,
                "Set search_as_you_type = false, and consider a longer `fresh` under [cache].",
            );
        } else {
            report.ok(&finding);
        }
    }
}
