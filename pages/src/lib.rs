//! Pages that are whole with no script: a record, plain results, and sitemaps.
//!
//! One [`Renderer`] serves the Worker and static builds. It is given only items, which have been through the plan.

mod compat;
mod languages;
mod links;
mod markup;
mod metadata;
mod pictures;
mod record;
mod search;
pub mod sitemap;
mod strings;

use minijinja::{Environment, Value, context};
use vitrine_shared::config::SiteConfig;
use vitrine_shared::{About, Code, Error, Item, Query, Results};

pub use languages::Addresses;
use languages::{Marker, Version};
use links::Links;
pub use links::Location;
use record::{CardView, Setting};
use strings::Strings;

/// The pages' stylesheet, and its path from the site's root.
pub const STYLES: &str = include_str!("../templates/page.css");
pub const STYLES_PATH: &str = "vitrine-page.css";
/// How many similar works a record's page shows.
pub const SIMILAR_SHOWN: usize = 6;

const RECORD: &str = "record.html";
const OWN_RECORD: &str = "template.html";
const TEMPLATES: [(&str, &str); 5] = [
    ("layout.html", include_str!("../templates/layout.html")),
    ("card.html", include_str!("../templates/card.html")),
    (RECORD, include_str!("../templates/record.html")),
    ("search.html", include_str!("../templates/search.html")),
    ("failure.html", include_str!("../templates/failure.html")),
];

pub struct Renderer {
    templates: Environment<'static>,
    record_template: &'static str,
    site: SiteConfig,
    strings: Strings,
    /// For a site in several languages.
    addresses: Option<Addresses>,
}

/// An item as an entry of a list. A build renders each once, for all the pages that show it.
#[derive(Clone)]
pub struct Card {
    whole: Value,
    /// For a page with no picture of its own, since a link's preview would take this one.
    text_only: Value,
}

/// What the page that holds the widget shows until the widget has started, or if it cannot.
pub enum Plain<'a> {
    /// A static site, which has no search without a script.
    Nothing,
    Form,
    Results(&'a Query, &'a Results),
    Failure(&'a Query, &'a Error),
}

impl Renderer {
    /// `template` is the text of the owner's, for record pages.
    pub fn new(site: &SiteConfig, template: Option<String>) -> Result<Self, Error> {
        let strings = Strings::load(&site.language);
        let mut templates = Environment::new();
        templates.set_formatter(markup::write_value);
        templates.set_trim_blocks(true);
        templates.set_lstrip_blocks(true);
        templates.add_filter("linked", markup::linked);
        templates.add_global("words", Value::from_serialize(strings.plain()));
        for (name, source) in TEMPLATES {
            templates.add_template(name, source).map_err(bad_template)?;
        }
        let record_template = if template.is_some() { OWN_RECORD } else { RECORD };
        if let Some(source) = template {
            templates.add_template_owned(OWN_RECORD, source).map_err(bad_template)?;
        }
        Ok(Self { templates, record_template, site: site.clone(), strings, addresses: None })
    }

    /// For a collection in several languages: pages in the one that `about` is in, with links to the others.
    pub fn in_language_of(&self, about: &About, addresses: Addresses) -> Option<Self> {
        let further = Some(about.further_language()).filter(|_| !about.languages.is_empty())?;
        let mut site = self.site.in_language(&about.language);
        // The owner's page is in another language, where this one's filters would find nothing.
        if !further.is_empty() && !site.has_search_page_in(further) {
            site.search_page = (addresses.search)(further);
        }
        let (strings, mut templates) = (Strings::load(&site.language), self.templates.clone());
        templates.add_global("words", Value::from_serialize(strings.plain()));
        Some(Self {
            templates,
            site,
            strings,
            addresses: Some(addresses),
            record_template: self.record_template,
        })
    }

    /// `about` says which language the items are in.
    pub fn cards_of(&self, items: &[Item], about: &About, at: Location) -> Result<Vec<Card>, Error> {
        let (links, template) =
            (Links::new(&self.site, at), self.templates.get_template("card.html").map_err(bad_template)?);
        let render = |card: &CardView| {
            template.render(context! { card }).map(Value::from_safe_string).map_err(bad_template)
        };
        let card = |item| {
            let mut card = record::card(item, &links, &self.strings, self.marker(about));
            let whole = render(&card)?;
            let had_frame = card.picture.take().is_some() | std::mem::take(&mut card.is_covered);
            Ok(Card { text_only: if had_frame { render(&card)? } else { whole.clone() }, whole })
        };
        items.iter().map(card).collect()
    }

