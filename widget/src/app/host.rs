//! The page, as `web/host.ts` offers it. It holds none of the widget's state. The browser already has
//! plural rules, URL encoding and Unicode's tables, so calling out costs far fewer bytes than linking them.

use js_sys::Promise;
use wasm_bindgen::prelude::*;
use web_sys::Event;

use crate::state::Params;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    #[wasm_bindgen(typescript_type = "object")]
    pub type Host;

    // The element.

    #[wasm_bindgen(method)]
    pub fn attribute(this: &Host, name: &str) -> String;

    /// Those of the `filter` or of the `address`: a name, its value, the next name, and so on.
    #[wasm_bindgen(method)]
    fn params(this: &Host, of: &str) -> Vec<String>;

    #[wasm_bindgen(method, getter)]
    pub fn source(this: &Host) -> String;

    #[wasm_bindgen(method, getter, js_name = needsWholeRecords)]
    pub fn needs_whole_records(this: &Host) -> bool;

    #[wasm_bindgen(method, getter, js_name = isRevisit)]
    pub fn is_revisit(this: &Host) -> bool;

    /// False if the page cancelled the event.
    #[wasm_bindgen(method)]
    pub fn report(this: &Host, name: &str, text: &str, detail: &JsValue) -> bool;

    #[wasm_bindgen(method)]
    pub fn warn(this: &Host, message: &str);

    // Words.

    /// The string `key`, with its `{n}`, `{total}` and `{text}` filled in.
    #[wasm_bindgen(method)]
    pub fn say(this: &Host, key: &str, n: u32, total: u32, text: &str) -> String;

    /// `text` in pieces, of which every second matches one of `words`.
    #[wasm_bindgen(method, js_name = splitAtMatches)]
    pub fn split_at_matches(this: &Host, text: &str, words: &str) -> Vec<String>;

    /// A few of the query's words that are worth a search of their own.
    #[wasm_bindgen(method, js_name = tellingWords)]
    pub fn telling_words(this: &Host, query: &str, shortest: u32) -> Vec<String>;

    /// The page's.
    #[wasm_bindgen(method, getter)]
    pub fn language(this: &Host) -> String;

    // The address.

    /// `further_language` is that of the records, unless it is the collection's first.
    #[wasm_bindgen(method)]
    pub fn href(this: &Host, params: Vec<String>, further_language: &str) -> String;

    #[wasm_bindgen(method, js_name = writeAddress)]
    pub fn write_address(this: &Host, params: Vec<String>, replace: bool);

    #[wasm_bindgen(method, getter, js_name = mayGoBack)]
    pub fn may_go_back(this: &Host) -> bool;

    #[wasm_bindgen(method, js_name = goBack)]
    pub fn go_back(this: &Host, steps: usize);

    #[wasm_bindgen(method, js_name = isSameOrigin)]
    pub fn is_same_origin(this: &Host, url: &str) -> bool;

    // Answers and time.

    #[wasm_bindgen(method, js_name = apiUrl)]
    pub fn api_url(this: &Host, route: &str, params: Vec<String>) -> String;

    /// The JSON at `url` or a promise of it, if the loader has asked for it or it comes from a static index.
    #[wasm_bindgen(method, js_name = ownAnswer)]
    pub fn own_answer(this: &Host, url: &str) -> JsValue;

    #[wasm_bindgen(method)]
    pub fn wait(this: &Host, ticket: u32, milliseconds: u32);

    #[wasm_bindgen(method, js_name = waitForIdle)]
    pub fn wait_for_idle(this: &Host);

    // What the loader drew, and what runs beside the wasm.

    #[wasm_bindgen(method, js_name = setBox)]
    pub fn set_box(this: &Host, text: &str);

    /// `active` is the id of the marked completion, or empty.
    #[wasm_bindgen(method, js_name = describeBox)]
    pub fn describe_box(this: &Host, has_completions: bool, is_expanded: bool, active: &str, has_help: bool);

    /// A list of cards, without their addresses and pictures. `kind` is `results` or `similar`.
    #[wasm_bindgen(method)]
    pub fn cards(this: &Host, items: Vec<JsValue>, words: &str, kind: &str) -> JsValue;

    #[wasm_bindgen(method, js_name = finishCard)]
    pub fn finish_card(this: &Host, list: &JsValue, index: usize, href: &str, src: &str, srcset: &str);

    /// The place in its list of the card that this click is to open.
    #[wasm_bindgen(method, js_name = clickedCard)]
    pub fn clicked_card(this: &Host, click: &Event) -> Option<usize>;

    /// Makes the picture that has loaded zoomable.
    #[wasm_bindgen(method, js_name = addViewer)]
    pub fn add_viewer(this: &Host, load: &Event);

    /// Resolves to whether the browser allowed it.
    #[wasm_bindgen(method)]
    pub fn copy(this: &Host, text: &str) -> Promise;

    // Focus and scrolling, each once the screen is drawn.

    #[wasm_bindgen(method, js_name = showDialog)]
    pub fn show_dialog(this: &Host, is_open: bool);

    #[wasm_bindgen(method)]
    pub fn arrive(this: &Host, focus_key: &str);

    /// If drawing removes the control that has the focus, the one with the same `data-key` gets it.
    #[wasm_bindgen(method, js_name = keepFocus)]
    pub fn keep_focus(this: &Host);

    /// Moves the focus along a row of buttons by this key press, and returns the place that it moved to.
    #[wasm_bindgen(method, js_name = moveAlong)]
    pub fn move_along(this: &Host, press: &Event) -> Option<usize>;
}

impl Host {
    pub fn address(&self) -> Params {
        pair_up(self.params("address"))
    }

    pub fn filter(&self) -> Params {
        pair_up(self.params("filter"))
    }
}

pub fn flatten(pairs: Params) -> Vec<String> {
    let mut flat = Vec::new();
    for (name, value) in pairs {
        flat.push(name);
        flat.push(value);
    }
    flat
}

fn pair_up(flat: Vec<String>) -> Params {
    let mut flat = flat.into_iter();
    std::iter::from_fn(|| flat.next().zip(flat.next())).collect()
}
