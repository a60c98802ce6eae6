//! The Worker's path from a repository's XML to its JSON, with nothing around it, for `make bench`.
#![cfg(target_arch = "wasm32")]

use std::cell::Cell;

use vitrine_edge::question::Question;
use vitrine_edge::settings::Settings;
use vitrine_shared::http::{Http, Reply, Request};
use vitrine_shared::{Error, Query};
use wasm_bindgen::prelude::*;

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

/// The most bytes held at once since the last call, beyond those held now.
#[wasm_bindgen]
pub fn take_peak() -> usize {
    let peak = HEAP.peak_usage() - HEAP.current_usage();
    HEAP.reset_peak_usage();
    peak
}

struct Canned(Cell<Vec<u8>>);

#[async_trait::async_trait(?Send)]
impl Http for Canned {
    async fn send(&self, _: &Request) -> Result<Reply, Error> {
        Ok(Reply { status: 200, body: self.0.take(), ..Reply::default() })
    }

    fn send_later(&self, _: Request) {}

    async fn sleep(&self, _: u32) {}

    fn now(&self) -> f64 {
        0.0
    }
}

#[wasm_bindgen]
pub struct Converter(Settings);

#[wasm_bindgen]
impl Converter {
    #[wasm_bindgen(constructor)]
    pub fn new(config: &str) -> Result<Converter, JsError> {
        Ok(Self(Settings::load(|name| name.starts_with("VITRINE_").then(|| config.to_owned()))?))
    }

    pub async fn convert(&self, xml: Vec<u8>, items: u32) -> Result<Vec<u8>, JsError> {
        let question = Question::Search(Query {
            text: "invented".into(),
            per_page: items,
            source: "art".into(),
            ..Query::default()
        });
        Ok(question.ask(&self.0, &Canned(xml.into()), "https://edge.test").await?)
    }
}
