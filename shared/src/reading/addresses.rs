//! Finds the web addresses in a record's text.

const SCHEMES: [&str; 2] = ["https://", "http://"];
const BARE_START: &str = "www.";

#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece<'a> {
    pub text: &'a str,
    /// Where it leads, if it is an address.
    pub href: Option<String>,
}

/// No other kind of address in a record may become a link.
pub fn is_web_address(text: &str) -> bool {
    SCHEMES.iter().any(|scheme| text.starts_with(scheme))
}

/// Whether `c` cannot be inside an address that stands in prose.
fn is_outside(c: char) -> bool {
    c.is_whitespace() || matches!(c, '<' | '>' | '"' | '“' | '”' | '«' | '»' | '。' | '、' | '（' | '）')
}

/// The address that `text` starts with, less the punctuation of the sentence round it.
fn address_starting(text: &str) -> Option<&str> {
    let start = SCHEMES.iter().chain([&BARE_START]).find(|start| text.starts_with(**start))?;
    let mut address = text.split(is_outside).next()?;
    while let Some(last) = address.chars().next_back() {
        let ends_sentence = matches!(last, '.' | ',' | ';' | ':' | '!' | '?' | '\'' | '’' | ']');
        if !(ends_sentence || last == ')' && !address.contains('(')) {
            break;
        }
        address = &address[..address.len() - last.len_utf8()];
    }
    address.get(start.len()..)?.contains('.').then_some(address)
}

/// The whole of `text`, in order.
pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let (mut pieces, mut done, mut may_start) = (Vec::new(), 0, true);
    for (at, c) in text.char_indices() {
        if may_start
            && at >= done
            && let Some(address) = address_starting(&text[at..])
        {
            let scheme = if is_web_address(address) { "" } else { SCHEMES[0] };
            pieces.push(Piece { text: &text[done..at], href: None });
            pieces.push(Piece { text: address, href: Some([scheme, address].concat()) });
            done = at + address.len();
        }
        may_start = is_outside(c) || matches!(c, '(' | '[');
    }
    pieces.push(Piece { text: &text[done..], href: None });
    pieces.retain(|piece| !piece.text.is_empty());
    pieces
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn an_address_ends_before_its_sentence_does() {
        for (text, links) in [
            ("See https://a.example/b?c=1&d.", &["https://a.example/b?c=1&d"][..]),
            (
                "(www.a.example), or <http://b.example/Jug_(tall)>",
                &["https://www.a.example", "http://b.example/Jug_(tall)"],
            ),
            ("javascript:https://a.example, awww.dear, https://, www.", &[]),
        ] {
            assert_eq!(pieces(text).into_iter().filter_map(|piece| piece.href).collect::<Vec<_>>(), links);
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn no_text_is_lost_and_only_the_web_is_linked(text in r"(https?://|www\.|a\.b|[ ().é’\[]|javascript:){0,12}") {
            let pieces = pieces(&text);
            prop_assert!(pieces.iter().filter_map(|piece| piece.href.as_deref()).all(is_web_address));
            prop_assert_eq!(pieces.iter().map(|piece| piece.text).collect::<String>(), text);
        }
    }
}
