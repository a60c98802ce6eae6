//! The engine as a page's worker calls it: the edge's routes, answered from static files.

use js_sys::{Array, Uint8Array};
use serde::Serialize;
use vitrine_shared::{Code, Error, Query};
use wasm_bindgen::prelude::*;

use crate::read::records::{self, Extent};
use crate::search::{self, Answerer};
use crate::{Files, Index, item_id};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "{ fetchAll(paths: string[]): Promise<(Uint8Array | null)[]> }")]
    pub type Fetcher;

    #[wasm_bindgen(method, catch, js_name = fetchAll)]
    async fn fetch_all_js(this: &Fetcher, paths: Vec<String>) -> Result<JsValue, JsValue>;
}

impl Files for Fetcher {
    async fn fetch_all(&self, paths: Vec<String>) -> Result<Vec<Option<Vec<u8>>>, Error> {
        let unreachable =
            |_| Error::with_detail(Code::SourceUnreachable, "the index's files could not be fetched");
        let files: Array = self.fetch_all_js(paths).await.map_err(unreachable)?.unchecked_into();
        Ok(files.iter().map(|file| file.dyn_ref().map(Uint8Array::to_vec)).collect())
    }
}

#[wasm_bindgen]
pub struct Engine {
    index: Index,
    fetcher: Fetcher,
}

#[wasm_bindgen]
impl Engine {
    /// `base` is the URL of the manifest's folder.
    #[wasm_bindgen(constructor)]
    pub fn new(base: String, fetcher: Fetcher) -> Self {
        // A page in English does not say so.
        Self { index: Index::new(base).speaking("en"), fetcher }
    }

    /// The JSON that an edge would send. `params` is a name, its value, the next name, and so on.
    pub async fn answer(&self, route: String, params: Vec<String>) -> String {
        self.route(&route, &params).await.unwrap_or_else(|error| {
            json(&Failure { error: [error.code.name(), &error.message, &error.detail] })
        })
    }

    async fn route(&self, route: &str, params: &[String]) -> Result<String, Error> {
        let pairs = || params.chunks_exact(2).map(|pair| (&pair[0], &pair[1]));
        let param = |wanted: &str| pairs().find(|(name, _)| *name == wanted).map_or("", |(_, value)| value);
        let query = Query::from_params(pairs())?;
        // All routes share one future, which is much less code than one each.
        let answer = |own: &Answerer| {
            Ok(match route {
                "search" => json(&own.search(&query, query.window(), Extent::of(&query))?),
                "item" => json(&records::whole(own.reader, item_id(param("ref"))?)?),
                "facet" => json(&own.facet(&query, param("name"), param("find"))?),
                "suggest" => json(&own.suggest(&query)?),
                _ => json(&search::about(own.reader)),
            })
        };
        self.index.run(&self.fetcher, &query.lang, answer).await
    }
}

#[derive(Serialize)]
struct Failure<'a> {
    /// Code, message and detail. Nothing in a public index is secret, so the console may have all.
    error: [&'a str; 3],
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}
