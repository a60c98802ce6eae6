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
            OmekaClassic "omeka-classic" Some(Box::<omeka::Omeka>::default()),
            Contentdm "contentdm" Some(Box::<contentdm::Contentdm>::default()),
            Json "json" Some(Box::new(json::Json)),
            // These have no search, and so no protocol. Each is a `Listing`.
            OaiPmh "oai-pmh" None,
            Iiif "iiif" None,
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

            pub fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }

            /// Whether it has no search, and so can only be built into a snapshot.
            pub fn is_only_harvested(self) -> bool {
                matches!(self, Self::OaiPmh | Self::Iiif)
            }
        }
    };
}
with_kinds!(define_kind);
