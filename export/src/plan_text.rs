//! Writes a whole plan as TOML, for a person to read and change.

use std::collections::BTreeMap;
use std::fmt::Write;

use vitrine_shared::config::{ByColumn, Columns, ExportConfig, PublicRows, Separator};
use vitrine_shared::roles::Role;

use crate::collection::Collection;
use crate::text::quoted;

/// A longer list has a line for each name.
const WIDEST: usize = 90;

impl Collection<'_> {
    /// The `[export]` table. Reading with it gives the very same items.
    pub fn plan_text(&self) -> String {
        let config = self.settings();
        let sections = [
            ("How to read the file.", reading(&config)),
            ("For each language, the column that translates each column.", translations(&config)),
            ("The column for each job. [] means none.", jobs(&config)),
            ("The columns that visitors see, and those that they can filter by.", shown(&config)),
            ("What is held back.", rules(&config)),
            (
                "Guesses for you to check. Each is a doubt until you take it off this list.",
                unconfirmed(&config),
            ),
            ("Every column that this plan has seen. A new one is left out, and you are told.", seen(&config)),
        ];
        let mut text = String::from("[export]\n");
        for (heading, lines) in sections.iter().filter(|(_, lines)| !lines.is_empty()) {
            _ = writeln!(text, "\n# {heading}\n{}", lines.join("\n"));
        }
        text.replacen("\n\n", "\n", 1)
    }
}

fn inline(names: &[String]) -> String {
    format!("[{}]", names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", "))
}

fn list(key: &str, names: &[String]) -> String {
    let line = format!("{key} = {}", inline(names));
    if line.len() <= WIDEST {
        return line;
    }
    let lines: String = names.iter().flat_map(|name| ["  ".into(), quoted(name), ",\n".into()]).collect();
    format!("{key} = [\n{lines}]")
}

fn one_or_list(key: &str, Columns(names): &Columns) -> String {
    match names.as_slice() {
        [name] => format!("{key} = {}", quoted(name)),
        names => list(key, names),
    }
}

/// TOML keeps such a table on one line, so a long one is written as a dotted key for each column.
fn table(key: &str, pairs: Vec<(&String, String)>) -> Option<String> {
    let pairs: Vec<String> =
        pairs.iter().map(|(name, value)| format!("{} = {value}", quoted(name))).collect();
    let line = format!("{key} = {{ {} }}", pairs.join(", "));
    let dotted = || pairs.iter().map(|pair| format!("{key}.{pair}")).collect::<Vec<_>>().join("\n");
    (!pairs.is_empty()).then(|| if line.len() <= WIDEST { line } else { dotted() })
}

fn by_column(key: &str, rule: &ByColumn) -> Option<String> {
    table(key, rule.iter().map(|(name, values)| (name, inline(&values.0))).collect())
}

fn reading(config: &ExportConfig) -> Vec<String> {
    let encoding = config.encoding.map(|encoding| encoding.name().to_owned());
    let texts = [
        ("system", &config.system),
        ("record", &config.record),
        ("sheet", &config.sheet),
        ("encoding", &encoding),
        ("language", &config.language),
        ("schema", &config.schema),
        ("picture_url", &config.picture_url),
    ];
    let separator = match &config.separator {
        Some(Separator::Everywhere(mark)) => Some(format!("separator = {}", quoted(mark))),
        Some(Separator::ByColumn(marks)) => {
            table("separator", marks.iter().map(|(name, mark)| (name, quoted(mark))).collect())
        }
        _ => None,
    };
    texts
        .iter()
        .filter_map(|(key, text)| Some(format!("{key} = {}", quoted(text.as_ref()?))))
        .chain(separator)
        .collect()
}

fn translations(config: &ExportConfig) -> Vec<String> {
    let of_language = |(tag, pairs): (&String, &BTreeMap<String, String>)| {
        table(&format!("translations.{tag}"), pairs.iter().map(|(name, twin)| (name, quoted(twin))).collect())
    };
    match &config.translations {
        Some(all) if all.is_empty() => vec!["translations = {}".to_owned()],
        all => all.iter().flatten().filter_map(of_language).collect(),
    }
}

fn jobs(config: &ExportConfig) -> Vec<String> {
    let companions = [
        ("years", &config.years),
        ("qualifiers", &config.qualifiers),
        ("alt_text", &config.alt_text),
        ("rights", &config.rights),
        ("public_domain", &config.public_domain),
        ("cover", &config.cover),
    ];
    let roles = Role::ALL.into_iter().map(|role| (role.key(), config.columns(role)));
    let all = roles.chain(companions.map(|(key, columns)| (key, columns.as_ref())));
    all.filter_map(|(key, columns)| Some(one_or_list(key, columns?))).collect()
}

fn shown(config: &ExportConfig) -> Vec<String> {
    let lists = [("fields", &config.fields), ("facets", &config.facets)];
    lists.iter().filter_map(|(key, names)| Some(list(key, &names.as_ref()?.0))).collect()
}

fn rules(config: &ExportConfig) -> Vec<String> {
    let public_rows = match &config.public_rows {
        None => None,
        Some(PublicRows::All(_)) => Some("public_rows = \"all\"".to_owned()),
        Some(PublicRows::Having(wanted)) => by_column("public_rows", wanted),
    };
    let lines = [
        (!config.hide_fields.is_empty()).then(|| list("hide_fields", &config.hide_fields)),
        table("flags", config.flags.iter().map(|(name, setting)| (name, quoted(setting.name()))).collect()),
        by_column("guards", &config.guards),
        public_rows,
        by_column("hold_rows", &config.hold_rows),
        by_column("hide_values", &config.hide_values),
        by_column("public_values", &config.public_values),
    ];
    lines.into_iter().flatten().collect()
}

fn unconfirmed(config: &ExportConfig) -> Vec<String> {
    let names = &config.unconfirmed.0;
    Vec::from_iter((!names.is_empty()).then(|| list("unconfirmed", names)))
}

fn seen(config: &ExportConfig) -> Vec<String> {
    config.columns.iter().map(|names| list("columns", &names.0)).collect()
}
