//! Harvests a source that can be searched, by paging through a search that finds everything.
//!
//! A server may shorten a page, repeat one or miscount, and the collection may change meanwhile. An odd page is
//! asked for again. If it stays odd, or too few records have come by the end, the search is read again from its start.

use std::collections::HashSet;

use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};
use vitrine_export::Cause;
use vitrine_shared::plan::HeldBack;
use vitrine_shared::sources::{Reference, Source};
use vitrine_shared::{Code, Item, Place, Query, Warning, limits};

use super::caller::{Caller, unless_gone};
use super::count::{Count, MOST_READINGS, NotWhole};
use super::journal::Journal;
use super::task::Crop;
use crate::progress::Step;

/// How often one page is asked for, while it is odd.
const MOST_ASKS: u32 = 3;

#[derive(Default, Serialize, Deserialize)]
struct Page {
    total: u32,
    /// How many places came, and the ids of those that have one, published or not.
    length: u32,
    ids: Vec<String>,
    items: Vec<Item>,
    held: HeldBack,
}

/// The records of one search, for as long as its total stays the same.
#[derive(Default)]
struct Haul {
    /// Published or not.
    ids: HashSet<String>,
    items: Vec<Item>,
    held: HeldBack,
    /// Of the last reading: records that the server marks as private, and gives no id.
    nameless: usize,
}

/// Why a reading did not reach the end of its list.
enum Break {
    TotalChanged(u32),
    PagesAreShorter(u32),
    NothingNew,
}

struct Search<'a> {
    source: &'a Source,
    caller: &'a Caller,
    journal: &'a Journal,
    query: Query,
    size: u32,
    claimed: Option<u32>,
    haul: Haul,
}

pub fn harvest(source: &Source, caller: &Caller, journal: &Journal) -> Result<Crop> {
    let (config, about) = (&source.config, source.about_offline());
    if config.harvest.is_empty() && !about.browse {
        bail!(
            "it cannot list everything: give it a search that finds all, as in browse = \"*\", or words to search for, \
             as in harvest = [\"the\", \"portrait\"]"
        );
    }
    let size = config
        .page_sizes
        .iter()
        .copied()
        .max()
        .unwrap_or(limits::PER_PAGE)
        .min(source.protocol.largest_page());
    let search = |text: &str, item_type: &str| {
        let query = Query { text: text.into(), item_type: item_type.into(), exact: true, ..Query::default() };
        Search { source, caller, journal, query, size, claimed: None, haul: Haul::default() }
    };
    let everything = [String::new()];
    let mut all = Haul::default();
    for text in if config.harvest.is_empty() { &everything[..] } else { &config.harvest } {
        let mut whole = search(text, "");
        match whole.run() {
            // A server may cap its results, and by type more of them come within the cap.
            // Only a steady count can show that the types have them all.
            Err(error) if error.is::<NotWhole>() && whole.claimed.is_some() && !about.types.is_empty() => {
                eprintln!("{}: trying one type at a time.", config.name);
                for item_type in &about.types {
                    let mut part = search(text, item_type);
                    if part.run().is_err() {
                        return Err(error);
                    }
                    whole.haul.absorb(Haul { nameless: 0, ..part.haul });
                }
                whole.count().check(config)?;
            }
            outcome => outcome?,
        }
        let claimed = whole.claimed.unwrap_or(0);
        all.absorb(whole.haul);
        if !text.is_empty() {
            eprintln!("{}: \"{text}\" finds {claimed}; {} records so far", config.name, all.items.len());
        }
    }
    let mut crop = Crop { items: all.items, held: all.held, ..Crop::default() };
    if !config.harvest.is_empty() {
        let what = format!(
            "\"{}\" was harvested by searching, so records that match none of `harvest` are missing",
            config.name
        );
        crop.findings.add(Cause::saying(what, ""));
    }
    Ok(crop)
}

