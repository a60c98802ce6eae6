//! `vitrine read`.

use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;

use crate::export;

pub fn run(args: &export::Args) -> Result<()> {
    let items = args.read()?.items;
    let first = args.files[0].canonicalize()?;
    let folder = if first.is_dir() { &first } else { first.parent().unwrap_or(&first) };
    let mut out = BufWriter::new(std::io::stdout().lock());
    for mut item in items {
        item.retain_media(|media| {
            if let Ok(relative) = Path::new(&media.src).strip_prefix(folder) {
                media.src = relative.to_string_lossy().into_owned();
            }
            true
        });
        writeln!(out, "{}", serde_json::to_string(&item)?)?;
    }
    Ok(out.flush()?)
}
