//! A whole document in memory, for formats whose meaning lies in their nesting. Tags must balance.

use quick_xml::events::{BytesStart, Event};

use super::reader::{Reader, end_tag_name, without_prefix};
use super::text::unescape;
use super::{bad_reply, is_stray, repair};
use crate::Error;

const FORMATTING: &[&str] =
    &["b", "br", "em", "emph", "hi", "i", "lb", "p", "span", "strong", "sub", "sup", "u"];

/// An element. Names have no namespace prefix.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tree {
    pub name: String,
    pub attributes: Vec<(String, String)>,
    /// Its own text, trimmed, with its line breaks.
    pub text: String,
    pub children: Vec<Tree>,
}

#[derive(Clone, Copy, PartialEq)]
enum Mixed {
    /// An element's text is all in one, apart from its children.
    Apart,
    /// So is the text of any formatting in it.
    Formatted,
    InOrder,
}

impl Tree {
    /// The name of a run of text among an element's children.
    pub const TEXT: &str = "#text";

    /// For a server's reply, which has a limit on its number of elements.
    pub fn parse(xml: &str) -> Result<Self, Error> {
        Self::read(Reader::new(&repair(xml), &[]), Mixed::Apart)
    }

    /// For a file of any size. Formatting inside a value, such as `<i>`, becomes part of its text.
    pub fn parse_export(xml: &str) -> Result<Self, Error> {
        Self::read(Reader::new(&repair(xml), &[]).of_any_size(), Mixed::Formatted)
    }

    /// For a file of any size. Text that stands among elements keeps its place, as a child named [`Self::TEXT`].
    pub fn parse_in_order(xml: &str) -> Result<Self, Error> {
        Self::read(Reader::new(&repair(xml), &[]).of_any_size(), Mixed::InOrder)
    }

    fn read(mut reader: Reader<'_>, mixed: Mixed) -> Result<Self, Error> {
        let formatting = if mixed == Mixed::Formatted { FORMATTING } else { &[] };
        let mut open: Vec<Tree> = Vec::new();
        // Text and references that are not decoded yet.
        let mut raw = String::new();
        loop {
            let (event, source) = reader.next_event()?;
            if matches!(event, Event::Text(_) | Event::GeneralRef(_)) {
                raw.push_str(source);
                continue;
            }
            if let Some(element) = open.last_mut() {
                if !formatting.is_empty() && !raw.trim().is_empty() {
                    element.take_in_children();
                }
                element.add_text(&raw);
                let is_among_elements =
                    matches!(event, Event::Start(_) | Event::Empty(_)) || !element.children.is_empty();
                if mixed == Mixed::InOrder && is_among_elements {
                    element.set_text_apart();
                }
            }
            raw.clear();
            let mut closed = match event {
                Event::Start(_) if open.len() >= crate::limits::XML_DEPTH => {
                    return Err(bad_reply("its elements nest too deep"));
                }
                Event::Start(tag) => {
                    open.push(Self::opened_by(&tag));
                    continue;
                }
                Event::CData(data) => {
                    open.last_mut()
                        .into_iter()
                        .for_each(|element| element.text.push_str(&data.replace(is_stray, "")));
                    continue;
                }
                Event::Empty(tag) => Self::opened_by(&tag),
                Event::End(_) => {
                    let name = without_prefix(end_tag_name(source));
                    open.pop()
                        .filter(|element| element.name == name)
                        .ok_or_else(|| bad_reply(format!("a </{name}> closes nothing")))?
                }
                Event::Eof => return Err(bad_reply("it is cut off, or is not XML")),
                _ => continue,
            };
            if let Some(parent) = open.last_mut().filter(|parent| closed.is_formatting(parent, formatting)) {
                let line_break = if ["p", "br", "lb"].contains(&closed.name.as_str()) { "\n" } else { "" };
                parent.text.extend([&closed.text, line_break]);
                continue;
            }
            closed.text = closed.text.trim().replace("\r\n", "\n");
            match open.last_mut() {
                Some(parent) => parent.children.push(closed),
                None => return Ok(closed),
            }
        }
    }

    fn is_formatting(&self, parent: &Tree, names: &[&str]) -> bool {
        let is_link = self.name == "a" && !self.attribute("href").is_empty();
        let is_amid_text = !parent.text.trim().is_empty();
        self.children.is_empty()
            && !names.is_empty()
            && (is_link || is_amid_text || names.contains(&self.name.as_str()))
    }

    /// White space counts only once there has been text.
    fn set_text_apart(&mut self) {
        let text = std::mem::take(&mut self.text);
        let is_running = || self.children.iter().rev().take(2).any(|child| child.name == Self::TEXT);
        if !text.trim().is_empty() || (!text.is_empty() && is_running()) {
            self.children.push(Self { name: Self::TEXT.into(), text, ..Self::default() });
        }
    }

    /// Text that follows one element shows that the element was part of it.
    fn take_in_children(&mut self) {
        if let [only] = self.children.as_slice()
            && only.children.is_empty()
        {
            self.text.push_str(&only.text);
            self.children.clear();
        }
    }

    fn opened_by(tag: &BytesStart<'_>) -> Self {
        let mut attributes = tag.attributes();
        let attributes = attributes
            .with_checks(false)
            .flatten()
            .filter(|attribute| !attribute.key.0.starts_with("xmlns:"))
            .map(|attribute| (without_prefix(attribute.key.0).to_owned(), unescape(&attribute.value)));
        Self {
            name: without_prefix(tag.name().0).to_owned(),
            attributes: attributes.collect(),
            ..Self::default()
        }
    }

    fn add_text(&mut self, raw: &str) {
        for line in raw.split_inclusive('\n') {
            let (start, end) = (line.len() - line.trim_start().len(), line.trim_end().len());
            self.text.extend([&line[..start], &unescape(line), &line[end.max(start)..]]);
        }
    }

    /// The attribute's value, or nothing.
    pub fn attribute(&self, name: &str) -> &str {
        self.attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map_or("", |(_, value)| value)
    }

    /// The elements named `name` at any depth, but not those inside another of that name.
    pub fn all(&self, name: &str) -> Vec<&Tree> {
        let within = |child| if Self::is(child, name) { vec![child] } else { Self::all(child, name) };
        self.children.iter().flat_map(within).collect()
    }

    /// The elements reached by `path`, where each of its names lies at any depth under the one before.
    pub fn at(&self, path: &str) -> Vec<&Tree> {
        path.split(' ')
            .fold(vec![self], |found, name| found.into_iter().flat_map(|element| element.all(name)).collect())
    }

    /// The first text at `path`, or nothing.
    pub fn text_at(&self, path: &str) -> &str {
        self.at(path)
            .into_iter()
            .map(|element| element.text.as_str())
            .find(|text| !text.is_empty())
            .unwrap_or_default()
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }
}
