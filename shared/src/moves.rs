//! Remembers where a server redirects to, since each hop costs a call.

use std::cell::RefCell;

use url::Url;

use crate::Error;
use crate::http::{self, Reply, Request};

/// Even a permanent redirect may be a mistake that the server's owner mends.
const PERMANENT_SECONDS: f64 = 3_600.0;
const MOST: usize = 8;

/// Addresses that start with `from` now start with `to`.
#[derive(Clone)]
struct Move {
    from: String,
    to: String,
    until: f64,
}

#[derive(Default)]
pub struct Moves(RefCell<Vec<Move>>);

/// The redirects that one answer knows of.
pub struct Route<'a> {
    /// What every address of the source starts with.
    base: String,
    permanent: &'a Moves,
    temporary: Moves,
}

impl Moves {
    fn apply(&self, address: &str, now: f64) -> Option<String> {
        let moved = |known: &Move| {
            let rest = address.strip_prefix(&known.from).filter(|_| now < known.until)?;
            (rest.is_empty() || rest.starts_with(['/', '?'])).then(|| [&known.to, rest].concat())
        };
        self.0.borrow().iter().rev().find_map(moved)
    }

    fn add(&self, new: Move) {
        let mut moves = self.0.borrow_mut();
        moves.retain(|known| known.from != new.from);
        if moves.len() == MOST {
            moves.remove(0);
        }
        moves.push(new);
    }
}

fn without_query(address: &str) -> &str {
    address.split('?').next().unwrap_or_default()
}

impl<'a> Route<'a> {
    pub fn new(base: &str, permanent: &'a Moves) -> Self {
        let base = Url::parse(base).map_or_else(|_| base.to_owned(), String::from);
        let base = without_query(&base).trim_end_matches('/').to_owned();
        Self { base, permanent, temporary: Moves::default() }
    }

    /// As [`http::fetch`], but straight to where the server has sent such requests before.
    pub async fn fetch(
        &self,
        now: f64,
        send: impl AsyncFnMut(&Request) -> Result<Reply, Error>,
        mut request: Request,
    ) -> Result<Reply, Error> {
        let asked = request.url.clone();
        let for_now = self.temporary.apply(&asked, now);
        let is_on_detour = for_now.is_some();
        if let Some(moved) = for_now.or_else(|| self.permanent.apply(&asked, now)) {
            request.url = moved;
        }
        let (reply, redirect) = http::follow_by(send, request).await?;
        // A redirect to an error page shows no move.
        if let Some(redirect) = redirect.filter(|_| reply.status == 200) {
            let moves = if redirect.is_permanent && !is_on_detour { self.permanent } else { &self.temporary };
            let found = self.move_shown(&asked, &redirect.to, now + PERMANENT_SECONDS);
            found.into_iter().for_each(|found| moves.add(found));
        }
        Ok(reply)
    }

    /// Of the whole source, or else of one path, if all that follows it is kept.
    fn move_shown(&self, asked: &str, reached: &str, until: f64) -> Option<Move> {
        [self.base.as_str(), without_query(asked)].into_iter().find_map(|from| {
            let rest = asked.strip_prefix(from).filter(|rest| !rest.is_empty())?;
            let to = reached.strip_suffix(rest).filter(|to| !to.contains('?'))?;
            Some(Move { from: from.into(), to: to.into(), until })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_redirect_that_keeps_the_rest_of_the_address_is_a_move() {
        for (asked, reached, next, expected) in [
            ("/api/a?q=1", "/v2/a?q=1", "/api/b/7", Some("/v2/b/7")),
            ("/api?q=1", "/api/?q=1", "/api?q=2", Some("/api/?q=2")),
            ("/api/a?q=1", "/api/a/?q=1", "/api/a?q=2", Some("/api/a/?q=2")),
            ("/api/a?q=1", "/v2/a?q=1", "/apiary", None),
            ("/api/a?q=1", "/login?next=/api/a?q=1", "/api/a?q=2", None),
            ("/api", "/welcome", "/api", None),
        ] {
            let [asked, reached, next] = [asked, reached, next].map(|path| format!("http://a.test{path}"));
            let moves = Moves::default();
            let found = Route::new("http://a.test/api/", &moves).move_shown(&asked, &reached, 10.0);
            found.into_iter().for_each(|found| moves.add(found));
            assert_eq!(moves.apply(&next, 0.0), expected.map(|path| format!("http://a.test{path}")));
            assert_eq!(moves.apply(&next, 10.0), None);
        }
    }
}
