//! From the manifest to the root, in whichever format it names.

use vitrine_shared::{Code, Error};

use crate::fetch::{File, Files, Session, damaged};
use crate::format::{FORMAT_VERSION, FileId, MANIFEST};
use crate::read::{Opened, decode};

struct Manifest<'a> {
    format: u32,
    root: &'a str,
}

/// A build writes these two members first, and neither has an escape. So no reader of JSON need be downloaded.
fn read_manifest(text: &str) -> Option<Manifest<'_>> {
    let member = |name: &str| {
        let mut parts = text.split(['{', '}', ',', ':']).map(str::trim_ascii);
        parts.find(|part| part.trim_matches('"') == name).and_then(|_| parts.next())
    };
    let format = member("format").filter(|_| text.trim_ascii_end().ends_with('}'))?.parse().ok()?;
    Some(Manifest { format, root: member("root").unwrap_or_default().trim_matches('"') })
}

pub async fn open(session: &Session<'_>, files: &impl Files) -> Result<Opened, Error> {
    let bytes = files
        .fetch_all(vec![MANIFEST.into()])
        .await?
        .pop()
        .ok_or_else(Error::out_of_calls)?
        .unwrap_or_default();
    let Manifest { format, root } =
        str::from_utf8(&bytes).ok().and_then(read_manifest).ok_or_else(|| damaged(MANIFEST))?;
    let oldest = if cfg!(feature = "compat") { 1 } else { FORMAT_VERSION };
    if !(oldest..=FORMAT_VERSION).contains(&format) {
        let [found, known] = [format, FORMAT_VERSION].map(|number| number.to_string());
        let detail = [
            "the index has format ",
            &found,
            " and this Vitrine reads up to ",
            &known,
            ": use the vitrine.js that was built with it",
        ];
        return Err(Error::with_detail(Code::IndexTooNew, detail.concat()));
    }
    let id = FileId::from_path(root).ok_or_else(|| damaged(MANIFEST))?;
    loop {
        if let Some(file) = session.settle(session.file(id))? {
            return read_root(format, &file);
        }
        session.fetch_wanted(files).await?;
    }
}

fn read_root(format: u32, file: &File) -> Result<Opened, Error> {
    match format {
        #[cfg(feature = "compat")]
        ..FORMAT_VERSION => crate::compat::open(format, file),
        _ => Opened::of(decode(file)?),
    }
}
