//! What a format's reader is given, and what it gives back.

use vitrine_shared::config::ExportConfig;
use vitrine_shared::plan::Rules;

use crate::findings::Findings;
use crate::languages::Languages;
use crate::systems::System;
use crate::table::{File, Layout, Table};

/// One file, as it is being read.
pub struct Reading<'a> {
    pub file: &'a File,
    pub stem: String,
    pub extension: String,
    pub config: &'a ExportConfig,
    pub findings: Findings,
    pub system: Option<&'static System>,
}

/// A file's records, or one sheet's.
pub struct Part {
    pub table: Table,
    /// The file's stem, or the sheet's name.
    pub name: String,
    pub is_sheet: bool,
    /// Whether the file or sheet is one record, and not a list.
    pub is_one_record: bool,
    /// Whether its names stand down the first column.
    pub is_turned: bool,
}

/// Wanting every row is not wanting every picture and every person in one.
pub fn rules_for_parts(config: &ExportConfig) -> Rules {
    let mut rules = Rules::stated(config.rules());
    rules.wants_all_rows = false;
    rules.public_rows.clear();
    // A settled flag speaks for its own column, and a part's key may have the same name by chance.
    rules.flags.retain(|_, flag| flag.is_none());
    rules
}

impl Reading<'_> {
    pub fn part(&self, mut table: Table, layout: Layout) -> Part {
        table.files = vec![File { layout, system: self.system, ..self.file.clone() }];
        let is_one_record = layout != Layout::Spreadsheet && table.rows.len() == 1;
        Part { table, name: self.stem.clone(), is_sheet: false, is_one_record, is_turned: false }
    }

    pub fn is_named_delimited(&self) -> bool {
        ["csv", "tsv", "tab"].contains(&self.extension.as_str())
    }

    /// For the parts of a record, which must be judged while they can still be told apart.
    pub fn rules(&self) -> Rules {
        rules_for_parts(self.config)
    }

    pub fn language(&self) -> &str {
        self.languages().first().or(self.config.language.as_deref()).unwrap_or("en")
    }

    pub fn languages(&self) -> Languages<'_> {
        Languages::new(&self.config.languages)
    }
}
