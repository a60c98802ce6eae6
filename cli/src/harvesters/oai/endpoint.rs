//! The questions that a harvest asks of an OAI-PMH server.

use std::collections::HashSet;

use anyhow::{Context, Result, bail, ensure};
use url::Url;
use vitrine_shared::Error;
use vitrine_shared::config::SourceConfig;
use vitrine_shared::http::encode_pairs;
use vitrine_shared::xml::Tree;

use super::dublin_core;
use super::page::{Page, has_expired};
use crate::harvesters::caller::{Caller, may_pass};

const DUBLIN_CORE: &str = "oai_dc";
/// Richest first.
const FORMATS: [&str; 3] = ["lido", "mods", DUBLIN_CORE];
/// How often a list is started again after its token has expired.
const RESTARTS: u32 = 3;
/// A server may give empty pages as it passes over records, but not so many in a row.
const EMPTY_PAGES: u32 = 200;
/// What the owner's address may hold that is the harvest's to say.
const OWN_PARAMS: [&str; 7] =
    ["verb", "metadataPrefix", "set", "from", "until", "resumptionToken", "identifier"];

pub struct Endpoint<'a> {
    caller: &'a Caller,
    url: Url,
    set: String,
    format: Option<String>,
}

/// Where a list starts.
#[derive(Default)]
pub struct Start {
    pub prefix: String,
    pub from: String,
    /// To go on with, or else the first page if it is at hand.
    pub token: Option<String>,
    pub page: Option<Page>,
}

pub struct Identity {
    pub counts_seconds: bool,
    pub reports_deletions: bool,
}

impl<'a> Endpoint<'a> {
    pub fn new(config: &SourceConfig, caller: &'a Caller) -> Self {
        let in_address =
            |name| config.url.query_pairs().find(|(own, _)| own == name).map(|(_, value)| value.into_owned());
        let is_kept = |pair: &&str| {
            !pair.is_empty() && !OWN_PARAMS.contains(&pair.split('=').next().unwrap_or_default())
        };
        let kept: Vec<&str> = config.url.query().unwrap_or_default().split('&').filter(is_kept).collect();
        let mut url = config.url.clone();
        url.set_query(Some(&kept.join("&")));
        let set = config.set.clone().or_else(|| in_address("set")).unwrap_or_default();
        Self { caller, url, set, format: config.format.clone().or_else(|| in_address("metadataPrefix")) }
    }

    /// What tells this harvest from any other.
    pub fn name(&self) -> String {
        format!("{} {} {}", self.url, self.set, self.format.as_deref().unwrap_or_default())
    }

    fn ask(&self, params: &[(&str, &str)]) -> Result<Page, Error> {
        let given: Vec<(&str, &str)> =
            params.iter().copied().filter(|(_, value)| !value.is_empty()).collect();
        let mut url = self.url.clone();
        url.set_query(Some(
            [self.url.query().unwrap_or_default(), &encode_pairs(&given)].join("&").trim_start_matches('&'),
        ));
        self.caller.get(&url, Page::read)
    }

    fn first_page(&self, verb: &str, prefix: &str, from: &str) -> Result<Page, Error> {
        self.ask(&[("verb", verb), ("metadataPrefix", prefix), ("set", &self.set), ("from", from)])
    }

    /// A server that will not say is taken to do the least.
    pub fn identity(&self) -> Identity {
        let said = self.ask(&[("verb", "Identify")]).map(|page| page.body).unwrap_or_default();
        Identity {
            counts_seconds: said.text_at("granularity").contains("hh"),
            reports_deletions: matches!(said.text_at("deletedRecord"), "persistent" | "transient"),
        }
    }

    /// The richest format that has records, unless only a poorer one has their pictures.
    pub fn choose_format(&self) -> Result<Start> {
        let (mut without_pictures, mut empty, mut refusal) = (None, None, None);
        for prefix in self.formats() {
            let page = match self.first_page("ListRecords", &prefix, "") {
                Err(error) if may_pass(&error) && prefix == DUBLIN_CORE && without_pictures.is_none() => {
                    return Err(error.into());
                }
                Err(error) => {
                    refusal.get_or_insert(error);
                    continue;
                }
                Ok(page) => page,
            };
            let (is_empty, is_best) = (page.entries().next().is_none(), has_pictures(&page));
            let start = Start { prefix, page: Some(page), ..Start::default() };
            if is_best {
                return Ok(start);
            }
            if is_empty { &mut empty } else { &mut without_pictures }.get_or_insert(start);
        }
        match (without_pictures.or(empty), refusal) {
            (Some(start), _) => Ok(start),
            (_, Some(error)) => Err(error.into()),
            _ => bail!("it offers no Dublin Core, LIDO or MODS"),
        }
    }

    fn formats(&self) -> Vec<String> {
        if let Some(chosen) = &self.format {
            return vec![chosen.clone()];
        }
        let listed = self.ask(&[("verb", "ListMetadataFormats")]).map(|page| page.body).unwrap_or_default();
        let offered = listed.all("metadataFormat");
        let prefix_of = |format: &&str| {
            let is_it = |own: &&&Tree| {
                own.text_at("metadataPrefix") == *format || own.text_at("metadataNamespace").contains(format)
            };
            offered.iter().find(is_it).map(|own| own.text_at("metadataPrefix").to_owned())
        };
        let known: Vec<String> = FORMATS.iter().filter_map(prefix_of).collect();
        if known.is_empty() { vec![DUBLIN_CORE.into()] } else { known }
    }

    /// Gives `take` each page of a list, until it returns false. After a restart it is given some again.
    pub fn list(&self, verb: &str, start: Start, mut take: impl FnMut(Page) -> Result<bool>) -> Result<()> {
        let Start { prefix, from, mut token, page: mut at_hand } = start;
        let (mut seen, mut restarts, mut empty_pages) = (HashSet::new(), 0, 0);
        loop {
            let asked = match (at_hand.take(), &token) {
                (Some(page), _) => Ok(page),
                (None, Some(token)) => self.ask(&[("verb", verb), ("resumptionToken", token)]),
                (None, None) => self.first_page(verb, &prefix, &from),
            };
            if token.is_some() && asked.as_ref().is_err_and(has_expired) && restarts < RESTARTS {
                eprintln!("warning: the server has forgotten its place in the list, which is started again");
                (token, restarts) = (None, restarts + 1);
                seen.clear();
                continue;
            }
            let page = asked.with_context(|| format!("{verb} failed after {} records", seen.len()))?;
            // A token may rightly come twice, so a loop is known by its records.
            let (before, count) = (seen.len(), page.entries().count());
            seen.extend(page.entries().map(|entry| entry.id.to_owned()));
            empty_pages = if count == 0 { empty_pages + 1 } else { 0 };
            let is_stuck =
                page.token.is_some() && ((count > 0 && seen.len() == before) || empty_pages > EMPTY_PAGES);
            ensure!(
                !is_stuck,
                "its resumption tokens loop: after {before} records it gives nothing new. Try a smaller `set`"
            );

            token.clone_from(&page.token);
            if !take(page)? || token.is_none() {
                return Ok(());
            }
        }
    }
}

fn has_pictures(page: &Page) -> bool {
    page.entries().filter_map(|entry| entry.metadata).any(|metadata| {
        match dublin_core::record("", metadata) {
            Some(record) => !record.images.is_empty(),
            None => {
                let is_picture = |url: &&Tree| matches!(url.attribute("access"), "preview" | "raw object");
                !metadata.all("linkResource").is_empty() || metadata.all("url").iter().any(is_picture)
            }
        }
    })
}
