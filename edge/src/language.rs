//! Which language a request is answered in, and where pages are in each.

use vitrine_pages::Addresses;
use vitrine_shared::Item;

/// What a request to the API that names no language is taken to ask for.
pub(crate) const UNSAID: &str = "en";
const PARAMETER: &str = "?lang=";

pub const ADDRESSES: Addresses = Addresses::new(record_page, suffix);

/// What follows a page's address in a `further` language, which is empty for the first.
pub(crate) fn suffix(further: &str) -> String {
    if further.is_empty() { String::new() } else { [PARAMETER, further].concat() }
}

fn record_page(item: &Item, _root: &str, further: &str) -> String {
    item.page.split(PARAMETER).next().unwrap_or_default().to_owned() + &suffix(further)
}

pub fn or_unsaid(lang: &str) -> &str {
    if lang.is_empty() { UNSAID } else { lang }
}
