use vitrine_pages::{Location, Plain, Renderer};
use vitrine_shared::config::SiteConfig;
use vitrine_shared::{About, Item, Loosened, Query, Results};

/// The headings, notes, links and titles of a page of plain results, in order.
fn said(text: &str, page: u32, results: Results) -> Vec<String> {
    let (query, at) =
        (Query { text: text.into(), page, ..Query::default() }, Location { root: "/", to_root: "./" });
    let renderer = Renderer::new(&SiteConfig::default(), None).unwrap();
    let about = About { language: "de".into(), ..About::default() };
    let html = renderer.search(Plain::Results(&query, &results), &about, at).unwrap();
    let is_said = |line: &&str| ["<h2", "<h3", "<p>", "<strong"].iter().any(|tag| line.starts_with(tag));
    html.lines().filter(is_said).map(String::from).collect()
}

fn two_of(total: u32, loosened: Loosened) -> Results {
    let items = ["A", "B"].map(|title| Item { title: title.into(), ..Item::default() }).into();
    Results { total, per_page: 2, items, loosened: Some(loosened), ..Results::default() }
}

const A: &str = r#"<strong dir="auto" lang="de">A</strong>"#;
const B: &str = r#"<strong dir="auto" lang="de">B</strong>"#;

#[test]
fn the_count_is_of_matches_and_the_rest_stand_apart_on_any_page() {
    let results =
        two_of(6, Loosened { related: 3, related_words: vec!["ewer".into()], ..Loosened::default() });
    let (count, heading) = ("<h2>3 results for “jug”</h2>", "<h3>Related: ewer</h3>");
    assert_eq!(said("jug", 1, results.clone()), [count, A, B]);
    assert_eq!(said("jug", 2, results.clone()), [count, A, heading, B]);
    assert_eq!(said("jug", 3, results), [count, heading, A, B]);
}

#[test]
fn with_no_match_it_says_so_and_offers_a_respelling() {
    let offered = two_of(2, Loosened { related: 2, dropped: vec!["gay".into()], ..Loosened::default() });
    let expected = [
        "<h2>Nothing found for “gay men”</h2>",
        "<p>Check the spelling, or try fewer or more general words.</p>",
        r#"<p><a rel="nofollow" href="./?q=%3Cgap%3E">Did you mean “&lt;gap&gt;”?</a></p>"#,
        "<h3>Without “gay”</h3>",
        A,
        B,
    ];
    assert_eq!(said("gay men", 1, Results { suggested: "<gap>".into(), ..offered }), expected);
}
