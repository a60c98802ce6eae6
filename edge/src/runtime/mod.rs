//! The entry point and the routes.

mod answers;
mod body;
mod cache_api;
mod flights;
mod isolate;
mod lane;
mod relay;
mod reply;
mod upstream;
mod visit;
mod waiting;

use std::rc::Rc;

use vitrine_shared::{Code, Error};
use worker::{Context, Env, event};

use crate::answer::Answer;
use crate::question::{self, Question};
use crate::{cors, media};
use isolate::Isolate;
use reply::Reply;
use visit::Visit;

const RATE_LIMITER: &str = "VITRINE_RATE_LIMITER";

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
    let settings = &isolate.settings;
    let question = match visit.path() {
        "/v1/search" => {
            visit.log_route("search");
            Question::search(visit.query_string(), settings)?
        }
        "/v1/item" => {
            visit.log_route("item");
            Question::item(visit.query_string())?
        }
        "/v1/about" => {
            visit.log_route("about");
            let about = settings.source(&question::parameter(visit.query_string(), "source"))?.about();
            let answer = Answer::new(serde_json::to_vec(&about).unwrap_or_default(), waiting::now());
            return Ok(Reply::answer(&answer, None, visit, &settings.config.cache));
        }
        _ => return Err(Code::NotFound.into()),
    };
    limit_rate(visit, env).await?;
    let (answer, status) = answers::answer(visit, isolate, question).await?;
    Ok(Reply::answer(&answer, Some(status), visit, &settings.config.cache))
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
