//! The words with which a visitor leads up to what they want.

use super::Language;

#[derive(Debug, Default, PartialEq)]
pub struct Framing {
    /// How many of a search's first words are framing.
    pub length: usize,
    /// The place of one, such as "paintings", that says which records should come first.
    pub medium: Option<usize>,
}

impl Language {
    /// `words` are folded. At least one is always left.
    pub fn framing(self, words: &[&str]) -> Framing {
        let small = self.typed("small");
        let length_at = |start: usize, key: &str| {
            let length = |entry: &&str| {
                let own: Vec<&str> = entry.split('_').collect();
                words
                    .get(start..)
                    .filter(|rest| rest.starts_with(&own) && rest.len() > own.len())
                    .map(|_| own.len())
            };
            self.typed(key).iter().filter_map(length).max()
        };
        let request = length_at(0, "requests").unwrap_or(0);
        let start = request
            + words[request..].iter().take_while(|word| small.contains(word) || **word == "all").count();
        for key in ["framing", "media"] {
            if let Some(noun) = length_at(start, key)
                && let Some(link) = length_at(start + noun, "links")
            {
                return Framing { length: start + noun + link, medium: (key == "media").then_some(start) };
            }
        }
        Framing { length: request, medium: None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn framing_is_only_what_leads_up_to_other_words() {
        for (text, length, medium) in [
            ("show me some pictures of owls", 5, None),
            ("drawings of owls", 2, Some(0)),
            ("show me owls", 2, None),
            ("picture frames", 0, None),
            ("pictures of", 0, None),
            ("show me", 0, None),
        ] {
            let words: Vec<&str> = text.split(' ').collect();
            assert_eq!(Language::ENGLISH.framing(&words), Framing { length, medium }, "{text}");
        }
    }
}
