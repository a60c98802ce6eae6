//! Reads the model from JSON that the browser has parsed. serde would add 20 kB gzipped, most of it
//! for printing floats in errors. What is missing or of the wrong type reads as empty.

use js_sys::{Array, Reflect};
use vitrine_shared::{About, Loosened};
use wasm_bindgen::{JsCast, JsValue};

/// What the app needs of a page of results. The host draws its items.
pub struct Outline {
    pub stale: bool,
    pub total: u32,
    pub per_page: u32,
    pub references: Vec<String>,
    pub corrected: String,
    pub loosened: Option<Loosened>,
    /// Their messages.
    pub warnings: Vec<String>,
}

#[derive(Clone)]
pub struct Json(pub JsValue);

impl Json {
    pub fn member(&self, name: &str) -> Json {
        Json(Reflect::get(&self.0, &name.into()).unwrap_or_default())
    }

    pub fn text(&self, name: &str) -> String {
        self.member(name).0.as_string().unwrap_or_default()
    }

    pub fn flag(&self, name: &str) -> bool {
        self.member(name).0.is_truthy()
    }

    fn number(&self, name: &str) -> u32 {
        self.member(name).0.as_f64().unwrap_or_default() as u32
    }

    fn list<T>(&self, name: &str, read: fn(&Json) -> T) -> Vec<T> {
        let mut list = Vec::new();
        self.for_each(name, &mut |element| list.push(read(element)));
        list
    }

    fn for_each(&self, name: &str, visit: &mut dyn FnMut(&Json)) {
        if let Some(array) = self.member(name).0.dyn_ref::<Array>() {
            (0..array.length()).for_each(|index| visit(&Json(array.get(index))));
        }
    }

    fn texts(&self, name: &str) -> Vec<String> {
        self.list(name, |json| json.0.as_string().unwrap_or_default())
    }

    /// Only what the app needs. The host has the rest.
    pub fn about(&self) -> About {
        About {
            types: self.texts("types"),
            sorts: self.texts("sorts"),
            min_query_length: self.number("min_query_length"),
            browse: self.flag("browse"),
            search_as_you_type: self.member("search_as_you_type").0.as_bool(),
            ..About::default()
        }
    }

    pub fn outline(&self) -> Outline {
        Outline {
            stale: self.flag("stale"),
            total: self.number("total"),
            per_page: self.number("per_page"),
            references: self.list("items", |item| item.text("ref")),
            corrected: self.text("corrected"),
            loosened: self.flag("loosened").then(|| self.member("loosened").loosened()),
            warnings: self.list("warnings", |warning| warning.text("message")),
        }
    }

    fn loosened(&self) -> Loosened {
        Loosened {
            dropped: self.texts("dropped"),
            any_word: self.flag("any_word"),
            related_words: self.texts("related_words"),
            related: self.number("related"),
        }
    }

    pub fn item_at(&self, index: usize) -> Json {
        self.member("items").member(&index.to_string())
    }
}
