//! Makes one item of a record's versions in several languages, once each has been through the plan.

use crate::{Field, Item, Translation};

/// `own` is the item as it reads in `lang`. A part is in that language if it says so, or differs from the first's.
pub(super) fn add_translation(item: &mut Item, lang: String, own: Item) {
    fn kept<T: PartialEq + Default>(part: T, first: &T, is_marked: bool) -> T {
        let has_first = *first != T::default();
        if has_first && (is_marked || part != *first) { part } else { T::default() }
    }
    let types = own.all_types().to_vec();
    let translates =
        |field: &Field| field.lang == lang && item.fields.iter().any(|first| first.name == field.name);
    let unmarked = |field: Field| Field { lang: String::new(), label_lang: String::new(), ..field };
    let translation = Translation {
        title: kept(own.title, &item.title, own.langs.title == lang),
        maker: kept(own.maker, &item.maker, false),
        date: kept(own.date, &item.date, false),
        types: kept(types, &item.all_types().to_vec(), own.langs.item_type == lang),
        subjects: kept(own.subjects, &item.subjects, own.langs.subjects == lang),
        fields: own.fields.into_iter().filter(translates).map(unmarked).collect(),
        alt_texts: own.alt_texts.into_iter().filter(|alt| !item.alt_texts.contains(alt)).collect(),
        ..Translation::default()
    };
    if translation != Translation::default() {
        item.translations.push(Translation { lang, ..translation });
    }
}
