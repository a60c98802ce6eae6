//! What a column describes. Only the object's own columns take the object's jobs.

use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::WordList;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum About {
    /// The catalogue entry, or the making of its digital copy.
    Record,
    Picture,
    Person,
    Exhibition,
    Acquisition,
    /// A book, a related object, a treatment or a move.
    Other,
}

static WORDS: [(About, WordList); 6] = [
    (About::Record, WordList::new("about.record")),
    (About::Picture, WordList::new("about.picture")),
    (About::Person, WordList::new("about.person")),
    (About::Exhibition, WordList::new("about.exhibition")),
    (About::Acquisition, WordList::new("about.acquisition")),
    (About::Other, WordList::new("about.other")),
];

impl About {
    /// All that the words speak of beside the object.
    pub fn of(words: &[String]) -> impl Iterator<Item = Self> {
        WORDS.iter().filter(|(_, list)| list.find_in(words).is_some()).map(|(about, _)| *about)
    }

    /// Whether a column about this can have the job all the same, as the record's id is the object's too.
    pub fn allows(self, role: Role) -> bool {
        match self {
            Self::Record => !matches!(role, Role::Maker | Role::Date | Role::Type),
            Self::Picture => role.is_media(),
            Self::Person => matches!(role, Role::Maker | Role::Subjects),
            Self::Exhibition | Self::Acquisition | Self::Other => false,
        }
    }
}
