//! Writes a reply as well-formed XML that `docs/ibase.xsd` accepts.

use std::fmt::Display;

use super::reply::{Fault, Item, Page, Reply};
use crate::xml::escape;

type Attributes<'a> = &'a [(&'a str, &'a dyn Display)];

pub fn write(reply: &Reply) -> String {
    let mut xml = Writer { text: "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".into(), depth: 0 };
    xml.parent("searchResult", &[], |xml| match reply {
        Reply::Page(page) => write_page(xml, page),
        Reply::Fault(fault) => write_fault(xml, fault),
    });
    xml.text
}

fn write_fault(xml: &mut Writer, fault: &Fault) {
    xml.parent("error", &[], |xml| {
        xml.leaf("description", &[], &fault.description);
        if !fault.detail.is_empty() {
            xml.leaf("detail", &[], &fault.detail);
        }
    });
}

fn write_page(xml: &mut Writer, page: &Page) {
    let metadata: Attributes = &[
        ("pageIndex", &page.page_index),
        ("resultsPerPage", &page.results_per_page),
        ("brief", &page.brief),
        ("results", &page.results),
    ];
    xml.parent("searchMetaData", metadata, |xml| xml.leaf("criteria", &[], &page.criteria));
    for item in &page.items {
        xml.parent("item", &[("item-id", &item.id), ("title", &item.title)], |xml| write_item(xml, item));
    }
}

fn write_item(xml: &mut Writer, item: &Item) {
    let Item { thumbnail, item_type, .. } = item;
    xml.void(
        "thumbnail",
        &[("src", &thumbnail.src), ("width", &thumbnail.width), ("height", &thumbnail.height)],
    );
    xml.leaf("userpage", &[], &item.user_page);
    xml.void("itemType", &[("item-type-id", &item_type.id), ("name", &item_type.name)]);
    xml.parent("record", &[("data-id", &item.record_id)], |xml| {
        for field in &item.fields {
            xml.leaf(
                "field",
                &[("name", &field.name), ("type", &field.data_type), ("label", &field.label)],
                &field.value,
            );
        }
    });
    for image in &item.images {
        xml.void(
            "image",
            &[
                ("src", &image.src),
                ("data-id", &image.data_id),
                ("resolution", &image.resolution),
                ("depth", &image.depth),
                ("width", &image.width),
                ("height", &image.height),
            ],
        );
    }
    for sound in &item.sounds {
        xml.void("sound", &[("src", &sound.src), ("data-id", &sound.data_id), ("duration", &sound.duration)]);
    }
    for video in &item.videos {
        xml.void(
            "video",
            &[
                ("src", &video.src),
                ("data-id", &video.data_id),
                ("width", &video.width),
                ("height", &video.height),
                ("frames", &video.frames),
                ("duration", &video.duration),
            ],
        );
    }
    for subject in &item.subjects {
        xml.void("subject", &[("subject-id", &subject.id), ("name", &subject.name)]);
    }
    for related in &item.related {
        xml.void(
            "related-item",
            &[
                ("description", &related.description),
                ("forward-description", &related.forward_description),
                ("backward-description", &related.backward_description),
                ("item-id", &related.item_id),
                ("item-title", &related.item_title),
            ],
        );
    }
}

struct Writer {
    text: String,
    depth: usize,
}

impl Writer {
    fn start(&mut self, name: &str, attributes: Attributes) {
        self.text.extend([&"  ".repeat(self.depth), "<", name]);
        for (key, value) in attributes {
            self.text.extend([" ", key, "=\""]);
            escape(&value.to_string(), &mut self.text);
            self.text.push('"');
        }
    }

    fn void(&mut self, name: &str, attributes: Attributes) {
        self.start(name, attributes);
        self.text.push_str("/>\n");
    }

    fn leaf(&mut self, name: &str, attributes: Attributes, text: &str) {
        self.start(name, attributes);
        self.text.push('>');
        escape(text, &mut self.text);
        self.text.extend(["</", name, ">\n"]);
    }

    fn parent(&mut self, name: &str, attributes: Attributes, children: impl FnOnce(&mut Self)) {
        self.start(name, attributes);
        self.text.push_str(">\n");
        self.depth += 1;
        children(self);
        self.depth -= 1;
        self.text.extend([&"  ".repeat(self.depth), "</", name, ">\n"]);
    }
}
