//! Writes an index. The same items always give the same files.

mod columns;
mod compounds;
mod facets;
mod files;
mod inverting;
mod keys;
mod languages;
mod numbers;
mod options;
mod records;
mod related;
mod shards;
mod similar;
mod spellings;
mod terms;
mod texts;
mod titles;
mod variants;
mod views;
mod words;
mod works;

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::ops::Range;

use base64::prelude::*;
use vitrine_shared::Item;

use crate::format::{FORMAT_VERSION, Root};
use columns::Columns;
pub use files::is_of_a_series;
use files::{FileSet, deflate, pack};
use keys::Keys;
pub use options::{LabelOf, Options};
use similar::Traits;
use texts::Texts;
use views::Views;
use works::Works;

/// About how many items are asked for at a time.
const BATCH: usize = 2_048;

pub struct Built {
    /// By path, relative to the manifest.
    pub files: BTreeMap<String, Vec<u8>>,
    /// To be written last, as [`crate::MANIFEST`].
    pub manifest: String,
    /// The facets' names.
    pub facets: Vec<String>,
    /// The ids of any items that are too long for a file. Such an index must not be published.
    pub oversized: Vec<String>,
}

impl Built {
    /// Adds the answers that a page opens with, so that it need not wait for the engine.
    pub fn add_opening(&mut self, json: &[u8]) {
        self.add_opening_in("", json);
    }

    /// As [`Self::add_opening`], for a page in this language.
    pub fn add_opening_in(&mut self, lang: &str, json: &[u8]) {
        let bytes = deflate(json);
        // Named apart from every file that a `FileId` can name.
        let path = FileSet::default().add(bytes.clone()).path().replace("data/", "data/opening");
        let name = if lang.is_empty() { String::new() } else { format!(".{}", lang.to_ascii_lowercase()) };
        self.manifest = self.manifest.replace("}\n", &format!(",\"opening{name}\":\"{path}\"}}\n"));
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
    let size = BATCH.next_multiple_of(records::items_per_file(count));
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
    texts: Texts,
    works: Works,
    keys: Keys,
    views: Views,
    columns: Columns,
    traits: Traits,
}

impl Parts {
    fn new(count: usize, options: Options) -> Self {
        let (texts, works, keys, traits) = Default::default();
        Self { texts, works, keys, traits, views: Views::new(count, options), columns: Columns::new(count) }
    }

    fn add(&mut self, items: &[Item], options: Options) {
        rayon::scope(|scope| {
            scope.spawn(|_| self.texts.add(items, options));
            scope.spawn(|_| self.works.add(items));
            scope.spawn(|_| self.keys.add(items, options));
            scope.spawn(|_| self.views.add(items, options));
            scope.spawn(|_| self.traits.add(items));
            self.columns.add(items, options);
        });
    }

    fn finish(self, count: usize, options: Options) -> Built {
        let Self { texts, works, keys, views, columns, traits } = self;
        let (languages, oversized) = (languages::of(&texts, options), views.oversized());
        let (items_per_block, items_per_chunk) =
            (records::items_per_block(count), columns::items_per_chunk(count) as u32);
        let (mut files, mut of_words) = (FileSet::default(), FileSet::default());
        let (words, rest) = rayon::join(
            || words::write(texts, works, &languages, items_per_chunk, options, &mut of_words),
            || Root {
                items: count as u32,
                items_per_block: items_per_block as u32,
                items_per_chunk,
                similar: traits.write(items_per_block * Root::BLOCKS_PER_SIMILAR_FILE, &mut files),
                keys: keys.write(&mut files),
                years: columns.write_years(&mut files),
                pictures: columns.write_pictures(&mut files),
                palettes: columns.write_palettes(&mut files),
                site: options.site.cloned().unwrap_or_default(),
                views: views.write(count, &languages, options, &mut files),
                ..Root::default()
            },
        );
        let words::Written { words, spellings, real_words, related, wording } = words;
        let root = Root { words, spellings, real_words, related, wording, ..rest };
        files.0.append(&mut of_words.0);

        // A page reads the root from the manifest, which saves it a round.
        let packed = pack(&root);
        let (inline, path) = (BASE64_STANDARD.encode(&packed), files.add(packed).path());
        Built {
            manifest: format!(
                "{{\"format\":{FORMAT_VERSION},\"root\":\"{path}\",\"inline\":\"{inline}\"}}\n"
            ),
            files: files.0.into_iter().map(|(id, bytes)| (id.path(), bytes)).collect(),
            facets: root.views[0].facets.iter().map(|facet| facet.name.clone()).collect(),
            oversized,
        }
    }
}
