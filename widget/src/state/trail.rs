//! The history entries that the widget has made, so that closing a record can go back to its results.

use crate::view::View;

/// No browser keeps more.
const LONGEST: usize = 100;

/// The views up to the present one. It may hold fewer than the browser does, and never more.
#[derive(Default)]
pub struct Trail {
    views: Vec<View>,
    position: usize,
}

impl Trail {
    pub fn push(&mut self, view: &View) {
        self.views.truncate(self.position + 1);
        if self.views.len() == LONGEST {
            self.views.remove(0);
        }
        self.position = self.views.len();
        self.views.push(view.clone());
    }

    pub fn replace(&mut self, view: &View) {
        match self.views.get_mut(self.position) {
            Some(present) => *present = view.clone(),
            None => self.push(view),
        }
    }

    /// The browser does not say which entry it went to. Of equal ones, the first is the safe guess.
    pub fn arrive(&mut self, view: &View) {
        match self.views.iter().position(|own| own == view) {
            Some(position) => self.position = position,
            None => *self = Self { views: vec![view.clone()], position: 0 },
        }
    }

    /// How far back `results` are, if only open records lie between.
    pub fn steps_back_to(&self, results: &View) -> Option<usize> {
        let earlier = self.views.get(..self.position)?;
        let last_results = earlier.iter().rposition(|view| view.item.is_empty())?;
        (earlier[last_results] == *results).then_some(self.position - last_results)
    }
}