impl Search<'_> {
    fn run(&mut self) -> Result<()> {
        for reading in 1.. {
            let fault = match self.read(reading == 1)? {
                None | Some(Break::NothingNew) => match self.count().check(&self.source.config) {
                    Ok(()) => break,
                    Err(fault) => fault,
                },
                Some(Break::TotalChanged(total)) => {
                    let before = self.claimed.take().unwrap_or(0);
                    // What came before may since have been withdrawn.
                    self.haul = Haul::default();
                    NotWhole(format!(
                        "its count keeps changing, last from {before} to {total}. Try again when it is quiet"
                    ))
                }
                Some(Break::PagesAreShorter(length)) => {
                    let asked = std::mem::replace(&mut self.size, length);
                    NotWhole(format!(
                        "it gave {length} records for a page of {asked}. Set `page_sizes` to a size that it keeps to"
                    ))
                }
            };
            if reading == MOST_READINGS {
                return Err(fault.into());
            }
            eprintln!("{}: its pages did not add up, so they are read again.", self.source.config.name);
        }
        Ok(())
    }

    fn count(&self) -> Count {
        Count {
            claimed: self.claimed.unwrap_or(0) as usize,
            distinct: self.haul.ids.len() + self.haul.nameless,
        }
    }

    /// Pages from the first to the last.
    fn read(&mut self, may_recall: bool) -> Result<Option<Break>> {
        let mut progress = Step::start(format!("Harvesting {}", self.source.config.name), None);
        let (mut seen, mut start) = (HashSet::new(), 0);
        self.haul.nameless = 0;
        loop {
            let asked = format!(
                "{:?}",
                (&self.source.config.name, &self.query.text, &self.query.item_type, start, self.size)
            );
            let recalled = self.journal.recall::<Page>(&asked).filter(|_| may_recall);
            let is_new = recalled.is_none();
            let mut page = recalled.map_or_else(|| self.page_at(start, &seen), Ok)?;
            if let Some(fault) = self.fault_in(&page, start, &seen) {
                return Ok(Some(fault));
            }
            if is_new {
                self.make_whole(&mut page)?;
                self.journal.keep(&asked, &page)?;
            }
            let (total, is_full) = (*self.claimed.insert(page.total), page.length == self.size);
            seen.extend(page.ids.iter().cloned());
            self.haul.add(page);
            start += self.size;
            progress.reach(start.min(total) as usize, Some(total as usize));
            // A full last page may be followed by records that the server left out of its count.
            if start >= total && !(is_full && start == total) {
                return Ok(None);
            }
        }
    }

    fn page_at(&self, start: u32, seen: &HashSet<String>) -> Result<Page> {
        let mut page = Page::default();
        for _ in 0..MOST_ASKS {
            page = self.ask_for(start)?;
            // An empty list has no other page to bear it out.
            if page.total > 0 && self.fault_in(&page, start, seen).is_none() {
                break;
            }
        }
        Ok(page)
    }

    fn fault_in(&self, page: &Page, start: u32, seen: &HashSet<String>) -> Option<Break> {
        let due = self.size.min(page.total.saturating_sub(start));
        let is_repeat = !page.ids.is_empty() && page.ids.iter().all(|id| seen.contains(id));
        let is_last = start + self.size >= page.total;
        if self.claimed.is_some_and(|claimed| claimed != page.total) {
            Some(Break::TotalChanged(page.total))
        } else if is_repeat || (page.length == 0 && due > 0) {
            Some(Break::NothingNew)
        } else if page.length < due
            && (!is_last || start == 0)
            && due - page.length > self.source.config.may_lack
        {
            Some(Break::PagesAreShorter(page.length))
        } else {
            None
        }
    }

    fn ask_for(&self, start: u32) -> Result<Page> {
        let Self { source, caller, query, size, .. } = self;
        let asked = caller.ask(async || {
            let mut held = HeldBack::default();
            Ok((source.places_noting(*caller, query, start..start + size, &mut held).await?, held))
        });
        let (window, held) = match (asked, self.claimed) {
            // Past the end, some servers refuse.
            (Err(_), Some(total)) if start >= total => return Ok(Page { total, ..Page::default() }),
            // It counts more than it has.
            (Err(error), Some(total)) if error.code == Code::InvalidPage => {
                return Ok(Page { total, ..Page::default() });
            }
            (asked, _) => asked?,
        };
        for warning in window.warnings.iter().filter(|warning| warning.code != Warning::SHORT_PAGE) {
            eprintln!("warning: {}, from result {}: {}", source.config.name, start + 1, warning.message);
        }
        let is_cut_short =
            |warning: &Warning| [Warning::PARTIAL, Warning::CUT_SHORT].contains(&warning.code.as_str());
        if let Some(warning) = window.warnings.iter().find(|warning| is_cut_short(warning)) {
            return Err(NotWhole(format!("for \"{}\" it says: {}", query.text, warning.message)).into());
        }
        let length = window.places.len() as u32;
        let items: Vec<Item> = window.places.into_iter().filter_map(Place::held).collect();
        let withheld = held.records.iter().map(|withheld| &withheld.names.id);
        let ids = items.iter().map(|item| &item.id).chain(withheld).cloned().collect();
        Ok(Page { total: window.total, length, ids, items, held })
    }

    /// Fetches the rest of each brief record that has not come before.
    fn make_whole(&self, page: &mut Page) -> Result<()> {
        for item in std::mem::take(&mut page.items) {
            if !item.brief || self.haul.ids.contains(&item.id) {
                page.items.push(item);
                continue;
            }
            let reference = Reference::decode(&item.reference)?;
            page.held.forget(|id| id == item.id);
            let fetch =
                || pollster::block_on(self.source.item_noting(self.caller, &reference, &mut page.held));
            page.items.extend(unless_gone(self.caller.patiently(fetch))?);
        }
        Ok(())
    }
}

impl Haul {
    fn add(&mut self, Page { length, ids, items, held, .. }: Page) {
        self.nameless += (length as usize).saturating_sub(ids.len());
        self.take_in(ids, items, held);
    }

    fn absorb(&mut self, other: Self) {
        self.nameless += other.nameless;
        self.take_in(other.ids.into_iter().collect(), other.items, other.held);
    }

    /// The first word on a record stands.
    fn take_in(&mut self, ids: Vec<String>, items: Vec<Item>, mut held: HeldBack) {
        held.forget(|id| self.ids.contains(id));
        self.held.extend(held);
        self.items.extend(items.into_iter().filter(|item| self.ids.insert(item.id.clone())));
        self.ids.extend(ids);
    }
}
