//! Brings all that is Vitrine's in a folder up to date: the records, the widget and the Worker.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::files::{Folder, Shape};
use crate::build::{self, Care, Harvesting, Target};
use crate::config_file::ConfigFile;
use crate::{check, export};

pub struct Renewal<'a> {
    /// `None` leaves the repositories alone.
    pub harvesting: Option<&'a Harvesting>,
    pub care: &'a Care,
    /// In place of the config's.
    pub export: Option<&'a Path>,
    /// Whether the owner's own page and headers are replaced too.
    pub replaces_all: bool,
}

impl Renewal<'_> {
    pub fn run(&self, folder: &Folder) -> Result<()> {
        let (config, assets) = (folder.config(), folder.assets());
        let file = ConfigFile::read(&config)?;
        let shape = folder.shape(&file);
        match shape {
            Shape::Live => folder.install_widget(self.replaces_all)?,
            Shape::StaticExport => {
                let export =
                    export::Args { files: vec![self.export_of(folder, &file)?], config: Some(config) };
                build::export_site(&export, &assets, self.care)?;
                folder.install_static_rules(shape)?;
            }
            Shape::Snapshot | Shape::StaticHarvest => {
                folder.install_static_rules(shape)?;
                folder.ignore_harvest()?;
                folder.keep_secrets(&file)?;
                if let Some(how) = self.harvesting {
                    build::harvest_site(&config, Target::in_folder(&assets), how, self.care)?;
                }
            }
        }
        if shape.has_worker() { folder.install_worker(&file) } else { Ok(()) }
    }

    fn export_of(&self, folder: &Folder, file: &ConfigFile) -> Result<PathBuf> {
        if let Some(given) = self.export {
            return Ok(given.to_owned());
        }
        let named = folder.path().join(file.config.publish.export.as_ref().context(
            "this folder holds a static site: add --export FILE to build it again, or name that file as `export` \
             under [publish] in its config",
        )?);
        eprintln!("Reading {}, as the config says. For another file, add --export FILE.", named.display());
        Ok(named)
    }
}

impl Folder {
    /// Prints what Cloudflare would make of it.
    pub fn check(&self) -> Result<()> {
        let mut report = check::Report::default();
        report.folder(self.path(), &ConfigFile::read(&self.config())?.config);
        ensure!(report.failures == 0, "the folder is written, but Cloudflare's free plan would refuse it");
        Ok(())
    }
}
