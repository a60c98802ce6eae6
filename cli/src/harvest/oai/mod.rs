//! OAI-PMH 2.0. One thread fetches and parses pages, while the caller's makes items of them.

mod dublin_core;
mod endpoint;
mod formats;
mod page;
mod store;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::mpsc::{SyncSender, sync_channel};

use anyhow::{Context, Result, anyhow, ensure};
use vitrine_export::HarvestedRows;
use vitrine_shared::Item;
use vitrine_shared::plan::HeldBack;

use super::count::NotWhole;
use super::task::{Crop, Extent, Task};
use crate::progress::Step;
use endpoint::{Endpoint, Identity, Listed, Start};
use page::Page;
use store::Store;

const PAGES_AHEAD: usize = 8;
const DAY_CHARS: usize = "2026-01-31".len();

/// What a list has shown of the records that the server has now.
enum Current {
    /// They are just these.
    Known(HashSet<String>),
    /// It has reported every change.
    AsGathered,
    /// Some may have gone without a word.
    Unknown,
}

pub fn harvest(task: &Task) -> Result<Crop> {
    let endpoint = Endpoint::new(&task.source.config, task.caller);
    if let Some(crop) = harvest_by(task, &endpoint, task.extent)? {
        return Ok(crop);
    }
    eprintln!("Its changes do not account for all of its records, so all are asked for again.");
    harvest_by(task, &endpoint, Extent::All)?.context("its records cannot be accounted for")
}

/// `None` if asking only for changes may have missed some.
fn harvest_by(task: &Task, endpoint: &Endpoint, extent: Extent) -> Result<Option<Crop>> {
    let mut store = Store::open(task.kept, &endpoint.name(), extent == Extent::All)?;
    let mut gathered = Gathered::default();
    let current = std::thread::scope(|scope| {
        let (sender, pages) = sync_channel(PAGES_AHEAD);
        let fetching = scope.spawn(|| fetch(endpoint, &mut store, extent, sender));
        let added = pages.into_iter().try_for_each(|page| gathered.add(task, &page));
        added.and(fetching.join().map_err(|_| anyhow!("the thread that fetches failed"))?)
    });
    if current.as_ref().is_err_and(|error| error.is::<NotWhole>()) {
        store.forget_token()?;
    }
    let listed = match current? {
        Current::AsGathered => None,
        Current::Known(ids) => Some(ids),
        Current::Unknown => match still_listed(endpoint, &store.state.prefix) {
            Ok(ids) if ids.iter().all(|id| gathered.places.contains_key(id)) => Some(ids),
            _ => return Ok(None),
        },
    };
    if let Some(listed) = listed {
        store.state.unlisted = gathered.places.keys().filter(|id| !listed.contains(*id)).cloned().collect();
        store.save()?;
    }
    store.state.unlisted.iter().for_each(|id| *gathered.slot(id) = Slot::Gone);
    gathered.into_crop(task).map(Some)
}

/// Sends the pages that are kept, and then the new ones.
fn fetch(
    endpoint: &Endpoint,
    store: &mut Store,
    extent: Extent,
    sender: SyncSender<Page>,
) -> Result<Current> {
    let send = |page| sender.send(page).map_err(|_| anyhow!("its records could not be read"));
    store.pages().try_for_each(|page| send(page?))?;

    let state = &mut store.state;
    let mut start = match state.prefix.as_str() {
        "" => formats::choose(endpoint)?,
        prefix => Start {
            prefix: prefix.into(),
            token: state.token.clone(),
            earlier: state.count,
            ..Start::default()
        },
    };
    state.prefix.clone_from(&start.prefix);
    let identity = (!state.since.is_empty()).then(|| endpoint.identity());
    if let Some(Identity { counts_seconds, .. }) = identity {
        start.from = from(&state.since, counts_seconds);
        eprintln!("Asking for what has changed since {}.", start.from);
    }
    let mut progress = Step::start("Harvesting", None);
    let Listed { ids } = endpoint.list("ListRecords", start, |page, count| {
        store.add(&page, count)?;
        send(page)?;
        progress.reach(count.distinct, Some(count.claimed).filter(|claimed| *claimed > 0));
        Ok(extent != Extent::Sample)
    })?;
    Ok(match identity {
        None => ids.map_or(Current::AsGathered, Current::Known),
        // A record that leaves a set is not deleted, so nothing reports it.
        Some(identity) if identity.reports_deletions && endpoint.set.is_empty() => Current::AsGathered,
        Some(_) => Current::Unknown,
    })
}

