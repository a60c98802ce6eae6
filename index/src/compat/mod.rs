//! Opens indexes of formats 1 to 3, by turning each file into the present format's as it is read. The engine
//! that a page loads for a new index has none of this.
//!
//! They have no positions by field, no filter of real words, and no related words that may still be offered.

mod decoding;
mod records;
mod root;
mod words;

use std::cell::RefCell;
use std::rc::Rc;

use vitrine_shared::Error;

use crate::alphabet::Alphabet;
use crate::colour::Palette;
use crate::fetch::{File, Session, Step};
use crate::format::{Chunk, Dated, FORMAT_VERSION, FileId, encode};
use crate::read::{Kind, Opened, Upgrade};
use decoding::Decoder;
use root::OldRoot;

struct Older {
    format: u32,
    root: OldRoot,
    alphabet: Alphabet,
}

/// What has been made of one old file.
type Upgrades = RefCell<Vec<(Kind, Rc<File>)>>;

fn alphabet() -> Alphabet {
    Alphabet {
        split: |text, visit| crate::text::for_each_word(text, visit),
        variants: Vec::new(),
        has_jumbled_keys: false,
    }
}

pub fn open(format: u32, file: &File) -> Result<Opened, Error> {
    let root = OldRoot::read(&mut Decoder::new(format, file))?;
    let opened = Opened::of(root.upgraded())?;
    Ok(Opened {
        alphabet: alphabet(),
        upgrade: Some(Box::new(Older { format, root, alphabet: alphabet() })),
        ..opened
    })
}

impl Upgrade for Older {
    fn upgraded(&self, session: &Session, file: Rc<File>, kind: Kind) -> Step<Rc<File>> {
        let known = file.decoded.get_or_init(|| Rc::new(Upgrades::default())).downcast_ref::<Upgrades>();
        if let Some((_, upgraded)) =
            known.and_then(|known| known.borrow().iter().find(|(own, _)| *own == kind).cloned())
        {
            return Ok(upgraded);
        }
        let upgraded = Rc::new(File {
            id: file.id,
            bytes: self.bytes(session, &file, kind)?,
            decoded: Default::default(),
        });
        known.into_iter().for_each(|known| known.borrow_mut().push((kind, upgraded.clone())));
        Ok(upgraded)
    }
}

impl Older {
    fn bytes(&self, session: &Session, file: &File, kind: Kind) -> Step<Vec<u8>> {
        let old = &mut Decoder::new(self.format, file);
        let makers = self.root.facets.iter().find(|facet| facet.name == "maker").map(|facet| facet.file);
        Ok(match kind {
            Kind::Shard => {
                let column = makers.map(|id| session.file(id)).transpose()?;
                let makers = column
                    .as_deref()
                    .map(|file| Ok::<_, Error>((file.id, Decoder::new(self.format, file).take()?)))
                    .transpose()?;
                words::shard(old, self.root.range_of(file.id), makers, &self.alphabet)?
            }
            Kind::Postings if makers == Some(file.id) => words::works_by_maker(&old.take()?),
            Kind::Positions => words::positions(old)?,
            Kind::Spellings => words::spellings(old)?,
            Kind::Chunk => encode(&self.chunk(old, file.id)?),
            Kind::FacetValues => encode(&old.take::<Vec<&str>>()?),
            Kind::Block => records::block(old)?,
            Kind::Details => records::details(old)?,
            Kind::Postings | Kind::Other => [&[FORMAT_VERSION as u8], file.bytes.as_slice()].concat(),
        })
    }

    /// A whole column was one file.
    fn chunk(&self, old: &mut Decoder, id: FileId) -> Result<Chunk, Error> {
        let (root, mut chunk) = (&self.root, Chunk::default());
        if root.years.is_some_and(|(_, file)| file == id) {
            let dated = |[first, length]: [i32; 2]| {
                Dated { years: [first, first.saturating_add(length.max(0))], day: 0 }.to_list()
            };
            old.take::<Vec<Option<[i32; 2]>>>()?
                .into_iter()
                .for_each(|years| chunk.push(&years.map(dated).unwrap_or_default()));
        } else if root.title_ranks == id || root.pictures == Some(id) {
            // A flag was written as a number is, so these two may even be one file.
            old.take::<Vec<u32>>()?
                .into_iter()
                .for_each(|number| chunk.push(&[number][..usize::from(number > 0)]));
        } else if root.palettes == Some(id) {
            old.take::<Vec<Palette>>()?.iter().for_each(|palette| {
                chunk.push(&Vec::from_iter(palette.iter().map(|patch| patch.to_number())))
            });
        } else {
            old.take::<words::FacetColumn>()?.lists().for_each(|list| chunk.push(&list));
        }
        Ok(chunk)
    }
}
