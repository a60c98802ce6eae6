//! One picture's service, from its `info.json` or from a manifest.

use serde_json::Value;

use crate::Media;

/// The widths that are asked of a server that scales: for a card, and for an open record.
const WIDTHS: [u32; 2] = [400, 1_200];
/// Of prepared sizes, the narrowest that is of use, and the widest.
const PREPARED: std::ops::RangeInclusive<u32> = 200..=2_500;
/// The shape that is allowed for, where a picture's own is not known.
const UPRIGHT: [u32; 2] = [1, 2];

#[derive(Clone, Debug, Default)]
pub struct Service {
    id: String,
    /// Of the Image API.
    version: u8,
    level: Option<u8>,
    size: Option<[u32; 2]>,
    prepared: Vec<[u32; 2]>,
    tile: Option<u32>,
    limits: Limits,
    /// Whether it says that it gives a size larger than the picture's own.
    enlarges: bool,
}

/// The most that a server gives: `maxWidth`, `maxHeight` and `maxArea`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Limits {
    width: Option<u32>,
    height: Option<u32>,
    area: Option<u32>,
}

impl Limits {
    /// Version 2 has them in its profile. With only a width given, the height is the same (Image API 3.0, 5.2).
    fn read(service: &Value) -> Self {
        let limit = |key: &str| number(&service[key]).or(number(&service["profile"][1][key]));
        Self {
            width: limit("maxWidth"),
            height: limit("maxHeight").or(limit("maxWidth")),
            area: limit("maxArea"),
        }
    }

    /// The widest that a picture of this shape may be asked for.
    fn widest(self, [width, height]: [u32; 2]) -> Option<u32> {
        let aspect = f64::from(width) / f64::from(height);
        let by_height = self.height.map(|most| f64::from(most) * aspect);
        // A server may round the height up.
        let by_area = self.area.map(|most| (f64::from(most) * aspect).sqrt() - aspect.max(1.0));
        [by_height, by_area]
            .into_iter()
            .flatten()
            .map(|widest| (widest as u32).max(1))
            .chain(self.width)
            .min()
    }
}

fn number(value: &Value) -> Option<u32> {
    let number = value.as_u64().or_else(|| value.as_str()?.parse().ok())?;
    number.try_into().ok().filter(|number| *number > 0)
}

fn size_of(value: &Value) -> Option<[u32; 2]> {
    Some([number(&value["width"])?, number(&value["height"])?])
}

impl Service {
    /// `None` for a service of another kind, such as search or log-in.
    pub fn read(value: &Value) -> Option<Self> {
        let said =
            ["@context", "type", "@type", "protocol", "profile"].map(|key| value[key].to_string()).concat();
        if !["api/image", "image-api", "ImageService"].iter().any(|sign| said.contains(sign)) {
            return None;
        }
        let has = |signs: &[&str]| signs.iter().any(|sign| said.contains(sign));
        let version = match () {
            _ if has(&["image/3", "ImageService3"]) => 3,
            _ if has(&["image/1", "image-api/1", "image-api/c", "ImageService1"]) => 1,
            _ => 2,
        };
        Some(Self {
            id: value["id"]
                .as_str()
                .or(value["@id"].as_str())?
                .trim_end_matches("/info.json")
                .trim_end_matches('/')
                .into(),
            version,
            level: (0..=2).find(|level| said.contains(&format!("level{level}"))),
            size: size_of(value),
            prepared: value["sizes"].as_array().into_iter().flatten().filter_map(size_of).collect(),
            tile: number(&value["tiles"][0]["width"]),
            limits: Limits::read(value),
            enlarges: version < 3 && said.contains("sizeAboveFull"),
        })
    }

    /// With the size that its picture is said to have, if it gives none itself.
    pub fn showing(self, picture: &Value) -> Self {
        Self { size: self.size.or(size_of(picture)), ..self }
    }

    pub(super) fn presumed(id: &str) -> Self {
        Self { id: id.into(), version: 2, level: Some(1), ..Self::default() }
    }

    pub(super) fn at(self, id: &str) -> Self {
        Self { id: id.into(), ..self }
    }

    /// Another picture of the same server.
    pub(super) fn like(&self, id: &str) -> Self {
        Self { size: None, ..self.clone().at(id) }
    }

    pub fn scales(&self) -> bool {
        self.level > Some(0)
    }

    /// Whether the same sizes can be asked of any of the server's pictures, however small or tall.
    pub(super) fn takes_any_size(&self) -> bool {
        let [_, largest] = WIDTHS;
        self.enlarges && self.limits.widest(UPRIGHT).is_none_or(|widest| widest >= largest)
    }

    pub fn info_address(&self) -> String {
        format!("{}/info.json", self.id)
    }

