//! Every doubt, as a CSV file with a line for each row that it concerns.

use anyhow::Result;
use vitrine_export::{Case, Findings, excerpt};

const HEADER: [&str; 7] = ["File", "Row", "Object number", "Column", "Value", "Problem", "Remedy"];
/// Without it, Excel takes the file for a Windows code page.
const BYTE_ORDER_MARK: &str = "\u{FEFF}";
const VALUE_CHARS: usize = 500;

pub fn csv(findings: &Findings) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(BYTE_ORDER_MARK.as_bytes().to_vec());
    writer.write_record(HEADER)?;
    for doubt in findings.doubts() {
        let of_no_row = [Case::default()];
        for case in if doubt.cases.is_empty() { &of_no_row[..] } else { &doubt.cases } {
            let row = case.row.map(|row| row.to_string()).unwrap_or_default();
            // A case with no row and no value has all that is known in its example.
            let value = if case.row.is_none() && case.value.is_empty() { &case.example } else { &case.value };
            let cells: [&str; 7] = [
                &case.file,
                &row,
                &case.number,
                &case.column,
                value,
                &doubt.heading_of_one(),
                &doubt.cause.remedy,
            ];
            writer.write_record(cells.map(as_text))?;
        }
    }
    Ok(writer.into_inner()?)
}

/// On one line, and never a formula.
fn as_text(cell: &str) -> String {
    let text = excerpt(cell, VALUE_CHARS);
    if text.starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
