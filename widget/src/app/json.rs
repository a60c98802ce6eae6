//! Reads the model from JSON that the browser has parsed. serde would add 20 kB gzipped, most of it
//! for printing floats in errors. What is missing or of the wrong type reads as empty.

use std::rc::Rc;

use js_sys::{Array, Reflect};
use vitrine_shared::{
    About, Action, AltText, Cover, Facet, FacetName, FacetValue, Field, Item, Langs, Loosened, Media,
    Related, RelatedRef, Rights,
};
use wasm_bindgen::{JsCast, JsValue};

use crate::state::{Body, Failure, Found, Original, Record, Route};

pub struct Json(pub JsValue);

impl Json {
    pub fn of(record: &Record) -> Self {
        Self(record.original.0.clone())
    }

    fn member(&self, name: &str) -> Json {
        Json(Reflect::get(&self.0, &name.into()).unwrap_or_default())
    }

    fn as_text(&self) -> String {
        self.0.as_string().unwrap_or_default()
    }

    fn text(&self, name: &str) -> String {
        self.member(name).as_text()
    }

    pub fn flag(&self, name: &str) -> bool {
        self.member(name).0.is_truthy()
    }

    fn number(&self, name: &str) -> u32 {
        self.member(name).0.as_f64().unwrap_or_default() as u32
    }

    fn optional<T>(&self, name: &str, read: fn(&Json) -> T) -> Option<T> {
        self.flag(name).then(|| read(&self.member(name)))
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
        self.list(name, Json::as_text)
    }

    pub fn answer_to(&self, route: Route) -> Result<Body, Failure> {
        if self.flag("error") {
            let error = self.member("error");
            return Err(Failure { code: error.text("code"), message: error.text("message") });
        }
        Ok(match route {
            Route::About => Body::About(Rc::new(self.about())),
            Route::Search => Body::Found(Rc::new(self.found())),
            Route::Item => Body::Record(self.record()),
            Route::Facet => Body::Facet(self.facet()),
            Route::Suggest => Body::Completions(self.texts("suggestions")),
        })
    }

    fn about(&self) -> About {
        let year = |years: &Json, end| years.member(end).0.as_f64().unwrap_or_default() as i32;
        let mut actions = self.list("actions", |json| Action::new(json.text("label"), json.text("url")));
        // The config is checked too, but `endpoint` can name any server.
        actions.retain(Action::is_safe);
        About {
            types: self.texts("types"),
            facets: self
                .list("facets", |json| FacetName { name: json.text("name"), label: json.text("label") }),
            sorts: self.texts("sorts"),
            min_query_length: self.number("min_query_length"),
            browse: self.flag("browse"),
            years: self.flag("years").then(|| ["0", "1"].map(|end| year(&self.member("years"), end))),
            picture_filter: self.flag("picture_filter"),
            suggest: self.flag("suggest"),
            search_as_you_type: self.member("search_as_you_type").0.as_bool(),
            similar: self.flag("similar"),
            colour: self.flag("colour"),
            timeline: self.flag("timeline"),
            name: self.text("name"),
            notice: self.text("notice"),
            actions,
            build: self.text("build"),
            language: self.text("language"),
            languages: self.texts("languages"),
            syntax: self.flag("syntax"),
        }
    }

    fn found(&self) -> Found {
        Found {
            is_stale: self.flag("stale"),
            total: self.number("total"),
            per_page: self.number("per_page"),
            records: self.list("items", Json::record),
            facets: self.list("facets", Json::facet),
            corrected: self.text("corrected"),
            suggested: self.text("suggested"),
            loosened: self.optional("loosened", |json| Loosened {
                dropped: json.texts("dropped"),
                any_word: json.flag("any_word"),
                related_words: json.texts("related_words"),
                related: json.number("related"),
            }),
            warnings: self.list("warnings", |warning| warning.text("message")),
            original: Original(self.0.clone()),
        }
    }

    fn record(&self) -> Rc<Record> {
        Rc::new(Record {
            reference: self.text("ref"),
            id: self.text("id"),
            title: self.text("title"),
            title_lang: self.langs().title,
            is_brief: self.flag("brief"),
            original: Original(self.0.clone()),
        })
    }

    fn langs(&self) -> Langs {
        let read = |json: &Json| {
            let mut langs = Langs::default();
            (langs.title, langs.item_type, langs.subjects) =
                (json.text("title"), json.text("type"), json.text("subjects"));
            langs
        };
        self.optional("langs", read).unwrap_or_default()
    }

    fn facet(&self) -> Rc<Facet> {
        Rc::new(Facet {
            name: self.text("name"),
            label: self.text("label"),
            values: self
                .list("values", |json| FacetValue { value: json.text("value"), count: json.number("count") }),
            more: self.flag("more"),
        })
    }

    fn media(&self) -> Media {
        let (width, height) = (self.number("width"), self.number("height"));
        Media { src: self.text("src"), id: self.text("id"), width, height, duration: 0 }
    }

    /// Only what a card's link and picture need.
    pub fn card(&self) -> Item {
        Item {
            page: self.text("page"),
            cover: self.optional("cover", |json| Cover { reason: json.text("reason") }),
            thumbnail: self.optional("thumbnail", Json::media),
            images: self.list("images", Json::media),
            ..Item::default()
        }
    }

    pub fn item(&self) -> Item {
        let field = |json: &Json| Field {
            name: json.text("name"),
            label: json.text("label"),
            values: json.texts("values"),
            group: json.text("group"),
            lang: json.text("lang"),
            label_lang: json.text("label_lang"),
            ..Field::default()
        };
        let related = |json: &Json| Related {
            id: json.text("id"),
            title: json.text("title"),
            relation: json.text("relation"),
        };
        Item {
            langs: self.langs(),
            id: self.text("id"),
            reference: self.text("ref"),
            title: self.text("title"),
            number: self.text("number"),
            maker: self.text("maker"),
            date: self.text("date"),
            item_type: self.text("type"),
            types: self.texts("types"),
            url: self.text("url"),
            fields: self.list("fields", field),
            alt_texts: self
                .list("alt_texts", |json| AltText { id: json.text("id"), text: json.text("text") }),
            sounds: self.list("sounds", Json::media),
            videos: self.list("videos", Json::media),
            downloads: self.list("downloads", Json::media),
            subjects: self.texts("subjects"),
            related: self.list("related", related),
            related_refs: self
                .list("related_refs", |json| RelatedRef { id: json.text("id"), reference: json.text("ref") }),
            rights: self
                .optional("rights", |json| Rights { label: json.text("label"), url: json.text("url") }),
            ..self.card()
        }
    }
}
