//! An export, the owner's rules for it, and the columns that those name.

use anyhow::{Result, anyhow, ensure};
use vitrine_shared::config::{Columns, ExportConfig};
use vitrine_shared::lake::Schema;

use crate::local_files::LocalFiles;
use crate::table::Table;
use crate::text::quoted;

/// An error lists no more columns than this.
const MOST_LISTED: usize = 200;

#[derive(Clone, Copy)]
pub struct Given<'a> {
    pub table: &'a Table,
    pub config: &'a ExportConfig,
    pub schema: Option<&'a Schema>,
    pub local_files: &'a LocalFiles,
}

impl Given<'_> {
    /// The column that `key` calls `name`.
    pub fn column(&self, key: &str, name: &str) -> Result<usize> {
        self.table.find(name).map(|column| self.table.leader(column)).ok_or_else(|| {
            let known: Vec<_> =
                self.table.columns.iter().take(MOST_LISTED).map(|column| quoted(&column.name)).collect();
            anyhow!(
                "`{key}` under [export] names \"{name}\", and the columns are {}. Give it the same name in the config \
                 and in the export",
                known.join(", ")
            )
        })
    }

    /// With any later columns under the same heading, unless the config is a plan that has seen them apart.
    pub fn with_namesakes(&self, key: &str, name: &str) -> Result<Vec<usize>> {
        let first = self.column(key, name)?;
        let others = self.table.namesakes(first).filter(|other| !self.plan_has_seen(*other));
        Ok([first].into_iter().chain(others).collect())
    }

    pub fn all_with_namesakes(&self, key: &str, names: &Columns) -> Result<Vec<usize>> {
        let mut all = Vec::new();
        for name in names.0.iter().filter(|name| !name.is_empty()) {
            for column in self.with_namesakes(key, name)? {
                all.extend(Some(column).filter(|column| !all.contains(column)));
            }
        }
        Ok(all)
    }

    /// For a list of what to show, from which a column may have gone since the plan saw it.
    pub fn columns_still_there(&self, key: &str, names: &Columns) -> Result<Vec<usize>> {
        let has_gone = |name: &String| self.table.find_whole(name).is_none() && self.plan_lists(name);
        let wanted = names.0.iter().filter(|name| !name.is_empty() && !has_gone(name));
        let named: Vec<usize> = names.0.iter().filter_map(|name| self.table.find(name)).collect();
        let mut columns = Vec::new();
        for name in wanted {
            let column = self.column(key, name)?;
            ensure!(
                named.contains(&column),
                "`{key}` under [export] names \"{name}\", which is a translation: name \"{}\", which stands for both",
                self.table.columns[column].name
            );
            columns.extend(Some(column).filter(|column| !columns.contains(column)));
        }
        Ok(columns)
    }

    pub fn plan_has_seen(&self, column: usize) -> bool {
        self.plan_lists(&self.table.columns[column].name)
    }

    pub fn plan_lists(&self, name: &str) -> bool {
        let is_it = |seen: &String| seen == name || seen.eq_ignore_ascii_case(name);
        self.config.columns.as_ref().is_some_and(|seen| seen.0.iter().any(is_it))
    }
}
