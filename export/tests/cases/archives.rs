//! Writes archives and workbooks byte by byte, so that a test can put in them what no tool would.

use std::io::Write;
use std::path::Path;

use flate2::write::{DeflateEncoder, GzEncoder};
use flate2::{Compression, Crc};

pub struct Entry {
    name: String,
    bytes: Vec<u8>,
    stated_size: u32,
    links_to: Option<String>,
}

impl Entry {
    pub fn file(name: &str, content: impl Into<Vec<u8>>) -> Self {
        let bytes = content.into();
        Self { name: name.to_owned(), stated_size: bytes.len() as u32, bytes, links_to: None }
    }

    /// States a size, and holds nothing.
    pub fn claiming(name: &str, stated_size: u32) -> Self {
        Self { stated_size, ..Self::file(name, "") }
    }

    /// A symbolic link, for a tar.
    pub fn link(name: &str, target: &Path) -> Self {
        Self { links_to: Some(target.display().to_string()), ..Self::file(name, "") }
    }
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn tar(entries: &[Entry]) -> Vec<u8> {
    const BLOCK: usize = 512;
    let mut archive: Vec<u8> = Vec::new();
    for entry in entries {
        archive.extend(tar_header(entry));
        archive.extend(&entry.bytes);
        archive.resize(archive.len().next_multiple_of(BLOCK), 0);
    }
    archive.extend([0_u8; 2 * BLOCK]);
    archive
}

fn tar_header(entry: &Entry) -> [u8; 512] {
    fn put(field: &mut [u8], text: &str) {
        field[..text.len()].copy_from_slice(text.as_bytes());
    }
    let mut header = [0_u8; 512];
    put(&mut header[..100], &entry.name);
    put(&mut header[100..108], "0000644");
    put(&mut header[124..136], &format!("{:011o}", entry.stated_size));
    match &entry.links_to {
        Some(target) => put(&mut header[156..257], &format!("2{target}")),
        None => header[156] = b'0',
    }
    put(&mut header[257..263], "ustar");
    put(&mut header[263..265], "00");
    // The checksum counts its own field as spaces.
    header[148..156].fill(b' ');
    let checksum: u32 = header.iter().copied().map(u32::from).sum();
    put(&mut header[148..156], &format!("{checksum:06o}\0"));
    header
}

/// Little-endian numbers, each given with its width in bytes.
fn numbers(pairs: &[(usize, usize)]) -> Vec<u8> {
    pairs.iter().flat_map(|&(value, width)| value.to_le_bytes().into_iter().take(width)).collect()
}

pub fn zip(entries: &[Entry]) -> Vec<u8> {
    let mut archive: Vec<u8> = Vec::new();
    let mut directory: Vec<u8> = Vec::new();
    for Entry { name, bytes, stated_size, .. } in entries {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(bytes).unwrap();
        let packed = encoder.finish().unwrap();
        let mut crc = Crc::new();
        crc.update(bytes);
        let in_both_headers = numbers(&[
            (20, 2),        // The version needed.
            (0x800, 2),     // Names are UTF-8.
            (8, 2),         // Deflate.
            (0x21_0000, 4), // 1 January 1980.
            (crc.sum() as usize, 4),
            (packed.len(), 4),
            (*stated_size as usize, 4),
            (name.len(), 2),
            (0, 2),
        ]);

        directory.extend(b"PK\x01\x02\x14\0");
        directory.extend(&in_both_headers);
        directory.extend([0_u8; 10]);
        directory.extend(numbers(&[(archive.len(), 4)]));
        directory.extend(name.bytes());

        archive.extend(b"PK\x03\x04");
        archive.extend(in_both_headers);
        archive.extend(name.bytes());
        archive.extend(packed);
    }
    let count = entries.len();
    let end = numbers(&[(0, 4), (count, 2), (count, 2), (directory.len(), 4), (archive.len(), 4), (0, 2)]);
    [archive, directory, b"PK\x05\x06".to_vec(), end].concat()
}

/// Each sheet is a name and rows of text, whose cells are parted by commas.
pub fn workbook(sheets: &[(&str, &[&str])]) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="{RELATIONS}/{kind}" Target="{target}"/>"#)
    };
    let (mut names, mut relations, mut worksheets) = (String::new(), String::new(), Vec::new());
    for (at, (name, rows)) in sheets.iter().enumerate() {
        names += &format!(r#"<sheet name="{name}" r:id="s{at}"/>"#);
        relations += &relation(&format!("s{at}"), "worksheet", &format!("worksheets/{at}.xml"));
        worksheets.push(Entry::file(&format!("xl/worksheets/{at}.xml"), worksheet(rows)));
    }
    let root = relation("r", "officeDocument", "xl/workbook.xml");
    let book = format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{names}</sheets></workbook>"#);
    let mut entries = vec![
        Entry::file("[Content_Types].xml", "<Types/>"),
        Entry::file("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        Entry::file("xl/workbook.xml", book),
        Entry::file("xl/_rels/workbook.xml.rels", format!("<Relationships>{relations}</Relationships>")),
    ];
    entries.extend(worksheets);
    zip(&entries)
}

fn worksheet(rows: &[&str]) -> String {
    let mut xml = String::new();
    for row in rows {
        xml += "<row>";
        for cell in row.split(',') {
            let text = cell.replace('&', "&amp;").replace('<', "&lt;");
            xml += &format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#);
        }
        xml += "</row>";
    }
    format!("<worksheet><sheetData>{xml}</sheetData></worksheet>")
}
