mod support;

use std::cell::RefCell;
use std::collections::HashMap;

use pollster::block_on;
use proptest::prelude::*;
use support::{FULL, seeded};
use url::Url;
use vitrine_shared::config::Config;
use vitrine_shared::http::{self, Http};
use vitrine_shared::sources::ibase::{self, FaultKind};
use vitrine_shared::sources::{Reference, Source};
use vitrine_shared::{Code, Error, Query, Results};

struct Server<F> {
    answer: F,
    urls: RefCell<Vec<String>>,
}

#[async_trait::async_trait(?Send)]
impl<F: Fn(&str) -> http::Reply> Http for Server<F> {
    async fn send(&self, request: &http::Request) -> Result<http::Reply, Error> {
        self.urls.borrow_mut().push(request.url.clone());
        Ok((self.answer)(&request.url))
    }

    fn send_later(&self, _: http::Request) {}

    async fn sleep(&self, _: u32) {}

    fn now(&self) -> f64 {
        0.0
    }
}

fn server<F: Fn(&str) -> http::Reply>(answer: F) -> Server<F> {
    Server { answer, urls: RefCell::default() }
}

fn ok(body: impl Into<Vec<u8>>) -> http::Reply {
    http::Reply { status: 200, body: body.into(), ..http::Reply::default() }
}

/// Items `ids`, titled "Jug N". A phrase matches a title; anything else matches all.
fn collection(ids: Vec<u32>, largest_page: u32) -> Server<impl Fn(&str) -> http::Reply> {
    server(move |url| {
        let arguments: HashMap<_, _> = Url::parse(url).unwrap().query_pairs().into_owned().collect();
        let page_index: u32 = arguments["pageindex"].parse().unwrap();
        let size = arguments["resultsperpage"].parse::<u32>().unwrap().min(largest_page);
        let matches: Vec<_> = ids
            .iter()
            .map(|id| ibase::Item {
                id: id.to_string(),
                title: format!("Jug {id}"),
                ..ibase::Item::default()
            })
            .filter(|item| {
                !arguments["criteria"].starts_with('"')
                    || arguments["criteria"].trim_matches('"') == item.title
            })
            .collect();
        let results = matches.len() as u32;
        let items: Vec<_> =
            matches.into_iter().skip((page_index * size) as usize).take(size as usize).collect();
        ok(ibase::write(&if items.is_empty() && page_index > 0 {
            ibase::Reply::Fault(FaultKind::InvalidPageIndex.fault(""))
        } else {
            ibase::Reply::Page(ibase::Page {
                page_index,
                results_per_page: size,
                results,
                items,
                ..ibase::Page::default()
            })
        }))
    })
}

fn source(settings: &str) -> Source {
    let text =
        format!("[[source]]\nname = 'art'\nkind = 'ibase'\nurl = 'http://repository.test/s'\n{settings}");
    Source::new(Config::parse(&text).unwrap().sources.remove(0), |_| None).unwrap()
}

fn search(settings: &str, http: &impl Http, params: &[(&str, &str)]) -> Result<Results, Error> {
    block_on(source(settings).search(http, &Query::from_params(params.iter().copied())?))
}

fn sent(settings: &str, params: &[(&str, &str)]) -> Result<String, Code> {
    let server = server(|_| ok(FULL));
    search(settings, &server, params).map_err(|error| error.code)?;
    Ok(server.urls.take().remove(0).replace("http://repository.test/s?", ""))
}

#[test]
fn arguments_are_encoded_once_each() {
    assert_eq!(
        sent("", &[("q", "\"tea set\" a+b&c"), ("type", "Oil & water"), ("page", "3"), ("per_page", "10")])
            .unwrap(),
        "itemtype=Oil%20%26%20water&criteria=%22tea%20set%22%20a%2Bb%26c&pageindex=2&resultsperpage=10&details=full"
    );
}

#[test]
fn a_type_goes_by_name_or_id() {
    let listed = "item_types = [{ name = 'Maps', id = 7 }]";
    for (settings, wanted, expected) in [
        ("", "", Ok("itemtype=")),
        ("", "7", Ok("itemtypeid=7")),
        ("item_types = ['Maps']", "maps", Ok("itemtype=Maps")),
        (listed, "Maps", Ok("itemtypeid=7")),
        (listed, "7", Ok("itemtypeid=7")),
        (listed, "8", Err(Code::UnknownType)),
        (listed, "Coins", Err(Code::UnknownType)),
    ] {
        let argument = sent(settings, &[("q", "x"), ("type", wanted)])
            .map(|url| url.split('&').next().unwrap().to_owned());
        assert_eq!(argument, expected.map(String::from), "{wanted:?} with {settings:?}");
    }
}

#[test]
fn the_source_sets_charset_shortest_query_and_browsing() {
    let windows = "query_charset = 'windows-1252'";
    assert!(sent(windows, &[("q", "Míša")]).unwrap().contains("criteria=M%ED%9Aa&"));
    assert_eq!(sent(windows, &[("q", "茶")]), Err(Code::UnsupportedCharacter));
    assert_eq!(sent("min_query_length = 3", &[("q", "éé")]), Err(Code::QueryTooShort));
    assert_eq!(sent("", &[]), Err(Code::QueryTooShort));
    assert!(
        sent("browse = '*'\nsearch_details = 'brief'", &[])
            .unwrap()
            .ends_with("%2A&pageindex=0&resultsperpage=24&details=brief")
    );
}

