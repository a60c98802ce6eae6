//! Something fetched once and kept for a while.

use std::cell::RefCell;
use std::collections::HashMap;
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

/// The parts of something that takes many calls. A request that runs out of them leaves its work to the next.
pub struct Parts<T>(RefCell<HashMap<String, Rc<T>>>);

impl<T> Default for Parts<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T> Parts<T> {
    pub async fn get(
        &self,
        name: &str,
        fetch: impl Future<Output = Result<T, Error>>,
    ) -> Result<Rc<T>, Error> {
        if let Some(kept) = self.0.borrow().get(name) {
            return Ok(kept.clone());
        }
        let value = Rc::new(fetch.await?);
        self.0.borrow_mut().insert(name.to_owned(), value.clone());
        Ok(value)
    }

    /// Runs what gathers the parts. Unless it runs out of calls, the next time starts afresh.
    pub async fn gather<W>(&self, whole: impl Future<Output = Result<W, Error>>) -> Result<W, Error> {
        let outcome = whole.await;
        if !outcome.as_ref().is_err_and(Error::is_out_of_calls) {
            self.0.borrow_mut().clear();
        }
        outcome
    }
}
