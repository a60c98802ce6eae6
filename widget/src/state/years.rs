//! Reads a year as a visitor types it: "1850", "1,850", "c. 1850", "1850s", "500 BC".

/// The zero of each set of digits that a keyboard may give.
const ZEROS: [char; 4] = ['0', '٠', '۰', '０'];
const MOST_DIGITS: usize = 7;

fn digit(c: char) -> Option<i32> {
    ZEROS.iter().map(|zero| c as i32 - *zero as i32).find(|value| (0..=9).contains(value))
}

/// The first and last year that `text` can mean.
pub fn read(text: &str) -> Option<[i32; 2]> {
    let (mut before, mut after) = (String::new(), String::new());
    let (mut year, mut digits) = (0, 0);
    // How many digits have followed the last mark between thousands.
    let mut group = None;
    for c in text.chars() {
        match digit(c) {
            Some(_) if !after.is_empty() || digits == MOST_DIGITS || group == Some(3) => return None,
            Some(value) => {
                (year, digits) = (year * 10 + value, digits + 1);
                group = group.map(|count| count + 1);
            }
            None if matches!(c, ' ' | ',' | '.' | '\'' | '’' | '\u{A0}' | '\u{202F}') => {
                group = group.filter(|count| *count != 3).or((digits > 0).then_some(0));
            }
            None if digits == 0 => before.push(c.to_ascii_lowercase()),
            None => after.push(c.to_ascii_lowercase()),
        }
    }
    if digits == 0 || matches!(group, Some(1 | 2)) {
        return None;
    }
    match (before.as_str(), after.as_str()) {
        ("-" | "−", "") | ("" | "c" | "ca", "bc" | "bce") => Some([-year, -year]),
        ("" | "c" | "ca" | "ad", "" | "ad" | "ce") => Some([year, year]),
        ("", "s") if year % 100 == 0 => Some([year, year + 99]),
        ("", "s") if year % 10 == 0 => Some([year, year + 9]),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_year_is_read_or_refused_and_never_guessed() {
        for (texts, years) in [
            (&["1850", " 1,850", "1.850", "c. 1850", "AD 1850", "١٨٥٠", "１８５０"][..], Some([1850, 1850])),
            (&["500 BC", "-500", "−500", "500 B.C.E."], Some([-500, -500])),
            (&["1800s", "1800's"], Some([1800, 1899])),
            (&["1850s"], Some([1850, 1859])),
            (&["abc", "1853s", "1850-1860", "1850 1860", "18.5", "19th century", "99999999999", "-"], None),
        ] {
            texts.iter().for_each(|text| assert_eq!(read(text), years, "{text}"));
        }
    }
}
