//! What a single value looks like.

pub(crate) use vitrine_shared::plan::as_flag;
use vitrine_shared::vocabulary::WordList;

static UNKNOWN: WordList = WordList::new("unknown");
static BLANKS: WordList = WordList::new("blank");
static MAKING_ROLES: WordList = WordList::new("role.making");

/// A database's way to say "no end".
const NO_YEAR: [i32; 4] = [0, 9999, -9999, 5000];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    Picture,
    /// Only a local one can be shown, once it is converted.
    Tiff,
    Sound,
    Video,
    Pdf,
    /// A page, or a file that is none of those.
    Other,
}

pub fn is_web_address(text: &str) -> bool {
    let starts_with =
        |scheme: &str| text.get(..scheme.len()).is_some_and(|own| own.eq_ignore_ascii_case(scheme));
    starts_with("https://") || starts_with("http://")
}

/// What a file's name or an address says that it is, if anything.
pub fn file_kind(name: &str) -> Option<FileKind> {
    const PAGES: [&str; 6] =
        ["/wiki/file:", "/wiki/datei:", "youtu.be/", "youtube.com/", "vimeo.com/", "soundcloud.com/"];
    if name.len() > 2_000 {
        return None;
    }
    let name = name.to_ascii_lowercase();
    if vitrine_shared::iiif::is_surely_service(&name) {
        return Some(FileKind::Picture);
    }
    if PAGES.iter().any(|page| name.contains(page)) {
        return Some(FileKind::Other);
    }
    // A server may name the file in its query.
    let (path, query) = name.split_once(['?', '#']).filter(|_| is_web_address(&name)).unwrap_or((&name, ""));
    let by_query = query.split('&').filter_map(by_extension).find(|kind| *kind != FileKind::Other);
    by_query.filter(|kind| *kind != FileKind::Tiff).or_else(|| by_extension(path))
}

fn by_extension(path: &str) -> Option<FileKind> {
    Some(match path.rsplit_once('.')?.1 {
        "jpg" | "jpeg" | "jpe" | "jfif" | "png" | "gif" | "webp" | "avif" => FileKind::Picture,
        "tif" | "tiff" => FileKind::Tiff,
        "mp3" | "m4a" | "aac" | "wav" | "oga" | "ogg" | "opus" | "flac" => FileKind::Sound,
        "mp4" | "m4v" | "webm" | "ogv" | "mov" => FileKind::Video,
        "pdf" => FileKind::Pdf,
        "htm" | "html" | "json" | "xml" | "txt" | "csv" | "doc" | "docx" | "xlsx" | "zip" | "jp2" | "cpd"
        | "psd" | "dng" | "cr2" | "nef" | "heic" | "bmp" => FileKind::Other,
        _ => return None,
    })
}

pub fn names_a_picture(value: &str) -> bool {
    matches!(file_kind(value), Some(FileKind::Picture | FileKind::Tiff))
}

/// An address that a person could open and read.
pub fn is_page(value: &str) -> bool {
    const FOR_PROGRAMS: [&str; 6] = ["/api/", "//api.", ".json", "/manifest", "verb=getrecord", "/oai"];
    let is_for_programs = || FOR_PROGRAMS.iter().any(|part| value.to_ascii_lowercase().contains(part));
    is_web_address(value)
        && matches!(file_kind(value), None | Some(FileKind::Other))
        && !is_for_programs()
        && !is_picture_service(value)
}

pub fn says_unknown(value: &str) -> bool {
    value.len() <= 24 && UNKNOWN.names(value)
}

pub fn is_number(value: &str) -> bool {
    value.contains(|c: char| c.is_ascii_digit()) && value.replace(',', ".").parse::<f64>().is_ok()
}

/// "7" for "7.0", as a program writes a whole number that it held as a float.
pub fn without_float_ending(value: &str) -> Option<&str> {
    let whole = value.strip_suffix(".0")?;
    whole.parse::<i64>().is_ok().then_some(whole)
}

/// As "0.0" and "0 x 0 cm" are.
pub fn is_zero(value: &str) -> bool {
    let is_unit = |word: &str| word.len() <= 3 || word == "inches";
    value.starts_with('0')
        && !value.contains(|c| matches!(c, '1'..='9'))
        && value.split(|c: char| !c.is_alphabetic()).all(is_unit)
}

