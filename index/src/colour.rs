//! Colours in Oklab, where equal steps look about equal: a picture's palette, and how much it has of a colour.
//!
//! The space and its coefficients are Björn Ottosson's, at <https://bottosson.github.io/posts/oklab/>.

/// A picture's main colours, the commonest first.
pub type Palette = Vec<Patch>;

/// One colour of a picture, in coarse steps so that a file of many is small.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Patch {
    lightness: u8,
    a: i8,
    b: i8,
    percent: u8,
}

const LIGHTNESS_STEP: f32 = 0.04;
const AXIS_STEP: f32 = 0.005;
/// Below this chroma a colour reads as black, grey or white.
const NEUTRAL: f32 = 0.025;
/// How far from the colour asked for a patch may be before it counts for nothing.
const WARM_HUE_RADIANS: f32 = 0.42;
const COOL_HUE_RADIANS: f32 = 0.62;
const LIGHTNESS_REACH: f32 = 0.42;
const NEUTRAL_REACH: f32 = 0.2;
/// Paint is seldom more vivid or light than this, so a screen's pure colour stands for it.
const WARM_CHROMA: f32 = 0.14;
const COOL_CHROMA: f32 = 0.09;
const LIGHTEST_PAINT: f32 = 0.72;
/// Below this chroma a warm colour reads as beige or brown.
const BEIGE: f32 = 0.05;
/// The least of a picture, in thousandths, that is "much".
const MUCH: u32 = 20;
const MUCH_NEUTRAL: u32 = 200;

#[derive(Clone, Copy, Default)]
pub struct Oklab {
    lightness: f32,
    a: f32,
    b: f32,
}

impl Patch {
    /// As a column has it.
    #[cfg(feature = "compat")]
    pub(crate) fn to_number(self) -> u32 {
        u32::from_le_bytes([self.lightness, self.a as u8, self.b as u8, self.percent])
    }

    pub(crate) fn of_number(number: u32) -> Self {
        let [lightness, a, b, percent] = number.to_le_bytes();
        Self { lightness, a: a as i8, b: b as i8, percent }
    }
}

impl Oklab {
    pub fn of_srgb(channels: [u8; 3]) -> Self {
        // A cubic that is within 0.002 of sRGB's curve, since `powf` would cost a page 2 kB.
        let linear = |x: f32| x * (0.012_522_878 + x * (0.682_171_1 + x * 0.305_306));
        let [red, green, blue] = channels.map(|channel| linear(f32::from(channel) / 255.0));
        let long = (0.412_221_46 * red + 0.536_332_55 * green + 0.051_445_995 * blue).cbrt();
        let medium = (0.211_903_5 * red + 0.680_699_5 * green + 0.107_396_96 * blue).cbrt();
        let short = (0.088_302_46 * red + 0.281_718_85 * green + 0.629_978_7 * blue).cbrt();
        Self {
            lightness: 0.210_454_26 * long + 0.793_617_8 * medium - 0.004_072_047 * short,
            a: 1.977_998_5 * long - 2.428_592_2 * medium + 0.450_593_7 * short,
            b: 0.025_904_037 * long + 0.782_771_77 * medium - 0.808_675_77 * short,
        }
    }

    pub fn of_hex(rrggbb: &str) -> Option<Self> {
        let [_, channels @ ..] = u32::from_str_radix(rrggbb, 16).ok()?.to_be_bytes();
        Some(Self::of_srgb(channels))
    }

    fn chroma(self) -> f32 {
        (self.a * self.a + self.b * self.b).sqrt()
    }

    /// How much of the picture has this colour, in thousandths. `None` when that is too little to notice.
    pub fn amount_in(self, palette: &[Patch]) -> Option<u32> {
        let weighed = palette.iter().map(|patch| f32::from(patch.percent) * self.likeness(patch.colour()));
        let least = if self.chroma() < NEUTRAL { MUCH_NEUTRAL } else { MUCH };
        Some((10.0 * weighed.sum::<f32>()) as u32).filter(|amount| *amount >= least)
    }

