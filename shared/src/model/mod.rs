//! The one question, [`Query`], and its answer, [`Results`]. Their JSON is the public API.

mod about;
mod item;
mod query;
mod results;
mod translation;
mod window;

pub use about::{About, Action, FacetName};
pub use item::{AltText, Cover, Field, Item, Media, Related, RelatedRef, Rights};
pub use query::{DEFAULT_PER_PAGE, Query, Sort, tidy};
pub use results::{Facet, FacetValue, Loosened, Results, Suggestions, Warning};
pub use translation::{Langs, Translation};
pub use window::{Place, Window};