/// A date with a time of day that is not midnight, or in a machine's own form.
pub fn is_timestamp(value: &str) -> bool {
    let Some((day, time)) = value.split_once(['T', ' ']).filter(|_| value.len() <= 35) else { return false };
    let is_day = day.len() >= 6 && day.chars().all(|c| c.is_ascii_digit() || "-/.".contains(c));
    is_day
        && time.starts_with(|c: char| c.is_ascii_digit())
        && time.get(1..3).is_some_and(|part| part.contains(':'))
}

/// Data written as text: base64, a hash, a UUID, JSON or XML.
pub fn is_encoded(value: &str) -> bool {
    let is_all = |test: fn(char) -> bool, least: usize| value.len() >= least && value.chars().all(test);
    (value.starts_with("data:") && value.contains(";base64,"))
        || ["{\"", "[{\"", "<?xml", "<rdf:"].iter().any(|start| value.starts_with(start))
        || is_all(|c| c.is_ascii_alphanumeric() || "+/=".contains(c), 60)
        || is_all(|c| c.is_ascii_hexdigit() || c == '-', 32)
}

/// A place on some computer's disk.
pub fn is_path(value: &str) -> bool {
    let has_drive =
        value.get(1..3) == Some(":\\") || value.starts_with("\\\\") || value.starts_with("file:/");
    let is_from_root = value.starts_with('/') && value[1..].contains('/') && !value.contains(' ');
    let is_file = || value.len() <= 200 && value.matches(' ').count() <= 3 && file_kind(value).is_some();
    has_drive || is_from_root || (!is_web_address(value) && is_file())
}

pub fn is_media_type(value: &str) -> bool {
    const KINDS: [&str; 5] = ["image", "audio", "video", "application", "text"];
    value.split_once('/').is_some_and(|(kind, rest)| KINDS.contains(&kind) && !rest.contains(' '))
}

/// As "1987.12a" and "GEM 65/3" are.
pub fn is_object_number(value: &str) -> bool {
    let is_word = |run: &str| run.chars().filter(|c| c.is_lowercase()).count() > 4;
    value.len() <= 40
        && value.contains(|c: char| c.is_ascii_digit())
        && value.parse::<i64>().is_err()
        && without_float_ending(value).is_none()
        && !is_encoded(value)
        && !value.split(|c: char| !c.is_alphabetic()).any(is_word)
}

/// As "Ada Fenwick" and "Orrel, Tom van" are.
pub fn is_personal_name(value: &str) -> bool {
    let (name, _) = without_role(value.split([';', '|', '\n']).next().unwrap_or(value));
    let name = vitrine_shared::names::without_biography(name);
    let words: Vec<&str> = name.split([' ', ',']).filter(|word| !word.is_empty()).collect();
    let capitals = words.iter().filter(|word| word.starts_with(char::is_uppercase)).count();
    let others_are_particles =
        words.iter().all(|word| word.starts_with(char::is_uppercase) || word.len() <= 3);
    (2..=5).contains(&words.len())
        && capitals >= 2
        && others_are_particles
        && !name.contains(char::is_numeric)
}

/// As "1987.12" and "GEM 65/3" are, and a count, a date or a running time is not.
pub fn is_surely_object_number(value: &str) -> bool {
    may_be_object_number(value)
        && is_object_number(value)
        && value.len() >= 4
        && !is_plain_date(value)
        && !is_number(value)
}

pub fn may_be_object_number(value: &str) -> bool {
    let is_duration = value.contains(':') && value.chars().all(|c| c.is_ascii_digit() || ":.".contains(c));
    value.len() <= 40 && value.contains(char::is_numeric) && !is_duration && !is_timestamp(value)
}

pub fn is_dotted_number(value: &str) -> bool {
    is_object_number(value) && value.contains(['.', '/']) && !value.contains(':')
}

pub fn is_long_decimal(value: &str) -> bool {
    value.split_once('.').is_some_and(|(_, places)| places.trim_end_matches('0').len() >= 4)
        && is_number(value)
}

/// As "jsmith" and "ada.f" are.
pub fn is_user_name(value: &str) -> bool {
    value.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || "._@".contains(c))
        && !says_unknown(value)
}

pub fn is_code(value: &str) -> bool {
    value.len() <= 40 && value.contains(char::is_numeric) && !value.contains(' ')
}

