//! What the visitor is looking at, and how that is written in the page's URL.
//!
//! These parameters end up in shared links, so their names and meanings never change. This is
//! version 1 of the format; a later one would add a `v` parameter.

use vitrine_shared::{DEFAULT_PER_PAGE, Query, Sort, limits, tidy};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct View {
    /// It has ids only on an opening page of highlights, which any search or filter leaves.
    pub query: Query,
    /// The `ref` of the open item, or empty.
    pub item: String,
    pub is_list: bool,
}

impl View {
    /// The view that the element's attributes ask for.
    pub fn from_attributes(attribute: &dyn Fn(&str) -> String) -> Self {
        let per_page = attribute("per-page").trim().parse().ok().filter(|size| *size > 0);
        let query = Query {
            text: tidy(&attribute("query")),
            item_type: tidy(&attribute("type")),
            per_page: per_page.unwrap_or(DEFAULT_PER_PAGE).min(limits::PER_PAGE),
            ..Query::default()
        };
        Self { query, item: String::new(), is_list: attribute("layout") == "list" }
    }

    /// This view as changed by a link's parameters. A value that makes no sense is ignored.
    pub fn with_params(mut self, params: &[(String, String)]) -> Self {
        for (name, value) in params {
            let value = tidy(value);
            if !matches!(name.as_str(), "item" | "layout" | "page") {
                self.query.ids.clear();
            }
            match name.as_str() {
                "q" if value.is_empty() => self.query.text.clear(),
                "q" => self.query.text = value,
                "type" => self.query.item_type = value,
                "item" => self.item = value,
                "layout" if value == "list" || value == "grid" => self.is_list = value == "list",
                _ => drop(self.query.set(name, &value)),
            }
        }
        self
    }

    /// The parameters that turn `start` into this view.
    pub fn to_params(&self, start: &Self) -> Vec<(String, String)> {
        let (text, item_type, ids) = Default::default();
        let mut params =
            Query { per_page: DEFAULT_PER_PAGE, text, item_type, ids, ..self.query.clone() }.to_params();
        // Even with no words, since those then stand for the whole collection.
        if self.query.text != start.query.text || self.query.ids != start.query.ids {
            params.insert(0, ("q".into(), self.query.text.clone()));
        }
        let mut add = |differs: bool, name: &str, value: &str| {
            if differs {
                params.push((name.to_owned(), value.to_owned()));
            }
        };
        add(self.query.item_type != start.query.item_type, "type", &self.query.item_type);
        add(self.is_list != start.is_list, "layout", if self.is_list { "list" } else { "grid" });
        add(!self.item.is_empty(), "item", &self.item);
        params
    }

    /// A new search with the same filters, though new words are not exact, nor kept among similar works.
    /// It starts at the first page, with no item open.
    pub fn searching(&self, text: &str) -> Self {
        let mut view = self.anew();
        view.query.text = tidy(text);
        if view.query.text != self.query.text {
            view.query.exact = false;
            view.query.like.clear();
        }
        view
    }

    pub fn unfiltered(&self) -> Self {
        let Query { text, per_page, sort, .. } = self.query.clone();
        Self {
            query: Query { text, per_page, sort, ..Query::default() },
            item: String::new(),
            is_list: self.is_list,
        }
    }

    /// A new search with the API parameter `name` set. An empty value unsets it, and a facet's value is toggled.
    pub fn changing(&self, name: &str, value: &str) -> Self {
        let mut view = self.anew();
        let is_facet = name.starts_with("f.");
        let (mut query, mut was_set) = (Query::default(), false);
        for (own_name, own_value) in view.query.to_params() {
            if own_name == name && (!is_facet || own_value == value) {
                was_set = true;
            } else {
                let _ = query.set(&own_name, &own_value);
            }
        }
        if !(is_facet && was_set) {
            let _ = query.set(name, value);
        }
        view.query = query;
        view
    }

