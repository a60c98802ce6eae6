//! What a file says of a picture before any of it is unpacked.

use image::metadata::Orientation;

use super::canvas::Samples;
use super::colour::Profile;
use super::size::Size;

pub struct Header {
    /// As it is shown, apart from any turning.
    pub size: Size,
    pub orientation: Orientation,
    pub samples: Samples,
    pub profile: Profile,
}

/// Says of any decoder's error what an owner can do about it.
pub fn damaged(cause: impl std::fmt::Display) -> anyhow::Error {
    let cause = cause.to_string();
    anyhow::anyhow!(
        "it is damaged or cut off ({}); save it again from the original",
        cause.trim().trim_end_matches('.')
    )
}
