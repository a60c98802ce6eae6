//! What the widget draws, below the loader's search box.
//!
//! No element inside another may be wholly static: `view!` would write it through `innerHTML`, which Trusted Types
//! refuses. Give it a component, or a `view!` of its own.

mod actions;
mod cards;
mod chips;
mod colours;
mod completions;
mod dialog;
mod facet_list;
mod filters;
mod gallery;
mod notices;
mod pager;
mod parts;
mod prelude;
mod record;
mod results;
mod similar;
mod timeline;
mod toolbar;
mod widget;

pub use results::select;
pub use widget::Widget;
