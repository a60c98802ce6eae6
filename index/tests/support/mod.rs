#![allow(dead_code, reason = "each test file uses a part")]

use std::cell::RefCell;
use std::collections::BTreeMap;

use pollster::block_on;
use vitrine_index::{Files, Index, MANIFEST, write};
use vitrine_shared::{Error, Item, Query, Results};

#[derive(Default)]
pub struct Site {
    pub files: RefCell<BTreeMap<String, Vec<u8>>>,
    pub fetched: RefCell<Vec<String>>,
}

impl Files for Site {
    async fn fetch_all(&self, paths: Vec<String>) -> Result<Vec<Option<Vec<u8>>>, Error> {
        self.fetched.borrow_mut().extend(paths.clone());
        Ok(paths.iter().map(|path| self.files.borrow().get(path).cloned()).collect())
    }
}

impl Site {
    pub fn of(items: &[Item]) -> Self {
        let mut built = write::build(items, &["Medium".into()]);
        built.files.insert(MANIFEST.into(), built.manifest.into_bytes());
        Self { files: built.files.into(), ..Self::default() }
    }

    pub fn search(&self, query: &Query) -> Result<Results, Error> {
        block_on(Index::new("https://site.test/".into()).search(self, query))
    }
}

pub fn text(text: &str) -> Query {
    Query::from_params([("q", text)]).unwrap()
}
