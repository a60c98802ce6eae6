//! What stays only for callers of earlier releases.

use vitrine_shared::{About, Error, Item};

use crate::{Card, Location, Renderer};

impl Renderer {
    #[deprecated = "use `cards_of`, which marks the records' language"]
    pub fn cards(&self, items: &[Item], at: Location) -> Result<Vec<Card>, Error> {
        self.cards_of(items, &About::default(), at)
    }
}
