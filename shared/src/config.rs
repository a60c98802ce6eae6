//! `vitrine.toml`. Each value is checked as it is read, so an error can name its line.

use serde::Deserialize;

use crate::settings::values;
pub use crate::settings::{
    AllRows, ByColumn, Columns, ExportConfig, FlagSetting, HostRule, ItemType, Jobs, JsonConfig, Kind,
    Labels, OriginRule, PublicRows, PublishConfig, SearchConfig, Separator, SiteConfig, SourceConfig,
    StatedRules, Syntax,
};
use crate::sources;

/// The newest version of the file's format. A file that names none is version 1.
pub const FORMAT_VERSION: u32 = 1;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Config {
    /// Read first, by [`Outline`].
    #[serde(default, rename = "version")]
    _version: u32,
    /// Absent: any origin.
    pub allowed_origins: Option<Vec<OriginRule>>,
    #[serde(default)]
    pub cache: CacheConfig,
    pub rate_limit: Option<RateLimit>,
    /// Seconds for which a search of several sources waits for the slowest.
    #[serde(default = "default_patience", deserialize_with = "values::timeout")]
    pub patience: f64,
    /// The calls, to sources and to the cache, that the plan allows one request.
    #[serde(default = "default_subrequests", deserialize_with = "values::at_least_one")]
    pub subrequests: u32,
    pub export: Option<ExportConfig>,
    #[serde(default)]
    pub search: SearchConfig,
    #[serde(default)]
    pub site: SiteConfig,
    #[serde(default)]
    pub labels: Labels,
    #[serde(default)]
    pub publish: PublishConfig,
    #[serde(default, rename = "source")]
    pub sources: Vec<SourceConfig>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct CacheConfig {
    /// Seconds for which an answer is served without asking the repository.
    pub fresh: u32,
    /// Seconds after that for which it is served at once and refreshed behind.
    pub stale: u32,
    /// Means nothing. Changing it changes the config, and so empties the cache.
    pub generation: u32,
}

impl Default for CacheConfig {
    fn default() -> Self {
        Self { fresh: 300, stale: 604_800, generation: 0 }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RateLimit {
    #[serde(deserialize_with = "values::at_least_one")]
    pub requests: u32,
    #[serde(deserialize_with = "values::rate_period")]
    pub period: u32,
}

fn default_subrequests() -> u32 {
    crate::limits::SUBREQUESTS
}

fn default_patience() -> f64 {
    3.0
}

/// What must be known before the rest is read.
#[derive(Deserialize)]
struct Outline {
    version: Option<u32>,
    search: Option<serde::de::IgnoredAny>,
    site: Option<serde::de::IgnoredAny>,
    labels: Option<serde::de::IgnoredAny>,
    publish: Option<serde::de::IgnoredAny>,
}

/// What is wrong with a config file. It never quotes the line, which could hold a password.
#[derive(Debug, PartialEq, Eq)]
pub struct ConfigError(String);

impl std::fmt::Display for ConfigError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ConfigError {}

impl Config {
    pub fn parse(text: &str) -> Result<Self, ConfigError> {
        let locate = |error: toml::de::Error| locate(&error, text);
        let Outline { version, search, site, labels, publish } = toml::from_str(text).map_err(locate)?;
        if let Some(version) = version.filter(|version| !(1..=FORMAT_VERSION).contains(version)) {
            return Err(ConfigError(format!(
                "the file is version {version}, and this Vitrine reads version {FORMAT_VERSION}"
            )));
        }
        let mut config: Self = toml::from_str(text).map_err(locate)?;
        config.sources.iter_mut().for_each(|source| source.is_of_snapshot = config.publish.snapshot);
        config.export.iter_mut().for_each(|export| export.languages.clone_from(&config.site.languages));
        if config.sources.is_empty()
            && config.export.is_none()
            && search.or(site).or(labels).or(publish).is_none()
        {
            return Err(ConfigError(
                "there is no source: add a [[source]] with a name, a kind and a url".into(),
            ));
        }
        config.check_sources().map_err(ConfigError)?;
        Ok(config)
    }

    /// `[export]`, or what holds when there is none.
    pub fn export_or_default(&self) -> ExportConfig {
        let mut export = self.export.clone().unwrap_or_default();
        export.languages.clone_from(&self.site.languages);
        export
    }

    fn check_sources(&self) -> Result<(), String> {
        for (index, source) in self.sources.iter().enumerate() {
            let name = &source.name;
            if self.sources[..index].iter().any(|other| other.secret_names() == source.secret_names()) {
                return Err(format!("two sources are named \"{name}\": rename one"));
            }
            sources::check_config(source).map_err(|problem| format!("source \"{name}\": {problem}"))?;
        }
        Ok(())
    }
}

fn locate(error: &toml::de::Error, text: &str) -> ConfigError {
    let mut message =
        error.message().replace("unknown field", "unknown key").replace("missing field", "missing key");
    if ["`username`", "`password`"].iter().any(|key| message.contains(key)) {
        message =
            "credentials do not go in this file: set the secrets NAME_USERNAME and NAME_PASSWORD".into();
    }
    ConfigError(match error.span().and_then(|span| text.get(..span.start)) {
        Some(before) => format!("line {}: {message}", before.matches('\n').count() + 1),
        None => message,
    })
}
