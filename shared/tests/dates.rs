mod support;

use proptest::prelude::*;
use vitrine_shared::dates::{Column, Dating, Doubt, day_in_year, read, years};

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

fn assert_years(cases: &[(&str, i32, i32)]) {
    for (text, first, last) in cases {
        assert_eq!(years(text), Some([*first, *last]), "{text}");
    }
}

#[test]
fn iso_8601_and_edtf_give_their_years() {
    assert_years(&[
        ("1912-06", 1912, 1912),
        ("1998-05", 1998, 1998),
        ("1950-00", 1950, 1950),
        ("1916-W18-3", 1916, 1916),
        ("1916-05-03T10:15:00-04:00", 1916, 1916),
        ("+1850-00-00T00:00:00Z", 1850, 1850),
        ("-12000-01-01", -12_000, -12_000),
        ("1901-05/1903-02", 1901, 1903),
        ("1914-07-28/1918-11-11", 1914, 1918),
        ("1914/P4Y", 1914, 1918),
        ("1884?/1904-06~", 1884, 1904),
        ("?1904-06-~11", 1904, 1904),
        ("1904%", 1904, 1904),
        ("19XX", 1900, 1999),
        ("1XXX-12", 1000, 1999),
        ("156X-12-25", 1560, 1569),
        ("1904-XX-XX", 1904, 1904),
        ("1900-05-03/07", 1900, 1900),
        ("1900-05-03/06-01", 1900, 1900),
        ("18XX/191X", 1800, 1919),
        ("1950-21", 1950, 1950),
        ("1950-24/1952-22", 1950, 1952),
        ("[1667,1668,1670..1672]", 1667, 1672),
        ("{1760, 1761-12}", 1760, 1761),
        ("Y-250000", -250_000, -250_000),
        ("Y-17E7", -170_000_000, -170_000_000),
        ("1950S2", 1900, 1999),
        ("-0500/-0401", -500, -401),
        ("-01XX", -199, -100),
        ("-0030/0014", -30, 14),
    ]);
    for (text, years) in [
        ("1885/..", [1885, 1910]),
        ("1885-04/", [1885, 1910]),
        ("1885/9999", [1885, 1910]),
        ("../1885-04-12", [1860, 1885]),
        ("[..1760-12-03]", [1735, 1760]),
        ("[1760-01,1760-12..]", [1760, 1785]),
    ] {
        assert_eq!(read(text), Some(Dating { years, is_open: true }), "{text}");
    }
    for text in ["XXXX", "XXXX-05-03", "0000-00-00", "9999-12-31", "../..", "Y170000002", "Y-9E99", "[]"] {
        assert_eq!(years(text), None, "{text}");
    }
}

#[test]
fn a_year_may_have_a_thousands_mark() {
    for text in ["1,921", "1.921", "1 921", "1\u{A0}921", "1'921", "ca. 1.921", "Vers 1921"] {
        assert_eq!(years(text), Some([1921; 2]), "{text}");
    }
    assert_years(&[
        ("1,914-1,918", 1914, 1918),
        ("12,500 BC", -12_500, -12_500),
        ("250 000 BC", -250_000, -250_000),
        ("1,500,000 BC", -1_500_000, -1_500_000),
        ("Dynasty 26 600 BC", -600, -600),
        ("3.5.850", 850, 850),
        ("Vers 1473", 1473, 1473),
    ]);
}

#[test]
fn hijri_years_are_converted() {
    assert_years(&[
        ("1250 AH", 1834, 1835),
        ("A.H. 1250", 1834, 1835),
        ("1250 H.", 1834, 1835),
        ("١٢٥٠ هـ", 1834, 1835),
        ("12 Rajab 1250 AH", 1834, 1835),
        ("1 AH", 622, 623),
        ("1429 AH", 2008, 2008),
        ("1250-55 AH", 1834, 1840),
        ("AH 1000-1100", 1591, 1689),
        ("7th century AH", 1204, 1301),
        ("1250 AH (1835)", 1835, 1835),
        ("1834/1250 AH", 1834, 1834),
        ("AH 1020/1611", 1611, 1611),
        ("1250 AH, rebound 1900", 1834, 1835),
        ("2. H. 19. Jh.", 1850, 1899),
    ]);
}

#[test]
fn a_column_settles_a_month_or_a_range() {
    let doubt = Some(Doubt::MonthOrRange);
    for (others, text, years, doubt) in [
        (&["1916-05-03"][..], "1912-06", [1912, 1912], None),
        (&["1916-05-03"], "1901-05", [1901, 1901], None),
        (&["1985-03"], "1901-05", [1901, 1901], None),
        (&["1914-18"], "1901-05", [1901, 1905], None),
        (&["1914-18"], "1912-06", [1912, 2006], doubt),
        (&["1914-18", "1916-05-03"], "1901-05", [1901, 1905], doubt),
        (&["1914-18", "1916-05-03"], "1912-06", [1912, 1912], None),
        (&["1850"], "1901-05", [1901, 1905], doubt),
        (&["1916-05-03"], "1914-18", [1914, 1918], None),
        (&["1916-05-03"], "1914-21", [1914, 1921], None),
        (&["19XX"], "2001-21", [2001, 2001], doubt),
        (&["19XX"], "1950-21", [1950, 1950], None),
    ] {
        let reading = others.iter().chain([&text]).collect::<Column>().read(text).unwrap();
        assert_eq!((reading.dating.years, reading.doubt), (years, doubt), "{text} among {others:?}");
    }
}

