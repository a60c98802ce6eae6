//! Paths into a record, such as `datafield[@tag=100|700]/subfield[@code=a]`.

use serde::Deserialize;
use vitrine_shared::xml::Tree;

const MOST_CHARS: usize = 500;
/// Elements that start a line of their own in a text.
const BLOCKS: [&str; 7] = ["p", "item", "lb", "br", "defitem", "chronitem", "blockquote"];

#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct Path(Vec<Step>);

struct Step {
    /// `.` is the element itself, and a name after `@` an attribute.
    names: Vec<String>,
    tests: Vec<Test>,
}

struct Test {
    path: Path,
    /// With none, it is enough that the path finds something.
    values: Vec<String>,
    is_negated: bool,
}

/// Whether the text fits the pattern, in any case. `*` stands for any text, and `?` for one byte.
pub fn fits(pattern: &str, text: &str) -> bool {
    let (pattern, text) = (pattern.as_bytes(), text.as_bytes());
    let (mut in_pattern, mut in_text, mut last_star) = (0, 0, None);
    while in_text < text.len() {
        match (pattern.get(in_pattern), last_star) {
            (Some(b'*'), _) => (in_pattern, last_star) = (in_pattern + 1, Some((in_pattern + 1, in_text))),
            (Some(own), _) if *own == b'?' || own.eq_ignore_ascii_case(&text[in_text]) => {
                (in_pattern, in_text) = (in_pattern + 1, in_text + 1)
            }
            (_, Some((after, taken))) => {
                (in_pattern, in_text, last_star) = (after, taken + 1, Some((after, taken + 1)))
            }
            (_, None) => return false,
        }
    }
    pattern[in_pattern..].iter().all(|own| *own == b'*')
}

/// The parts between the marks that stand outside any brackets.
fn split_outside(text: &str, mark: char) -> Vec<&str> {
    let mut depth = 0;
    let is_mark = |c: char| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        c == mark && depth == 0
    };
    text.split(is_mark).collect()
}

impl TryFrom<String> for Path {
    type Error = String;

    fn try_from(written: String) -> Result<Self, String> {
        let path = Some(&written).filter(|own| own.len() <= MOST_CHARS).and_then(|own| Self::parse(own));
        path.ok_or_else(|| {
            format!("\"{written}\" is not an element's name, or a path such as \"list/object\"")
        })
    }
}

impl Path {
    fn parse(written: &str) -> Option<Self> {
        split_outside(written.trim().trim_matches('/'), '/')
            .into_iter()
            .map(Step::parse)
            .collect::<Option<_>>()
            .map(Self)
    }

    pub fn elements<'t>(&self, from: &'t Tree) -> Vec<&'t Tree> {
        walk(&self.0, from, None)
    }

    /// Whether it leads to the last of `elements`, each of which holds the next. It may start at any of them.
    pub fn ends_at(&self, elements: &[&Tree]) -> bool {
        let mut pairs = self.0.iter().rev().zip(elements.iter().rev());
        self.0.len() <= elements.len() && pairs.all(|(step, element)| step.takes(element))
    }

    /// All the text in each element that it finds, less that of the elements to `skip`.
    pub fn texts(&self, from: &Tree, skip: Option<&Path>) -> Vec<String> {
        let mut texts: Vec<String> = match self.0.split_last() {
            Some((last, before)) if last.names[0].starts_with('@') => {
                let names = last.names.iter().map(|name| name.trim_start_matches('@'));
                let of = |element: &Tree| {
                    names.clone().map(|name| element.attribute(name).to_owned()).collect::<Vec<_>>()
                };
                walk(before, from, skip).into_iter().flat_map(of).collect()
            }
            _ => walk(&self.0, from, skip).into_iter().map(|element| text_in(element, skip)).collect(),
        };
        texts.retain(|text| !text.trim().is_empty());
        texts
    }
}

fn walk<'t>(steps: &[Step], from: &'t Tree, skip: Option<&Path>) -> Vec<&'t Tree> {
    steps.iter().fold(vec![from], |found, step| {
        if step.names == ["."] {
            return found.into_iter().filter(|own| step.takes(own)).collect();
        }
        let children = found.into_iter().flat_map(|parent| &parent.children);
        children.filter(|child| step.takes(child) && !is_skipped(child, skip)).collect()
    })
}

fn is_skipped(element: &Tree, skip: Option<&Path>) -> bool {
    skip.is_some_and(|skip| skip.ends_at(&[element]))
}

