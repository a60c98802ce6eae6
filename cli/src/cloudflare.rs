//! What a folder for wrangler must be like, for Cloudflare to take it and for the Worker to work there.

use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::path::Path;

use serde::Deserialize;
use vitrine_shared::config::{Config, RateLimit};

pub const WRANGLER: &str = "wrangler.toml";
/// The folder of a deployment's static files, and the two in it that Cloudflare reads.
pub const ASSETS: &str = "public";
pub const HEADERS: &str = "_headers";
pub const REDIRECTS: &str = "_redirects";
/// Secrets for `wrangler dev`, which a deploy can be given too.
pub const SECRETS: &str = ".dev.vars";
/// Gives a Worker its own static files.
pub const ASSETS_BINDING: &str = "VITRINE_ASSETS";
/// Without it, a Worker cannot fetch from another in its own zone, such as one that hosts a snapshot.
pub const PUBLIC_FETCH: &str = "global_fetch_strictly_public";
const RATE_LIMITER: &str = "VITRINE_RATE_LIMITER";
const ASSET_BYTES: u64 = 25 << 20;
pub const FREE_ASSETS: usize = 20_000;
const PAID_ASSETS: usize = 100_000;
const FILES_NAMED: usize = 3;

pub struct Finding {
    /// Whether Cloudflare would refuse the folder, on the free plan at least.
    pub stops_deploy: bool,
    pub problem: String,
    pub remedy: String,
}

