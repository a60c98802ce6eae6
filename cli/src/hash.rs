//! Names for things by their content.

use std::fs::File;
use std::io;
use std::path::Path;

use sha2::{Digest, Sha256};

pub fn short_hash(bytes: &[u8]) -> String {
    shortened(&Sha256::digest(bytes))
}

/// The same, without holding a master scan of gigabytes in memory.
pub fn short_hash_of_file(path: &Path) -> io::Result<String> {
    let mut hasher = Sha256::new();
    io::copy(&mut File::open(path)?, &mut hasher)?;
    Ok(shortened(&hasher.finalize()))
}

fn shortened(digest: &[u8]) -> String {
    digest[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}
