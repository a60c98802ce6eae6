//! Reads an old file a member at a time, since each format added members at the end.

use serde::Deserialize;
use vitrine_shared::Error;

use crate::fetch::{File, damaged};

pub struct Decoder<'a> {
    format: u32,
    file: &'a File,
    rest: &'a [u8],
}

impl<'a> Decoder<'a> {
    pub fn new(format: u32, file: &'a File) -> Self {
        Self { format, file, rest: &file.bytes }
    }

    pub fn damaged(&self) -> Error {
        damaged(&self.file.id.path())
    }

    pub fn take<T: Deserialize<'a>>(&mut self) -> Result<T, Error> {
        let (value, rest) = postcard::take_from_bytes(self.rest).map_err(|_| self.damaged())?;
        self.rest = rest;
        Ok(value)
    }

    /// A member that files have had for sure since this format. An earlier file may end before it.
    pub fn take_since<T: Deserialize<'a> + Default>(&mut self, format: u32) -> Result<T, Error> {
        if self.format < format && self.rest.is_empty() { Ok(T::default()) } else { self.take() }
    }
}
