//! Offers the items that are about things like those asked for. The build has chosen them, for each thing that few items are about.

use vitrine_shared::DEFAULT_PER_PAGE;
use vitrine_shared::language::{Inflections, Language};

use super::matching::{Looked, Search};
use super::scoring::{self, Scored};
use crate::fetch::Step;
use crate::format::{Neighbours, hash};
use crate::query::Need;
use crate::read::dictionary::{self, Posting};
use crate::read::{Kind, Reader};

/// With more terms than this, none is replaced by a related word.
pub const MOST_TERMS: usize = 3;
/// What a related item's impact is worth beside a score of the other words.
const WEIGHT: u32 = 1_000;

/// For the term at a place.
pub struct StandIns {
    at: usize,
    words: Vec<String>,
    items: Vec<Posting>,
    reasons: Vec<u8>,
}

pub fn stand_ins(looked: &Looked) -> Step<Vec<StandIns>> {
    let reader = looked.asking.reader;
    if reader.root.related.count == 0 || looked.reading.has_syntax || looked.needed().count() > MOST_TERMS {
        return Ok(Vec::new());
    }
    let is_scarce = |at: usize| looked.reaches[at].items < DEFAULT_PER_PAGE;
    let words = looked.needed().filter(|(at, term)| {
        is_scarce(*at)
            && term.need == Need::Required
            && term.text.bytes().all(|byte| byte.is_ascii_lowercase())
    });
    let all: Vec<Step<Option<StandIns>>> = words.map(|(at, term)| of_word(reader, at, &term.text)).collect();
    all.into_iter().filter_map(Result::transpose).collect()
}

/// The entry of the word, or of what it is the plural or another spelling of.
fn of_word(reader: &Reader, at: usize, word: &str) -> Step<Option<StandIns>> {
    let table = &reader.root.related;
    let inflections = Inflections::of(Language::ENGLISH);
    let spellings = [word.to_owned()].into_iter().chain(Language::ENGLISH.other_spellings(word));
    let mut bases: Vec<_> = spellings.flat_map(|spelling| inflections.bases(&spelling)).collect();
    bases.retain(|base| !base.is_distant);
    let files: Vec<_> = bases.iter().filter_map(|base| table.bucket(hash(&base.word))).collect();
    reader.session.need(&files, None)?;
    for (base, file) in bases.iter().zip(files) {
        let bucket = reader.read::<Vec<Neighbours>>(file, Kind::Other)?;
        if let Some(Neighbours { words, items, reasons, .. }) =
            bucket.iter().find(|entry| entry.word == base.word)
        {
            return Ok(Some(StandIns {
                at,
                words: words.clone(),
                items: dictionary::places(items, reader.items())?,
                reasons: reasons.clone(),
            }));
        }
    }
    Ok(None)
}

/// Offers the items that have each term or a thing like it. Returns whether there are any beside the matches.
pub fn offer(search: &mut Search, stand_ins: &[StandIns]) -> Step<bool> {
    let reader = search.asking.reader;
    if stand_ins.is_empty() {
        return Ok(false);
    }
    let mut related = Scored::none(reader.items());
    related.items.insert_range(..);
    for (at, term) in search.reading.terms.iter().enumerate().filter(|(_, term)| term.is_needed()) {
        let mut own = scoring::of_term(reader, term, true)?;
        stand_ins.iter().filter(|others| others.at == at).for_each(|others| own.offer(&others.items, WEIGHT));
        related.items.intersect_with(&own.items);
        related.add_scores(&own);
    }
    related.items.difference_with(&search.found.items);
    search.offered = related;
    Ok(!search.offered.items.is_clear())
}

/// The words for which these items are offered, the best item's first.
pub fn words_for(places: &[usize], stand_ins: &[StandIns]) -> Vec<String> {
    const NAMED: usize = 5;
    let mut named: Vec<String> = Vec::new();
    for place in places {
        for StandIns { words, items, reasons, .. } in stand_ins {
            let reason = items
                .iter()
                .position(|(own, _)| own == place)
                .and_then(|at| words.get(usize::from(*reasons.get(at)?)));
            named.extend(reason.filter(|word| named.len() < NAMED && !named.contains(word)).cloned());
        }
    }
    named
}
