//! Remembers that a config held things back, so that a later build cannot undo that in silence.
//!
//! The memory is in the site's manifest, which is public and outlasts a copy. So it has only the config's file name,
//! its keys, and a mark of one byte for each column or value: enough to miss one, and too little to guess it from.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use vitrine_shared::config::{
    ByColumn, Columns, Config, ExportConfig, FlagSetting, PublicRows, SourceConfig, StatedRules,
};
use vitrine_shared::plan::comparable;
use vitrine_shared::roles::Role;

use super::former::manifest_in;

const VERSION: u32 = 1;
const MEMBER: &str = "protections";

#[derive(Default, Serialize, Deserialize)]
pub struct Protections {
    version: u32,
    config: String,
    /// By the config's key.
    marks: BTreeMap<String, Vec<u8>>,
    /// Jobs that the config names. To fill one that was set to none is the owner's word, and no slip.
    #[serde(skip)]
    named_jobs: Vec<&'static str>,
    #[serde(skip)]
    path: String,
}

impl Protections {
    /// `file` is the config and its path. Its sources count only if they are what is built.
    pub fn of(file: Option<(&Config, &Path)>, is_harvest: bool) -> Self {
        let Some((config, path)) = file else { return Self::default() };
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut all =
            Self { version: VERSION, config: name, path: path.display().to_string(), ..Self::default() };
        config.export.iter().for_each(|export| all.add_export(export));
        config.sources.iter().filter(|_| is_harvest).for_each(|source| all.add_source(source));
        all.add_if("notice", "", !config.site.notice.is_empty());
        all
    }

    fn add_export(&mut self, export: &ExportConfig) {
        self.add_rules("", export.rules());
        self.add_each("hide_fields", "", &export.hide_fields);
        self.add_each("cover", "", export.cover.iter().flat_map(|names| &names.0));
        self.add_if("fields", "", export.fields.is_some());
        self.add_if("columns", "", export.columns.is_some());
        self.add_if("schema", "", export.schema.is_some());
        self.add_if("sheet", "", export.sheet.is_some());
        // With no id or title named, nothing is held back: they are only not used.
        for role in Role::ALL.into_iter().filter(|role| !matches!(role, Role::Id | Role::Title)) {
            let Some(Columns(names)) = export.columns(role) else { continue };
            self.named_jobs.push(role.key());
            self.add_if(role.key(), "", names.iter().all(String::is_empty) && export.columns.is_none());
        }
    }

    fn add_source(&mut self, source: &SourceConfig) {
        let name = &source.name;
        self.add_rules(name, source.rules());
        self.add_each("hide_fields", name, &source.hide_fields);
        self.add_each("cover", name, &source.map.cover);
        self.add_if("show_fields", name, source.show_fields.is_some());
        self.add_if("schema", name, source.schema.is_some());
        self.add_if("set", name, source.set.is_some());
    }

    fn add_rules(&mut self, source: &str, rules: StatedRules) {
        let flags = rules.flags.iter().filter(|(_, setting)| **setting != FlagSetting::None);
        self.add_each("flags", source, flags.map(|(column, _)| column));
        self.add_pairs("guards", source, rules.guards);
        self.add_pairs("hold_rows", source, rules.hold_rows);
        self.add_pairs("hide_values", source, rules.hide_values);
        if let Some(PublicRows::Having(wanted)) = rules.public_rows {
            self.add_each("public_rows", source, wanted.keys());
        }
    }

    fn add_if(&mut self, key: &str, source: &str, is_set: bool) {
        if is_set {
            self.add(key, &[source]);
        }
    }

