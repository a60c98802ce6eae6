//! Keeps a withheld record from being named by a published one.
//!
//! A withheld "Teapot" must not cost other teapots their type, so how hard a title is looked for depends
//! on how surely it means that record.

use std::collections::{HashMap, HashSet};

use super::held::{Held, HeldBack, Names, Why};
use super::rules::comparable;
use super::words::{Word, leave_gaps, spells, words};
use crate::roles::Role;
use crate::vocabulary::{WordList, fold, tokens};
use crate::{AltText, Field, Item};

static RELATIONS: WordList = WordList::new("relation");
static DESCRIPTIVE: WordList = WordList::new("facet");
static UNTITLED: [WordList; 2] = [WordList::new("unknown"), WordList::new("untitled")];

/// A title of this many words is cut from prose in any letter case. One of two must be written just so.
const TELLING_WORDS: usize = 3;
const SEPARATORS: [char; 3] = [';', ',', '\n'];

#[derive(Default)]
pub struct Mentions {
    records: Vec<Names>,
    /// Places in `records`: by id or number, by whole title, and by the title's first word with all its words.
    by_key: HashMap<String, usize>,
    by_title: HashMap<String, usize>,
    by_first_word: HashMap<String, Vec<(usize, Vec<String>)>>,
}

#[derive(Clone, Copy, PartialEq)]
enum FieldKind {
    /// It lists other records, so even a bare number or a single word names one.
    Relation,
    /// A maker, a place or the like, which may be some record's title by chance.
    Descriptive,
    Prose,
}

