//! Config values that have rules of their own.

use encoding_rs::Encoding;
use serde::de::Error;
use serde::{Deserialize, Deserializer};
use url::Url;

use crate::limits;

/// An entry of `allowed_origins`: one origin, or `https://*.example.org` for all subdomains.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub enum OriginRule {
    Any,
    Exact(String),
    Subdomains { scheme: String, suffix: String },
}

impl TryFrom<String> for OriginRule {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        if text == "*" {
            return Ok(Self::Any);
        }
        let parent = text.replacen("://*.", "://", 1);
        let origin = Url::parse(&parent)
            .ok()
            .filter(|url| url.origin().is_tuple() && url.path() == "/" && !parent.contains(['*', '?', '#', '@']))
            .map(|url| url.origin().ascii_serialization())
            .ok_or_else(|| {
                format!("\"{text}\" is not an origin: write https://www.example.org or https://*.example.org, with no path")
            })?;
        Ok(match origin.split_once("://") {
            Some((scheme, host)) if parent != text => {
                Self::Subdomains { scheme: format!("{scheme}://"), suffix: format!(".{host}") }
            }
            _ => Self::Exact(origin),
        })
    }
}

impl OriginRule {
    pub fn matches(&self, origin: &str) -> bool {
        let in_host_name = |byte: u8| byte.is_ascii_alphanumeric() || b"-._".contains(&byte);
        match self {
            Self::Any => true,
            Self::Exact(allowed) => allowed == origin,
            Self::Subdomains { scheme, suffix } => origin
                .strip_prefix(scheme.as_str())
                .and_then(|rest| rest.strip_suffix(suffix.as_str()))
                .is_some_and(|labels| !labels.is_empty() && labels.bytes().all(in_host_name)),
        }
    }
}

/// An entry of `media_hosts`: `host` for any port, or `host:port` for one.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct HostRule {
    host: String,
    port: Option<u16>,
}

impl TryFrom<String> for HostRule {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let names_port = text.rsplit_once(':').is_some_and(|(_, port)| port.parse::<u16>().is_ok());
        Url::parse(&format!("http://{text}"))
            .ok()
            .filter(|_| !text.contains(['/', '*', '?', '#', '@']))
            .and_then(|url| {
                let port = url.port_or_known_default().filter(|_| names_port);
                Some(Self { host: url.host_str()?.to_owned(), port })
            })
            .ok_or_else(|| {
                format!("\"{text}\" is not a host: write store.example.org or store.example.org:8080")
            })
    }
}

impl HostRule {
    pub fn matches(&self, url: &Url) -> bool {
        url.host_str() == Some(&self.host)
            && self.port.is_none_or(|port| url.port_or_known_default() == Some(port))
    }
}

fn checked<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    input: D,
    is_valid: impl Fn(&T) -> bool,
    rule: &str,
) -> Result<T, D::Error> {
    Some(T::deserialize(input)?).filter(is_valid).ok_or_else(|| D::Error::custom(rule))
}

pub fn at_least_one<'de, D: Deserializer<'de>>(input: D) -> Result<u32, D::Error> {
    checked(input, |number| *number >= 1, "this must be 1 or more")
}

pub fn rate_period<'de, D: Deserializer<'de>>(input: D) -> Result<u32, D::Error> {
    checked(input, |seconds| [10, 60].contains(seconds), "Cloudflare allows a period of 10 or 60 seconds")
}

pub fn timeout<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    let is_valid = |seconds: &f64| *seconds > 0.0 && *seconds <= limits::TIMEOUT_SECONDS;
    checked(input, is_valid, "timeout is in seconds: more than 0, and at most 25")
}

pub fn page_sizes<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<u32>, D::Error> {
    checked(input, |sizes: &Vec<u32>| !sizes.contains(&0), "a page size must be 1 or more")
}

pub fn source_name<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    let is_valid = |name: &String| {
        (1..=64).contains(&name.len())
            && name.bytes().all(|b| b.is_ascii_alphanumeric() || b"-_".contains(&b))
    };
    checked(input, is_valid, "a name is 1 to 64 letters, digits, - and _, since secrets are named after it")
}

pub fn web_address<'de, D: Deserializer<'de>>(input: D) -> Result<Url, D::Error> {
    let mut url = Url::parse(String::deserialize(input)?.trim())
        .ok()
        .filter(|url| matches!(url.scheme(), "http" | "https"))
        .ok_or_else(|| D::Error::custom("this must be a whole address, starting http:// or https://"))?;
    if !url.username().is_empty() || url.password().is_some() {
        return Err(D::Error::custom(
            "credentials do not go in this file: set the secrets NAME_USERNAME and NAME_PASSWORD",
        ));
    }
    url.set_fragment(None);
    Ok(url)
}

pub fn charset<'de, D: Deserializer<'de>>(input: D) -> Result<Option<&'static Encoding>, D::Error> {
    let label = String::deserialize(input)?;
    Encoding::for_label_no_replacement(label.as_bytes()).map(Some).ok_or_else(|| {
        D::Error::custom(format!("\"{label}\" is not a known charset: try utf-8 or windows-1252"))
    })
}

pub fn query_charset<'de, D: Deserializer<'de>>(input: D) -> Result<Option<&'static Encoding>, D::Error> {
    match charset(input)? {
        Some(charset) if charset.output_encoding() != charset => {
            Err(D::Error::custom("a URL cannot be written in UTF-16: try utf-8 or windows-1252"))
        }
        charset => Ok(charset),
    }
}

pub fn picture_url<'de, D: Deserializer<'de>>(input: D) -> Result<Option<String>, D::Error> {
    let is_valid = |url: &String| url.contains("{}") && crate::reading::is_web_address(url);
    checked(input, is_valid, "picture_url is a web address with {} where the file's name goes").map(Some)
}
