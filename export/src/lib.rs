//! Reads a museum's export, and proposes a plan for it.
//!
//! `read` turns files into one table: an [`Export`]. The `survey` proposes what the owner's config leaves
//! unsaid, and decides nothing. A [`Collection`] is the export under that plan: `records` makes a record of each
//! row, and the shared publisher an item of each record. What the owner should know is in its [`Findings`].

mod about;
mod collection;
mod edits;
mod export;
mod findings;
mod given;
mod harvested;
mod held;
mod inspection;
mod labels;
mod languages;
mod local_files;
mod name_kinds;
mod names;
mod plan_text;
mod proposal;
mod published_ids;
mod read;
mod records;
mod rows;
mod settings;
mod summary;
mod survey;
mod systems;
mod table;
mod tallies;
mod text;
mod values;

pub use collection::Collection;
pub use edits::Edit;
pub use export::Export;
pub use findings::{Answerable, Case, Cause, Finding, Findings};
pub use harvested::{HarvestedRows, PARTS_OF_AN_ITEM};
pub use held::findings_of_source;
pub use inspection::{Choice, ColumnValues, ColumnView, JobView, ValueView};
pub use languages::Languages;
pub use local_files::is_recording;
pub use published_ids::FormerSite;
pub use rows::shorten_id;
pub use survey::is_usual_facet;
pub use text::{count_of, excerpt, printable, quoted};
pub use values::{FileKind, file_kind, is_media_type, is_page, is_web_address};
