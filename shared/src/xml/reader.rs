//! Hands out the elements of a repaired document, within the limits of nesting and number.

use quick_xml::events::{BytesStart, Event};

use super::bad_reply;
use super::text::{TextBuilder, unescape};
use crate::{Code, Error, limits};

/// HTML that may stand unescaped in a value. Any other tag there, like `<unknown>`, is its text.
const INLINE_HTML: &[&str] = &[
    "a", "abbr", "b", "big", "center", "cite", "code", "em", "font", "i", "img", "o:p", "q", "s", "small",
    "span", "strike", "strong", "sub", "sup", "tbody", "tt", "u",
];
const BLOCK_HTML: &[&str] = &[
    "blockquote",
    "br",
    "div",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "hr",
    "li",
    "ol",
    "p",
    "table",
    "td",
    "th",
    "tr",
    "ul",
];
/// HTML that is commonly left unclosed, and so is no sign of nesting.
const UNCLOSED_HTML: &[&str] = &["br", "hr", "img", "li", "p"];

fn is_among(names: &[&str], name: &str) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

pub(super) fn without_prefix(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

pub enum Node<'a> {
    Open(Element<'a>),
    /// An end tag's name, less any prefix. `<a/>` has none.
    Close(&'a str),
}

pub struct Element<'a> {
    start: BytesStart<'a>,
    /// Whether it was written `<a/>`.
    pub is_empty: bool,
}

impl Element<'_> {
    /// The name, less any prefix.
    pub fn name(&self) -> &str {
        without_prefix(self.start.name().0)
    }

    /// The values of the attributes `names`, in any letter case. An absent one is empty.
    pub fn attributes<const N: usize>(&self, names: [&str; N]) -> [String; N] {
        let mut values = [const { String::new() }; N];
        for attribute in self.start.attributes().with_checks(false).flatten() {
            let key = without_prefix(attribute.key.0);
            if let Some(index) = names.iter().position(|name| name.eq_ignore_ascii_case(key)) {
                values[index] = unescape(&attribute.value);
            }
        }
        values
    }
}

pub struct Reader<'a> {
    xml: &'a str,
    events: quick_xml::Reader<&'a [u8]>,
    /// Elements that never have content, and so may be left unclosed.
    void_names: &'static [&'static str],
    depth: usize,
    elements: usize,
    most_elements: usize,
}

impl<'a> Reader<'a> {
    /// `xml` must have been through [`super::repair`].
    pub fn new(xml: &'a str, void_names: &'static [&'static str]) -> Self {
        // quick-xml would skip a byte-order mark and leave it out of its positions.
        let xml = xml.trim_start_matches('\u{FEFF}');
        let mut events = quick_xml::Reader::from_str(xml);
        let config = events.config_mut();
        config.allow_dangling_amp = true;
        config.allow_unmatched_ends = true;
        config.check_end_names = false;
        Self { xml, events, void_names, depth: 0, elements: 0, most_elements: limits::XML_ELEMENTS }
    }

    /// For a file on the owner's own disk, which may hold a whole collection.
    pub fn of_any_size(self) -> Self {
        Self { most_elements: usize::MAX, ..self }
    }

    /// The next tag, skipping any text. `None` at the end of the document.
    pub fn next_node(&mut self) -> Result<Option<Node<'a>>, Error> {
        loop {
            return Ok(Some(match self.next_event()? {
                (Event::Start(start), _) => Node::Open(Element { start, is_empty: false }),
                (Event::Empty(start), _) => Node::Open(Element { start, is_empty: true }),
                (Event::End(_), source) => Node::Close(without_prefix(end_tag_name(source))),
                (Event::Eof, _) => return Ok(None),
                _ => continue,
            }));
        }
    }

