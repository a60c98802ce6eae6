//! Reads `vitrine.toml` from disk.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result};
use vitrine_shared::config::Config;
use vitrine_shared::lake::SchemaSource;
use vitrine_shared::sources::Source;
use vitrine_shared::xml;

pub struct ConfigFile {
    pub text: String,
    pub config: Config,
    /// The text of each schema that is a file, by the name of the variable that gives it to a Worker.
    pub schemas: HashMap<String, String>,
}

impl ConfigFile {
    pub fn read(path: &Path) -> Result<Self> {
        let mut file = Self::parse(read_text(path)?).with_context(|| path.display().to_string())?;
        for source in &file.config.sources {
            if let Some(name) = source.schema.as_ref().filter(|place| !SchemaSource::is_remote(place)) {
                file.schemas
                    .insert(source.binding("SCHEMA"), read_text(&path.with_file_name("").join(name))?);
            }
        }
        Ok(file)
    }

    pub fn parse(text: String) -> Result<Self> {
        Ok(Self { config: Config::parse(&text)?, text, schemas: HashMap::new() })
    }

    /// Each source, with its log-in from the environment.
    pub fn sources(&self) -> Result<Vec<Source>> {
        anyhow::ensure!(!self.config.sources.is_empty(), "the config has no [[source]]");
        let with_log_in = |config| {
            Ok(vitrine_index::source(config, |name| {
                self.schemas.get(name).cloned().or_else(|| std::env::var(name).ok())
            })?)
        };
        self.config.sources.iter().cloned().map(with_log_in).collect()
    }
}

/// Takes the file in whatever encoding Notepad saved it.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(xml::decode(&bytes, "", None).text.into_owned())
}
