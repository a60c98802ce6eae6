//! `vitrine read`.

use std::io::{BufWriter, Write};

use anyhow::Result;
use vitrine_shared::Item;

use crate::export;

pub fn run(args: &export::Args) -> Result<()> {
    let opened = args.open()?;
    let mut collection = opened.export.collection(&opened.config, None)?;
    let mut out = BufWriter::new(std::io::stdout().lock());
    let mut print = |mut item: Item| {
        item.retain_media(|media| {
            media.src = opened.export.relative(&media.src);
            true
        });
        writeln!(out, "{}", serde_json::to_string(&item)?)
    };
    // Every item is made even if nobody reads on, so that the summary is true.
    let mut written = Ok(());
    collection.for_each_item(|item| {
        if written.is_ok() {
            written = print(item);
        }
    });
    let written = written.and_then(|()| out.flush());
    eprint!("{}", collection.summary());
    Ok(written?)
}
