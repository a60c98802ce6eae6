//! What the owner should know: one finding for each cause, with the rows that it concerns.
//!
//! A doubt is a finding that the owner must answer. The summary, the report, `--strict` and the review page all
//! read them from here.

use std::borrow::Cow;
use std::fmt;

use crate::text::{count_of, excerpt, printable};

const EXAMPLES: usize = 3;
/// How many examples there may be, where each has another value.
const MOST_VALUES: usize = 12;

/// How the review page lets the owner answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answerable {
    /// Only by changing the export or the config.
    Elsewhere,
    /// By withholding or publishing the rows that have each value.
    Rows,
    /// By saying that each value is a yes, or that it is not.
    Guard,
    /// By leaving each value out, or publishing it.
    Value,
    /// By confirming what is done with the column, or changing it.
    Column,
    /// By saying whether the column covers pictures.
    Cover,
    /// By saying whether the column is a flag.
    Flag,
}

/// Reads as "3 records with no id: EXAMPLES. REMEDY", or with nothing counted as "WHAT; REMEDY".
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cause {
    pub is_doubt: bool,
    /// In the singular.
    counted: &'static str,
    what: Cow<'static, str>,
    pub remedy: Cow<'static, str>,
    /// The remedy where the review page has a control for it.
    on_page: Option<&'static str>,
    pub answerable: Answerable,
    /// Whether every different value is worth naming.
    names_values: bool,
}

impl Cause {
    pub const fn notice(counted: &'static str, what: &'static str, remedy: &'static str) -> Self {
        Self {
            is_doubt: false,
            counted,
            what: Cow::Borrowed(what),
            remedy: Cow::Borrowed(remedy),
            on_page: None,
            answerable: Answerable::Elsewhere,
            names_values: false,
        }
    }

    pub const fn doubt(counted: &'static str, what: &'static str, remedy: &'static str) -> Self {
        let mut cause = Self::notice(counted, what, remedy);
        cause.is_doubt = true;
        cause
    }

    /// For what can happen only once.
    pub fn saying(what: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { what: what.into().into(), remedy: remedy.into().into(), ..Self::notice("", "", "") }
    }

    pub fn as_doubt(self) -> Self {
        Self { is_doubt: true, ..self }
    }

    pub(crate) const fn on_page(mut self, remedy: &'static str, answerable: Answerable) -> Self {
        (self.on_page, self.answerable) = (Some(remedy), answerable);
        self
    }

    pub(crate) const fn naming_values(mut self) -> Self {
        self.names_values = true;
        self
    }

    pub fn remedy_on_page(&self) -> &str {
        self.on_page.unwrap_or(&self.remedy)
    }
}

/// One place where a cause was met. What is not known is empty.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Case {
    pub file: String,
    /// As a spreadsheet numbers it. In JSON it is a line, and in XML the record's place.
    pub row: Option<u32>,
    /// The object's number, or else its id.
    pub number: String,
    pub column: String,
    pub value: String,
    /// As the summary gives it.
    pub example: String,
}

impl Case {
    pub fn about(self, column: &str, value: &str) -> Self {
        Self { column: column.to_owned(), value: value.to_owned(), ..self }
    }

    pub fn saying(self, example: String) -> Self {
        Self { example, ..self }
    }
}

impl From<String> for Case {
    fn from(example: String) -> Self {
        Self { example, ..Self::default() }
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    pub cause: Cause,
    pub count: usize,
    /// All of them, for a doubt. Otherwise only the examples.
    pub cases: Vec<Case>,
}

#[derive(Clone, Debug, Default)]
pub struct Findings(Vec<Finding>);

impl Findings {
    /// A notice of what can happen only once.
    pub fn say(&mut self, text: impl Into<String>) {
        self.add(Cause::saying(text, ""));
    }

    pub fn add(&mut self, cause: Cause) {
        self.0.push(Finding { cause, count: 1, cases: Vec::new() });
    }

    pub fn count<C: Into<Case>>(&mut self, cause: &Cause, case: impl FnOnce() -> C) {
        let finding = self.finding(cause);
        finding.count += 1;
        if cause.is_doubt || cause.names_values || finding.cases.len() < EXAMPLES {
            finding.keep(case().into());
        }
    }

    pub fn extend(&mut self, other: Self) {
        for theirs in other.0 {
            let ours = self.finding(&theirs.cause);
            ours.count += theirs.count;
            theirs.cases.into_iter().for_each(|case| ours.keep(case));
        }
    }

