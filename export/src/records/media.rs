//! A row's pictures, sounds, videos and documents.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use vitrine_shared::plan::Record;
use vitrine_shared::roles::Role;
use vitrine_shared::{AltText, Media, tidy};

use super::cells::Splitting;
use super::reading::Reading;
use crate::findings::{Answerable, Cause};
use crate::name_kinds::{Size, is_further_view};
use crate::values::{FileKind, as_flag, file_kind, is_picture_service, is_web_address, says_unknown};

const MISSING: Cause = Cause::doubt("file", "that cannot be found beside the export", "Put the files in its folder, or in one called images; if they are on the web, set `picture_url` under [export].").on_page("Put the files in the export's folder, or in one called images.", Answerable::Elsewhere);
const UNSHOWABLE: Cause = Cause::doubt(
    "picture",
    "that cannot be shown, being a page or another kind of file",
    "Name a column of JPEG, PNG, GIF or WebP pictures as `picture` under [export].",
)
.on_page("Choose a column of JPEG, PNG, GIF or WebP pictures.", Answerable::Elsewhere);

const SERVICE_SIZE: &str = "full/!1200,1200/0/default.jpg";

/// What one column holds.
#[derive(Default)]
struct Found {
    pictures: Vec<String>,
    others: Vec<(FileKind, String)>,
    missing: Vec<String>,
    unshowable: Vec<String>,
}

impl Found {
    fn is_local(&self) -> bool {
        self.pictures.iter().any(|src| !is_web_address(src))
    }
}

pub(super) fn add(reading: &mut Reading, record: &mut Record) {
    let proposal = reading.proposal;
    match reading.clearance.guard_of_pictures() {
        None => add_pictures(reading, record),
        Some(held) if !proposal.written(reading.row, Role::Picture).is_empty() => reading.report_held(held),
        Some(_) => {}
    }
    for (role, kind) in [(Role::Sound, FileKind::Sound), (Role::Video, FileKind::Video)] {
        for column in proposal.columns(role) {
            let found = find(reading, *column, kind);
            report(reading, &MISSING, *column, &found.missing);
            add_others(record, found.others);
        }
    }
}

fn add_pictures(reading: &mut Reading, record: &mut Record) {
    let (columns, names) = (reading.proposal.columns(Role::Picture), reading.names);
    let all: Vec<(usize, Found)> =
        columns.iter().map(|column| (*column, find(reading, *column, FileKind::Picture))).collect();
    let filled = || all.iter().filter(|(_, found)| !found.pictures.is_empty());
    // A file here is better than the same picture on the web, since it gets sizes.
    let best = filled().min_by_key(|(column, found)| (Size::named(&names[*column]), !found.is_local()));
    let Some((best_column, best)) = best else {
        let lacking = all.iter().filter(|(_, found)| !found.missing.is_empty()).enumerate();
        // Any later column that is no further view is another size of the same picture.
        for (_, (column, found)) in
            lacking.filter(|(at, (column, _))| *at == 0 || is_further_view(&names[*column]))
        {
            report(reading, &MISSING, *column, &found.missing);
        }
        let has_others = all.iter().any(|(_, found)| !found.others.is_empty());
        if let Some((column, found)) =
            all.iter().find(|(_, found)| !found.unshowable.is_empty() && !has_others)
        {
            report(reading, &UNSHOWABLE, *column, &found.unshowable);
        }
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
    for (column, found) in all.iter().filter(|(column, _)| is_used(column)) {
        report(reading, &MISSING, *column, &found.missing);
    }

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
    let texts = reading
        .proposal
        .companions
        .alt_text
        .iter()
        .flat_map(|column| reading.values(*column, Splitting::Text));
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

fn report(reading: &mut Reading, cause: &Cause, column: usize, names: &[String]) {
    names.iter().for_each(|name| reading.report(cause, column, name));
}

/// A column may mix kinds of file. One whose name does not tell is taken to be of the column's own.
fn find(reading: &Reading, column: usize, own_kind: FileKind) -> Found {
    let mut found = Found::default();
    for name in reading.values(column, Splitting::Files) {
        let Some(src) = locate(reading, &name, own_kind) else {
            let names_nothing =
                as_flag(&name).is_some() || says_unknown(&name) || file_kind(&name) == Some(FileKind::Pdf);
            found.missing.extend(Some(name).filter(|_| !names_nothing));
            continue;
        };
        // A build asks for the sizes of a service that a column of pictures names.
        let is_service = is_picture_service(&src) && !reading.names[column].mentions(Role::Picture);
        let src = if is_service { format!("{}/{SERVICE_SIZE}", src.trim_end_matches('/')) } else { src };
        let unnamed_kind =
            if reading.proposal.notes[column].has_mixed_files { FileKind::Other } else { own_kind };
        match (file_kind(&src).unwrap_or(unnamed_kind), is_web_address(&src)) {
            (FileKind::Picture, _) | (FileKind::Tiff, false) if own_kind == FileKind::Picture => {
                found.pictures.push(src)
            }
            (kind @ (FileKind::Sound | FileKind::Video), _) | (kind @ FileKind::Pdf, true) => {
                found.others.push((kind, src))
            }
            _ => found.unshowable.push(name),
        }
    }
    found
}

fn locate(reading: &Reading, name: &str, kind: FileKind) -> Option<String> {
    const KEPT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let given = reading.given;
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
