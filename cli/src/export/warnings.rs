//! What the owner should know: one warning for each cause, however often it is met.

use std::fmt;

const EXAMPLES: usize = 3;

/// Reads as "3 records with no id: EXAMPLES. REMEDY".
#[derive(PartialEq)]
pub struct Cause {
    /// In the singular.
    pub counted: &'static str,
    pub what: &'static str,
    pub remedy: &'static str,
}

#[derive(Clone, Default)]
pub struct Warnings(Vec<Tally>);

#[derive(Clone)]
struct Tally {
    cause: Option<&'static Cause>,
    count: usize,
    examples: Vec<String>,
}

impl Warnings {
    /// For what can happen only once.
    pub fn say(&mut self, text: impl Into<String>) {
        self.0.push(Tally { cause: None, count: 1, examples: vec![text.into()] });
    }

    pub fn count(&mut self, cause: &'static Cause, example: impl FnOnce() -> String) {
        let tally = self.tally(cause);
        tally.count += 1;
        if tally.examples.len() < EXAMPLES {
            tally.examples.push(example());
        }
    }

    pub fn extend(&mut self, other: Self) {
        for theirs in other.0 {
            let Some(cause) = theirs.cause else {
                self.0.push(theirs);
                continue;
            };
            let ours = self.tally(cause);
            ours.count += theirs.count;
            ours.examples.extend(theirs.examples);
            ours.examples.truncate(EXAMPLES);
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(Tally::to_string)
    }

    pub fn print(&self) {
        self.lines().for_each(|line| eprintln!("warning: {line}"));
    }

    fn tally(&mut self, cause: &'static Cause) -> &mut Tally {
        let known = self.0.iter().position(|tally| tally.cause == Some(cause));
        let at = known.unwrap_or_else(|| {
            self.0.push(Tally { cause: Some(cause), count: 0, examples: Vec::new() });
            self.0.len() - 1
        });
        &mut self.0[at]
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let examples = self.examples.join("; ");
        let Some(Cause { counted, what, remedy }) = self.cause else { return f.write_str(&examples) };
        let more = if self.count > self.examples.len() { "; and more" } else { "" };
        let text = format!("{} {what}: {examples}{more}. {remedy}", count_of(self.count, counted));
        f.write_str(text.trim_end())
    }
}

/// "1 record", or "2 records".
pub fn count_of(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A value on one line, short enough to quote.
pub fn excerpt(value: &str, most: usize) -> String {
    let start: String = value.chars().take(4 * most).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let text = vitrine_shared::tidy(&start);
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()),
        None => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cause_is_one_line_with_a_count_and_three_examples() {
        const LOST: Cause = Cause { counted: "jug", what: "lost", remedy: "Look again." };
        let (mut first, mut second) = (Warnings::default(), Warnings::default());
        (1..=2).for_each(|line| first.count(&LOST, || format!("line {line}")));
        (3..=9).for_each(|line| second.count(&LOST, || format!("line {line}")));
        first.extend(second);
        let lines: Vec<String> = first.lines().collect();
        assert_eq!(lines, ["9 jugs lost: line 1; line 2; line 3; and more. Look again."]);
    }
}
