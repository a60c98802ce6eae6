//! Tells the owner what to do with a new folder.

use std::io::Write;

use anyhow::Result;

use crate::build::STATIC_TAG;
use crate::cloudflare::SECRETS;
use crate::config_file::ConfigFile;
use crate::folder::{Folder, SCHEDULE, Shape};
use crate::shell;

pub fn say(folder: &Folder, has_schedule: bool) -> Result<()> {
    let (file, dir) = (ConfigFile::read(&folder.config())?, shell::word(folder.path()));
    let (mut out, shape) = (std::io::stdout(), folder.shape(&file));
    writeln!(out, "\nThe folder {dir} is ready. Try it, then deploy it:\n")?;
    writeln!(out, "  npx wrangler dev --cwd {dir}")?;
    if shape == Shape::Live {
        writeln!(out, "  npx wrangler deploy --cwd {dir} --secrets-file {SECRETS}")?;
    } else {
        writeln!(out, "  npx vitrine publish {dir}")?;
        writeln!(out, "\nRun the second again whenever the records have changed.")?;
    }
    if has_schedule {
        writeln!(
            out,
            "\n{SCHEDULE} does that each night. To start it, install Vitrine's tarball for Linux in the folder, push the \
             folder and the tarball to GitHub as a repository, and give that the secrets that the file names."
        )?;
    }
    if shape.has_worker() {
        writeln!(
            out,
            "\nSecrets go in {SECRETS} there; keep that file private. It has a new VITRINE_MEDIA_KEY unless you had one."
        )?;
        for source in &file.config.sources {
            let [username, password] = source.secret_names();
            writeln!(out, "If \"{}\" needs a log-in, add {username} and {password} to it.", source.name)?;
        }
    }
    writeln!(out, "\nThen paste this into your page, with the address that wrangler prints:\n")?;
    let address = format!("https://{}.YOUR-ACCOUNT.workers.dev/", folder.worker_name());
    writeln!(out, "  <script type=\"module\" src=\"{address}vitrine.js\"></script>")?;
    if shape.has_worker() {
        // The link is for a visitor whose scripts are off.
        writeln!(out, "  <vitrine-search><a href=\"{address}\">Search the collection</a></vitrine-search>")?;
    } else {
        writeln!(out, "  {STATIC_TAG}")?;
    }
    writeln!(out, "\nTo try it from outside: npx vitrine check --url THAT-ADDRESS")?;
    Ok(())
}
