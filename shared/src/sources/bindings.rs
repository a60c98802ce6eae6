//! What a source reads from its secrets and variables.

use crate::http::Credentials;
use crate::lake::SchemaSource;
use crate::settings::SourceConfig;
use crate::{Code, Error};

fn misconfigured(remedy: String) -> Error {
    Error::with_detail(Code::Misconfigured, remedy)
}

pub fn credentials(
    config: &SourceConfig,
    binding: &impl Fn(&str) -> Option<String>,
) -> Result<Option<Credentials>, Error> {
    let names = config.secret_names();
    match names.each_ref().map(|name| binding(name)) {
        [Some(username), Some(password)] => Ok(Some(Credentials { username, password })),
        [None, None] => Ok(None),
        _ => Err(misconfigured(format!("set both {} and {}, or neither", names[0], names[1]))),
    }
}

/// The name and value of each secret that holds the log-in.
pub fn log_in_secrets<'a>(config: &SourceConfig, log_in: Option<&'a Credentials>) -> Vec<(String, &'a str)> {
    let values = log_in.into_iter().flat_map(|log_in| [log_in.username.as_str(), &log_in.password]);
    config.secret_names().into_iter().zip(values).collect()
}

pub fn schema(
    config: &SourceConfig,
    binding: &impl Fn(&str) -> Option<String>,
) -> Result<Option<SchemaSource>, Error> {
    let name = config.binding("SCHEMA");
    let from_file = || {
        binding(&name).ok_or_else(|| misconfigured(format!("set {name} to the text of the schema's file")))
    };
    config.schema.as_deref().map(|place| SchemaSource::new(place, from_file)).transpose()
}

pub fn key(config: &SourceConfig, binding: &impl Fn(&str) -> Option<String>) -> Result<String, Error> {
    let name = config.binding("KEY");
    let key = binding(&name).map(|key| key.trim().to_owned()).filter(|key| !key.is_empty());
    key.ok_or_else(|| misconfigured(format!("set the secret {name} to the API's key")))
}
