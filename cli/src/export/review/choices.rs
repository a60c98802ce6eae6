//! Reads the review page's form. It names columns by their numbers.

use anyhow::{Context, Result};
use vitrine_shared::config::{AllRows, Columns, ExportConfig, PublicRows};
use vitrine_shared::roles::Role;

use crate::export::Export;

/// The export's config, with the form's choices in place of its own.
pub fn applied(export: &Export, form: &str) -> Result<ExportConfig> {
    let mut config = export.config.clone();
    if form.is_empty() {
        return Ok(config);
    }
    let name = |number: &str| {
        let column = number.parse().ok().and_then(|number: usize| export.table.columns.get(number));
        column
            .map(|column| column.name.clone())
            .context("the form names a column that the export does not have")
    };
    let (mut fields, mut facets) = (Vec::new(), Vec::new());
    config.public_rows.take_if(|rows| matches!(rows, PublicRows::All(_)));
    for (key, value) in url::form_urlencoded::parse(form.as_bytes()) {
        let numbers = value.split(',').filter(|number| !number.is_empty());
        match (key.strip_prefix("column-"), &*value) {
            (Some(number), "shown") => fields.push(name(number)?),
            (Some(number), "filter") => {
                fields.push(name(number)?);
                facets.push(name(number)?);
            }
            (Some(_), _) => {}
            (None, _) if key == "all-rows" => config.public_rows = Some(PublicRows::All(AllRows::All)),
            (None, _) if key == "rights" => {
                config.rights = Some(Columns(numbers.map(name).collect::<Result<_>>()?))
            }
            (None, _) if key == "alt_text" => {
                config.alt_text = Some(Columns(numbers.map(name).collect::<Result<_>>()?))
            }
            (None, _) => {
                let role =
                    Role::ALL.into_iter().find(|role| role.key() == key).context("the form names no job")?;
                config.set_columns(role, Columns(numbers.map(name).collect::<Result<_>>()?));
            }
        }
    }
    // As in a build with no config, the maker, date and number come first.
    for role in [Role::Number, Role::Date, Role::Maker] {
        let is_leading = |name: &String| config.columns(role).is_some_and(|columns| columns.0.contains(name));
        fields.sort_by_key(|name| !is_leading(name));
    }
    (config.fields, config.facets) = (Some(Columns(fields)), Some(Columns(facets)));
    Ok(config)
}
