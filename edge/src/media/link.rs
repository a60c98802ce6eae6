//! Relay links. Each is signed, so only an address that came in a published record is fetched.
//!
//! A link is `/v1/media/1/SOURCE/ADDRESS/SIGNATURE`, where `1` is the format's version. It depends
//! on nothing but the address and the key, so it holds across restarts and data centres.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
use hmac::{Hmac, Mac};
use sha2::Sha256;
use url::Url;
use vitrine_shared::sources::Source;
use vitrine_shared::{Item, Media};

pub const ROUTE: &str = "/v1/media/";
const VERSION: &str = "1/";
const SIGNATURE_BYTES: usize = 15;

pub struct Signer(Hmac<Sha256>);

impl Signer {
    pub fn new(key: &str) -> Self {
        Self(Hmac::new_from_slice(key.as_bytes()).expect("HMAC takes a key of any length"))
    }

    /// The part of a link that follows [`ROUTE`].
    pub fn sign(&self, source: &str, address: &str) -> String {
        let mut token = [VERSION, source, "/"].concat();
        BASE64.encode_string(address, &mut token);
        let signature = self.0.clone().chain_update(&token).finalize().into_bytes();
        token.push('/');
        BASE64.encode_string(&signature[..SIGNATURE_BYTES], &mut token);
        token
    }

    /// The source's name and the address, if this key signed them.
    pub fn open<'a>(&self, token: &'a str) -> Option<(&'a str, Url)> {
        let (signed, signature) = token.rsplit_once('/')?;
        let signature = BASE64.decode(signature).ok().filter(|bytes| bytes.len() == SIGNATURE_BYTES)?;
        self.0.clone().chain_update(signed).verify_truncated_left(&signature).ok()?;
        let (source, address) = signed.strip_prefix(VERSION)?.split_once('/')?;
        Some((source, Url::parse(str::from_utf8(&BASE64.decode(address).ok()?).ok()?).ok()?))
    }
}

/// Points at the relay the media that a browser could not load itself. The rest stays direct, since
/// each relayed file is a billed request.
pub fn link_through_relay(item: &mut Item, source: &Source, signer: &Signer, origin: &str) {
    let config = &source.config;
    let is_only_linked = |document: &mut Media| {
        let is_open = |url: Url| !source.guards(&url) && source.media_log_in(&url).is_none();
        let is_pdf =
            document.id.rsplit_once('.').is_none_or(|(_, ending)| ending.eq_ignore_ascii_case("pdf"));
        !is_pdf && Url::parse(&document.src).is_ok_and(is_open)
    };
    // The relay would refuse these.
    let other_documents: Vec<Media> = item.downloads.extract_if(.., is_only_linked).collect();
    // An item's files are mostly on one server, and parsing an address is much of an answer's time.
    let mut last: Option<(String, bool)> = None;
    item.retain_media(|media| {
        let server = server_of(&media.src);
        let known = last.as_ref().filter(|(own, _)| Some(own.as_str()) == server).map(|(_, must)| *must);
        let must_fetch =
            known.unwrap_or_else(|| Url::parse(&media.src).is_ok_and(|url| source.must_fetch(&url)));
        if known.is_none() {
            last = server.map(|server| (server.to_owned(), must_fetch));
        }
        if must_fetch {
            media.src = [origin, ROUTE, &signer.sign(&config.name, &media.src)].concat();
        }
        true
    });
    item.downloads.extend(other_documents);
}

/// All before the path. `None` for a link with a fragment, which may stand for a guarded file.
fn server_of(address: &str) -> Option<&str> {
    let (path_start, _) = address.match_indices('/').nth(2).filter(|_| !address.contains('#'))?;
    Some(&address[..path_start])
}

#[cfg(test)]
mod tests {
    use vitrine_shared::config::Config;

    use super::*;

    #[test]
    fn a_version_1_link_opens_and_no_edit_of_it_does() {
        let signer = Signer::new("sixteen or more characters");
        let token = "1/art/aHR0cDovL3N0b3JlLnRlc3QvcD9pZD0x/eRBNpmel7flwRl2rZF7t";
        assert_eq!(signer.sign("art", "http://store.test/p?id=1"), token);
        assert_eq!(signer.open(token), Some(("art", Url::parse("http://store.test/p?id=1").unwrap())));
        for at in 0..token.len() {
            let other = if &token[at..=at] == "A" { "B" } else { "A" };
            assert_eq!(
                signer.open(&[&token[..at], other, &token[at + 1..]].concat()),
                None,
                "changed at {at}"
            );
            assert_eq!(signer.open(&token[..at]), None, "cut at {at}");
        }
        assert_eq!(Signer::new("another key altogether").open(token), None);
    }

    #[test]
    fn only_what_a_browser_cannot_load_is_relayed() {
        let text = "[[source]]\nname='a'\nkind='ibase'\nurl='https://own.test/s'\nmedia_hosts=['store.test']";
        let config = Config::parse(text).unwrap().sources.remove(0);
        for (address, has_log_in, relayed) in [
            ("http://store.test/1", false, true),
            ("https://store.test/1", true, false),
            ("https://own.test/1", false, false),
            ("https://own.test/1", true, true),
            ("http://elsewhere.test/1", true, false),
        ] {
            let source = Source::new(config.clone(), |_| has_log_in.then(|| "secret".into())).unwrap();
            let mut item =
                Item { images: vec![Media { src: address.into(), ..Media::default() }], ..Item::default() };
            link_through_relay(&mut item, &source, &Signer::new("key"), "https://edge.test");
            assert_eq!(
                item.images[0].src.starts_with("https://edge.test/v1/media/1/a/"),
                relayed,
                "{address}"
            );
        }
    }
}
