//! CORS headers. They are added as a response leaves, and never cached with it.

use vitrine_shared::config::OriginRule;

pub const METHODS: &str = "GET, HEAD, OPTIONS";
const EXPOSED: &str = "ETag, Retry-After, Content-Range, X-Vitrine-Cache";

/// `origin` is only called for when there is an allow-list.
pub fn headers(
    allowed: Option<&[OriginRule]>,
    origin: impl FnOnce() -> Option<String>,
) -> Vec<(&'static str, String)> {
    let mut headers = Vec::with_capacity(3);
    let granted = match allowed {
        None => Some("*".to_owned()),
        Some(rules) => {
            // Also on a refusal, or a shared cache could give that to an allowed origin.
            headers.push(("Vary", "Origin".to_owned()));
            origin().filter(|origin| rules.iter().any(|rule| rule.matches(origin)))
        }
    };
    if let Some(origin) = granted {
        headers.extend([
            ("Access-Control-Allow-Origin", origin),
            ("Access-Control-Expose-Headers", EXPOSED.into()),
        ]);
    }
    headers
}
