mod support;

use proptest::prelude::*;
use vitrine_shared::dates::{Dating, read, years};

#[test]
fn museum_dates_become_ranges() {
    for (text, first, last) in [
        ("1851", 1851, 1851),
        ("c.1997–9", 1997, 1999),
        ("?c. 1810", 1810, 1810),
        ("1890/91", 1890, 1891),
        ("1899-01", 1899, 1901),
        ("1764–96", 1764, 1796),
        ("1795–c. 1805", 1795, 1805),
        ("1967 or 1968", 1967, 1968),
        ("1975, printed 2004", 1975, 1975),
        ("1920s", 1920, 1929),
        ("1870-80's", 1870, 1889),
        ("late 1740s", 1746, 1749),
        ("1800s", 1800, 1899),
        ("Utf. 1590-talet", 1590, 1599),
        ("16th century", 1500, 1599),
        ("late 16th century", 1566, 1599),
        ("Mid–17th century", 1633, 1665),
        ("mid/late nineteenth-century", 1833, 1899),
        ("14th/15th century", 1300, 1499),
        ("Late 17th–early 18th century", 1666, 1732),
        ("first half of the 19th century", 1800, 1849),
        ("19. Jahrhundert", 1800, 1899),
        ("700-500 BC", -700, -500),
        ("2000 BC- 200 AD", -2000, 200),
        ("A.D. 79", 79, 79),
        ("c. 10,000 B.C.E.", -10_000, -10_000),
        ("5th century BC", -500, -401),
        ("3rd millennium BC", -3000, -2001),
        ("May 14, 1874", 1874, 1874),
        ("14 May 1874 - 2 June 1875", 1874, 1875),
        ("1901-05-14", 1901, 1901),
        ("1985-03", 1985, 1985),
        ("14/05/1874", 1874, 1874),
        ("1645.0", 1645, 1645),
        ("Some dynasty (1644–1911), 1895", 1895, 1895),
        ("20th Dynasty (1185-1070 BC)", -1185, -1070),
        ("c. 60-410", 60, 410),
        ("Middle Kingdom, c. 2040-1640", -2040, -1640),
        ("1890-1880", 1880, 1890),
        ("-0332-01-01", -332, -332),
        ("-500 - -400", -500, -400),
        ("0079-08-24", 79, 79),
        ("19040215", 1904, 1904),
        ("2024-01-01T00:00:00Z", 2024, 2024),
        ("[185-?]", 1850, 1859),
        ("18uu", 1800, 1899),
        ("C19", 1800, 1899),
        ("19th c.", 1800, 1899),
        ("A.H. 1020/A.D. 1611", 1611, 1611),
        ("between 1850 and 1860", 1850, 1860),
        ("1850, after a design of 1700", 1850, 1850),
        ("2,500 BC", -2500, -2500),
    ] {
        assert_eq!(years(text), Some([first, last]), "{text}");
    }
    for text in ["n.d.", "date not known", "", "Plate 12", "18th Dynasty", "44197", "99999999999"] {
        assert_eq!(years(text), None, "{text}");
    }
}

#[test]
fn before_a_year_is_not_that_year() {
    for (text, first, last) in [
        ("before 1800", 1775, 1799),
        ("pre-1800", 1775, 1799),
        ("by 1800", 1775, 1800),
        ("after 1800", 1801, 1825),
        ("1800 or later", 1800, 1825),
        ("1902 (nach)", 1903, 1927),
        ("avant 1800", 1775, 1799),
        ("1800年以前", 1775, 1800),
    ] {
        assert_eq!(read(text), Some(Dating { years: [first, last], is_open: true }), "{text}");
    }
    assert_eq!(read("after 1850 - before 1860"), Some(Dating { years: [1850, 1860], is_open: false }));
}

#[test]
fn date_words_work_in_other_languages() {
    for (text, first, last) in [
        ("1903 (um)", 1903, 1903),
        ("1850 bis 1860", 1850, 1860),
        ("2. Hälfte 19. Jh.", 1850, 1899),
        ("Ende des 18. Jahrhunderts", 1766, 1799),
        ("1920er Jahre", 1920, 1929),
        ("3. Jh. v. Chr.", -300, -201),
        ("XIXe siècle", 1800, 1899),
        ("1er quart du 20e siècle", 1900, 1924),
        ("années 1960", 1960, 1969),
        ("14 mai 1874 - 2 juin 1875", 1874, 1875),
        ("vers 300 av. J.-C.", -300, -300),
        ("tweede helft 17de eeuw", 1650, 1699),
        ("jaren 60", 1960, 1969),
        ("siglo XVII", 1600, 1699),
        ("siglos XIV-XV", 1300, 1499),
        ("finales del s. XVIII", 1766, 1799),
        ("prima metà del XVI secolo", 1500, 1549),
        ("sec. XV", 1400, 1499),
        ("200 a.C. - 100 d.C.", -200, 100),
        ("1800-talets början", 1800, 1832),
        ("andra hälften av 1700-talet", 1750, 1799),
        ("江戸時代・18世紀後半", 1750, 1799),
        ("明治30年頃", 1897, 1897),
        ("昭和元年", 1926, 1926),
        ("１９２３年５月１日", 1923, 1923),
        ("1920年代", 1920, 1929),
        ("紀元前3世紀", -300, -201),
    ] {
        assert_eq!(years(text), Some([first, last]), "{text}");
    }
}

proptest! {
    #![proptest_config(support::seeded(2000))]

    #[test]
    fn no_text_panics_or_runs_backwards(text in "([0-9]{1,7}|th |s| century| millennium| BC| AD|late |vor |XIXe|世紀|明治|quarter |[-/,()é ]|\\PC){0,9}") {
        prop_assert!(years(&text).is_none_or(|[first, last]| first <= last));
    }
}
