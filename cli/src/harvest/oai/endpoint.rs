//! The questions that a harvest asks of an OAI-PMH server.

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};
use url::Url;
use vitrine_shared::Error;
use vitrine_shared::config::SourceConfig;
use vitrine_shared::http::encode_pairs;

use super::page::{Page, has_expired};
use crate::harvest::caller::Caller;
use crate::harvest::count::{Count, MOST_READINGS, NotWhole};

/// A server may give empty pages as it passes over records, but not so many in a row.
const EMPTY_PAGES: u32 = 200;
/// What the owner's address may hold that is the harvest's to say.
const OWN_PARAMS: [&str; 7] =
    ["verb", "metadataPrefix", "set", "from", "until", "resumptionToken", "identifier"];

pub struct Endpoint<'a> {
    caller: &'a Caller,
    config: &'a SourceConfig,
    url: Url,
    pub set: String,
    pub format: Option<String>,
}

/// Where a list starts.
#[derive(Default)]
pub struct Start {
    pub prefix: String,
    pub from: String,
    /// To go on with, or else the first page if it is at hand.
    pub token: Option<String>,
    pub page: Option<Page>,
    /// What had come before the token, and what the server had claimed.
    pub earlier: Count,
}

/// A list that was read to its end.
pub struct Listed {
    /// Of its last reading. `None` if that went on from an earlier harvest's.
    pub ids: Option<HashSet<String>>,
}

pub struct Identity {
    pub counts_seconds: bool,
    /// Whether it says so for ever. One that forgets may do so between two harvests.
    pub reports_deletions: bool,
}

impl<'a> Endpoint<'a> {
    pub fn new(config: &'a SourceConfig, caller: &'a Caller) -> Self {
        let in_address =
            |name| config.url.query_pairs().find(|(own, _)| own == name).map(|(_, value)| value.into_owned());
        let is_kept = |pair: &&str| {
            !pair.is_empty() && !OWN_PARAMS.contains(&pair.split('=').next().unwrap_or_default())
        };
        let kept: Vec<&str> = config.url.query().unwrap_or_default().split('&').filter(is_kept).collect();
        let mut url = config.url.clone();
        url.set_query(Some(&kept.join("&")));
        let set = config.set.clone().or_else(|| in_address("set")).unwrap_or_default();
        Self {
            caller,
            config,
            url,
            set,
            format: config.format.clone().or_else(|| in_address("metadataPrefix")),
        }
    }

    /// What tells this harvest from any other.
    pub fn name(&self) -> String {
        format!("{} {} {}", self.url, self.set, self.format.as_deref().unwrap_or_default())
    }

    pub fn ask(&self, params: &[(&str, &str)]) -> Result<Page, Error> {
        let given: Vec<(&str, &str)> =
            params.iter().copied().filter(|(_, value)| !value.is_empty()).collect();
        let mut url = self.url.clone();
        url.set_query(Some(
            [self.url.query().unwrap_or_default(), &encode_pairs(&given)].join("&").trim_start_matches('&'),
        ));
        self.caller.get(&url, Page::of_reply)
    }

    pub fn first_page(&self, verb: &str, prefix: &str, from: &str) -> Result<Page, Error> {
        self.ask(&[("verb", verb), ("metadataPrefix", prefix), ("set", &self.set), ("from", from)])
    }

    /// A server that will not say is taken to do the least.
    pub fn identity(&self) -> Identity {
        let said = self.ask(&[("verb", "Identify")]).map(|page| page.body).unwrap_or_default();
        Identity {
            counts_seconds: said.text_at("granularity").contains("hh"),
            reports_deletions: said.text_at("deletedRecord") == "persistent",
        }
    }

    /// Gives `take` each page and the count so far, until it returns false. A list that turns out not to be whole is
    /// started again, so it may be given some twice. It is given a last page only when the list is whole.
    pub fn list(
        &self,
        verb: &str,
        start: Start,
        mut take: impl FnMut(Page, Count) -> Result<bool>,
    ) -> Result<Listed> {
        let (prefix, from) = (start.prefix.clone(), start.from.clone());
        let mut outcome = self.read(verb, start, &mut take);
        for _ in 1..MOST_READINGS {
            let Some(NotWhole(why)) = outcome.as_ref().err().and_then(|error| error.downcast_ref()) else {
                break;
            };
            eprintln!("warning: the list is started again, since {}", why.split(". ").next().unwrap_or(why));
            outcome = self.read(
                verb,
                Start { prefix: prefix.clone(), from: from.clone(), ..Start::default() },
                &mut take,
            );
        }
        outcome
    }

    fn read(
        &self,
        verb: &str,
        start: Start,
        take: &mut impl FnMut(Page, Count) -> Result<bool>,
    ) -> Result<Listed> {
        let Start { prefix, from, mut token, page: mut at_hand, earlier } = start;
        let (is_from_its_start, mut count) = (token.is_none(), earlier);
        let (mut seen, mut empty_pages) = (HashSet::new(), 0);
        loop {
            let asked = match (at_hand.take(), &token) {
                (Some(page), _) => Ok(page),
                (None, Some(token)) => self.ask(&[("verb", verb), ("resumptionToken", token)]),
                (None, None) => self.first_page(verb, &prefix, &from),
            };
            let page = match asked {
                Err(error) if token.is_some() && has_expired(&error) => {
                    return Err(NotWhole(error.detail).into());
                }
                asked => asked.with_context(|| format!("{verb} failed after {} records", count.distinct))?,
            };
            // A token may rightly come twice, so a loop is known by its records.
            let (before, length) = (seen.len(), page.entries().count());
            seen.extend(page.entries().map(|entry| entry.id.to_owned()));
            empty_pages = if length == 0 { empty_pages + 1 } else { 0 };
            let is_stuck =
                page.token.is_some() && ((length > 0 && seen.len() == before) || empty_pages > EMPTY_PAGES);
            ensure!(
                !is_stuck,
                "its resumption tokens loop: after {before} records it gives nothing new. Try a smaller `set`"
            );

            // If records go while it is read, others move up and are missed. So the most that it has claimed counts.
            count.claimed = count.claimed.max(page.claimed.unwrap_or(0));
            count.distinct = earlier.distinct + seen.len();
            if token.is_some() && page.matches_nothing() && count.claimed == 0 {
                let why = format!(
                    "it promised more after {} records, and then said that none match",
                    count.distinct
                );
                return Err(NotWhole(why).into());
            }
            if page.token.is_none() {
                count.check(self.config)?;
            }
            token.clone_from(&page.token);
            if !take(page, count)? || token.is_none() {
                return Ok(Listed { ids: Some(seen).filter(|_| is_from_its_start && token.is_none()) });
            }
        }
    }
}
