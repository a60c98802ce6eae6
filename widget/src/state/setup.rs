//! What the element's attributes ask for.

use vitrine_shared::{Query, limits};

use super::answers::Params;
use super::fixed::Fixed;
use crate::view::View;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Shape {
    /// A grid or a list, as the view says.
    #[default]
    Results,
    Strip,
    /// The first result, whole.
    Record,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Control {
    Search,
    Status,
    Filters,
    Type,
    Sort,
    Layout,
    Pager,
}

impl Control {
    const ALL: [(&str, Self); 7] = [
        ("search", Self::Search),
        ("status", Self::Status),
        ("filters", Self::Filters),
        ("type", Self::Type),
        ("sort", Self::Sort),
        ("layout", Self::Layout),
        ("pager", Self::Pager),
    ];
}

#[derive(Clone, Default, PartialEq)]
pub struct Setup {
    /// Where answers come from, and in which language.
    pub source: String,
    /// The view for an address that says nothing.
    pub start: View,
    pub fixed: Fixed,
    /// If there are any, the only records that it shows.
    pub items: Vec<String>,
    pub shape: Shape,
    pub controls: Vec<Control>,
    /// Whether the owner's card shows what a brief result lacks.
    pub needs_whole_records: bool,
    /// Whether the page was reloaded or gone back to, so that a search in its address is no new one.
    pub is_revisit: bool,
    /// Why nothing can be shown.
    pub fault: Option<String>,
    /// What was passed over.
    pub warnings: Vec<String>,
}

impl Setup {
    /// `filter` is that attribute, decoded. The host has given `controls` its default, and an empty `items` a space.
    pub fn read(attribute: &dyn Fn(&str) -> String, filter: &Params) -> Self {
        let mut setup = Self { start: View::from_attributes(attribute), ..Self::default() };
        match Fixed::read(filter) {
            Ok(fixed) => setup.fixed = fixed,
            Err(fault) => setup.fault = Some(fault),
        }
        setup.shape = match attribute("layout").as_str() {
            "strip" => Shape::Strip,
            "record" => Shape::Record,
            "" | "grid" | "list" => Shape::Results,
            other => {
                let warning = ["layout has \"", other, "\", which is none of grid, list, strip, record."];
                setup.warnings.push(warning.concat());
                Shape::Results
            }
        };
        setup.read_controls(&attribute("controls"));
        setup.items = setup.ids_in(&attribute("items"));
        if setup.items.is_empty() && (!attribute("items").is_empty() || setup.lacks_a_record()) {
            setup.fault.get_or_insert_with(|| "items must have the id of a record to show.".into());
        }
        if setup.items.is_empty() && setup.start.query.text.is_empty() {
            setup.start.query.ids = setup.ids_in(&attribute("highlights"));
        }
        if attribute("per-page").is_empty() && !setup.items.is_empty() {
            setup.start.query.per_page = setup.items.len() as u32;
        }
        if setup.shape == Shape::Record {
            setup.start.query.per_page = 1;
        }
        setup
    }

    /// Whether it would show whichever record happens to come first.
    fn lacks_a_record(&self) -> bool {
        self.shape == Shape::Record && self.fixed.is_nothing() && self.start.query.text.is_empty()
    }

    fn read_controls(&mut self, names: &str) {
        if names.is_empty() {
            self.controls = Control::ALL.map(|(_, control)| control).into();
        }
        for name in names.split_ascii_whitespace().filter(|name| *name != "none") {
            match Control::ALL.iter().find(|(own, _)| *own == name) {
                Some((_, control)) => self.controls.push(*control),
                None => {
                    let known = Control::ALL.map(|(name, _)| name).join(", ");
                    self.warnings
                        .push(["controls has \"", name, "\", which is none of ", &known, "."].concat());
                }
            }
        }
    }

    /// Parted by spaces, so a space inside one is written `%20`.
    fn ids_in(&mut self, text: &str) -> Vec<String> {
        let mut query = Query::default();
        for id in text.split_ascii_whitespace() {
            if query.set("id", &id.replace("%20", " ")).is_err() {
                let most = limits::IDS.to_string();
                self.fault = Some(["items and highlights take at most ", &most, " ids."].concat());
            }
        }
        query.ids
    }

    /// Whether it stands in a page that is about something else, so that its links lead to the search's own page.
    pub fn is_piece(&self) -> bool {
        !self.items.is_empty() || self.shape != Shape::Results
    }

    pub fn shows(&self, control: Control) -> bool {
        self.controls.contains(&control)
    }
}
