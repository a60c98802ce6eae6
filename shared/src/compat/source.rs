//! Methods of a source that cannot tell of a withheld record.
#![expect(deprecated)]

use super::pipeline::Gate;
use crate::http::Http;
use crate::plan::{HeldBack, Record};
use crate::sources::{Repository, Source};
use crate::{Error, Item};

impl Repository<'_> {
    #[deprecated = "use `shows`, `bars` and `bars_subjects`"]
    pub fn gate(&self) -> Gate<'_> {
        Gate {
            hidden: &self.config.hide_fields,
            shown: self.config.show_fields.as_deref(),
            schema: self.schema.as_deref(),
        }
    }

    /// A withheld record gives an empty item.
    #[deprecated = "use `public_items`"]
    pub fn public_view(&self) -> impl FnMut(&Record) -> Item {
        let mut public_item = self.public_items();
        move |record| public_item(record).unwrap_or_default()
    }
}

impl Source {
    /// A withheld record is left out.
    #[deprecated = "use `Listing::publish`"]
    pub async fn items_of(&self, http: &dyn Http, records: Vec<Record>) -> Result<Vec<Item>, Error> {
        self.with_repository(http, async |source| {
            let (mut publisher, mut held) = (source.publisher(), HeldBack::default());
            let item = |record| self.publish(source, &mut publisher, record, &mut held);
            Ok(records.into_iter().filter_map(item).collect())
        })
        .await
    }
}
