//! Turns a file's bytes into text.

use std::borrow::Cow;

use anyhow::{Result, ensure};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use vitrine_shared::xml;

use crate::findings::Cause;
use crate::read::part::Reading;

const GUESSED_ENCODING: Cause = Cause::doubt(
    "file",
    "not in UTF-8",
    "To settle it, set `encoding` under [export] either way, or save the file as UTF-8.",
);

/// A stray control character, such as a NUL, does not make a file binary.
pub fn check_is_text(head: &[u8]) -> Result<()> {
    let text = xml::decode(&head[..head.len().min(4_000)], "", None).text;
    let text = text.trim_end_matches('\0');
    let is_binary = |c: &char| c.is_ascii_control() && !c.is_whitespace();
    let is_text = text.chars().filter(is_binary).count() <= 2 + text.len() / 25 && !text.starts_with("%PDF");
    ensure!(is_text, "it is not text or a spreadsheet; export it as CSV");
    Ok(())
}

/// A code page cannot be known from the bytes, so a guess is reported with a line to check it by.
pub fn decoded(bytes: Vec<u8>, reading: &mut Reading) -> String {
    let decoded = xml::decode(&bytes, "", reading.config.encoding);
    if !decoded.guessed {
        return match decoded.text {
            Cow::Borrowed(_) => String::from_utf8(bytes).unwrap_or_default(),
            Cow::Owned(text) => text,
        };
    }
    let xml::Decoded { text, encoding, .. } = match is_mostly_utf8(&bytes) {
        true => decoded,
        false => xml::decode(&bytes, "", Some(likeliest_encoding(&bytes))),
    };
    let doubtful_word = |(text, line): (&str, usize)| {
        Some((line, text.split([' ', ',', ';', '\t']).find(|word| !word.is_ascii())?.to_owned()))
    };
    if let Some((line, word)) = text.lines().zip(1..).find_map(doubtful_word) {
        let (file, name) = (&reading.file.name, encoding.name());
        let example =
            || format!("{file} was read as {name}; if \"{word}\" on line {line} is wrong, set `encoding`");
        reading.findings.count(&GUESSED_ENCODING, example);
    }
    text.into_owned()
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    valid > 4 * invalid
}

fn likeliest_encoding(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(4 << 20)], true);
    detector.guess(None, Utf8Detection::Deny)
}
