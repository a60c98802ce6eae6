//! Parses a reply. Anything cut off, or not iBase, is an error and never a shorter list.

use super::reply::*;
use crate::Error;
use crate::xml::{self, Element, Node, Reader, bad_reply};

const VOID: &[&str] = &["thumbnail", "itemType", "image", "sound", "video", "subject", "related-item"];
const STRUCTURE: &[&str] = &["searchResult", "searchMetaData", "item", "record", "field", "itemType"];

pub fn read(text: &str) -> Result<Reply, Error> {
    read_from(Reader::new(&xml::repair(text), VOID))
}

/// For a saved reply, which may be larger than any that a server is allowed to send.
pub fn read_export(text: &str) -> Result<Reply, Error> {
    read_from(Reader::new(&xml::repair(text), VOID).of_any_size())
}

fn read_from(mut reader: Reader<'_>) -> Result<Reply, Error> {
    find_root(&mut reader)?;

    let (mut page, mut criteria, mut items) = (None, String::new(), Vec::new());
    loop {
        match next(&mut reader)? {
            Node::Open(element) if is(&element, "item") => items.push(read_item(&mut reader, &element)?),
            Node::Open(element) if is(&element, "searchMetaData") => page = Some(read_metadata(&element)?),
            Node::Open(element) if is(&element, "criteria") => criteria = reader.text(&element, STRUCTURE)?,
            Node::Open(element) if is(&element, "error") => return read_fault(&mut reader).map(Reply::Fault),
            Node::Close(name) if name.eq_ignore_ascii_case("item") => {
                return Err(bad_reply("an <item> has a broken start tag"));
            }
            Node::Open(element) if is(&element, "record") => {
                return Err(bad_reply("the <item> around a <record> has a missing or broken start tag"));
            }
            Node::Close(name) if name.eq_ignore_ascii_case("searchResult") => break,
            _ => {}
        }
    }
    let page = page.ok_or_else(|| bad_reply("it has neither <searchMetaData> nor <error>"))?;
    Ok(Reply::Page(Page { criteria, items, ..page }))
}

fn is(element: &Element<'_>, name: &str) -> bool {
    element.name().eq_ignore_ascii_case(name)
}

fn next<'a>(reader: &mut Reader<'a>) -> Result<Node<'a>, Error> {
    reader.next_node()?.ok_or_else(|| bad_reply("it is cut off before </searchResult>"))
}

/// Skips the scraps of HTML that a script's warning leaves before the document.
fn find_root(reader: &mut Reader<'_>) -> Result<(), Error> {
    loop {
        match reader.next_node()? {
            Some(Node::Open(element)) if is(&element, "searchResult") => return Ok(()),
            Some(Node::Open(element)) if ["b", "br", "font", "p"].iter().any(|name| is(&element, name)) => {}
            Some(Node::Open(element)) => {
                return Err(bad_reply(format!("it is not iBase XML: it starts with <{}>", element.name())));
            }
            Some(Node::Close(_)) => {}
            None => return Err(bad_reply("it is not iBase XML: it has no <searchResult>")),
        }
    }
}

fn read_metadata(element: &Element<'_>) -> Result<Page, Error> {
    let [page_index, results_per_page, brief, results] =
        element.attributes(["pageIndex", "resultsPerPage", "brief", "results"]);
    Ok(Page {
        page_index: count(&page_index).unwrap_or(0),
        results_per_page: count(&results_per_page).unwrap_or(0),
        // Visual Basic's true is -1.
        brief: ["true", "1", "-1", "yes"].iter().any(|word| word.eq_ignore_ascii_case(&brief)),
        results: count(&results)
            .ok_or_else(|| bad_reply("its number of results is missing or not a number"))?,
        ..Page::default()
    })
}

fn read_fault(reader: &mut Reader<'_>) -> Result<Fault, Error> {
    let mut fault = Fault::default();
    loop {
        match next(reader)? {
            Node::Open(element) if is(&element, "description") => {
                fault.description = reader.text(&element, STRUCTURE)?
            }
            Node::Open(element) if is(&element, "detail") => {
                fault.detail = reader.text(&element, STRUCTURE)?
            }
            Node::Close(name) if name.eq_ignore_ascii_case("searchResult") => return Ok(fault),
            _ => {}
        }
    }
}

