//! A signal for any type at the cost of one. `RwSignal<T>` links its machinery again for each `T`.

use std::cell::RefCell;

use leptos::prelude::{ArcTrigger, Notify, Track};

#[derive(Default)]
pub struct Watched<T> {
    value: RefCell<T>,
    changed: ArcTrigger,
}

impl<T: Clone> Watched<T> {
    /// The value. Whatever is being drawn is drawn again when it changes.
    pub fn get(&self) -> T {
        self.changed.track();
        self.peek()
    }

    pub fn peek(&self) -> T {
        self.value.borrow().clone()
    }

    pub fn set(&self, value: T) {
        self.value.replace(value);
        self.changed.notify();
    }

    pub fn set_if_changed(&self, value: T)
    where
        T: PartialEq,
    {
        if *self.value.borrow() != value {
            self.set(value);
        }
    }
}
