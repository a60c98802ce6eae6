//! The examples in the published protocol, read from where they are printed.

mod support;

use support::{page, read_bytes};
use vitrine_shared::sources::ibase::*;
use vitrine_shared::{Code, Error};

/// The example replies. One that a page break split over two code blocks is joined again.
fn examples() -> Option<Vec<String>> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/specs/ibase-rest.txt");
    let Ok(spec) = std::fs::read_to_string(path) else {
        assert!(std::env::var_os("CI").is_none(), "{path} is missing");
        std::io::Write::write_all(
            &mut std::io::stderr(),
            b"skipped: the iBase spec is not beside the project\n",
        )
        .unwrap();
        return None;
    };
    let code: String = spec.split("```").skip(1).step_by(2).collect();
    Some(
        code.split("<?xml")
            .filter(|text| text.contains("<searchResult "))
            .map(|text| format!("<?xml{text}"))
            .collect(),
    )
}

#[test]
fn the_printed_examples_parse() {
    let Some(examples) = examples() else { return };
    let [none, many, system, syntax] = examples.as_slice() else { panic!("{} examples", examples.len()) };

    assert_eq!((page(none).results, page(none).brief, page(none).items.len()), (0, true, 0));

    let items = page(many).items;
    assert_eq!(items.iter().map(|item| &*item.id).collect::<Vec<_>>(), ["1", "77"]);
    assert_eq!(items[0].fields[0].value, items[0].title, "a wrapped line is joined");
    assert!(items[0].images[2].src.ends_with("?id=101&resolution=3"));
    assert_eq!((items[0].sounds[0].duration, items[0].videos[0].frames), (140, 16_000));
    assert_eq!((items[1].images.len(), items[1].subjects.len()), (3, 4));
    assert_eq!(items[1].related[0].backward_description, "Drew");

    for (example, code) in [(system, Code::SourceError), (syntax, Code::QueryTooShort)] {
        let Ok(Reply::Fault(fault)) = read_bytes(example.as_bytes()) else { panic!() };
        let error = Error::from(fault.clone());
        assert_eq!(error.code, code);
        assert!(error.detail.contains(&fault.detail) && !error.message.contains("logon"));
    }
}
