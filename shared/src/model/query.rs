use crate::{Code, Error, limits};

pub const DEFAULT_PER_PAGE: u32 = 24;

/// A search. Two that ask the same thing are equal, however their URLs were spelled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    pub text: String,
    /// A type's name or id. Empty for all.
    pub item_type: String,
    /// Counts from 1.
    pub page: u32,
    pub per_page: u32,
    /// A source's name. Empty for the default.
    pub source: String,
}

impl Default for Query {
    fn default() -> Self {
        Self {
            text: String::new(),
            item_type: String::new(),
            page: 1,
            per_page: DEFAULT_PER_PAGE,
            source: String::new(),
        }
    }
}

impl Query {
    /// Reads decoded URL parameters. Unknown and empty ones are ignored; of two, the last counts.
    pub fn from_params(
        params: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<Self, Error> {
        let mut query = Self::default();
        for (name, value) in params {
            query.set(name.as_ref(), value.as_ref())?;
        }
        if query.offset() >= limits::DEPTH {
            return Err(Code::PageTooDeep.into());
        }
        Ok(query)
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        let value = tidy(value);
        match name {
            _ if value.is_empty() => {}
            "q" => self.text = within_length(value)?,
            "type" => self.item_type = within_length(value)?,
            "source" => self.source = within_length(value)?,
            "page" => {
                self.page = whole_number(&value).filter(|page| *page >= 1).ok_or_else(|| {
                    Error::with_message(Code::InvalidPage, "Pages are whole numbers from 1.")
                })?;
            }
            "per_page" => {
                let allowed = |size: &u32| (1..=limits::PER_PAGE).contains(size);
                self.per_page = whole_number(&value).filter(allowed).ok_or_else(|| {
                    Error::with_message(Code::InvalidPageSize, "A page holds 1 to 100 results.")
                })?;
            }
            _ => {}
        }
        Ok(())
    }

    /// The shortest parameters that say this query, always in one order.
    pub fn to_params(&self) -> Vec<(String, String)> {
        let unless = |default: u32, number: u32| {
            if number == default { String::new() } else { number.to_string() }
        };
        let mut params = Vec::new();
        let mut add = |name: &str, value: &str| {
            if !value.is_empty() {
                params.push((name.to_owned(), value.to_owned()));
            }
        };
        add("q", &self.text);
        add("type", &self.item_type);
        add("source", &self.source);
        add("page", &unless(1, self.page));
        add("per_page", &unless(DEFAULT_PER_PAGE, self.per_page));
        params
    }

    /// How many results come before this page.
    pub fn offset(&self) -> u64 {
        u64::from(self.page.saturating_sub(1)) * u64::from(self.per_page)
    }
}

/// Trims, and turns each run of white space or control characters into one space.
pub fn tidy(text: &str) -> String {
    let mut tidied = String::with_capacity(text.len());
    for word in text.split(|c: char| c.is_whitespace() || c.is_control()) {
        if !word.is_empty() && !tidied.is_empty() {
            tidied.push(' ');
        }
        tidied.push_str(word);
    }
    tidied
}

fn within_length(value: String) -> Result<String, Error> {
    if value.chars().count() > limits::QUERY_CHARS { Err(Code::QueryTooLong.into()) } else { Ok(value) }
}

/// Digits too many to hold read as the largest number, so that the right limit refuses them.
fn whole_number(value: &str) -> Option<u32> {
    value.bytes().all(|byte| byte.is_ascii_digit()).then(|| value.parse().unwrap_or(u32::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn code(name: &str, value: &str) -> Option<Code> {
        Query::from_params([(name, value)]).err().map(|error| error.code)
    }

    #[test]
    fn spelling_does_not_change_the_question() {
        let plain = Query::from_params([("q", "tea set")]).unwrap();
        let fussy = [("utm", "x"), ("per_page", "24"), ("page", "01"), ("type", ""), ("q", " tea \t set\n")];
        assert_eq!(Query::from_params(fussy).unwrap(), plain);
        assert_eq!(plain.to_params(), [("q".into(), "tea set".into())]);
    }

    #[test]
    fn limits_hold_exactly() {
        assert_eq!(code("q", &"é".repeat(1000)), None);
        assert_eq!(code("q", &"é".repeat(1001)), Some(Code::QueryTooLong));
        assert_eq!(code("per_page", "100"), None);
        assert_eq!(code("per_page", "101"), Some(Code::InvalidPageSize));
        assert_eq!(code("per_page", "0"), Some(Code::InvalidPageSize));
        assert_eq!(code("page", "4167"), None);
        assert_eq!(code("page", "4168"), Some(Code::PageTooDeep));
        assert_eq!(code("page", "99999999999999999999"), Some(Code::PageTooDeep));
        for page in ["0", "-1", "two", "1.5"] {
            assert_eq!(code("page", page), Some(Code::InvalidPage), "{page}");
        }
    }
}
