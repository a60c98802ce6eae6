//! A Darwin Core archive's `meta.xml`, which says what its tables are, and what their columns are called.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use vitrine_shared::xml::Tree;

use crate::table::{Described, MOST_COLUMNS};

const LARGEST: u64 = 4 << 20;

/// Each table and its layout, the core first. `None` if the file describes something else.
pub fn tables(meta: &Path) -> Result<Option<Vec<(PathBuf, Described)>>> {
    if meta.metadata()?.len() > LARGEST {
        return Ok(None);
    }
    let text = String::from_utf8_lossy(&std::fs::read(meta)?).into_owned();
    let Some(root) =
        Tree::parse_export(text.trim_start_matches('\u{FEFF}')).ok().filter(|root| root.is("archive"))
    else {
        return Ok(None);
    };
    let core = *root.all("core").first().ok_or_else(|| anyhow!("its meta.xml has no <core>"))?;
    let stem = Path::new(core.text_at("location")).file_stem().unwrap_or_default().to_string_lossy();
    // One of the core's own kind is the same records again, as they were before they were cleaned.
    let mut extensions = root.all("extension");
    extensions.retain(|own| own.attribute("rowType") != core.attribute("rowType"));
    let mut tables = Vec::new();
    for table in [core].into_iter().chain(extensions) {
        let described = describe(table, &stem)?;
        tables.extend(
            table.all("location").iter().map(|own| (meta.with_file_name(&own.text), described.clone())),
        );
    }
    Ok(Some(tables))
}

fn describe(table: &Tree, core_name: &str) -> Result<Described> {
    let mut names = Vec::new();
    // A key that is a term too is known by the term, which comes later.
    for column in [table.all("id"), table.all("coreid"), table.all("field")].concat() {
        let Ok(at) = column.attribute("index").parse::<usize>() else { continue };
        ensure!(at < MOST_COLUMNS, "its meta.xml has more than 5,000 columns, which is the limit");
        names.resize(names.len().max(at + 1), String::new());
        names[at] = match column.name.as_str() {
            "id" => "id".to_owned(),
            "coreid" => format!("{core_name}_id"),
            _ => column.attribute("term").rsplit(['/', '#']).next().unwrap_or_default().to_owned(),
        };
    }
    let says_no_quotes =
        table.attributes.iter().any(|(key, value)| key == "fieldsEnclosedBy" && value.is_empty());
    Ok(Described {
        names,
        is_main: table.is("core"),
        header_lines: table.attribute("ignoreHeaderLines").parse().unwrap_or(0),
        delimiter: table.attribute("fieldsTerminatedBy").replace("\\t", "\t").bytes().next().unwrap_or(b','),
        has_quoting: !says_no_quotes,
    })
}
