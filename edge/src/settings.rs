//! The config and secrets, checked once and ready to use.

use std::cell::OnceCell;

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use sha2::{Digest, Sha256};
use vitrine_pages::Renderer;
use vitrine_shared::config::{Config, SiteConfig};
use vitrine_shared::sources::Source;
use vitrine_shared::{About, Code, Error};

use crate::media::Signer;
use crate::snapshot;

const CONFIG: &str = "VITRINE_CONFIG";
const MEDIA_KEY: &str = "VITRINE_MEDIA_KEY";
const SHORTEST_KEY: usize = 16;
/// Raised when what is cached changes its shape or its rules, so that no older entry is served.
const CACHE_FORMAT: &str = "5";

pub struct Settings {
    pub config: Config,
    /// What answers a visitor: the config's sources, or else the snapshot of them.
    pub sources: Vec<Source>,
    /// With a snapshot, those of the config's sources that can be searched.
    pub behind: Vec<Source>,
    pub signer: Signer,
    /// Changes with the config, a secret, the snapshot or the release. Every cache key holds it.
    pub fingerprint: String,
    /// Changes with the snapshot. Unlike the fingerprint, no secret goes into it.
    build: String,
    template: Option<String>,
    renderer: OnceCell<Result<Renderer, Error>>,
}

impl Settings {
    /// `binding` looks up a variable or a secret.
    pub fn load(binding: impl Fn(&str) -> Option<String>) -> Result<Self, Error> {
        let misconfigured = |detail: String| Error::with_detail(Code::Misconfigured, detail);
        let text = binding(CONFIG)
            .ok_or_else(|| misconfigured(format!("set {CONFIG} to the text of vitrine.toml")))?;
        let config = Config::parse(&text).map_err(|error| misconfigured(format!("{CONFIG}: {error}")))?;
        if config.sources.is_empty() {
            return Err(misconfigured(format!("{CONFIG} has no [[source]]")));
        }
        let (listed, searched): (Vec<_>, Vec<_>) =
            config.sources.iter().partition(|source| source.kind.is_only_harvested());
        if let Some(source) = listed.first().filter(|_| !config.publish.snapshot) {
            return Err(Error::only_harvested(source));
        }
        let key = binding(MEDIA_KEY).filter(|key| key.len() >= SHORTEST_KEY).ok_or_else(|| {
            misconfigured(format!("set the secret {MEDIA_KEY} to {SHORTEST_KEY} or more random characters"))
        })?;
        let sources: Vec<Source> = searched
            .into_iter()
            .map(|source| vitrine_index::source(source.clone(), &binding))
            .collect::<Result<_, _>>()?;

        let secrets = sources.iter().flat_map(Source::secrets).map(|(_, value)| value);
        let schemas: Vec<String> =
            config.sources.iter().filter_map(|source| binding(&source.binding("SCHEMA"))).collect();
        let mut hash = Sha256::new();
        [env!("CARGO_PKG_VERSION"), CACHE_FORMAT, &text, &key]
            .into_iter()
            .chain(secrets)
            .for_each(|part| hash.update(Sha256::digest(part)));
        schemas.iter().for_each(|schema| hash.update(Sha256::digest(schema)));
        let manifest = binding(snapshot::MANIFEST_BINDING).unwrap_or_default();
        hash.update(&manifest);
        let fingerprint = BASE64_URL_SAFE_NO_PAD.encode(&hash.finalize()[..12]);
        let template = config.site.template.as_ref().map(|_| {
            let name = SiteConfig::TEMPLATE_BINDING;
            binding(name)
                .ok_or_else(|| misconfigured(format!("set {name} to the text of the template's file")))
        });
        let template = template.transpose()?;
        let (sources, behind) = match config.publish.snapshot {
            true => (vec![snapshot::source(&config.sources)?], sources),
            false => (sources, Vec::new()),
        };
        Ok(Self {
            config,
            sources,
            behind,
            signer: Signer::new(&key),
            fingerprint,
            build: BASE64_URL_SAFE_NO_PAD.encode(&Sha256::digest(manifest)[..9]),
            template,
            renderer: OnceCell::new(),
        })
    }

    /// Made on first use, so that a fault in a template spoils only pages.
    pub fn renderer(&self) -> Result<&Renderer, Error> {
        let made = self.renderer.get_or_init(|| Renderer::new(&self.config.site, self.template.clone()));
        made.as_ref().map_err(Clone::clone)
    }

    /// What the sources say of themselves, with what the config says of the site.
    pub fn completed(&self, about: About) -> About {
        self.completed_in(about, "")
    }

    /// As [`Self::completed`], for a page in `lang`.
    pub fn completed_in(&self, mut about: About, lang: &str) -> About {
        let site = self.config.site.in_language(lang);
        for (said, configured) in [(&mut about.name, &site.name), (&mut about.notice, &site.notice)] {
            if !configured.is_empty() {
                said.clone_from(configured);
            }
        }
        let build = if self.config.publish.snapshot { self.build.clone() } else { String::new() };
        About { actions: site.actions, build, ..about }
    }

    /// A repository does not say which language its records are in, but the owner may have.
    pub fn with_language(&self, about: About) -> About {
        match self.config.search.language.filter(|_| about.language.is_empty()) {
            Some(language) => About { language: language.code.into(), ..about },
            None => about,
        }
    }

    pub fn source(&self, name: &str) -> Result<&Source, Error> {
        self.sources
            .iter()
            .find(|source| source.config.name == name)
            .ok_or_else(|| Code::UnknownSource.into())
    }

    /// The source `name` itself, and not a snapshot of it, if it can be searched.
    pub fn repository(&self, name: &str) -> Option<&Source> {
        let all = if self.config.publish.snapshot { &self.behind } else { &self.sources };
        all.iter().find(|source| source.config.name == name)
    }

    /// The source `name`, or all if that is empty.
    pub fn sources_for(&self, name: &str) -> Result<&[Source], Error> {
        if name.is_empty() { Ok(&self.sources) } else { self.source(name).map(std::slice::from_ref) }
    }

    /// An address for the Cache API, which takes only URLs on the Worker's own host.
    pub fn cache_key(&self, origin: &str, path: &str) -> String {
        format!("{origin}/.cache/{}/{path}", self.fingerprint)
    }

    /// Seconds for which anything is kept.
    pub fn lifetime(&self) -> u32 {
        self.config.cache.fresh.saturating_add(self.config.cache.stale)
    }
}
