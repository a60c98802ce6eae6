//! The address of an item's page. Links hold it, so it never changes.
//!
//! It is `/item/SOURCE/ID` where the id is enough to find the item, and otherwise `/item/REF`.

use url::form_urlencoded;
use vitrine_shared::http::encode;
use vitrine_shared::sources::{Reference, Source};
use vitrine_shared::{Code, Error, Item, limits};

pub const ROUTE: &str = "/item/";

pub fn of(item: &Item, source: &Source, origin: &str) -> String {
    let is_short = || Reference::decode(&item.reference).is_ok_and(|reference| reference.clues.is_empty());
    // A browser takes a segment of dots for a step up, however it is spelled.
    if source.protocol.clues().is_empty() && item.id.contains(|c| c != '.') && is_short() {
        [origin, ROUTE, &source.config.name, "/", &encode(&item.id)].concat()
    } else {
        [origin, ROUTE, &item.reference].concat()
    }
}

/// `path` follows [`ROUTE`].
pub fn reference(path: &str) -> Result<Reference, Error> {
    let path = path.trim_end_matches('/');
    let Some((source, id)) = path.split_once('/') else { return Reference::decode(path) };
    if path.len() > limits::REF_BYTES {
        return Err(Code::InvalidRef.into());
    }
    let as_a_name = id.replace('+', "%2B").replace('&', "%26").replace('=', "%3D");
    let (id, _) = form_urlencoded::parse(as_a_name.as_bytes()).next().ok_or(Code::InvalidRef)?;
    Ok(Reference { source: source.into(), id: id.into_owned(), clues: Vec::new() })
}
