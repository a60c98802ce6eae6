//! Tries a deployed Worker or static site from outside, as a visitor's browser would.

use serde_json::Value;
use ureq::http::HeaderMap;
use url::Url;
use vitrine_shared::http::{Request, encode};
use vitrine_shared::{About, Results};

use super::report::Report;
use crate::http_client::HttpClient;

const TIMEOUT_SECONDS: f64 = 30.0;
const SECONDS_TO_SPREAD: [u64; 7] = [0, 1, 2, 4, 8, 15, 30];
const ANY_SITE: &str = "https://www.museum.example";
const COMMON_WORDS: [&str; 4] = ["the", "and", "portrait", "paper"];
const SEE_LOG: &str =
    "The cause is in the Worker's log: run `npx wrangler tail` in its folder, and try again.";
const DEPLOY_AGAIN: &str = "Run `vitrine init --upgrade` on its folder, and deploy again.";

struct Site {
    client: HttpClient,
    /// Ends with a stroke.
    root: Url,
    /// The page's, if the owner named it.
    origin: Option<String>,
}

struct Fetched {
    headers: HeaderMap,
    body: Vec<u8>,
}

impl Fetched {
    fn header(&self, name: &str) -> &str {
        self.headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
    }
}

/// Whether the site has this manifest, within the time that a deploy takes to spread.
pub fn comes_to_serve(url: &Url, manifest: &str) -> bool {
    let site = Site::new(url, None);
    let has_it_after = |seconds: u64| {
        std::thread::sleep(std::time::Duration::from_secs(seconds));
        site.get(vitrine_index::MANIFEST).is_ok_and(|found| found.body == manifest.as_bytes())
    };
    SECONDS_TO_SPREAD.into_iter().any(has_it_after)
}

pub fn check(url: &Url, origin: Option<&Url>, word: Option<&str>) -> Report {
    let (site, mut report) = (Site::new(url, origin), Report::default());
    report.heading(site.root.as_str());
    match site.get("v1/about").and_then(|about| json::<About>(&about)) {
        Ok(about) => site.check_worker(&about, word, &mut report),
        Err(cause) => {
            match site.get(vitrine_index::MANIFEST).and_then(|found| Ok((json::<Value>(&found)?, found))) {
                Ok((_, manifest)) => {
                    report.ok("It is a static site, and its index is there.");
                    site.check_cors(&manifest, &mut report);
                }
                Err(_) => {
                    let remedy = format!("Check that this is the address which wrangler printed. {SEE_LOG}");
                    report.fail(&format!("It does not answer as Vitrine: {cause}."), &remedy);
                    return report;
                }
            }
        }
    }
    match site.widget_files() {
        Ok(count) => report.ok(&format!("The widget's {count} files load.")),
        Err(cause) => report.fail(&format!("The widget does not load: {cause}."), DEPLOY_AGAIN),
    }
    report
}

fn json<T: serde::de::DeserializeOwned>(fetched: &Fetched) -> Result<T, String> {
    serde_json::from_slice(&fetched.body).map_err(|_| "it sent something that is not Vitrine's JSON".into())
}

impl Site {
    fn new(url: &Url, origin: Option<&Url>) -> Self {
        let mut root = url.clone();
        root.set_path(&format!("{}/", url.path().trim_end_matches("vitrine.js").trim_end_matches('/')));
        let origin = origin.map(|page| page.origin().ascii_serialization());
        Self { client: HttpClient::new(TIMEOUT_SECONDS), root, origin }
    }

    /// The error says what went wrong.
    fn get(&self, address: &str) -> Result<Fetched, String> {
        let url = self.root.join(address).map_err(|error| error.to_string())?;
        let request =
            Request::get(url.into()).with("Origin", self.origin.as_deref().unwrap_or(ANY_SITE).into());
        let (reply, headers) = self.client.call(&request).map_err(|error| error.to_string())?;
        if reply.status == 200 {
            return Ok(Fetched { headers, body: reply.body });
        }
        let error = serde_json::from_slice::<Value>(&reply.body).unwrap_or_default();
        let said = String::from_utf8_lossy(&reply.body);
        let cause = match (error["error"]["code"].as_str(), &reply.location) {
            (Some(code), _) => format!(" ({code})"),
            (_, Some(to)) => format!(", to {to}"),
            _ if said.contains("1102") => " (error 1102: over the plan's CPU time or memory)".into(),
            _ if said.contains("1027") => " (error 1027: the day's free requests are used up)".into(),
            _ => String::new(),
        };
        Err(format!("status {}{cause}", reply.status))
    }

    fn check_worker(&self, about: &About, word: Option<&str>, report: &mut Report) {
        let usual = about.browse.then_some("").into_iter().chain(COMMON_WORDS);
        let words: Vec<&str> = word.map_or_else(|| usual.collect(), |word| vec![word]);
        let (text, answer, results) = match self.first_that_finds(&words) {
            Ok(found) => found,
            Err(cause) => return report.fail(&format!("A search failed: {cause}."), SEE_LOG),
        };
        let finding = format!("A search for \"{text}\" finds {} records.", results.total);
        match results.total {
            0 => report.warn(&finding, "Run again with --query and a word from your collection."),
            _ => report.ok(&finding),
        }
        results.warnings.iter().for_each(|warning| report.warn(&warning.message, SEE_LOG));
        self.check_cache(text, report);
        self.check_cors(&answer, report);
        self.check_picture(&results, report);
    }

