//! Properties of the readers of every protocol but iBase, which has its own.

mod support;

use std::cell::RefCell;

use pollster::block_on;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};
use vitrine_shared::config::Config;
use vitrine_shared::http::{Http, Reply, Request};
use vitrine_shared::lake::SchemaSource;
use vitrine_shared::sources::{Reference, Source};
use vitrine_shared::{Error, Query};

/// Gives one reply to every call.
#[derive(Default)]
struct Parrot {
    body: String,
    urls: RefCell<Vec<String>>,
}

#[async_trait::async_trait(?Send)]
impl Http for Parrot {
    async fn send(&self, request: &Request) -> Result<Reply, Error> {
        self.urls.borrow_mut().push(request.url.clone());
        Ok(Reply { status: 200, body: self.body.clone().into(), ..Reply::default() })
    }

    fn send_later(&self, _: Request) {}

    async fn sleep(&self, _: u32) {}

    fn now(&self) -> f64 {
        0.0
    }
}

fn source(kind: &str) -> Source {
    let config = format!("[[source]]\nname = \"a\"\nkind = \"{kind}\"\nurl = \"http://a.test/\"");
    Source::new(Config::parse(&config).unwrap().sources.remove(0), |_| None).unwrap()
}

fn value() -> impl Strategy<Value = String> {
    prop_oneof![
        select(vec!["0", "1", "-1", "4294967295", "urn:cspace:", "urn:cspace:x:item:name(all)'é"])
            .prop_map(String::from),
        "\\PC{0,6}"
    ]
}

fn elements() -> impl Strategy<Value = String> {
    let names = "status total totalItems resource attributes attribute name value id identifiers type field list-item csid dbadapter attachment";
    let element = |(name, attribute, inner): (&str, String, Vec<String>)| {
        format!("<{name} id=\"{attribute}\" name=\"url\">{}</{name}>", inner.concat())
    };
    value().prop_recursive(4, 40, 5, move |inner| {
        (select(names.split(' ').collect::<Vec<_>>()), "[a-z:é]{0,3}", prop::collection::vec(inner, 0..5))
            .prop_map(element)
    })
}

fn any_json() -> impl Strategy<Value = Value> {
    let keys = "_source ecm:name collectionobjects_common:publishToList type values buckets key doc_count value results uri viewable controlledValues items";
    prop_oneof![value().prop_map(Value::from), any::<i64>().prop_map(Value::from), Just(Value::Bool(true))]
        .prop_recursive(5, 40, 4, |inner| {
            let members =
                prop::collection::vec((select(keys.split(' ').collect::<Vec<_>>()), inner.clone()), 0..4);
            prop_oneof![
                prop::collection::vec(inner, 0..4).prop_map(Value::from),
                members.prop_map(Value::from_iter)
            ]
        })
}

proptest! {
    #![proptest_config(support::seeded(200))]

    #[test]
    fn no_reply_causes_a_panic_or_endless_calls(xml in prop::collection::vec(elements(), 0..6), hits in any_json(), counts in any_json(), total in value()) {
        let xml = format!("<requestid>1</requestid><sessionId>1</sessionId><total>{total}</total><totalItems>{total}</totalItems>{}", xml.concat());
        for (kind, body) in [
            ("collectionspace", format!("<abstract-common-list>{xml}</abstract-common-list>")),
            ("collectionspace-gateway", json!({ "hits": { "total": 3, "hits": [hits] }, "aggregations": counts }).to_string()),
            ("oasis", format!("<response>{xml}</response>")),
            ("waramu", format!("<Envelope><Body><response><status>0</status>{xml}</response></Body></Envelope>")),
        ] {
            let (source, server) = (source(kind), Parrot { body, ..Parrot::default() });
            let found = block_on(source.search(&server, &Query { text: "jug".into(), ..Query::default() }));
            prop_assert!(found.map_or(0, |results| results.items.len()) <= 24 && server.urls.take().len() <= 50);
            let _ = block_on(source.item(&server, &Reference { source: "a".into(), id: "1".into(), clues: vec!["jug".into(), String::new()] }));
            prop_assert!(server.urls.take().len() <= 50);
        }
        let _ = SchemaSource::new("file", || Ok(json!({ "results": [hits, counts] }).to_string()));
    }

    #[test]
    fn no_words_become_nxql(text in "(\\PC|['\"\\\\%_() ]| OR | [界𠀀]{30} ){0,200}", item_type in "\\PC{0,40}") {
        let server = Parrot::default();
        let _ = block_on(source("collectionspace").search(&server, &Query { text, item_type, ..Query::default() }));
        for url in server.urls.take() {
            prop_assert!(url.len() < 8_000, "{} bytes", url.len());
            let (_, condition) = url::Url::parse(&url).unwrap().query_pairs().into_owned().find(|(name, _)| name == "as").unwrap();
            let pieces: Vec<&str> = condition.split('\'').collect();
            prop_assert!(pieces.iter().step_by(2).skip(2).all(|between| between.ends_with("ILIKE ") || between.chars().all(|c| c == ')')));
            prop_assert!(pieces.iter().skip(5).step_by(2).all(|literal| literal.trim_start_matches("%:item:name(%)").chars().all(|c| c == '%' || c.is_alphanumeric())));
        }
    }

    #[test]
    fn a_trailing_comma_in_a_schema_changes_no_text(label in "[a-z](\\PC|[\"\\\\,}\\] ]){0,12}") {
        let text = format!("{{\"results\": [{{\"uri\": \"x\", \"viewable\": true, \"label\": {},\n}},]}}", json!(label));
        let schema = block_on(SchemaSource::new("file", || Ok(text)).unwrap().get(&Parrot::default())).unwrap();
        prop_assert_eq!(&schema.property("x", "").unwrap().label, &vitrine_shared::tidy(&label));
    }
}
