use url::Url;
use vitrine_shared::config::Config;

const SOURCE: &str = "[[source]]\nname = 'art'\nkind = 'ibase'\nurl = 'http://repository.test:8080/s'\n";

#[test]
fn mistakes_are_named_with_their_line() {
    for (text, expected) in [
        (format!("{SOURCE}hide_feilds = []"), "line 5: unknown key `hide_feilds`"),
        (format!("[cache]\nfresh = 'long'\n{SOURCE}"), "line 2: invalid type"),
        (format!("{SOURCE}timeout = 60"), "line 5: timeout is in seconds"),
        (format!("{SOURCE}page_sizes = [0]"), "line 5: a page size"),
        (format!("{SOURCE}query_charset = 'klingon'"), "line 5: \"klingon\" is not a known charset"),
        (
            format!("{SOURCE}media_hosts = ['http://store.test']"),
            "line 5: \"http://store.test\" is not a host",
        ),
        (format!("{SOURCE}password = 'sesame'"), "line 5: credentials do not go"),
        (SOURCE.replace("//", "//staff:sesame@"), "line 4: credentials do not go"),
        (SOURCE.replace("http://", ""), "line 4: this must be a whole address"),
        (SOURCE.replace("/s'", "/s?Criteria=x'"), "source \"art\": take \"Criteria\" out"),
        (
            format!("allowed_origins = ['https://a.test/page']\n{SOURCE}"),
            "line 1: \"https://a.test/page\" is not an origin",
        ),
        (format!("{SOURCE}{}", SOURCE.replace("art", "ART")), "two sources are named"),
        (format!("version = 2\nnew_key = 1\n{SOURCE}"), "the file is version 2"),
        ("[labels]\nmedium = 3".into(), "line 2: invalid type: integer `3`, expected text in quotes"),
        ("[labels]\nsize = { welsh = 'Maint' }".into(), "line 2: \"welsh\" is not a language tag"),
        ("[labels]\nmedium = ' '".into(), "line 1: the label of \"medium\" is empty"),
        ("[labels]\nMedium = 'A'\nmedium = 'B'".into(), "line 1: \"medium\" is labelled twice"),
        ("[site]\nname = {}".into(), "line 2: invalid length 0"),
        (String::new(), "there is no source"),
    ] {
        let message = Config::parse(&text).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message:?} should start {expected:?}");
        assert!(!message.contains("sesame"));
    }
}

#[test]
fn origins_match_whole_host_names() {
    let config =
        Config::parse(&format!("allowed_origins = ['https://*.Example.org', 'http://a.test:80/']\n{SOURCE}"))
            .unwrap();
    let allows = |origin| config.allowed_origins.iter().flatten().any(|rule| rule.matches(origin));
    for origin in ["https://www.example.org", "https://a.b.example.org", "http://a.test"] {
        assert!(allows(origin), "{origin}");
    }
    for origin in [
        "https://example.org",
        "https://badexample.org",
        "http://www.example.org",
        "https://www.example.org:444",
        "https://www.example.org.bad.test",
        "https://bad.test/.example.org",
        "null",
    ] {
        assert!(!allows(origin), "{origin}");
    }
}

#[test]
fn media_hosts_hold_to_their_ports_and_get_no_log_in_unasked() {
    let source = Config::parse(&format!("{SOURCE}media_hosts = ['Store.test', 'films.test:80']"))
        .unwrap()
        .sources
        .remove(0);
    for (address, allowed, log_in) in [
        ("http://repository.test:8080/a", true, true),
        ("http://repository.test:9/a", false, false),
        ("http://store.test:81/a", true, false),
        ("http://films.test/a", true, false),
        ("http://films.test:81/a", false, false),
        ("ftp://store.test/a", false, false),
    ] {
        let url = Url::parse(address).unwrap();
        assert_eq!(
            (source.allows_media(&url), source.sends_credentials_to(&url)),
            (allowed, log_in),
            "{address}"
        );
    }
}

#[test]
fn a_site_speaks_its_first_language_and_can_be_put_in_another() {
    let text = "[site]\nlanguages = ['cy', 'en', 'de']\nname = { en = 'Museum', cy = 'Amgueddfa' }\nnotice = 'Gofal'\n\
                [[site.action]]\nlabel = { cy = 'Holi', en = 'Enquire' }\nurl = '/ask'";
    let site = Config::parse(text).unwrap().site;
    let said = |lang| {
        let site = site.in_language(lang);
        [site.language, site.name, site.notice, site.actions[0].label.clone()]
    };
    assert_eq!(said(""), ["cy", "Amgueddfa", "Gofal", "Holi"]);
    assert_eq!(said("en-GB"), ["en-GB", "Museum", "Gofal", "Enquire"]);
    assert_eq!(said("de"), ["de", "Amgueddfa", "Gofal", "Holi"]);
}
