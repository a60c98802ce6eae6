//! Makes an item of what is left after redaction.

use std::collections::HashSet;

use url::Url;

use super::mapped::{Mapped, MappedField};
use super::record::Record;
use super::redaction::Public;
use super::standings::Standing;
use crate::http::public_link;
use crate::lake::gather_groups;
use crate::roles::Role;
use crate::{Item, Langs, Media, Rights, dates, tidy};

pub(super) fn make(public: Public) -> Item {
    let Mapped { mut record, fields } = public.into_inner();
    let base = record.base.take();
    let mut item = of_fixed_parts(record);
    let has_own_maker = !item.maker.is_empty();
    item.fields.reserve_exact(fields.iter().filter(|mapped| mapped.is_also_shown).count());
    for mut mapped in fields {
        let mut used = 0;
        for job in &mapped.jobs {
            used = used.max(do_job(&mut item, *job, &mapped, has_own_maker));
        }
        if !mapped.is_also_shown {
            mapped.field.values.drain(..used);
        }
        if mapped.standing == Standing::Public && !mapped.field.values.is_empty() {
            item.fields.push(mapped.field);
        }
    }
    if item.fields.iter().any(|field| !field.group.is_empty()) {
        gather_groups(&mut item.fields);
    }
    item.years = item.years.or_else(|| dates::years(&item.date));
    item.item_type = item.types.first().cloned().unwrap_or_default();
    if item.types.len() == 1 {
        item.types = Vec::new();
    }
    make_links_safe(&mut item, base.as_ref());
    item
}

fn of_fixed_parts(record: Record) -> Item {
    let mut langs = Langs::default();
    if !record.title.is_empty() {
        langs.title = record.title_lang;
    }
    (langs.item_type, langs.subjects) = (record.types_lang, record.subjects_lang);
    Item {
        langs,
        id: record.id,
        reference: record.reference,
        title: record.title,
        number: record.summary.number,
        maker: record.summary.maker,
        date: record.summary.date,
        years: record.summary.years,
        types: record.types,
        url: record.url,
        thumbnail: record.thumbnail,
        images: record.images,
        alt_texts: record.alt_texts,
        sounds: record.sounds,
        videos: record.videos,
        downloads: record.downloads,
        subjects: record.subjects,
        related: record.related,
        rights: Some(record.rights.completed()),
        cover: record.cover,
        brief: record.brief,
        ..Item::default()
    }
}

/// Returns how many of the field's values the job has used.
fn do_job(item: &mut Item, job: Role, mapped: &MappedField, has_own_maker: bool) -> usize {
    let values = &mapped.field.values;
    let Some(first) = values.first() else { return 0 };
    if mapped.field.unsearched {
        item.unsearched.push(job.key().to_owned());
    }
    match job {
        Role::Title => item.langs.title.clone_from(&mapped.field.lang),
        Role::Type if item.types.is_empty() => item.langs.item_type.clone_from(&mapped.field.lang),
        Role::Subjects if item.subjects.is_empty() => item.langs.subjects.clone_from(&mapped.field.lang),
        _ => {}
    }
    let media = || values.iter().map(|src| Media { src: src.clone(), ..Media::default() });
    match job {
        Role::Id => item.id = tidy(first),
        Role::Title => item.title = tidy(first),
        Role::Link => item.url.clone_from(first),
        Role::Number if item.number.is_empty() => item.number = tidy(&values.join("; ")),
        Role::Date if item.date.is_empty() => item.date = tidy(&values.join("; ")),
        Role::Number | Role::Date => {}
        Role::Maker if has_own_maker => {}
        Role::Maker => {
            let separator = if item.maker.is_empty() { "" } else { "; " };
            item.maker.extend([separator, &tidy(&values.join("; "))]);
        }
        Role::Type => add_new(&mut item.types, values),
        Role::Subjects => add_new(&mut item.subjects, values),
        Role::Picture => {
            item.images.extend(media());
            item.thumbnail = item.thumbnail.take().or_else(|| media().next());
        }
        Role::Sound => item.sounds.extend(media()),
        Role::Video => item.videos.extend(media()),
    }
    if matches!(job, Role::Id | Role::Title | Role::Link) { 1 } else { values.len() }
}

fn add_new(list: &mut Vec<String>, values: &[String]) {
    let known: HashSet<&String> = list.iter().collect();
    let new: Vec<String> = values.iter().filter(|value| !known.contains(value)).cloned().collect();
    list.reserve_exact(new.len());
    list.extend(new);
}

fn make_links_safe(item: &mut Item, base: Option<&Url>) {
    let safe = |link: &str| public_link(link, base).map(String::from).unwrap_or_default();
    item.url = safe(&item.url);
    let rights = item.rights.take().map(|Rights { label, url }| Rights { label, url: safe(&url) });
    item.rights = rights.filter(|rights| *rights != Rights::default());
    item.retain_media(|media| {
        // Of an export's addresses, only one with a log-in needs rewriting. The rest may be files.
        if base.is_some() || (media.src.contains("://") && media.src.contains('@')) {
            media.src = safe(&media.src);
        }
        !media.src.is_empty()
    });
    let images = &item.images;
    item.alt_texts.retain(|alt| images.iter().any(|image| image.id == alt.id));
}
