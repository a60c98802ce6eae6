//! Turns bytes into text. The bytes are believed before any label, since labels are often wrong.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Decoded<'a> {
    pub text: Cow<'a, str>,
    pub encoding: &'static Encoding,
    /// Whether nothing named a code page, so that Windows-1252 was assumed.
    pub guessed: bool,
}

/// `configured` and then the labels choose among code pages, once the bytes rule out Unicode.
pub fn decode<'a>(bytes: &'a [u8], content_type: &str, configured: Option<&'static Encoding>) -> Decoded<'a> {
    let (marked, bytes) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (Some(encoding), &bytes[length..]),
        None => (unmarked_utf16(bytes), bytes),
    };
    let known = |encoding: &'static Encoding| Decoded {
        text: encoding.decode_without_bom_handling(bytes).0,
        encoding,
        guessed: false,
    };
    if let Some(utf16) = marked.filter(|encoding| *encoding != UTF_8) {
        return known(utf16);
    }
    if let Ok(text) = str::from_utf8(bytes) {
        return Decoded { text: text.into(), encoding: UTF_8, guessed: false };
    }

    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]);
    let declaration = head.split_once("<?xml").and_then(|(_, rest)| rest.split('>').next());
    let code_page =
        [configured, declaration.and_then(|text| label(text, "encoding")), label(content_type, "charset")]
            .into_iter()
            .flatten()
            .find(|encoding| encoding.output_encoding() != UTF_8);
    match code_page {
        Some(encoding) if encoding != WINDOWS_1252 => known(encoding),
        _ => {
            Decoded { text: decode_mixed(bytes).into(), encoding: WINDOWS_1252, guessed: code_page.is_none() }
        }
    }
}

/// Markup is ASCII, so in UTF-16 every other byte of it is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn label(text: &str, key: &str) -> Option<&'static Encoding> {
    let text = text.to_ascii_lowercase();
    let value = text.split_once(key)?.1.trim_start_matches([' ', '=', '"', '\'']);
    let name = value.split([' ', '"', '\'', ';', '?']).next()?;
    Encoding::for_label_no_replacement(name.as_bytes())
}

/// One reply may hold both UTF-8 and Windows-1252, pasted in by different hands over the years.
/// Each stretch between tags is judged alone.
fn decode_mixed(bytes: &[u8]) -> String {
    let windows = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let mut text = String::with_capacity(bytes.len() + bytes.len() / 16);
    for stretch in bytes.split_inclusive(|byte| matches!(byte, b'<' | b'>' | b'"')) {
        let (mut valid, mut invalid) = (0, 0);
        for chunk in stretch.utf8_chunks() {
            valid += chunk.valid().bytes().filter(|byte| *byte >= 0xC0).count();
            invalid += chunk.invalid().len();
        }
        if invalid > valid {
            text.push_str(&windows(stretch));
            continue;
        }
        for chunk in stretch.utf8_chunks() {
            text.push_str(chunk.valid());
            text.push_str(&windows(chunk.invalid()));
        }
    }
    text
}
