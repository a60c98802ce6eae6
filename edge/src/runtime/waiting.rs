//! Time, and how one request waits for another.
//!
//! workerd ties all I/O to the request that began it, and a task runs inside whichever request woke
//! it. So no request wakes another: one that waits looks again on a timer of its own. A promise
//! settled by another request will not do. workerd hands it back to its maker at first, but stops
//! doing so after some thousands, and every later wait then hangs.

use std::pin::pin;
use std::time::Duration;

use futures_util::future::{Either, select};
use js_sys::{Function, Promise};
use wasm_bindgen::JsValue;

use crate::Millis;

pub fn now() -> Millis {
    js_sys::Date::now()
}

fn timer(length: Millis) -> worker::Delay {
    Duration::from_millis(length.ceil() as u64).into()
}

/// One step of a wait that began at `since`. Each is a tenth of the wait so far, to spare the CPU.
pub async fn wait_a_little(since: Millis, deadline: Millis) {
    timer(((now() - since) / 10.0).clamp(4.0, 100.0).min(deadline - now())).await;
}

/// `work`'s result, or `None` if `deadline` came first and dropped it.
pub async fn before<T>(deadline: Millis, work: impl Future<Output = T>) -> Option<T> {
    match select(pin!(work), pin!(timer(deadline - now()))).await {
        Either::Left((result, _)) => Some(result),
        Either::Right(_) => None,
    }
}

/// Settles a promise when dropped. Only for the request that made it.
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
