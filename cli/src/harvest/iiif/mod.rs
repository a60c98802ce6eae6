//! IIIF Presentation 2 and 3: a manifest, or a collection of them that may be nested or paged.

mod manifest;
mod text;

use std::collections::HashSet;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;
use url::Url;
use vitrine_export::{Cause, Findings};
use vitrine_shared::http::{public_link, status_error};
use vitrine_shared::iiif::Sizer;
use vitrine_shared::plan::{HeldBack, Record};
use vitrine_shared::{Code, Error, Item};

use super::caller::may_pass;
use super::count::Count;
use super::task::{Crop, Extent, Task};
use crate::http_client::HttpClient;
use crate::progress::Step;
use text::{Tongue, address, each, kind};

/// Collections within collections.
const DEEPEST: usize = 10;
const MOST_DOCUMENTS: usize = 1_000_000;
const SAMPLED: usize = 5;
const SKIPPED: Cause =
    Cause::doubt("document", "left out", "Mend each on the server, or take it out of its collection.");

struct Listed {
    url: Url,
    depth: usize,
    /// A member may be missing. The collection itself, and any of its pages, may not.
    is_member: bool,
}

struct Walk<'a> {
    task: &'a Task<'a>,
    /// The next is last.
    waiting: Vec<Listed>,
    seen: HashSet<Url>,
    ids: HashSet<String>,
    items: Vec<Item>,
    held: HeldBack,
    /// Why each was left out.
    skipped: Vec<String>,
    /// What a paged collection says that it holds, and the members that its pages have listed.
    claimed: usize,
    members: HashSet<String>,
}

pub fn harvest(task: &Task) -> Result<Crop> {
    let config = &task.source.config;
    let waiting = vec![Listed { url: config.url.clone(), depth: 0, is_member: false }];
    let mut walk = Walk {
        task,
        waiting,
        seen: HashSet::new(),
        ids: HashSet::new(),
        items: Vec::new(),
        held: HeldBack::default(),
        skipped: Vec::new(),
        claimed: 0,
        members: HashSet::new(),
    };
    let mut progress = Step::start(format!("Harvesting {}", config.name), None);
    while let Some(listed) = walk.waiting.pop() {
        if task.extent == Extent::Sample && walk.items.len() + walk.skipped.len() >= SAMPLED {
            break;
        }
        if walk.seen.insert(listed.url.clone()) {
            ensure!(
                walk.seen.len() <= MOST_DOCUMENTS,
                "it lists more than 1,000,000 documents, which is the limit"
            );
            walk.visit(&listed).with_context(|| listed.url.to_string())?;
            progress.reach(walk.seen.len(), Some(walk.seen.len() + walk.waiting.len()));
        }
    }
    let Walk { mut items, held, skipped, claimed, members, .. } = walk;
    if let Some(first) = skipped.first().filter(|_| items.is_empty()) {
        bail!("none of the {} documents that it lists can be read, such as {first}", skipped.len());
    }
    if task.extent != Extent::Sample {
        Count { claimed, distinct: members.len() }.check(config)?;
    }
    let (mut sizer, client) = (Sizer::exact(), HttpClient::new(config.timeout));
    items.iter_mut().for_each(|item| pollster::block_on(sizer.size(item, &client, &|_| true)));
    let mut findings = Findings::default();
    skipped.into_iter().for_each(|why| findings.count(&SKIPPED, || why));
    Ok(Crop { items, held, findings })
}

