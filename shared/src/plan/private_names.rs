//! What a field's name suggests about its privacy, and what its values must show to bear that out.

use super::notes::is_personal;
use crate::roles::{Role, looks_private, words};
use crate::vocabulary::{WordList, tokens};

static LOCATIONS: WordList = WordList::new("private.location");
static INSIDE: WordList = WordList::new("location.inside");
static STORES: WordList = WordList::new("location.store");
static SUMS: WordList = WordList::new("private.sum");
static MONEY: WordList = WordList::new("private.money");
static CURRENCIES: WordList = WordList::new("private.currency");
static SERVERS_OWN: WordList = WordList::new("private.server");
static FIELD_WORDS: [WordList; 2] = [WordList::new("plain"), WordList::new("facet")];

const LONGEST_ROLE: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Suspicion {
    Private,
    /// A location, which is private if it is inside the museum.
    IfIndoors,
    /// A value of who knows what, which is private if it is a number.
    IfNumbers,
    /// A value of a date, a height or the like, which is private only if it has a currency.
    IfMoney,
}

impl Suspicion {
    pub fn of(name: &str) -> Option<Self> {
        if !looks_private(name) {
            return None;
        }
        let words = tokens(name);
        // The other words, if one of the list is all that makes the name look private.
        let beside = |list: &WordList| {
            let others: Vec<String> = words.iter().filter(|word| !list.has(word)).cloned().collect();
            (others.len() < words.len() && !looks_private(&others.join(" "))).then_some(others)
        };
        if beside(&LOCATIONS).is_some() && INSIDE.find_in(&words).is_none() {
            return Some(Self::IfIndoors);
        }
        let is_not_money = |others: &Vec<String>| !others.iter().all(|word| MONEY.has(word));
        let Some(others) = beside(&SUMS).filter(is_not_money) else { return Some(Self::Private) };
        let lists = Role::ALL.iter().map(|role| role.names()).chain(&FIELD_WORDS);
        let is_of_something_else = lists.into_iter().any(|list| list.find_in(&others).is_some());
        Some(if is_of_something_else { Self::IfMoney } else { Self::IfNumbers })
    }

    pub fn is_borne_out_by(self, value: &str) -> bool {
        let has_digit = || value.contains(char::is_numeric);
        let is_money = || is_personal(value) || (has_digit() && has_currency(value));
        match self {
            Self::Private => true,
            Self::IfIndoors => has_digit() || INSIDE.find_in(&tokens(value)).is_some(),
            Self::IfMoney => is_money(),
            Self::IfNumbers => {
                is_money() || (has_digit() && value.chars().all(|c| c.is_ascii_digit() || ",.k ".contains(c)))
            }
        }
    }
}

fn has_currency(value: &str) -> bool {
    const LONGEST_SUM: usize = 30;
    value.len() <= LONGEST_SUM
        && (value.contains(['£', '$', '€', '¥']) || CURRENCIES.find_in(&tokens(value)).is_some())
}

/// As "Store 2, shelf 4" does, and "Town Hall" does not.
pub(super) fn names_a_store(value: &str) -> bool {
    let words = tokens(value);
    let is_followed_by_a_mark = |pair: &[String]| {
        STORES.has(&pair[0]) && (pair[1].len() == 1 || pair[1].starts_with(char::is_numeric))
    };
    words.windows(2).any(is_followed_by_a_mark)
}

/// Whether a JSON API's field is for the server's own use.
pub(super) fn is_internal(name: &str) -> bool {
    name.split('.').any(|key| key.starts_with(['_', '@']))
        || words(name).iter().any(|word| SERVERS_OWN.has(word))
}

/// As "Donor" and "Lender" are.
pub fn is_private_role(role: &str) -> bool {
    role.len() <= LONGEST_ROLE && looks_private(role)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_private(name: &str, value: &str) -> bool {
        Suspicion::of(name).is_some_and(|suspicion| suspicion.is_borne_out_by(value))
    }

    #[test]
    fn a_value_is_money_only_if_it_looks_so() {
        for (name, value) in
            [("Value", "high"), ("Market value", "ask"), ("box_value", "4,000"), ("date_value", "£30")]
        {
            assert!(is_private(name, value), "{name}");
        }
        for (name, value) in [("text_value", "Minutes"), ("start_date_value", "1902"), ("height_value", "30")]
        {
            assert!(!is_private(name, value), "{name}");
        }
    }

    #[test]
    fn whoever_stands_under_an_acquisition_is_private() {
        for name in
            ["Acquisition.Person.PersonName", "acquisition.from", "Loan organisation", "Erwerb Person"]
        {
            assert!(is_private(name, "Morwen Hicks"), "{name}");
        }
        for name in ["Production.Person", "Acquisition.Method", "acquisitionYear"] {
            assert!(!is_private(name, "Gift"), "{name}");
        }
    }
}
