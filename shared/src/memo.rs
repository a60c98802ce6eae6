//! Something fetched once and kept for a while.

use std::cell::RefCell;
use std::rc::Rc;

use crate::Error;
use crate::http::Http;

/// A failure is not kept.
pub struct Memo<T>(RefCell<Option<(f64, Rc<T>)>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<T> Memo<T> {
    pub async fn get(
        &self,
        http: &dyn Http,
        seconds: u32,
        fetch: impl Future<Output = Result<T, Error>>,
    ) -> Result<Rc<T>, Error> {
        if let Some((_, kept)) = self.0.borrow().as_ref().filter(|(until, _)| http.now() < *until) {
            return Ok(kept.clone());
        }
        let value = Rc::new(fetch.await?);
        self.0.replace(Some((http.now() + f64::from(seconds), value.clone())));
        Ok(value)
    }
}
