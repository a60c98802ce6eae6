//! The protocol that each kind of source speaks.

use super::protocol::Protocol;
use super::{collectionspace, contentdm, ibase, json, oasis, omeka, waramu};
use crate::settings::kind::with_kinds;
use crate::settings::{Kind, SourceConfig};

macro_rules! define_protocols {
    ($($variant:ident $name:literal $protocol:expr,)*) => {
        pub(super) fn protocol(kind: Kind) -> Option<Box<dyn Protocol>> {
            match kind {
                $(Kind::$variant => $protocol,)*
            }
        }
    };
}
with_kinds!(define_protocols);

/// The settings under `guess` for a kind, with their defaults.
pub fn guesses(kind: Kind) -> &'static [(&'static str, &'static str)] {
    protocol(kind).map_or(&[], |protocol| protocol.guesses())
}

pub(crate) fn check_config(config: &SourceConfig) -> Result<(), String> {
    let known: Vec<&str> = guesses(config.kind).iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = config.guess.keys().find(|key| !known.contains(&key.as_str())) {
        return Err(format!("there is no guess `{unknown}`; this kind has {known:?}"));
    }
    if config.map.contains_key(&crate::roles::Role::Id) {
        return Err("`map` cannot name an id, since the repository finds an item by its own".into());
    }
    let own_keys = [
        ("collection", config.collection.is_some(), Kind::Contentdm),
        ("set", config.set.is_some(), Kind::OaiPmh),
        ("format", config.format.is_some(), Kind::OaiPmh),
        ("split_manifests", config.split_manifests, Kind::Iiif),
        ("[source.json]", config.json.is_some(), Kind::Json),
    ];
    if let Some((key, _, kind)) =
        own_keys.into_iter().find(|(_, is_set, kind)| *is_set && *kind != config.kind)
    {
        return Err(format!("`{key}` is only for kind = \"{}\"", kind.name()));
    }
    protocol(config.kind).map_or(Ok(()), |protocol| protocol.check(config))
}
