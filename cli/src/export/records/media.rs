//! A row's pictures, sounds, videos and documents.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use vitrine_shared::record::Record;
use vitrine_shared::roles::Role;
use vitrine_shared::{AltText, Media, tidy};

use super::Reading;
use super::cells::Splitting;
use crate::export::guess::{Size, is_further_view};
use crate::export::values::{FileKind, as_flag, file_kind, is_web_address, says_unknown};
use crate::export::warnings::{Cause, excerpt};

const MISSING: Cause = Cause {
    counted: "record",
    what: "naming a file that is not beside the export",
    remedy: "Put the files in its folder, or in one called images; if they are on the web, set `picture_url` under [export].",
};
const UNSHOWABLE: Cause = Cause {
    counted: "record",
    what: "whose picture is a page, or a file that browsers do not show",
    remedy: "Name a column of JPEG, PNG, GIF or WebP pictures as `picture` under [export].",
};
const HELD_BACK: Cause = Cause {
    counted: "record",
    what: "whose pictures are held back as not public",
    remedy: "To publish them, set `public_rows` under [export].",
};

/// What one column holds.
#[derive(Default)]
struct Found {
    pictures: Vec<String>,
    others: Vec<(FileKind, String)>,
    missing: Option<String>,
    unshowable: Option<String>,
}

impl Found {
    fn is_local(&self) -> bool {
        self.pictures.iter().any(|src| !is_web_address(src))
    }
}

pub(super) fn add(reading: &mut Reading, record: &mut Record) {
    let plan = reading.records.plan;
    let is_flagged = |(column, flag): &(usize, crate::export::publicity::Flag)| {
        reading.cells.values(*column).any(|value| flag.withholds(value))
    };
    if plan.companions.picture_flags.iter().any(is_flagged) {
        let place = reading.place();
        reading.warnings.count(&HELD_BACK, || place);
    } else {
        add_pictures(reading, record);
    }
    for (role, kind) in [(Role::Sound, FileKind::Sound), (Role::Video, FileKind::Video)] {
        for column in plan.columns(role) {
            let found = find(reading, *column, kind);
            report(reading, &MISSING, found.missing.as_ref());
            add_others(record, found.others);
        }
    }
}

fn add_pictures(reading: &mut Reading, record: &mut Record) {
    let (columns, names) = (reading.records.plan.columns(Role::Picture), &reading.records.names);
    let all: Vec<(usize, Found)> =
        columns.iter().map(|column| (*column, find(reading, *column, FileKind::Picture))).collect();
    let filled = || all.iter().filter(|(_, found)| !found.pictures.is_empty());
    // A file here is better than the same picture on the web, since it gets sizes.
    let best = filled().min_by_key(|(column, found)| (Size::named(&names[*column]), !found.is_local()));
    let Some((best_column, best)) = best else {
        report(reading, &MISSING, all.iter().find_map(|(_, found)| found.missing.as_ref()));
        let has_others = all.iter().any(|(_, found)| !found.others.is_empty());
        report(
            reading,
            &UNSHOWABLE,
            all.iter().find_map(|(_, found)| found.unshowable.as_ref()).filter(|_| !has_others),
        );
        all.into_iter().for_each(|(_, found)| add_others(record, found.others));
        return;
    };
    let size = Size::named(&names[*best_column]);
    let is_used = |column: &usize| {
        column == best_column || (Size::named(&names[*column]) == size && is_further_view(&names[*column]))
    };
    for (_, found) in all.iter().filter(|(column, _)| is_used(column)) {
        let new = found
            .pictures
            .iter()
            .filter(|src| record.images.iter().take(100).all(|image| image.src != **src));
        record.images.extend(new.map(|src| media(src)).collect::<Vec<_>>());
    }
    report(
        reading,
        &MISSING,
        all.iter().filter(|(column, _)| is_used(column)).find_map(|(_, found)| found.missing.as_ref()),
    );

    let smaller = filled().filter(|(column, found)| {
        Size::named(&names[*column]) > size && !found.is_local() && !best.is_local()
    });
    let smaller = smaller.min_by_key(|(column, _)| Size::named(&names[*column]));
    record.thumbnail =
        smaller.map(|(_, found)| media(&found.pictures[0])).or_else(|| record.images.first().cloned());
    add_alt_texts(reading, record);
    all.into_iter().for_each(|(_, found)| add_others(record, found.others));
}

fn add_alt_texts(reading: &Reading, record: &mut Record) {
    let texts =
        reading.plan().companions.alt_text.iter().flat_map(|column| reading.values(*column, Splitting::Text));
    for ((image, text), number) in record.images.iter_mut().zip(texts).zip(1..) {
        // Not a bare number, which a build gives to the pictures that have no id.
        image.id = format!("p{number}");
        record.alt_texts.push(AltText { id: image.id.clone(), text: tidy(&text) });
    }
}

fn add_others(record: &mut Record, others: Vec<(FileKind, String)>) {
    for (kind, src) in others {
        let (list, id) = match kind {
            FileKind::Sound => (&mut record.sounds, ""),
            FileKind::Video => (&mut record.videos, ""),
            _ => (
                &mut record.downloads,
                src.split('?').next().unwrap_or_default().rsplit('/').next().unwrap_or_default(),
            ),
        };
        if list.iter().take(100).all(|known| known.src != src) {
            list.push(Media { id: id.to_owned(), ..media(&src) });
        }
    }
}

fn media(src: &str) -> Media {
    Media { src: src.to_owned(), ..Media::default() }
}

fn report(reading: &mut Reading, cause: &'static Cause, name: Option<&String>) {
    if let Some(name) = name {
        let (table, row) = (reading.records.given.table, reading.row);
        reading.warnings.count(cause, || format!("\"{}\" at {}", excerpt(name, 80), table.place(row)));
    }
}

/// A column may mix kinds of file. One whose name does not tell is taken to be of the column's own.
fn find(reading: &Reading, column: usize, own_kind: FileKind) -> Found {
    let mut found = Found::default();
    for name in reading.values(column, Splitting::Files) {
        let Some(src) = locate(reading, &name, own_kind) else {
            let names_nothing =
                as_flag(&name).is_some() || says_unknown(&name) || file_kind(&name) == Some(FileKind::Pdf);
            found.missing = found.missing.or(Some(name).filter(|_| !names_nothing));
            continue;
        };
        let unnamed_kind =
            if reading.plan().notes[column].has_mixed_files { FileKind::Other } else { own_kind };
        match (file_kind(&src).unwrap_or(unnamed_kind), is_web_address(&src)) {
            (FileKind::Picture, _) | (FileKind::Tiff, false) if own_kind == FileKind::Picture => {
                found.pictures.push(src)
            }
            (kind @ (FileKind::Sound | FileKind::Video), _) | (kind @ FileKind::Pdf, true) => {
                found.others.push((kind, src))
            }
            _ => found.unshowable = Some(name),
        }
    }
    found
}

fn locate(reading: &Reading, name: &str, kind: FileKind) -> Option<String> {
    const KEPT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let given = reading.records.given;
    if is_web_address(name) {
        return Some(name.to_owned());
    }
    if name.starts_with("//") && name[2..].split('/').next().is_some_and(|host| host.contains('.')) {
        return Some(format!("https:{name}"));
    }
    match given.config.picture_url.as_ref().filter(|_| kind == FileKind::Picture) {
        Some(pattern) => Some(pattern.replace("{}", &utf8_percent_encode(name, KEPT).to_string())),
        None => Some(given.local_files.find(reading.file, name)?.to_string_lossy().into_owned()),
    }
}