    /// Or else the last.
    fn first_that_finds<'a>(&self, words: &[&'a str]) -> Result<(&'a str, Fetched, Results), String> {
        let mut last = Err(String::new());
        for text in words {
            last = self
                .search(text)
                .and_then(|answer| json::<Results>(&answer).map(|found| (*text, answer, found)));
            match &last {
                Ok((.., results)) if results.total == 0 => {}
                Err(cause) if cause.starts_with("status 400") => {}
                _ => break,
            }
        }
        last
    }

    fn search(&self, text: &str) -> Result<Fetched, String> {
        self.get(&format!("v1/search?q={}", encode(text)))
    }

    fn check_cache(&self, text: &str, report: &Report) {
        let is_hit = |answer: Fetched| answer.header("X-Vitrine-Cache") == "hit";
        // The first may have been partial, and the second may reach another isolate.
        match (0..3).any(|_| self.search(text).is_ok_and(is_hit)) {
            true => report.ok("Asked again, it answers from the cache."),
            false => report.warn(
                "Asked again, it does not answer from the cache.",
                "Check that `cache.fresh` is not 0, and give the Worker a custom domain.",
            ),
        }
    }

    fn check_cors(&self, answer: &Fetched, report: &mut Report) {
        match (answer.header("Access-Control-Allow-Origin"), &self.origin) {
            ("*", _) => report.ok("A page on any site may use it."),
            (allowed, Some(origin)) if allowed == origin => {
                report.ok(&format!("A page on {origin} may use it."))
            }
            (_, Some(origin)) => report.fail(
                &format!("A page on {origin} may not use it."),
                "Add that to `allowed_origins`, or have a static host send Access-Control-Allow-Origin.",
            ),
            (_, None) => report.warn(
                "It is not open to pages on every site.",
                "Run again with --origin and your site's address, to try that one.",
            ),
        }
    }

    fn check_picture(&self, results: &Results, report: &mut Report) {
        let mut pictures = results.items.iter().flat_map(|item| item.thumbnail.iter().chain(&item.images));
        let (mut outcome, mut address) = (None, "");
        // A result may have a link that leads to no picture.
        for picture in pictures.by_ref().take(3) {
            (outcome, address) = (Some(self.get(&picture.src)), &picture.src);
            if matches!(outcome, Some(Ok(_))) {
                break;
            }
        }
        let is_relayed = address.starts_with(self.root.as_str());
        let remedy =
            if is_relayed { SEE_LOG } else { "Open its address in a browser, and see what its host says." };
        match outcome {
            None => {
                report.warn("No result has a picture, so none was tried.", "Run again with another --query.")
            }
            Some(Ok(picture)) if picture.header("Content-Type").starts_with("image/") => {
                report.ok(if is_relayed {
                    "A picture loads, through the Worker."
                } else {
                    "A picture loads."
                });
            }
            Some(Ok(_)) => report.fail(&format!("What {address} sends is not a picture."), remedy),
            Some(Err(cause)) => {
                report.fail(&format!("A picture does not load: {cause} for {address}"), remedy)
            }
        }
    }

    /// Fetches the loader and each script or wasm file that it leads to, and returns how many there are.
    fn widget_files(&self) -> Result<usize, String> {
        const MOST: usize = 60;
        let mut paths = vec!["vitrine.js".to_owned()];
        let mut next = 0;
        while let Some(path) = paths.get(next).filter(|_| next < MOST).cloned() {
            let file = self.get(&path).map_err(|cause| format!("{cause} for {path}"))?;
            let wanted = if path.ends_with(".js") { "javascript" } else { "wasm" };
            if !file.header("Content-Type").contains(wanted) {
                return Err(format!("{path} is sent as \"{}\"", file.header("Content-Type")));
            } else if file.header("Access-Control-Allow-Origin").is_empty() && self.origin.is_some() {
                return Err(format!("{path} has no Access-Control-Allow-Origin"));
            }
            let text = if wanted == "javascript" { String::from_utf8_lossy(&file.body) } else { "".into() };
            for named in text.split(['"', '/']).filter(|name| is_hashed_name(name)) {
                let named = format!("assets/{named}");
                paths.extend(Some(named).filter(|named| !paths.contains(named)));
            }
            next += 1;
        }
        Ok(paths.len())
    }
}

/// Such as "app-YZUWNCQU.js".
fn is_hashed_name(name: &str) -> bool {
    let hash = name.strip_suffix(".js").or(name.strip_suffix(".wasm")).and_then(|stem| stem.rsplit_once('-'));
    hash.is_some_and(|(_, hash)| {
        hash.len() == 8 && hash.bytes().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit())
    })
}
