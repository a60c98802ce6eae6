//! Keeps the ids of a site that is being rebuilt, since visitors' links hold them.

use rustc_hash::{FxHashMap, FxHashSet};
use vitrine_shared::roles::Role;
use vitrine_shared::{Item, tidy};

use crate::findings::{Answerable, Cause, Findings};
use crate::given::Given;
use crate::proposal::{Job, Proposal, Reason};
use crate::rows::{self, Kept, Scheme};
use crate::table::Row;

/// How many of the site's items each way of making ids is tried on.
const TRIED: usize = 120;
const READ_AT_ONCE: usize = 200;

/// The site that a build will replace.
pub trait FormerSite {
    fn count(&self) -> usize;

    /// None, if the site is damaged.
    fn items_at(&self, places: &[usize]) -> Vec<Item>;
}

/// An id for each row. If `site` has them from another column, that becomes the proposal's.
pub(crate) fn give(
    given: Given,
    proposal: &mut Proposal,
    rows: &[Kept],
    site: Option<&dyn FormerSite>,
    findings: &mut Findings,
) -> Vec<String> {
    let own = Scheme::of(proposal);
    let is_named = given.config.columns(Role::Id).is_some() && own != Scheme::RowNumbers;
    let (scheme, fits_site) = site.map_or((own, true), |site| best_scheme(site, own, rows, !is_named));
    let mut ids = rows::ids(given.table, proposal, scheme, rows, findings);
    let is_unsteady = scheme == Scheme::RowNumbers || !fits_site;
    let is_carried = site.filter(|_| !is_named && is_unsteady).is_some_and(|site| {
        let own_ids = ids.clone();
        carry_over(site, rows, &mut ids);
        ids != own_ids
    });

    let (what, remedy) = if scheme != own || (is_carried && own != Scheme::RowNumbers) {
        match scheme {
            Scheme::Column { column, .. } if !is_carried => {
                proposal.jobs.insert(Role::Id, Job { columns: vec![column], reason: Reason::Published })
            }
            _ => proposal.jobs.remove(&Role::Id),
        };
        (
            "the site's items keep the ids that it was published with, so that links to them still open",
            "to start afresh, name `id` under [export] or build into an empty folder",
        )
    } else if scheme == Scheme::RowNumbers {
        (
            "no column looks like an id, so items are numbered in order, and links to them last only if you rebuild into the same folder",
            "name one as `id` under [export]",
        )
    } else if !fits_site {
        ("few of the site's items have the same id now, so old links to them will not open", "")
    } else {
        return ids;
    };
    findings.add(
        Cause::saying(what, remedy)
            .on_page("You can choose another column for the id.", Answerable::Elsewhere),
    );
    ids
}

/// The way of making ids that gives most of the site's items theirs again, and whether it gives at least half.
fn best_scheme(site: &dyn FormerSite, own: Scheme, rows: &[Kept], may_change_column: bool) -> (Scheme, bool) {
    let places: Vec<usize> = (0..site.count()).step_by(site.count().div_ceil(TRIED).max(1)).collect();
    let items = site.items_at(&places);
    let by_id: FxHashMap<&str, &Item> = items.iter().map(|item| (item.id.as_str(), item)).collect();
    let agreement = |scheme: Scheme| {
        let agreeing = rows
            .iter()
            .filter_map(|kept| by_id.get(scheme.id(kept).as_str()).filter(|item| is_same(item, &kept.row)));
        agreeing.map(|item| &item.id).collect::<FxHashSet<_>>().len()
    };
    let reachable = items.len().min((items.len() * rows.len()).div_ceil(site.count().max(1)));
    let own_agreement = agreement(own);
    if own_agreement * 10 >= reachable * 9 {
        return (own, true);
    }
    let holders = rows.iter().flat_map(|kept| kept.row.iter()).filter(|(_, value)| by_id.contains_key(value));
    let mut columns: Vec<usize> =
        holders.map(|(column, _)| column).collect::<FxHashSet<_>>().into_iter().collect();
    columns.sort_unstable();
    columns.retain(|column| {
        may_change_column || matches!(own, Scheme::Column { column: own, .. } if own == *column)
    });
    let others = columns.into_iter().take(50).map(|column| Scheme::Column { column, as_written: true });
    let others = others.chain(may_change_column.then_some(Scheme::RowNumbers));
    let mut best = (own, own_agreement);
    for scheme in others {
        best = Some((scheme, agreement(scheme)))
            .filter(|(_, count)| *count > best.1 && count * 4 >= reachable)
            .unwrap_or(best);
    }
    (best.0, best.1 * 2 >= reachable)
}

