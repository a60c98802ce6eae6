//! The filters: each facet's list, the timeline and the year boxes.

use std::rc::Rc;

use vitrine_shared::{Facet, Query, limits};

use super::answers::{Body, Load, Request, Route};
use super::event::{Effect, ListEvent};
use super::found::Page;
use super::model::{List, Outcome, State};
use super::setup::Control;
use super::years;

/// These come first, and are open. The others may be large, and are fetched when opened.
const LEADING: [&str; 3] = ["source", "type", "maker"];
/// How many times as many values "Show more" shows.
const MORE: u32 = 6;

/// What a list shows.
#[derive(Clone, PartialEq)]
pub enum Values {
    Waiting,
    Failed,
    Listed { facet: Rc<Facet>, is_lengthened: bool, has_more: bool },
}

/// Where a list's values are to come from.
enum Supply {
    Nowhere,
    Results(Rc<Facet>),
    Asked(Request),
}

impl List {
    pub fn is_leading(&self) -> bool {
        LEADING.contains(&self.name.as_str())
    }

    pub fn is_timeline(&self) -> bool {
        self.name == Facet::TIMELINE
    }

    pub fn param(&self) -> String {
        ["f.", &self.name].concat()
    }
}

impl State {
    pub fn offers_filters(&self) -> bool {
        let about = &self.about;
        let has_any =
            !about.facets.is_empty() || about.years.is_some() || about.picture_filter || about.colour;
        has_any && self.setup.shows(Control::Filters)
    }

    /// Gives each facet that is offered a list. One that had a list keeps it.
    pub(super) fn make_lists(&mut self) {
        let (about, mut old) = (self.about.clone(), std::mem::take(&mut self.lists));
        let facets = about.facets.iter().map(|facet| (facet.name.as_str(), facet.label.as_str()));
        for (name, label) in facets.chain(about.timeline.then_some((Facet::TIMELINE, ""))) {
            let is_open =
                LEADING.contains(&name) || self.view.query.filters.iter().any(|(own, _)| own == name);
            let list = match old.iter().position(|list| list.name == name) {
                Some(at) => old.swap_remove(at),
                None => List { name: name.into(), is_open, ..List::default() },
            };
            let rank = |name: &str| LEADING.iter().position(|own| *own == name).unwrap_or(LEADING.len());
            let place = self.lists.iter().take_while(|earlier| rank(&earlier.name) <= rank(name)).count();
            self.lists.insert(place, List { label: label.into(), ..list });
        }
    }

    /// On a page of highlights, the filters count the whole collection.
    fn query_behind_highlights(&self) -> Option<Query> {
        let page = self.page().filter(|page| page.is_of_highlights() && self.offers_filters())?;
        Some(page.view(false).searching("").query)
    }

    /// The results that the filters count.
    pub fn counted_page(&self) -> Option<Rc<Page>> {
        match self.query_behind_highlights().map(|query| self.outcome_of(&query)) {
            Some(Outcome::Found(page)) => Some(page),
            Some(_) => None,
            None => self.page().cloned(),
        }
    }

    fn supply(&self, list: &List) -> Supply {
        let Some(page) = self.counted_page().filter(|_| list.is_open && self.offers_filters()) else {
            return Supply::Nowhere;
        };
        let counted = page.found.facets.iter().find(|facet| facet.name == list.name);
        if let Some(facet) = counted.filter(|_| list.find.is_empty() && list.size == 0) {
            return Supply::Results(facet.clone());
        }
        let Query { page: first, per_page, sort, .. } = Query::default();
        let mut query = Query { page: first, per_page, sort, facet_size: list.size, ..page.query.clone() };
        // Its own filter changes no bar.
        if list.is_timeline() {
            (query.from, query.to) = (None, None);
        }
        match self.narrowed(&query) {
            Some(asked) => Supply::Asked(
                Request::new(Route::Facet, &asked).with("name", &list.name).with("find", &list.find),
            ),
            None => Supply::Results(Rc::default()),
        }
    }

    fn load_of(&self, list: &List) -> Load<Rc<Facet>> {
        match self.supply(list) {
            Supply::Nowhere => Load::Pending,
            Supply::Results(facet) => Load::Ready(facet),
            Supply::Asked(request) => match self.answers.get(&request) {
                Load::Ready(Body::Facet(facet)) => Load::Ready(facet.clone()),
                Load::Failed(failure) => Load::Failed(failure.clone()),
                _ => Load::Pending,
            },
        }
    }

    pub(super) fn add_needs_of_lists(&self, needs: &mut Vec<Request>) {
        if let Some(query) = self.query_behind_highlights() {
            self.add_needs_of(&query, needs);
        }
        for list in &self.lists {
            if let Supply::Asked(request) = self.supply(list) {
                needs.push(request);
            }
        }
    }

    pub(super) fn fill_lists(&mut self) {
        for number in 0..self.lists.len() {
            let Load::Ready(facet) = self.load_of(&self.lists[number]) else { continue };
            let list = &mut self.lists[number];
            let first_new = list.focus_at.take().and_then(|at| facet.values.get(at));
            let focus_key = first_new.map(|value| list.param() + &value.value);
            list.is_long |= facet.more;
            list.facet = Some(facet);
            self.effects.extend(focus_key.map(|focus_key| Effect::Arrive { focus_key }));
        }
    }

    pub fn values_of(&self, number: usize) -> Values {
        let Some(list) = self.lists.get(number) else { return Values::Waiting };
        let has_failed_behind = self.query_behind_highlights().map(|query| self.outcome_of(&query));
        if matches!(self.load_of(list), Load::Failed(_))
            || matches!(has_failed_behind, Some(Outcome::Failed(_)))
        {
            return Values::Failed;
        }
        let Some(facet) = list.facet.clone() else { return Values::Waiting };
        // A source that gave fewer than were asked for has no more to give.
        let gave_all_asked = facet.values.len() as u32 >= list.size || list.focus_at.is_some();
        let has_more = facet.more && gave_all_asked && (facet.values.len() as u32) < limits::FACET_VALUES;
        Values::Listed { facet, is_lengthened: list.size > 0, has_more }
    }

    pub(super) fn work_list(&mut self, number: usize, event: ListEvent) {
        let Some(list) = self.lists.get_mut(number) else { return };
        match event {
            ListEvent::Toggled { is_open } => list.is_open = is_open,
            ListEvent::Searched(find) => list.find = find,
            ListEvent::Lengthened => {
                let shown = list.facet.as_ref().map_or(0, |facet| facet.values.len());
                list.size = (shown as u32 * MORE).min(limits::FACET_VALUES);
                list.focus_at = Some(shown);
            }
        }
    }

    pub(super) fn type_year(&mut self, param: &'static str, text: &str) {
        let year = match years::read(text) {
            Some([first, last]) => if param == "from" { first } else { last }.to_string(),
            None if text.trim().is_empty() => String::new(),
            None => return self.bad_year = Some(param),
        };
        self.bad_year = None;
        self.go(self.view.changing(param, &year), false, "");
    }

    /// Whether the year filter is the timeline's bar with this value, such as `1800/1849`.
    pub fn has_years(&self, span: &str) -> bool {
        let Query { from, to, .. } = self.view.query;
        from.zip(to).is_some_and(|(from, to)| span == [from.to_string(), to.to_string()].join("/"))
    }

    /// Both ends, in one step of the history.
    pub(super) fn choose_years(&mut self, span: &str) {
        let (from, to) = span.split_once('/').filter(|_| !self.has_years(span)).unwrap_or_default();
        self.go(self.view.changing("from", from).changing("to", to), false, "");
    }
}
