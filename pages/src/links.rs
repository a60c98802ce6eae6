//! Where a page's links lead.

use vitrine_shared::config::SiteConfig;
use vitrine_shared::http::encode;
use vitrine_shared::reading::Link;

/// Where a page stands.
#[derive(Clone, Copy)]
pub struct Location<'a> {
    /// The site's whole address, ending in a slash.
    pub root: &'a str,
    /// The way there from the page, so that a site can be looked at before it is published.
    pub to_root: &'a str,
}

pub struct Links<'a> {
    site: &'a SiteConfig,
    at: Location<'a>,
}

impl<'a> Links<'a> {
    pub fn new(site: &'a SiteConfig, at: Location<'a>) -> Self {
        Self { site, at }
    }

    /// `path` is from the site's root, unless it is a whole address or starts with a slash.
    pub fn own(&self, path: &str) -> String {
        if path.contains("://") || path.starts_with('/') {
            path.into()
        } else {
            [self.at.to_root, path].concat()
        }
    }

    /// `address`, made relative if it is in the site.
    pub fn near(&self, address: &str) -> String {
        address
            .strip_prefix(self.at.root)
            .map_or_else(|| address.into(), |path| [self.at.to_root, path].concat())
    }

    pub fn stylesheets(&self) -> Vec<String> {
        [crate::STYLES_PATH, &self.site.stylesheet]
            .iter()
            .filter(|path| !path.is_empty())
            .map(|path| self.own(path))
            .collect()
    }

    pub fn search_page(&self) -> String {
        self.own(&self.site.search_page)
    }

    /// The `lang` in that page's address, which a form would lose.
    pub fn search_language(&self) -> Option<&str> {
        let (_, params) = self.site.search_page.split_once('?')?;
        params.split('&').find_map(|param| param.strip_prefix("lang="))
    }

    pub fn search(&self, param: &str, value: &str) -> String {
        with_params(&self.search_page(), &[(param.into(), value.into())])
    }

    pub fn plain_results(&self, params: &[(String, String)]) -> String {
        with_params(self.at.to_root, params)
    }

    pub fn href(&self, link: &Link) -> Option<String> {
        match link {
            Link::Search { param, value } => Some(self.search(param, value)),
            Link::Record(reference) => Some(self.search("item", reference)),
            Link::Rights(address) => Some(address.clone()),
            _ => None,
        }
    }

    /// Whether it has the site's own origin.
    pub fn is_at_home(&self, address: &str) -> bool {
        address.split('/').take(3).eq(self.at.root.split('/').take(3))
    }
}

fn with_params(address: &str, params: &[(String, String)]) -> String {
    let pairs: Vec<String> =
        params.iter().map(|(name, value)| [encode(name), encode(value)].join("=")).collect();
    [address, if address.contains('?') { "&" } else { "?" }, &pairs.join("&")].concat()
}
