//! The one question, [`Query`], and its answer, [`Results`]. Their JSON is the public API.

mod about;
mod item;
mod query;
mod results;

pub use about::About;
pub use item::{Field, Item, Media, Related};
pub use query::{DEFAULT_PER_PAGE, Query, tidy};
pub use results::{Results, Warning};
