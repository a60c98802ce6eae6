//! A TIFF's directories and their tags, by the `tiff` crate.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::Result;
use tiff::Directory;
use tiff::decoder::ifd::Value;
use tiff::decoder::{Decoder, IfdDecoder};
use tiff::tags::{ByteOrder, IfdPointer, Tag};

use crate::pictures::header::damaged;
use crate::pictures::size::Size;

pub struct Tiff {
    decoder: Decoder<BufReader<File>>,
    pub length: u64,
}

pub struct Tags<'a>(IfdDecoder<'a>);

impl Tiff {
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::open(path)?;
        Ok(Self {
            length: file.metadata()?.len(),
            decoder: Decoder::new(BufReader::new(file)).map_err(damaged)?,
        })
    }

    pub fn is_big_endian(&self) -> bool {
        self.decoder.byte_order() == ByteOrder::BigEndian
    }

    pub fn first(&mut self) -> Option<IfdPointer> {
        self.decoder.ifd_pointer()
    }

    pub fn directory(&mut self, at: IfdPointer) -> Result<Directory> {
        self.decoder.read_directory(at).map_err(damaged)
    }

    pub fn tags<'a>(&'a mut self, directory: &'a Directory) -> Tags<'a> {
        Tags(self.decoder.read_directory_tags(directory))
    }
}

impl Tags<'_> {
    pub fn has(&self, tag: Tag) -> bool {
        self.0.find_entry(tag).is_some()
    }

    /// Empty if the tag is absent.
    pub fn numbers<T: TryFrom<u64>>(&mut self, tag: Tag) -> Result<Vec<T>> {
        Ok(self.0.find_tag_unsigned_vec(tag).map_err(damaged)?.unwrap_or_default())
    }

    pub fn number<T: TryFrom<u64>>(&mut self, tag: Tag) -> Result<Option<T>> {
        Ok(self.numbers(tag)?.into_iter().next())
    }

    pub fn bytes(&mut self, tag: Tag) -> Result<Option<Vec<u8>>> {
        self.0.find_tag(tag).and_then(|value| value.map(Value::into_u8_vec).transpose()).map_err(damaged)
    }

    pub fn ratio(&mut self, tag: Tag) -> Option<f64> {
        match self.0.find_tag(tag) {
            Ok(Some(Value::Rational(above, below))) => Some(f64::from(above) / f64::from(below)),
            _ => None,
        }
    }

    pub fn children(&mut self) -> Vec<IfdPointer> {
        self.0.get_tag(Tag::SubIfd).and_then(Value::into_ifd_vec).unwrap_or_default()
    }

    pub fn size(&mut self) -> Result<Size> {
        let sides = self.number(Tag::ImageWidth)?.zip(self.number(Tag::ImageLength)?);
        sides.map(|(width, height)| Size { width, height }).ok_or_else(|| damaged("no size"))
    }
}
