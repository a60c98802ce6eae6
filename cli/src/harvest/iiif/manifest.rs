//! The record that a manifest stands for.

use serde_json::{Value, json};
use vitrine_shared::iiif::Service;
use vitrine_shared::plan::Record;
use vitrine_shared::roles::Role;
use vitrine_shared::{Field, Media, Rights, tidy};

use super::text::{Tongue, address, each, kind, texts, written_in};

pub fn canvases(manifest: &Value) -> &[Value] {
    // Later sequences are other orders of the same pages.
    each(each(&manifest["sequences"]).first().map_or(&manifest["items"], |sequence| &sequence["canvases"]))
}

/// Its one record, or if `is_split` one for each canvas. `first` is the build's first language.
pub fn records(id: &str, manifest: &Value, is_split: bool, first: Tongue) -> Vec<Record> {
    let read = |language| match is_split {
        true => records_of_canvases(id, manifest, language),
        false => vec![record(id, manifest, language)],
    };
    let mut records = read(first);
    for (tag, place) in first.languages.further().iter().zip(1..) {
        let versions = read(Tongue { place, ..first });
        records.iter_mut().zip(versions).for_each(|(record, own)| record.versions.push((tag.clone(), own)));
    }
    records
}

fn record(id: &str, manifest: &Value, language: Tongue) -> Record {
    let mut record = described(id, manifest, language);
    canvases(manifest).iter().zip(1..).for_each(|(canvas, number)| add_canvas(&mut record, canvas, number));
    choose_thumbnail(&mut record, manifest);
    record
}

/// For a manifest that gathers many objects. Each has the manifest's rights, link and credit unless it has its own.
fn records_of_canvases(id: &str, manifest: &Value, language: Tongue) -> Vec<Record> {
    let whole = described(id, manifest, language);
    let required =
        json!({ "requiredStatement": manifest["requiredStatement"], "attribution": manifest["attribution"] });
    let credits = described(id, &required, language).fields;
    let record = |(canvas, number): (&Value, usize)| {
        let mut record = described(
            &address(canvas).map_or_else(|| format!("{id}#{number}"), String::from),
            canvas,
            language,
        );
        if record.rights == Rights::default() {
            record.rights = whole.rights.clone();
        }
        if record.url.is_empty() {
            record.url.clone_from(&whole.url);
        }
        let lacks = |credit: &&Field| record.fields.iter().all(|own| own.name != credit.name);
        let lacking: Vec<Field> = credits.iter().filter(lacks).cloned().collect();
        record.fields.extend(lacking);
        add_canvas(&mut record, canvas, 1);
        choose_thumbnail(&mut record, canvas);
        record
    };
    canvases(manifest).iter().zip(1..).map(record).collect()
}

/// Whether its canvases have titles, where a book's have numbers.
pub fn may_be_many(manifest: &Value, language: Tongue) -> bool {
    let is_title = |canvas: &&Value| {
        texts(&canvas["label"], language)
            .iter()
            .any(|label| label.contains(' ') && !label.contains(char::is_numeric))
    };
    let all = canvases(manifest);
    all.len() >= 5 && all.iter().filter(is_title).count() * 2 > all.len()
}

