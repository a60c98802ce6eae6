//! `[publish]`: what a folder for wrangler holds, so that `vitrine publish` needs no flags.

use serde::Deserialize;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct PublishConfig {
    /// Whether the Worker answers from a snapshot among its own files, and asks the sources only for what that lacks.
    pub snapshot: bool,
    /// The export to read again, as a path from the config's folder.
    pub export: Option<String>,
}
