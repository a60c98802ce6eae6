//! Other ways to spell a word.

use super::Language;

/// Letters before an ending such as "-ise", so that "prise" is not "prize".
const SHORTEST_STEM: usize = 4;

/// A language's pairs of spellings, ready for many words.
pub struct Spellings {
    anywhere: Vec<(&'static str, &'static str)>,
    endings: Vec<(&'static str, &'static str)>,
}

impl Language {
    pub fn other_spellings(self, word: &str) -> Vec<String> {
        Spellings::of(self).others(word)
    }
}

impl Spellings {
    pub fn of(language: Language) -> Self {
        let pairs = |key| language.entries(key).into_iter().filter_map(|pair| pair.split_once('=')).collect();
        Self { anywhere: pairs("spellings"), endings: pairs("long spellings") }
    }

    /// As "harbour" for "harbor". Some are no words, and a collection will not have those.
    pub fn others(&self, word: &str) -> Vec<String> {
        let mut spellings = Vec::new();
        for &(one, other) in &self.anywhere {
            // "Travell" holds "travel", so only the longer may count.
            let (longer, shorter) = if one.len() >= other.len() { (one, other) } else { (other, one) };
            if word.contains(longer) {
                spellings.push(word.replace(longer, shorter));
            } else if word.starts_with(shorter)
                || word.ends_with(shorter)
                || (shorter.len() != 3 && word.contains(shorter))
            {
                spellings.push(word.replacen(shorter, longer, 1));
            }
        }
        for &(one, other) in &self.endings {
            for (own, new) in [(one, other), (other, one)] {
                let stem = word.strip_suffix(own).filter(|stem| stem.len() >= SHORTEST_STEM);
                spellings.extend(stem.map(|stem| [stem, new].concat()));
            }
        }
        spellings
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_leads_to_the_other() {
        let pairs = "watercolours watercolors, amphitheatre amphitheater, traveller traveler, organised organized, greyhound grayhound";
        for (one, other) in pairs.split(", ").filter_map(|pair| pair.split_once(' ')) {
            assert!(Language::ENGLISH.other_spellings(one).contains(&other.to_owned()), "{one}");
            assert!(Language::ENGLISH.other_spellings(other).contains(&one.to_owned()), "{other}");
        }
        for word in ["four", "prise", "doctor", "potter", "jug"] {
            assert_eq!(Language::ENGLISH.other_spellings(word), [""; 0], "{word}");
        }
    }
}