#[test]
fn a_column_settles_whether_the_day_is_first() {
    let doubt = Some(Doubt::DayOrMonthFirst);
    for (others, text, month, day, doubt) in [
        (&["14/5/1874"][..], "3/5/1916", 5, 3, None),
        (&["5/14/1874"], "3/5/1916", 3, 5, None),
        (&["5/14/1874", "14/5/1874"], "3/5/1916", 5, 3, doubt),
        (&[], "3/5/1916", 5, 3, doubt),
        (&[], "3.5.1916", 5, 3, None),
        (&[], "5/5/1916", 5, 5, None),
        (&["1916-05-03"], "1901-05", 5, 0, None),
    ] {
        let column: Column = others.iter().collect();
        let found = (column.day_in_year(text), column.read(text).unwrap().doubt);
        assert_eq!(found, (Some(month * 32 + day), doubt), "{text} among {others:?}");
    }
}

#[test]
fn the_first_date_gives_its_day() {
    let third_of_may = "1916-05-03|1916-05-03T10:00:00Z|19160503|1916/05/03|3 May 1916|May 3rd, 1916|3.5.1916|\
        3. Mai 1916|Wednesday the 3rd of May, 1916|1916 May 3|1916, 3 May|03-May-1916|03MAY1916|3.V.1916|\
        3 de mayo de 1916|3 mei 1916|3 maggio 1916|den 3 maj 1916|3ydd o Fai 1916|1916年5月3日|大正5年5月3日|\
        3-5 May 1916|May 3-5, 1916|3 May 1916 - 2 June 1917|1916-05-03/1917-01-01|[3 May 1916?]";
    for text in third_of_may.split('|') {
        assert_eq!(day_in_year(text), Some(5 * 32 + 3), "{text}");
    }
    for text in
        ["May 1916", "1916-05", "1916-05-00", "05/1916", "May-June 1916", "1916 May", "1901-05/1902-01"]
    {
        assert_eq!(day_in_year(text), Some(5 * 32), "{text}");
    }
    assert_eq!(day_in_year("1er août 1914"), Some(8 * 32 + 1));
    assert_eq!(day_in_year("12/25/1914"), Some(12 * 32 + 25));
    assert_eq!(day_in_year("25 Rhagfyr 1914"), Some(12 * 32 + 25));
    let no_month = "|1916|c.1997–9|1997-9|1914-18|1901-05|19th century|1850, may be later|1916-00-00|1950-21|\
        1850, reprinted 3 May 1916|1915 - May 1916|1916-02-31|Henry V 1415|5-10 BC";
    for text in no_month.split('|') {
        assert_eq!(day_in_year(text), None, "{text}");
    }
}

proptest! {
    #![proptest_config(support::seeded(2000))]

    #[test]
    fn no_text_panics_or_runs_backwards(text in "([0-9]{1,7}|th |s| century| millennium| BC| AD|late |vor |XIXe|世紀|明治|quarter |[-/,()é ]|\\PC){0,9}") {
        prop_assert!(years(&text).is_none_or(|[first, last]| first <= last));
    }

    #[test]
    fn nothing_like_edtf_panics_or_runs_backwards(
        texts in prop::collection::vec("([0-9]{4}|[0-9]{1,2}|[0-9]{9,20}|,000| AH|May|月|\\.\\.|[-/XYESTPW?~%,.{}\\[\\] ]|\\PC){0,8}", 1..4),
    ) {
        let column: Column = texts.iter().collect();
        for text in &texts {
            prop_assert!(column.read(text).is_none_or(|own| own.dating.years[0] <= own.dating.years[1]));
            prop_assert!(column.day_in_year(text).is_none_or(|day| (32..13 * 32).contains(&day)));
        }
    }

    #[test]
    fn a_day_reads_the_same_however_it_is_written(year in 1000..2100, month in 1..=12_u16, day in 1..=28_u16) {
        let names = "Ionawr February März avril mei junio luglio augusti Sept. Hydref Nov décembre";
        let name = names.split(' ').nth(usize::from(month) - 1).unwrap();
        for text in [
            format!("{year}-{month:02}-{day:02}"),
            format!("{year}-{month:02}-{day:02}~"),
            format!("{day}.{month}.{year}"),
            format!("{day} {name} {year}"),
            format!("{name} {day}, {year}"),
        ] {
            prop_assert_eq!((years(&text), day_in_year(&text)), (Some([year; 2]), Some(month * 32 + day)), "{}", text);
        }
    }
}
