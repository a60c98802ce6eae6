//! Mends the faults that would make an XML tokenizer lose its place: a bare `<` in text, and
//! attributes that are unquoted, hold their own quote mark, or have a name wrapped over two lines.

use std::borrow::Cow;

use memchr::{memchr, memchr_iter, memchr2, memmem};

use super::text::is_stray;

/// How many `<` one broken tag may hold. Looking no further keeps the work linear.
const LOOKAHEAD: usize = 16;

/// Borrows `xml` when it needs no mending. What is cut off stays cut off.
pub fn repair(xml: &str) -> Cow<'_, str> {
    let mut mended = String::new();
    let (mut copied, mut at) = (0, 0);
    while let Some(offset) = memchr(b'<', &xml.as_bytes()[at..]) {
        let start = at + offset;
        let rest = &xml[start..];
        if let Some(length) = sound_length(rest.as_bytes()) {
            at = start + length;
            continue;
        }
        mended.push_str(&xml[copied..start]);
        let horizon = memchr_iter(b'<', rest.as_bytes()).nth(LOOKAHEAD).unwrap_or(rest.len());
        let (replacement, length) = mend_tag(&rest[..horizon]).unwrap_or_else(|| ("&lt;".into(), 1));
        mended.push_str(&replacement);
        at = start + length;
        copied = at;
    }
    if copied == 0 {
        return xml.into();
    }
    mended.push_str(&xml[copied..]);
    mended.into()
}

fn starts_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

fn in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | b':' | b'.')
}

fn skip(bytes: &[u8], from: usize, wanted: impl Fn(u8) -> bool) -> usize {
    from + bytes[from..].iter().take_while(|byte| wanted(**byte)).count()
}

fn skip_space(bytes: &[u8], from: usize) -> usize {
    skip(bytes, from, |byte| byte.is_ascii_whitespace())
}

/// The length of the markup at the start of `bytes`, if it is well formed.
fn sound_length(bytes: &[u8]) -> Option<usize> {
    let through = |end: &[u8]| Some(memmem::find(bytes, end).map_or(bytes.len(), |at| at + end.len()));
    match &bytes[1..] {
        [first, ..] if starts_name(*first) => sound_start_tag_length(bytes),
        [b'/', first, ..] if starts_name(*first) => {
            let end = skip_space(bytes, skip(bytes, 2, in_name));
            (bytes.get(end) == Some(&b'>')).then_some(end + 1)
        }
        rest if rest.starts_with(b"![CDATA[") => through(b"]]>"),
        rest if rest.starts_with(b"!--") => through(b"-->"),
        [b'?', first, ..] if starts_name(*first) => through(b"?>"),
        rest if rest.get(..8).is_some_and(|word| word.eq_ignore_ascii_case(b"!DOCTYPE")) => through(b">"),
        _ => None,
    }
}

fn sound_start_tag_length(bytes: &[u8]) -> Option<usize> {
    let mut at = skip(bytes, 1, in_name);
    loop {
        let name = skip_space(bytes, at);
        match bytes[name..] {
            [b'>', ..] => return Some(name + 1),
            [b'/', b'>', ..] => return Some(name + 2),
            [first, ..] if name > at && starts_name(first) => {}
            _ => return None,
        }
        let equals = skip(bytes, name, in_name);
        let [b'=', quote @ (b'"' | b'\''), ref value @ ..] = bytes[equals..] else { return None };
        let length = memchr2(quote, b'<', value).filter(|end| value[*end] == quote)?;
        at = equals + length + 3;
    }
}

/// Rewrites the tag at the start of `text`, and says how much of `text` it was.
fn mend_tag(text: &str) -> Option<(String, usize)> {
    let bytes = text.as_bytes();
    bytes.get(1).filter(|first| starts_name(**first))?;
    let mut at = skip(bytes, 1, in_name);
    let mut tag = text[..at].to_owned();
    loop {
        at = skip_gap(bytes, at);
        if let Some((end, length)) = tag_end(bytes, at) {
            return Some((tag + end, length));
        }
        let (name, value_start) = attribute_name(text, at)?;
        let (value, value_end) = attribute_value(text, value_start)?;
        tag.extend([" ", &name, "=\"", &value.replace('"', "&quot;").replace('<', "&lt;"), "\""]);
        at = value_end;
    }
}

/// Skips white space, and the stray control characters that sometimes stand in for it.
fn skip_gap(bytes: &[u8], from: usize) -> usize {
    skip(bytes, from, |byte| byte.is_ascii_whitespace() || (byte.is_ascii() && is_stray(byte.into())))
}

fn tag_end(bytes: &[u8], at: usize) -> Option<(&'static str, usize)> {
    match bytes.get(at)? {
        b'>' => Some((">", at + 1)),
        b'/' => {
            let end = skip_space(bytes, at + 1);
            (bytes.get(end) == Some(&b'>')).then_some(("/>", end + 1))
        }
        _ => None,
    }
}

/// The name at `at`, and where its value starts.
fn attribute_name(text: &str, at: usize) -> Option<(String, usize)> {
    let bytes = text.as_bytes();
    bytes.get(at).filter(|first| starts_name(**first))?;
    let mut end = skip(bytes, at, in_name);
    let mut name = text[at..end].to_owned();
    if name.ends_with('-') {
        let second_half = skip_space(bytes, end);
        end = skip(bytes, second_half, in_name);
        name.push_str(&text[second_half..end]);
    }
    let equals = skip_space(bytes, end);
    (bytes.get(equals) == Some(&b'=')).then(|| (name, skip_space(bytes, equals + 1)))
}

/// The value at `at`, and where it ends.
fn attribute_value(text: &str, at: usize) -> Option<(&str, usize)> {
    let bytes = text.as_bytes();
    let quote = *bytes.get(at)?;
    if !matches!(quote, b'"' | b'\'') {
        let end = skip(bytes, at, |byte| !byte.is_ascii_whitespace() && !matches!(byte, b'<' | b'>'));
        let end = end - usize::from(end > at && bytes[end - 1..].starts_with(b"/>"));
        return Some((&text[at..end], end));
    }
    // The closing mark is the first that the tag's end, or another attribute, follows.
    let mut from = at + 1;
    loop {
        let end = from + memchr2(quote, b'=', &bytes[from..])?;
        from = end + 1;
        if bytes[end] == b'=' {
            // Reaching another attribute means that the mark is missing.
            if bytes.get(from) == Some(&quote) && !closes_value(text, from + 1) {
                return None;
            }
        } else if closes_value(text, from) {
            return Some((&text[at + 1..end], from));
        }
    }
}

fn closes_value(text: &str, after_quote: usize) -> bool {
    let next = skip_gap(text.as_bytes(), after_quote);
    tag_end(text.as_bytes(), next).is_some() || attribute_name(text, next).is_some()
}
