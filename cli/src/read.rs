//! `vitrine read`.

use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;

use crate::export;

const ITEMS_AT_ONCE: usize = 4_096;

pub fn run(args: &export::Args) -> Result<()> {
    let export = args.open()?;
    let mut out = BufWriter::new(std::io::stdout().lock());
    export.publish(None, |collection| {
        // Every item is made even if nobody reads on, so that the summary is true.
        let mut written = Ok(());
        for start in (0..collection.len()).step_by(ITEMS_AT_ONCE) {
            for mut item in collection.items_at(start..collection.len().min(start + ITEMS_AT_ONCE)) {
                item.retain_media(|media| {
                    media.src = relative(&media.src, export.tree()).unwrap_or_else(|| media.src.clone());
                    true
                });
                written = written.and_then(|()| writeln!(out, "{}", serde_json::to_string(&item)?));
            }
        }
        Ok(written.and_then(|()| out.flush())?)
    })
}

/// A file's path from `folder`, which it is in or beside.
fn relative(src: &str, folder: &Path) -> Option<String> {
    let path = Path::new(src);
    let beside = || Some(Path::new("..").join(path.strip_prefix(folder.parent()?).ok()?));
    Some(path.strip_prefix(folder).ok().map(Path::to_owned).or_else(beside)?.to_string_lossy().into_owned())
}
