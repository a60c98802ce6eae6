//! The months' names in English, German, French, Dutch, Spanish, Italian, Swedish and Welsh.
//!
//! They are a `match`, and no word list, since every word of every record's date is looked up.

const LONGEST_NAME: usize = 10;

/// From 1 for January. Case and accents make no difference. Welsh names come with their mutations.
pub fn month_named(word: &str) -> Option<u8> {
    let (mut letters, mut length) = ([0; LONGEST_NAME], 0);
    for letter in word.chars() {
        *letters.get_mut(length)? = match letter {
            'é' | 'É' => b'e',
            'û' | 'Û' => b'u',
            'ä' | 'Ä' => b'a',
            _ => u8::try_from(letter).ok()?.to_ascii_lowercase(),
        };
        length += 1;
    }
    Some(match &letters[..length] {
        b"january" | b"jan" | b"januar" | b"janner" | b"janvier" | b"janv" | b"januari" | b"enero" => 1,
        b"ene" | b"gennaio" | b"gen" | b"ionawr" => 1,
        b"february" | b"feb" | b"februar" | b"febr" | b"fevrier" | b"fevr" | b"fev" | b"februari" => 2,
        b"febrero" | b"febbraio" | b"chwefror" | b"chwef" => 2,
        b"march" | b"mar" | b"marz" | b"maerz" | b"mars" | b"maart" | b"mrt" | b"marzo" => 3,
        b"mawrth" | b"fawrth" => 3,
        b"april" | b"apr" | b"avril" | b"avr" | b"abril" | b"abr" | b"aprile" | b"ebrill" => 4,
        b"may" | b"mai" | b"mei" | b"mayo" | b"maggio" | b"mag" | b"maj" | b"fai" => 5,
        b"june" | b"jun" | b"juni" | b"juin" | b"junio" | b"giugno" | b"giu" | b"mehefin" | b"fehefin" => 6,
        b"july" | b"jul" | b"juli" | b"juillet" | b"juil" | b"julio" | b"luglio" | b"lug" => 7,
        b"gorffennaf" | b"orffennaf" => 7,
        b"august" | b"aug" | b"aout" | b"augustus" | b"agosto" | b"ago" | b"augusti" | b"awst" => 8,
        b"september" | b"sep" | b"sept" | b"septembre" | b"septiembre" | b"settembre" | b"set" => 9,
        b"medi" | b"fedi" => 9,
        b"october" | b"oct" | b"oktober" | b"okt" | b"octobre" | b"octubre" | b"ottobre" | b"ott" => 10,
        b"hydref" => 10,
        b"november" | b"nov" | b"novembre" | b"noviembre" | b"tachwedd" | b"dachwedd" => 11,
        b"december" | b"dec" | b"dezember" | b"dez" | b"decembre" | b"diciembre" | b"dicembre" | b"dic" => 12,
        b"rhagfyr" | b"ragfyr" => 12,
        _ => return None,
    })
}

/// Names that are everyday words too, as in "1850, may be later".
pub fn is_also_a_word(name: &str) -> bool {
    name == "may" || ["set", "ago", "gen", "mag"].iter().any(|word| name.eq_ignore_ascii_case(word))
}
