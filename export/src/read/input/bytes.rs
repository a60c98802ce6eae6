//! A file's bytes, gunzipped if need be, within the limit on their number.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Context, Result, ensure};
use flate2::read::MultiGzDecoder;

/// The most that one file or archive may hold, once unpacked.
pub const MOST_BYTES: u64 = 2 << 30;
/// Enough to tell a format by.
const HEAD_BYTES: u64 = 1 << 20;
const BYTES_AT_ONCE: u64 = 4 << 20;

/// How many bytes have been unpacked. The files of one archive share one.
#[derive(Clone, Default)]
pub struct Budget(Arc<AtomicU64>);

impl Budget {
    pub fn spend(&self, bytes: u64) -> Result<()> {
        let bytes = bytes.min(MOST_BYTES + 1);
        let spent = self.0.fetch_add(bytes, Ordering::Relaxed) + bytes;
        ensure!(spent <= MOST_BYTES, "it is larger than 2 GB unpacked, which is the limit; split it");
        Ok(())
    }
}

pub struct Content {
    head: Vec<u8>,
    rest: Box<dyn BufRead + Send>,
    length: u64,
}

impl Content {
    /// A gzip is measured first, so that one which is too large is refused before it takes any memory.
    pub fn open(path: &Path, budget: &Budget) -> Result<Self> {
        let mut file = File::open(path)?;
        let mut length = file.metadata()?.len();
        ensure!(length <= MOST_BYTES, "it is larger than 2 GB, which is the limit; split it");
        if is_gzip(&mut file)? {
            let mut unpacked =
                BufReader::with_capacity(1 << 16, MultiGzDecoder::new(&file).take(MOST_BYTES + 1));
            length = io::copy(&mut unpacked, &mut io::sink()).context("its gzip is cut off or damaged")?;
            budget.spend(length)?;
        }
        let mut rest = BufReader::new(plain(file)?);
        let mut head = Vec::new();
        rest.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
        Ok(Self { head, rest: Box::new(rest), length })
    }

    pub fn head(&self) -> &[u8] {
        &self.head
    }

    pub fn into_bytes(mut self) -> Result<Vec<u8>> {
        self.head.reserve_exact((self.length as usize).saturating_sub(self.head.len()));
        self.rest.take(MOST_BYTES).read_to_end(&mut self.head)?;
        Ok(self.head)
    }

    /// Some megabytes of whole lines at a time. The next are unpacked while the last are in use.
    pub fn into_pieces(mut self) -> impl Iterator<Item = Result<Vec<u8>>> {
        let (sender, receiver) = std::sync::mpsc::sync_channel(0);
        let pieces = std::iter::from_fn(move || self.next_lines().transpose());
        std::thread::spawn(move || pieces.into_iter().try_for_each(|piece| sender.send(piece)));
        receiver.into_iter()
    }

    fn next_lines(&mut self) -> Result<Option<Vec<u8>>> {
        let mut bytes = std::mem::take(&mut self.head);
        self.rest.by_ref().take(BYTES_AT_ONCE).read_to_end(&mut bytes)?;
        self.rest.read_until(b'\n', &mut bytes)?;
        Ok(Some(bytes).filter(|bytes| !bytes.is_empty()))
    }
}

fn is_gzip(file: &mut File) -> Result<bool> {
    let mut mark = Vec::new();
    file.rewind()?;
    file.by_ref().take(2).read_to_end(&mut mark)?;
    file.rewind()?;
    Ok(mark == [0x1F, 0x8B])
}

/// The file from its start, gunzipped if it is a gzip.
pub fn plain(mut file: File) -> Result<Box<dyn Read + Send>> {
    Ok(if is_gzip(&mut file)? { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) })
}
