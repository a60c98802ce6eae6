//! What a visitor is told of a search that was made looser than their words.

use crate::Loosened;

/// The key of one of the widget's strings, and its `{text}`.
pub type Saying = (&'static str, String);

/// The heading of the results that are only offered.
pub fn heading_of_offered(loosened: &Loosened) -> Saying {
    match loosened {
        Loosened { related_words: words, .. } if !words.is_empty() => ("relatedWords", words.join(", ")),
        Loosened { any_word: true, .. } => ("someWords", String::new()),
        Loosened { dropped, .. } if !dropped.is_empty() => ("without", dropped.join(" ")),
        _ => ("related", String::new()),
    }
}

/// How the matches differ from what was `typed`, if they do.
pub fn note_on_matches(loosened: Option<&Loosened>, corrected: &str, typed: &str) -> Option<Saying> {
    match loosened.filter(|loosened| is_of_matches(loosened)) {
        Some(Loosened { any_word: true, .. }) => Some(("anyWord", String::new())),
        Some(Loosened { dropped, .. }) if !dropped.is_empty() => Some(("dropped", dropped.join(" "))),
        _ => (!corrected.is_empty()).then(|| ("corrected", typed.into())),
    }
}

/// Whether `dropped` and `any_word` describe the matches, and not the offered results.
pub(crate) fn is_of_matches(loosened: &Loosened) -> bool {
    loosened.related == 0 || !loosened.related_words.is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dropped_words_are_said_once_of_whichever_results_lack_them() {
        let of_matches = Loosened { dropped: vec!["gay".into()], ..Loosened::default() };
        let of_offered = Loosened { related: 4, ..of_matches.clone() };
        let beside_related = Loosened { related_words: vec!["jug".into()], ..of_offered.clone() };
        let note = |loosened| note_on_matches(Some(loosened), "", "gay men");
        assert_eq!(note(&of_matches), Some(("dropped", "gay".into())));
        assert_eq!((note(&of_offered), heading_of_offered(&of_offered)), (None, ("without", "gay".into())));
        assert_eq!(note(&beside_related), note(&of_matches));
        assert_eq!(heading_of_offered(&beside_related), ("relatedWords", "jug".into()));
        assert_eq!(note_on_matches(Some(&of_offered), "men", "mne"), Some(("corrected", "mne".into())));
    }
}
