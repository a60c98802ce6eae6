//! Writes an index. The same items always give the same files.

mod columns;
mod facets;
mod numbers;
mod records;
mod shards;
mod similar;
mod terms;
mod wording;

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::ops::Range;

use miniz_oxide::deflate::compress_to_vec_zlib;
use rayon::prelude::*;
use serde::Serialize;
use sha2::{Digest, Sha256};
use vitrine_shared::Item;
use vitrine_shared::language::Language;

use crate::colour::Palette;
use crate::format::{Bundle, FORMAT_VERSION, FileId, Members, Root, Site};
use columns::Columns;
use facets::Facets;
use records::Records;
use similar::Traits;
use terms::Texts;

const COMPRESSION_LEVEL: u8 = 5;
/// About how many items are asked for at a time.
const BATCH: usize = 2_048;
const FEWEST_BUNDLED: usize = 8;
/// A Worker keeps its bundles in memory.
const MOST_BUNDLED_BYTES: usize = 6 << 20;

pub struct Built {
    /// By path, relative to the manifest.
    pub files: BTreeMap<String, Vec<u8>>,
    /// To be written last, as [`crate::MANIFEST`].
    pub manifest: String,
    /// The facets' names.
    pub facets: Vec<String>,
}

impl Built {
    /// Adds the answers that a page opens with, so that it need not wait for the engine.
    pub fn add_opening(&mut self, json: &[u8]) {
        let bytes = compress_to_vec_zlib(json, COMPRESSION_LEVEL);
        // Named apart from every file that a `FileId` can name.
        let path = FileSet::default().add(bytes.clone()).path().replace("data/", "data/opening");
        self.manifest = self.manifest.replace("}\n", &format!(",\"opening\":\"{path}\"}}\n"));
        self.files.insert(path, bytes);
    }
}

impl crate::Files for Built {
    async fn fetch_all(&self, paths: Vec<String>) -> Result<Vec<Option<Vec<u8>>>, vitrine_shared::Error> {
        let file = |path: &String| match path.as_str() {
            crate::MANIFEST => Some(self.manifest.clone().into_bytes()),
            _ => self.files.get(path).cloned(),
        };
        Ok(paths.iter().map(file).collect())
    }
}

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// The names of the fields to filter by, beside maker, type and subjects.
    pub facet_fields: &'a [String],
    /// What to name each of those after, in place of its label. Shared links hold a facet's name.
    pub facet_names: &'a [String],
    /// Absent: told from the items' words, and from `column_names`.
    pub language: Option<Language>,
    pub column_names: &'a [String],
    /// Groups of words or phrases that find each other.
    pub synonyms: &'a [Vec<String>],
    pub has_related_words: bool,
    pub site: Option<&'a Site>,
    /// The colours of an item's picture, or none.
    pub palette_of: Option<&'a (dyn Fn(&Item) -> Palette + Sync)>,
}

/// `facet_fields` names the fields to filter by, beside maker, type and subjects. Ids must be unique.
pub fn build(items: &[Item], facet_fields: &[String]) -> Built {
    let options = Options { facet_fields, ..Options::default() };
    let Ok(built) = build_in_batches(items.len(), options, |places| Ok::<_, Infallible>(&items[places]));
    built
}

/// As [`build`], but only two batches of the `count` items are ever in memory. They are asked for in order.
pub fn build_in_batches<B: Borrow<[Item]> + Send, E: Send>(
    count: usize,
    options: Options,
    mut items_at: impl FnMut(Range<usize>) -> Result<B, E> + Send,
) -> Result<Built, E> {
    let mut parts = Parts::new(count, options);
    let size = BATCH.next_multiple_of(parts.records.items_per_file());
    let mut batch_from = |start: usize| (start < count).then(|| items_at(start..count.min(start + size)));
    let mut next = batch_from(0);
    let mut start = 0;
    while let Some(batch) = next.transpose()? {
        start += size;
        let parts = &mut parts;
        (next, ()) = rayon::join(|| batch_from(start), move || parts.add(batch.borrow(), options));
    }
    Ok(parts.finish(count, options))
}

struct Parts {
    files: FileSet,
    texts: Texts,
    records: Records,
    facets: Facets,
    columns: Columns,
    traits: Traits,
    palettes: Vec<Palette>,
}

impl Parts {
    fn new(count: usize, options: Options) -> Self {
        Self {
            files: FileSet::default(),
            texts: Texts::default(),
            records: Records::new(count),
            facets: Facets::new(options.facet_fields, options.facet_names),
            columns: Columns::default(),
            traits: Traits::default(),
            palettes: Vec::new(),
        }
    }

