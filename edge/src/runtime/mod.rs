//! The entry point and the routes.

mod answers;
mod behind;
mod body;
mod cache_api;
mod flights;
mod isolate;
mod keeping;
mod lane;
mod pages;
mod relay;
mod reply;
mod sitemaps;
mod together;
mod upstream;
mod visit;
mod waiting;

use std::cell::Cell;
use std::rc::Rc;

use vitrine_shared::{Code, Error, Suggestions};
use wasm_bindgen::prelude::wasm_bindgen;
use worker::{Context, Env, event};

use crate::question::{self, Question};
use crate::{cors, language, media};
use isolate::Isolate;
use reply::Reply;
use visit::Visit;

const ROUTES: [&str; 5] = ["search", "item", "about", "suggest", "facet"];
const RATE_LIMITER: &str = "VITRINE_RATE_LIMITER";

/// Sets this instance's mark, and returns the one before. A new instance has 0, which tells `entry.mjs` of a reset.
#[wasm_bindgen]
pub fn mark(number: u32) -> u32 {
    thread_local! {
        static MARK: Cell<u32> = const { Cell::new(0) };
    }
    MARK.replace(number)
}

/// Never returns a failure as `Err`, which would become a 500 with no CORS headers.
#[event(fetch)]
async fn fetch(request: web_sys::Request, env: Env, context: Context) -> worker::Result<web_sys::Response> {
    let visit = Rc::new(Visit::new(request, context));
    let isolate = Isolate::current(&env);
    let config = isolate.as_ref().ok().map(|isolate| &isolate.settings.config);
    let outcome = match &isolate {
        Ok(isolate) => route(&visit, isolate, &env).await,
        Err(error) => Err(error.clone()),
    };
    let mut reply = outcome.unwrap_or_else(|error| {
        visit.log_error(&error);
        Reply::error(&error, config)
    });
    reply.headers.extend(cors::headers(config.and_then(|config| config.allowed_origins.as_deref()), || {
        visit.header("Origin")
    }));
    visit.log_reply(&reply);
    Ok(reply.into_response()?)
}

async fn route(visit: &Rc<Visit>, isolate: &Rc<Isolate>, env: &Env) -> Result<Reply, Error> {
    match visit.method.as_str() {
        "GET" | "HEAD" => {}
        "OPTIONS" => return Ok(Reply::preflight()),
        _ => return Err(Code::MethodNotAllowed.into()),
    }
    // Not rate-limited: one page has dozens of pictures, and links cannot be made up.
    if let Some(token) = visit.path().strip_prefix(media::ROUTE) {
        visit.log_route("media");
        return relay::relay(visit, isolate, token).await;
    }
    if let Some(reply) = pages::route(visit, isolate, env).await {
        return reply;
    }
    if let Some(reply) = sitemaps::route(visit, isolate, env).await {
        return reply;
    }
    let (settings, query_string) = (&isolate.settings, visit.query_string());
    let Some(name) = ROUTES.into_iter().find(|name| visit.path().strip_prefix("/v1/") == Some(name)) else {
        return pages::missing(visit, settings);
    };
    visit.log_route(name);
    let query = question::read_query(query_string)?;
    visit.speak(language::or_unsaid(&query.lang));
    let sources = settings.sources_for(&query.source)?;
    if name == "about" {
        return Ok(together::about(visit, isolate, sources).await);
    }
    limit_rate(visit, env).await?;
    let ask = async |question| answers::answer(visit, isolate, question).await;
    let (answer, status) = match (name, sources) {
        ("item", _) => behind::item(visit, isolate, question::read_reference(query_string)?, ask).await?,
        ("search", [source]) => behind::search(visit, isolate, source.supported(query)).await?,
        ("search", _) => return together::search(visit, isolate, &query).await,
        ("facet", [source]) => ask(Question::facet(source, query, query_string)?).await?,
        ("facet", _) => return Err(Code::InvalidFilter.into()),
        (_, [source]) if source.protocol.suggests() && !query.text.is_empty() => {
            ask(Question::suggest(source, query)).await?
        }
        _ => {
            return Ok(
                Reply::json(200, &question::json(&Suggestions::default())).with("Cache-Control", "no-store")
            );
        }
    };
    Ok(Reply::answer(&answer, status, visit, &settings.config.cache))
}

/// If the limiter itself fails, the visitor is let through: the other guards still stand.
async fn limit_rate(visit: &Visit, env: &Env) -> Result<(), Error> {
    use wasm_bindgen::JsCast;
    let binding = js_sys::Reflect::get(env, &RATE_LIMITER.into()).ok().filter(|binding| binding.is_object());
    // Unchecked, because the binding's class has one name on Cloudflare and another in Miniflare.
    let Some(limiter) = binding.map(JsCast::unchecked_into::<worker::RateLimiter>) else { return Ok(()) };
    match limiter.limit(visit.header("CF-Connecting-IP").unwrap_or_default()).await {
        Ok(outcome) if !outcome.success => Err(Code::RateLimited.into()),
        _ => Ok(()),
    }
}
