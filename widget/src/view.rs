//! What the visitor is looking at, and how that is written in the page's URL.
//!
//! These parameters end up in shared links, so their names and meanings never change. This is
//! version 1 of the format; a later one would add a `v` parameter.

use vitrine_shared::{DEFAULT_PER_PAGE, Query, limits, tidy};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct View {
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
            match name.as_str() {
                "q" if !value.is_empty() => self.query.text = value,
                "type" => self.query.item_type = value,
                "page" => self.query.page = value.parse().unwrap_or(1).max(1),
                "item" => self.item = value,
                "layout" if value == "list" || value == "grid" => self.is_list = value == "list",
                _ => {}
            }
        }
        self
    }

    /// The parameters that turn `start` into this view.
    pub fn to_params(&self, start: &Self) -> Vec<(String, String)> {
        let (query, mut params) = (&self.query, Vec::new());
        let mut add = |differs: bool, name: &str, value: &str| {
            if differs {
                params.push((name.to_owned(), value.to_owned()));
            }
        };
        add(!query.text.is_empty() && query.text != start.query.text, "q", &query.text);
        add(query.item_type != start.query.item_type, "type", &query.item_type);
        add(query.page > 1, "page", &query.page.to_string());
        add(self.is_list != start.is_list, "layout", if self.is_list { "list" } else { "grid" });
        add(!self.item.is_empty(), "item", &self.item);
        params
    }

    /// A new search, which starts at the first page with no item open.
    pub fn searching(&self, text: &str, item_type: &str) -> Self {
        let mut view = self.on_page(1);
        view.query.text = tidy(text);
        view.query.item_type = item_type.to_owned();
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
            ("type", "Maps"),
            ("page", "3"),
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
        let all_types = start.searching("", "");
        assert_eq!(all_types.to_params(&start), pairs(&[("type", "")]));
        assert_eq!(start.clone().with_params(&all_types.to_params(&start)), start.searching("owl", ""));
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
