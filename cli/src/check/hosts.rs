//! Whether a deployed Worker could reach the repository and its media. Nothing here makes a call.

use std::collections::BTreeMap;

use url::{Host, Url};
use vitrine_export::quoted;
use vitrine_shared::Item;
use vitrine_shared::http::public_link;
use vitrine_shared::sources::Source;

use super::report::Report;

const PRIVATE_ENDINGS: &[&str] =
    &["localhost", "local", "localdomain", "lan", "internal", "intranet", "corp", "home", "arpa"];
const GIVE_A_NAME: &str = "It works under `vitrine dev`. To deploy, give the server a public DNS name, or put it behind a Cloudflare Tunnel.";

/// Why Cloudflare would refuse to fetch `url`, if it would.
fn refusal(url: &Url) -> Option<&'static str> {
    match url.host()? {
        Host::Ipv4(_) | Host::Ipv6(_) => Some("a bare IP address"),
        Host::Domain(name) => {
            let ending = name.trim_end_matches('.').rsplit_once('.').map(|(_, ending)| ending);
            ending.is_none_or(|ending| PRIVATE_ENDINGS.contains(&ending)).then_some("a private name")
        }
    }
}

fn check_reach(url: &Url, report: &Report) {
    if let Some(reason) = refusal(url) {
        report.warn(
            &format!("Cloudflare cannot fetch from {}: it is {reason}.", url.host_str().unwrap_or_default()),
            GIVE_A_NAME,
        );
    }
}

pub fn check_address(source: &Source, report: &mut Report) {
    check_reach(&source.config.url, report);
    if source.credentials.is_some() && source.config.url.scheme() == "http" {
        report.warn(
            "The log-in travels unencrypted.",
            "Use an https:// `url`, or an account that can read only public records.",
        );
    }
}

pub fn check_media(source: &Source, items: &[Item], report: &mut Report) {
    let config = &source.config;
    let links = items
        .iter()
        .flat_map(|item| item.thumbnail.iter().chain(&item.images).chain(&item.sounds).chain(&item.videos));
    let plain_http: BTreeMap<String, Url> = links
        .filter_map(|media| public_link(&media.src, Some(&config.url)))
        .filter(|url| url.scheme() == "http")
        .map(|url| (url.authority().to_owned(), url))
        .collect();
    let missing: Vec<String> = plain_http
        .iter()
        .filter(|(_, url)| !config.allows_media(url))
        .map(|(host, _)| quoted(host))
        .collect();
    if !missing.is_empty() {
        let missing = missing.join(", ");
        let setting = report.setting(format!("media_hosts = [{missing}]"));
        report.warn(
            &format!(
                "Media on {missing} is plain HTTP and is not relayed, so an HTTPS page may not load it."
            ),
            &format!("Add to the source: {setting}"),
        );
    } else if !items.is_empty() {
        report.ok("No media host is missing from the config.");
    }
    plain_http
        .values()
        .filter(|url| url.host() != config.url.host())
        .for_each(|url| check_reach(url, report));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_that_cloudflare_refuses() {
        for (address, expected) in [
            ("http://192.0.2.7/", Some("a bare IP address")),
            ("http://[2001:db8::1]/", Some("a bare IP address")),
            ("http://museum-server/", Some("a private name")),
            ("http://ibase.museum.local./", Some("a private name")),
            ("http://local.example.org:8080/", None),
        ] {
            assert_eq!(refusal(&Url::parse(address).unwrap()), expected, "{address}");
        }
    }
}
