//! The files of a folder for wrangler. Only `worker/` and the widget are Vitrine's to replace.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use vitrine_export::quoted;
use vitrine_index::MANIFEST;

use crate::cloudflare::{ASSETS, ASSETS_BINDING, HEADERS, PUBLIC_FETCH, REDIRECTS, SECRETS, WRANGLER};
use crate::config_file::{ConfigFile, named_files};
use crate::dev::{self, MANIFEST_BINDING, MEDIA_KEY};
use crate::hash::short_hash;
use crate::installed;

pub const CONFIG: &str = "vitrine.toml";
pub const SCHEDULE: &str = ".github/workflows/vitrine-snapshot.yml";
/// Of the page that releases without record pages put there.
const PLAIN_PAGE_HASH: &str = "8d903584cc671325";
const COMPATIBILITY_DATE: &str = "2026-04-01";

/// Cloudflare would answer a page's own address with a redirect to one without `.html`. This has both give the page.
const PAGES_RULE: &str = "/item/*.html /item/:splat 200";

pub struct Folder(PathBuf);

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// A Worker that asks the repository for every new search.
    Live,
    /// A Worker that answers from a snapshot among its own files.
    Snapshot,
    /// A harvest or an export as static files, with no Worker.
    StaticHarvest,
    StaticExport,
}

impl Shape {
    pub fn has_worker(self) -> bool {
        matches!(self, Self::Live | Self::Snapshot)
    }
}

