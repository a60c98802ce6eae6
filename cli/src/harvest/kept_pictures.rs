//! The pictures that harvests have fetched, kept beside the config so that none is sent twice.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use anyhow::{Context, Result};
use pollster::block_on;
use serde::{Deserialize, Serialize};
use url::Url;
use vitrine_shared::http::{self, Request};
use vitrine_shared::sources::Download;
use vitrine_shared::{Code, Error};

use super::caller::{Caller, unless_gone};
use crate::any_source::AnySource;
use crate::hash::short_hash;
use crate::http_client::header;

/// The number is the format's version.
const FOLDER: &str = ".vitrine-pictures-1";
/// A picture whose server cannot say whether it has changed is fetched again after this, or when its record changes.
const LIFETIME: Duration = Duration::from_secs(30 * 86_400);

/// Each is a file named by the hash of its address, with a `Label` beside it.
pub struct KeptPictures {
    folder: PathBuf,
    afresh: bool,
    used: HashSet<String>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Label {
    /// In seconds since 1970.
    fetched: u64,
    /// A hash of the record that it came with.
    record: String,
    etag: Option<String>,
    last_modified: Option<String>,
}

enum Fetched {
    Unchanged,
    New(Vec<u8>, Label),
}

fn now() -> u64 {
    UNIX_EPOCH.elapsed().unwrap_or_default().as_secs()
}

impl Label {
    fn can_be_asked_about(&self) -> bool {
        self.etag.is_some() || self.last_modified.is_some()
    }

    fn is_taken_on_trust(&self, record: &str) -> bool {
        !self.can_be_asked_about()
            && self.record == record
            && now().saturating_sub(self.fetched) < LIFETIME.as_secs()
    }
}

impl KeptPictures {
    pub fn open(beside: &Path, afresh: bool) -> Self {
        Self { folder: beside.join(FOLDER), afresh, used: HashSet::new() }
    }

    fn label_of(&self, path: &Path) -> Option<Label> {
        let label = fs::read(path.with_extension("json")).ok().filter(|_| !self.afresh && path.exists())?;
        serde_json::from_slice(&label).ok()
    }

    /// The path of the picture at `url`, or `None` if it cannot be had. `record` is a hash of the record that has it.
    pub fn get(
        &mut self,
        source: &AnySource,
        caller: &Caller,
        url: &Url,
        record: &str,
    ) -> Result<Option<PathBuf>> {
        let name = short_hash(url.as_str().as_bytes());
        let path = self.folder.join(&name);
        let known = self.label_of(&path);
        if self.used.contains(&name) || known.as_ref().is_some_and(|label| label.is_taken_on_trust(record)) {
            self.used.insert(name);
            return Ok(Some(path));
        }
        let fetched = match known.filter(Label::can_be_asked_about) {
            Some(known) => caller.lightly(|| fetch(source, caller, url, &known)),
            None => caller.patiently(|| fetch(source, caller, url, &Label::default())),
        };
        match unless_gone(fetched)? {
            None => return Ok(None),
            Some(Fetched::Unchanged) => {}
            Some(Fetched::New(bytes, label)) => {
                let label = serde_json::to_vec(&Label { fetched: now(), record: record.into(), ..label })?;
                self.write(&path, &bytes, &label)
                    .with_context(|| format!("cannot write {}", path.display()))?;
            }
        }
        self.used.insert(name);
        Ok(Some(path))
    }

    /// A picture has its label only once it is whole.
    fn write(&self, path: &Path, bytes: &[u8], label: &[u8]) -> std::io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        let _ = fs::remove_file(path.with_extension("json"));
        fs::write(path, bytes)?;
        fs::write(path.with_extension("json"), label)
    }

    /// A withdrawn record's picture is kept nowhere.
    pub fn forget_unused(self) -> Result<()> {
        for path in fs::read_dir(&self.folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
            if !self.used.contains(path.file_stem().unwrap_or_default().to_string_lossy().as_ref()) {
                fs::remove_file(&path).with_context(|| format!("cannot delete {}", path.display()))?;
            }
        }
        Ok(())
    }
}

fn fetch(source: &AnySource, caller: &Caller, url: &Url, known: &Label) -> Result<Fetched, Error> {
    let url = match source.download(caller, url)? {
        Download::Bytes(bytes) => return Ok(Fetched::New(bytes, Label::default())),
        Download::From(url) => url,
    };
    let mut request = Request::get(url.to_string()).with_log_in(source.media_log_in(&url));
    request.headers.extend(known.etag.clone().map(|etag| ("If-None-Match", etag)));
    request.headers.extend(known.last_modified.clone().map(|date| ("If-Modified-Since", date)));
    let mut label = Label::default();
    let send = async |request: &Request| {
        let (reply, headers) = caller.exchange(request)?;
        (label.etag, label.last_modified) = (header(&headers, "ETag"), header(&headers, "Last-Modified"));
        Ok(reply)
    };
    let (reply, _) = block_on(http::follow_by(send, request))?;
    match reply.status {
        // A page that says that the picture is not to be had.
        200 if reply.body.trim_ascii_start().starts_with(b"<") => Err(Code::NotFound.into()),
        200 => Ok(Fetched::New(reply.body, label)),
        304 if known.can_be_asked_about() => Ok(Fetched::Unchanged),
        400..500 => Err(Code::NotFound.into()),
        status => Err(http::status_error(status)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_of_version_1_is_read() {
        let beside = tempfile::tempdir().unwrap();
        let path = beside.path().join(".vitrine-pictures-1/0123456789abcdef");
        fs::create_dir(path.parent().unwrap()).unwrap();
        fs::write(&path, "a picture").unwrap();
        // Fetched in the year 2286, so that it never expires.
        let stored = r#"{"fetched":9999999999,"record":"ab","etag":null,"last_modified":null}"#;
        fs::write(path.with_extension("json"), stored).unwrap();

        let label = KeptPictures::open(beside.path(), false).label_of(&path).unwrap();
        assert!(label.is_taken_on_trust("ab") && !label.is_taken_on_trust("cd"));
    }
}
