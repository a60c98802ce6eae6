//! How likely one word is to have been typed for another.

/// What each slip costs. People double the wrong letter and guess at vowels far more often than they hit a wrong key.
const DOUBLING: u32 = 4;
const SWAP: u32 = 4;
/// Such as "yatch" for "yacht".
const MOVED_BY_TWO: u32 = 10;
const WRONG_VOWEL: u32 = 7;
const MISSING_VOWEL: u32 = 6;
const MISSING: u32 = 7;
const EXTRA_VOWEL: u32 = 7;
const EXTRA: u32 = 8;
const NEXT_KEY: u32 = 8;
const WRONG: u32 = 10;
const WRONG_START: u32 = 4;
/// For a word that is spelled as it sounds.
const BY_EAR: u32 = 5;

/// The most that a slip can cost which leaves a word sounding or looking much the same.
pub const SLIGHT: u32 = 5;
pub const ONE_SLIP: u32 = WRONG;
/// The most that one slip costs which is not a stray key.
pub const COMMON_SLIP: u32 = EXTRA;

pub const SHORTEST_STEM: usize = 4;
pub const LONGEST_ENDING: usize = 3;

/// Spellings of one sound, and what stands for each. The first that fits is taken.
const SOUNDS: &str = "ph=f ck=k qu=kw q=k x=ks sch=sk tch=ch ch=ch ge=je ay=a ai=a ce=se ci=si cy=si c=k z=s y=i wh=w wr=r kn=n gh= dg=j ee=i ea=i ie=i ei=i oo=u ou=u mb=m";

const KEY_ROWS: [&str; 3] = ["qwertyuiop", "asdfghjkl", "zxcvbnm"];

/// A word, ready to be compared with many.
pub struct Typed {
    letters: Vec<char>,
    sound: Vec<char>,
    mask: u32,
    sounds: Vec<(&'static str, &'static str)>,
}

impl Typed {
    pub fn new(word: &str) -> Self {
        let sounds: Vec<_> = SOUNDS.split(' ').filter_map(|pair| pair.split_once('=')).collect();
        Self { letters: word.chars().collect(), sound: sound_of(word, &sounds), mask: mask_of(word), sounds }
    }

    /// The most that a correction of so long a word may cost.
    pub fn most(&self) -> u32 {
        match self.letters.len() {
            ..=3 => SLIGHT + WRONG_START,
            4 => ONE_SLIP,
            5 => 12,
            6..=7 => 15,
            8..=9 => 20,
            _ => 23,
        }
    }

    fn cost_as_spelled(&self, meant: &str) -> u32 {
        distance(&self.letters, &meant.chars().collect::<Vec<_>>())
    }

    /// Whether two letters are swapped, or one is doubled or not: a finger's slip, which seldom makes a name.
    pub fn is_a_fumble_of(&self, meant: &str) -> bool {
        self.cost_as_spelled(meant) <= SWAP.max(DOUBLING)
    }

    pub fn lacks_a_letter_of(&self, meant: &str) -> bool {
        meant.chars().count() == self.letters.len() + 1 && self.cost_as_spelled(meant) <= MISSING
    }

    /// Whether it differs by one letter, and sounds the same.
    pub fn is_a_respelling_of(&self, meant: &str) -> bool {
        self.cost_as_spelled(meant) <= ONE_SLIP && self.sound == sound_of(meant, &self.sounds)
    }

    /// Whether the two are alike but for their last few letters, as two forms of one word are.
    pub fn shares_a_stem_with(&self, other: &str) -> bool {
        let shared = self.letters.iter().zip(other.chars()).take_while(|(own, other)| *own == other).count();
        shared >= SHORTEST_STEM && shared + LONGEST_ENDING >= self.letters.len().max(other.chars().count())
    }

    pub fn length(&self) -> usize {
        self.letters.len()
    }

    /// What it costs to take it for `meant`, if that is at most `most`.
    pub fn cost(&self, meant: &str, most: u32) -> Option<u32> {
        let is_near = meant.chars().count().abs_diff(self.letters.len()) <= 3
            && (mask_of(meant) ^ self.mask).count_ones() <= 2 + most / 6;
        if !is_near {
            return None;
        }
        let as_spelled = self.cost_as_spelled(meant);
        let can_be_said = self.letters.iter().any(|letter| is_vowel(*letter));
        // So few sounds are shared by too many words.
        let is_worth_hearing =
            can_be_said && self.letters.len() >= 4 && as_spelled > SLIGHT && as_spelled <= 3 * most;
        let as_heard =
            is_worth_hearing.then(|| BY_EAR + distance(&self.sound, &sound_of(meant, &self.sounds)) * 5 / 4);
        Some(as_spelled.min(as_heard.unwrap_or(u32::MAX))).filter(|cost| *cost <= most)
    }
}

