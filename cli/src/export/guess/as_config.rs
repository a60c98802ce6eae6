//! A plan, as the `[export]` table that would give it.

use vitrine_shared::config::{ExportConfig, PublicRows};
use vitrine_shared::roles::Role;

use super::{Fate, Plan};
use crate::export::table::{Prominence, Table};

/// A TOML string. JSON's escapes are all valid there.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\x7F', "\\u007F")
}

fn list<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    names.into_iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
}

impl Plan {
    pub fn as_config(&self, table: &Table, config: &ExportConfig) -> String {
        let names = |columns: &[usize]| list(columns.iter().map(|column| &table.columns[*column].name));
        let line = |key: &str, columns: &[usize], is_given: bool| match columns {
            [] => is_given.then(|| format!("{key} = []")),
            [_] => Some(format!("{key} = {}", names(columns))),
            _ => Some(format!("{key} = [{}]", names(columns))),
        };
        let mut lines = vec!["[export]".to_owned()];
        lines.extend(
            Role::ALL
                .iter()
                .filter_map(|role| line(role.key(), self.columns(*role), config.columns(*role).is_some())),
        );
        lines.extend(line("years", &self.companions.years, config.years.is_some()));
        lines.extend(line("qualifiers", &self.companions.qualifiers, config.qualifiers.is_some()));
        lines.extend(line("alt_text", &self.companions.alt_text, config.alt_text.is_some()));
        lines.extend(line("rights", &self.companions.rights, config.rights.is_some()));
        lines.extend(line("cover", &self.companions.cover, config.cover.is_some()));
        lines.push(format!("fields = [{}]", names(&self.fields)));
        lines.push(format!("facets = [{}]", names(&self.facets)));
        lines.extend(other_settings(config));

        let is_left_out = |column: &usize| {
            !matches!(self.fates[*column], Fate::Shown | Fate::Used)
                && table.columns[*column].prominence != Prominence::Superseded
        };
        let left_out: Vec<usize> = (0..self.fates.len()).filter(is_left_out).collect();
        lines.extend((!left_out.is_empty()).then(|| format!("# Left out: {}", names(&left_out))));
        lines.join("\n") + "\n"
    }
}

fn other_settings(config: &ExportConfig) -> Vec<String> {
    let encoding = config.encoding.map(|encoding| encoding.name().to_owned());
    let texts = [
        ("picture_url", &config.picture_url),
        ("encoding", &encoding),
        ("schema", &config.schema),
        ("sheet", &config.sheet),
        ("language", &config.language),
    ];
    let mut lines: Vec<String> =
        texts.iter().filter_map(|(key, text)| Some(format!("{key} = {}", quoted(text.as_ref()?)))).collect();
    lines.extend(
        (!config.hide_fields.is_empty()).then(|| format!("hide_fields = [{}]", list(&config.hide_fields))),
    );
    lines.extend(config.public_rows.as_ref().map(|rows| match rows {
        PublicRows::All(_) => "public_rows = \"all\"".to_owned(),
        PublicRows::Having(wanted) => {
            let pairs: Vec<String> = wanted
                .iter()
                .map(|(name, values)| format!("{} = [{}]", quoted(name), list(&values.0)))
                .collect();
            format!("public_rows = {{ {} }}", pairs.join(", "))
        }
    }));
    lines
}
