//! How careful a build is to be, and what it does about its doubts.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use vitrine_export::{Findings, count_of};

use super::protections::Protections;
use super::report;

#[derive(Clone, Default, clap::Args)]
pub struct Care {
    /// Write nothing, and fail, while any doubt is unanswered
    #[arg(long)]
    pub strict: bool,
    /// Write every doubt to this CSV file, with its row, object number and value
    #[arg(long, value_name = "FILE.csv")]
    pub report: Option<PathBuf>,
    /// Let a build replace a site that has many more records
    #[arg(long)]
    pub allow_shrink: bool,
    /// Let a build publish what the last one's config held back
    #[arg(long)]
    pub allow_wider: bool,
}

/// Whether `file` would be published with `folder`. Neither need exist yet.
pub fn is_inside(file: &Path, folder: &Path) -> bool {
    let real = |path: &Path| {
        let path = std::path::absolute(path).unwrap_or_default();
        let found = path
            .ancestors()
            .find_map(|start| Some(start.canonicalize().ok()?.join(path.strip_prefix(start).ok()?)));
        found.unwrap_or(path)
    };
    real(file).starts_with(real(folder))
}

impl Care {
    /// What can be refused before anything is read.
    pub fn check_first(&self, protections: &Protections, folder: &Path, inputs: &[PathBuf]) -> Result<()> {
        if let Some(report) = &self.report {
            ensure!(
                !is_inside(report, folder),
                "the report names what is held back, and all of {} is public; put it elsewhere",
                folder.display()
            );
            ensure!(
                !inputs.iter().any(|input| is_inside(report, input)),
                "the report would replace an export, or be read as part of one; put it elsewhere"
            );
        }
        if self.allow_wider { Ok(()) } else { protections.check_against(folder) }
    }

    pub fn write_report(&self, findings: &Findings) -> Result<()> {
        let Some(path) = &self.report else { return Ok(()) };
        std::fs::write(path, report::csv(findings)?)
            .with_context(|| format!("cannot write {}", path.display()))
    }

    pub fn stops_at(&self, findings: &Findings) -> bool {
        self.strict && findings.doubts().next().is_some()
    }
}

pub fn strict_refusal(findings: &Findings) -> anyhow::Error {
    let doubts = count_of(findings.doubts().count(), "doubt");
    anyhow::anyhow!(
        "with {doubts} unanswered, --strict writes nothing. Without it, add --serve to answer on the review page"
    )
}
