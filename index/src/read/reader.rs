//! One answer's view of one build of the index, in one language.

use std::rc::Rc;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use vitrine_shared::language::Language;
use vitrine_shared::{Code, Error};

use crate::alphabet::Alphabet;
use crate::fetch::{File, Session, Step, damaged};
use crate::format::{FORMAT_VERSION, FileId, MOST_CHUNKS, Root, View};

const MOST_ITEMS: u32 = 5_000_000;

/// What a file is read as.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Shard,
    Postings,
    Positions,
    Spellings,
    Chunk,
    FacetValues,
    Block,
    Details,
    Other,
}

/// Gives a file of an older format as the present one would have it.
pub trait Upgrade {
    fn upgraded(&self, session: &Session, file: Rc<File>, kind: Kind) -> Step<Rc<File>>;
}

/// A build's root, ready for use.
pub struct Opened {
    pub root: Root,
    pub alphabet: Alphabet,
    /// By view.
    pub languages: Vec<Language>,
    pub upgrade: Option<Box<dyn Upgrade>>,
}

impl Opened {
    pub fn of(mut root: Root) -> Result<Self, Error> {
        let chunks_reach = u64::from(root.items_per_chunk) * MOST_CHUNKS as u64;
        let is_sound =
            root.items <= MOST_ITEMS && root.items_per_block > 0 && chunks_reach >= root.items.max(1).into();
        if !is_sound || root.views.is_empty() {
            return Err(damaged("the root"));
        }
        let language = |view: &View| view.rules.as_deref().map_or(Language::ENGLISH, Language::with_rules);
        let alphabet = Alphabet::with(std::mem::take(&mut root.wording.variants));
        Ok(Self { languages: root.views.iter().map(language).collect(), root, alphabet, upgrade: None })
    }

    /// The number of the view for a tag: its own, or its language's, or else the first.
    pub fn view_for(&self, tag: &str) -> usize {
        let views = &self.root.views;
        let language = |tag| str::split(tag, '-').next().unwrap_or_default();
        let own = views.iter().position(|view| view.language.eq_ignore_ascii_case(tag));
        own.or_else(|| {
            views.iter().position(|view| language(&view.language).eq_ignore_ascii_case(language(tag)))
        })
        .unwrap_or(0)
    }
}

pub struct Reader<'a> {
    pub session: &'a Session<'a>,
    pub opened: &'a Opened,
    pub root: &'a Root,
    pub view: &'a View,
    pub view_number: usize,
    /// What comes before the addresses of the site's own pictures.
    pub base: &'a str,
}

pub fn decode<'a, T: Deserialize<'a>>(file: &'a File) -> Result<T, Error> {
    postcard::from_bytes(contents(file)?).map_err(|_| damaged(&file.id.path()))
}

fn contents(file: &File) -> Result<&[u8], Error> {
    match file.bytes.split_first() {
        Some((version, rest)) if u32::from(*version) == FORMAT_VERSION => Ok(rest),
        _ => {
            let detail = file.id.path()
                + " is not of the format that the index's manifest names: build the site again";
            Err(Error::with_detail(Code::SourceBadReply, detail))
        }
    }
}

impl Reader<'_> {
    pub fn items(&self) -> usize {
        self.root.items as usize
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.opened.alphabet
    }

    pub fn is_english_only(&self) -> bool {
        self.root.views.iter().all(|view| view.rules.is_none())
    }

    pub fn language(&self) -> Language {
        self.opened.languages[self.view_number]
    }

    pub fn file(&self, id: FileId, kind: Kind) -> Step<Rc<File>> {
        let file = self.session.file(id)?;
        match &self.opened.upgrade {
            Some(upgrade) => upgrade.upgraded(self.session, file, kind),
            None => Ok(file),
        }
    }

    /// What `arrange` makes of the file. That is done only once.
    pub fn arranged<Stored: DeserializeOwned, T: 'static>(
        &self,
        id: FileId,
        kind: Kind,
        arrange: impl FnOnce(Stored) -> Option<T>,
    ) -> Step<Rc<T>> {
        let file = self.file(id, kind)?;
        if let Some(Ok(known)) = file.decoded.get().cloned().map(Rc::downcast) {
            return Ok(known);
        }
        let value = Rc::new(arrange(decode(&file)?).ok_or_else(|| damaged(&id.path()))?);
        file.decoded.get_or_init(|| value.clone());
        Ok(value)
    }

    pub fn read<T: DeserializeOwned + 'static>(&self, id: FileId, kind: Kind) -> Step<Rc<T>> {
        self.arranged(id, kind, Some)
    }
}
