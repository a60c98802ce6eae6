//! A picture's size, and the limits on it.

use anyhow::{Result, ensure};
use image::metadata::Orientation;

/// Longest sides, in pixels.
pub const THUMBNAIL: u32 = 240;
pub const RESOLUTIONS: [(&str, u32); 3] = [("small", 480), ("medium", 1_000), ("large", 2_400)];
pub const LARGEST: u32 = RESOLUTIONS[RESOLUTIONS.len() - 1].1;

/// JPEG's own limit.
const LONGEST_SIDE: u32 = 65_535;
const MOST_MEGAPIXELS: u64 = 1_000;
const MOST_MEGABYTES: u64 = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    /// Scaled down, never up, until neither side is longer than `longest`.
    pub fn within(self, longest: u32) -> Self {
        let scale = (f64::from(longest) / f64::from(self.longest().max(1))).min(1.0);
        let side = |length: u32| ((f64::from(length) * scale).round() as u32).max(1);
        Self { width: side(self.width), height: side(self.height) }
    }

    pub fn longest(self) -> u32 {
        self.width.max(self.height)
    }

    pub(super) fn pixels(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    pub(super) fn turned(self, orientation: Orientation) -> Self {
        use Orientation::*;
        match orientation {
            Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH => {
                Self { width: self.height, height: self.width }
            }
            _ => self,
        }
    }

    pub(super) fn check(self) -> Result<()> {
        ensure!(self.pixels() > 0, "it has no pixels; save it again from the original");
        ensure!(
            self.longest() <= LONGEST_SIDE,
            "it is {self}, and a side may have {LONGEST_SIDE}; {SMALLER}"
        );
        ensure!(
            self.pixels() <= MOST_MEGAPIXELS * 1_000_000,
            "it is {self}, and the limit is {MOST_MEGAPIXELS} megapixels; {SMALLER}"
        );
        Ok(())
    }

    /// `bytes` is the most of the picture that its decoder holds at once.
    pub(super) fn check_memory(self, bytes: u64) -> Result<()> {
        ensure!(
            bytes <= MOST_MEGABYTES << 20,
            "it is {self}, which unpack to over {MOST_MEGABYTES} MB; {SMALLER}"
        );
        Ok(())
    }
}

const SMALLER: &str = "save a smaller copy";

impl std::fmt::Display for Size {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} by {} pixels", self.width, self.height)
    }
}
