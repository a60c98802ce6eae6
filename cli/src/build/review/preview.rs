//! A site of its own for the plan as it stands, in a temporary folder.

use std::fs;
use std::path::Path;

use anyhow::Result;
use tempfile::TempDir;

use super::session::Review;
use crate::build::from_export::Build;
use crate::build::protections::Protections;
use crate::build::writing::{Target, WithPages};

pub struct Preview {
    folder: TempDir,
    /// Of the plan that it shows.
    revision: Option<u64>,
}

impl Preview {
    pub fn new() -> Result<Self> {
        Ok(Self { folder: TempDir::new()?, revision: None })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn refresh(&mut self, review: &Review) -> Result<()> {
        if self.revision == Some(review.revision) {
            return Ok(());
        }
        if self.revision.is_none() {
            borrow_pictures(&review.site, self.folder())?;
        }
        let target = Target { folder: self.folder(), pages: WithPages::None };
        let build = Build {
            opened: &review.opened,
            config: &review.config,
            protections: &Protections::default(),
            target,
        };
        build.write(&mut review.collection()?, None)?;
        self.revision = Some(review.revision);
        Ok(())
    }
}

/// The site has scaled them already, which is the slow part of a build.
fn borrow_pictures(site: &Path, preview: &Path) -> Result<()> {
    let folder = preview.join("media");
    fs::create_dir_all(&folder)?;
    for entry in fs::read_dir(site.join("media")).into_iter().flatten().flatten() {
        let (theirs, ours) = (entry.path(), folder.join(entry.file_name()));
        // One that cannot be had is made again.
        let _ = fs::hard_link(&theirs, &ours).or_else(|_| fs::copy(&theirs, &ours).map(drop));
    }
    Ok(())
}
