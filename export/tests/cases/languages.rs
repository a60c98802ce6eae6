//! Several languages in one build.

use serde_json::json;
use vitrine_shared::Item;

use crate::support::*;

const BOTH: &str = "[site]\nlanguages = [\"en\", \"cy\"]\n";

/// Reads it, and then again with the plan that came of it.
#[track_caller]
fn read_twice(name: &str, content: &str, site: &str, export: &str) -> Read {
    let file = file_with(name, content);
    let read = read_with(&file, &format!("{site}[export]\n{export}"));
    assert_eq!(read_with(&file, &format!("{site}{}", read.plan)).items, read.items, "{}", read.plan);
    read
}

#[track_caller]
fn bilingual(lines: &[&str], export: &str) -> Read {
    read_twice("objects.csv", &csv(lines), BOTH, export)
}

fn welsh(item: &Item) -> Item {
    item.in_language("cy", "en")
}

fn labelled(item: &Item) -> Vec<String> {
    item.fields.iter().map(|own| format!("{}={}/{}", own.label, own.values.join("|"), own.lang)).collect()
}

#[test]
fn columns_pair_up_however_the_language_is_marked() {
    for pattern in ["# (cy)", "#_cy", "# [cy]", "#@cy", "#.cy", "cy_#", "# (Welsh)", "# (Cymraeg)", "Welsh #"]
    {
        for first in ["#", "# (en)"] {
            let [title, medium] =
                ["Title", "Medium"].map(|name| format!("{first},{pattern}").replace('#', name));
            let read = bilingual(&[&format!("id,{title},{medium}"), "1,Jug,Jwg,Clay,Clai"], "");
            let item = &read.items[0];
            assert_eq!((&*item.title, labelled(item)), ("Jug", vec!["Medium=Clay/".into()]), "{title}");
            assert_eq!((&*welsh(item).title, labelled(&welsh(item))), ("Jwg", vec!["Medium=Clai/".into()]));
            assert_matches(&read.summary, r#"Translations: "Title.*\(en\) with ".*\(cy\); "Medium"#);
        }
    }
}

#[test]
fn what_is_only_in_another_language_stands_in_and_is_marked() {
    let read = bilingual(
        &[
            "id,Title,Title (cy),Type,Type (cy),Inscription (cy),Date",
            "1,,Jwg,,Crochenwaith,Cofiwch,1850",
            "2,Bowl,,Pottery,,,1900",
        ],
        "",
    );
    let [jug, bowl] = &read.items[..] else { panic!() };
    assert_eq!([&jug.title, &jug.langs.title, &jug.langs.item_type], ["Jwg", "cy", "cy"]);
    assert_eq!(labelled(jug), ["Date=1850/", "Inscription=Cofiwch/cy"]);
    assert_eq!((&*jug.translations[0].title, jug.translations[0].fields.len()), ("Jwg", 1));
    assert!(bowl.translations.is_empty() && bowl.langs.is_empty());
}

#[test]
fn an_unmarked_column_is_in_the_language_that_is_left() {
    let site = "[site]\nlanguages = [\"cy-GB\", \"en\"]\n";
    let read = read_twice("a.csv", "id,Title,Title (cy)\n1,Jug,Jwg\n2,Bowl,\n", site, "");
    assert_eq!(read.each(|item| [&item.title, &item.langs.title]), [["Jwg", ""], ["Bowl", "en"]]);
    assert_eq!([&read.items[0].translations[0].lang, &read.items[0].translations[0].title], ["en", "Jug"]);
}

#[test]
fn the_config_pairs_others_and_their_headings_are_their_labels() {
    let pairs = r#"translations = { cy = { Title = "Teitl", Medium = "Cyfrwng" } }"#;
    let read = bilingual(&["id,Teitl,Title,Medium,Cyfrwng", "1,Jwg,Jug,Clay,Clai"], pairs);
    assert_eq!((read.titles(), labelled(&read.items[0])), (vec!["Jug"], vec!["Medium=Clay/".into()]));
    assert_eq!(labelled(&welsh(&read.items[0])), ["Cyfrwng=Clai/"]);
    let file = file_with("a.csv", "id,Title\n1,Jug\n");
    assert_matches(&refusal(&file, &format!("{BOTH}[export]\n{pairs}")), "no column is so called");
    assert_matches(&refusal(&file, &format!("[export]\n{pairs}")), "two or more `languages`");
}

#[test]
fn with_one_language_a_notice_says_how_to_pair() {
    let read = read_csv(&["id,Title,Title (cy),Object,Object id", "1,Jug,Jwg,Jug,7"]);
    assert_eq!(read.labels()[0], "Title (cy)");
    assert_matches(
        &read.summary,
        r#""Title" and "Title \(cy\)"; to pair them, set `languages = \["en", "cy"\]`"#,
    );
}

#[test]
fn nothing_that_is_held_back_is_published_in_either_language() {
    let read = bilingual(
        &[
            "id,Title,Title (cy),Public,Donor,Donor (cy),Mark,Mark (cy),History,History (cy),Extra,Extra (cy)",
            "1,Jug,Jwg,yes,PLANT1,PLANT2,Plantthree Ltd,Plantfour Cyf,By Plantfour Cyf,Gan Plantthree Ltd,PLANT5,PLANT6",
            "2,Cup,Cwpan,yes,,,,,Staff only: PLANT7,Dim ond PLANT8,,",
            "3,Mug,Myg,yes,,,,,Only PLANT9,Staff only: PLANT10,,",
            "4,Pot,Potyn,yes,,,,,PLANT11,PLANT12,,",
            "5,Pan,Padell,yes,,,,,PLANT13,PLANT14,,",
            "6,The secret planted bowl,Y bowlen planted gudd,no,,,,,,,,",
            "7,Lid,Caead,yes,,,,,Old,Caead Y bowlen planted gudd a The secret planted bowl,,",
        ],
        "hide_fields = [\"Mark (cy)\"]\nfields = [\"History\"]\n\
         hide_values = { History = [\"PLANT11\"], \"History (cy)\" = [\"PLANT14\"] }",
    );
    assert_eq!(read.ids(), ["1", "2", "3", "4", "5", "7"]);
    assert_no_match(&read.json(), "(?i)plant");
    assert_matches(&read.json(), "(?s)Gan ….*Caead … a …");
    let guessed = bilingual(&["id,Title,Donor,Donor (cy)", "1,Jug,PLANT1,PLANT2"], "");
    assert_no_match(&guessed.json(), "PLANT");
}

#[test]
fn a_donor_is_no_maker_in_any_language() {
    let read = bilingual(
        &[
            "id,Title,Maker,Maker role,Maker role (cy)",
            "1,Jug,Ada Fenwick|Tom Plant,potter|donor,crochenydd|rhoddwr",
        ],
        "",
    );
    assert_no_match(&read.json(), "Plant");
}

#[test]
fn a_translation_that_the_plan_has_not_seen_is_left_out() {
    let plan = bilingual(&["id,Title,Medium", "1,Jug,Clay"], "").plan;
    let read = read_with(
        file_with("a.csv", "id,Title,Medium,Medium (cy)\n1,Jug,Clay,PLANT\n"),
        &format!("{BOTH}{plan}"),
    );
    assert_no_match(&read.json(), "PLANT");
    assert_matches(read.doubt(), "is new since the plan");
}

#[test]
fn json_and_xml_keep_their_languages() {
    let json = json!([{
        "id": 1, "title": { "cy": "Jwg", "en": "Jug", "fr": "Cruche" },
        "subjects": [{ "en": "Milk", "cy": "Llaeth" }, { "en": "Farms" }],
        "medium": [{ "@value": "Clay", "@language": "en" }, { "@value": "Clai", "@language": "cy" }],
    }]);
    let xml = r#"<objects><object><id>1</id><title xml:lang="cy">Jwg</title><title xml:lang="en">Jug</title>
        <title xml:lang="fr">Cruche</title><medium>Clay</medium><medium lang="wel">Clai</medium>
        <subjects><subject xml:lang="en">Milk</subject><subject xml:lang="en">Farms</subject>
        <subject xml:lang="cy">Llaeth</subject><subject xml:lang="cy">Farms</subject></subjects></object></objects>"#;
    for read in [read_twice("a.json", &json.to_string(), BOTH, ""), read_twice("a.xml", xml, BOTH, "")] {
        let (first, own) = (&read.items[0], welsh(&read.items[0]));
        assert_eq!([&first.title, &own.title], ["Jug", "Jwg"]);
        assert_eq!([first.subjects.clone(), own.subjects.clone()], [["Milk", "Farms"], ["Llaeth", "Farms"]]);
        assert_eq!([labelled(first), labelled(&own)], [["Medium=Clay/"], ["Medium=Clai/"]]);
    }
}

#[test]
fn lido_inherits_its_language() {
    let block = |lang: &str, title: &str, maker: &str| {
        format!(
            r#"<descriptiveMetadata xml:lang="{lang}"><titleSet><appellationValue>{title}</appellationValue></titleSet>
            <repositorySet><workID>A.{title}</workID></repositorySet><eventSet><event><eventType><conceptID>lido00007</conceptID></eventType>
            <eventActor><displayActorInRole>{maker}</displayActorInRole></eventActor></event></eventSet></descriptiveMetadata>"#
        )
    };
    let (jug, jwg) = (block("en", "Jug", "Swansea Pottery"), block("cy", "Jwg", "Crochendy Abertawe"));
    let xml = format!(
        "<lidoWrap><lido><lidoRecID>1</lidoRecID>{jwg}{jug}</lido><lido><lidoRecID>2</lidoRecID>{}</lido></lidoWrap>",
        block("cy", "Cwpan", "Nantgarw")
    );
    let read = read_twice("a.xml", &xml, BOTH, "");
    let parts = |item: &Item| format!("{} {}/{} by {}", item.id, item.title, item.langs.title, item.maker);
    assert_eq!(read.each(parts), ["1 Jug/ by Swansea Pottery", "2 Cwpan/cy by Nantgarw"]);
    assert_eq!(parts(&welsh(&read.items[0])), "1 Jwg/ by Crochendy Abertawe");
}

#[test]
fn mods_keeps_its_translated_titles() {
    let xml = r#"<mods><titleInfo><title>Harbour</title></titleInfo>
        <titleInfo type="translated" lang="wel"><title>Harbwr</title></titleInfo>
        <subject><topic xml:lang="en">Boats</topic></subject><subject><topic xml:lang="cy">Cychod</topic></subject>
        <abstract xml:lang="cy">Llanw</abstract></mods>"#;
    let read = read_twice("a.xml", xml, BOTH, "");
    let (first, own) = (&read.items[0], welsh(&read.items[0]));
    assert_eq!([&first.title, &own.title], ["Harbour", "Harbwr"]);
    assert_eq!([&first.subjects, &own.subjects], [&["Boats"], &["Cychod"]]);
    assert_eq!(labelled(first), ["Description=Llanw/cy"]);
}

#[test]
fn a_pictures_description_that_is_held_back_in_one_language_is_in_both() {
    let read = bilingual(
        &[
            "id,Title,Image,Alt text,Alt text (cy)",
            "1,Jug,https://m.example/1.jpg,Staff only: PLANT1,PLANT2",
            "2,Cup,https://m.example/2.jpg,PLANT3,Staff yn unig: PLANT4",
            "3,Mug,https://m.example/3.jpg,A mug,Myg",
        ],
        "",
    );
    assert_no_match(&read.json(), "PLANT");
    assert_eq!(
        [&read.items[2].alt_texts[0].text, &welsh(&read.items[2]).alt_texts[0].text],
        ["A mug", "Myg"]
    );
}

#[test]
fn a_flag_or_a_guarded_column_is_known_by_its_name_in_any_language() {
    let rows = csv(&[
        "id,Teitl,Gwe,Public,Man,Locality,localitySecurity",
        "1,Jwg,a,yes,PLANT1,PLANT2,1",
        "2,PLANT3,b,no,Cei,Quay,0",
    ]);
    let pairs = r#"translations = { en = { Gwe = "Public", Man = "Locality" } }"#;
    let read = read_twice("a.csv", &rows, "[site]\nlanguages = [\"cy\", \"en\"]\n", pairs);
    assert_eq!(read.titles(), ["Jwg"]);
    assert_no_match(&read.json(), "PLANT");
}
