//! The address of an item's page. Links hold it, so it never changes.
//!
//! It is `/item/SOURCE/ID`. Where the id is not enough to find the item, `/WORDS` of its title follow, and `/NUMBER` if
//! it has one. `/item/REF` is for an item that has nothing else to be found by, and opens any item.

use url::form_urlencoded;
use vitrine_shared::config::Config;
use vitrine_shared::http::encode;
use vitrine_shared::sources::{Landmarks, Reference, Source};
use vitrine_shared::{Code, Error, Item, limits};

use crate::settings::Settings;
use crate::snapshot;

pub const ROUTE: &str = "/item/";
/// Parts the words, and stands alone for none.
const HYPHEN: &str = "-";

pub(crate) fn in_snapshot(item: &Item, config: &Config, origin: &str) -> String {
    let (source, id) = snapshot::origin_of(item, config);
    [origin, ROUTE, with_id(source, id).as_ref().unwrap_or(&item.reference)].concat()
}

pub fn of(item: &Item, source: &Source, origin: &str) -> String {
    let is_short = || Reference::decode(&item.reference).is_ok_and(|reference| reference.clues.is_empty());
    let by_id = || with_id(&source.config.name, &item.id);
    let path = match source.finds_by_id() {
        true => by_id().filter(|_| is_short()),
        false => by_id().zip(with_landmarks(&Landmarks::of(item))).map(|(start, rest)| start + &rest),
    };
    [origin, ROUTE, path.as_ref().unwrap_or(&item.reference)].concat()
}

/// `None` for an id of dots, which a browser takes for a step up however it is spelled.
fn with_id(source: &str, id: &str) -> Option<String> {
    id.contains(|c| c != '.').then(|| [source, "/", &encode(id)].concat())
}

fn with_landmarks(Landmarks { words, number, .. }: &Landmarks) -> Option<String> {
    let words = encode(words.replace(' ', HYPHEN));
    match (words.as_str(), encode(number).as_str()) {
        ("", "") => None,
        (words, "") => Some(format!("/{words}")),
        ("", number) => Some(format!("/{HYPHEN}/{number}")),
        (words, number) => Some(format!("/{words}/{number}")),
    }
}

/// `path` follows [`ROUTE`]. All that follows the source's name is taken as the id.
pub fn reference(path: &str) -> Result<Reference, Error> {
    let path = path.trim_end_matches('/');
    let Some((source, id)) = path.split_once('/') else { return Reference::decode(path) };
    if path.len() > limits::REF_BYTES {
        return Err(Code::InvalidRef.into());
    }
    Ok(Reference { source: source.into(), id: decoded(id), clues: Vec::new() })
}

/// As [`reference`], and with the landmarks that follow the id if its source needs them.
pub fn read(path: &str, settings: &Settings) -> Result<Reference, Error> {
    let whole = reference(path)?;
    let needs_landmarks = settings.repository(&whole.source).is_some_and(|source| !source.finds_by_id());
    if !needs_landmarks || !path.trim_end_matches('/').contains('/') {
        return Ok(whole);
    }
    let mut steps = path.split('/').skip(1).map(decoded);
    let [id, words, number] = [(); 3].map(|()| steps.next().unwrap_or_default());
    Ok(Landmarks::new(words.replace(HYPHEN, " ").trim(), &number).into_reference(&whole.source, &id))
}

fn decoded(step: &str) -> String {
    let as_a_name = step.replace('+', "%2B").replace('&', "%26").replace('=', "%3D");
    form_urlencoded::parse(as_a_name.as_bytes()).next().map(|(text, _)| text.into_owned()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ibase_address_holds_the_records_own_landmarks_in_every_release() {
        let config = "[[source]]\nname = 'art'\nkind = 'ibase'\nurl = 'http://art.test/search'";
        let settings = Settings::load(|name| name.starts_with("VITRINE_").then(|| config.into())).unwrap();
        for (id, title, number, path) in [
            ("7", "The Keep, by Night", "1901.4/b", "art/7/the-keep-by-night/1901.4%2Fb"),
            ("a/b", "Míša", "", "art/a%2Fb/m%C3%AD%C5%A1a"),
            ("7", "", "K 1", "art/7/-/K%201"),
        ] {
            let item = Item { id: id.into(), title: title.into(), number: number.into(), ..Item::default() };
            assert_eq!(of(&item, &settings.sources[0], ""), [ROUTE, path].concat());
            assert_eq!(read(path, &settings).unwrap(), Landmarks::of(&item).into_reference("art", id));
        }
    }
}
