//! The standard statements of rights: Creative Commons and RightsStatements.org.

use std::sync::LazyLock;

use crate::Rights;
use crate::vocabulary::fold;

const COMMONS: &str = "https://creativecommons.org/";
const STATEMENTS: &str = "https://rightsstatements.org/vocab/";
const VERSIONS: [&str; 6] = ["1.0", "2.0", "2.1", "2.5", "3.0", "4.0"];

/// RightsStatements.org's codes and names.
const NAMED: [(&str, &str); 12] = [
    ("InC", "In Copyright"),
    ("InC-OW-EU", "In Copyright - EU Orphan Work"),
    ("InC-EDU", "In Copyright - Educational Use Permitted"),
    ("InC-NC", "In Copyright - Non-Commercial Use Permitted"),
    ("InC-RUU", "In Copyright - Rights-holder(s) Unlocatable or Unidentifiable"),
    ("NoC-CR", "No Copyright - Contractual Restrictions"),
    ("NoC-NC", "No Copyright - Non-Commercial Use Only"),
    ("NoC-OKLR", "No Copyright - Other Known Legal Restrictions"),
    ("NoC-US", "No Copyright - United States"),
    ("CNE", "Copyright Not Evaluated"),
    ("UND", "Copyright Undetermined"),
    ("NKC", "No Known Copyright"),
];

/// A build compares every record's rights with these.
static FOLDED_NAMES: LazyLock<[String; 12]> = LazyLock::new(|| NAMED.map(|(_, name)| fold(name)));

/// The terms of a Creative Commons licence, in the order that its address has them, and as each is written out.
const TERMS: [(&str, &[&str]); 4] = [
    ("by", &["attribution"]),
    ("nc", &["noncommercial"]),
    ("nd", &["noderivatives", "noderivativeworks", "noderivs"]),
    ("sa", &["sharealike"]),
];

impl Rights {
    /// With the name or the address that it lacks, if it is a standard statement. The owner's own words stand.
    pub fn completed(self) -> Self {
        let Some(standard) = self.standard() else { return self };
        let is_bare_address = self.label.starts_with("http") && !self.label.contains(' ');
        Self {
            label: if self.label.is_empty() || is_bare_address { standard.label } else { self.label },
            url: if self.url.is_empty() { standard.url } else { self.url },
        }
    }

    /// One name for all the ways in which a statement is written.
    pub fn name(&self) -> String {
        self.standard().map_or_else(|| self.label.clone(), |standard| standard.label)
    }

    fn standard(&self) -> Option<Self> {
        if !self.url.is_empty() {
            return of_address(&self.url);
        }
        self.label
            .split([' ', '(', ')', '<', '>', '"'])
            .find_map(of_address)
            .or_else(|| of_words(&self.label))
    }
}

fn of_address(address: &str) -> Option<Rights> {
    let path = address.split_once("://")?.1.trim_start_matches("www.").trim_end_matches(['.', ',', ';']);
    let parts: Vec<&str> = path.split(['/', '?', '#']).collect();
    match parts.as_slice() {
        ["creativecommons.org", "publicdomain", "zero", ..] => Some(dedication()),
        ["creativecommons.org", "publicdomain", "mark", ..] => Some(public_domain()),
        ["creativecommons.org", "licenses", terms, rest @ ..] => {
            licence(terms, rest.first().copied().filter(|version| VERSIONS.contains(version)))
        }
        ["rightsstatements.org", "vocab" | "page", code, ..] => {
            NAMED.iter().find(|(own, _)| own.eq_ignore_ascii_case(code)).map(statement)
        }
        _ => None,
    }
}

/// Only a label that is all statement counts, so that "Not public domain" is none.
fn of_words(label: &str) -> Option<Rights> {
    let version = VERSIONS.into_iter().find(|version| label.contains(version));
    let mut words = fold(&label.replace(version.unwrap_or(" "), " "));
    let mut statements = NAMED.iter().zip(&*FOLDED_NAMES);
    if let Some((named, _)) = statements.find(|((code, _), name)| **name == words || *code == label) {
        return Some(statement(named));
    }
    let names_commons = words.starts_with("cc") || words.starts_with("creativecommons");
    for idle in ["creativecommons", "international", "universal", "unported", "licence", "license", "cc"] {
        words = words.replace(idle, "");
    }
    match words.as_str() {
        "publicdomain" | "publicdomainmark" | "pdm" => Some(public_domain()),
        "0" | "zero" | "0publicdomain" | "0publicdomaindedication" if names_commons => Some(dedication()),
        _ if names_commons => licence(&words, version),
        _ => None,
    }
}

