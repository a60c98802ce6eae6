//! Language tags, as text is marked with them.

/// Whether two tags, such as `cy` and `cy-GB`, name one language.
pub fn is_same_language(one: &str, other: &str) -> bool {
    primary(one).eq_ignore_ascii_case(primary(other))
}

fn primary(tag: &str) -> &str {
    tag.split('-').next().unwrap_or(tag)
}
