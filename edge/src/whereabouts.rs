//! Where each record lies among the answers in memory, so that its page needs no call.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::num::NonZero;
use std::rc::{Rc, Weak};

use lru::LruCache;
use memchr::memmem;
use serde::Deserialize;
use vitrine_shared::Item;

use crate::answer::Answer;

/// About as many as the answers' own budget holds. Each takes some 100 bytes.
const MOST: NonZero<usize> = NonZero::new(12_000).unwrap();
/// How an item's JSON opens. No text can imitate these, since a quotation mark in one is escaped.
const ID: &[u8] = b"{\"id\":";
const REF: &[u8] = b",\"ref\":\"";
const SOURCE: &[u8] = b"\",\"source\":";

/// An answer that has been evicted takes its records with it.
pub struct Whereabouts(LruCache<u64, (Weak<Answer>, usize)>);

impl Default for Whereabouts {
    fn default() -> Self {
        Self(LruCache::new(MOST))
    }
}

fn key(source: &str, id_as_json: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    (source, id_as_json).hash(&mut hasher);
    hasher.finish()
}

fn key_of(source: &str, id: &str) -> u64 {
    key(source, &serde_json::to_vec(id).unwrap_or_default())
}

/// The id of the item that `json` opens with. `None` for a picture or a related item, which have ids too.
fn id_of_item(json: &[u8]) -> Option<&[u8]> {
    let mut strings =
        serde_json::Deserializer::from_slice(json.strip_prefix(ID)?).into_iter::<serde::de::IgnoredAny>();
    strings.next()?.ok()?;
    let (id, rest) = json[ID.len()..].split_at(strings.byte_offset());
    let reference = rest.strip_prefix(REF)?;
    reference[memchr::memchr(b'"', reference)?..].starts_with(SOURCE).then_some(id)
}

impl Whereabouts {
    /// Scans and does not parse, since every answer passes through here.
    pub fn note(&mut self, source: &str, answer: &Rc<Answer>) {
        for at in memmem::find_iter(&answer.json, ID) {
            let Some(key) = id_of_item(&answer.json[at..]).map(|id| key(source, id)) else { continue };
            let known = self.0.peek(&key).and_then(|(known, _)| known.upgrade());
            if known.is_none_or(|known| known.made_at <= answer.made_at) {
                self.0.put(key, (Rc::downgrade(answer), at));
            }
        }
    }

    /// The item, and the newest answer that has it.
    pub fn find(&mut self, source: &str, id: &str) -> Option<(Item, Rc<Answer>)> {
        let (answer, at) = self.0.get(&key_of(source, id))?;
        let answer = answer.upgrade()?;
        let item = Item::deserialize(&mut serde_json::Deserializer::from_slice(&answer.json[*at..])).ok()?;
        (item.source == source && item.id == id).then_some((item, answer))
    }

    pub fn forget(&mut self, source: &str, id: &str) {
        self.0.pop(&key_of(source, id));
    }
}

#[cfg(test)]
mod tests {
    use vitrine_shared::{RelatedRef, Results};

    use super::*;

    fn answer(made_at: f64, title: &str) -> Rc<Answer> {
        let item = |id: &str, related: &str| Item {
            id: id.into(),
            reference: "1.ref".into(),
            source: "art".into(),
            title: title.into(),
            related_refs: vec![RelatedRef { id: related.into(), reference: "1.other".into() }],
            ..Item::default()
        };
        let results = Results { items: vec![item("a\"1", "2"), item("2", "a\"1")], ..Results::default() };
        Rc::new(Answer::new(serde_json::to_vec(&results).unwrap(), made_at))
    }

    #[test]
    fn a_record_is_found_in_the_newest_answer_for_as_long_as_that_is_kept() {
        let (mut all, newer, older) = (Whereabouts::default(), answer(2.0, "New"), answer(1.0, "Old"));
        [&newer, &older].into_iter().for_each(|answer| all.note("art", answer));
        let mut title = |source, id| all.find(source, id).map(|(item, _)| item.title);
        assert_eq!([title("art", "a\"1"), title("art", "2")], [Some("New".into()), Some("New".into())]);
        assert_eq!([title("art", "3"), title("maps", "2")], [None, None]);
        drop(newer);
        assert_eq!(title("art", "2"), None);
    }
}
