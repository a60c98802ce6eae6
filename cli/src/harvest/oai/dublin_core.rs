//! Dublin Core, simple or qualified. It has no place for a picture or a page, so those are told by their addresses.

use std::collections::HashMap;

use vitrine_export::{FileKind, Languages, file_kind, is_media_type, is_page, is_web_address};
use vitrine_shared::plan::Record;
use vitrine_shared::sources::ContentdmCollection;
use vitrine_shared::xml::{Tree, as_text};
use vitrine_shared::{Field, Media, iiif, names, roles};

/// What servers call the element that holds the terms.
const CONTAINERS: [&str; 5] = ["dc", "qualifieddc", "qdc", "nsdl_dc", "oclcdc"];
/// Elements whose address is a picture's, however it ends.
const OF_PICTURES: [&str; 5] = ["thumbnail", "object", "preview", "isShownBy", "image"];

/// `None` if the metadata is of another format.
pub fn record(id: &str, metadata: &Tree) -> Option<Record> {
    in_languages(id, metadata, Languages::default())
}

pub fn in_languages(id: &str, metadata: &Tree, languages: Languages) -> Option<Record> {
    let terms = metadata.children.iter().find(|own| CONTAINERS.iter().any(|name| own.is(name)))?;
    let further = languages.further().iter().zip(1..);
    let versions = further.map(|(tag, place)| (tag.clone(), version(id, terms, languages, place))).collect();
    Some(Record { versions, ..version(id, terms, languages, 0) })
}

/// Each term in the language at `place`, or else in the best that it has.
fn version(id: &str, terms: &Tree, languages: Languages, place: usize) -> Record {
    let rank = |term: &Tree| languages.rank(term.attribute("lang"), place);
    let mut best: HashMap<&str, &Tree> = HashMap::new();
    let is_text = |term: &&Tree| !term.text.is_empty() && !is_web_address(&term.text);
    for term in terms.children.iter().filter(is_text).filter(|_| languages.first().is_some()) {
        let known = best.entry(&term.name).or_insert(term);
        if rank(term) < rank(known) {
            *known = term;
        }
    }
    let mut record = Record { id: id.into(), ..Record::default() };
    for term in terms
        .children
        .iter()
        .filter(|term| !is_text(term) || best.get(&*term.name).is_none_or(|best| rank(best) == rank(term)))
    {
        let text =
            if term.text.is_empty() { term.attribute("resource").to_owned() } else { as_text(&term.text) };
        let text = text.trim_end_matches([';', ' ']);
        let is_address = is_web_address(text) && !text.contains(char::is_whitespace);
        if !(is_address && take_address(&mut record, &term.name, text)) {
            add_value(&mut record, &term.name, text);
        }
    }
    record
        .fields
        .iter_mut()
        .filter(|field| ["date", "created", "issued"].contains(&field.name.as_str()))
        .for_each(tidy_dates);
    if record.images.is_empty() {
        add_contentdm_picture(&mut record);
    }
    if record.images.is_empty() {
        record.images.extend(record.thumbnail.clone());
    }
    record.thumbnail = record.thumbnail.or_else(|| record.images.first().cloned());
    for field in &mut record.fields {
        field.lang =
            best.get(&*field.name).map(|term| languages.mark(term.attribute("lang"))).unwrap_or_default();
    }
    record
}

fn add_value(record: &mut Record, name: &str, text: &str) {
    let values: Vec<&str> = match name {
        "subject" | "type" => names::split(text).filter(|value| !is_media_type(value)).collect(),
        _ => vec![text],
    };
    for value in values.into_iter().filter(|value| !value.is_empty()) {
        match record.fields.iter_mut().rfind(|field| field.name == name) {
            Some(field) if field.values.iter().take(100).any(|known| known == value) => {}
            Some(field) => field.values.push(value.into()),
            None => record.fields.push(Field::new(name, &label(name), vec![value.into()])),
        }
    }
}

fn label(name: &str) -> String {
    let mut label = roles::words(name).join(" ");
    label.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    label
}

