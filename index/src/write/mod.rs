//! Writes an index. The same items always give the same files.

mod columns;
mod records;
mod terms;

use std::collections::BTreeMap;

use miniz_oxide::deflate::compress_to_vec_zlib;
use rayon::prelude::*;
use serde::Serialize;
use sha2::{Digest, Sha256};
use vitrine_shared::Item;

use crate::format::{FORMAT_VERSION, FileId, Root};

const COMPRESSION_LEVEL: u8 = 5;

pub struct Built {
    /// By path, relative to the manifest.
    pub files: BTreeMap<String, Vec<u8>>,
    /// To be written last, as [`crate::MANIFEST`].
    pub manifest: String,
    /// The facets' names.
    pub facets: Vec<String>,
}

/// `facet_fields` names the fields to filter by, beside maker, type and subjects. Ids must be unique.
pub fn build(items: &[Item], facet_fields: &[String]) -> Built {
    let mut files = FileSet::default();
    let (inverted, prepared) = rayon::join(|| terms::invert(items), || records::Records::prepare(items));
    let (shards, vocabulary) = terms::write(inverted, &mut files);
    let root = Root {
        items: items.len() as u32,
        shards,
        vocabulary,
        keys: records::write_keys(items, &mut files),
        items_per_block: prepared.items_per_block as u32,
        fields: prepared.fields.clone(),
        field_notes: prepared.field_notes.clone(),
        summaries: prepared.write(items, &mut files),
        facets: columns::write_facets(items, facet_fields, &mut files),
        years: columns::write_years(items, &mut files),
        pictures: columns::write_pictures(items, &mut files),
        title_ranks: columns::write_title_ranks(items, &mut files),
    };
    let root_path = files.add(pack(&root)).path();
    Built {
        manifest: format!("{{\"format\":{FORMAT_VERSION},\"root\":\"{root_path}\"}}\n"),
        files: files.0.into_iter().map(|(id, bytes)| (id.path(), bytes)).collect(),
        facets: root.facets.into_iter().map(|facet| facet.name).collect(),
    }
}

fn pack(value: &impl Serialize) -> Vec<u8> {
    let bytes = postcard::to_allocvec(value).expect("the format has only types that postcard can write");
    compress_to_vec_zlib(&bytes, COMPRESSION_LEVEL)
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

    fn add_all<T: Serialize + Send>(
        &mut self,
        values: impl IndexedParallelIterator<Item = T>,
    ) -> Vec<FileId> {
        let packed: Vec<Vec<u8>> = values.map(|value| pack(&value)).collect();
        packed.into_iter().map(|bytes| self.add(bytes)).collect()
    }
}
