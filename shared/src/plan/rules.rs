//! The rules for rows. Each stands by itself: none switches off another.

use std::collections::BTreeMap;

use super::answers::{Certainty, Flag, Sense};
use super::flag_names::{NamedFlag, Subject};
use crate::settings::{ByColumn, FlagSetting, PublicRows, StatedRules};
use crate::vocabulary::{fold, tokens};

/// In `guards`, this stands for a record's pictures.
const PICTURES: &str = "pictures";

/// Values, by the name of their field.
pub type ByField = BTreeMap<String, Vec<String>>;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Rules {
    /// The flags that are settled, with `None` for a field that is not one.
    pub flags: BTreeMap<String, Option<(Flag, Subject)>>,
    /// Whether any other field is a flag if its name says so.
    pub guesses_flags: bool,
    /// Whether a note to staff or a person's address is looked for in every value.
    pub reads_values: bool,
    /// Whether the owner wants every row, whatever it says of itself. Guards and `hold_rows` still stand.
    pub wants_all_rows: bool,
    /// A row must have one of the values, in each of the fields.
    pub public_rows: ByField,
    pub hold_rows: ByField,
    /// Values that no guess may hold against a record.
    pub public_values: ByField,
    pub hide_values: ByField,
    /// Fields that the owner publishes although they hold e-mail addresses, telephone numbers or shelves.
    pub private_by_choice: Vec<String>,
    /// Whether a rule may give a field's label, and not only its name.
    pub knows_labels: bool,
}

impl Rules {
    /// What the owner has said, with a guess for the rest.
    pub fn stated(stated: StatedRules) -> Self {
        let by_field = |values: &ByColumn| -> ByField {
            values.iter().map(|(name, values)| (name.clone(), values.0.clone())).collect()
        };
        let flag_names = stated.flags.keys().chain(stated.guards.keys());
        Self {
            flags: flag_names.map(|name| (name.clone(), stated_flag(stated, name))).collect(),
            guesses_flags: true,
            reads_values: true,
            wants_all_rows: matches!(stated.public_rows, Some(PublicRows::All(_))),
            public_rows: match stated.public_rows {
                Some(PublicRows::Having(wanted)) => by_field(wanted),
                _ => ByField::new(),
            },
            hold_rows: by_field(stated.hold_rows),
            public_values: by_field(stated.public_values),
            hide_values: by_field(stated.hide_values),
            ..Self::default()
        }
    }
}

fn stated_flag(stated: StatedRules, name: &str) -> Option<(Flag, Subject)> {
    let named = NamedFlag::of_path(name);
    let flag = match stated.flags.get(name) {
        Some(setting) => Flag::stated(*setting)?,
        None => Flag::new(named.as_ref().map_or(Sense::Hidden, |named| named.flag.sense), Certainty::Sure),
    };
    let subject = match stated.guards.get(name).map(|fields| fields.0.as_slice()) {
        Some([only]) if only == PICTURES => Subject::Pictures,
        Some([]) => Subject::Record,
        Some(fields) => Subject::Fields(fields.to_vec()),
        None => named.filter(|named| !named.may_be_of_record).map_or(Subject::Record, |named| named.subject),
    };
    Some((flag, subject))
}

impl Subject {
    /// As `guards` gives it. Empty for the whole record.
    pub fn as_setting(&self) -> Vec<String> {
        match self {
            Self::Pictures => vec![PICTURES.to_owned()],
            Self::Fields(names) => names.clone(),
            _ => Vec::new(),
        }
    }
}

impl Flag {
    fn stated(setting: FlagSetting) -> Option<Self> {
        let sense = match setting {
            FlagSetting::YesPublishes | FlagSetting::NoWithholds => Sense::Public,
            FlagSetting::YesWithholds => Sense::Hidden,
            FlagSetting::Status => Sense::Status,
            FlagSetting::None => return None,
        };
        Some(Self { holds_blanks: setting == FlagSetting::YesPublishes, ..Self::new(sense, Certainty::Sure) })
    }

    /// As `flags` gives it. `None` while it is only a guess that the field is a flag.
    pub fn as_setting(self) -> Option<FlagSetting> {
        (self.certainty == Certainty::Sure).then_some(match self.sense {
            Sense::Public if self.holds_blanks => FlagSetting::YesPublishes,
            Sense::Public => FlagSetting::NoWithholds,
            Sense::Hidden => FlagSetting::YesWithholds,
            Sense::Status => FlagSetting::Status,
        })
    }
}

/// A value as a rule compares it: without case, accents or punctuation. 1.12 still differs from 11.2.
pub fn comparable(value: &str) -> String {
    let has_digits = value.contains(|c: char| c.is_ascii_digit());
    let mut plain = if has_digits { tokens(&value.to_lowercase()).join(" ") } else { fold(value) };
    // "Yes?" is another answer than "Yes".
    plain.extend(value.ends_with('?').then_some('?'));
    if plain.is_empty() { value.trim().to_owned() } else { plain }
}