/// Whether the address has found a job, and so is no field's value.
fn take_address(record: &mut Record, element: &str, address: &str) -> bool {
    let media = Media { src: address.into(), ..Media::default() };
    match file_kind(address) {
        _ if ["rights", "license", "accessRights"].contains(&element) => return false,
        None | Some(FileKind::Picture) if is_thumbnail(address) || element == "thumbnail" => {
            _ = record.thumbnail.get_or_insert(media)
        }
        Some(FileKind::Picture) => record.images.push(media),
        None if OF_PICTURES.contains(&element) || iiif::is_request(address) => record.images.push(media),
        // Omeka makes a JPEG of every picture.
        Some(FileKind::Tiff) if address.contains("/files/original/") => {
            let (stem, _) = address.rsplit_once('.').unwrap_or_default();
            record
                .images
                .push(Media { src: stem.replace("/files/original/", "/files/fullsize/") + ".jpg", ..media });
        }
        Some(FileKind::Sound) => record.sounds.push(media),
        Some(FileKind::Video) => record.videos.push(media),
        Some(FileKind::Pdf) => {
            let name = address.split('?').next().and_then(|path| path.rsplit('/').next()).unwrap_or_default();
            record.downloads.push(Media { id: name.into(), ..media });
        }
        // EPrints gives its own page as a relation.
        _ if element == "relation" && nearness(address, &record.id) == Nearness::OwnId => {
            record.url = media.src
        }
        _ if !["identifier", "isShownAt"].contains(&element) => return false,
        // A publisher's address, or an owner's own identifier, may come before the one that the software adds.
        _ if is_page(address) && nearness(address, &record.id) > nearness(&record.url, &record.id) => {
            record.url = media.src
        }
        _ => {}
    }
    true
}

/// An address may be named after its object, and a thumb piano or Tom Thumb is no thumbnail.
fn is_thumbnail(address: &str) -> bool {
    let is_picture = matches!(file_kind(address), Some(FileKind::Picture));
    let is_marked = |stem: &str| {
        let singular = stem.strip_suffix('s').unwrap_or(stem);
        singular == "thumb" || singular.ends_with("thumbnail")
    };
    let is_small_copy =
        |stem: &str| stem.starts_with("thumb_") || stem.ends_with("thumb") || stem.contains("thumbnail");
    address.to_ascii_lowercase().split(['/', '?', '&', '=']).any(|step| match step.split_once('.') {
        Some((stem, _)) => is_marked(stem) || (is_picture && is_small_copy(stem)),
        None => is_marked(step),
    })
}

/// How surely an address is the repository's own page for a record.
#[derive(PartialEq, PartialOrd)]
enum Nearness {
    NoAddress,
    AnyPage,
    /// It has the form of Omeka's, CONTENTdm's or DSpace's.
    Softwares,
    /// It is on the host that the record's id names, or a handle, and ends as that id does.
    OwnId,
}

/// `id` is such as `oai:HOST:123`.
fn nearness(address: &str, id: &str) -> Nearness {
    let is_a_handle = ["/handle/", "hdl.handle.net/"].iter().any(|part| address.contains(part));
    let is_own = |(host, local): (&str, &str)| {
        (is_a_handle || address.contains(host))
            && address.trim_end_matches('/').ends_with(&format!("/{local}"))
    };
    if address.is_empty() {
        Nearness::NoAddress
    } else if id.strip_prefix("oai:").and_then(|rest| rest.split_once(':')).is_some_and(is_own) {
        Nearness::OwnId
    } else if address.contains("/items/show/") || contentdm_item(address).is_some() || is_a_handle {
        Nearness::Softwares
    } else {
        Nearness::AnyPage
    }
}

/// The collection and the item's number, from the address of its page in any version.
fn contentdm_item(page: &str) -> Option<(ContentdmCollection<'_>, &str)> {
    let starts = ["/cdm/ref/collection/", "/cdm/singleitem/collection/", "/digital/collection/", "/u?/"];
    let (site, rest) = starts.iter().find_map(|start| page.split_once(start))?;
    let (alias, rest) = rest.split_once("/id/").or_else(|| rest.split_once(','))?;
    let pointer = rest.split('/').next().filter(|pointer| pointer.parse::<u64>().is_ok())?;
    Some((ContentdmCollection { site, alias }, pointer))
}

fn add_contentdm_picture(record: &mut Record) {
    let Some((collection, pointer)) = contentdm_item(&record.url) else { return };
    let types = record.fields.iter().filter(|field| field.name == "type").flat_map(|field| &field.values);
    // A text is mostly a compound object, and neither that nor a recording is on the picture server.
    let has_no_picture = |name: &String| {
        ["text", "sound", "audio", "moving", "video"].iter().any(|own| name.to_lowercase().contains(own))
    };
    if !types.into_iter().any(has_no_picture) {
        record.images.push(collection.picture(pointer, 1_200));
    }
    record.thumbnail = Some(collection.thumbnail(pointer));
}

