//! Tries a source through its own module, and shows enough of what came back to correct a guess.

use std::cell::RefCell;
use std::time::Instant;

use async_trait::async_trait;
use pollster::block_on;
use vitrine_export::quoted;
use vitrine_shared::http::{Http, Reply, Request};
use vitrine_shared::plan::HeldBack;
use vitrine_shared::sources::{Reference, Source};
use vitrine_shared::{Error, Item, Query, Warning, tidy};

use super::fields;
use super::report::Report;
use crate::http_client::HttpClient;

const SHOWN_CHARS: usize = 1_500;
const SHOWN_REPLIES: usize = 3;

struct Recorder {
    client: HttpClient,
    replies: RefCell<Vec<String>>,
}

#[async_trait(?Send)]
impl Http for Recorder {
    async fn send(&self, request: &Request) -> Result<Reply, Error> {
        let reply = self.client.send(request).await?;
        let text = String::from_utf8_lossy(&reply.body)
            .replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&quot;", "\"");
        // A session's id is as good as a log-in.
        if !text.contains("sessionId") {
            self.replies.borrow_mut().push(tidy(&text).chars().take(SHOWN_CHARS).collect());
        }
        Ok(reply)
    }

    async fn send_reading(&self, request: &Request, header: &str) -> Result<(Reply, Option<String>), Error> {
        self.client.send_reading(request, header).await
    }

    fn send_later(&self, request: Request) {
        self.client.send_later(request);
    }

    async fn sleep(&self, milliseconds: u32) {
        self.client.sleep(milliseconds).await;
    }

    fn now(&self) -> f64 {
        self.client.now()
    }
}

pub fn text_for<'a>(source: &Source, word: Option<&'a str>) -> &'a str {
    word.unwrap_or(if source.about_offline().browse { "" } else { "the" })
}

/// Returns the items that it saw.
pub fn check(source: &Source, word: Option<&str>, report: &mut Report) -> Vec<Item> {
    let recorder = Recorder { client: HttpClient::new(source.config.timeout), replies: RefCell::default() };
    let text = text_for(source, word);
    let items = try_search(source, &recorder, text, report).unwrap_or_else(|error| {
        report.failed_call(source, &error);
        Vec::new()
    });
    // Only the kinds whose records' layout is a guess. Another's replies may hold private records.
    if source.protocol.guesses().iter().any(|(key, _)| *key == "title") {
        report.heading("  The last replies were:");
        let replies = recorder.replies.borrow();
        for reply in &replies[replies.len().saturating_sub(SHOWN_REPLIES)..] {
            report.heading(&format!(
                "        {}",
                source.credentials.as_ref().map_or_else(|| reply.clone(), |log_in| log_in.redact(reply))
            ));
        }
        report.heading("  If they do not fit these guesses, correct them under [source.guess]:");
        let repository = source.repository(&recorder);
        source.protocol.guesses().iter().for_each(|(key, _)| {
            report.heading(&format!("        {key} = {}", quoted(repository.guess(key))))
        });
    }
    items
}

fn try_search(source: &Source, http: &dyn Http, text: &str, report: &Report) -> Result<Vec<Item>, Error> {
    let about = block_on(source.about(http))?;
    let start = Instant::now();
    let (query, mut held) =
        (Query { text: text.into(), per_page: 3, ..Query::default() }, HeldBack::default());
    let results =
        block_on(source.places_noting(http, &query, query.window(), &mut held))?.into_page(1, query.per_page);
    report.ok(&format!(
        "It is reachable: \"{text}\" finds {} records, and 3 take {} ms.",
        results.total,
        start.elapsed().as_millis()
    ));
    if !about.types.is_empty() {
        report.ok(&format!("Its types are {}.", about.types.join(", ")));
    }
    fields::check_held(&source.config.name, &held, report);
    for warning in &results.warnings {
        match warning.code.as_str() {
            Warning::SHORT_PAGE if !held.records.is_empty() => {}
            Warning::SHORT_PAGE => report.warn(
                "It counted records that may not be shown. They are left out, and totals are too high.",
                "Check `publish_to` under [source.guess], or the account's rights.",
            ),
            Warning::PARTLY_CLOSED => report.warn(&warning.message, "Check the account's rights."),
            _ => report.warn(&warning.message, "Run again, with --query and a rarer word."),
        }
    }
    let Some(first) = results.items.first() else {
        report.warn("No record was found.", "Run again with --query and a word from your collection.");
        return Ok(Vec::new());
    };
    let item = block_on(source.item(http, &Reference::decode(&first.reference)?))?;
    let finding = format!("An item opens, titled \"{}\", with {} pictures.", item.title, item.images.len());
    if item.title.is_empty() {
        report.warn(&finding, "Name its title's field as `title` under [source.map].")
    } else {
        report.ok(&finding)
    }
    Ok([item].into_iter().chain(results.items).collect())
}
