mod support;

use support::{FULL, page, read_bytes};
use vitrine_shared::sources::ibase::*;
use vitrine_shared::{Code, Error, xml};

fn field_value(source: &str) -> String {
    page(FULL.replace("Unknown maker", source)).items[1].fields[0].value.clone()
}

fn failure(xml: impl AsRef<[u8]>) -> Error {
    read_bytes(xml.as_ref()).expect_err("should be refused")
}

#[test]
fn every_element_and_attribute_is_read() {
    let page = page(FULL);
    assert_eq!((page.page_index, page.results_per_page, page.brief, page.results), (0, 200, false, 2));
    assert_eq!(page.criteria, "café");
    let item = &page.items[0];
    assert_eq!((&*item.id, &*item.title, &*item.record_id), ("70001", "Café at the “Lantern” Quay", "900"));
    assert_eq!(
        item.thumbnail,
        Thumbnail { src: "http://store.test/thumb?id=1&copy=2".into(), width: 320, height: 240 }
    );
    assert_eq!(item.user_page, "http://repository.test/page?id=70001&lang=en");
    assert_eq!(item.item_type, ItemType { id: 3, name: "Paintings".into() });
    assert_eq!(
        item.fields[3],
        Field {
            name: "NOTE".into(),
            data_type: "text".into(),
            label: "Note".into(),
            value: "Front\nBack".into()
        }
    );
    assert_eq!(
        item.images,
        [Image {
            src: "http://store.test/image?id=5&size=1".into(),
            data_id: "5000".into(),
            resolution: 1,
            depth: 24,
            width: 400,
            height: 300
        }]
    );
    assert_eq!(
        item.sounds,
        [Sound { src: "http://store.test/sound?id=6".into(), data_id: "6000".into(), duration: 40_000 }]
    );
    assert_eq!(
        item.videos,
        [Video {
            src: "http://store.test/video?id=7".into(),
            data_id: "7000".into(),
            width: 1920,
            height: 1080,
            frames: 90_000,
            duration: 3600
        }]
    );
    assert_eq!(item.subjects, [Subject { id: "4100".into(), name: "Quays".into() }]);
    assert_eq!(item.related.len(), 2);
    assert_eq!(
        item.related[0],
        RelatedItem {
            description: "Study".into(),
            forward_description: "Based on".into(),
            backward_description: "Study for".into(),
            item_id: "70002".into(),
            item_title: "12\" Sketch".into()
        }
    );
}

#[test]
fn any_encoding_under_any_label_reads_as_the_clean_reply() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for label in ["UTF-8", "utf-16", "ISO-8859-1", "windows-1252", "us-ascii", "nonsense"] {
        let text = FULL.replace("UTF-8", label);
        let marked = format!("\u{FEFF}{text}");
        let windows = encoding_rs::WINDOWS_1252.encode(&text).0.into_owned();
        let (before, after) = text.split_at(text.find("<record").unwrap());
        let mixed = [before.as_bytes(), &encoding_rs::WINDOWS_1252.encode(after).0].concat();
        let variants = [
            text.clone().into_bytes(),
            marked.clone().into_bytes(),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            [b"\xEF\xBB\xBF", &windows[..]].concat(),
            windows,
            mixed,
        ];
        for (index, bytes) in variants.iter().enumerate() {
            assert_eq!(page(bytes), page(FULL), "variant {index} labelled {label}");
        }
    }
}

#[test]
fn other_code_pages_come_from_the_config_the_declaration_or_the_header() {
    let cyrillic = encoding_rs::WINDOWS_1251;
    let decode = |text: &str, header, configured| {
        xml::decode(&cyrillic.encode(text).0, header, configured).text.into_owned()
    };
    assert!(
        decode("<?xml encoding='windows-1251'?>Музей", "text/xml; charset=utf-8", None).ends_with("Музей")
    );
    assert!(
        decode("<?xml encoding='UTF-8'?>Музей", "text/xml; charset=windows-1251", None).ends_with("Музей")
    );
    assert!(decode("<?xml encoding='ISO-8859-1'?>Музей", "", Some(cyrillic)).ends_with("Музей"));
}

#[test]
fn sloppy_markup_reads_as_the_clean_reply() {
    let changes = [
        ("&amp;", "&"),
        ("&lt;", "<"),
        ("&quot;", "\""),
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("é", "&eacute;"),
        ("–", "&#150;"),
        ("–", "\u{96}"),
        ("š", "&#x161;"),
        ("&#10;", "<br>"),
        ("&#10;", " <BR />\n"),
        ("Unknown maker", "<i>Unknown</i> <font color=red>maker"),
        ("Unknown maker", "\n        Unknown\n        maker\n"),
        ("Unknown maker", "Unk\0nown\x1A mak&#1;er"),
        ("Unknown maker", "<![CDATA[Unknown]]><!-- checked --> maker"),
        ("at the", "at\nthe"),
        ("backward-description", "backward-\ndescription"),
        ("&amp;lang", "\n&amp;lang"),
        ("/>", ">"),
        ("/>", " / >"),
        ("\"24\"", "24"),
        ("height=\"300\"/>", "height=300/>"),
        ("name=\"Quays\"", "NAME = 'Quays'"),
        ("\" width", "\"width"),
        ("\"40000\"", "\"40,000\""),
        ("\"320\"", "\" 320px \""),
        ("\"false\"", "\"False\""),
        ("searchResult", "ib:SEARCHRESULT"),
        ("<?xml", "\u{FEFF}\r\n<br><b>Warning</b>: old call\n<?xml"),
        ("</searchResult>", "</searchResult>\0\0\x1A<!-- 12 ms"),
        ("<record", "<extra kind=\"new\"><more/></extra><record"),
    ];
    for (from, to) in changes {
        assert!(FULL.contains(from), "{from:?} is not in the fixture");
        assert_eq!(page(FULL.replace(from, to)), page(FULL), "{from:?} as {to:?}");
    }
}

