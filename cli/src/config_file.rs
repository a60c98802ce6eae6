//! Reads `vitrine.toml` from disk.

use std::path::Path;

use anyhow::{Context, Result};
use vitrine_shared::config::Config;
use vitrine_shared::sources::Source;
use vitrine_shared::xml;

pub struct ConfigFile {
    pub text: String,
    pub config: Config,
}

impl ConfigFile {
    /// Takes the file in whatever encoding Notepad saved it.
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        Self::parse(xml::decode(&bytes, "", None).text.into_owned())
            .with_context(|| path.display().to_string())
    }

    pub fn parse(text: String) -> Result<Self> {
        Ok(Self { config: Config::parse(&text)?, text })
    }

    /// Each source, with its log-in from the environment.
    pub fn sources(&self) -> Result<Vec<Source>> {
        anyhow::ensure!(!self.config.sources.is_empty(), "the config has no [[source]]");
        let with_log_in = |config| Ok(Source::new(config, |name| std::env::var(name).ok())?);
        self.config.sources.iter().cloned().map(with_log_in).collect()
    }
}