fn text_in(element: &Tree, skip: Option<&Path>) -> String {
    fn add(element: &Tree, skip: Option<&Path>, text: &mut String) {
        // In running text, a line break is only the file's layout.
        text.extend(element.text.chars().map(|c| if c == '\n' { ' ' } else { c }));
        let is_running_text = element.children.iter().any(|child| child.name == Tree::TEXT);
        for child in element.children.iter().filter(|child| !is_skipped(child, skip) && !child.is("head")) {
            let is_block = BLOCKS.iter().any(|name| child.is(name));
            add(child, skip, text);
            text.push_str(if is_block {
                "\n"
            } else if is_running_text {
                ""
            } else {
                " "
            });
        }
    }
    if element.children.is_empty() && !element.text.contains("\n ") && !element.text.contains("\n\t") {
        return element.text.clone();
    }
    let mut text = String::new();
    add(element, skip, &mut text);
    text.lines().map(vitrine_shared::tidy).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

impl Step {
    fn parse(written: &str) -> Option<Self> {
        let (names, mut rest) = written.split_at(written.find('[').unwrap_or(written.len()));
        let mut tests = Vec::new();
        while !rest.is_empty() {
            let inside = split_outside(rest, ']')[0];
            rest = rest.get(inside.len() + 1..)?;
            tests.push(Test::parse(inside.strip_prefix('[')?)?);
        }
        // Names have lost their prefixes by the time that they are compared.
        let plain = |name: &str| name.trim_matches(['<', '>', ' ']).rsplit(':').next().map(String::from);
        let names: Vec<String> = names.split('|').filter_map(plain).collect();
        names.iter().all(|name| !name.is_empty() && !name.contains(']')).then_some(Self { names, tests })
    }

    fn takes(&self, element: &Tree) -> bool {
        let is_named = self.names.iter().any(|name| name == "." || fits(name, &element.name));
        is_named && self.tests.iter().all(|test| test.holds(element))
    }
}

impl Test {
    fn parse(written: &str) -> Option<Self> {
        let (is_negated, written) = written.strip_prefix('!').map_or((false, written), |rest| (true, rest));
        let path = split_outside(written, '=')[0];
        let values = written.get(path.len() + 1..).into_iter().flat_map(|values| values.split('|'));
        let values = values.map(|value| value.trim_matches(['"', '\'']).to_owned()).collect();
        Some(Self { path: Path::parse(path)?, values, is_negated })
    }

    fn holds(&self, element: &Tree) -> bool {
        let is_wanted = |text: &str| self.values.is_empty() || self.values.iter().any(|own| fits(own, text));
        let is_met = match &self.path.0[..] {
            // By far the commonest test, and worth making without a copy.
            [Step { names, .. }] if names.len() == 1 && names[0].starts_with('@') => {
                Some(element.attribute(&names[0][1..]))
                    .is_some_and(|text| !text.is_empty() && is_wanted(text))
            }
            _ => self.path.texts(element, None).iter().any(|text| is_wanted(text)),
        };
        is_met != self.is_negated
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const RECORD: &str = r#"<r><f tag="100"><s code="a">Ada</s><s code="e">painter</s></f><f tag="700"><s code="a">Tom</s></f>
        <n><head>Note</head><p>A <i>tall</i>, thin
          jug.</p><p audience="internal">Fake</p><p>Blue</p></n></r>"#;

    #[test]
    fn a_path_finds_texts_by_names_attributes_and_children() {
        let record = Tree::parse_in_order(RECORD).unwrap();
        let skip = Path::parse("*[@audience=internal]");
        for (path, texts) in [
            ("f[@tag=100|7*]/s[@code=a]", vec!["Ada", "Tom"]),
            ("f[!s[@code=e]=paint*]/@tag", vec!["700"]),
            ("f[s/@code=e]", vec!["Ada painter"]),
            ("n", vec!["A tall, thin jug.\nBlue"]),
            ("g|f/s[.=T?m]", vec!["Tom"]),
        ] {
            assert_eq!(Path::parse(path).unwrap().texts(&record, skip.as_ref()), texts, "{path}");
        }
        assert!(["", "a//b", "a[b", "a]", "a[b]c"].iter().all(|path| Path::parse(path).is_none()));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn any_path_is_refused_or_finds_only_the_records_own_text(path in "(f|s|é|@tag|\\*|\\.|/|\\[|\\]|=|!|\\|){0,10}") {
            let texts = Path::parse(&path).map(|own| own.texts(&Tree::parse_in_order(RECORD).unwrap(), None));
            let words = texts.iter().flatten().flat_map(|text| text.split([' ', '\n', ',']));
            prop_assert!(words.into_iter().all(|word| RECORD.contains(word)));
        }

        #[test]
        fn a_star_stands_for_any_text(start in "[ab]{0,4}", middle in "[abé]{0,4}", end in "[ab]{0,4}") {
            let (pattern, text) = (format!("{start}*{end}"), format!("{start}{middle}{end}"));
            prop_assert!(fits(&pattern, &text) && !fits(&(pattern + "c"), &text));
        }
    }
}