impl Mentions {
    /// What a published record is called too is no secret. `published` gives their ids, numbers and titles.
    pub fn of<'a>(mut withheld: Vec<Names>, published: impl Iterator<Item = [&'a str; 3]>) -> Self {
        let mut mentions = Self::default();
        if withheld.is_empty() {
            return mentions;
        }
        let in_other_languages = |names: &Names| -> Vec<Names> {
            names
                .translated_titles
                .iter()
                .map(|title| Names { title: title.clone(), ..names.clone() })
                .collect()
        };
        withheld.extend(withheld.iter().flat_map(in_other_languages).collect::<Vec<_>>());
        for (at, Names { id, number, title, .. }) in withheld.iter().enumerate() {
            let keys = [id, number].into_iter().filter(|key| !key.is_empty());
            mentions.by_key.extend(keys.map(|key| (comparable(key), at)));
            if !fold(title).is_empty() && !UNTITLED.iter().any(|list| list.names(title)) {
                mentions.by_title.insert(comparable(title), at);
            }
        }
        for [id, number, title] in published {
            mentions.by_key.remove(&comparable(id));
            mentions.by_key.remove(&comparable(number));
            mentions.by_title.remove(&comparable(title));
        }
        for at in mentions.by_title.values() {
            let spelling: Vec<String> =
                words(&withheld[*at].title).into_iter().map(|word| word.folded).collect();
            mentions.by_first_word.entry(spelling[0].clone()).or_default().push((*at, spelling));
        }
        Self { records: withheld, ..mentions }
    }

    /// Returns what it took out.
    pub fn remove_from(&self, item: &mut Item) -> Vec<Held> {
        let mut held = Vec::new();
        if self.records.is_empty() {
            return held;
        }
        let is_withheld = |id: &str, title: &str| {
            self.by_key.contains_key(&comparable(id)) || self.by_title.contains_key(&comparable(title))
        };
        for other in item.related.extract_if(.., |other| is_withheld(&other.id, &other.title)) {
            item.related_refs.retain(|openable| openable.id != other.id);
            held.push(Held::new(Why::Mention, "related", &other.title));
        }
        let kinds: Vec<(String, FieldKind)> =
            item.fields.iter().map(|field| (field.name.clone(), kind_of(field))).collect();
        self.remove_from_texts(&mut item.fields, &mut item.alt_texts, &kinds, &mut held);
        for translation in &mut item.translations {
            self.remove_from_texts(&mut translation.fields, &mut translation.alt_texts, &kinds, &mut held);
            translation.fields.retain(|own| item.fields.iter().any(|first| first.name == own.name));
        }
        held
    }

    /// `kinds` are those of the item's own fields, whose labels are the ones that can be understood.
    fn remove_from_texts(
        &self,
        fields: &mut Vec<Field>,
        alt_texts: &mut [AltText],
        kinds: &[(String, FieldKind)],
        held: &mut Vec<Held>,
    ) {
        let mut listed = Vec::new();
        for field in fields.iter_mut() {
            let kind =
                kinds.iter().find(|(name, _)| *name == field.name).map_or(FieldKind::Prose, |own| own.1);
            let Some((value, named)) = self.remove_from_field(field, kind) else { continue };
            held.push(Held::new(Why::Mention, &field.name, &value));
            listed.push((field.name.clone(), named));
        }
        listed.iter().for_each(|(name, named)| self.remove_details(fields, name, named));
        for alt in alt_texts {
            self.cut_titles(&mut alt.text, FieldKind::Prose);
        }
        fields.retain(|field| !field.values.is_empty());
    }

    /// The first value that named any withheld record, and the places of all that were named.
    fn remove_from_field(&self, field: &mut Field, kind: FieldKind) -> Option<(String, Vec<usize>)> {
        if kind == FieldKind::Descriptive {
            return None;
        }
        let (mut first, mut named) = (None, Vec::new());
        for value in &mut field.values {
            let mut rest = value.clone();
            named.extend(self.remove_members(&mut rest, kind));
            named.extend(self.cut_titles(&mut rest, kind));
            if rest != *value {
                first.get_or_insert(std::mem::replace(value, rest));
            }
        }
        field.values.retain(|value| !value.is_empty());
        Some((first?, named))
    }

    /// Takes out the whole value, or those members of a list, that are just a record's name.
    fn remove_members(&self, value: &mut String, kind: FieldKind) -> Vec<usize> {
        let named_by = |text: &str| {
            let text = comparable(text.trim());
            let by_key = || self.by_key.get(&text).filter(|_| kind == FieldKind::Relation);
            self.by_title.get(&text).or_else(by_key).copied()
        };
        if let Some(at) = named_by(value) {
            value.clear();
            return vec![at];
        }
        let separators: &[char] = if kind == FieldKind::Relation { &SEPARATORS } else { &[';'] };
        let member = |piece: &str| named_by(piece.trim_end_matches(separators));
        let named: Vec<usize> = value.split_inclusive(separators).filter_map(member).collect();
        if !named.is_empty() {
            let rest: String =
                value.split_inclusive(separators).filter(|piece| member(piece).is_none()).collect();
            *value = rest.trim().trim_end_matches(separators).to_owned();
        }
        named
    }

    fn cut_titles(&self, text: &mut String, kind: FieldKind) -> Vec<usize> {
        let words = words(text);
        let (mut named, mut is_cut) = (Vec::new(), vec![false; words.len()]);
        for (start, word) in words.iter().enumerate() {
            for (at, spelling) in self.by_first_word.get(&word.folded).into_iter().flatten() {
                let run = words.get(start..start + spelling.len()).filter(|run| spells(spelling, run));
                if run.is_some_and(|run| self.surely_means(*at, run, text, kind)) {
                    is_cut[start..start + spelling.len()].fill(true);
                    named.push(*at);
                }
            }
        }
        leave_gaps(text, &words, is_cut);
        named
    }

    fn surely_means(&self, at: usize, run: &[Word], text: &str, kind: FieldKind) -> bool {
        let as_written = &text[run[0].bytes.start..run[run.len() - 1].bytes.end];
        let is_written_just_so = self.records[at].title.contains(as_written);
        run.len() >= TELLING_WORDS || (is_written_just_so && (run.len() > 1 || kind == FieldKind::Relation))
    }

    /// A nested list gives `children`, and beside it `children.date` and `children.description`.
    fn remove_details(&self, fields: &mut [Field], list: &str, named: &[usize]) {
        let root = |name: &str| name.split('.').next().unwrap_or_default().to_owned();
        let details: HashSet<&String> = named.iter().flat_map(|at| &self.records[*at].details).collect();
        for field in fields.iter_mut().filter(|field| field.name != list && root(&field.name) == root(list)) {
            field.values.retain(|value| !details.contains(value));
        }
    }
}

impl HeldBack {
    /// Takes the records that it has noted out of `items`, and notes that too.
    pub fn remove_mentions(&mut self, items: Vec<&mut Item>) {
        let withheld = self.records.iter().map(|withheld| Names::clone(&withheld.names)).collect();
        let published = items.iter().flat_map(|item| {
            let titles = item.translations.iter().map(|own| &own.title).chain([&item.title]);
            titles.map(|title| [&item.id, &item.number, title].map(String::as_str))
        });
        let mentions = Mentions::of(withheld, published);
        for item in items {
            let held = mentions.remove_from(item);
            self.note_parts(item, held);
        }
    }
}

fn kind_of(field: &Field) -> FieldKind {
    let names = [&field.name, &field.label];
    if names.iter().any(|name| RELATIONS.find_in(&tokens(name)).is_some()) {
        return FieldKind::Relation;
    }
    let has_job = |name: &str| {
        [Role::Maker, Role::Date, Role::Number, Role::Type].iter().any(|role| role.fit(name).is_some())
    };
    if DESCRIPTIVE.names(&field.label) || has_job(&field.label) {
        FieldKind::Descriptive
    } else {
        FieldKind::Prose
    }
}