    /// `about` says which values can lead to a filter.
    pub fn record(
        &self,
        item: &Item,
        similar: &[Card],
        about: &About,
        at: Location,
    ) -> Result<String, Error> {
        let links = Links::new(&self.site, at);
        let (site_name, actions) = (self.name(about), &self.site.actions);
        let (strings, marker) = (&self.strings, self.marker(about));
        let record =
            record::view(item, &Setting { site_name, actions, about, links: &links, strings, marker });
        let versions =
            self.versions(about, &links, |addresses, lang| (addresses.record)(item, at.root, lang));
        let has_picture = record.shared_picture.is_some();
        let shown = |card: &Card| if has_picture { &card.whole } else { &card.text_only }.clone();
        let similar = Value::from_iter(similar.iter().take(SIMILAR_SHOWN).map(shown));
        // Ours has no use for it, and a build renders many.
        let item = Some(item).filter(|_| self.record_template == OWN_RECORD);
        self.render(self.record_template, about, &links, context! { item, record, similar, versions })
    }

    pub fn search(&self, plain: Plain, about: &About, at: Location) -> Result<String, Error> {
        let links = Links::new(&self.site, at);
        let search = search::view(&plain, &links, &self.strings);
        let items = if let Plain::Results(_, results) = plain { results.items.as_slice() } else { &[] };
        let (matches, offered) = items.split_at(search.matches_shown.min(items.len()));
        let listed =
            |items| Ok(Value::from_iter(self.cards_of(items, about, at)?.into_iter().map(|card| card.whole)));
        let (cards, offered): (Result<_, Error>, _) = (listed(matches), listed(offered));
        let versions =
            self.versions(about, &links, |addresses, lang| at.root.to_owned() + &(addresses.search)(lang));
        self.render("search.html", about, &links, context! { search, versions, language => about.further_language(), cards => cards?, offered => offered? })
    }

    /// In place of a record's page.
    pub fn failure(&self, error: &Error, at: Location) -> Result<String, Error> {
        self.failure_offering(error, "", at)
    }

    /// As [`Self::failure`], with a link to a search for `words` if there are any.
    pub fn failure_offering(&self, error: &Error, words: &str, at: Location) -> Result<String, Error> {
        let is_gone = matches!(error.code, Code::NotFound | Code::InvalidRef);
        let [heading, hint] = if is_gone { ["itemGone", "outdatedLink"] } else { ["failed", "failedHint"] };
        let links = Links::new(&self.site, at);
        let offer = (!words.is_empty()).then(|| context! { words, href => links.search("q", words) });
        let said = context! { heading => self.strings.get(heading), hint => self.strings.get(hint), offer };
        self.render("failure.html", &About::default(), &links, said)
    }

    /// For an address that is no page's.
    pub fn missing_page(&self, at: Location) -> Result<String, Error> {
        let said =
            context! { heading => self.strings.get("pageGone"), hint => self.strings.get("outdatedLink") };
        self.render("failure.html", &About::default(), &Links::new(&self.site, at), said)
    }

    fn marker<'a>(&'a self, about: &'a About) -> Marker<'a> {
        Marker { page: &self.site.language, records: &about.language }
    }

    fn versions<'a>(
        &self,
        about: &'a About,
        links: &Links,
        address_in: impl Fn(Addresses, &str) -> String,
    ) -> Vec<Version<'a>> {
        let all = |addresses| {
            languages::versions(about, |lang| address_in(addresses, lang), |address| links.near(address))
        };
        self.addresses.map(all).unwrap_or_default()
    }

    /// A snapshot may bring its own.
    fn name<'a>(&'a self, about: &'a About) -> &'a str {
        if self.site.name.is_empty() { &about.name } else { &self.site.name }
    }

    fn render(&self, template: &str, about: &About, links: &Links, own: Value) -> Result<String, Error> {
        let site = context! {
            name => self.name(about),
            language => self.site.language,
            direction => self.strings.direction(),
            notice => if self.site.notice.is_empty() { &about.notice } else { &self.site.notice },
            search => links.search_page(),
            search_language => links.search_language(),
            stylesheets => links.stylesheets(),
            script => links.own("vitrine.js"),
        };
        let template = self.templates.get_template(template).map_err(bad_template)?;
        template.render(context! { site, ..own }).map_err(bad_template)
    }
}

fn bad_template(error: minijinja::Error) -> Error {
    Error::with_detail(Code::Misconfigured, format!("the template under [site] is at fault: {error}"))
}