    /// The text of `element`, which was the last node read.
    ///
    /// Meeting one of the `structure` tags first is an error: the end tag is missing, and reading
    /// on would pour other values, perhaps hidden ones, into this one.
    pub fn text(&mut self, element: &Element<'_>, structure: &[&str]) -> Result<String, Error> {
        if element.is_empty {
            return Ok(String::new());
        }
        let outer_depth = self.depth.saturating_sub(1);
        let mut text = TextBuilder::default();
        // Text and references are decoded a run at a time, since two references can be one character.
        let mut run_start = self.position();
        loop {
            let run_end = self.position();
            let (event, source) = self.next_event()?;
            if matches!(event, Event::Text(_) | Event::GeneralRef(_)) {
                continue;
            }
            text.push_escaped(self.xml.get(run_start..run_end).unwrap_or_default());
            run_start = self.position();
            let (name, closes) = match &event {
                Event::Start(tag) | Event::Empty(tag) => (tag.name().0, false),
                Event::End(_) => (end_tag_name(source), true),
                Event::CData(data) => {
                    text.push_literal(data);
                    continue;
                }
                Event::Eof => return Err(bad_reply(format!("it is cut off inside <{}>", element.name()))),
                _ => continue,
            };
            if closes && without_prefix(name).eq_ignore_ascii_case(element.name()) {
                self.depth = outer_depth;
                return Ok(text.finish());
            } else if is_among(structure, without_prefix(name)) {
                return Err(bad_reply(format!("a <{}> is never closed", element.name())));
            } else if is_among(BLOCK_HTML, name) {
                text.push_line_break();
            } else if !is_among(INLINE_HTML, name) {
                text.push_escaped(source);
            }
        }
    }

    fn position(&self) -> usize {
        self.events.buffer_position() as usize
    }

    /// The next event, and the source that spells it.
    pub(super) fn next_event(&mut self) -> Result<(Event<'a>, &'a str), Error> {
        let start = self.position();
        let event = self
            .events
            .read_event()
            .map_err(|error| bad_reply(format!("it is cut off or broken: {error}")))?;
        let source = self.xml.get(start..self.position()).unwrap_or_default();
        let nests =
            |name: &str| !is_among(self.void_names, without_prefix(name)) && !is_among(UNCLOSED_HTML, name);
        match &event {
            Event::Start(tag) => {
                self.depth += usize::from(nests(tag.name().0));
                self.elements += 1;
            }
            Event::Empty(_) => self.elements += 1,
            Event::End(tag) if nests(tag.name().0) => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        if self.depth > limits::XML_DEPTH {
            return Err(bad_reply(format!("its elements nest more than {} deep", limits::XML_DEPTH)));
        }
        if self.elements > self.most_elements {
            let detail = format!("it has more than {} elements", limits::XML_ELEMENTS);
            return Err(Error::with_detail(Code::SourceReplyTooLarge, detail));
        }
        Ok((event, source))
    }
}

pub(super) fn end_tag_name(source: &str) -> &str {
    source.trim_start_matches(['<', '/']).trim_end_matches('>').trim_ascii_end()
}

/// The text of a value that holds HTML, or `None` if it holds none.
pub fn html_to_text(value: &str) -> Option<String> {
    let is_html_tag = |after: &str| {
        let name = after.trim_start_matches('/').split([' ', '>', '/']).next().unwrap_or_default();
        after.contains('>') && (is_among(INLINE_HTML, name) || is_among(BLOCK_HTML, name))
    };
    if !value.split('<').skip(1).any(is_html_tag) {
        // With no tags, its line breaks are its own.
        let has_reference =
            value.split('&').skip(1).any(|after| after.bytes().take(10).any(|byte| byte == b';'));
        return has_reference.then(|| value.lines().map(unescape).collect::<Vec<_>>().join("\n"));
    }
    let wrapped = format!("<cell>{value}</cell>");
    let repaired = super::repair(&wrapped);
    let mut reader = Reader::new(&repaired, &[]);
    let Ok(Some(Node::Open(cell))) = reader.next_node() else { return None };
    reader.text(&cell, &[]).ok()
}
