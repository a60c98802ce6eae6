//! A small collection that answers requests as an index would. Each `ref` is its record's number.

use std::rc::Rc;

use vitrine_shared::{About, Facet, FacetName, FacetValue, Query};

use crate::state::{Body, Failure, Found, Record, Request, Route};

pub const WORDS: [&str; 4] = ["jug", "bowl", "jug bowl", "narwhal"];
pub const MAKERS: [&str; 2] = ["Ash", "Birch"];
pub const RECORDS: u32 = 30;

#[derive(Default)]
pub struct Collection {
    /// Each build withdraws the record with its own number.
    pub build: u32,
    pub is_stale: bool,
}

pub fn failure(code: &str) -> Failure {
    Failure { code: code.into(), message: String::new() }
}

fn record(number: u32, is_brief: bool) -> Rc<Record> {
    let id = number.to_string();
    Rc::new(Record { reference: id.clone(), title: format!("No. {id}"), id, is_brief, ..Record::default() })
}

impl Collection {
    pub fn has(&self, reference: &str) -> bool {
        reference.parse().is_ok_and(|number| (self.build + 1..=RECORDS).contains(&number))
    }

    /// The numbers of all that match, in order.
    pub fn matches(&self, query: &Query) -> Vec<u32> {
        let has_word = |number: u32, word: &str| match word {
            "jug" => number.is_multiple_of(2),
            "bowl" => number.is_multiple_of(3),
            _ => false,
        };
        let passes = |number: &u32| {
            self.has(&number.to_string())
                && query.text.split_whitespace().all(|word| has_word(*number, word))
                && (query.filters.is_empty() || query.has_filter("maker", MAKERS[*number as usize / 5 % 2]))
                && query.from.is_none_or(|from| 1900 + *number as i32 >= from)
        };
        let chosen: Vec<u32> = query.ids.iter().filter_map(|id| id.parse().ok()).collect();
        if query.ids.is_empty() { (1..=RECORDS).collect() } else { chosen }
            .into_iter()
            .filter(passes)
            .collect()
    }

    pub fn page(&self, query: &Query) -> Vec<u32> {
        self.matches(query).into_iter().skip(query.offset() as usize).take(query.per_page as usize).collect()
    }

    pub fn answer(&self, Request { route, params }: &Request) -> Result<Body, Failure> {
        let query = Query::from_params(params.iter().cloned()).unwrap();
        Ok(match route {
            Route::About => Body::About(Rc::new(self.about())),
            Route::Search if !query.like.is_empty() && !self.has(&query.like) => {
                return Err(failure("not_found"));
            }
            Route::Search => Body::Found(Rc::new(Found {
                is_stale: self.is_stale,
                total: self.matches(&query).len() as u32,
                per_page: query.per_page,
                records: self.page(&query).into_iter().map(|number| record(number, true)).collect(),
                ..Found::default()
            })),
            Route::Item if !self.has(&params[0].1) => return Err(failure("not_found")),
            Route::Item => Body::Record(record(params[0].1.parse().unwrap(), false)),
            Route::Facet => Body::Facet(Rc::new(self.makers(&query))),
            Route::Suggest => Body::Completions(vec![query.text + "s"]),
        })
    }

    pub fn makers(&self, query: &Query) -> Facet {
        let counted = |maker: &str| {
            let filters = vec![("maker".into(), maker.into())];
            FacetValue {
                value: maker.into(),
                count: self.matches(&Query { filters, ..query.clone() }).len() as u32,
            }
        };
        Facet { name: "maker".into(), values: MAKERS.map(counted).into(), ..Facet::default() }
    }

    fn about(&self) -> About {
        let facet = |name: &str| FacetName { name: name.into(), label: name.into() };
        About {
            facets: vec![facet("room"), facet("maker")],
            years: Some([1901, 1930]),
            browse: true,
            suggest: true,
            similar: true,
            timeline: true,
            search_as_you_type: Some(true),
            build: self.build.to_string(),
            ..About::default()
        }
    }
}
