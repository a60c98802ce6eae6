//! A cached answer: its age, and the headers that follow from it.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hasher};

use vitrine_shared::config::CacheConfig;

use crate::Millis;

/// No config change can reach a browser's cache, so browsers keep an answer no longer than this.
const DOWNSTREAM_SECONDS: u32 = 60;
const FRESH_START: &[u8] = b"{\"stale\":false";
const STALE_START: &[u8] = b"{\"stale\":true";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Age {
    Fresh,
    Stale,
    Expired,
}

impl Age {
    pub fn of(made_at: Millis, now: Millis, cache: &CacheConfig) -> Self {
        match seconds_between(made_at, now) - f64::from(cache.fresh) {
            over if over < 0.0 => Self::Fresh,
            over if over < f64::from(cache.stale) => Self::Stale,
            _ => Self::Expired,
        }
    }
}

fn seconds_between(then: Millis, now: Millis) -> f64 {
    (now - then).max(0.0) / 1000.0
}

pub struct Answer {
    pub json: Vec<u8>,
    pub made_at: Millis,
    hash: u64,
    may_be_kept: bool,
}

impl Answer {
    pub fn new(mut json: Vec<u8>, made_at: Millis) -> Self {
        json.shrink_to_fit();
        let mut hasher = DefaultHasher::new();
        hasher.write(&json);
        Self { hash: hasher.finish(), json, made_at, may_be_kept: true }
    }

    /// One that is as old, and as fit to keep.
    pub fn reworded(&self, json: Vec<u8>) -> Self {
        Self { may_be_kept: self.may_be_kept, ..Self::new(json, self.made_at) }
    }

    pub fn never_kept(self) -> Self {
        Self { may_be_kept: false, ..self }
    }

    pub fn may_be_kept(&self) -> bool {
        self.may_be_kept
    }

    pub fn body(&self, stale: bool) -> Cow<'_, [u8]> {
        match self.json.strip_prefix(FRESH_START) {
            Some(rest) if stale => [STALE_START, rest].concat().into(),
            _ => self.json.as_slice().into(),
        }
    }

    /// Weak, since Cloudflare may compress the body.
    pub fn etag(&self, stale: bool) -> String {
        format!("W/\"{:016x}{}\"", self.hash, if stale { "-stale" } else { "" })
    }

    /// `s-maxage` and `must-revalidate` would stop Workers Cache from serving through an error.
    /// `stale-while-revalidate` would let a browser show hidden fields, and not as stale.
    pub fn cache_control(&self, now: Millis, cache: &CacheConfig) -> String {
        if !self.may_be_kept {
            return "no-store".into();
        }
        let fresh_for = (f64::from(cache.fresh) - seconds_between(self.made_at, now)).round() as u32;
        format!(
            "public, max-age={}, stale-if-error={}",
            fresh_for.min(DOWNSTREAM_SECONDS),
            cache.stale.min(DOWNSTREAM_SECONDS)
        )
    }
}

pub fn etag_matches(if_none_match: &str, etag: &str) -> bool {
    let strong = |tag: &'_ str| tag.trim().trim_start_matches("W/").to_owned();
    if_none_match.trim() == "*" || if_none_match.split(',').any(|tag| strong(tag) == strong(etag))
}

#[cfg(test)]
mod tests {
    use vitrine_shared::Results;

    use super::*;

    #[test]
    fn an_answer_ages() {
        let cache = CacheConfig { fresh: 100, stale: 50, generation: 0 };
        let answer = Answer::new(Vec::new(), 0.0);
        for (now, age, max_age) in
            [(0.0, Age::Fresh, 60), (90e3, Age::Fresh, 10), (100e3, Age::Stale, 0), (150e3, Age::Expired, 0)]
        {
            assert_eq!(Age::of(answer.made_at, now, &cache), age);
            assert_eq!(
                answer.cache_control(now, &cache),
                format!("public, max-age={max_age}, stale-if-error=50")
            );
        }
    }

    #[test]
    fn a_stale_body_says_so_and_has_its_own_etag() {
        let answer = Answer::new(serde_json::to_vec(&Results::default()).unwrap(), 0.0);
        let read = |stale| serde_json::from_slice::<Results>(&answer.body(stale)).unwrap().stale;
        assert_eq!((read(false), read(true)), (false, true));
        assert!(etag_matches(&format!("\"x\", {}", &answer.etag(false)[2..]), &answer.etag(false)));
        assert!(!etag_matches(&answer.etag(false), &answer.etag(true)));
    }
}