#[test]
fn text_is_neither_lost_nor_decoded_twice() {
    assert_eq!(field_value("&lt;b&gt;x&lt;/b&gt; &amp;amp;"), "<b>x</b> &amp;");
    assert_eq!(field_value("<![CDATA[<b>x</b> &amp;]]>"), "<b>x</b> &amp;");
    assert_eq!(
        field_value("signed <illegible> &nosuch; <3 <a@b.test>"),
        "signed <illegible> &nosuch; <3 <a@b.test>"
    );
    assert_eq!(field_value("&#55356;&#57256; &#xD800;"), "🎨 \u{FFFD}");
    assert_eq!(field_value("<p>One</p><p>Two</p>"), "One\n\nTwo");
    assert_eq!(field_value("One\r\n\r\nTwo"), "One\n\nTwo");
    assert_eq!(
        page(FULL.replace("Café at the “Lantern” Quay", "<b>x</b> > \"A\" B")).items[0].title,
        "<b>x</b> > \"A\" B"
    );
}

#[test]
fn a_reply_cut_off_anywhere_is_an_error() {
    for length in 0..FULL.trim_end().len() {
        assert_eq!(failure(&FULL.as_bytes()[..length]).code, Code::SourceBadReply, "cut at {length}");
    }
}

#[test]
fn what_is_not_ibase_is_an_error_that_says_why() {
    for (xml, cause) in [
        ("<!DOCTYPE html><html><body><searchResult></searchResult>".to_owned(), "starts with <html>"),
        ("{\"items\": []}".to_owned(), "no <searchResult>"),
        ("<searchResult></searchResult>".to_owned(), "neither"),
        (FULL.replace("results=\"2\"", "results=\"many\""), "number of results"),
        (FULL.replace("item-id=\"70002\" title", "title"), "no item-id"),
        (FULL.replace("<item item-id=\"70002\"", "<item item-id=\"70002"), "broken start tag"),
        (FULL.replacen("</item>", "", 1), "never closed"),
        (FULL.replace("label=\"Date\"", "label=\"Date"), "broken start tag"),
        (FULL.replace("Back</field>", "Back"), "never closed"),
        (FULL.replace("<record", &"<x>".repeat(70)), "nest more than 64"),
        (FULL.replace("Unknown maker", &"<b>".repeat(70)), "nest more than 64"),
        (FULL.replace("Unknown maker", &"<x/>".repeat(250_001)), "more than 250000 elements"),
    ] {
        let error = failure(&xml);
        assert!(error.detail.contains(cause), "{:?} should say {cause:?}", error.detail);
    }
}

#[test]
fn declared_entities_are_never_expanded() {
    let xml =
        FULL.replace("<searchResult>", "<!DOCTYPE searchResult [<!ENTITY big \"xxxxxxxx\">]><searchResult>");
    assert_eq!(page(xml.replace("Unknown maker", "&big;")).items[1].fields[0].value, "&big;");
}

#[test]
fn each_error_type_has_its_code_and_keeps_the_detail_from_visitors() {
    use FaultKind::*;
    for (kind, code, status) in [
        (MalformedUrl, "source_rejected_request", 502),
        (MissingArgument, "source_rejected_request", 502),
        (DuplicateArgument, "source_rejected_request", 502),
        (NotANumber, "source_rejected_request", 502),
        (UnsupportedItemType, "unknown_type", 400),
        (CriteriaTooShort, "query_too_short", 400),
        (InvalidPageIndex, "invalid_page", 400),
        (UnsupportedPageSize, "invalid_page_size", 400),
        (InvalidCriteria, "invalid_query", 400),
        (Internal, "source_error", 502),
    ] {
        let Ok(Reply::Fault(fault)) = read(&write(&Reply::Fault(kind.fault("logon sesame")))) else {
            panic!()
        };
        assert_eq!(fault.kind(), kind);
        let error = Error::from(fault);
        assert_eq!((error.code.name(), error.code.status()), (code, status));
        assert!(error.detail.contains("sesame") && !error.message.contains("sesame"));
    }
}

#[test]
fn errors_in_other_words_are_told_apart() {
    for (description, detail, kind) in [
        ("Unsupported Item Type", "", FaultKind::UnsupportedItemType),
        ("Invalid URL arguments", "results per page: 7", FaultKind::UnsupportedPageSize),
        ("Search syntax error", "missing quote", FaultKind::InvalidCriteria),
        ("Search syntax error", "the text is empty", FaultKind::CriteriaTooShort),
        ("Internal error", "pageindex overflowed", FaultKind::Internal),
        ("Licence expired", "itemtype table missing", FaultKind::Internal),
    ] {
        assert_eq!(
            Fault { description: description.into(), detail: detail.into() }.kind(),
            kind,
            "{description}"
        );
    }
}