/// What is read of wrangler's config.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Wrangler {
    name: String,
    main: Option<String>,
    compatibility_flags: Vec<String>,
    route: Option<toml::Value>,
    routes: Vec<toml::Value>,
    assets: Assets,
    cache: WorkersCache,
    ratelimits: Vec<Limiter>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Assets {
    directory: Option<String>,
    binding: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct WorkersCache {
    enabled: bool,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Limiter {
    name: String,
    namespace_id: String,
    simple: Rate,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Rate {
    limit: u32,
    period: u32,
}

fn warning(problem: impl Into<String>, remedy: impl Into<String>) -> Finding {
    Finding { stops_deploy: false, problem: problem.into(), remedy: remedy.into() }
}

/// Nothing, if the folder has no config for wrangler.
pub fn findings(folder: &Path, config: &Config) -> Vec<Finding> {
    let Ok(text) = fs::read_to_string(folder.join(WRANGLER)) else { return Vec::new() };
    let wrangler: Wrangler = match toml::from_str(&text) {
        Ok(wrangler) => wrangler,
        Err(error) => {
            let problem = format!("{WRANGLER} cannot be read, so it was not checked: {}", error.message());
            return vec![warning(problem, "Run `npx wrangler deploy --dry-run` in its folder.")];
        }
    };
    let mut findings =
        wrangler.assets.directory.as_ref().map(|name| of_assets(&folder.join(name))).unwrap_or_default();
    if config.publish.snapshot && (wrangler.main.is_none() || wrangler.assets.binding != ASSETS_BINDING) {
        let remedy =
            format!("In {WRANGLER}, keep `main`, and add under [assets]: binding = \"{ASSETS_BINDING}\"");
        findings
            .push(Finding { stops_deploy: true, ..warning("The Worker cannot read its snapshot.", remedy) });
    }
    // A static snapshot has sources too, and no script.
    if !config.sources.is_empty() && wrangler.main.is_some() {
        findings.extend(of_worker(&wrangler, config.publish.snapshot));
        findings.extend(of_rate_limit(&wrangler, config.rate_limit.as_ref()));
    }
    findings
}

fn of_assets(folder: &Path) -> Vec<Finding> {
    let mut files = Vec::new();
    list_files(folder, &mut files);
    files.sort();
    let refusal = |problem: String, remedy: &str| Finding { stops_deploy: true, ..warning(problem, remedy) };
    let mut findings = Vec::new();
    let described =
        |(path, bytes): &(String, u64)| format!("{path} ({:.1} MiB)", *bytes as f64 / f64::from(1 << 20));
    let too_large: Vec<String> =
        files.iter().filter(|(_, bytes)| *bytes > ASSET_BYTES).map(described).collect();
    if !too_large.is_empty() {
        let (count, named) = (too_large.len(), too_large[..too_large.len().min(FILES_NAMED)].join(", "));
        findings.push(refusal(
            format!("Cloudflare takes no file over 25 MiB, and this has {count}: {named}."),
            "Make each smaller, or host it elsewhere and give its web address in the export.",
        ));
    }
    if files.len() > FREE_ASSETS {
        let paid =
            if files.len() > PAID_ASSETS { "Even the paid plan takes only" } else { "The paid plan takes" };
        findings.push(refusal(
            format!("Cloudflare's free plan takes 20,000 files, and this has {}. {paid} 100,000.", files.len()),
            "A local picture makes up to three files. Host the pictures elsewhere and give their web addresses in the \
             export, or put the folder on another host.",
        ));
    }
    findings
}

fn list_files(folder: &Path, files: &mut Vec<(String, u64)>) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        match entry.metadata() {
            Ok(about) if about.is_dir() => list_files(&entry.path(), files),
            Ok(about) => files.push((entry.path().display().to_string(), about.len())),
            Err(_) => {}
        }
    }
}

fn of_worker(wrangler: &Wrangler, has_snapshot: bool) -> Vec<Finding> {
    let mut findings = Vec::new();
    if !wrangler.compatibility_flags.iter().any(|flag| flag == PUBLIC_FETCH) {
        findings.push(warning(
            "A source that is another Worker in your account, such as a snapshot, would fail with error 1042.",
            format!("Add near the top of {WRANGLER}: compatibility_flags = [\"{PUBLIC_FETCH}\"]"),
        ));
    }
    if !has_snapshot && wrangler.route.is_none() && wrangler.routes.is_empty() {
        findings.push(warning(
            "On workers.dev the cache may keep nothing, so answers may not outlast an outage of the repository.",
            format!("Add near the top of {WRANGLER}: routes = [{{ pattern = \"search.YOUR-DOMAIN\", custom_domain = true }}]"),
        ));
    }
    if wrangler.cache.enabled {
        findings.push(warning(
            "Workers Cache is on, so requests for the widget's own files count against the plan.",
            format!("Vitrine does not need it. Take `enabled` out from under [cache] in {WRANGLER}."),
        ));
    }
    findings
}

/// Cloudflare goes by the figures in wrangler's config, and not by ours.
fn of_rate_limit(wrangler: &Wrangler, wanted: Option<&RateLimit>) -> Option<Finding> {
    let limiter = wrangler.ratelimits.iter().find(|limiter| limiter.name == RATE_LIMITER);
    let (problem, action) = match (limiter, wanted) {
        (None, None) => return None,
        (Some(_), None) => {
            let problem = format!("{WRANGLER} still limits searches, though the config has no [rate_limit].");
            return Some(warning(problem, format!("Take out its [[ratelimits]] named {RATE_LIMITER}.")));
        }
        (None, Some(_)) => ("[rate_limit] does nothing yet.".to_owned(), "Add this to"),
        (Some(Limiter { simple: Rate { limit, period }, .. }), Some(wanted))
            if (*limit, *period) != (wanted.requests, wanted.period) =>
        {
            (
                format!("The rate limit in force is {limit} in {period} s, and not that of [rate_limit]."),
                "Replace it in",
            )
        }
        (Some(limiter), Some(_)) if limiter.namespace_id == "1" => (
            "The rate limiter shares its counts with any in your account that has namespace 1.".into(),
            "Replace it in",
        ),
        _ => return None,
    };
    let RateLimit { requests, period } = wanted?;
    let own = limiter.map(|limiter| limiter.namespace_id.clone()).filter(|id| id != "1");
    let namespace = own.unwrap_or_else(|| namespace_for(&wrangler.name).to_string());
    let binding = format!(
        "[[ratelimits]]\nname = \"{RATE_LIMITER}\"\nnamespace_id = \"{namespace}\"\n\
         simple = {{ limit = {requests}, period = {period} }}"
    );
    Some(warning(problem, format!("{action} {WRANGLER}:\n\n{binding}\n")))
}

/// A Worker's name is unique in its account, as a namespace must be.
fn namespace_for(worker: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(worker.as_bytes());
    100_000_000 + hasher.finish() % 900_000_000
}