/// A moment beside a plain date is when the record was made. One alone loses its time.
fn tidy_dates(field: &mut Field) {
    let is_moment = |date: &String| date.as_bytes().get(10) == Some(&b'T') && date.as_bytes()[4] == b'-';
    if field.values.iter().all(is_moment) {
        field.values.truncate(1);
        field.values[0].truncate(10);
    }
    field.values.retain(|date| !is_moment(date));
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn read(terms: &[(&str, &str)]) -> Record {
        read_as("1", terms)
    }

    fn read_as(id: &str, terms: &[(&str, &str)]) -> Record {
        let term = |(name, text): &(&str, &str)| Tree {
            name: (*name).into(),
            text: (*text).into(),
            ..Tree::default()
        };
        let terms = Tree { name: "dc".into(), children: terms.iter().map(term).collect(), ..Tree::default() };
        record(id, &Tree { children: vec![terms], ..Tree::default() }).unwrap()
    }

    #[test]
    fn an_address_is_a_page_or_a_picture_by_its_form() {
        let record = read(&[
            ("identifier", "https://catalogue.example/record/7"),
            ("identifier", "https://a.example/items/show/7"),
            ("identifier", "https://a.example/files/original/ab.tif"),
            ("description", "https://a.example/7/thumbnail.jpg"),
            ("relation", "https://a.example/finding-aid"),
        ]);
        assert_eq!(record.url, "https://a.example/items/show/7");
        assert_eq!(record.images[0].src, "https://a.example/files/fullsize/ab.jpg");
        assert_eq!(record.thumbnail.unwrap().src, "https://a.example/7/thumbnail.jpg");
        assert_eq!(
            record.fields,
            [Field::new("relation", "Relation", vec!["https://a.example/finding-aid".into()])]
        );
    }

    #[test]
    fn an_object_named_for_a_thumb_keeps_its_page_and_picture() {
        for name in ["thumb-piano", "general-tom-thumb", "Thumbscrew", "thumbnail-sketch", "tom_thumb.html"] {
            let [page, picture] = ["", ".jpg"].map(|end| format!("https://a.example/objects/{name}{end}"));
            let record = read(&[("identifier", &page), ("identifier", &picture)]);
            assert_eq!(record.url, page);
            assert_eq!(record.images[0].src, picture);
        }
    }

    #[test]
    fn a_thumbnail_is_known_by_its_folder_or_its_name() {
        for path in [
            "thumbs/7.jpg",
            "7/thumb.jpg",
            "7_thumb.png",
            "thumb_7.jpg",
            "getthumbnail/7",
            "7?size=thumb",
            "7-thumb.jpg",
            "Thumbnails/7.jpg",
            "thumbnail_7.jpg",
            "thumbnail.aspx?id=7",
        ] {
            let small = format!("https://a.example/{path}");
            let record = read(&[("identifier", "https://a.example/7.jpg"), ("identifier", &small)]);
            assert_eq!(record.thumbnail.unwrap().src, small);
        }
    }

    #[test]
    fn the_link_is_the_repositorys_own_page() {
        let (publisher, handle) = ("https://press.example/article/42", "http://hdl.handle.net/1234/42");
        for addresses in [[publisher, handle], [handle, publisher]] {
            assert_eq!(
                read_as("oai:a.example:1234/42", &addresses.map(|url| ("identifier", url))).url,
                handle
            );
        }
        let own = "https://a.example/id/eprint/42/";
        let terms =
            [("relation", publisher), ("relation", own), ("identifier", "https://doi.example/10.1/x")];
        assert_eq!(read_as("oai:a.example:42", &terms).url, own);
    }

    #[test]
    fn each_term_is_read_in_each_language() {
        let xml = r#"<m><dc><title xml:lang="cy">Jwg</title><title>Jug</title><subject lang="wel">Llaeth</subject></dc></m>"#;
        let tags = ["en", "cy"].map(String::from);
        let record = in_languages("1", &Tree::parse(xml).unwrap(), Languages::new(&tags)).unwrap();
        let said = |own: &Record| -> Vec<String> {
            own.fields.iter().map(|field| format!("{}/{}", field.values.join("|"), field.lang)).collect()
        };
        assert_eq!(
            [said(&record), said(&record.versions[0].1)],
            [["Jug/", "Llaeth/cy"], ["Jwg/cy", "Llaeth/cy"]]
        );
    }

    #[test]
    fn an_old_contentdm_page_gives_its_picture() {
        let record = read(&[("identifier", "http://a.example/u?/maps,12")]);
        assert_eq!(record.images[0].src, "http://a.example/iiif/2/maps:12/full/!1200,1200/0/default.jpg");
    }

    #[test]
    fn the_day_of_deposit_is_not_the_date() {
        assert_eq!(read(&[("date", "2015-06-15T14:45:24Z"), ("date", "1927; ")]).fields[0].values, ["1927"]);
        assert_eq!(read(&[("date", "1950-03-01T08:00:00Z")]).fields[0].values, ["1950-03-01"]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn no_field_is_ever_empty(
            name in "date|type|identifier|élan",
            texts in prop::collection::vec("(http://a|1999-|T|é|;|/u\\?/|,|/files/original/|\\.tif| |<b>){0,8}", 0..4),
        ) {
            let record = read(&texts.iter().map(|text| (&*name, &**text)).collect::<Vec<_>>());
            prop_assert!(record.fields.iter().all(|field| field.values.iter().any(|value| !value.is_empty())));
        }
    }
}
