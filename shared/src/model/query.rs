use crate::{Code, Error, limits};

pub const DEFAULT_PER_PAGE: u32 = 24;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sort {
    #[default]
    Relevance,
    Title,
    Oldest,
    Newest,
}

impl Sort {
    pub const ALL: [Self; 4] = [Self::Relevance, Self::Title, Self::Oldest, Self::Newest];

    pub fn name(self) -> &'static str {
        match self {
            Self::Relevance => "relevance",
            Self::Title => "title",
            Self::Oldest => "date",
            Self::Newest => "-date",
        }
    }
}

/// A search. Two that ask the same thing are equal, however their URLs were spelled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    pub text: String,
    /// A type's name or id. Empty for all.
    pub item_type: String,
    /// Counts from 1.
    pub page: u32,
    pub per_page: u32,
    /// A source's name. Empty for all.
    pub source: String,
    pub sort: Sort,
    /// Facet names and values, sorted. An item needs one chosen value of each facet named.
    pub filters: Vec<(String, String)>,
    /// An item's years must overlap these.
    pub from: Option<i32>,
    pub to: Option<i32>,
    pub with_picture: bool,
    /// Every word must match as typed or inflected. Nothing is dropped, respelled or related.
    pub exact: bool,
    /// How many values to list, when one facet is asked for. 0 is as many as usual.
    pub facet_size: u32,
    /// The `ref` of an item that the results resemble, or empty.
    pub like: String,
    /// A colour of which the results' pictures have much, as `rrggbb`, or empty.
    pub colour: String,
    /// If there are any, only the items that have them, in this order.
    pub ids: Vec<String>,
    /// Whether an index is to give all that each item has.
    pub whole: bool,
    /// The language to answer in, as a tag in lower case. Empty for the collection's own.
    pub lang: String,
}

