//! Reads a search URL's arguments as a server must, naming the error type of each mistake.

use std::collections::HashMap;

use percent_encoding::percent_decode_str;
use vitrine_shared::limits;
use vitrine_shared::sources::ibase::{ARGUMENTS, Details, Fault, FaultKind, Request, TypeFilter};

use super::Behaviour;

const DEFAULT_PAGE_SIZE: u32 = 10;
const LARGEST_PAGE_SIZE: u32 = 1_000;

pub fn parse(query: &str, behaviour: &Behaviour) -> Result<Request, Fault> {
    let mut given = split(query)?;
    let number = |name: &str, out_of_range: FaultKind| match given.get(name).map(|value| value.trim()) {
        None => Ok(None),
        Some("") if name == "itemtypeid" => Ok(None),
        Some(value) if !is_whole_number(value) => {
            Err(FaultKind::NotANumber.fault(format!("{name} must be a number")))
        }
        Some(value) => {
            value.parse::<u32>().map(Some).map_err(|_| out_of_range.fault(format!("{name} is out of range")))
        }
    };
    let type_id = number("itemtypeid", FaultKind::UnsupportedItemType)?;
    let page_index = number("pageindex", FaultKind::InvalidPageIndex)?.unwrap_or(0);
    let page_size = number("resultsperpage", FaultKind::UnsupportedPageSize)?;
    let criteria =
        given.remove("criteria").ok_or_else(|| FaultKind::MissingArgument.fault("criteria is required"))?;

    let item_type = match (type_id, given.remove("itemtype")) {
        (Some(id @ 1..), _) => TypeFilter::Id(id),
        (None, Some(name)) if !name.trim().is_empty() => TypeFilter::Name(name),
        _ => TypeFilter::All,
    };
    let details = match given.get("details").map(|value| value.to_ascii_lowercase()).as_deref() {
        None | Some("brief") => Details::Brief,
        Some("full") => Details::Full,
        Some(_) => return Err(FaultKind::MalformedUrl.fault("details must be brief or full")),
    };
    let results_per_page = match (page_size, behaviour.page_sizes.as_slice()) {
        (None, allowed) => allowed.first().copied().unwrap_or(DEFAULT_PAGE_SIZE),
        (Some(size @ 1..=LARGEST_PAGE_SIZE), []) => size,
        (Some(size @ 1..), allowed) if allowed.contains(&size) => size,
        (Some(size), _) => return Err(FaultKind::UnsupportedPageSize.fault(format!("{size} is not offered"))),
    };
    let (length, shortest) = (criteria.trim().chars().count(), behaviour.min_criteria.max(1));
    if length < shortest && criteria.trim() != "*" {
        return Err(FaultKind::CriteriaTooShort.fault(format!("The least is {shortest}")));
    }
    if length > limits::QUERY_CHARS {
        return Err(FaultKind::InvalidCriteria.fault("The most is 1000 characters"));
    }
    Ok(Request { item_type, criteria, page_index, results_per_page, details })
}

fn is_whole_number(value: &str) -> bool {
    let digits = value.strip_prefix('-').unwrap_or(value);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// The protocol's own arguments, by lower-case name. Others, such as cache busters, are ignored.
fn split(query: &str) -> Result<HashMap<&'static str, String>, Fault> {
    let mut given = HashMap::new();
    for pair in query.split('&').filter(|pair| !pair.is_empty()) {
        let (name, value) = pair
            .split_once('=')
            .ok_or_else(|| FaultKind::MalformedUrl.fault("Each argument is name=value"))?;
        let (name, value) = (decode(name)?, decode(value)?);
        if let Some(name) = ARGUMENTS.into_iter().find(|known| known.eq_ignore_ascii_case(&name))
            && given.insert(name, value).is_some()
        {
            return Err(FaultKind::DuplicateArgument.fault(format!("{name} is given twice")));
        }
    }
    Ok(given)
}

/// Old clients send `+` for a space, and Windows-1252 as often as UTF-8.
fn decode(text: &str) -> Result<String, Fault> {
    let is_escape = |after: &str| {
        after.get(..2).is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))
    };
    if !text.split('%').skip(1).all(is_escape) {
        return Err(FaultKind::MalformedUrl.fault("A % must be followed by two hexadecimal digits"));
    }
    let bytes: Vec<u8> = percent_decode_str(&text.replace('+', " ")).collect();
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| {
        encoding_rs::WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
    }))
}
