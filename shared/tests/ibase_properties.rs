mod support;

use proptest::collection::vec;
use proptest::prelude::*;
use support::{FULL, read_bytes, seeded};
use url::Url;
use vitrine_shared::sources::Reference;
use vitrine_shared::sources::ibase::*;
use vitrine_shared::xml::is_stray;

/// Any text that XML can carry, rich in what XML treats specially.
fn text() -> impl Strategy<Value = String> {
    let special = prop::sample::select(vec![
        "<b>", "&amp;", "&", "\"", "'", "]]>", "\n", "\r\n", "\t", "  ", "=", "</field>",
    ]);
    vec(prop_oneof![special.prop_map(String::from), any::<char>().prop_map(String::from)], 0..8)
        .prop_map(|parts| parts.concat().replace(is_stray, "").trim().to_owned())
}

fn link() -> impl Strategy<Value = String> {
    text().prop_map(|text| text.replace(' ', "%20"))
}

prop_compose! {
    fn item()(
        [id, title, record_id, type_name] in prop::array::uniform4(text()),
        [src, user_page] in prop::array::uniform2(link()),
        [width, height, type_id] in any::<[u32; 3]>(),
        fields in vec(prop::array::uniform4(text()), 0..4),
        media in vec((link(), text(), any::<[u32; 4]>()), 0..3),
        related in vec(prop::array::uniform5(text()), 0..3),
    ) -> Item {
        Item {
            id: format!("{id}1"),
            title,
            thumbnail: Thumbnail { src, width, height },
            user_page,
            item_type: ItemType { id: type_id, name: type_name },
            record_id,
            subjects: fields.iter().cloned().map(|[id, name, ..]| Subject { id, name }).collect(),
            fields: fields.into_iter().map(|[name, data_type, label, value]| Field { name, data_type, label, value }).collect(),
            images: media.iter().cloned().map(|(src, data_id, [resolution, depth, width, height])| Image { src, data_id, resolution, depth, width, height }).collect(),
            sounds: media.iter().cloned().map(|(src, data_id, [duration, ..])| Sound { src, data_id, duration }).collect(),
            videos: media.into_iter().map(|(src, data_id, [width, height, frames, duration])| Video { src, data_id, width, height, frames, duration }).collect(),
            related: related.into_iter().map(|[description, forward_description, backward_description, item_id, item_title]| {
                RelatedItem { description, forward_description, backward_description, item_id, item_title }
            }).collect(),
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_criteria_survives_encoding(criteria in any::<String>(), name in text()) {
        let request = Request { criteria: criteria.clone(), item_type: TypeFilter::Name(name.clone()), ..Request::default() };
        let url = request.url(&Url::parse("http://repository.test/s").unwrap(), None).unwrap();
        prop_assert!(!url.contains(['+', ' ', '#']));
        let pairs: Vec<_> = Url::parse(&url).unwrap().query_pairs().into_owned().collect();
        prop_assert_eq!(pairs.len(), 5);
        prop_assert_eq!(&pairs[..2], [("itemtype".to_owned(), name), ("criteria".to_owned(), criteria)]);
    }

    #[test]
    fn any_page_written_parses_back_equal(items in vec(item(), 0..3), criteria in text(), numbers in any::<[u32; 3]>(), brief: bool) {
        let [page_index, results_per_page, results] = numbers;
        let reply = Reply::Page(Page { criteria, page_index, results_per_page, brief, results, items });
        prop_assert_eq!(read_bytes(write(&reply).as_bytes()), Ok(reply));
    }

    #[test]
    fn any_reference_decodes_to_itself(source in text(), id in text(), clues in vec(any::<String>(), 0..4)) {
        let reference = Reference { source, id, clues };
        prop_assert_eq!(Reference::decode(&reference.encode()), Ok(reference));
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn random_bytes_are_refused_without_a_panic(bytes in vec(any::<u8>(), 0..200)) {
        prop_assert!(read_bytes(&bytes).is_err());
    }

    #[test]
    fn a_damaged_reply_never_panics_or_loses_an_item(
        edits in vec((0..FULL.len(), 0..4usize, prop_oneof![any::<u8>(), prop::sample::select(b"<>&;\"'=/!?-#[] \n".to_vec())]), 1..6),
    ) {
        let mut bytes = FULL.as_bytes().to_vec();
        for (at, removed, inserted) in edits {
            let at = at.min(bytes.len());
            bytes.splice(at..(at + removed).min(bytes.len()), [inserted]);
        }
        if let Ok(Reply::Page(page)) = read_bytes(&bytes) {
            prop_assert_eq!(page.items.len(), 2);
        }
    }
}
