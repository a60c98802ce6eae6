//! The root of formats 1 to 3, which named every file.

use serde::Deserialize;
use vitrine_shared::Error;
use vitrine_shared::language::Language;

use super::decoding::Decoder;
use super::words::with_present_marks;
use crate::format::{
    Bundle, ColumnFiles, FacetFiles, FieldName, FileId, Root, Series, Shelf, Site, View, Wording,
};

pub struct OldRoot {
    items: u32,
    shards: Vec<(String, FileId)>,
    vocabulary: FileId,
    keys: Vec<FileId>,
    items_per_block: u32,
    summaries: Vec<FileId>,
    /// Name and label.
    fields: Vec<(String, String)>,
    pub facets: Vec<OldFacet>,
    pub years: Option<([i32; 2], FileId)>,
    pub pictures: Option<FileId>,
    pub title_ranks: FileId,
    /// Group and data type.
    field_notes: Vec<[String; 2]>,
    wording: OldWording,
    /// Of summaries, words and keys.
    bundles: [Option<Bundle>; 3],
    site: Site,
    similar: Vec<FileId>,
    pub palettes: Option<FileId>,
}

#[derive(Deserialize)]
pub struct OldFacet {
    pub name: String,
    label: String,
    pub file: FileId,
    is_eager: bool,
}

#[derive(Default, Deserialize)]
struct OldWording {
    language: String,
    synonyms: Vec<String>,
    _related: Vec<FileId>,
}

fn series(files: &[FileId], bundle: Option<Bundle>) -> Series {
    Series { count: files.len() as u32, group_size: 1, groups: files.to_vec(), bundle }
}

fn column(file: FileId) -> ColumnFiles {
    ColumnFiles { whole: Some(file), ..ColumnFiles::default() }
}

fn shelf_of_one(file: FileId) -> Shelf {
    Shelf { starts: vec![String::new()], files: series(&[file], None) }
}

impl OldRoot {
    pub fn read(old: &mut Decoder) -> Result<Self, Error> {
        let mut root = Self {
            items: old.take()?,
            shards: old.take()?,
            vocabulary: old.take()?,
            keys: old.take()?,
            items_per_block: old.take()?,
            summaries: old.take()?,
            fields: old.take()?,
            facets: old.take()?,
            years: old.take()?,
            pictures: old.take()?,
            title_ranks: old.take()?,
            field_notes: old.take_since(2)?,
            wording: old.take_since(2)?,
            bundles: old.take_since(2)?,
            site: old.take_since(3)?,
            similar: old.take_since(3)?,
            palettes: old.take_since(3)?,
        };
        root.shards.iter_mut().for_each(|(start, _)| *start = with_present_marks(start));
        Ok(root)
    }

    /// Where a shard's words start, and where the next one's do.
    pub fn range_of(&self, shard: FileId) -> (&str, Option<&str>) {
        let mut starts =
            self.shards.iter().skip_while(|(_, file)| *file != shard).map(|(start, _)| start.as_str());
        (starts.next().unwrap_or_default(), starts.next())
    }

    pub fn upgraded(&self) -> Root {
        let [of_summaries, of_words, of_keys] = self.bundles;
        let (starts, shards): (Vec<String>, Vec<FileId>) = self.shards.iter().cloned().unzip();
        let field = |(at, (name, label)): (usize, &(String, String))| {
            let [group, data_type] = self.field_notes.get(at).cloned().unwrap_or_default();
            FieldName { name: name.clone(), label: label.clone(), group, data_type, ..FieldName::default() }
        };
        let facet = |OldFacet { name, label, file, is_eager }: &OldFacet| FacetFiles {
            name: name.clone(),
            label: label.clone(),
            column: column(*file),
            values: shelf_of_one(*file),
            values_per_file: u32::MAX,
            is_eager: *is_eager,
        };
        // English was also what a build took any collection for that it could not place.
        let language = Language::named(&self.wording.language)
            .filter(|language| language.code != Language::ENGLISH.code);
        let view = View {
            language: language.map_or("", |language| language.code).into(),
            rules: language.map(Language::rules),
            cards: series(&self.summaries, of_summaries),
            fields: self.fields.iter().enumerate().map(field).collect(),
            facets: self.facets.iter().map(facet).collect(),
            title_ranks: column(self.title_ranks),
        };
        Root {
            items: self.items,
            items_per_block: self.items_per_block,
            items_per_chunk: self.items.max(1),
            words: Shelf { starts, files: series(&shards, of_words) },
            spellings: shelf_of_one(self.vocabulary),
            keys: series(&self.keys, of_keys),
            years: self.years.map(|(range, file)| (range, column(file))),
            pictures: self.pictures.map(column),
            palettes: self.palettes.map(column),
            similar: series(&self.similar, None),
            site: self.site.clone(),
            wording: Wording { synonyms: self.wording.synonyms.clone(), ..Wording::default() },
            views: vec![view],
            ..Root::default()
        }
    }
}
