//! Turns an export's files into one table. `input` and `formats` give tables, which `stacks` and `join` make one.

pub mod formats;
mod input;
mod join;
mod pairs;
mod part;
mod stacks;

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use tempfile::TempDir;
use vitrine_shared::config::ExportConfig;

use crate::findings::Findings;
use crate::systems::{self, Clues};
use crate::table::Table;
use crate::text::printable;

pub struct Read {
    pub table: Table,
    /// How several tables became one.
    pub joins: Vec<String>,
    pub findings: Findings,
    /// Holds the pictures of any archive.
    pub unpacked: Vec<TempDir>,
}

pub fn table_of(files: &[PathBuf], config: &ExportConfig, progress: &dyn Fn(usize, usize)) -> Result<Read> {
    let mut findings = Findings::default();
    let mut read = || {
        let input = input::read_all(files, config, &mut findings, progress)?;
        let joined = join::join(input.stacks.0, config, &mut findings);
        let (mut table, joins) = joined.with_context(|| files[0].display().to_string())?;
        interpret(&mut table, config, &mut findings)?;
        anyhow::Ok(((table, joins), input.unpacked))
    };
    match read() {
        Ok(((table, joins), unpacked)) => Ok(Read { table, joins, findings, unpacked }),
        // What was passed over may be why nothing is left.
        Err(error) => Err(anyhow!("{}", printable(format!("{error:#}\n{findings}").trim_end()))),
    }
}

/// Pairs the table's languages, and marks its columns with what is known of its system.
pub fn interpret(table: &mut Table, config: &ExportConfig, findings: &mut Findings) -> Result<()> {
    pairs::pair(table, config, findings)?;
    let clues =
        Clues { columns: table.columns.iter().map(|own| own.plain_name()).collect(), ..Clues::default() };
    table.system = table.files[0].system.or(systems::recognise(&clues, config)?);
    if let Some(system) = table.system {
        for column in 0..table.columns.len() {
            table.columns[column].known = system.knows(table.plain_heading(column));
        }
    }
    Ok(())
}
