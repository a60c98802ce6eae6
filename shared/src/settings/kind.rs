//! The one list of the kinds of source.

/// Hands `$then` each kind's variant, its name in the config, and its protocol in `sources`.
macro_rules! with_kinds {
    ($then:ident) => {
        $then! {
            Ibase "ibase" Some(Box::new(ibase::Ibase)),
            Collectionspace "collectionspace" Some(Box::new(collectionspace::Rest)),
            CollectionspaceGateway "collectionspace-gateway" Some(Box::new(collectionspace::Gateway)),
            Oasis "oasis" Some(Box::<oasis::Oasis>::default()),
            Waramu "waramu" Some(Box::<waramu::Waramu>::default()),
            // The index crate depends on this one, and brings its own protocol.
            Index "index" None,
        }
    };
}
pub(crate) use with_kinds;

macro_rules! define_kind {
    ($($variant:ident $name:literal $protocol:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
        pub enum Kind {
            $(#[serde(rename = $name)] $variant,)*
        }

        impl Kind {
            pub const NAMES: &[&str] = &[$($name),*];
        }
    };
}
with_kinds!(define_kind);
