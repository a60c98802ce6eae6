#![allow(dead_code, reason = "each test file uses a part")]

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::convert::Infallible;

use pollster::block_on;
use vitrine_index::write::{self, Built, Options};
use vitrine_index::{Files, Index, MANIFEST};
use vitrine_shared::{Error, Item, Query, Results};

#[derive(Default)]
pub struct Site {
    pub files: RefCell<BTreeMap<String, Vec<u8>>>,
    pub fetched: RefCell<Vec<String>>,
    pub rounds: Cell<usize>,
}

impl Files for Site {
    async fn fetch_all(&self, paths: Vec<String>) -> Result<Vec<Option<Vec<u8>>>, Error> {
        self.rounds.set(self.rounds.get() + 1);
        self.fetched.borrow_mut().extend(paths.clone());
        Ok(paths.iter().map(|path| self.files.borrow().get(path).cloned()).collect())
    }
}

impl Site {
    /// With no related words.
    pub fn of(items: &[Item]) -> Self {
        Self::holding(&write::build(items, &["Medium".into()]))
    }

    pub fn with(options: Options, items: &[Item]) -> Self {
        let items_at = |places| Ok::<_, Infallible>(&items[places]);
        let Ok(built) = write::build_in_batches(items.len(), options, items_at);
        Self::holding(&built)
    }

    pub fn holding(built: &Built) -> Self {
        let mut files = built.files.clone();
        files.insert(MANIFEST.into(), built.manifest.clone().into_bytes());
        Self { files: files.into(), ..Self::default() }
    }

    pub fn search(&self, query: &Query) -> Result<Results, Error> {
        block_on(Index::new("https://site.test/".into()).search(self, query))
    }

    pub fn ask(&self, words: &str) -> Results {
        self.search(&text(words)).unwrap()
    }

    /// The titles that match, best first, without the related ones that follow them.
    pub fn titles(&self, words: &str) -> Vec<String> {
        let results = self.ask(words);
        let related = results.loosened.map_or(0, |loosened| loosened.related);
        let matches = results.items.into_iter().take((results.total - related) as usize);
        matches.map(|item| item.title).collect()
    }

    /// Asserts that just these titles match, in any order.
    #[track_caller]
    pub fn finds(&self, words: &str, expected: &[&str]) {
        let (mut found, mut expected) = (self.titles(words), expected.to_vec());
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{words}");
    }

    #[track_caller]
    pub fn leads_with(&self, words: &str, title: &str) {
        assert_eq!(self.titles(words).first().map(String::as_str), Some(title), "{words}");
    }
}

pub fn text(text: &str) -> Query {
    Query::from_params([("q", text)]).unwrap()
}

/// From lines such as "Title | Maker | 1850", in which all but the title may be left out.
pub fn catalogue(lines: &[&str]) -> Vec<Item> {
    let item = |(place, line): (usize, &&str)| {
        let mut parts = line.split('|').map(str::trim);
        let (title, maker, year) = (parts.next(), parts.next(), parts.next());
        Item {
            id: format!("item{place}x"),
            title: title.unwrap_or_default().into(),
            maker: maker.unwrap_or_default().into(),
            date: year.unwrap_or_default().into(),
            years: year.and_then(|year| year.parse().ok()).map(|year| [year, year]),
            ..Item::default()
        }
    };
    lines.iter().enumerate().map(item).collect()
}

/// Built as the command builds it.
pub fn site_of(lines: &[&str]) -> Site {
    Site::with(Options { has_related_words: true, ..Options::default() }, &catalogue(lines))
}