impl Default for Query {
    fn default() -> Self {
        Self {
            text: String::new(),
            item_type: String::new(),
            page: 1,
            per_page: DEFAULT_PER_PAGE,
            source: String::new(),
            sort: Sort::Relevance,
            filters: Vec::new(),
            from: None,
            to: None,
            with_picture: false,
            exact: false,
            facet_size: 0,
            like: String::new(),
            colour: String::new(),
            ids: Vec::new(),
            whole: false,
            lang: String::new(),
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

    /// Applies one parameter. A refused one changes nothing.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Code> {
        let value = tidy(value);
        let year = || {
            value
                .parse()
                .ok()
                .filter(|year: &i32| year.unsigned_abs() < 10_000_000)
                .ok_or(Code::InvalidFilter)
        };
        match name {
            _ if value.is_empty() => {}
            "q" => self.text = within_length(value)?,
            "type" => self.item_type = within_length(value)?,
            "source" => self.source = within_length(value)?,
            "page" => self.page = whole_number(&value).filter(|page| *page >= 1).ok_or(Code::InvalidPage)?,
            "per_page" => {
                let allowed = |size: &u32| (1..=limits::PER_PAGE).contains(size);
                self.per_page = whole_number(&value).filter(allowed).ok_or(Code::InvalidPageSize)?;
            }
            "sort" => self.sort = Sort::ALL.into_iter().find(|sort| sort.name() == value).unwrap_or_default(),
            "from" => self.from = Some(year()?),
            "to" => self.to = Some(year()?),
            "picture" => self.with_picture = value == "1" || value == "true",
            "facet_size" => {
                self.facet_size = whole_number(&value).ok_or(Code::InvalidFilter)?.min(limits::FACET_VALUES)
            }
            "like" => self.like = within_length(value)?,
            "colour" => self.colour = hex_colour(&value).ok_or(Code::InvalidFilter)?,
            "id" => self.add_id(within_length(value)?)?,
            "whole" => self.whole = value == "1" || value == "true",
            "lang" => self.lang = within_length(value)?.to_ascii_lowercase(),
            "exact" => self.exact = value == "1" || value == "true",
            _ => {
                if let Some(facet) = name.strip_prefix("f.") {
                    self.add_filter((within_length(facet.to_owned())?, within_length(value)?))?;
                }
            }
        }
        Ok(())
    }

    fn add_id(&mut self, id: String) -> Result<(), Code> {
        if !self.ids.contains(&id) {
            if self.ids.len() == limits::IDS {
                return Err(Code::InvalidFilter);
            }
            self.ids.push(id);
        }
        Ok(())
    }

    fn add_filter(&mut self, filter: (String, String)) -> Result<(), Code> {
        if !self.filters.contains(&filter) {
            if self.filters.len() == limits::FILTERS {
                return Err(Code::InvalidFilter);
            }
            self.filters.insert(self.filters.iter().take_while(|other| **other < filter).count(), filter);
        }
        Ok(())
    }

    pub fn has_filter(&self, facet: &str, value: &str) -> bool {
        self.filters.iter().any(|(name, chosen)| name == facet && chosen == value)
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
        add("exact", if self.exact { "1" } else { "" });
        add("type", &self.item_type);
        add("source", &self.source);
        for (facet, value) in &self.filters {
            add(&("f.".to_owned() + facet), value);
        }
        for (name, year) in [("from", self.from), ("to", self.to)] {
            add(name, &year.map(|year| year.to_string()).unwrap_or_default());
        }
        self.ids.iter().for_each(|id| add("id", id));
        add("like", &self.like);
        add("colour", &self.colour);
        add("picture", if self.with_picture { "1" } else { "" });
        add("sort", if self.sort == Sort::Relevance { "" } else { self.sort.name() });
        add("whole", if self.whole { "1" } else { "" });
        add("lang", &self.lang);
        add("facet_size", &unless(0, self.facet_size));
        add("page", &unless(1, self.page));
        add("per_page", &unless(DEFAULT_PER_PAGE, self.per_page));
        params
    }

    /// The places of this page's results, from 0.
    pub fn window(&self) -> std::ops::Range<u32> {
        let first = self.offset().min(u32::MAX.into()) as u32;
        first..first.saturating_add(self.per_page)
    }

    /// This query with no sorting and no filter but the type.
    pub fn plain(self) -> Self {
        let Self { text, item_type, page, per_page, source, exact, lang, .. } = self;
        Self { text, item_type, page, per_page, source, exact, lang, ..Self::default() }
    }

    /// Whether it has ids, and no words or filters.
    pub fn asks_only_for_ids(&self) -> bool {
        let Self { page, per_page, sort, exact, whole, .. } = *self;
        let (ids, source, lang) = (self.ids.clone(), self.source.clone(), self.lang.clone());
        !ids.is_empty()
            && *self == Self { ids, source, lang, page, per_page, sort, exact, whole, ..Self::default() }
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

fn within_length(value: String) -> Result<String, Code> {
    if value.chars().count() > limits::QUERY_CHARS { Err(Code::QueryTooLong) } else { Ok(value) }
}

fn hex_colour(value: &str) -> Option<String> {
    let digits = value.strip_prefix('#').unwrap_or(value);
    (digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit()))
        .then(|| digits.to_ascii_lowercase())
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
        assert_eq!(code("from", "soon"), Some(Code::InvalidFilter));
        let filters = |count| Query::from_params((0..count).map(|value: u32| ("f.maker", value.to_string())));
        assert!(filters(50).is_ok() && filters(51).is_err());
        let ids = |count| Query::from_params((0..count).map(|id: u32| ("id", id.to_string())));
        assert!(ids(100).is_ok() && ids(101).is_err());
        assert_eq!(code("page", "4167"), None);
        assert_eq!(code("page", "4168"), Some(Code::PageTooDeep));
        assert_eq!(code("page", "99999999999999999999"), Some(Code::PageTooDeep));
        for page in ["0", "-1", "two", "1.5"] {
            assert_eq!(code("page", page), Some(Code::InvalidPage), "{page}");
        }
    }
}
