//! The IIIF Image API: which sizes of a picture a server has.

mod service;

use std::collections::HashMap;

use url::Url;

use crate::http::{self, Http, Request, public_link};
use crate::{Item, Media};
pub use service::Service;

/// Whether it asks a IIIF server for one picture, which the widget can then zoom into.
pub fn is_request(src: &str) -> bool {
    ["/0/default.jpg", "/0/native.jpg", "/0/color.jpg"].iter().any(|end| src.ends_with(end))
}

/// Whether it can only stand for a service, since no browser shows it as a picture.
pub fn is_surely_service(src: &str) -> bool {
    let is_master = || [".tif", ".tiff", ".ptif", ".jp2", ".jpx"].iter().any(|end| src.ends_with(end));
    src.starts_with("http") && (src.ends_with("/info.json") || (is_master() && src.contains("iiif")))
}

/// The address of the service that `src` may be, in place of a picture.
fn service_of(src: &str) -> Option<&str> {
    let is_bare = || {
        let is_other =
            src.contains(['?', '#']) || ["/manifest", "/0/", "/full/"].iter().any(|part| src.contains(part));
        src.starts_with("http") && !is_other && !src.rsplit('/').next().unwrap_or_default().contains('.')
    };
    (is_surely_service(src) || (src.contains("iiif") && is_bare()))
        .then(|| src.trim_end_matches("/info.json").trim_end_matches('/'))
}

/// Gives a picture that is only a service sizes that a browser can load.
#[derive(Default)]
pub struct Sizer {
    /// By the start that their addresses share, services that scale to any size. They need not be asked again.
    scaling: HashMap<String, Service>,
    /// By origin, the servers that did not answer, and why.
    pub silent: HashMap<String, String>,
    is_exact: bool,
}

impl Sizer {
    /// For a build, which has the calls to ask the size of each picture that a server might refuse to enlarge.
    pub fn exact() -> Self {
        Self { is_exact: true, ..Self::default() }
    }

    /// Whether [`Self::size`] would change the item.
    pub fn has_work_in(item: &Item) -> bool {
        item.images.iter().chain(&item.thumbnail).any(|media| service_of(&media.src).is_some())
    }

    /// A server for which `may_ask` is false is taken to scale to any size, as most do.
    pub async fn size(&mut self, item: &mut Item, http: &dyn Http, may_ask: &dyn Fn(&Url) -> bool) {
        if !Self::has_work_in(item) {
            return;
        }
        let mut pictures = std::mem::take(&mut item.images);
        let thumbnail = item.thumbnail.take_if(|thumbnail| service_of(&thumbnail.src).is_some());
        pictures.extend(thumbnail.filter(|_| pictures.is_empty()));
        for (picture, number) in pictures.into_iter().zip(1..) {
            let Some(sizes) = self.sizes(&picture.src, http, may_ask).await else {
                item.thumbnail.get_or_insert_with(|| picture.clone());
                item.images.push(picture);
                continue;
            };
            let id = if picture.id.is_empty() { format!("iiif{number}") } else { picture.id };
            item.thumbnail = item.thumbnail.take().or_else(|| sizes.first().cloned());
            item.images.extend(sizes.into_iter().map(|size| Media { id: id.clone(), ..size }));
        }
    }

    /// Smallest first. `None` if it is a picture after all.
    async fn sizes(
        &mut self,
        src: &str,
        http: &dyn Http,
        may_ask: &dyn Fn(&Url) -> bool,
    ) -> Option<Vec<Media>> {
        let id = service_of(src)?;
        let (family, _) = id.rsplit_once('/')?;
        if let Some(sibling) = self.scaling.get(family) {
            return Some(sibling.like(id).sizes());
        }
        let url = public_link(id, None)?;
        let origin = url.origin().ascii_serialization();
        let mut described = None;
        if may_ask(&url) && !self.silent.contains_key(&origin) {
            match http::fetch(http, Request::get(format!("{id}/info.json"))).await {
                Ok(reply) => {
                    described = serde_json::from_slice(&reply.body).ok().and_then(|info| Service::read(&info))
                }
                Err(error) => _ = self.silent.insert(origin, error.to_string()),
            }
        }
        // Its own idea of its address may be one that only its proxy knows.
        match described.map(|service| service.at(id)) {
            Some(service) if service.scales() => {
                let sizes = service.sizes();
                if !self.is_exact || service.takes_any_size() {
                    self.scaling.insert(family.into(), service);
                }
                Some(sizes)
            }
            Some(service) => Some(prepared_sizes(&service, http).await),
            None => is_surely_service(src).then(|| Service::presumed(id).sizes()),
        }
    }
}

/// Level 0 has only files that were made beforehand, and may list none.
async fn prepared_sizes(service: &Service, http: &dyn Http) -> Vec<Media> {
    let listed = service.sizes();
    if !listed.is_empty() {
        return listed;
    }
    for guess in service.unlisted_sizes() {
        let reply = http::fetch(http, Request::get(guess.src.clone())).await;
        let is_there = reply.map_or_else(
            |error| error.is_out_of_calls(),
            |reply| reply.status == 200 && !reply.content_type.contains("html"),
        );
        if is_there {
            return vec![guess];
        }
    }
    Vec::new()
}