#[test]
fn only_public_fields_and_safe_links_are_published() {
    let xml = FULL
        .replace("http://repository.test/page", " JaVa&#9;Script:alert(1)//")
        .replace("http://store.test/sound", "/sound")
        .replace("//store.test/thumb", "//staff:sesame@store.test/thumb")
        .replace("http://store.test/video", "data:text/html,");
    let server = server(|_| ok(xml.clone()));
    let first = |settings| search(settings, &server, &[("q", "x")]).unwrap().items.remove(0);

    let item = first("hide_fields = ['valuation']");
    assert_eq!((&*item.maker, &*item.date, &*item.url), ("Míša Example & Sons", "1901–3", ""));
    assert_eq!(item.fields.last().unwrap().values, ["Width < height", "Front\nBack"]);
    assert_eq!(item.thumbnail.unwrap().src, "http://store.test/thumb?id=1&copy=2");
    assert_eq!((&*item.sounds[0].src, item.videos.len()), ("http://repository.test/sound?id=6", 0));

    assert_eq!(first("hide_fields = ['Insured for']").fields.len(), 3);
    let item = first("show_fields = ['DATE_MADE']");
    assert_eq!((item.fields.len(), &*item.maker), (1, ""));
}

#[test]
fn an_item_is_found_again_after_it_moves_and_not_after_it_is_withdrawn() {
    let found = search("", &collection((1..=500).collect(), 100), &[("q", "jug"), ("page", "3")]).unwrap();
    let reference = Reference::decode(&found.items[5].reference).unwrap();
    let look_up = |ids: Vec<u32>| {
        let server = collection(ids, 100);
        let title =
            block_on(source("").item(&server, &reference)).map(|item| item.title).map_err(|error| error.code);
        (title, server.urls.take().len())
    };
    assert_eq!(look_up((1..=500).collect()), (Ok("Jug 54".into()), 1));
    assert_eq!(look_up((1..=500).rev().collect()), (Ok("Jug 54".into()), 2));
    assert_eq!(look_up((1..=500).filter(|id| *id != 54).collect()).0, Err(Code::NotFound));
}

#[test]
fn a_version_1_reference_still_opens() {
    let reference = Reference::decode("1.WyJhcnQiLCI1NCIsImp1ZyIsIiIsIjUzIiwiSnVnIDU0Il0").unwrap();
    assert_eq!(block_on(source("").item(&collection((1..=60).collect(), 100), &reference)).unwrap().id, "54");
}

#[test]
fn a_server_that_ignores_paging_or_counts_wrongly_is_not_believed() {
    let many = server(|_| ok(FULL.replace("\"200\" brief=\"false\" results=\"2\"", "\"2\" results=\"50\"")));
    let error = search("", &many, &[("q", "x"), ("page", "2"), ("per_page", "2")]).unwrap_err();
    assert_eq!(error.code, Code::SourceBadReply);
    let short = server(|_| ok(FULL.replace("results=\"2\"", "results=\"50\"")));
    assert_eq!(search("", &short, &[("q", "x")]).unwrap().warnings[0].code, "short_page");
}

#[test]
fn redirects_are_followed_on_the_same_server_only() {
    for (location, expected) in [
        ("/moved", Ok(2)),
        ("https://repository.test/moved", Ok(2)),
        ("http://other.test/moved", Err(Code::SourceBadReply)),
        ("/s", Err(Code::SourceBadReply)),
    ] {
        let server = server(|url| match url.ends_with("/moved") {
            true => ok(FULL),
            false => http::Reply { status: 302, location: Some(location.into()), ..http::Reply::default() },
        });
        assert_eq!(
            search("", &server, &[("q", "x")]).map(|results| results.total).map_err(|error| error.code),
            expected
        );
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_page_size_works_whatever_the_server_allows(
        total in 0..260u32,
        page in 1..8u32,
        per_page in 1..=100u32,
        sizes in prop::sample::subsequence(vec![5, 10, 25, 100], 0..=4),
        silent_cap in prop::sample::select(vec![20, 1000]),
    ) {
        let server = collection((0..total).collect(), silent_cap);
        let params = [("q", "jug"), ("page", &page.to_string()), ("per_page", &per_page.to_string())];
        let results = search(&format!("page_sizes = {sizes:?}"), &server, &params).unwrap();
        let ids: Vec<u32> = results.items.iter().map(|item| item.id.parse().unwrap()).collect();
        prop_assert_eq!(ids, ((page - 1) * per_page..(page * per_page).min(total)).collect::<Vec<_>>());
        prop_assert_eq!((results.total, results.warnings), (total, vec![]));
        if !sizes.is_empty() && silent_cap == 1000 {
            for url in server.urls.take() {
                prop_assert!(sizes.iter().any(|size| url.contains(&format!("resultsperpage={size}&"))), "{}", url);
            }
        }
    }
}
