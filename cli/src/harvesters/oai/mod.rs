//! OAI-PMH 2.0. One thread fetches and parses pages, while the caller's makes items of them.

mod dublin_core;
mod endpoint;
mod page;
mod store;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::mpsc::{SyncSender, sync_channel};

use anyhow::{Result, anyhow, ensure};
use vitrine_export::HarvestedRows;
use vitrine_shared::Item;
use vitrine_shared::plan::HeldBack;

use super::caller::Caller;
use super::task::{Crop, Extent, Task};
use endpoint::{Endpoint, Identity, Start};
use page::Page;
use store::Store;

const PAGES_AHEAD: usize = 8;
const RECORDS_PER_REPORT: usize = 10_000;
const DAY_CHARS: usize = "2026-01-31".len();

pub fn harvest(task: &Task, caller: &Caller) -> Result<Crop> {
    let endpoint = Endpoint::new(&task.source.config, caller);
    let mut store = Store::open(task.kept, &endpoint.name(), task.extent == Extent::All)?;
    let (mut gathered, extent) = (Gathered::default(), task.extent);
    let identity = std::thread::scope(|scope| {
        let (sender, pages) = sync_channel(PAGES_AHEAD);
        let fetching = scope.spawn(|| fetch(&endpoint, &mut store, extent, sender));
        let added = pages.into_iter().try_for_each(|page| gathered.add(task, &page));
        added.and(fetching.join().map_err(|_| anyhow!("the thread that fetches failed"))?)
    })?;

    if identity.is_some_and(|identity| !identity.reports_deletions) {
        match still_listed(&endpoint, &store.state.prefix) {
            Ok(listed) => {
                store.state.unlisted =
                    gathered.places.keys().filter(|id| !listed.contains(*id)).cloned().collect()
            }
            Err(error) => eprintln!(
                "warning: it does not report deletions, and {error:#}. Add --full to drop withdrawn records"
            ),
        }
        store.save()?;
    }
    store.state.unlisted.iter().for_each(|id| *gathered.slot(id) = Slot::Gone);
    gathered.into_crop(task)
}

/// Sends the pages that are kept, and then the new ones. Returns what the server says of itself, if that was asked.
fn fetch(
    endpoint: &Endpoint,
    store: &mut Store,
    extent: Extent,
    sender: SyncSender<Page>,
) -> Result<Option<Identity>> {
    let send = |page| sender.send(page).map_err(|_| anyhow!("its records could not be read"));
    store.pages().try_for_each(|page| send(page?))?;

    let state = &mut store.state;
    let mut start = match state.prefix.as_str() {
        "" => endpoint.choose_format()?,
        prefix => Start { prefix: prefix.into(), token: state.token.clone(), ..Start::default() },
    };
    state.prefix.clone_from(&start.prefix);
    let identity = (!state.since.is_empty()).then(|| endpoint.identity());
    if let Some(Identity { counts_seconds, .. }) = identity {
        start.from = from(&state.since, counts_seconds);
        eprintln!("Asking for what has changed since {}.", start.from);
    }
    endpoint.list("ListRecords", start, |page| {
        store.add(&page)?;
        send(page)?;
        Ok(extent != Extent::Sample)
    })?;
    Ok(identity)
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
    endpoint.list("ListIdentifiers", Start { prefix: prefix.into(), ..Start::default() }, |page| {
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
        let reports = self.slots.len() / RECORDS_PER_REPORT;
        let (mut ids, mut records) = (Vec::new(), Vec::new());
        for entry in page.entries() {
            let slot = match entry.metadata.filter(|_| !entry.is_deleted) {
                None if entry.is_deleted => Slot::Gone,
                None => Slot::Unread(None),
                Some(metadata) => match dublin_core::record(entry.id, metadata) {
                    Some(record) if record.fields.is_empty() && record.images.is_empty() => {
                        Slot::Unread(None)
                    }
                    Some(record) => {
                        ids.push(entry.id);
                        records.push(record);
                        Slot::Gone
                    }
                    None => match self.rows.add(entry.id, metadata, task.language())? {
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
        if self.slots.len() / RECORDS_PER_REPORT > reports {
            eprintln!("{}: {} records so far", task.source.config.name, self.slots.len());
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
        let schema = pollster::block_on(task.source.schema(&task.client()))?.map(Rc::unwrap_or_clone);
        let export = task.config.export.clone().unwrap_or_default();
        let (of_rows, findings) = self.rows.into_items(&task.source.config, export, schema)?;
        items.extend(of_rows);

        let name = &task.source.config.name;
        if let Some(root) = unread.iter().flatten().next() {
            ensure!(
                !items.is_empty(),
                "its records are <{root}>, and only Dublin Core, LIDO and MODS are read; set `format`"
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
