//! The languages of a build, and the ways in which a file or a server names them.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use vitrine_shared::vocabulary::fold;

/// Each folded code and name, and the tag of its language.
static TAGS: LazyLock<FxHashMap<String, &str>> = LazyLock::new(|| {
    let lines = include_str!("languages.txt").lines().filter_map(|line| line.split_once(": "));
    lines.flat_map(|(tag, names)| names.split(',').chain([tag]).map(move |name| (fold(name), tag))).collect()
});

/// As the config spells them, the first one first. A build in one language has none.
#[derive(Clone, Copy, Default)]
pub struct Languages<'a>(&'a [String]);

/// "cy" for "cy-GB", "wel" and "Cymraeg".
pub(crate) fn known_tag(written: &str) -> Option<&'static str> {
    let is_subtag = |part: &str| (2..=4).contains(&part.len());
    let without_region = written.split_once(['-', '_']).filter(|(_, rest)| rest.split('-').all(is_subtag));
    TAGS.get(&fold(without_region.map_or(written, |(language, _)| language))).copied()
}

impl<'a> Languages<'a> {
    pub fn new(tags: &'a [String]) -> Self {
        Self(if tags.len() > 1 { tags } else { &[] })
    }

    pub fn all(self) -> &'a [String] {
        self.0
    }

    pub fn first(self) -> Option<&'a str> {
        self.0.first().map(String::as_str)
    }

    pub fn further(self) -> &'a [String] {
        self.0.get(1..).unwrap_or_default()
    }

    /// The place of the language that a tag, a code or a name stands for.
    pub fn place_of(self, written: &str) -> Option<usize> {
        if self.0.is_empty() || written.is_empty() {
            return None;
        }
        let plain = |tag: &str| {
            known_tag(tag).map_or_else(|| fold(tag.split('-').next().unwrap_or(tag)), String::from)
        };
        let exact = self.0.iter().position(|tag| fold(tag) == fold(written));
        exact.or_else(|| self.0.iter().position(|tag| plain(tag) == plain(written)))
    }

    /// What an item says of a text that is in this language: nothing if it is the first, or not known.
    pub fn mark(self, written: &str) -> String {
        match self.place_of(written) {
            _ if self.0.is_empty() => String::new(),
            Some(place) if place > 0 => self.0[place].clone(),
            Some(_) => String::new(),
            None => known_tag(written).unwrap_or_default().to_owned(),
        }
    }

    /// How well a text in the language `written` serves a reader of the one at `place`. Lower is better.
    pub fn rank(self, written: &str, place: usize) -> usize {
        match self.place_of(written).or(written.is_empty().then_some(0)) {
            Some(own) if own == place => 0,
            Some(own) => 1 + own,
            None => usize::MAX,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_language_is_known_by_any_of_its_codes_and_names() {
        let tags = ["en-GB", "cy", "zh-Hans", "zh-Hant", "haw"].map(String::from);
        let places = ["eng", "en-US", "wel", "CY_gb", "Cymraeg", "zh-hant", "haw-US", "fr"]
            .map(|written| Languages::new(&tags).place_of(written));
        assert_eq!(places, [Some(0), Some(0), Some(1), Some(1), Some(1), Some(3), Some(4), None]);
        assert_eq!(
            ["eng", "wel", "fre", ""].map(|own| Languages::new(&tags).mark(own)),
            ["", "cy", "fr", ""]
        );
    }
}