pub fn is_wordy(value: &str) -> bool {
    value.contains(char::is_alphabetic) && (value.contains(' ') || !value.is_ascii())
}

pub fn is_year(value: &str) -> bool {
    value.len() == 4 && is_date(value)
}

pub fn has_time_of_day(value: &str) -> bool {
    is_timestamp(value) && !value.contains("00:00")
}

pub fn names_a_file(value: &str) -> bool {
    is_web_address(value) || file_kind(value).is_some()
}

/// The bare address of a IIIF image service, to which a size must be added.
pub fn is_picture_service(value: &str) -> bool {
    const NOT_OF_PICTURES: [&str; 6] = ["manifest", "presentation", "collection", "canvas", "/full/", "?"];
    let Some((_, path)) = value.split_once("://").and_then(|(_, rest)| rest.split_once('/')) else {
        return false;
    };
    let has_version =
        ["iiif/2/", "iiif/3/", "iiif/image/", "iiif/img/"].iter().any(|part| path.contains(part));
    has_version && file_kind(value).is_none() && !NOT_OF_PICTURES.iter().any(|part| path.contains(part))
}

/// A date with a year that needs no era, so that heights and counts do not pass for dates.
pub fn is_plain_date(value: &str) -> bool {
    let is_recent = |years: [i32; 2]| years[0] >= 1000 || value.contains(char::is_alphabetic);
    let is_numbered =
        value.matches('.').count() == 1 && !value.contains(char::is_alphabetic) && !value.ends_with(".0");
    is_date(value)
        && !is_numbered
        && !is_timestamp(value)
        && vitrine_shared::dates::years(value).is_some_and(is_recent)
}

/// "Ada Fenwick" and "painter" for "Ada Fenwick, painter".
pub fn without_role(name: &str) -> (&str, &str) {
    name.rsplit_once(", ")
        .filter(|(_, role)| role.len() <= 30 && MAKING_ROLES.names(role))
        .unwrap_or((name, ""))
}

/// A cataloguer's way to leave a cell empty.
pub fn says_nothing(value: &str) -> bool {
    (2..=24).contains(&value.len()) && BLANKS.names(value)
}

/// A date and little else.
pub fn is_date(value: &str) -> bool {
    let marks = value.matches(['.', '/', '_']).count();
    value.len() <= 40 && marks <= 4 && value.split_whitespace().count() <= 6 && {
        let has_fraction =
            is_number(value) && value.parse::<i64>().is_err() && without_float_ending(value).is_none();
        !has_fraction && vitrine_shared::dates::years(value).is_some()
    }
}

/// The year in a cell that is only a year or a day.
pub fn year_of(value: &str) -> Option<i32> {
    let plain = without_float_ending(value).unwrap_or(value).parse().ok().filter(|year| *year < 10_000);
    let year =
        plain.or_else(|| Some(vitrine_shared::dates::years(value).filter(|_| value.len() <= 32)?[0]))?;
    (!NO_YEAR.contains(&year) && (-10_000_000..=2_200).contains(&year)).then_some(year)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_tells(test: fn(&str) -> bool, these: &[&str], from_those: &[&str]) {
        these.iter().for_each(|value| assert!(test(value), "{value}"));
        from_those.iter().for_each(|value| assert!(!test(value), "{value}"));
    }

    #[test]
    fn pictures_are_told_from_pages() {
        let pictures = ["a.JPG", "scans/b.tif", "https://m.test/c.png?w=3", "https://m.test/get?f=d.jpg&s=1"];
        assert_tells(names_a_picture, &pictures, &["https://w.test/wiki/File:A.jpg", "1987.12", "jpg"]);
        assert_tells(
            is_page,
            &["https://m.test/objects/7"],
            &["https://m.test/api/7", "https://m.test/7.jpg"],
        );
    }

    #[test]
    fn junk_is_told_from_text() {
        assert_tells(is_zero, &["0", "0.0", "0 x 0 cm"], &["0.5", "007", "0 survivors"]);
        assert_tells(is_timestamp, &["2024-01-01T09:00:00Z", "6/25/18 8:00"], &["1850", "1850 or 1851"]);
        assert_tells(is_path, &["C:\\Scans\\a b", "/towns/image/1.jp2", "a.pdf"], &["1/2 in.", "Ink/wash"]);
    }
}