    fn add(&mut self, items: &[Item], options: Options) {
        rayon::scope(|scope| {
            scope.spawn(|_| self.texts.add(items));
            scope.spawn(|_| self.records.add(items, &mut self.files));
            scope.spawn(|_| self.facets.add(items));
            scope.spawn(|_| self.columns.add(items));
            scope.spawn(|_| self.traits.add(items));
            if let Some(palette_of) = options.palette_of {
                self.palettes.par_extend(items.par_iter().map(palette_of));
            }
        });
    }

    fn finish(self, count: usize, options: Options) -> Built {
        let Self { mut files, texts, records, facets, columns, traits, palettes } = self;
        let similar = traits.write(records.items_per_block * Root::BLOCKS_PER_SIMILAR_FILE, &mut files);
        let has_colours = palettes.iter().any(|palette| !palette.is_empty());
        let palettes = Some(palettes).filter(|_| has_colours).map(|palettes| files.add(pack(&palettes)));
        let language = wording::language(&texts, options);
        let (mut terms, (keys, facets, years, pictures, title_ranks)) = rayon::join(
            || texts.invert(language),
            || {
                let files = &mut files;
                (
                    records.write_keys(files),
                    facets.write(files),
                    columns.write_years(files),
                    columns.write_pictures(files),
                    columns.write_title_ranks(language, files),
                )
            },
        );
        drop(columns);
        let wording = wording::write(&mut terms, language, options, &mut files);
        let shards::Written { shards, postings, vocabulary } = shards::write(&terms, &mut files);
        let words: Vec<FileId> = shards.iter().map(|(_, file)| *file).chain(postings).collect();
        let bundles = [&records.summaries, &words, &keys].map(|members| files.add_bundle(members));
        let root = Root {
            items: count as u32,
            shards,
            vocabulary,
            keys,
            items_per_block: records.items_per_block as u32,
            fields: records.fields,
            field_notes: records.field_notes,
            summaries: records.summaries,
            facets,
            years,
            pictures,
            title_ranks,
            wording,
            bundles,
            site: options.site.cloned().unwrap_or_default(),
            similar,
            palettes,
        };
        let root_path = files.add(pack(&root)).path();
        let counted = root.facets.iter().filter(|facet| facet.is_eager).map(|facet| facet.file);
        let ahead: Vec<String> = counted.chain(root.pictures).map(FileId::path).collect();
        Built {
            manifest: format!(
                "{{\"format\":{FORMAT_VERSION},\"root\":\"{root_path}\",\"ahead\":{ahead:?}}}\n"
            ),
            files: files.0.into_iter().map(|(id, bytes)| (id.path(), bytes)).collect(),
            facets: root.facets.into_iter().map(|facet| facet.name).collect(),
        }
    }
}

fn pack(value: &impl Serialize) -> Vec<u8> {
    compress_to_vec_zlib(&encode(value), COMPRESSION_LEVEL)
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("the format has only types that postcard can write")
}

#[derive(Default)]
struct FileSet(BTreeMap<FileId, Vec<u8>>);

impl FileSet {
    fn add(&mut self, mut bytes: Vec<u8>) -> FileId {
        loop {
            let [a, b, c, d, e, ..]: [u8; 32] = Sha256::digest(&bytes).into();
            let id = FileId([a, b, c, d, e]);
            if *self.0.entry(id).or_insert_with(|| bytes.clone()) == bytes {
                return id;
            }
            // Two files share a short hash. A byte after the zlib stream gives this one another.
            bytes.push(0);
        }
    }

    fn add_bundle(&mut self, ids: &[FileId]) -> Option<Bundle> {
        let mut members: Members = ids.iter().map(|id| (*id, self.0[id].as_slice())).collect();
        members.sort_unstable_by_key(|(id, _)| *id);
        let bytes: usize = members.iter().map(|(_, bytes)| bytes.len()).sum();
        let packed =
            (ids.len() >= FEWEST_BUNDLED && bytes <= MOST_BUNDLED_BYTES).then(|| encode(&members))?;
        Some(Bundle { file: self.add(packed), bytes: bytes as u32 })
    }

    fn add_all<T: Serialize + Send>(
        &mut self,
        values: impl IndexedParallelIterator<Item = T>,
    ) -> Vec<FileId> {
        let packed: Vec<Vec<u8>> = values.map(|value| pack(&value)).collect();
        packed.into_iter().map(|bytes| self.add(bytes)).collect()
    }
}