impl Walk<'_> {
    fn visit(&mut self, listed: &Listed) -> Result<()> {
        // One member that is gone or broken is passed over, but not a server that is down.
        let document = match self.fetch(&listed.url) {
            Err(error) if listed.is_member && self.is_its_own_fault(&error) => {
                self.skipped.push(format!("{}: {}", listed.url, error.detail));
                return Ok(());
            }
            document => document?,
        };
        match kind(&document) {
            "Manifest" => self.add_manifest(&document, &listed.url)?,
            "Collection" | "CollectionPage" => self.add_members(&document, listed),
            _ if !listed.is_member => bail!("it is JSON, but neither a IIIF collection nor a manifest"),
            _ => self.skipped.push(format!("{}: it is neither a collection nor a manifest", listed.url)),
        }
        Ok(())
    }

    fn is_its_own_fault(&self, error: &Error) -> bool {
        match error.code {
            Code::SourceBadReply => true,
            Code::SourceError => self.fetch_afresh(&self.task.source.config.url).is_ok(),
            _ => !may_pass(error),
        }
    }

    /// From the journal, if a harvest that was stopped has fetched it.
    fn fetch(&self, url: &Url) -> Result<Value, Error> {
        if let Some(kept) = self.task.journal.recall(url.as_str()) {
            return Ok(kept);
        }
        let document = self.fetch_afresh(url)?;
        // Failing to keep it costs only a call, if the harvest is stopped.
        let _ = self.task.journal.keep(url.as_str(), &document);
        Ok(document)
    }

    fn fetch_afresh(&self, url: &Url) -> Result<Value, Error> {
        self.task.caller.get(url, |status, text| match status {
            200 => serde_json::from_str(&text).map_err(|error| {
                Error::with_detail(Code::SourceBadReply, format!("it is not JSON: {error}"))
            }),
            _ => Err(status_error(status)),
        })
    }

    fn add_members(&mut self, collection: &Value, at: &Listed) {
        let link = |value: &Value, depth| {
            Some(Listed {
                url: public_link(address(value)?, Some(&at.url))?,
                depth,
                is_member: depth > at.depth,
            })
        };
        self.waiting.extend(["next", "first"].iter().filter_map(|key| link(&collection[key], at.depth)));

        let members: Vec<&Value> = ["items", "members", "collections", "manifests"]
            .iter()
            .flat_map(|key| each(&collection[key]))
            .collect();
        if at.depth == 0 {
            let total = &collection["total"];
            let total = total.as_u64().or_else(|| total.as_str()?.parse().ok());
            self.claimed =
                self.claimed.max(total.filter(|_| collection.get("first").is_some()).unwrap_or(0) as usize);
            self.members.extend(members.iter().filter_map(|member| address(member)).map(String::from));
        }
        if at.depth >= DEEPEST && !members.is_empty() {
            return self
                .skipped
                .push(format!("{}: its members lie more than {DEEPEST} collections deep", at.url));
        }
        for member in members.into_iter().rev() {
            // One that is written out in full need not be at its address.
            if kind(member) == "Collection"
                && ["items", "members", "manifests"].iter().any(|key| !each(&member[key]).is_empty())
            {
                self.add_members(
                    member,
                    &Listed { url: at.url.clone(), depth: at.depth + 1, is_member: true },
                );
            } else {
                self.waiting.extend(link(member, at.depth + 1));
            }
        }
    }

    fn add_manifest(&mut self, document: &Value, url: &Url) -> Result<()> {
        let (config, languages) = (&self.task.source.config, self.task.languages());
        let language = Tongue { code: self.task.language(), languages, place: 0 };
        // Manifests that were copied from one another may share an id.
        let id = address(document).filter(|id| !self.ids.contains(*id)).unwrap_or(url.as_str());
        let mut records = manifest::records(id, document, config.split_manifests, language);
        if *url == config.url && !config.split_manifests && manifest::may_be_many(document, language) {
            eprintln!(
                "warning: its pictures have titles of their own. If each is an object, set split_manifests = true"
            );
        }
        records.retain(|record| self.ids.insert(record.id.clone()));
        let from_here = |record| Record { base: Some(url.clone()), ..record };

        let published = self.task.publish(records.into_iter().map(from_here).collect(), &mut self.held)?;
        self.items.extend(published.into_iter().flatten());
        Ok(())
    }
}