fn read_item(reader: &mut Reader<'_>, start: &Element<'_>) -> Result<Item, Error> {
    let [id, title] = start.attributes(["item-id", "title"]);
    if id.is_empty() {
        return Err(bad_reply("an <item> has no item-id"));
    }
    let mut item = Item { id, title, ..Item::default() };
    if start.is_empty {
        return Ok(item);
    }
    let mut records = 0;
    loop {
        match next(reader)? {
            // A second record means that the next item has run into this one.
            Node::Open(element)
                if !is(&element, "item") && records + u8::from(is(&element, "record")) < 2 =>
            {
                records += u8::from(is(&element, "record"));
                read_part(reader, &element, &mut item)?;
            }
            Node::Close(name) if name.eq_ignore_ascii_case("field") => {
                return Err(bad_reply(format!("a <field> of item {} has a broken start tag", item.id)));
            }
            Node::Close(name) if name.eq_ignore_ascii_case("item") => return Ok(item),
            Node::Close(name) if !name.eq_ignore_ascii_case("searchResult") => {}
            _ => return Err(bad_reply(format!("item {} is never closed", item.id))),
        }
    }
}

fn read_part(reader: &mut Reader<'_>, element: &Element<'_>, item: &mut Item) -> Result<(), Error> {
    if is(element, "field") {
        let [name, data_type, label] = element.attributes(["name", "type", "label"]);
        item.fields.push(Field { name, data_type, label, value: reader.text(element, STRUCTURE)? });
    } else if is(element, "subject") {
        let [id, name] = element.attributes(["subject-id", "name"]);
        item.subjects.push(Subject { id, name });
    } else if is(element, "image") {
        let [src, data_id, numbers @ ..] =
            element.attributes(["src", "data-id", "resolution", "depth", "width", "height"]);
        let [resolution, depth, width, height] = numbers.map(measure);
        item.images.push(Image { src: unwrap_link(src), data_id, resolution, depth, width, height });
    } else if is(element, "thumbnail") {
        let [src, width, height] = element.attributes(["src", "width", "height"]);
        item.thumbnail = Thumbnail { src: unwrap_link(src), width: measure(width), height: measure(height) };
    } else if is(element, "userpage") {
        item.user_page = unwrap_link(reader.text(element, STRUCTURE)?);
    } else if is(element, "itemType") {
        let [id, name] = element.attributes(["item-type-id", "name"]);
        item.item_type = ItemType { id: measure(id), name };
    } else if is(element, "record") {
        [item.record_id] = element.attributes(["data-id"]);
    } else if is(element, "sound") {
        let [src, data_id, duration] = element.attributes(["src", "data-id", "duration"]);
        item.sounds.push(Sound { src: unwrap_link(src), data_id, duration: measure(duration) });
    } else if is(element, "video") {
        let [src, data_id, numbers @ ..] =
            element.attributes(["src", "data-id", "width", "height", "frames", "duration"]);
        let [width, height, frames, duration] = numbers.map(measure);
        item.videos.push(Video { src: unwrap_link(src), data_id, width, height, frames, duration });
    } else if is(element, "related-item") {
        let [description, forward_description, backward_description, item_id, item_title] = element
            .attributes([
                "description",
                "forward-description",
                "backward-description",
                "item-id",
                "item-title",
            ]);
        item.related.push(RelatedItem {
            description,
            forward_description,
            backward_description,
            item_id,
            item_title,
        });
    }
    Ok(())
}

/// A wrapped line became a space. One beside a URL's punctuation is that; others are kept, as in a file name.
fn unwrap_link(link: String) -> String {
    if !link.contains(' ') {
        return link;
    }
    let is_punctuation = |c: char| "/?&=".contains(c);
    link.split(' ').fold(String::new(), |mut joined, part| {
        if !(joined.is_empty() || joined.ends_with(is_punctuation) || part.starts_with(is_punctuation)) {
            joined.push(' ');
        }
        joined + part
    })
}

/// A whole number, perhaps written `69,202`, `69.202` or `69 202` by the server's locale.
fn count(text: &str) -> Option<u32> {
    text.parse().ok().or_else(|| {
        let groups: Vec<_> = text.split([',', '.', ' ', '\u{A0}', '\'']).collect();
        match groups[1..] {
            ["0" | "00"] => groups[0].parse().ok(),
            _ if groups[1..].iter().all(|group| group.len() == 3) => groups.concat().parse().ok(),
            _ => None,
        }
    })
}

/// A size or a duration. It only guides layout, so `120px` is 120 and nonsense is unknown.
fn measure(text: String) -> u32 {
    count(&text).or_else(|| text.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()).unwrap_or(0)
}
