//! Measures an OpenDocument workbook before it is opened, since every cell up to the furthest then takes memory.

use std::io::{BufReader, Read};

use anyhow::{Result, ensure};
use quick_xml::events::{BytesStart, Event};

/// The cells that sheets may span whatever they hold, and how many more each cell that is written out allows.
const FREE_CELLS: u64 = 2_000_000;
const CELLS_FOR_EACH_WRITTEN: u64 = 20;

#[derive(Default)]
struct Extent {
    /// Where the next row and cell start, and how many rows the present one stands for.
    row: u64,
    column: u64,
    height: u64,
    /// How far the sheet's filled cells reach.
    rows: u64,
    columns: u64,
}

fn repeats(tag: &BytesStart, key: &str) -> u64 {
    let stated = tag.attributes().with_checks(false).flatten().find(|own| own.key.0.ends_with(key));
    stated.map_or(1, |own| own.value.trim().parse().unwrap_or(1))
}

/// `content` is the workbook's `content.xml`. One that is damaged is left for its reader to report.
pub fn check(content: impl Read) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let (mut sheet, mut buffer) = (Extent::default(), Vec::new());
    let (mut earlier_cells, mut written) = (0_u64, 0);
    loop {
        buffer.clear();
        let tag = match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) => tag,
            Ok(Event::Eof) | Err(_) => return Ok(()),
            Ok(_) => continue,
        };
        match tag.name().0.rsplit(':').next() {
            Some("table") => {
                earlier_cells += sheet.rows * sheet.columns;
                sheet = Extent::default();
            }
            Some("table-row") => {
                sheet.height = repeats(&tag, "number-rows-repeated");
                (sheet.row, sheet.column) = (sheet.row.saturating_add(sheet.height), 0);
            }
            Some("table-cell" | "covered-table-cell") => {
                sheet.column = sheet.column.saturating_add(repeats(&tag, "number-columns-repeated"));
                let is_value = |key: &str| key.contains("value") || key.ends_with("formula");
                if !tag.attributes().with_checks(false).flatten().any(|own| is_value(own.key.0)) {
                    continue;
                }
                (sheet.rows, sheet.columns, written) =
                    (sheet.row, sheet.columns.max(sheet.column), written + 1);
                ensure!(
                    sheet.rows.saturating_mul(sheet.columns).saturating_add(earlier_cells)
                        <= FREE_CELLS + written * CELLS_FOR_EACH_WRITTEN,
                    "it has a cell far from the rest, in row {} and column {}; delete that, or save it as xlsx or CSV",
                    sheet.row,
                    sheet.column
                );
            }
            _ => {}
        }
    }
}
