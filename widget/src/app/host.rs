//! The page, as `web/host.ts` offers it. The browser already holds that logic (plural rules, URL
//! encoding, Unicode tables), so calling out costs far fewer bytes than linking it.

use js_sys::Promise;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    #[wasm_bindgen(typescript_type = "object")]
    pub type Host;

    #[wasm_bindgen(method)]
    pub fn attribute(this: &Host, name: &str) -> String;

    /// The string `key`, with its `{n}`, `{total}` and `{text}` filled in.
    #[wasm_bindgen(method)]
    pub fn say(this: &Host, key: &str, n: u32, total: u32, text: &str) -> String;

    /// The cards of these results, as an object whose `node` is to be shown.
    #[wasm_bindgen(method)]
    pub fn cards(this: &Host, results: &JsValue, query: &str) -> JsValue;

    /// Points each card at these parameters, and its own item.
    #[wasm_bindgen(method, js_name = linkCards)]
    pub fn link_cards(this: &Host, cards: &JsValue, params: Vec<String>);

    /// A node that shows the item in full.
    #[wasm_bindgen(method)]
    pub fn record(this: &Host, item: &JsValue, query: &str) -> JsValue;

    /// This widget's parameters in the page's URL: a name, its value, the next name, and so on.
    #[wasm_bindgen(method)]
    pub fn params(this: &Host) -> Vec<String>;

    #[wasm_bindgen(method)]
    pub fn href(this: &Host, params: Vec<String>) -> String;

    #[wasm_bindgen(method)]
    pub fn navigate(this: &Host, params: Vec<String>, replace: bool);

    /// Steps back if that leads to `params`, and says whether it did.
    #[wasm_bindgen(method, js_name = backTo)]
    pub fn back_to(this: &Host, params: Vec<String>) -> bool;

    #[wasm_bindgen(method, js_name = apiUrl)]
    pub fn api_url(this: &Host, route: &str, params: Vec<String>) -> String;

    /// The response to `url`, if the loader has asked for it already or it comes from a static index.
    #[wasm_bindgen(method, js_name = ownResponse)]
    pub fn own_response(this: &Host, url: &str) -> Option<Promise>;

    /// Answers once the results are painted, so that the next page never delays this one.
    #[wasm_bindgen(method, js_name = mayFetchAhead)]
    pub fn may_fetch_ahead(this: &Host) -> Promise;

    #[wasm_bindgen(method, js_name = setInput)]
    pub fn set_input(this: &Host, text: &str);

    /// Once the page is drawn, restores the visitor's place, or else focuses the element with `data-key`.
    #[wasm_bindgen(method)]
    pub fn settle(this: &Host, key: &str);

    /// Takes the source's answer to `about`.
    #[wasm_bindgen(method)]
    pub fn describe(this: &Host, about: &JsValue);

    #[wasm_bindgen(method, js_name = offersFilters)]
    pub fn offers_filters(this: &Host) -> bool;

    /// A new node for the filters.
    #[wasm_bindgen(method)]
    pub fn panel(this: &Host) -> JsValue;

    /// Marks in the panel what these parameters of a search choose.
    #[wasm_bindgen(method, js_name = showChoices)]
    pub fn show_choices(this: &Host, params: Vec<String>);

    /// Counts the panel's values for the search that has these parameters and results.
    #[wasm_bindgen(method, js_name = showCounts)]
    pub fn show_counts(this: &Host, params: Vec<String>, results: &JsValue);

    /// What a visitor would call this parameter, if it is a filter.
    #[wasm_bindgen(method, js_name = filterName)]
    pub fn filter_name(this: &Host, name: &str, value: &str) -> Option<String>;

    /// Opens or closes the dialog once the page is drawn.
    #[wasm_bindgen(method, js_name = showDetail)]
    pub fn show_detail(this: &Host, open: bool);

    #[wasm_bindgen(method, js_name = reportResults)]
    pub fn report_results(this: &Host, query: &str, results: &JsValue);

    /// False if the page cancelled the event.
    #[wasm_bindgen(method, js_name = reportSelect)]
    pub fn report_select(this: &Host, results: &JsValue, index: usize) -> bool;

    #[wasm_bindgen(method, js_name = reportError)]
    pub fn report_error(this: &Host, code: &str, message: &str, url: &str);
}

pub fn flatten(pairs: Vec<(String, String)>) -> Vec<String> {
    let mut flat = Vec::new();
    for (name, value) in pairs {
        flat.push(name);
        flat.push(value);
    }
    flat
}

pub fn pair_up(flat: Vec<String>) -> Vec<(String, String)> {
    let mut flat = flat.into_iter();
    std::iter::from_fn(|| flat.next().zip(flat.next())).collect()
}