    pub fn doubts(&self) -> impl Iterator<Item = &Finding> {
        self.0.iter().filter(|finding| finding.cause.is_doubt)
    }

    pub fn notices(&self) -> impl Iterator<Item = &Finding> {
        self.0.iter().filter(|finding| !finding.cause.is_doubt)
    }

    fn finding(&mut self, cause: &Cause) -> &mut Finding {
        let known = self.0.iter().position(|finding| finding.cause == *cause);
        let at = known.unwrap_or_else(|| {
            self.0.push(Finding { cause: cause.clone(), count: 0, cases: Vec::new() });
            self.0.len() - 1
        });
        &mut self.0[at]
    }
}

/// A line for each, with the doubts last.
impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.notices().try_for_each(|notice| writeln!(f, "warning: {notice}"))?;
        let doubts = self.doubts().count();
        if doubts > 0 {
            writeln!(f, "\n{} to answer:", count_of(doubts, "doubt"))?;
        }
        self.doubts().try_for_each(|doubt| writeln!(f, "warning: {doubt}"))
    }
}

impl Finding {
    fn keep(&mut self, case: Case) {
        if self.cause.is_doubt || self.is_a_further_example(self.cases.iter(), &case) {
            self.cases.push(case);
        }
    }

    fn is_a_further_example<'a>(
        &self,
        mut known: impl ExactSizeIterator<Item = &'a Case>,
        case: &Case,
    ) -> bool {
        let has_room = self.cause.names_values && known.len() < MOST_VALUES;
        known.len() < EXAMPLES
            || (has_room && known.all(|own| (&own.column, &own.value) != (&case.column, &case.value)))
    }

    /// Whether it speaks of a guess or of the site as a whole, and of no row or column that could be answered for.
    pub fn is_of_the_build(&self) -> bool {
        self.cases.is_empty()
    }

    /// "3 records with no id".
    pub fn heading(&self) -> String {
        match self.cause.counted {
            "" => self.cause.what.to_string(),
            counted => format!("{} {}", count_of(self.count, counted), self.cause.what),
        }
    }

    /// "Record with no id", for a list of cases.
    pub fn heading_of_one(&self) -> String {
        format!("{} {}", self.cause.counted, self.cause.what).trim_start().to_owned()
    }

    fn examples(&self) -> String {
        let mut shown: Vec<&Case> = Vec::new();
        for case in self.cases.iter().filter(|case| !case.example.is_empty()) {
            if self.is_a_further_example(shown.iter().copied(), case) {
                shown.push(case);
            }
        }
        let with_number = |case: &&Case| match case.number.as_str() {
            "" => case.example.clone(),
            number => format!("{} (object {})", case.example, excerpt(number, 40)),
        };
        let more = if self.count > shown.len() && !shown.is_empty() { "; and more" } else { "" };
        shown.iter().map(with_number).collect::<Vec<_>>().join("; ") + more
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (heading, remedy) = (self.heading(), &self.cause.remedy);
        let line = match self.examples().as_str() {
            "" if remedy.is_empty() => heading,
            "" => format!("{heading}; {remedy}"),
            examples => format!("{heading}: {examples}. {remedy}"),
        };
        f.write_str(printable(&line.replace('\n', " ")).trim_end())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cause_is_one_line_with_a_count_and_three_examples() {
        const LOST: Cause = Cause::notice("jug", "lost", "Look again.");
        let (mut first, mut second) = (Findings::default(), Findings::default());
        (1..=2).for_each(|line| first.count(&LOST, || format!("line {line}")));
        (3..=9).for_each(|line| second.count(&LOST, || format!("line {line}")));
        first.extend(second);
        assert_eq!(
            first.to_string(),
            "warning: 9 jugs lost: line 1; line 2; line 3; and more. Look again.\n"
        );
    }

    #[test]
    fn a_doubt_keeps_every_case_and_names_every_value() {
        const ODD: Cause = Cause::doubt("jug", "odd", "").naming_values();
        let mut findings = Findings::default();
        for value in ["a", "a", "a", "a", "b"] {
            findings.count(&ODD, || Case::from(value.to_owned()).about("Shape", value));
        }
        let doubt = findings.doubts().next().unwrap();
        assert_eq!((doubt.cases.len(), doubt.to_string().as_str()), (5, "5 jugs odd: a; a; a; b; and more."));
    }
}
