//! Fills a record into the address of one of the owner's actions.

use crate::{Action, Item};

/// What an action's `url` can name.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Placeholder {
    Title,
    Number,
    Id,
    Page,
}

impl Placeholder {
    const ALL: [(&str, Self); 4] =
        [("{title}", Self::Title), ("{number}", Self::Number), ("{id}", Self::Id), ("{page}", Self::Page)];

    /// The one that `text` starts with, and the text after it.
    pub fn starting(text: &str) -> Option<(Self, &str)> {
        Self::ALL.iter().find_map(|(written, placeholder)| Some((*placeholder, text.strip_prefix(written)?)))
    }
}

fn push_encoded(address: &mut String, text: &str) {
    const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) {
            address.push(byte.into());
        } else {
            address.extend(
                [b'%', DIGITS[usize::from(byte >> 4)], DIGITS[usize::from(byte & 15)]].map(char::from),
            );
        }
    }
}

impl Action {
    /// Whether its `url` leads to a page, an e-mail or a call, whatever is filled in.
    pub fn is_safe(&self) -> bool {
        let is_on_this_site = self.url.starts_with('/') && !self.url[1..].starts_with(['/', '\\', '{']);
        is_on_this_site
            || ["https://", "http://", "mailto:", "tel:"].iter().any(|start| self.url.starts_with(start))
    }

    /// `page` is the record's own address.
    pub fn address_for(&self, item: &Item, page: &str) -> String {
        let (mut address, mut rest) = (String::new(), self.url.as_str());
        while let Some(next) = rest.chars().next() {
            match Placeholder::starting(rest) {
                Some((placeholder, after)) => {
                    let text = match placeholder {
                        Placeholder::Title => &item.title,
                        Placeholder::Number => &item.number,
                        Placeholder::Id => &item.id,
                        Placeholder::Page => page,
                    };
                    push_encoded(&mut address, text);
                    rest = after;
                }
                None => {
                    address.push(next);
                    rest = &rest[next.len_utf8()..];
                }
            }
        }
        address
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_records_text_stays_one_value() {
        let item = Item { title: "Jug & {id}\r\nbcc=é".into(), id: "7".into(), ..Item::default() };
        let action = Action::new("Enquire", "mailto:a@m.example?subject={title}{number}&body={page}#{id}");
        assert_eq!(
            action.address_for(&item, "https://m.example/?a"),
            "mailto:a@m.example?subject=Jug%20%26%20%7Bid%7D%0D%0Abcc%3D%C3%A9&body=https%3A%2F%2Fm.example%2F%3Fa#7"
        );
    }

    #[test]
    fn no_record_chooses_the_scheme() {
        let is_safe = |url| Action::new("Go", url).is_safe();
        assert!(["/enquire?n={number}", "https://m.example/{id}", "tel:123"].into_iter().all(is_safe));
        assert!(!["{page}", "javascript:alert(1)", "/{number}/{id}", "enquire", ""].into_iter().any(is_safe));
    }
}
