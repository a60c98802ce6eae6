//! What can happen to the state, and what it can ask of the page.

use std::rc::Rc;

use super::answers::{Body, Failure, Params, Request, Ticket};
use super::found::Page;
use super::setup::Setup;
use crate::view::View;

/// The `data-key` of the count, where focus goes when the results change under it.
pub const STATUS_KEY: &str = "status";
/// That of a record's pictures, where it goes when they are uncovered.
pub const GALLERY_KEY: &str = "gallery";

pub enum Event {
    /// The element has started, or an attribute has changed. It comes with the address.
    Configured(Box<Setup>, Params),
    /// By Back, Forward or the page's own router.
    AddressChanged(Params),
    Translated,
    Hidden,
    Shown,

    Typed(String),
    Submitted(String),
    /// The completion at this place was clicked.
    Completed(usize),
    KeyPressed(BoxKey),
    BoxLeft,

    /// A link to other results.
    Linked(Box<View>),
    /// Sets a parameter, unsets it with an empty value, or toggles a facet's value.
    Filtered {
        param: String,
        value: String,
    },
    YearTyped {
        param: &'static str,
        text: String,
    },
    /// A bar of the timeline, by its value. The chosen one is taken off.
    YearsChosen(String),
    LayoutChosen {
        is_list: bool,
    },
    /// In the list of this number.
    List(usize, ListEvent),

    /// The result with this `ref`.
    Selected(String),
    /// From one record to the one with this `ref`.
    Followed(String),
    Stepped(Step),
    Closed {
        may_go_back: bool,
    },
    Uncovered(String),
    PictureChosen(String, usize),
    /// What to tell the visitor about copying from this record.
    Copied(String, String),

    Retried,
    Answered(Ticket, Result<Body, Failure>),
    Elapsed(Ticket),
    /// The results are painted, and fetching ahead would delay nothing.
    Idle,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Previous,
    Next,
}

/// A key that works the search box's completions.
#[derive(Clone, Copy)]
pub enum BoxKey {
    Down,
    Up,
    Escape,
}

pub enum ListEvent {
    Toggled { is_open: bool },
    Searched(String),
    Lengthened,
}

pub enum Effect {
    /// To be followed by [`Event::Answered`]. With `is_anew`, the browser's cache will not do.
    Fetch {
        ticket: Ticket,
        request: Request,
        is_anew: bool,
    },
    /// To be followed by [`Event::Elapsed`].
    Wait {
        ticket: Ticket,
        milliseconds: u32,
    },
    /// To be followed by [`Event::Idle`].
    WaitForIdle,

    WriteAddress {
        params: Params,
        replace: bool,
    },
    GoBack {
        steps: usize,
    },

    SetBox(String),
    DescribeBox(BoxState),
    ShowDialog(bool),
    /// The view is drawn. The visitor's place in it is restored, or else this `data-key` takes the focus.
    Arrive {
        focus_key: String,
    },

    ReportResults(Rc<Page>),
    ReportSearch {
        text: String,
        total: u32,
    },
    ReportError(Failure),
    /// For the owner, in the console.
    Warn(String),
}

/// What the search box tells a screen reader of its completions, and whether it has help beside it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct BoxState {
    pub has_help: bool,
    pub has_completions: bool,
    pub is_expanded: bool,
    pub active: Option<usize>,
}
