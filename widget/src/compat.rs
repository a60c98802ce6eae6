//! What stays only for programs written against an earlier release.

#[deprecated(note = "use `vitrine_shared::reading`")]
#[allow(deprecated)]
pub mod pictures {
    use vitrine_shared::{Item, reading};

    #[derive(Clone, Debug, PartialEq)]
    pub struct Picture {
        pub src: String,
        pub srcset: String,
        pub alt: String,
    }

    fn owned(picture: reading::Picture) -> Picture {
        let (src, alt) = (picture.largest().src.clone(), picture.alt.into());
        Picture { src, srcset: picture.srcset(&str::to_owned), alt }
    }

    pub fn pictures(item: &Item) -> Vec<Picture> {
        reading::pictures(item).into_iter().map(owned).collect()
    }

    pub fn preview(item: &Item) -> Option<Picture> {
        reading::preview(&Item { cover: None, ..item.clone() }).map(owned)
    }
}
