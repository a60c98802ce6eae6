//! Character data: references, wrapped lines and stray characters in, and escapes out.

use encoding_rs::WINDOWS_1252;

/// Characters that XML forbids or that mean nothing in a record.
pub fn is_stray(c: char) -> bool {
    matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\x7F'..='\u{9F}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

/// Appends `text` so that it reads back the same from an element or an attribute.
pub fn escape(text: &str, out: &mut String) {
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\n' => out.push_str("&#10;"),
            '\r' => out.push_str("&#13;"),
            '\t' => out.push_str("&#9;"),
            _ if is_stray(c) => {}
            _ => out.push(c),
        }
    }
}

/// Builds one value from its pieces.
///
/// A line break in the source is where a line was wrapped, and becomes a space. One written as a
/// reference or as `<br>` is meant, and so is an empty line.
#[derive(Default)]
pub struct TextBuilder {
    text: String,
    /// White space not yet written: it may turn out to be indentation, or to end the value.
    pending: String,
    wraps: usize,
}

impl TextBuilder {
    /// Adds source text, in which references are still spelled out.
    pub fn push_escaped(&mut self, mut raw: &str) {
        while let Some((before, after)) = raw.split_once('&') {
            self.push_literal(before);
            raw = after;
            let name_length =
                after.bytes().take(32).take_while(|b| b.is_ascii_alphanumeric() || *b == b'#').count();
            match after[name_length..].strip_prefix(';') {
                Some(rest) if name_length > 0 => raw = self.push_reference(&after[..name_length], rest),
                // A bare `&`. Even `&copy=2` in a URL stays as it is.
                _ => self.push_char('&'),
            }
        }
        self.push_literal(raw);
    }

    /// Adds the reference `name`, and returns what is left of `rest`.
    fn push_reference<'a>(&mut self, name: &str, rest: &'a str) -> &'a str {
        if let Some(number) = code_point(name) {
            // Windows writes a character beyond 16 bits as two references.
            let low =
                rest.strip_prefix('&').filter(|_| (0xD800..0xDC00).contains(&number)).and_then(|next| {
                    let end = next.bytes().take(12).position(|byte| byte == b';')?;
                    Some((
                        code_point(&next[..end]).filter(|low| (0xDC00..0xE000).contains(low))?,
                        &next[end + 1..],
                    ))
                });
            let (number, rest) = match low {
                Some((low, rest)) => (0x10000 + ((number - 0xD800) << 10) + (low - 0xDC00), rest),
                None => (number, rest),
            };
            self.push_char(char::from_u32(number).unwrap_or(char::REPLACEMENT_CHARACTER));
            return rest;
        }
        let table = &html_escape::NAMED_ENTITIES;
        match table.binary_search_by(|(known, _)| known.cmp(&name.as_bytes())) {
            Ok(index) => table[index].1.chars().for_each(|c| self.push_char(c)),
            Err(_) => ["&", name, ";"].into_iter().for_each(|part| self.push_literal(part)),
        }
        rest
    }

    /// Adds source text that has no references, such as CDATA.
    pub fn push_literal(&mut self, raw: &str) {
        if is_plain(raw) {
            self.flush();
            self.text.push_str(raw);
            return;
        }
        let mut previous = ' ';
        for c in raw.chars() {
            match c {
                '\n' if previous == '\r' => {}
                '\n' | '\r' => self.wraps += 1,
                ' ' | '\t' => self.pending.push(c),
                _ => self.push_char(c),
            }
            previous = c;
        }
    }

    fn push_char(&mut self, c: char) {
        let c = match c {
            // These are controls in Unicode. What was meant is the Windows character of that number.
            '\u{80}'..='\u{9F}' => {
                WINDOWS_1252.decode_without_bom_handling(&[c as u8]).0.chars().next().unwrap_or(c)
            }
            // Word and FileMaker write a line break so.
            '\x0B' => '\n',
            _ => c,
        };
        if !is_stray(c) {
            self.flush();
            self.text.push(c);
        }
    }

    pub fn push_line_break(&mut self) {
        self.pending.clear();
        self.wraps = 0;
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    fn flush(&mut self) {
        match self.wraps {
            0 => self.text.push_str(&self.pending),
            _ if self.text.ends_with('\n') => {}
            1 => self.text.push(' '),
            _ => self.text.push_str("\n\n"),
        }
        self.pending.clear();
        self.wraps = 0;
    }

    pub fn finish(mut self) -> String {
        self.text.truncate(self.text.trim_end().len());
        self.text.drain(..self.text.len() - self.text.trim_start().len());
        self.text
    }
}

/// Whether `raw` can be copied whole. The two high bytes begin every stray character beyond ASCII.
fn is_plain(raw: &str) -> bool {
    let bytes = raw.as_bytes();
    bytes.first().is_some_and(|first| *first != b' ')
        && bytes.last() != Some(&b' ')
        && bytes.iter().all(|byte| !matches!(byte, 0..0x20 | 0x7F | 0xC2 | 0xEF))
}

/// The text of an attribute's value.
pub fn unescape(raw: &str) -> String {
    let mut text = TextBuilder::default();
    text.push_escaped(raw);
    text.finish()
}

fn code_point(name: &str) -> Option<u32> {
    let digits = name.strip_prefix('#')?;
    match digits.strip_prefix(['x', 'X']) {
        Some(hex) => u32::from_str_radix(hex, 16).ok(),
        None => digits.parse().ok(),
    }
}
