//! The `filter` attribute: the part of the collection that a visitor can narrow, and cannot widen.

use vitrine_shared::{About, Query, Sort};

use super::answers::Params;

const PARAMS: [&str; 8] = ["type", "source", "from", "to", "picture", "colour", "like", "sort"];

#[derive(Clone, Default, PartialEq)]
pub struct Fixed(pub Query);

/// Whichever is given. `None` if both are and they differ.
fn agreed(fixed: &str, chosen: &str) -> Option<String> {
    match (fixed, chosen) {
        ("", only) | (only, "") => Some(only.into()),
        _ => fixed.eq_ignore_ascii_case(chosen).then(|| fixed.into()),
    }
}

/// Sources take the two ends in either order.
fn years_of(query: &Query) -> (Option<i32>, Option<i32>) {
    match (query.from, query.to) {
        (Some(from), Some(to)) if from > to => (Some(to), Some(from)),
        years => years,
    }
}

impl Fixed {
    /// The error is for the owner. To pass over a part would show more than they meant.
    pub fn read(params: &Params) -> Result<Self, String> {
        let mut query = Query::default();
        for (name, value) in params {
            let is_known = name.starts_with("f.") || PARAMS.contains(&name.as_str());
            if !is_known || value.is_empty() || query.set(name, value).is_err() {
                let known = PARAMS.join(", ");
                return Err([
                    "filter cannot have \"",
                    name,
                    "=",
                    value,
                    "\". It takes f.NAME, ",
                    &known,
                    ".",
                ]
                .concat());
            }
        }
        Ok(Self(query))
    }

    pub fn is_nothing(&self) -> bool {
        self.0 == Query::default()
    }

    pub fn has_facet(&self, name: &str) -> bool {
        self.0.filters.iter().any(|(own, _)| own == name)
    }

    /// What to ask the source for a visitor's `query`. `None` if nothing can match both.
    pub fn applied_to(&self, query: &Query) -> Option<Query> {
        let (fixed, mut asked) = (&self.0, query.clone());
        asked.item_type = agreed(&fixed.item_type, &query.item_type)?;
        asked.source = agreed(&fixed.source, &query.source)?;
        asked.colour = agreed(&fixed.colour, &query.colour)?;
        asked.like = agreed(&fixed.like, &query.like)?;
        asked.with_picture |= fixed.with_picture;
        if fixed.sort != Sort::Relevance {
            asked.sort = fixed.sort;
        }
        self.narrow_years(&mut asked)?;
        self.narrow_facets(&mut asked)?;
        Some(asked)
    }

    fn narrow_years(&self, asked: &mut Query) -> Option<()> {
        let ((first, last), (from, to)) = (years_of(&self.0), years_of(asked));
        if first.or(last).is_some() {
            asked.from = first.max(from);
            asked.to = last.zip(to).map(|(last, to)| last.min(to)).or(last).or(to);
        }
        (years_of(asked) == (asked.from, asked.to) || first.or(last).is_none()).then_some(())
    }

    /// A second value of one facet would widen the search, so the visitor's count only if they are fixed ones.
    fn narrow_facets(&self, asked: &mut Query) -> Option<()> {
        let chosen = Self(asked.clone());
        asked.filters.retain(|(name, value)| !self.has_facet(name) || self.0.has_filter(name, value));
        let kept = Self(asked.clone());
        for (name, value) in self.0.filters.iter().filter(|(name, _)| !kept.has_facet(name)) {
            if chosen.has_facet(name) {
                return None;
            }
            asked.set(&["f.", name].concat(), value).ok()?;
        }
        Some(())
    }

    /// What to tell the owner if the source would pass over a part of it.
    pub fn fault_with(&self, about: &About) -> Option<String> {
        let (fixed, mut facets) = (&self.0, Vec::new());
        facets.extend(about.facets.iter().map(|facet| facet.name.as_str()));
        let unknown_facet = fixed.filters.iter().find(|(name, _)| !facets.contains(&name.as_str()));
        if let Some((name, _)) = unknown_facet {
            let offered = if facets.is_empty() { "none".into() } else { facets.join(", ") };
            return Some(
                ["filter has f.", name, ", but this collection's facets are: ", &offered, "."].concat(),
            );
        }
        // An index, which alone has completions, obeys `picture` even where it would change nothing.
        let beyond_it = [
            ("years", fixed.from.or(fixed.to).is_some() && about.years.is_none()),
            ("pictures", fixed.with_picture && !about.picture_filter && !about.suggest),
            ("colour", !fixed.colour.is_empty() && !about.colour),
            ("likeness", !fixed.like.is_empty() && !about.similar),
        ];
        let (what, _) = beyond_it.into_iter().find(|(_, is_beyond)| *is_beyond)?;
        Some(["filter cannot go by ", what, " in this collection."].concat())
    }

    /// What the source can do, less the choices that are made already.
    pub fn leaves(&self, about: &About) -> About {
        let (fixed, mut left) = (&self.0, about.clone());
        let has_type = !fixed.item_type.is_empty();
        left.facets.retain(|facet| !(self.has_facet(&facet.name) || has_type && facet.name == "type"));
        left.picture_filter &= !fixed.with_picture;
        left.colour &= fixed.colour.is_empty();
        left.similar &= fixed.like.is_empty();
        // The timeline is counted without any years.
        left.timeline &= fixed.from.or(fixed.to).is_none();
        let (from, to) = years_of(fixed);
        left.years = about.years.map(|[first, last]| [from.unwrap_or(first), to.unwrap_or(last)]);
        if has_type {
            left.types.clear();
        }
        if fixed.sort != Sort::Relevance {
            left.sorts.clear();
        }
        left
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn params(text: &str) -> Params {
        let pairs = text.split('&').filter_map(|pair| pair.split_once('='));
        pairs.map(|(name, value)| (name.into(), value.into())).collect()
    }

    #[test]
    fn a_visitor_can_narrow_it_and_never_widen_it() {
        let fixed = Fixed::read(&params("f.room=A&f.room=B&from=1900&type=Maps")).unwrap();
        for (chosen, asked) in [
            ("", Some("type=Maps&f.room=A&f.room=B&from=1900")),
            ("f.room=B&f.room=C&f.maker=X", Some("type=Maps&f.maker=X&f.room=B&from=1900")),
            ("from=1950&to=1800", Some("type=Maps&f.room=A&f.room=B&from=1900&to=1950")),
            ("f.room=C", None),
            ("to=1800", None),
            ("type=Jugs", None),
        ] {
            let query = Query::from_params(params(chosen)).unwrap();
            assert_eq!(
                fixed.applied_to(&query).map(|query| query.to_params()),
                asked.map(params),
                "{chosen}"
            );
        }
    }

    #[test]
    fn what_cannot_be_obeyed_is_named() {
        for filter in ["q=jug", "from=soon", "department=Archive", "f.room="] {
            assert!(Fixed::read(&params(filter)).err().unwrap().contains(filter));
        }
        let fault = |filter| Fixed::read(&params(filter)).unwrap().fault_with(&About::default());
        assert!(fault("f.room=A").unwrap().contains("f.room") && fault("to=1900").unwrap().contains("years"));
        assert_eq!(fault("type=Maps"), None);
    }
}
