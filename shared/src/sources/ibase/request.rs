//! The search URL.

use encoding_rs::Encoding;
use url::Url;

pub use crate::settings::Details;
use crate::{Code, Error};

pub const ARGUMENTS: [&str; 6] =
    ["itemtype", "itemtypeid", "criteria", "pageindex", "resultsperpage", "details"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum TypeFilter {
    #[default]
    All,
    Name(String),
    Id(u32),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Request {
    pub item_type: TypeFilter,
    pub criteria: String,
    /// Counts from 0.
    pub page_index: u32,
    pub results_per_page: u32,
    pub details: Details,
}

impl Request {
    /// Fails when `charset` has no way to write one of the characters.
    pub fn url(&self, base: &Url, charset: Option<&'static Encoding>) -> Result<String, Error> {
        let encode = |text: &str| match charset.unwrap_or(encoding_rs::UTF_8).encode(text) {
            (bytes, _, false) => Ok(crate::http::encode(bytes)),
            _ => Err(Error::from(Code::UnsupportedCharacter)),
        };
        let item_type = match &self.item_type {
            TypeFilter::All => "itemtype=".to_owned(),
            TypeFilter::Name(name) => format!("itemtype={}", encode(name)?),
            TypeFilter::Id(id) => format!("itemtypeid={id}"),
        };
        let separator = match base.query() {
            None => "?",
            Some(query) if query.is_empty() || query.ends_with('&') => "",
            Some(_) => "&",
        };
        let details = match self.details {
            Details::Brief => "brief",
            Details::Full => "full",
        };
        Ok(format!(
            "{base}{separator}{item_type}&criteria={}&pageindex={}&resultsperpage={}&details={details}",
            encode(&self.criteria)?,
            self.page_index,
            self.results_per_page,
        ))
    }
}
