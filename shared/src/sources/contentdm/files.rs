//! Where CONTENTdm serves an item's pictures and files.

use serde_json::Value;

use crate::Media;
use crate::plan::Record;

/// One collection of one site.
pub struct Collection<'a> {
    /// With no slash at its end.
    pub site: &'a str,
    pub alias: &'a str,
}

impl Collection<'_> {
    pub fn page(&self, pointer: &str) -> String {
        format!("{}/digital/collection/{}/id/{pointer}", self.site, self.alias)
    }

    /// A compound object has this, and no picture of its own.
    pub fn thumbnail(&self, pointer: &str) -> Media {
        media(format!(
            "{}/digital/api/singleitem/collection/{}/id/{pointer}/thumbnail",
            self.site, self.alias
        ))
    }

    pub fn picture(&self, pointer: &str, longest: u32) -> Media {
        media(format!(
            "{}/iiif/2/{}:{pointer}/full/!{longest},{longest}/0/default.jpg",
            self.site, self.alias
        ))
    }

    fn original(&self, pointer: &str) -> Media {
        media(format!("{}/digital/api/collection/{}/id/{pointer}/download", self.site, self.alias))
    }

    /// `parts` is what the server says of the compound object that is `record`.
    pub(super) fn add_parts(&self, record: &mut Record, parts: &Value) {
        self.add_pages(record, parts);
        // A PDF that was split into pages is still kept whole, under the object's own pointer.
        if parts["type"] == "Document-PDF" {
            record.downloads.push(Media { id: format!("{}.pdf", record.id), ..self.original(&record.id) });
        }
    }

    /// `name` is the file's, such as `571.mp3`.
    pub(super) fn add_file(&self, record: &mut Record, pointer: &str, name: &str) {
        let original = || self.original(pointer);
        let extension = name.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
        match extension.as_str() {
            "mp3" | "m4a" | "wav" | "ogg" => record.sounds.push(original()),
            "mp4" | "m4v" | "webm" => record.videos.push(original()),
            "jp2" | "jpg" | "jpeg" | "tif" | "tiff" | "png" | "gif" | "pdf" | "pdfpage" => {
                record.thumbnail.get_or_insert_with(|| self.picture(pointer, 400));
                record.images.push(self.picture(pointer, 1_200));
            }
            _ => {}
        }
        if extension == "pdf" {
            record.downloads.push(Media { id: name.into(), ..original() });
        }
    }

    /// Pages lie under any depth of nodes, and one alone is an object in place of a list.
    fn add_pages(&self, record: &mut Record, node: &Value) {
        match (node, node.get("pageptr").and_then(super::number)) {
            (_, Some(pointer)) => {
                self.add_file(record, &pointer.to_string(), node["pagefile"].as_str().unwrap_or_default())
            }
            (Value::Array(nodes), _) => nodes.iter().for_each(|node| self.add_pages(record, node)),
            (Value::Object(_), _) => {
                ["page", "node"].iter().for_each(|key| self.add_pages(record, &node[key]))
            }
            _ => {}
        }
    }
}

fn media(src: String) -> Media {
    Media { src, ..Media::default() }
}