    /// A new search of the whole collection that has only this parameter.
    pub fn with_only(&self, name: &str, value: &str) -> Self {
        let mut view = self.searching("").unfiltered().changing(name, value);
        // Similar works come in order of likeness.
        if name == "like" {
            view.query.sort = Sort::Relevance;
        }
        view
    }

    fn anew(&self) -> Self {
        let mut view = self.on_page(1);
        view.query.ids.clear();
        view
    }

    pub fn on_page(&self, page: u32) -> Self {
        let mut view = self.showing("");
        view.query.page = page;
        view
    }

    pub fn showing(&self, item: &str) -> Self {
        Self { item: item.to_owned(), ..self.clone() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pairs(params: &[(&str, &str)]) -> Vec<(String, String)> {
        params.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect()
    }

    fn start(attributes: &[(&str, &str)]) -> View {
        View::from_attributes(&|name| {
            attributes.iter().find(|(key, _)| *key == name).map_or("", |(_, value)| value).into()
        })
    }

    #[test]
    fn a_version_1_link_opens_whole_and_is_written_back_the_same() {
        let link = pairs(&[
            ("q", "Smith, John"),
            ("f.maker", "Ash, A."),
            ("f.maker", "Birch"),
            ("from", "-50"),
            ("picture", "1"),
            ("sort", "-date"),
            ("page", "3"),
            ("type", "Maps"),
            ("layout", "list"),
            ("item", "1.abc"),
        ]);
        let view = start(&[]).with_params(&link);
        assert_eq!(
            (&*view.query.text, view.query.page, view.is_list, &*view.item),
            ("Smith, John", 3, true, "1.abc")
        );
        assert_eq!(view.to_params(&start(&[])), link);
    }

    #[test]
    fn attributes_are_defaults_that_a_link_can_undo() {
        let start = start(&[("query", "owl"), ("type", "Maps"), ("layout", "list"), ("per-page", "500")]);
        assert_eq!((start.to_params(&start), start.query.per_page), (vec![], 100));
        let all_types = start.searching("").unfiltered();
        assert_eq!(all_types.to_params(&start), pairs(&[("q", ""), ("type", "")]));
        assert_eq!(start.clone().with_params(&all_types.to_params(&start)), all_types);
        assert_eq!(start.clone().with_params(&pairs(&[("type", "")])), start.unfiltered());
    }

    #[test]
    fn highlights_outlast_paging_and_nothing_else() {
        let mut start = start(&[]);
        start.query.ids = vec!["7".into()];
        assert_eq!(start.on_page(2).to_params(&start), pairs(&[("page", "2")]));
        assert_eq!(start.searching("").on_page(2).to_params(&start), pairs(&[("q", ""), ("page", "2")]));
        assert!(start.clone().with_params(&pairs(&[("f.maker", "A")])).query.ids.is_empty());
    }

    #[test]
    fn similar_works_forget_the_words_and_the_sort() {
        let start = start(&[]);
        let view = start.searching("jug").changing("sort", "title").with_only("like", "i1.7");
        assert_eq!(view.to_params(&start), pairs(&[("like", "i1.7")]));
    }

    #[test]
    fn a_facet_toggles_and_any_other_filter_is_replaced() {
        let start = start(&[]);
        let view = start
            .on_page(4)
            .changing("f.maker", "A")
            .changing("f.maker", "B")
            .changing("from", "1")
            .changing("from", "2");
        assert_eq!(
            view.changing("f.maker", "A").to_params(&start),
            pairs(&[("f.maker", "B"), ("from", "2")])
        );
        assert_eq!(view.changing("from", "").query.from, None);
    }

    #[test]
    fn nonsense_is_ignored() {
        let start = start(&[("per-page", "lots")]);
        assert_eq!(
            start.clone().with_params(&pairs(&[("page", "-4"), ("layout", "round"), ("q", " ")])),
            View::default()
        );
    }
}
