//! Time, and how one request waits for another.
//!
//! workerd ties all I/O to the request that began it. A Rust waker would run the waiting task
//! inside the waking request, where its I/O is refused. So each waiter makes a promise of its own,
//! which workerd settles in the waiter's request; and it runs a timer, or workerd would take it for
//! hung.

use std::cell::RefCell;
use std::pin::pin;
use std::rc::Rc;
use std::time::Duration;

use futures_util::future::{Either, select};
use js_sys::{Function, Promise};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;

use crate::Millis;

pub fn now() -> Millis {
    js_sys::Date::now()
}

/// `work`'s result, or `None` if `deadline` came first and dropped it.
pub async fn before<T>(deadline: Millis, work: impl Future<Output = T>) -> Option<T> {
    let timer = worker::Delay::from(Duration::from_millis((deadline - now()).ceil() as u64));
    match select(pin!(work), pin!(timer)).await {
        Either::Left((result, _)) => Some(result),
        Either::Right(_) => None,
    }
}

/// Settles a promise when dropped.
pub struct Release(Option<Function>);

impl Release {
    pub fn with_promise() -> (Self, Promise) {
        let mut release = Self(None);
        let promise = Promise::new(&mut |resolve, _| release.0 = Some(resolve));
        (release, promise)
    }
}

impl Drop for Release {
    fn drop(&mut self) {
        if let Some(resolve) = &self.0 {
            let _ = resolve.call0(&JsValue::UNDEFINED);
        }
    }
}

#[derive(Default)]
pub struct Waiters(RefCell<Vec<Rc<RefCell<Option<Release>>>>>);

impl Waiters {
    /// Returns when woken, or at `deadline`.
    pub async fn wait(&self, deadline: Millis) {
        let (release, promise) = Release::with_promise();
        let own = Rc::new(RefCell::new(Some(release)));
        self.0.borrow_mut().push(own.clone());
        before(deadline, JsFuture::from(promise)).await;
        // Settled here if time ran out, while this request still lives to free what the promise holds.
        own.take();
    }

    pub fn wake_all(&self) {
        for waiter in self.0.take() {
            waiter.take();
        }
    }
}