/// A server that counts in days refuses a time, and any refuses an offset or a fraction.
fn from(since: &str, counts_seconds: bool) -> String {
    let day = since.get(..DAY_CHARS).unwrap_or_default();
    match since.get(DAY_CHARS..DAY_CHARS + "T00:00:00".len()) {
        Some(time) if counts_seconds && since.ends_with('Z') => format!("{day}{time}Z"),
        _ => day.to_owned(),
    }
}

fn still_listed(endpoint: &Endpoint, prefix: &str) -> Result<HashSet<String>> {
    let mut listed = HashSet::new();
    endpoint.list("ListIdentifiers", Start { prefix: prefix.into(), ..Start::default() }, |page, _| {
        listed.extend(page.entries().filter(|entry| !entry.is_deleted).map(|entry| entry.id.to_owned()));
        Ok(true)
    })?;
    Ok(listed)
}

/// The latest word on one record.
enum Slot {
    Gone,
    Item(Box<Item>),
    Withheld,
    Row(u32),
    /// With the name of its metadata's root, if it has any.
    Unread(Option<String>),
}

/// In the order in which the server first listed them.
#[derive(Default)]
struct Gathered {
    slots: Vec<Slot>,
    places: HashMap<String, usize>,
    rows: HarvestedRows,
    held: HeldBack,
}

impl Gathered {
    fn slot(&mut self, id: &str) -> &mut Slot {
        let place = *self.places.entry(id.to_owned()).or_insert(self.slots.len());
        if place == self.slots.len() {
            self.slots.push(Slot::Gone);
        }
        &mut self.slots[place]
    }

    fn add(&mut self, task: &Task, page: &Page) -> Result<()> {
        let (mut ids, mut records) = (Vec::new(), Vec::new());
        for entry in page.entries() {
            let slot = match entry.metadata.filter(|_| !entry.is_deleted) {
                None if entry.is_deleted => Slot::Gone,
                None => Slot::Unread(None),
                Some(metadata) => match dublin_core::in_languages(entry.id, metadata, task.languages()) {
                    Some(record) if record.fields.is_empty() && record.images.is_empty() => {
                        Slot::Unread(None)
                    }
                    Some(record) => {
                        ids.push(entry.id);
                        records.push(record);
                        Slot::Gone
                    }
                    None => match self.rows.add(entry.id, metadata, task.language(), task.languages())? {
                        Some(number) => Slot::Row(number),
                        None => Slot::Unread(metadata.children.first().map(|root| root.name.clone())),
                    },
                },
            };
            *self.slot(entry.id) = slot;
        }
        // What was held back of an earlier version no longer counts.
        let renewed: HashSet<&str> = page.entries().map(|entry| entry.id).collect();
        self.held.forget(|id| renewed.contains(id));
        for (id, item) in ids.into_iter().zip(task.publish(records, &mut self.held)?) {
            *self.slot(id) = item.map_or(Slot::Withheld, |item| Slot::Item(Box::new(item)));
        }
        Ok(())
    }

    fn into_crop(mut self, task: &Task) -> Result<Crop> {
        let (mut items, mut current_rows, mut unread) = (Vec::new(), HashSet::new(), Vec::new());
        for slot in self.slots {
            match slot {
                Slot::Gone | Slot::Withheld => {}
                Slot::Item(item) => items.push(*item),
                Slot::Row(number) => _ = current_rows.insert(number),
                Slot::Unread(root) => unread.push(root),
            }
        }
        self.rows.retain(|number| current_rows.contains(&number));
        let schema = pollster::block_on(task.source.schema(task.caller))?.map(Rc::unwrap_or_clone);
        let export = task.config.export_or_default();
        let (of_rows, findings) = self.rows.into_items(&task.source.config, export, schema)?;
        items.extend(of_rows);

        let name = &task.source.config.name;
        if let Some(root) = unread.iter().flatten().next() {
            ensure!(
                !items.is_empty(),
                "its records are <{root}>, and only Dublin Core, LIDO, MODS and MARC are read; set `format`"
            );
        }
        if !unread.is_empty() {
            eprintln!(
                "warning: {} records of \"{name}\" are empty or in another format, and are left out",
                unread.len()
            );
        }
        Ok(Crop { items, held: self.held, findings })
    }
}
