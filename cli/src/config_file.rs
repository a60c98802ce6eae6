//! Reads `vitrine.toml` from disk.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use vitrine_pages::Renderer;
use vitrine_shared::config::{Config, Labels, SiteConfig};
use vitrine_shared::lake::SchemaSource;
use vitrine_shared::xml;

use crate::any_source::AnySource;
use crate::cloudflare::{ASSETS, SECRETS};

pub struct ConfigFile {
    pub text: String,
    pub config: Config,
    /// The text of each file that the config names, by the name of the variable that gives it to a Worker.
    pub files: HashMap<String, String>,
    /// `None` for one that is not on disk.
    folder: Option<PathBuf>,
}

/// How the site's pages look.
#[derive(Default)]
pub struct Look {
    pub site: SiteConfig,
    pub labels: Labels,
    template: Option<String>,
}

impl Look {
    pub fn renderer(&self) -> Result<Renderer> {
        Ok(Renderer::new(&self.site, self.template.clone())?)
    }
}

/// Each file that the config names, after the variable that gives it to a Worker.
pub fn named_files(config: &Config) -> Vec<(String, &str)> {
    let schemas = config.sources.iter().filter_map(|source| {
        let path = source.schema.as_deref().filter(|place| !SchemaSource::is_remote(place))?;
        Some((source.binding("SCHEMA"), path))
    });
    let template =
        config.site.template.as_deref().map(|path| (SiteConfig::TEMPLATE_BINDING.to_owned(), path));
    schemas.chain(template).collect()
}

impl ConfigFile {
    pub fn look(&self) -> Look {
        Look {
            site: self.config.site.clone(),
            labels: self.config.labels.clone(),
            template: self.files.get(SiteConfig::TEMPLATE_BINDING).cloned(),
        }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let mut file = Self::parse(read_text(path)?).with_context(|| path.display().to_string())?;
        for (binding, name) in named_files(&file.config) {
            file.files.insert(binding, read_text(&path.with_file_name("").join(name))?);
        }
        file.look().renderer()?;
        file.folder = Some(path.with_file_name(""));
        Ok(file)
    }

    pub fn parse(text: String) -> Result<Self> {
        Ok(Self { config: Config::parse(&text)?, text, files: HashMap::new(), folder: None })
    }

    /// The folder of the snapshot that its Worker answers from, if it has one.
    pub fn own_snapshot(&self) -> Option<PathBuf> {
        Some(self.folder.as_ref().filter(|_| self.config.publish.snapshot)?.join(ASSETS))
    }

    /// From the environment, or else from the file beside the config, since a scheduler has no shell's variables.
    pub fn secret(&self, name: &str) -> Option<String> {
        let in_file = || {
            let text = read_text(&self.folder.as_ref()?.join(SECRETS)).ok()?;
            let line =
                text.lines().filter_map(|line| line.split_once('=')).rfind(|(own, _)| own.trim() == name);
            let value = line?.1.trim();
            let unquoted =
                ['\'', '"', '`'].into_iter().find_map(|quote| value.strip_prefix(quote)?.strip_suffix(quote));
            Some(unquoted.unwrap_or(value).to_owned())
        };
        std::env::var(name).ok().or_else(in_file)
    }

    /// Each source, with its log-in.
    pub fn sources(&self) -> Result<Vec<AnySource>> {
        anyhow::ensure!(!self.config.sources.is_empty(), "the config has no [[source]]");
        let with_log_in = |config| {
            Ok(AnySource::new(config, |name| self.files.get(name).cloned().or_else(|| self.secret(name)))?)
        };
        self.config.sources.iter().cloned().map(with_log_in).collect()
    }
}

/// Takes the file in whatever encoding Notepad saved it.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(xml::decode(&bytes, "", None).text.into_owned())
}