    /// From 0 to 1. Hue counts most, since paint is duller and darker than the colour that it is called.
    fn likeness(self, other: Self) -> f32 {
        let within = |square: f32, reach: f32| (1.0 - square / (reach * reach)).max(0.0);
        let (own, theirs) = (self.chroma(), other.chroma());
        let wanted = if own < NEUTRAL { self.lightness } else { self.lightness.min(LIGHTEST_PAINT) };
        let apart = (wanted - other.lightness) * (wanted - other.lightness);
        if own < NEUTRAL {
            return within(apart, NEUTRAL_REACH) * within(theirs * theirs, 2.0 * NEUTRAL);
        }
        if theirs < NEUTRAL * 0.6 {
            return 0.0;
        }
        // The squared chord between the two hues, which is near the squared angle.
        let turned = 2.0 - 2.0 * (self.a * other.a + self.b * other.b) / (own * theirs);
        // A dull blue or green keeps its name, and a dull red or gold does not.
        let (reach, dullest, fullest) = match self.b > NEUTRAL && self.a > -BEIGE {
            true => (WARM_HUE_RADIANS, BEIGE.min(own * 0.4), own.min(WARM_CHROMA)),
            false => (COOL_HUE_RADIANS, NEUTRAL * 0.5, own.min(COOL_CHROMA)),
        };
        let vividness = ((theirs - dullest) / (fullest - dullest)).clamp(0.0, 1.0) * (own / theirs).min(1.0);
        // A dark pink is a red, while a dark gold is still gold.
        let is_pastel = reach == COOL_HUE_RADIANS && self.lightness > LIGHTEST_PAINT;
        within(turned, reach)
            * within(apart, if is_pastel { NEUTRAL_REACH } else { LIGHTNESS_REACH })
            * vividness
    }
}

impl Patch {
    fn colour(self) -> Oklab {
        Oklab {
            lightness: f32::from(self.lightness) * LIGHTNESS_STEP,
            a: f32::from(self.a) * AXIS_STEP,
            b: f32::from(self.b) * AXIS_STEP,
        }
    }
}

/// Sorts pixels by hue, lightness and vividness, and keeps the mean of each large bin. Unlike clustering, that never
/// merges a small red coat into a large brown wall.
#[cfg(feature = "write")]
pub fn palette(pixels: impl Iterator<Item = [u8; 3]>) -> Palette {
    const HUES: f32 = 16.0;
    const LIGHTNESSES: f32 = 4.0;
    const VIVID: f32 = 0.09;
    const MOST_PATCHES: usize = 12;

    let mut bins = std::collections::BTreeMap::<[i32; 3], (f32, Oklab)>::new();
    let mut all = 0.0;
    for colour in pixels.map(Oklab::of_srgb) {
        let vividness = i32::from(colour.chroma() >= NEUTRAL) + i32::from(colour.chroma() >= VIVID);
        let hue = if vividness == 0 { 0.0 } else { colour.b.atan2(colour.a) / std::f32::consts::TAU * HUES };
        let (count, sum) =
            bins.entry([vividness, hue.floor() as i32, (colour.lightness * LIGHTNESSES) as i32]).or_default();
        *sum =
            Oklab { lightness: sum.lightness + colour.lightness, a: sum.a + colour.a, b: sum.b + colour.b };
        *count += 1.0;
        all += 1.0;
    }
    let patch = |(count, sum): (f32, Oklab)| Patch {
        lightness: (sum.lightness / count / LIGHTNESS_STEP).round() as u8,
        a: (sum.a / count / AXIS_STEP).round() as i8,
        b: (sum.b / count / AXIS_STEP).round() as i8,
        percent: (100.0 * count / all).round() as u8,
    };
    let mut patches: Palette = bins.into_values().map(patch).filter(|patch| patch.percent > 0).collect();
    let notice = |patch: &Patch| f32::from(patch.percent) * (NEUTRAL + patch.colour().chroma());
    patches.sort_by(|a, b| notice(b).total_cmp(&notice(a)));
    patches.truncate(MOST_PATCHES);
    patches
}

#[cfg(all(test, feature = "write"))]
mod tests {
    use super::*;

    fn amount(hex: &str, areas: &[([u8; 3], usize)]) -> Option<u32> {
        let pixels = areas.iter().flat_map(|(colour, count)| std::iter::repeat_n(*colour, *count));
        Oklab::of_hex(hex).unwrap().amount_in(&palette(pixels))
    }

    #[test]
    fn red_has_its_published_coordinates() {
        let red = Oklab::of_srgb([255, 0, 0]);
        let off = [red.lightness - 0.628, red.a - 0.225, red.b - 0.126];
        assert!(off.iter().all(|off| off.abs() < 0.002), "{off:?}");
    }

    #[test]
    fn a_small_red_coat_is_found_on_a_brown_wall() {
        let wall = ([90, 65, 40], 90);
        assert!(amount("b02a25", &[wall, ([175, 40, 35], 10)]).is_some());
        assert_eq!(amount("b02a25", &[wall]), None);
    }

    #[test]
    fn grey_is_not_blue_and_blue_is_not_grey() {
        assert_eq!(amount("3060a8", &[([110, 110, 110], 1)]), None);
        assert_eq!(amount("707070", &[([48, 96, 168], 1)]), None);
        assert!(amount("707070", &[([110, 110, 110], 1)]) > Some(900));
    }
}
