//! A snapshot among the Worker's own files, with the repositories that it was harvested from behind it.

use vitrine_index::text::{fold, words};
use vitrine_shared::config::{Config, SourceConfig};
use vitrine_shared::reading::note_on_matches;
use vitrine_shared::sources::{Reference, Source};
use vitrine_shared::{Code, Error, Item, Query, Results};

/// Stands for the Worker's own files. It is never fetched from the network, and never reaches a visitor.
pub const FILES: &str = "https://snapshot.invalid";
/// The binding that gives those files, and the variable that holds their manifest.
pub const FILES_BINDING: &str = "VITRINE_ASSETS";
pub(crate) const MANIFEST_BINDING: &str = "VITRINE_MANIFEST";
/// A snapshot of one source has that source's name, so that links outlast a change between live and snapshot.
const OF_SEVERAL: &str = "_snapshot";

pub(crate) fn source(sources: &[SourceConfig]) -> Result<Source, Error> {
    let name = if let [only] = sources { &only.name } else { OF_SEVERAL };
    let text = format!("[[source]]\nname = '{name}'\nkind = 'index'\nurl = '{FILES}'");
    let mut parsed =
        Config::parse(&text).map_err(|error| Error::with_detail(Code::Misconfigured, error.to_string()))?;
    let mut config = parsed.sources.remove(0);
    config.search_as_you_type = Some(true);
    // Its files are at hand, so there is no server to spare.
    config.max_in_flight = 16;
    // With no repository behind it, it relays those pictures itself.
    for listed in sources.iter().filter(|source| source.kind.is_only_harvested()) {
        config
            .media_hosts
            .extend(listed.media_hosts.iter().cloned().chain(listed.url.authority().to_owned().try_into()));
    }
    vitrine_index::source(config, |_| None)
}

/// The source that an item of the snapshot came from, and its id there. A harvest of several puts the one before the other.
pub(crate) fn origin_of<'a>(item: &'a Item, config: &'a Config) -> (&'a str, &'a str) {
    match config.sources.as_slice() {
        [only] => (&only.name, &item.id),
        _ => item.id.split_once(':').unwrap_or((OF_SEVERAL, &item.id)),
    }
}

/// How the snapshot knows the item that any `ref` or page address stands for.
pub fn own_reference(Reference { source, id, .. }: &Reference, config: &Config) -> Reference {
    let is_prefixed = config.sources.len() > 1 && source != OF_SEVERAL;
    match is_prefixed {
        true => Reference { source: OF_SEVERAL.into(), id: format!("{source}:{id}"), clues: Vec::new() },
        false => Reference { source: source.clone(), id: id.clone(), clues: Vec::new() },
    }
}

/// Gives the snapshot's own pictures the Worker's address.
pub(crate) fn link_own_files(item: &mut Item, origin: &str) {
    item.retain_media(|media| {
        if media.src.starts_with(FILES) {
            media.src.replace_range(..FILES.len(), origin);
        }
        true
    });
}

/// Whether no record has the visitor's words as they are, and a repository could be asked the same question.
pub fn lacks_a_match(query: &Query, found: &Results) -> bool {
    let is_loosened = note_on_matches(found.loosened.as_ref(), &found.corrected, "").is_some();
    is_only_words(query) && (found.matches() == 0 || is_loosened)
}

/// No other search is put to a repository.
pub(crate) fn is_only_words(query: &Query) -> bool {
    // It may not know the operator, and would then give just what the visitor does not want.
    let excludes =
        query.text.split(' ').any(|word| word == "NOT" || (word.len() > 1 && word.starts_with('-')));
    !query.text.is_empty()
        && !excludes
        && *query == Query { exact: query.exact, sort: query.sort, whole: query.whole, ..only_words(query) }
}

/// The first page for just the query's words, with nothing loosened.
pub fn only_words(query: &Query) -> Query {
    let (text, source, lang) = (query.text.clone(), query.source.clone(), query.lang.clone());
    Query { text, source, lang, per_page: query.per_page, exact: true, ..Query::default() }
}

/// A repository may match a hidden field, and a visitor must not learn of that.
pub fn shows_every_word(item: &Item, text: &str) -> bool {
    let own = [&item.id, &item.number, &item.title, &item.maker, &item.date, &item.item_type];
    let values =
        own.into_iter().chain(&item.subjects).chain(item.fields.iter().flat_map(|field| &field.values));
    let shown: String = values.map(|value| fold(value) + "\n").collect();
    words(text).iter().all(|word| shown.contains(word))
}

#[cfg(test)]
mod tests {
    use vitrine_shared::Loosened;

    use super::*;

    #[test]
    fn a_repository_is_asked_only_for_plain_words_that_no_record_has() {
        let query = |params: &[(&str, &str)]| Query::from_params(params.iter().copied()).unwrap();
        let (jug, some) = (query(&[("q", "jug")]), Results { total: 3, ..Results::default() });
        let loosened = |related| Some(Loosened { related, ..Loosened::default() });
        assert!(lacks_a_match(&jug, &Results::default()));
        assert!(lacks_a_match(&jug, &Results { corrected: "mug".into(), ..some.clone() }));
        assert!(lacks_a_match(&jug, &Results { loosened: loosened(3), ..some.clone() }));
        assert!(!lacks_a_match(&jug, &Results { loosened: loosened(2), ..some.clone() }));
        assert!(!lacks_a_match(&jug, &some));
        let without_a_word = Loosened { dropped: vec!["tall".into()], related: 2, ..Loosened::default() };
        assert!(!lacks_a_match(&jug, &Results { loosened: Some(without_a_word), ..some.clone() }));
        assert!(lacks_a_match(&query(&[("q", "jug"), ("lang", "cy")]), &Results::default()));
        assert!(!lacks_a_match(&query(&[("q", "heart NOT disease")]), &Results::default()));
        for narrowed in [("f.type", "Glass"), ("from", "1900"), ("page", "2")] {
            assert!(!lacks_a_match(&query(&[("q", "jug"), narrowed]), &Results::default()));
        }
    }

    #[test]
    fn a_match_must_be_in_what_is_shown() {
        let item = Item { title: "Míša's Jug".into(), number: "1901.4".into(), ..Item::default() };
        assert!(["misa jug", "\"1901.4\"", "Míša's"].iter().all(|text| shows_every_word(&item, text)));
        assert!(!shows_every_word(&item, "jug hicks"));
    }
}
