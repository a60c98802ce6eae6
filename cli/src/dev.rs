//! `vitrine dev`: the built Worker in workerd, started through Node and Miniflare.

use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use serde_json::{Map, Value, json};
use vitrine_index::MANIFEST;

use crate::config_file::{ConfigFile, read_text};
use crate::{installed, listen};

pub const MEDIA_KEY: &str = "VITRINE_MEDIA_KEY";
/// With a snapshot's manifest in it, nothing that was cached of an older snapshot is served.
pub const MANIFEST_BINDING: &str = "VITRINE_MANIFEST";

#[derive(clap::Args)]
pub struct Args {
    #[arg(long, value_name = "FILE", default_value = "vitrine.toml")]
    config: PathBuf,
    /// 0 takes any free port
    #[arg(long, value_name = "N", default_value_t = 8787)]
    port: u16,
}

pub async fn run(args: Args) -> Result<()> {
    let config = ConfigFile::read(&args.config)?;
    let listed = config.config.sources.iter().find(|source| source.kind.is_only_harvested());
    if let Some(source) = listed.filter(|_| !config.config.publish.snapshot) {
        bail!(vitrine_shared::Error::only_harvested(source));
    }
    // Only to say plainly that the port is taken.
    drop(listen::bind(listen::LOOPBACK, args.port).await?);
    let mut worker = Worker::start(&config, args.port).await?;
    eprintln!("The Worker is running. Ctrl-C stops it.");
    println!("{}", worker.origin);
    worker.failure().await
}

/// The running Worker. Dropping it stops Node and workerd.
pub struct Worker {
    pub origin: String,
    node: Child,
}

impl Worker {
    pub async fn start(file: &ConfigFile, port: u16) -> Result<Self> {
        let rate_limit = file
            .config
            .rate_limit
            .as_ref()
            .map(|rate| json!({ "limit": rate.requests, "period": rate.period }));
        let snapshot = file.own_snapshot().map(std::path::absolute).transpose()?;
        let settings = json!({ "port": port, "bindings": bindings(file)?, "rateLimit": rate_limit, "snapshot": snapshot });
        let node = Command::new("node")
            .arg(installed::path("edge/dev.mjs")?)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot run `node`; install Node.js 20.19 or later")?;
        let mut worker = Self { origin: String::new(), node };
        // On standard input, where no other user can list the secrets.
        writeln!(worker.node.stdin.as_mut().context("no pipe to Node")?, "{settings}")?;
        let output = worker.node.stdout.take().context("no pipe from Node")?;
        let first_line = tokio::task::spawn_blocking(|| BufReader::new(output).lines().next()).await?;
        worker.origin = first_line.context("the Worker did not start")??;
        Ok(worker)
    }

    /// Returns only if the Worker stops by itself.
    pub async fn failure(&mut self) -> Result<()> {
        loop {
            if let Some(status) = self.node.try_wait()? {
                bail!("the Worker stopped ({status})");
            }
            tokio::time::sleep(Duration::from_millis(200)).await;
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // The script stops workerd when its input closes, which it does even if we are killed.
        drop(self.node.stdin.take());
        let deadline = Instant::now() + Duration::from_secs(5);
        while matches!(self.node.try_wait(), Ok(None)) && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(20));
        }
        let _ = self.node.kill();
    }
}

fn bindings(file: &ConfigFile) -> Result<Map<String, Value>> {
    let mut bindings = Map::new();
    bindings.insert("VITRINE_CONFIG".into(), file.text.as_str().into());
    bindings.insert(MEDIA_KEY.into(), media_key()?.into());
    bindings.extend(file.files.iter().map(|(name, text)| (name.clone(), text.as_str().into())));
    if let Some(folder) = file.own_snapshot() {
        let manifest = read_text(&folder.join(MANIFEST))
            .context("there is no snapshot yet; run `vitrine publish --dry-run`")?;
        bindings.insert(MANIFEST_BINDING.into(), manifest.into());
    }
    for source in file.sources()? {
        bindings.extend(source.secrets().into_iter().map(|(name, value)| (name, value.into())));
    }
    Ok(bindings)
}

/// The key that signs media links. It is kept, so that links outlast a restart.
fn media_key() -> Result<String> {
    if let Ok(key) = std::env::var(MEDIA_KEY) {
        return Ok(key);
    }
    let folder = std::env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")))
        .unwrap_or_else(std::env::temp_dir)
        .join("vitrine");
    let path = folder.join("media-key-v1");
    let keep_new_key = || -> Result<()> {
        std::fs::create_dir_all(&folder)?;
        // Private to this user, and whole before it has its name.
        let mut file = tempfile::NamedTempFile::new_in(&folder)?;
        file.write_all(random_key()?.as_bytes())?;
        match file.persist_noclobber(&path) {
            Err(error) if !path.exists() => Err(error.into()),
            _ => Ok(()),
        }
    };
    if !path.exists() {
        keep_new_key()
            .with_context(|| format!("cannot write {}; set {MEDIA_KEY} instead", path.display()))?;
    }
    Ok(std::fs::read_to_string(&path)?)
}

pub fn random_key() -> Result<String> {
    let mut random = [0; 32];
    getrandom::fill(&mut random).map_err(|error| anyhow::anyhow!("no random numbers: {error}"))?;
    Ok(random.iter().map(|byte| format!("{byte:02x}")).collect())
}
