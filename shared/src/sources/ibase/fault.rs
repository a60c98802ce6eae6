//! The protocol's error types. A reply names its type only in free English, so it is told by words.

use super::reply::Fault;
use crate::{Code, Error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    MalformedUrl,
    MissingArgument,
    DuplicateArgument,
    NotANumber,
    UnsupportedItemType,
    CriteriaTooShort,
    InvalidPageIndex,
    UnsupportedPageSize,
    InvalidCriteria,
    Internal,
}

/// Looked for in this order, in lower-case text with only its letters kept.
const SIGNS: &[(FaultKind, &[&str])] = &[
    (FaultKind::DuplicateArgument, &["duplicate"]),
    (FaultKind::MissingArgument, &["missing"]),
    (FaultKind::NotANumber, &["alpha", "numeric", "notanumber"]),
    (FaultKind::UnsupportedItemType, &["itemtype"]),
    (FaultKind::UnsupportedPageSize, &["resultsperpage", "pagesize"]),
    (FaultKind::InvalidPageIndex, &["pageindex"]),
    (FaultKind::CriteriaTooShort, &["tooshort", "empty", "noinput"]),
];

impl FaultKind {
    /// The reply that a server sends for this type.
    pub fn fault(self, detail: impl Into<String>) -> Fault {
        let description = match self {
            Self::MalformedUrl => "Invalid search URL",
            Self::MissingArgument => "Invalid search URL: missing required argument",
            Self::DuplicateArgument => "Invalid search URL: duplicate argument",
            Self::NotANumber => "Invalid search URL: alpha characters in a numeric argument",
            Self::UnsupportedItemType => "Invalid URL argument: unsupported itemtype",
            Self::CriteriaTooShort => "Invalid URL argument: empty or too short criteria",
            Self::InvalidPageIndex => "Invalid URL argument: invalid pageindex",
            Self::UnsupportedPageSize => "Invalid URL argument: unsupported resultsperpage",
            Self::InvalidCriteria => "Invalid search criteria",
            Self::Internal => "System error",
        };
        Fault { description: description.into(), detail: detail.into() }
    }

    pub fn code(self) -> Code {
        match self {
            // Vitrine wrote the URL, so these are no fault of the visitor's.
            Self::MalformedUrl | Self::MissingArgument | Self::DuplicateArgument | Self::NotANumber => {
                Code::SourceRejectedRequest
            }
            Self::UnsupportedItemType => Code::UnknownType,
            Self::CriteriaTooShort => Code::QueryTooShort,
            Self::InvalidPageIndex => Code::InvalidPage,
            Self::UnsupportedPageSize => Code::InvalidPageSize,
            Self::InvalidCriteria => Code::InvalidQuery,
            Self::Internal => Code::SourceError,
        }
    }
}

impl Fault {
    /// The description decides. The detail only narrows it, since a stack trace can hold any word.
    pub fn kind(&self) -> FaultKind {
        let description = letters(&self.description);
        let says = |words: &[&str]| words.iter().any(|word| description.contains(word));
        if says(&["system", "internal", "exception", "database"]) {
            return FaultKind::Internal;
        }
        let about_criteria = says(&["criteria", "syntax"]) && !says(&["url", "argument"]);
        let narrowed = sign_in(&description).or_else(|| sign_in(&letters(&self.detail)));
        match narrowed {
            Some(FaultKind::CriteriaTooShort) if about_criteria => FaultKind::CriteriaTooShort,
            _ if about_criteria => FaultKind::InvalidCriteria,
            _ if says(&["url", "argument"]) => narrowed.unwrap_or(FaultKind::MalformedUrl),
            _ => sign_in(&description).unwrap_or(FaultKind::Internal),
        }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Error::with_detail(
            fault.kind().code(),
            format!("iBase says \"{}\": {}", fault.description, fault.detail),
        )
    }
}

fn letters(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_lowercase()).collect()
}

fn sign_in(letters: &str) -> Option<FaultKind> {
    SIGNS.iter().find(|(_, signs)| signs.iter().any(|sign| letters.contains(sign))).map(|(kind, _)| *kind)
}