    fn add_each<'a>(&mut self, key: &str, source: &str, names: impl IntoIterator<Item = &'a String>) {
        names.into_iter().filter(|name| !name.is_empty()).for_each(|name| self.add(key, &[source, name]));
    }

    fn add_pairs(&mut self, key: &str, source: &str, rule: &ByColumn) {
        for (column, values) in rule {
            values.0.iter().for_each(|value| self.add(key, &[source, column, value]));
        }
    }

    fn add(&mut self, key: &str, words: &[&str]) {
        let plain: Vec<String> = words.iter().map(|word| comparable(word)).collect();
        let marks = self.marks.entry(key.to_owned()).or_default();
        marks.push(Sha256::digest(plain.join("\n"))[0]);
        marks.sort_unstable();
    }

    /// Fails if the site in `folder` was built with any that these lack.
    pub fn check_against(&self, folder: &Path) -> Result<()> {
        let stored = manifest_in(folder)[MEMBER].take();
        if stored.is_null() {
            return Ok(());
        }
        let former = serde_json::from_value::<Self>(stored).ok().filter(|former| former.version == VERSION);
        let Some(former) = former else {
            bail!(
                "the site was built by a newer Vitrine, so what it held back is not known; to go on, add --allow-wider"
            )
        };
        let undone = self.undoes(&former).join(", ");
        let (config, site) = (vitrine_export::excerpt(&former.config, 80), folder.display());
        let remedy = match self.path.as_str() {
            "" => format!("Add --config {config}"),
            path => format!("Put that back in {path}"),
        };
        ensure!(
            undone.is_empty(),
            "{site} was built with the config {config}, and this build would undo what it said under {undone}. \
             The site is left as it is. {remedy}; or, if you mean to publish more, add --allow-wider"
        );
        Ok(())
    }

    fn undoes(&self, former: &Self) -> Vec<String> {
        let count = |marks: &[u8], mark: &u8| marks.iter().filter(|own| *own == mark).count();
        let is_undone = |(key, marks): &(&String, &Vec<u8>)| {
            let kept = self.marks.get(*key).map_or(&[][..], Vec::as_slice);
            !self.named_jobs.contains(&key.as_str())
                && marks.iter().any(|mark| count(kept, mark) < count(marks, mark))
        };
        former
            .marks
            .iter()
            .filter(is_undone)
            .map(|(key, _)| format!("`{}`", vitrine_export::excerpt(key, 40)))
            .collect()
    }

    /// The manifest, with these in it if there are any.
    pub fn added_to(&self, manifest: &str) -> Result<String> {
        let Some(members) = manifest.trim_end().strip_suffix('}').filter(|_| !self.marks.is_empty()) else {
            return Ok(manifest.to_owned());
        };
        Ok(format!("{members},\"{MEMBER}\":{}}}\n", serde_json::to_string(self)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(export: &str) -> Protections {
        Protections::of(
            Some((&Config::parse(&format!("[export]\n{export}")).unwrap(), Path::new("a/b.toml"))),
            false,
        )
    }

    #[test]
    fn only_a_protection_that_has_gone_is_undone() {
        let former = of("hide_fields = ['Donor', 'Price']\npicture = []\nhold_rows = { Use = 'keep' }");
        let wider =
            of("hide_fields = ['price', 'Lender']\npicture = 'Photo'\nhold_rows = { use = ['Keep', 'ask'] }");
        assert_eq!(wider.undoes(&former), ["`hide_fields`"]);
        assert_eq!(Protections::default().undoes(&former), ["`hide_fields`", "`hold_rows`", "`picture`"]);
        assert!(former.undoes(&of("title = 'Name'")).is_empty());
    }

    #[test]
    fn version_1_is_written_and_read_as_it_was() {
        const STORED: &str =
            r#"{"format":3,"protections":{"version":1,"config":"b.toml","marks":{"hide_fields":[107]}}}"#;
        let protections = of("hide_fields = ['Donor']");
        assert_eq!(protections.added_to("{\"format\":3}\n").unwrap().trim(), STORED);

        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(vitrine_index::MANIFEST), STORED).unwrap();
        assert!(protections.check_against(folder.path()).is_ok());
        let refusal = Protections::default().check_against(folder.path()).unwrap_err().to_string();
        assert!(refusal.contains("Add --config b.toml"), "{refusal}");
    }
}
