//! A word's inflections. Two words are forms of each other if rules lead from both to one base.
//!
//! A stemmer would also join "organ" to "organic" and "universe" to "university".

use super::Language;

/// The fewest letters of a base that rules lead to.
const SHORTEST_BASE: usize = 3;
const VOWELS: &str = "aeiouy";

#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    pub word: String,
    /// Whether it is a verb's or an adjective's, and so less surely means the same than a plural does.
    pub is_distant: bool,
}

pub struct Inflections {
    endings: Vec<Rule>,
    starts: Vec<Rule>,
    irregular: Vec<(&'static str, &'static str)>,
    fixed: Vec<&'static str>,
    /// These are the base of no other word.
    small: Vec<&'static str>,
}

struct Rule {
    inflected: &'static str,
    base: &'static str,
    is_distant: bool,
    bars_short_base: bool,
}

impl Inflections {
    pub fn of(language: Language) -> Self {
        let rules = |key: &str| {
            let mut rules = Vec::new();
            for (inflected, base) in
                language.entries(key).into_iter().filter_map(|entry| entry.split_once('>'))
            {
                let bars_short_base = base == "!";
                let base = if bars_short_base { "" } else { base };
                rules.push(Rule { inflected, base, is_distant: key == "verbs", bars_short_base });
            }
            rules
        };
        let mut endings = rules("endings");
        endings.extend(rules("verbs"));
        let irregular = language.entries("irregular").into_iter().filter_map(|pair| pair.split_once('='));
        Self {
            endings,
            starts: rules("starts"),
            irregular: irregular.collect(),
            fixed: language.entries("fixed"),
            small: language.entries("small"),
        }
    }

    /// The word itself, and whatever it may be an inflection of.
    pub fn bases(&self, word: &str) -> Vec<Form> {
        let mut bases = vec![Form { word: word.to_owned(), is_distant: false }];
        for rule in &self.starts {
            let base = word.strip_prefix(rule.inflected).map(|rest| [rule.base, rest].concat());
            // Many a short word starts with a letter that could be a prefix.
            let is_one_letter = rule.base.is_empty() && rule.inflected.chars().count() == 1;
            add(
                &mut bases,
                base.filter(|base| base.chars().count() + usize::from(!is_one_letter) >= SHORTEST_BASE),
                !rule.base.is_empty(),
            );
        }
        for whole in bases.clone().iter().filter(|whole| !self.fixed.contains(&whole.word.as_str())) {
            for rule in &self.endings {
                let base =
                    with_ending(&whole.word, rule.inflected, rule.base).filter(|base| rule.admits(base));
                let base = base.filter(|base| !self.small.contains(&base.as_str()));
                add(&mut bases, base, whole.is_distant || rule.is_distant);
            }
            let singular = self.irregular.iter().find(|(_, many)| *many == whole.word);
            add(&mut bases, singular.map(|(one, _)| (*one).to_owned()), whole.is_distant);
        }
        bases
    }

    /// Every form that rules allow, of which a collection will have few. The word itself is first.
    pub fn forms(&self, word: &str) -> Vec<Form> {
        let mut forms = self.bases(word);
        for base in forms.clone() {
            for rule in self.endings.iter().filter(|rule| rule.admits(&base.word)) {
                let form = with_ending(&base.word, rule.base, rule.inflected);
                add(
                    &mut forms,
                    form.filter(|form| !self.fixed.contains(&form.as_str())),
                    base.is_distant || rule.is_distant,
                );
            }
            let plural = self.irregular.iter().find(|(one, _)| *one == base.word);
            add(&mut forms, plural.map(|(_, many)| (*many).to_owned()), base.is_distant);
        }
        for form in if self.starts.is_empty() { Vec::new() } else { forms.clone() } {
            for rule in &self.starts {
                let started = form.word.strip_prefix(rule.base).map(|rest| [rule.inflected, rest].concat());
                add(&mut forms, started, form.is_distant || !rule.base.is_empty());
            }
        }
        forms
    }
}

impl Rule {
    fn admits(&self, base: &str) -> bool {
        let is_vowel = |c: &char| VOWELS.contains(*c);
        // "Car" would have doubled its r, so "cared" is not from it.
        let is_short = || {
            let ends_so =
                base.chars().rev().nth(1).is_some_and(|c| is_vowel(&c)) && !base.ends_with(['w', 'x', 'y']);
            ends_so && base.chars().filter(is_vowel).count() == 1
        };
        // "Bass" is no plural of "bas".
        let doubles_an_s = self.inflected == "s" && base.ends_with('s');
        // "Fire" would have lost its e, so "fireing" is not from it.
        let keeps_an_e =
            self.bars_short_base && base.ends_with('e') && !base.ends_with("ee") && !base.ends_with("ye");
        let has_vowel = !base.is_ascii() || base.chars().any(|c| is_vowel(&c));
        base.chars().count() >= SHORTEST_BASE
            && has_vowel
            && !doubles_an_s
            && !keeps_an_e
            && !(self.bars_short_base && is_short())
    }
}

fn add(forms: &mut Vec<Form>, word: Option<String>, is_distant: bool) {
    let Some(word) = word else { return };
    match forms.iter_mut().find(|form| form.word == word) {
        Some(known) => known.is_distant &= is_distant,
        None => forms.push(Form { word, is_distant }),
    }
}

/// `word` with `new` for its ending `old`, if it ends so. A `*` in those is one consonant, the same throughout.
fn with_ending(word: &str, old: &str, new: &str) -> Option<String> {
    let Some(at) = old.find('*') else { return Some([word.strip_suffix(old)?, new].concat()) };
    let consonant = word
        .get(word.len().checked_sub(old.len() - at)?..)?
        .get(..1)
        .filter(|letter| !VOWELS.contains(letter))?;
    Some([word.strip_suffix(&old.replace('*', consonant))?, &new.replace('*', consonant)].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_forms(code: &str, one: &str, other: &str) -> [bool; 2] {
        let inflections = Inflections::of(Language::named(code).unwrap());
        [[one, other], [other, one]].map(|[a, b]| inflections.forms(a).iter().any(|form| form.word == b))
    }

    #[test]
    fn inflections_are_forms_of_each_other() {
        for (code, pairs) in [
            (
                "en",
                "horse horses, city cities, church churches, woman women, knife knives, swim swimming, dance dancing",
            ),
            ("de", "haus hauser, kirche kirchen, pferd pferde, rot roten, museum museen"),
            ("fr", "cheval chevaux, bateau bateaux, fleur fleurs, vert vertes"),
            ("nl", "boom bomen, kat katten, huis huizen, molen molens, schip schepen"),
            ("es", "caballo caballos, flor flores, cruz cruces"),
            ("cy", "llong llongau, mynydd mynyddoedd, pont bont, castell cestyll"),
            ("ar", "مصباح المصباح, لوحة لوحات, نحاس بالنحاس"),
        ] {
            for (one, other) in pairs.split(", ").filter_map(|pair| pair.split_once(' ')) {
                assert_eq!(are_forms(code, one, other), [true; 2], "{one} and {other}");
            }
        }
    }

    #[test]
    fn words_of_other_meanings_are_not() {
        let pairs = "animation animals, universe university, organ organic, car cared, car cares, new news, even evening, bas bass";
        for (one, other) in pairs.split(", ").filter_map(|pair| pair.split_once(' ')) {
            assert_eq!(are_forms("en", one, other), [false; 2], "{one} and {other}");
        }
    }
}
