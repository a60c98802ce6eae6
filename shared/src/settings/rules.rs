//! The keys that say which rows and values are public. `[export]` and `[[source]]` both have them.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::columns::Columns;

/// Values, or other columns, by a column's name.
pub type ByColumn = BTreeMap<String, Columns>;

/// Which rows may be published.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "this is \"all\", or columns and their values, such as { Status = \"Live\" }")]
pub enum PublicRows {
    All(AllRows),
    /// Those that have one of the values, in each of the columns.
    Having(ByColumn),
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum AllRows {
    All,
}

/// How to read a column that says what is public. In each, an answer that is not known withholds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FlagSetting {
    /// A blank withholds too.
    YesPublishes,
    NoWithholds,
    YesWithholds,
    Status,
    /// The column says nothing of what is public.
    None,
}

impl FlagSetting {
    pub fn name(self) -> &'static str {
        match self {
            Self::YesPublishes => "yes-publishes",
            Self::NoWithholds => "no-withholds",
            Self::YesWithholds => "yes-withholds",
            Self::Status => "status",
            Self::None => "none",
        }
    }
}

#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct StatedRules<'a> {
    pub flags: &'a BTreeMap<String, FlagSetting>,
    pub guards: &'a ByColumn,
    pub public_rows: Option<&'a PublicRows>,
    pub hold_rows: &'a ByColumn,
    pub public_values: &'a ByColumn,
    pub hide_values: &'a ByColumn,
}

impl StatedRules<'_> {
    pub fn is_empty(&self) -> bool {
        let lists = [self.guards, self.hold_rows, self.public_values, self.hide_values];
        self.flags.is_empty() && self.public_rows.is_none() && lists.iter().all(|list| list.is_empty())
    }
}