fn described(id: &str, value: &Value, language: Tongue) -> Record {
    let mut record = Record {
        id: id.into(),
        title: tidy(&texts(&value["label"], language).join("; ")),
        ..Record::default()
    };
    record.title_lang = language.mark(&value["label"]);
    let mut add = |mut new: Field, value: &Value| {
        new.values = texts(value, language);
        match record.fields.iter_mut().find(|field| field.name == new.name) {
            _ if new.values.is_empty() || new.name.is_empty() => {}
            Some(field) => {
                new.values.retain(|value| !field.values.contains(value));
                field.values.extend(new.values);
            }
            None if new.lang.is_empty() => record.fields.push(Field { lang: language.mark(value), ..new }),
            None => record.fields.push(new),
        }
    };
    let named = |name: &str| Field::new(name, name, Vec::new());
    add(named("Description"), value.get("summary").unwrap_or(&value["description"]));
    for pair in each(&value["metadata"]).iter().chain(each(&value["requiredStatement"])) {
        // Named in English where it can be, so that its job and the config hold in any language.
        let [name, label] =
            [Tongue::only("en"), language].map(|own| tidy(&texts(&pair["label"], own).join(" ")));
        let mut field = Field::new(name.trim_end_matches(':'), label.trim_end_matches(':'), Vec::new());
        field.label_lang = language.mark(&pair["label"]);
        // A date or a number reads as well under a label in any language.
        if language.place > 0 && language.is_neutral(&pair["value"]) {
            field.lang.clone_from(&field.label_lang);
        }
        add(field, &pair["value"]);
    }
    add(named("Credit"), &value["attribution"]);

    // It is meant only for ordering, so its day may be made up.
    if !record.fields.iter().any(|field| Role::Date.fit(&field.name).is_some()) {
        let year = value["navDate"].as_str().and_then(|moment| moment.get(..4));
        record.fields.extend(year.map(|year| Field::new("Date", "Date", vec![year.into()])));
    }
    if record.title.is_empty() {
        let titled = record.fields.iter().find(|field| Role::Title.fit(&field.name).is_some());
        (record.title, record.title_lang) =
            titled.map(|field| (tidy(&field.values[0]), field.lang.clone())).unwrap_or_default();
    }
    record.rights = rights(value, language);
    record.url = page(value).unwrap_or_default().into();
    record.downloads =
        each(&value["rendering"]).iter().filter_map(|other| document(other, language)).collect();
    record
}

/// A licence may be a link in HTML, and may be only in the statement that must be shown.
fn rights(value: &Value, language: Tongue) -> Rights {
    let first_address = |text: &String| {
        let mut words = text.split(['"', '\'', ' ', '<', '>']);
        words.find(|word| word.starts_with("http")).map(String::from)
    };
    let stated = ["rights", "license"]
        .iter()
        .flat_map(|key| each(&value[key]))
        .find_map(|own| first_address(&address(own)?.into()));
    let in_statement = || {
        let statements = [&value["requiredStatement"]["value"], &value["attribution"]];
        let standard = |text: String| {
            Some(Rights { label: text, url: String::new() }.completed().url).filter(|url| !url.is_empty())
        };
        statements.into_iter().flat_map(|statement| written_in(statement, language)).find_map(standard)
    };
    Rights { label: String::new(), url: stated.or_else(in_statement).unwrap_or_default() }
}

fn page(value: &Value) -> Option<&str> {
    let is_html =
        |link: &&Value| link["format"].as_str().is_some_and(|format| format.starts_with("text/html"));
    let own = ["homepage", "related"].iter().flat_map(|key| each(&value[key]));
    let own = own.filter(|link| is_html(link) || link.get("format").is_none());
    own.chain(each(&value["rendering"]).iter().filter(is_html)).find_map(address)
}

fn document(rendering: &Value, language: Tongue) -> Option<Media> {
    let src = address(rendering).filter(|_| rendering["format"] == "application/pdf")?;
    let file = src.split('?').next()?.rsplit('/').next().filter(|name| name.to_lowercase().ends_with(".pdf"));
    let id = file.map(String::from).or_else(|| texts(&rendering["label"], language).pop());
    Some(Media { src: src.into(), id: id.unwrap_or_else(|| "PDF".into()), ..Media::default() })
}

fn add_canvas(record: &mut Record, canvas: &Value, number: usize) {
    let of_pages = each(&canvas["items"]).iter().flat_map(|page| each(&page["items"]));
    let annotations = each(&canvas["images"]).iter().chain(of_pages);
    let bodies =
        annotations.flat_map(|annotation| each(annotation.get("body").unwrap_or(&annotation["resource"])));
    for (body, part) in bodies.map(chosen).zip(1..) {
        let format = body["format"].as_str().unwrap_or_default();
        let plain = address(body).map(|src| Media { src: src.into(), ..Media::default() });
        match (kind(body), format.split('/').next().unwrap_or_default()) {
            ("Sound" | "Audio", _) | (_, "audio") => record.sounds.extend(plain),
            ("Video" | "MovingImage", _) | (_, "video") => record.videos.extend(plain),
            ("Image", _) | ("", "image" | "") => {
                let id = format!("{number}.{part}");
                record.images.extend(sizes(body).into_iter().map(|size| Media { id: id.clone(), ..size }));
            }
            _ => {}
        }
    }
}

