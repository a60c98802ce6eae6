//! The names of makers, as museums write them.

/// The names in "Ada Fenwick (painter; 1801–1870); Tom Orrel". A semicolon inside brackets parts none.
pub fn split(makers: &str) -> impl Iterator<Item = &str> {
    split_outside_brackets(makers, &[';'])
}

/// The trimmed parts that are not empty. A bracket that is never closed protects nothing.
pub fn split_outside_brackets<'a>(text: &'a str, separators: &'a [char]) -> impl Iterator<Item = &'a str> {
    let is_balanced = text.matches(['(', '[', '（']).count() == text.matches([')', ']', '）']).count();
    let mut depth = 0;
    let is_separator = move |c: char| {
        match c {
            '(' | '[' | '（' if is_balanced => depth += 1,
            ')' | ']' | '）' if is_balanced => depth -= 1,
            _ => {}
        }
        depth <= 0 && separators.contains(&c)
    };
    text.split(is_separator).map(str::trim).filter(|part| !part.is_empty())
}

/// "Ada Fenwick" for "Ada Fenwick (British, 1801–1870)" and "Ada Fenwick, British, 1801-1870".
pub fn without_biography(maker: &str) -> &str {
    let Some(year_at) = first_year(maker) else { return maker };
    let before = &maker[..year_at];
    let bracket = before.rfind(['(', '[', '（']).filter(|at| !before[*at..].contains([')', ']', '）']));
    let name = match (bracket, before.rfind(',')) {
        // What follows the bracket may matter, as in "Ada Fenwick (1801–1870), after".
        (Some(at), _) if maker.trim_end_matches(['.', ' ']).ends_with([')', ']', '）']) => &before[..at],
        (None, Some(at)) if is_lifespan(&maker[at + 1..]) => without_nationality(&before[..at]),
        _ => maker,
    };
    Some(name.trim_end_matches([' ', ','])).filter(|name| !name.is_empty()).unwrap_or(maker)
}

/// Where a run of three or four digits starts, or a century's number.
fn first_year(text: &str) -> Option<usize> {
    let starts_year = |at: &usize| {
        let rest = &text[*at..];
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        (3..=4).contains(&digits) || rest[digits..].starts_with("th c")
    };
    text.match_indices(|c: char| c.is_ascii_digit()).map(|(at, _)| at).find(starts_year)
}

/// Whether it has years, and no word that could be part of a name.
fn is_lifespan(text: &str) -> bool {
    !text
        .split(|c: char| !c.is_alphabetic())
        .any(|word| word.len() > 3 && word.starts_with(char::is_uppercase))
}

/// "Fenwick, Ada" keeps its given name, since only "Ada Fenwick, British" has a whole name before the comma.
fn without_nationality(name: &str) -> &str {
    const ENDINGS: [&str; 7] = ["ish", "can", "ian", "ese", "nch", "tch", "rman"];
    match name.rsplit_once(", ") {
        Some((whole, last)) if whole.contains(' ') && ENDINGS.iter().any(|end| last.ends_with(end)) => whole,
        _ => name,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_semicolon_in_brackets_parts_no_names() {
        let names: Vec<_> = split("Ada Fenwick (painter; etcher); Tom Orrel;").collect();
        assert_eq!(names, ["Ada Fenwick (painter; etcher)", "Tom Orrel"]);
        assert_eq!(split("Ada (Fenwick; Tom Orrel").count(), 2);
    }

    #[test]
    fn a_biography_is_no_part_of_a_name() {
        for (written, name) in [
            ("Ada Fenwick (British, 1801–1870)", "Ada Fenwick"),
            ("Fenwick, Ada, 1801-1870", "Fenwick, Ada"),
            ("Ada Fenwick, American, born 1950", "Ada Fenwick"),
            ("van Orrel, Tom, fl. 1650", "van Orrel, Tom"),
            ("Tom Orrel (the Younger)", "Tom Orrel (the Younger)"),
            ("Studio 1900", "Studio 1900"),
            ("Master of 1518", "Master of 1518"),
            ("Orrel & Sons, 1200 Harbour Street", "Orrel & Sons, 1200 Harbour Street"),
            ("(1801)", "(1801)"),
        ] {
            assert_eq!(without_biography(written), name);
        }
    }
}
