#![allow(dead_code, reason = "each test file uses a part")]

use proptest::test_runner::{Config, RngSeed};
use vitrine_shared::sources::ibase::{self, Page, Reply};
use vitrine_shared::{Error, xml};

pub const FULL: &str = include_str!("../fixtures/full.xml");

pub fn read_bytes(bytes: &[u8]) -> Result<Reply, Error> {
    ibase::read(&xml::decode(bytes, "", None).text)
}

pub fn page(xml: impl AsRef<[u8]>) -> Page {
    match read_bytes(xml.as_ref()) {
        Ok(Reply::Page(page)) => page,
        other => panic!("not a page: {other:?}"),
    }
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1851), failure_persistence: None, ..Config::default() }
}