/// The first of a choice, and the whole of a part.
fn chosen(body: &Value) -> &Value {
    let inner = match kind(body) {
        "Choice" => ["default", "items", "item"]
            .iter()
            .find_map(|key| each(&body[key]).first().filter(|own| own.is_object())),
        "SpecificResource" => body.get("source").or(body.get("full")),
        _ => None,
    };
    inner.map_or(body, chosen)
}

/// Smallest first.
fn sizes(picture: &Value) -> Vec<Media> {
    let service =
        each(&picture["service"]).iter().find_map(Service::read).map(|service| service.showing(picture));
    let known = service.as_ref().map(Service::sizes).unwrap_or_default();
    if !known.is_empty() {
        return known;
    }
    // The build asks a service that has not said its sizes. Its picture may be huge, or not there at all.
    let src = service.map(|service| service.info_address()).or_else(|| address(picture).map(String::from));
    Vec::from_iter(src.map(|src| Media { src, ..Media::default() }))
}

/// The manifest's own is often tiny, so it serves only where no size is known.
fn choose_thumbnail(record: &mut Record, value: &Value) {
    let own = each(&value["thumbnail"])
        .iter()
        .chain(canvases(value).iter().take(1).flat_map(|canvas| each(&canvas["thumbnail"])));
    let own = own.filter_map(address).map(|src| Media { src: src.into(), ..Media::default() }).next();
    let first = record.images.first().cloned();
    record.thumbnail = first.clone().filter(|first| first.width > 0).or(own).or(first);
}

#[cfg(test)]
mod tests {
    use vitrine_export::Languages;
    use vitrine_shared::plan::{Mapping, Plan, Publisher, Rules};

    use super::*;

    #[test]
    fn a_manifest_keeps_its_languages_and_what_is_hidden_is_hidden_in_each() {
        let pair =
            |en: &str, cy: &str, value: Value| json!({ "label": { "en": [en], "cy": [cy] }, "value": value });
        let manifest = json!({
            "label": { "en": ["Jug"], "cy-GB": ["Jwg"] },
            "summary": { "cy": ["Gan Plantone Cyf"] },
            "metadata": [
                pair("Medium", "Cyfrwng", json!({ "en": ["Clay"], "cy": ["Clai"] })),
                pair("Height", "Uchder", json!({ "none": ["9 cm"] })),
                pair("Mark", "Marc", json!({ "en": ["Planttwo Ltd"], "cy": ["Plantone Cyf"] })),
                pair("History", "Hanes", json!({ "en": ["Staff only: PLANT3"], "cy": ["PLANT4"] })),
            ],
        });
        let tags = ["en", "cy"].map(String::from);
        let first = Tongue { code: "en", languages: Languages::new(&tags), place: 0 };
        let mut plan = Plan::new(
            Mapping::of_summary(),
            Rules::stated(vitrine_shared::config::ExportConfig::default().rules()),
        );
        (plan.standings.hidden, plan.standings.hides_by_label) = (vec!["Marc".into()], true);
        let item = Publisher::new(&plan, None)
            .publish(records("1", &manifest, false, first).remove(0))
            .unwrap()
            .item;
        let said = |lang: &str| {
            let own = item.in_language(lang, "en");
            let fields =
                own.fields.iter().map(|field| format!("{}={}/{}", field.label, field.values[0], field.lang));
            [own.title.clone()].into_iter().chain(fields).collect::<Vec<_>>()
        };
        assert_eq!(said("en"), ["Jug", "Description=Gan …/cy", "Medium=Clay/", "Height=9 cm/"]);
        assert_eq!(said("cy"), ["Jwg", "Description=Gan …/", "Cyfrwng=Clai/", "Uchder=9 cm/"]);
    }
}
