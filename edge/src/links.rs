//! Gives an item the addresses of its page and its media, at this Worker.

use vitrine_shared::Item;
use vitrine_shared::reading::further_language;
use vitrine_shared::sources::Source;

use crate::settings::Settings;
use crate::{language, media, page_address, snapshot};

pub struct Links<'a> {
    pub settings: &'a Settings,
    /// The one that gave the items.
    pub source: &'a Source,
    /// Whether that is a repository behind a snapshot.
    pub is_behind: bool,
    pub origin: &'a str,
    /// The one that the items were asked for in.
    pub lang: &'a str,
}

impl Links<'_> {
    fn is_of_snapshot(&self) -> bool {
        self.settings.config.publish.snapshot && !self.is_behind
    }

    /// In each of the source's languages.
    pub fn pages_of(&self, item: &Item) -> Vec<String> {
        let (page, languages) = (self.page_of(item), self.source.protocol.languages());
        let further = languages.iter().skip(1).map(|lang| page.clone() + &language::suffix(lang));
        [page.clone()].into_iter().chain(further).collect()
    }

    /// In the first language.
    fn page_of(&self, item: &Item) -> String {
        match self.is_of_snapshot() {
            true => page_address::in_snapshot(item, &self.settings.config, self.origin),
            false => page_address::of(item, self.source, self.origin),
        }
    }

    pub fn added_to(&self, mut item: Item) -> Item {
        let Self { settings, source, origin, .. } = *self;
        if self.is_of_snapshot() {
            // What the harvest did not copy is still its repository's.
            let owner = settings.repository(snapshot::origin_of(&item, &settings.config).0);
            media::link_through_relay(&mut item, owner.unwrap_or(source), &settings.signer, origin);
            snapshot::link_own_files(&mut item, origin);
        } else {
            media::link_through_relay(&mut item, source, &settings.signer, origin);
        }
        if settings.config.site.pages {
            let languages = source.protocol.languages();
            item.page = self.page_of(&item) + &language::suffix(further_language(&languages, self.lang));
        }
        item
    }
}