fn licence(written: &str, version: Option<&str>) -> Option<Rights> {
    let mut rest = fold(written);
    for (code, spellings) in TERMS {
        spellings.iter().for_each(|spelling| rest = rest.replace(spelling, code));
    }
    let found: Vec<&str> =
        (0..rest.len()).step_by(2).map(|at| rest.get(at..at + 2)).collect::<Option<_>>()?;
    let terms: Vec<&str> = TERMS.iter().map(|(code, _)| *code).filter(|code| found.contains(code)).collect();
    if terms.first() != Some(&"by") || !found.iter().all(|code| terms.contains(code)) {
        return None;
    }
    let terms = terms.join("-");
    let label = format!("CC {}", terms.to_uppercase());
    Some(match version {
        Some(version) => Rights {
            label: format!("{label} {version}"),
            url: format!("{COMMONS}licenses/{terms}/{version}/"),
        },
        // Versions differ in law, so none is guessed.
        None => Rights { label, url: format!("{COMMONS}licenses/") },
    })
}

fn dedication() -> Rights {
    Rights { label: "CC0 1.0".into(), url: format!("{COMMONS}publicdomain/zero/1.0/") }
}

fn public_domain() -> Rights {
    Rights { label: "Public domain".into(), url: format!("{COMMONS}publicdomain/mark/1.0/") }
}

fn statement((code, name): &(&str, &str)) -> Rights {
    Rights { label: (*name).into(), url: format!("{STATEMENTS}{code}/1.0/") }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn labelled(label: &str) -> Rights {
        Rights { label: label.into(), url: String::new() }
    }

    #[test]
    fn an_address_gets_its_name() {
        let cases = [
            ("http://creativecommons.org/licenses/by-nc-sa/3.0/nl/deed.en", "CC BY-NC-SA 3.0"),
            ("https://creativecommons.org/publicdomain/zero/1.0/legalcode", "CC0 1.0"),
            ("http://rightsstatements.org/page/InC-EDU/1.0/?language=en", NAMED[2].1),
            ("https://creativecommons.org.example/licenses/by/4.0/", ""),
        ];
        for (url, name) in cases {
            assert_eq!(Rights { label: String::new(), url: url.into() }.completed().label, name, "{url}");
        }
    }

    #[test]
    fn a_name_gets_its_address() {
        let cases = [
            ("cc-by-sa 4.0", "licenses/by-sa/4.0/"),
            ("Creative Commons Attribution-NonCommercial-NoDerivatives 4.0 International", "by-nc-nd/4.0/"),
            ("Creative Commons Attribution 4.0 (CC BY 4.0)", "licenses/by/4.0/"),
            ("CC BY", "creativecommons.org/licenses/"),
            ("CC0", "publicdomain/zero/1.0/"),
            ("Public Domain", "publicdomain/mark/1.0/"),
            ("No Copyright – United States", "vocab/NoC-US/1.0/"),
            ("Ask us (http://rightsstatements.org/vocab/CNE/1.0/).", "vocab/CNE/1.0/"),
        ];
        for (label, end) in cases {
            let rights = labelled(label).completed();
            assert!(rights.url.ends_with(end), "{label}: {}", rights.url);
            assert_eq!(rights.label, label);
        }
    }

    #[test]
    fn other_words_grant_nothing() {
        for label in ["Not public domain", "Attribution", "© CC Bysshe", "0", "CC BY for the text only", "CC"]
        {
            assert_eq!(labelled(label).completed().url, "", "{label}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn completing_twice_changes_nothing(label in "(CC|cc|http://creativecommons.org/licenses/)?[ -]?(by|nc|é|界|4.0|0|/|-| ){0,6}") {
            let once = labelled(&label).completed();
            prop_assert_eq!(once.clone().completed(), once);
        }
    }
}
