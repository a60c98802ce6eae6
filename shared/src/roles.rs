//! Guesses what a field is for from its name, whatever the museum or its software.

use serde::Deserialize;

use crate::vocabulary::{self, UNSURE, WordList};

/// A field's job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Id,
    Number,
    Title,
    Maker,
    Date,
    Type,
    Subjects,
    Picture,
    Sound,
    Video,
    Link,
}

/// Words that leave a name's meaning alone, whatever the role.
static FILLER: WordList = WordList::new("filler");
static PRIVATE_WORDS: WordList = WordList::new("private");
static LOCATIONS: WordList = WordList::new("private.location");
static PRIVATE_PARTS: WordList = WordList::new("private.part");
/// An acquisition or a loan is public, and whoever was party to it is not.
static DEALINGS: WordList = WordList::new("private.dealing");
static PARTIES: WordList = WordList::new("private.party");
/// Names that hold a private word and are for the public, such as "Storage jar type".
static PUBLIC_NAMES: WordList = WordList::new("private.not");

/// Steps between the fits of two neighbouring names, which leaves room to count filler.
const FIT_STEP: usize = 8;

struct RoleWords {
    names: WordList,
    /// Filler that suits only this role.
    filler: WordList,
}

const fn role_words(names: &'static str, filler: &'static str) -> RoleWords {
    RoleWords { names: WordList::new(names), filler: WordList::new(filler) }
}

/// In the order of [`Role::ALL`].
static WORDS: [RoleWords; Role::ALL.len()] = [
    role_words("id", "id.filler"),
    role_words("number", "number.filler"),
    role_words("title", "title.filler"),
    role_words("maker", "maker.filler"),
    role_words("date", "date.filler"),
    role_words("type", "type.filler"),
    role_words("subjects", "subjects.filler"),
    role_words("picture", "picture.filler"),
    role_words("sound", "sound.filler"),
    role_words("video", "video.filler"),
    role_words("link", "link.filler"),
];

impl Role {
    pub const ALL: [Self; 11] = [
        Self::Id,
        Self::Number,
        Self::Title,
        Self::Maker,
        Self::Date,
        Self::Type,
        Self::Subjects,
        Self::Picture,
        Self::Sound,
        Self::Video,
        Self::Link,
    ];

    /// Its key in the config.
    pub fn key(self) -> &'static str {
        self.names().key()
    }

    pub fn names(self) -> &'static WordList {
        &WORDS[self as usize].names
    }

    pub fn is_media(self) -> bool {
        matches!(self, Self::Picture | Self::Sound | Self::Video)
    }

    pub fn is_filler(self, word: &str) -> bool {
        FILLER.has(word) || WORDS[self as usize].filler.has(word)
    }

    /// How well `name` fits the role: lower is better, and `None` is not at all.
    pub fn fit(self, name: &str) -> Option<usize> {
        let words = vocabulary::tokens(name);
        if let Some(rank) = self.names().rank(&words.concat()) {
            return Some(rank * FIT_STEP);
        }
        let core: String = words.iter().filter(|word| !self.is_filler(word)).map(String::as_str).collect();
        Some(self.names().rank(&core)? * FIT_STEP + words.len())
    }

    /// Whether a name with this fit can mean nothing else, as "title" and unlike "name".
    pub fn is_sure(fit: usize) -> bool {
        fit < UNSURE * FIT_STEP
    }
}

/// Whether a field's name suggests that it is not for the public.
pub fn looks_private(name: &str) -> bool {
    let words = vocabulary::tokens(name);
    let is_marked = [&PRIVATE_WORDS, &LOCATIONS].iter().any(|list| list.find_in(&words).is_some())
        || PRIVATE_PARTS.is_inside(&words.concat())
        || [&DEALINGS, &PARTIES].iter().all(|list| list.find_in(&words).is_some());
    is_marked && PUBLIC_NAMES.find_in(&words).is_none()
}

/// Splits `creditLine`, `CREDIT_LINE` and `Credit line` alike into lower-case words.
pub fn words(name: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut after_lower = false;
    for c in name.chars() {
        if !c.is_alphanumeric() || (after_lower && c.is_uppercase()) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| c.is_alphanumeric()) {
            word.extend(c.to_lowercase());
        }
        after_lower = c.is_lowercase();
    }
    words.retain(|word| !word.is_empty());
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_find_their_role() {
        for (role, fitting, unfitting) in [
            (Role::Id, ["id", "Object ID", "artwork_id"], ["image_id", "artist_id", "width"]),
            (Role::Title, ["Title", "PICTURE_TITLE", "Titel"], ["groupTitle", "source_name", ""]),
            (
                Role::Maker,
                ["all_artists", "PHOTOGRAPHER", "Artist name"],
                ["artist_id", "artistNationality", "artistRooms"],
            ),
            (
                Role::Date,
                ["dateText", "DATE_TAKEN", "creation_date"],
                ["accession_date", "dateRange", "acquisitionYear"],
            ),
            (
                Role::Picture,
                ["thumbnailUrl", "full_image_url", "Image file"],
                ["image_id", "thumbnailCopyright", "url"],
            ),
        ] {
            for name in fitting {
                assert!(role.fit(name).is_some(), "{name} should be {role:?}");
            }
            for name in unfitting {
                assert_eq!(role.fit(name), None, "{name} should not be {role:?}");
            }
        }
    }

    #[test]
    fn the_plainer_name_fits_better() {
        assert!(Role::Title.fit("title") < Role::Title.fit("object_name"));
        assert!(Role::Type.fit("classification") < Role::Type.fit("object_name"));
    }
}
