//! A saved iBase reply.

use anyhow::{Result, anyhow, bail};
use vitrine_shared::sources::ibase::{self, Reply};

use crate::table::Table;

pub fn read(text: &str) -> Result<Table> {
    let page = match ibase::read_export(text).map_err(|error| anyhow!(error.detail))? {
        Reply::Page(page) => page,
        Reply::Fault(fault) => bail!("it is an iBase error, \"{}\", and holds no records", fault.description),
    };
    let mut table = Table::default();
    for (item, number) in page.items.iter().zip(1..) {
        let mut add = |name: &str, value: &str| table.push_named(name, value);
        add("id", &item.id);
        add("title", &item.title);
        add("type", &item.item_type.name);
        add("url", &item.user_page);
        for sizes in item.images.chunk_by(|a, b| a.data_id == b.data_id) {
            sizes
                .iter()
                .max_by_key(|image| image.resolution)
                .into_iter()
                .for_each(|largest| add("picture", &largest.src));
        }
        if item.images.is_empty() {
            add("picture", &item.thumbnail.src);
        }
        item.sounds.iter().for_each(|sound| add("sound", &sound.src));
        item.videos.iter().for_each(|video| add("video", &video.src));
        item.subjects.iter().for_each(|subject| add("subjects", &subject.name));
        item.related.iter().for_each(|other| add("Related", &other.item_title));
        for field in item.fields.iter().filter(|field| field.value != item.title) {
            add(&field.name, &field.value);
        }
        table.end_row(number)?;
    }
    Ok(table)
}