impl Folder {
    pub fn new(path: &Path) -> Self {
        Self(path.to_owned())
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn assets(&self) -> PathBuf {
        self.0.join(ASSETS)
    }

    pub fn config(&self) -> PathBuf {
        self.0.join(CONFIG)
    }

    pub fn shape(&self, file: &ConfigFile) -> Shape {
        let has_script = self.0.join("worker").exists()
            || self.read(WRANGLER).lines().any(|line| line.starts_with("main"));
        match &file.config {
            config if config.sources.is_empty() => Shape::StaticExport,
            config if config.publish.snapshot => Shape::Snapshot,
            _ if has_script => Shape::Live,
            _ => Shape::StaticHarvest,
        }
    }

    /// A job for GitHub Actions, since Cloudflare's own schedules cannot run the command.
    pub fn install_schedule(&self, file: &ConfigFile) -> Result<()> {
        let sources = file.sources()?;
        let names = sources.iter().flat_map(|source| source.secrets()).map(|(name, _)| name);
        let secrets: String =
            names.map(|name| format!("\n          {name}: ${{{{ secrets.{name} }}}}")).collect();
        self.write(SCHEDULE, include_str!("snapshot.yml").replace(" # SECRETS", &secrets))
    }

    /// A checkout would bring back what has since been withdrawn.
    pub(super) fn ignore_harvest(&self) -> Result<()> {
        [
            ".vitrine-*-1",
            ".wrangler",
            "node_modules",
            SECRETS,
            "public/data",
            "public/item",
            "public/media",
            "public/vitrine-index.json",
            "public/.vitrine-files",
        ]
        .iter()
        .try_for_each(|name| self.add_line(".gitignore", name, name))
    }

    /// What is there already, of all that would be written or that wrangler would read first.
    pub fn taken(&self) -> Vec<&'static str> {
        let names = [CONFIG, WRANGLER, "wrangler.json", "wrangler.jsonc", "worker", ASSETS, SCHEDULE];
        names.into_iter().filter(|name| self.0.join(name).exists()).collect()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        let path = self.0.join(name);
        // `wrangler dev` starts again at each write, and can fail if those come close together.
        if fs::read(&path).is_ok_and(|present| present == content.as_ref()) {
            return Ok(());
        }
        let written =
            path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&path, content));
        written.with_context(|| format!("cannot write {}", path.display()))
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.0.join(name)).unwrap_or_default()).into_owned()
    }

    /// Adds `line` to a file of the owner's, unless a line there starts with `key`.
    fn add_line(&self, name: &str, key: &str, line: &str) -> Result<()> {
        let text = self.read(name);
        if text.lines().any(|known| known.trim().starts_with(key)) {
            return Ok(());
        }
        let mut options = fs::File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, if name == SECRETS { 0o600 } else { 0o666 });
        let mut file = options.create(true).append(true).open(self.0.join(name))?;
        Ok(writeln!(file, "{}{line}", if text.is_empty() || text.ends_with('\n') { "" } else { "\n" })?)
    }

    /// The name in wrangler's config, or else one made of the folder's.
    pub fn worker_name(&self) -> String {
        if let Some(name) =
            self.read(WRANGLER).lines().find_map(|line| line.strip_prefix("name = \"")?.strip_suffix('"'))
        {
            return name.to_owned();
        }
        let own = self
            .0
            .canonicalize()
            .unwrap_or_default()
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let words = own
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty() && *word != "vitrine");
        let name: String =
            ["vitrine"].into_iter().chain(words).collect::<Vec<_>>().join("-").chars().take(50).collect();
        name.trim_end_matches('-').to_owned()
    }

    pub fn wrangler_config(&self, shape: Shape) -> String {
        let worker = format!(
            "main = \"worker/main.js\"\n\
            compatibility_flags = [\"{PUBLIC_FETCH}\"]\n\
            # The config is built into the Worker, since a variable may hold only 5 KB.\n\
            rules = [{{ type = \"Text\", globs = [\"**/*.toml\", \"**/*.json\"], fallthrough = true }}]\n"
        );
        let (name, worker) = (self.worker_name(), if shape.has_worker() { worker.as_str() } else { "" });
        let binding = if shape == Shape::Snapshot {
            format!("binding = \"{ASSETS_BINDING}\"\n")
        } else {
            String::new()
        };
        format!(
            "name = \"{name}\"\ncompatibility_date = \"{COMPATIBILITY_DATE}\"\n{worker}\n[assets]\ndirectory = \"{ASSETS}\"\n{binding}"
        )
    }

    /// An older release's hashed files stay, for pages that are still open.
    pub(super) fn install_widget(&self, replace_all: bool) -> Result<()> {
        for (name, bytes) in installed::files("widget")? {
            let is_owners = name == HEADERS && self.assets().join(&name).exists();
            if replace_all || !is_owners {
                self.write(&format!("{ASSETS}/{name}"), bytes)?;
            }
        }
        // A page among the assets hides the Worker's own, so it stays only if the owner has made it theirs.
        let page = self.assets().join("index.html");
        if fs::read(&page).is_ok_and(|bytes| replace_all || short_hash(&bytes) == PLAIN_PAGE_HASH) {
            fs::remove_file(page)?;
        }
        Ok(())
    }

    pub(super) fn install_worker(&self, file: &ConfigFile) -> Result<()> {
        for name in ["index.js", "index_bg.wasm"] {
            self.write(&format!("worker/{name}"), fs::read(installed::path("edge")?.join(name))?)?;
        }
        self.write("worker/main.js", main_module(file))?;
        let key = file.secret(MEDIA_KEY).filter(|key| !key.is_empty()).map_or_else(dev::random_key, Ok)?;
        self.add_line(SECRETS, MEDIA_KEY, &format!("{MEDIA_KEY}={key}"))?;
        self.keep_secrets(file)
    }

    pub(super) fn keep_secrets(&self, file: &ConfigFile) -> Result<()> {
        for source in file.sources()? {
            for (name, value) in &source.secrets() {
                // The format has no escapes, only a choice of quotes.
                let quote = ['\'', '`'].into_iter().find(|quote| !value.contains(*quote));
                let quote = quote.with_context(|| {
                    format!("{SECRETS} cannot hold {name}; set it with `wrangler secret put`")
                })?;
                self.add_line(SECRETS, name, &format!("{name}={quote}{value}{quote}"))?;
            }
        }
        [SECRETS, ".wrangler"].iter().try_for_each(|name| self.add_line(".gitignore", name, name))
    }

    /// The headers let a page on another site use the files.
    pub fn install_static_rules(&self, shape: Shape) -> Result<()> {
        if !self.assets().join(HEADERS).exists() {
            self.write(&format!("{ASSETS}/{HEADERS}"), fs::read(installed::path("widget")?.join(HEADERS))?)?;
        }
        if shape.has_worker() {
            Ok(())
        } else {
            self.add_line(&format!("{ASSETS}/{REDIRECTS}"), PAGES_RULE, PAGES_RULE)
        }
    }
}

fn main_module(file: &ConfigFile) -> String {
    let (mut imports, mut texts) = (String::new(), String::new());
    let manifest = format!("{ASSETS}/{MANIFEST}");
    let of_snapshot = file.config.publish.snapshot.then(|| (MANIFEST_BINDING.to_owned(), manifest.as_str()));
    let all = [("VITRINE_CONFIG".to_owned(), CONFIG)]
        .into_iter()
        .chain(named_files(&file.config))
        .chain(of_snapshot);
    for (index, (binding, path)) in all.enumerate() {
        imports +=
            &format!("import text{index} from {};\n", quoted(&Path::new("..").join(path).to_string_lossy()));
        texts += &format!(", {}: text{index}", quoted(&binding));
    }
    format!(
        "// Written by `vitrine init`, and replaced by `vitrine publish`.\n\
         import {{ env }} from \"cloudflare:workers\";\nimport Worker from \"./index.js\";\n{imports}\n\
         const withConfig = (env) => ({{ ...env{texts} }});\nawait Worker.prepare(withConfig(env));\n\n\
         export default {{\n  fetch: (request, env, context) => new Worker(context, withConfig(env)).fetch(request),\n}};\n"
    )
}
