//! The one file that names all the others.

use serde::{Deserialize, Serialize};

use super::columns::ColumnFiles;
use super::names::{Series, Shelf};

#[derive(Default, Serialize, Deserialize)]
pub struct Root {
    pub items: u32,
    pub items_per_block: u32,
    pub items_per_chunk: u32,
    /// Each a `Shard`.
    pub words: Shelf,
    /// Each a `Spellings`.
    pub spellings: Shelf,
    /// The buckets of the filter that `lexicon` reads.
    pub real_words: Series,
    /// The buckets of a hash table of `Neighbours`.
    pub related: Series,
    /// The buckets of a hash table of `KeyEntry`.
    pub keys: Series,
    /// The range of all years, and a column of each item's `Dated`.
    pub years: Option<([i32; 2], ColumnFiles)>,
    /// A column that has a number for each item with a picture. Absent when all have one or none does.
    pub pictures: Option<ColumnFiles>,
    /// A column of each item's colours.
    pub palettes: Option<ColumnFiles>,
    /// A `SimilarFile` for each run of items.
    pub similar: Series,
    pub site: Site,
    pub wording: Wording,
    /// One for each language. There is always a first.
    pub views: Vec<View>,
}

impl Root {
    pub const BLOCKS_PER_SIMILAR_FILE: usize = 16;
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Site {
    /// Where the items' pages are published, ending in a slash. Empty when they have none.
    pub url: String,
    pub name: String,
    pub notice: String,
}

/// What is needed to read a query as this collection would.
#[derive(Default, Serialize, Deserialize)]
pub struct Wording {
    /// Groups of folded phrases, with `=` between the phrases and `_` between their words.
    pub synonyms: Vec<String>,
    /// Characters and what each stands for, sorted.
    pub variants: Vec<(char, char)>,
    /// The names of the fields whose words' positions say so, in the order of their slots. `None` if positions do not.
    pub slotted_fields: Option<Vec<String>>,
}

/// The collection as it reads in one language.
#[derive(Default, Serialize, Deserialize)]
pub struct View {
    /// Its tag. Empty if it is not known.
    pub language: String,
    /// The language's inflections and small words. `None` for English, which every reader has.
    pub rules: Option<String>,
    /// A `Block` for each run of items.
    pub cards: Series,
    pub fields: Vec<FieldName>,
    pub facets: Vec<FacetFiles>,
    /// A column of each item's place when sorted by title.
    pub title_ranks: ColumnFiles,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct FieldName {
    pub name: String,
    pub label: String,
    pub label_lang: String,
    pub group: String,
    pub data_type: String,
}

#[derive(Serialize, Deserialize)]
pub struct FacetFiles {
    pub name: String,
    pub label: String,
    /// A column of the numbers of each item's values.
    pub column: ColumnFiles,
    /// Lists of the values, in the order of their `facet_key`.
    pub values: Shelf,
    pub values_per_file: u32,
    /// Whether it is counted for every search.
    pub is_eager: bool,
}
