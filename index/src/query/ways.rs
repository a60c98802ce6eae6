//! The other words that a term may stand for: inflected, respelled, written out, joined, or a maker's initials.

use vitrine_shared::language::{Inflections, Language};

use super::term::{Need, Rules, Term, Way, weight};
use crate::alphabet::{Alphabet, is_of_letters};

/// The most letters that are taken for initials when they have no stops between them.
const INITIALS: usize = 4;

/// The word at this weight, and its inflections at less.
pub fn forms_of(word: &str, own_weight: u8, language: Language, inflections: &Inflections) -> Vec<Way> {
    let forms = match language.of_word(word) {
        _ if word.starts_with(|c: char| c.is_ascii_digit()) => {
            return vec![Way::Word { word: word.into(), weight: own_weight }];
        }
        other if other != language => Inflections::of(other).forms(word),
        _ => inflections.forms(word),
    };
    let way = |(at, form): (usize, vitrine_shared::language::Form)| {
        let share = match (at, form.is_distant) {
            (0, _) => weight::TYPED,
            (_, false) => weight::INFLECTED,
            (_, true) => weight::DISTANT_FORM,
        };
        Way::Word { word: form.word, weight: (own_weight * share).div_ceil(weight::TYPED) }
    };
    forms.into_iter().enumerate().map(way).collect()
}

pub(super) fn add_alternatives(terms: &mut [Term], rules: Rules, inflections: &Inflections) {
    let forms = |word: &str, weight| forms_of(word, weight, rules.language, inflections);
    for term in terms.iter_mut().filter(|term| !term.is_literal && term.need != Need::None) {
        for spelling in rules.language.other_spellings(&term.text) {
            term.ways.extend(forms(&spelling, weight::RESPELLED));
        }
    }
    let built_in = rules.language.entries("same");
    for group in built_in.iter().copied() {
        add_synonyms(terms, group, &|word| vec![Way::Word { word: word.into(), weight: weight::SYNONYM }]);
    }
    for group in rules.synonyms {
        add_synonyms(terms, group, &|word| forms(word, weight::SYNONYM));
    }
    for at in 1..terms.len() {
        if terms[at - 1..=at].iter().all(is_open) {
            add_joined(&mut terms[at - 1..=at], &forms);
            add_regnal_number(terms, at, &built_in);
        }
    }
    add_initials(terms);
}

fn is_open(term: &Term) -> bool {
    !term.is_literal && term.need != Need::Excluded
}

/// `group` is such as `ww1=first_world_war`.
fn add_synonyms(terms: &mut [Term], group: &str, ways_of_word: &dyn Fn(&str) -> Vec<Way>) {
    let is_typed = |term: &Term, word: &str| {
        let is_form =
            |way: &Way| matches!(way, Way::Word { word: own, weight: weight::INFLECTED.. } if own == word);
        term.ways.iter().any(is_form) && !term.is_literal || term.text == word && !term.text.is_ascii()
    };
    for own in group.split('=') {
        let length = own.split('_').count();
        for start in 0..(terms.len() + 1).saturating_sub(length) {
            let run = &mut terms[start..start + length];
            if !run.iter().zip(own.split('_')).all(|(term, word)| is_typed(term, word)) {
                continue;
            }
            for other in group.split('=').filter(|other| *other != own) {
                let words = Alphabet::with(Vec::new()).words(other);
                let ways = if words.len() > 1 {
                    vec![Way::Phrase { words, weight: weight::SYNONYM }]
                } else {
                    ways_of_word(other)
                };
                run.iter_mut().for_each(|term| term.ways.extend(ways.clone()));
            }
        }
    }
}

/// "water colour" may be "watercolour", "10,000" may be "10000", and "o'conor" "oconor".
fn add_joined(pair: &mut [Term], forms: &dyn Fn(&str, u8) -> Vec<Way>) {
    let is_number = |term: &Term| term.text.bytes().all(|byte| byte.is_ascii_digit());
    let is_two_numbers = pair.iter().all(is_number) && pair[1].text.len() != 3;
    if is_two_numbers || pair[1].need == Need::None || pair[0].text.len() + pair[1].text.len() < 4 {
        return;
    }
    // Only as a whole word, so that "a new" does not become "anew".
    if pair[0].need == Need::None && pair[0].text.len() < 2 {
        return;
    }
    let joined = [pair[0].text.as_str(), &pair[1].text].concat();
    let mut ways = forms(&joined, weight::JOINED);
    for spelling in Language::ENGLISH.other_spellings(&joined) {
        ways.extend(forms(&spelling, weight::JOINED));
    }
    pair.iter_mut().for_each(|term| term.ways.extend(ways.clone()));
}

/// "Henry 8", "Henry the 8th" and "Henry the Eighth" are "Henry VIII".
fn add_regnal_number(terms: &mut [Term], at: usize, same: &[&str]) {
    let typed = terms[at].text.as_str();
    let in_figures =
        same.iter().find(|group| group.split('=').any(|own| own == typed)).map_or(typed, |group| group);
    let number = crate::text::runs(in_figures).first().and_then(|digits| digits.parse::<usize>().ok());
    if let Some(numeral) =
        number.and_then(|number| Language::ENGLISH.entries("numerals").get(number.checked_sub(1)?).copied())
    {
        let Some(name) =
            terms[..at].iter().rfind(|term| term.need != Need::None).map(|term| term.text.clone())
        else {
            return;
        };
        terms[at].ways.push(Way::Phrase { words: vec![name, numeral.into()], weight: weight::REGNAL });
    }
}

/// "JMW Turner", "J.M.W. Turner" and "Turner JMW".
fn add_initials(terms: &mut [Term]) {
    let is_letters = |term: &Term| is_open(term) && is_of_letters(&term.text);
    let is_single = |term: &Term| is_letters(term) && term.text.chars().count() == 1;
    let mut start = 0;
    while start < terms.len() {
        let end = start + terms[start..].iter().take_while(|term| is_single(term)).count().max(1);
        let letters: String = terms[start..end].iter().map(|term| term.text.as_str()).collect();
        if is_letters(&terms[start]) && letters.chars().count() <= INITIALS {
            for neighbour in [Some(end), start.checked_sub(1)].into_iter().flatten() {
                let Some(name) = terms
                    .get(neighbour)
                    .filter(|term| is_letters(term) && term.is_needed() && term.text.len() > 2)
                else {
                    continue;
                };
                let way = Way::Initials { letters: letters.clone(), name: name.text.clone() };
                terms[start..end].iter_mut().for_each(|term| term.ways.push(way.clone()));
            }
        }
        start = end;
    }
}