/// Which letters it has.
fn mask_of(word: &str) -> u32 {
    word.chars().fold(0, |mask, letter| mask | 1 << (letter as u32 % 32))
}

fn sound_of(word: &str, sounds: &[(&str, &str)]) -> Vec<char> {
    let (mut sound, mut rest) =
        (Vec::new(), word.strip_suffix('e').filter(|stem| !stem.ends_with(['c', 'e'])).unwrap_or(word));
    while let Some(letter) = rest.chars().next() {
        let own = &rest[..letter.len_utf8()];
        let (spelled, heard) =
            sounds.iter().copied().find(|(spelled, _)| rest.starts_with(spelled)).unwrap_or((own, own));
        sound.extend(heard.chars());
        rest = &rest[spelled.len()..];
    }
    // The e of "ce" was kept only to soften the c.
    if word.ends_with("ce") {
        sound.pop();
    }
    sound.dedup();
    sound
}

fn is_vowel(letter: char) -> bool {
    "aeiouy".contains(letter)
}

fn cost_of_wrong(typed: char, meant: char) -> u32 {
    let are_neighbours =
        |pair: &[u8]| *pair == [typed as u8, meant as u8] || *pair == [meant as u8, typed as u8];
    match typed {
        _ if typed == meant => 0,
        _ if is_vowel(typed) && is_vowel(meant) => WRONG_VOWEL,
        'a'..='z' if KEY_ROWS.iter().any(|row| row.as_bytes().windows(2).any(are_neighbours)) => NEXT_KEY,
        _ => WRONG,
    }
}

/// Damerau and Levenshtein's, with a cost for each kind of slip.
fn distance(typed: &[char], meant: &[char]) -> u32 {
    let is_double = |word: &[char], at: usize| at > 0 && word[at] == word[at - 1];
    let extra = |at: usize| match typed[at] {
        _ if is_double(typed, at) => DOUBLING,
        letter if is_vowel(letter) => EXTRA_VOWEL,
        _ => EXTRA,
    };
    let missing = |at: usize| match meant[at] {
        _ if is_double(meant, at) => DOUBLING,
        letter if is_vowel(letter) => MISSING_VOWEL,
        _ => MISSING,
    };
    let width = meant.len() + 1;
    let mut costs = vec![0; width * (typed.len() + 1)];
    for (row, column) in (0..=typed.len()).flat_map(|row| (0..width).map(move |column| (row, column))).skip(1)
    {
        let from = |up: usize, left: usize| costs[(row - up) * width + column - left];
        let mut best = u32::MAX;
        if row > 0 {
            best = from(1, 0) + extra(row - 1);
        }
        if column > 0 {
            best = best.min(from(0, 1) + missing(column - 1));
        }
        if row > 0 && column > 0 {
            let (own, other) = (typed[row - 1], meant[column - 1]);
            best = best.min(from(1, 1) + cost_of_wrong(own, other));
            if row > 1 && column > 1 && own == meant[column - 2] && other == typed[row - 2] {
                best = best.min(from(2, 2) + SWAP);
            }
            if let ([.., a, b, c], [.., x, y, z]) = (&typed[..row], &meant[..column])
                && ([a, b, c] == [y, z, x] || [a, b, c] == [z, x, y])
            {
                best = best.min(from(3, 3) + MOVED_BY_TWO);
            }
        }
        costs[row * width + column] = best;
    }
    let keeps_start =
        typed.first() == meant.first() || (typed.first() == meant.get(1) && typed.get(1) == meant.first());
    costs[costs.len() - 1] + if keeps_start { 0 } else { WRONG_START }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cost(typed: &str, meant: &str) -> Option<u32> {
        let typed = Typed::new(typed);
        typed.cost(meant, typed.most())
    }

    #[test]
    fn a_word_that_sounds_right_is_a_slight_slip() {
        for (typed, meant) in
            [("fotograf", "photograph"), ("shallot", "shalott"), ("nite", "night"), ("brigde", "bridge")]
        {
            assert!(
                cost(typed, meant).is_some_and(|cost| cost <= SLIGHT),
                "{typed}: {:?}",
                cost(typed, meant)
            );
        }
    }

    #[test]
    fn a_different_word_is_no_slip() {
        for (typed, meant) in
            [("cat", "hat"), ("saint", "paint"), ("zebra", "cobra"), ("mt", "mm"), ("xqzv", "cxxv")]
        {
            assert_eq!(cost(typed, meant), None, "{typed}");
        }
    }
}