/// What an item says that would be a cell of its row.
fn values(item: &Item) -> impl Iterator<Item = &str> {
    let fields = item.fields.iter().flat_map(|field| &field.values);
    [&item.title, &item.number, &item.url]
        .into_iter()
        .chain(fields)
        .map(String::as_str)
        .filter(|value| !value.is_empty())
}

/// A record may have been edited, so its title or half of its values will do.
fn is_same(item: &Item, row: &Row) -> bool {
    let cells: FxHashSet<String> = row.iter().map(|(_, value)| tidy(value)).collect();
    let (held, all) =
        (values(item).filter(|value| cells.contains(&tidy(value))).count(), values(item).count());
    cells.contains(&item.title) && !item.title.is_empty() || held * 2 > all || all == 0
}

/// Gives each row the id of the site's item that has the most values that no other has.
fn carry_over(site: &dyn FormerSite, rows: &[Kept], ids: &mut [String]) {
    let places: Vec<usize> = (0..site.count()).collect();
    let mut old_ids = Vec::with_capacity(site.count());
    let mut holders: FxHashMap<u64, Holders> = FxHashMap::default();
    for item in places.chunks(READ_AT_ONCE).flat_map(|places| site.items_at(places)) {
        values(&item).for_each(|value| holders.entry(hash(value)).or_default().item.note(old_ids.len()));
        old_ids.push(item.id);
    }
    for (at, kept) in rows.iter().enumerate() {
        for (_, value) in kept.row.iter() {
            holders.entry(hash(value)).and_modify(|holders| holders.row.note(at));
        }
    }
    let mut votes: FxHashMap<(usize, usize), usize> = FxHashMap::default();
    for holders in holders.into_values() {
        if let (Holder::One(item), Holder::One(row)) = (holders.item, holders.row) {
            *votes.entry((item, row)).or_default() += 1;
        }
    }
    let mut pairs: Vec<_> = votes.into_iter().collect();
    pairs.sort_unstable_by_key(|(pair, votes)| (std::cmp::Reverse(*votes), *pair));
    assign(pairs.into_iter().map(|(pair, _)| pair), &old_ids, ids);
}

fn assign(pairs: impl Iterator<Item = (usize, usize)>, old_ids: &[String], ids: &mut [String]) {
    let mut item_of_row: Vec<Option<usize>> = vec![None; ids.len()];
    let mut is_given = vec![false; old_ids.len()];
    for (item, row) in pairs {
        if item_of_row[row].is_none() && !std::mem::replace(&mut is_given[item], true) {
            item_of_row[row] = Some(item);
        }
    }
    let matched = item_of_row.iter().flatten().count();
    // It is then another collection.
    if matched * 4 < old_ids.len().min(ids.len()) {
        return;
    }
    // Rows that nothing tells apart follow their neighbours.
    for row in 0..ids.len() {
        let next = row.checked_sub(1).map_or(Some(0), |before| item_of_row[before].map(|item| item + 1));
        let is_gap = |item: &usize| is_given.get(*item) == Some(&false);
        let ends_gap = |item: usize| {
            (1..50).any(|ahead| {
                item_of_row
                    .get(row + ahead)
                    .map_or(item + ahead == old_ids.len(), |own| *own == Some(item + ahead))
            })
        };
        if let Some(item) = next.filter(|item| item_of_row[row].is_none() && is_gap(item) && ends_gap(*item))
        {
            (item_of_row[row], is_given[item]) = (Some(item), true);
        }
    }
    // No old link may open another record.
    let mut taken: FxHashSet<String> = old_ids.iter().cloned().collect();
    for (id, item) in ids.iter_mut().zip(&item_of_row) {
        let spares = (2..).map(|number| format!("{id}-{number}"));
        let free = || [id.clone()].into_iter().chain(spares).find(|spare| taken.insert(spare.clone()));
        *id = item.map(|item| old_ids[item].clone()).or_else(free).unwrap_or_default();
    }
}

fn hash(value: &str) -> u64 {
    std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, value.trim())
}

#[derive(Default)]
struct Holders {
    item: Holder,
    row: Holder,
}

#[derive(Clone, Copy, Default)]
enum Holder {
    #[default]
    None,
    One(usize),
    Several,
}

impl Holder {
    fn note(&mut self, place: usize) {
        *self = match *self {
            Self::None => Self::One(place),
            Self::One(known) if known == place => return,
            _ => Self::Several,
        }
    }
}
