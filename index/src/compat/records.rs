//! The items of formats 1 to 3, which kept what few items have in lists at a file's end.

use serde::Deserialize;
use vitrine_shared::Error;

use super::decoding::Decoder;
use crate::format::{Block, Card, Details, FileId, Kept, StoredField, StoredMedia, encode};

#[derive(Deserialize)]
struct Summary<'a> {
    id: &'a str,
    title: &'a str,
    maker: &'a str,
    date: &'a str,
    years: Option<[i32; 2]>,
    item_type: &'a str,
    thumbnail: Option<StoredMedia<'a>>,
    images: Vec<StoredMedia<'a>>,
}

#[derive(Deserialize)]
struct OldDetails<'a> {
    number: &'a str,
    url: &'a str,
    fields: Vec<(u32, Vec<&'a str>)>,
    sounds: Vec<StoredMedia<'a>>,
    videos: Vec<StoredMedia<'a>>,
    subjects: Vec<&'a str>,
    related: Vec<[&'a str; 3]>,
}

#[derive(Default, Deserialize)]
struct Extras<'a> {
    #[serde(borrow)]
    types: Vec<&'a str>,
    alt_texts: Vec<[&'a str; 2]>,
    downloads: Vec<StoredMedia<'a>>,
    rights: Option<[&'a str; 2]>,
    openable: Vec<&'a str>,
}

fn take_own<T>(list: &mut Vec<(u32, T)>, index: u32) -> Option<T> {
    list.iter().position(|(own, _)| *own == index).map(|at| list.swap_remove(at).1)
}

pub fn block(old: &mut Decoder) -> Result<Vec<u8>, Error> {
    let (details, summaries): (_, Vec<Summary>) = old.take()?;
    let mut covers: Vec<(u32, &str)> = old.take_since(3)?;
    let card = |(Summary { id, title, maker, date, years, item_type, thumbnail, images }, index)| Card {
        cover: take_own(&mut covers, index),
        title_lang: "",
        type_lang: "",
        id,
        title,
        maker,
        date,
        years,
        item_type,
        thumbnail,
        images,
    };
    Ok(encode(&Block { details, cards: summaries.into_iter().zip(0..).map(card).collect() }))
}

pub fn details(old: &mut Decoder) -> Result<Vec<u8>, Error> {
    let all: Vec<OldDetails> = old.take()?;
    let mut extras: Vec<(u32, Extras)> = old.take_since(2)?;
    let mut galleries: Vec<(u32, FileId)> = old.take_since(3)?;
    let mut kept = Vec::new();
    for (OldDetails { number, url, fields, sounds, videos, subjects, related }, index) in
        all.into_iter().zip(0..)
    {
        let Extras { types, alt_texts, downloads, rights, openable } =
            take_own(&mut extras, index).unwrap_or_default();
        kept.push(Kept::Here(Box::new(Details {
            fields: fields
                .into_iter()
                .map(|(number, values)| StoredField { number, values, lang: "" })
                .collect(),
            gallery: take_own(&mut galleries, index),
            subjects_lang: "",
            number,
            url,
            sounds,
            videos,
            downloads,
            subjects,
            types,
            related,
            openable,
            alt_texts,
            rights,
        })));
    }
    Ok(encode(&kept))
}