    /// Those that it is known to have, smallest first.
    pub fn sizes(&self) -> Vec<Media> {
        if !self.scales() {
            let mut sizes = self.prepared.clone();
            sizes.sort_unstable();
            if sizes.iter().any(|[width, _]| PREPARED.contains(width)) {
                sizes.retain(|[width, _]| PREPARED.contains(width));
            }
            return sizes.into_iter().map(|size| self.prepared_at("full", size)).collect();
        }
        let allowed = self.limits.widest(self.size.unwrap_or(UPRIGHT));
        let widest = self.size.map(|[width, _]| width).into_iter().chain(allowed).min();
        let mut widths = WIDTHS.map(|width| width.min(widest.unwrap_or(width))).to_vec();
        widths.dedup();
        widths.into_iter().map(|width| self.scaled_to(width)).collect()
    }

    fn scaled_to(&self, width: u32) -> Media {
        let height =
            self.size.map_or(0, |[own, height]| u64::from(height) * u64::from(width) / u64::from(own)) as u32;
        // Version 3 refuses to enlarge, and the picture may be smaller than this.
        let size = match (self.version, self.size, self.level) {
            (3, None, Some(2)) if width > WIDTHS[0] => format!("!{width},{}", 2 * width),
            (3, None, _) if width > WIDTHS[0] => "max".into(),
            _ => format!("{width},"),
        };
        Media { width, height, ..self.request("full", &size) }
    }

    /// Where a whole picture may be: as the one tile at the top of the pyramid, by either name, or at full size.
    pub(super) fn unlisted_sizes(&self) -> Vec<Media> {
        let mut guesses = Vec::new();
        if let Some(([width, height], tile)) = self.size.zip(self.tile) {
            let scale = width.max(height).div_ceil(tile).checked_next_power_of_two().unwrap_or(1);
            let size = [width, height].map(|side| side.div_ceil(scale));
            guesses.extend(
                ["full", &format!("0,0,{width},{height}")].map(|region| self.prepared_at(region, size)),
            );
        }
        guesses.push(self.request("full", if self.version == 3 { "max" } else { "full" }));
        guesses
    }

    /// A file's name must be spelled as its version has it.
    fn prepared_at(&self, region: &str, [width, height]: [u32; 2]) -> Media {
        let size = if self.version == 3 { format!("{width},{height}") } else { format!("{width},") };
        Media { width, height, ..self.request(region, &size) }
    }

    fn request(&self, region: &str, size: &str) -> Media {
        let quality = if self.version == 1 { "native" } else { "default" };
        Media { src: format!("{}/{region}/{size}/0/{quality}.jpg", self.id), ..Media::default() }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use serde_json::json;

    use super::*;

    fn asked(info: Value) -> Vec<String> {
        Service::read(&info).unwrap().sizes().into_iter().map(|size| size.src).collect()
    }

    #[test]
    fn each_version_and_level_is_asked_in_its_own_way() {
        let sizes = json!([{ "width": 50, "height": 25 }, { "width": 600, "height": 300 }]);
        let old = "http://library.stanford.edu/iiif/image-api/1.1/compliance.html#level1";
        assert_eq!(
            asked(json!({ "@id": "a", "profile": old, "width": 300, "height": 9 })),
            ["a/full/300,/0/native.jpg"]
        );
        assert_eq!(
            asked(
                json!({ "@id": "a", "profile": ["http://iiif.io/api/image/2/level0.json"], "sizes": sizes })
            ),
            ["a/full/600,/0/default.jpg"]
        );
        assert_eq!(
            asked(json!({ "id": "a", "type": "ImageService3", "profile": "level0", "sizes": sizes })),
            ["a/full/600,300/0/default.jpg"]
        );
        assert_eq!(
            asked(json!({ "id": "a", "type": "ImageService3", "profile": "level1" })),
            ["a/full/400,/0/default.jpg", "a/full/max/0/default.jpg"]
        );
        assert!(
            Service::read(&json!({ "@id": "a", "profile": "http://iiif.io/api/search/1/search" })).is_none()
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn every_size_is_within_the_servers_limits(
            size in [100..9_000u32, 100..9_000],
            most in (200..2_000u32, prop::option::of(200..2_000u32), 50_000..2_000_000u32),
        ) {
            let ([width, height], (widest, tallest, area)) = (size, most);
            let info = json!({ "id": "a", "type": "ImageService3", "profile": "level1", "width": width, "height": height,
                "maxWidth": widest, "maxHeight": tallest, "maxArea": area });
            for asked in Service::read(&info).unwrap().sizes() {
                let given = (asked.width * height).div_ceil(width);
                prop_assert!(asked.width <= widest && given <= tallest.unwrap_or(widest) && asked.width * given <= area);
            }
        }

        #[test]
        fn no_size_is_wider_than_the_picture(width in 1..=u32::MAX, height: u32, tile: u32, shift in 0..32u32) {
            let width = (width >> shift).max(1);
            let info = json!({ "id": "a", "type": "ImageService3", "profile": "level1", "width": width, "height": height.max(1), "tiles": [{ "width": tile }] });
            let service = Service::read(&info).unwrap();
            prop_assert!(service.sizes().iter().chain(&service.unlisted_sizes()).all(|size| size.width <= width));
        }
    }
}
