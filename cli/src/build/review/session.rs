//! The plan as the owner has it so far. It is the one state: the page, the preview and the saved file all show it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use vitrine_export::{Collection, Edit, Finding, FormerSite};
use vitrine_shared::config::{Config, ExportConfig};

use crate::build::care::{Care, is_inside};
use crate::build::former::BuiltSite;
use crate::build::from_export::Build;
use crate::build::media::{self, Faults};
use crate::build::protections::Protections;
use crate::build::writing::{Target, WithPages};
use crate::config_file::read_text;
use crate::export::{self, Opened};
use crate::plan;

pub struct Review {
    pub opened: Opened,
    pub config: ExportConfig,
    /// Counts the changes.
    pub revision: u64,
    pub saved_revision: Option<u64>,
    pub site: PathBuf,
    pub config_path: PathBuf,
    /// The command that builds again with the saved plan.
    pub command: String,
    pub last_build: LastBuild,
    has_no_pages: bool,
}

pub struct LastBuild {
    /// What it said of its guesses, and of the site. These describe that build, so no choice changes them.
    pub remarks: Vec<Finding>,
    /// By path, what is wrong with each picture that has been looked at.
    pictures: RefCell<HashMap<String, Option<String>>>,
}

impl LastBuild {
    pub fn of(collection: &Collection, faults: &Faults) -> Self {
        let findings = collection.findings();
        let remarks = findings.notices().chain(findings.doubts()).filter(|finding| finding.is_of_the_build());
        let pictures = collection.picture_files().map(|path| (path.clone(), faults.get(path).cloned()));
        Self { remarks: remarks.cloned().collect(), pictures: RefCell::new(pictures.collect()) }
    }
}

impl Review {
    pub fn new(
        opened: Opened,
        args: &export::Args,
        site: &Path,
        has_no_pages: bool,
        last_build: LastBuild,
    ) -> Self {
        let config_path = args.config.clone().unwrap_or_else(|| free_path(&args.files[0], site));
        let words = |paths: &[PathBuf]| {
            paths.iter().map(|path| crate::shell::word(path)).collect::<Vec<_>>().join(" ")
        };
        let [config, out] = [&config_path, site].map(crate::shell::word);
        Self {
            command: format!("npx vitrine build {} --config {config} --out {out}", words(&args.files)),
            config: opened.config.clone(),
            revision: 0,
            saved_revision: None,
            site: site.to_owned(),
            opened,
            config_path,
            last_build,
            has_no_pages,
        }
    }

    pub fn collection(&self) -> Result<Collection<'_>> {
        self.under(&self.config)
    }

    fn under<'a>(&'a self, config: &'a ExportConfig) -> Result<Collection<'a>> {
        let site = BuiltSite::open(&self.site);
        self.opened.export.collection(config, site.as_ref().map(|site| site as &dyn FormerSite))
    }

    /// With every item made and every picture looked at, so that its findings are whole.
    pub fn inspected(&self) -> Result<Collection<'_>> {
        let mut collection = self.collection()?;
        collection.for_each_item(drop);
        let known = &mut *self.last_build.pictures.borrow_mut();
        let new: Vec<String> =
            collection.picture_files().filter(|path| !known.contains_key(*path)).cloned().collect();
        let faults = media::faults_of(new.iter(), &self.site);
        known.extend(new.into_iter().map(|path| (path.clone(), faults.get(&path).cloned())));
        collection.note_unusable(|path| known.get(path)?.as_deref());
        Ok(collection)
    }

    /// One that cannot be carried out changes nothing.
    pub fn edit(&mut self, edit: &Edit) -> Result<()> {
        let config = self.collection()?.edited(edit);
        if let Err(error) = self.under(&config) {
            let cause = error.to_string();
            return Err(anyhow!("That was not changed: {}", cause.lines().next().unwrap_or_default()));
        }
        (self.config, self.revision) = (config, self.revision + 1);
        Ok(())
    }

    /// The rest of the config is read afresh, since the owner may have changed it meanwhile.
    pub fn whole_config(&self, collection: &Collection) -> Result<String> {
        plan::whole_config(read_text(&self.config_path).ok().as_deref(), collection)
    }

    /// Saves the plan, and builds the site from the very text that was saved.
    pub fn save(&mut self) -> Result<()> {
        let text = self.whole_config(&self.collection()?)?;
        let saved = Config::parse(&text)?;
        plan::save(&self.config_path, &text)?;

        let config = saved.export.clone().unwrap_or_default();
        let protections = Protections::of(Some((&saved, &self.config_path)), false);
        let pages = if self.has_no_pages { WithPages::None } else { WithPages::Unsaid };
        let target = Target { folder: &self.site, pages };
        let build = Build { opened: &self.opened, config: &config, protections: &protections, target };
        let (collection, faults) = build.run(&Care::default())?;
        let last_build = LastBuild::of(&collection, &faults);
        drop(collection);
        (self.config, self.last_build, self.saved_revision) = (config, last_build, Some(self.revision));
        Ok(())
    }
}

/// Beside the export, unless that is public. It never replaces a config that this build did not read.
fn free_path(export: &Path, site: &Path) -> PathBuf {
    let beside = |path: &Path| path.with_file_name("vitrine.toml");
    let mut first = beside(export);
    if is_inside(&first, site) {
        first = beside(&site.canonicalize().unwrap_or_else(|_| site.to_owned()));
    }
    let further = (2..).map(|number| first.with_file_name(format!("vitrine-{number}.toml")));
    [first.clone()].into_iter().chain(further).find(|path| !path.exists()).unwrap_or_default()
}
