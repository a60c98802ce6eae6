//! What one isolate remembers between requests. All of it may vanish at any time.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use js_sys::Reflect;
use vitrine_shared::config::SourceConfig;
use vitrine_shared::{Code, Error};
use wasm_bindgen::{JsCast, JsValue};
use worker::Env;
use worker::worker_sys::Fetcher;

use super::answers::{Loaded, Remembered};
use super::flights::Flights;
use super::lane::Lane;
use crate::memory::Memory;
use crate::room::Room;
use crate::settings::Settings;
use crate::snapshot::FILES_BINDING;
use crate::whereabouts::Whereabouts;

/// Of an isolate's 128 MB. The rest is for reading replies.
const MEMORY_BUDGET: usize = 16 * 1024 * 1024;

thread_local! {
    static CURRENT: RefCell<Option<Rc<Isolate>>> = const { RefCell::new(None) };
}

/// A source's name and its kind, since a snapshot has the name of the repository behind it.
type LaneKey = (String, &'static str, Traffic);

pub struct Isolate {
    pub settings: Settings,
    pub memory: RefCell<Memory<Remembered>>,
    pub whereabouts: RefCell<Whereabouts>,
    /// The Worker's own files, if it answers from a snapshot among them.
    pub files: Option<Fetcher>,
    pub answer_flights: Flights<Loaded>,
    pub media_flights: Flights<()>,
    pub media_room: Room,
    lanes: RefCell<HashMap<LaneKey, Rc<Lane>>>,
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
        let files = settings.config.publish.snapshot.then(|| own_files(env)).transpose()?;
        let isolate = Rc::new(Self {
            files,
            whereabouts: RefCell::default(),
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

    pub fn lane(&self, source: &SourceConfig, traffic: Traffic) -> Rc<Lane> {
        self.lanes.borrow_mut().entry((source.name.clone(), source.kind.name(), traffic)).or_default().clone()
    }
}

fn own_files(env: &Env) -> Result<Fetcher, Error> {
    let binding = Reflect::get(env, &FILES_BINDING.into()).ok().filter(JsValue::is_object);
    let remedy = format!("for `snapshot`, add binding = \"{FILES_BINDING}\" under [assets] in wrangler.toml");
    binding.map(JsCast::unchecked_into).ok_or_else(|| Error::with_detail(Code::Misconfigured, remedy))
}
