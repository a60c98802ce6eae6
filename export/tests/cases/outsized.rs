//! Cells, sheets and names that are far larger or stranger than any should be.

use crate::archives::{Entry, zip};
use crate::support::*;

#[test]
fn every_picture_of_a_cell_is_kept() {
    for between in [", ", " | ", " "] {
        let all: Vec<String> = (0..3_000).map(|at| format!("https://m.example/{at}.jpg")).collect();
        assert_eq!(
            read_csv(&["id,title,image", &format!("1,Album,\"{}\"", all.join(between))]).pictures(),
            [all]
        );
    }
}

#[test]
fn a_record_keeps_20_000_makers_and_subjects() {
    let cell = |word: &str| (0..20_000).map(|at| format!("{word} x{at:x}z")).collect::<Vec<_>>().join("|");
    let row = format!("1,Quilt,{},{},{},Ann Carne", cell("Ada"), cell("Boat"), cell("Net"));
    let item = &read_csv(&["id,title,maker,subject 1,subject 2,donor", &row]).items[0];
    assert_eq!((item.maker.split("; ").count(), item.subjects.len()), (20_000, 40_000));
}

fn ods(rows: &str) -> Scratch {
    let cell = |text: &str| {
        format!(r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#)
    };
    let row = |cells: [&str; 2]| format!("<table:table-row>{}</table:table-row>", cells.map(cell).concat());
    let content = format!(
        r#"<office:document-content><office:body><office:spreadsheet><table:table table:name="A">{}{}{}</table:table>
        </office:spreadsheet></office:body></office:document-content>"#,
        row(["id", "title"]),
        row(["1", "Trap"]),
        rows.replace("CELL", &cell("x"))
    );
    let entries = [
        Entry::file("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        Entry::file("META-INF/manifest.xml", "<manifest:manifest/>"),
        Entry::file("content.xml", content),
    ];
    file_with("a.ods", zip(&entries))
}

#[test]
fn an_ods_with_one_far_cell_is_refused_and_one_that_is_only_padded_is_read() {
    let gap = r#"<table:table-cell table:number-columns-repeated="90"/>"#;
    let padding = format!(r#"<table:table-row table:number-rows-repeated="1000000">{gap}</table:table-row>"#);
    assert_eq!(read(ods(&padding)).titles(), ["Trap"]);
    let far = ods(&format!("{padding}<table:table-row>{gap}CELL</table:table-row>"));
    assert_matches(&refusal(far, ""), "a cell far from the rest, in row 1000003 and column 91");
}

#[test]
fn an_id_that_no_link_could_hold_is_shortened() {
    let long = "k".repeat(10_000);
    let read = read_csv(&["id,title".into(), format!("{long}1,Trap"), format!("{long}2,Net")]);
    assert!(read.ids().iter().all(|id| id.len() < 100) && read.ids()[0] != read.ids()[1]);
    assert_matches(read.doubt(), "2 records with an id of over 1,000 characters");
}

#[cfg(unix)]
#[test]
fn escape_codes_in_a_name_do_not_reach_the_terminal() {
    let name = "a\x1B]0;x\x07\x1B[2J.csv";
    let read = read(file_with(name, "id,title,image,Donor\x1B[2J\n,Trap,b\x1B[2J.jpg,Ann\n2,Net,,\n"));
    let refused = refusal(file_with(name, "id,title\n1,Trap,x\n"), "");
    for text in [read.summary, refused] {
        assert!(text.contains("2J.csv") && !text.contains(['\x1B', '\x07']), "{text:?}");
    }
}
