//! Turns a file's samples into sRGB, by its colour profile if it has one.

use std::sync::{Arc, LazyLock};

use anyhow::Result;
use moxcms::{ColorProfile, DataColorSpace, Lab, Layout, Matrix3f, Transform16BitExecutor, TransformOptions};

/// Every sample is scaled to this.
pub const FULL: u16 = u16::MAX;
/// A profile that moves no colour by more levels than this, of 255, is one of the many that mean sRGB.
const UNSEEN_LEVELS: u8 = 2;

static SRGB: LazyLock<ColorProfile> = LazyLock::new(ColorProfile::new_srgb);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    Grey,
    Rgb,
    /// 0 is no ink.
    Cmyk,
    /// With 128 added to a and b, as in a profile.
    Lab,
}

impl Model {
    pub fn channels(self) -> usize {
        match self {
            Self::Grey => 1,
            Self::Rgb | Self::Lab => 3,
            Self::Cmyk => 4,
        }
    }

    /// Lab needs no profile.
    fn in_a_profile(self) -> Option<(DataColorSpace, Layout)> {
        match self {
            Self::Grey => Some((DataColorSpace::Gray, Layout::Gray)),
            Self::Rgb => Some((DataColorSpace::Rgb, Layout::Rgb)),
            Self::Cmyk => Some((DataColorSpace::Cmyk, Layout::Rgba)),
            Self::Lab => None,
        }
    }
}

pub enum Profile {
    /// Also one that means sRGB, or is for another model, which a browser ignores too.
    None,
    Unreadable,
    Own(Box<ColorProfile>, Layout),
}

impl Profile {
    pub fn read(bytes: Option<&[u8]>, model: Model) -> Self {
        let (Some(bytes), Some((space, layout))) = (bytes, model.in_a_profile()) else { return Self::None };
        let Ok(profile) = ColorProfile::new_from_slice(bytes) else { return Self::Unreadable };
        if profile.color_space != space {
            return Self::None;
        }
        match changes_colours(&profile, model, layout) {
            Ok(true) => Self::Own(Box::new(profile), layout),
            Ok(false) => Self::None,
            Err(_) => Self::Unreadable,
        }
    }
}

fn changes_colours(profile: &ColorProfile, model: Model, layout: Layout) -> Result<bool> {
    let levels = || (0..=255).step_by(51);
    let colours: Vec<[u8; 3]> = match model {
        Model::Grey => levels().map(|level| [level; 3]).collect(),
        Model::Rgb => {
            levels().flat_map(|r| levels().flat_map(move |g| levels().map(move |b| [r, g, b]))).collect()
        }
        Model::Cmyk | Model::Lab => return Ok(true),
    };
    let samples: Vec<u8> = colours.iter().flat_map(|colour| &colour[..model.channels()]).copied().collect();
    let mut converted = vec![0; colours.len() * 3];
    let transform = profile.create_transform_8bit(layout, &SRGB, Layout::Rgb, TransformOptions::default())?;
    transform.transform(&samples, &mut converted)?;
    Ok(colours.as_flattened().iter().zip(converted).any(|(was, is)| was.abs_diff(is) > UNSEEN_LEVELS))
}

pub enum Converter {
    Plain(Model),
    ByProfile(Arc<Transform16BitExecutor>),
}

impl Converter {
    pub fn new(model: Model, profile: &Profile) -> Result<Self> {
        let Profile::Own(profile, layout) = profile else { return Ok(Self::Plain(model)) };
        let transform =
            profile.create_transform_16bit(*layout, &SRGB, Layout::Rgb, TransformOptions::default());
        Ok(Self::ByProfile(transform?))
    }

    pub fn convert(&self, samples: &[u16], rgb: &mut [[u16; 3]]) -> Result<()> {
        fn each<const N: usize>(
            samples: &[u16],
            rgb: &mut [[u16; 3]],
            convert: impl Fn([u16; N]) -> [u16; 3],
        ) {
            rgb.iter_mut().zip(samples.as_chunks().0).for_each(|(rgb, pixel)| *rgb = convert(*pixel));
        }
        match self {
            Self::ByProfile(transform) => transform.transform(samples, rgb.as_flattened_mut())?,
            Self::Plain(Model::Rgb) => rgb.as_flattened_mut().copy_from_slice(samples),
            Self::Plain(Model::Grey) => each(samples, rgb, |[grey]| [grey; 3]),
            Self::Plain(Model::Cmyk) => each(samples, rgb, from_ideal_inks),
            Self::Plain(Model::Lab) => each(samples, rgb, from_lab),
        }
        Ok(())
    }
}

/// The product of two shares of [`FULL`].
pub fn times(one: u16, other: u16) -> u16 {
    (u32::from(one) * u32::from(other) / u32::from(FULL)) as u16
}

fn from_ideal_inks([cyan, magenta, yellow, black]: [u16; 4]) -> [u16; 3] {
    [cyan, magenta, yellow].map(|ink| times(FULL - ink, FULL - black))
}

fn from_lab(pixel: [u16; 3]) -> [u16; 3] {
    /// The library's XYZ is scaled as a profile stores it.
    const STORED_XYZ: f32 = 1.0 + 32_767.0 / 32_768.0;
    static TO_LINEAR: LazyLock<Matrix3f> = LazyLock::new(|| SRGB.rgb_to_xyz_matrix().inverse().to_f32());
    let [l, a, b] = pixel.map(|sample| f32::from(sample) / f32::from(FULL));
    let linear = Lab::new(l, a, b).to_pcs_xyz().matrix_mul(*TO_LINEAR);
    [linear.x, linear.y, linear.z].map(|light| {
        let level =
            moxcms::TransferCharacteristics::Srgb.gamma(f64::from(light * STORED_XYZ).clamp(0.0, 1.0));
        (level * f64::from(FULL)).round() as u16
    })
}

/// As JPEG defines it.
pub fn from_ycbcr(pixel: [u16; 3]) -> [u16; 3] {
    const NEUTRAL: f32 = 128.0 * 257.0;
    let [luma, blue, red] = pixel.map(f32::from);
    let (blue, red) = (blue - NEUTRAL, red - NEUTRAL);
    [1.402 * red, -0.344_136 * blue - 0.714_136 * red, 1.772 * blue].map(|chroma| (luma + chroma) as u16)
}

pub fn widened(sample: u8) -> u16 {
    u16::from(sample) * 257
}
