//! Reads the model from JSON that the browser has parsed. serde would add 20 kB gzipped, most of it
//! for printing floats in errors. What is missing or of the wrong type reads as empty.

use js_sys::{Array, Reflect};
use vitrine_shared::{
    About, AltText, Facet, FacetName, FacetValue, Field, Item, Loosened, Media, Related, RelatedRef, Results,
    Warning,
};
use wasm_bindgen::{JsCast, JsValue};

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

    pub fn about(&self) -> About {
        About {
            types: self.texts("types"),
            facets: self
                .list("facets", |json| FacetName { name: json.text("name"), label: json.text("label") }),
            years: self.years(),
            picture_filter: self.flag("picture_filter"),
            suggest: self.flag("suggest"),
            sorts: self.texts("sorts"),
            min_query_length: self.number("min_query_length"),
            browse: self.flag("browse"),
            search_as_you_type: self.member("search_as_you_type").0.as_bool(),
        }
    }

    /// Its items hold only what a result shows. [`Self::item_at`] reads the rest.
    pub fn results(&self) -> Results {
        let warning = |json: &Json| Warning {
            source: json.text("source"),
            code: json.text("code"),
            message: json.text("message"),
        };
        Results {
            stale: self.flag("stale"),
            total: self.number("total"),
            page: self.number("page"),
            per_page: self.number("per_page"),
            items: self.list("items", Json::summary),
            facets: self.list("facets", Json::facet),
            corrected: self.text("corrected"),
            loosened: self.flag("loosened").then(|| self.member("loosened").loosened()),
            warnings: self.list("warnings", warning),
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

    fn summary(&self) -> Item {
        Item {
            id: self.text("id"),
            reference: self.text("ref"),
            collection: self.text("collection"),
            title: self.text("title"),
            maker: self.text("maker"),
            date: self.text("date"),
            item_type: self.text("type"),
            thumbnail: self.flag("thumbnail").then(|| self.member("thumbnail").media()),
            images: self.list("images", Json::media),
            brief: self.flag("brief"),
            ..Item::default()
        }
    }

    pub fn item_at(&self, index: usize) -> Item {
        self.member("items").member(&index.to_string()).item()
    }

    pub fn item(&self) -> Item {
        let field = |json: &Json| Field {
            name: json.text("name"),
            label: json.text("label"),
            values: json.texts("values"),
            group: json.text("group"),
            ..Field::default()
        };
        let related = |json: &Json| Related {
            id: json.text("id"),
            title: json.text("title"),
            relation: json.text("relation"),
        };
        Item {
            source: self.text("source"),
            url: self.text("url"),
            fields: self.list("fields", field),
            sounds: self.list("sounds", Json::media),
            videos: self.list("videos", Json::media),
            subjects: self.texts("subjects"),
            related: self.list("related", related),
            related_refs: self
                .list("related_refs", |json| RelatedRef { id: json.text("id"), reference: json.text("ref") }),
            types: self.texts("types"),
            alt_texts: self
                .list("alt_texts", |json| AltText { id: json.text("id"), text: json.text("text") }),
            downloads: self.list("downloads", Json::media),
            ..self.summary()
        }
    }

    pub fn facet(&self) -> Facet {
        let values =
            self.list("values", |json| FacetValue { value: json.text("value"), count: json.number("count") });
        Facet { name: self.text("name"), label: self.text("label"), values, more: self.flag("more") }
    }

    fn years(&self) -> Option<[i32; 2]> {
        let year = |index| Some(self.member("years").member(index).0.as_f64()? as i32);
        Some([year("0")?, year("1")?])
    }

    fn media(&self) -> Media {
        Media {
            src: self.text("src"),
            id: self.text("id"),
            width: self.number("width"),
            height: self.number("height"),
            duration: self.number("duration"),
        }
    }
}
