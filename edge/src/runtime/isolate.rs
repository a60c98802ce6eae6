//! What one isolate remembers between requests. All of it may vanish at any time.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use js_sys::Reflect;
use vitrine_shared::Error;
use wasm_bindgen::JsValue;
use worker::Env;

use super::answers::{Loaded, Remembered};
use super::flights::Flights;
use super::lane::Lane;
use crate::memory::Memory;
use crate::room::Room;
use crate::settings::Settings;

/// Of an isolate's 128 MB. The rest is for reading replies.
const MEMORY_BUDGET: usize = 16 * 1024 * 1024;

thread_local! {
    static CURRENT: RefCell<Option<Rc<Isolate>>> = const { RefCell::new(None) };
}

pub struct Isolate {
    pub settings: Settings,
    pub memory: RefCell<Memory<Remembered>>,
    pub answer_flights: Flights<Loaded>,
    pub media_flights: Flights<()>,
    pub media_room: Room,
    lanes: RefCell<HashMap<(String, Traffic), Rc<Lane>>>,
    /// The name and value of each binding that the settings were made from.
    bindings: Vec<(JsValue, JsValue)>,
}

/// Pictures queue apart from searches, so that neither starves the other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Traffic {
    Records,
    Media,
    /// The single calls of which an answer may make several at once.
    Calls,
}

impl Isolate {
    /// Cloudflare may keep an isolate when only a variable or secret changed, so each request looks.
    pub fn current(env: &Env) -> Result<Rc<Self>, Error> {
        let value_of = |name: &JsValue| Reflect::get(env, name).unwrap_or_default();
        let is_current =
            |isolate: &Rc<Self>| isolate.bindings.iter().all(|(name, value)| value_of(name) == *value);
        if let Some(isolate) = CURRENT.with_borrow(Clone::clone).filter(is_current) {
            return Ok(isolate);
        }
        let bindings = RefCell::new(Vec::new());
        let settings = Settings::load(|name| {
            let value = value_of(&name.into());
            bindings.borrow_mut().push((name.into(), value.clone()));
            value.as_string()
        })?;
        let isolate = Rc::new(Self {
            settings,
            memory: RefCell::new(Memory::new(MEMORY_BUDGET)),
            answer_flights: Flights::default(),
            media_flights: Flights::default(),
            media_room: Room::default(),
            lanes: RefCell::default(),
            bindings: bindings.into_inner(),
        });
        CURRENT.set(Some(isolate.clone()));
        Ok(isolate)
    }

    pub fn lane(&self, source: &str, traffic: Traffic) -> Rc<Lane> {
        self.lanes.borrow_mut().entry((source.to_owned(), traffic)).or_default().clone()
    }
}
