mod support;

use proptest::prelude::*;
use vitrine_shared::dates::years;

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
    ] {
        assert_eq!(years(text), Some([first, last]), "{text}");
    }
    for text in ["n.d.", "date not known", "", "Plate 12", "18th Dynasty", "44197", "99999999999"] {
        assert_eq!(years(text), None, "{text}");
    }
}

proptest! {
    #![proptest_config(support::seeded(2000))]

    #[test]
    fn no_text_panics_or_runs_backwards(text in "([0-9]{1,7}|th |s| century| millennium| BC| AD|late |[-/,()é ]|\\PC){0,9}") {
        prop_assert!(years(&text).is_none_or(|[first, last]| first <= last));
    }
}
