//! A protocol that makes items, with only what the first release offered, still works and is still gated.

use std::ops::Range;

use async_trait::async_trait;
use pollster::block_on;
use vitrine_shared::config::Config;
use vitrine_shared::http::{Http, Reply, Request};
use vitrine_shared::sources::{Protocol, Reference, Repository, Source};
use vitrine_shared::{Code, Error, Field, Item, Query, Results};

struct Shelf;

fn jug(source: &Repository<'_>) -> Item {
    let field = |name: &str, value: &str| Field::new(name, name, vec![value.into()]);
    Item {
        id: "7".into(),
        reference: source.reference("7", &["top shelf"]),
        title: "Jug".into(),
        fields: vec![field("Artist", "Ada Fenwick"), field("Lender", "Tom Orrel")],
        subjects: vec!["Tom Orrel".into(), "Milk".into()],
        ..Item::default()
    }
}

#[async_trait(?Send)]
impl Protocol for Shelf {
    async fn search(&self, source: &Repository<'_>, _: &Query, _: Range<u32>) -> Result<Results, Error> {
        Ok(source.results(2, vec![None, Some(jug(source))]))
    }

    async fn item(&self, source: &Repository<'_>, reference: &Reference) -> Result<Item, Error> {
        (reference.clues == ["top shelf"]).then(|| jug(source)).ok_or(Code::NotFound.into())
    }
}

struct NoServer;

#[async_trait(?Send)]
impl Http for NoServer {
    async fn send(&self, _: &Request) -> Result<Reply, Error> {
        Err(Code::SourceUnreachable.into())
    }

    fn send_later(&self, _: Request) {}

    async fn sleep(&self, _: u32) {}

    fn now(&self) -> f64 {
        0.0
    }
}

#[test]
fn its_items_are_found_opened_and_gated() {
    let config = "[[source]]\nname = 'a'\nkind = 'ibase'\nurl = 'http://a.test/'\nhide_fields = ['Lender']";
    let config = Config::parse(config).unwrap().sources.remove(0);
    let source = Source::speaking(Box::new(Shelf), config, |_| None).unwrap();

    let found =
        block_on(source.search(&NoServer, &Query { text: "jug".into(), ..Query::default() })).unwrap();
    let [listed] = found.items.as_slice() else { panic!("{found:?}") };
    let opened = block_on(source.item(&NoServer, &Reference::decode(&listed.reference).unwrap())).unwrap();

    assert_eq!(opened, *listed);
    assert_eq!((opened.maker.as_str(), opened.source.as_str()), ("Ada Fenwick", "a"));
    assert_eq!(opened.subjects, ["Milk"]);
    assert_eq!(opened.fields.len(), 1);
}
