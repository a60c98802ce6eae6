use image::{GrayImage, Luma, Rgb, Rgba, RgbaImage};
use moxcms::ColorProfile;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::specimens::*;
use super::*;

const WHITE: [u8; 3] = [255; 3];
const BLACK: [u8; 3] = [0; 3];
const BLUE: [u8; 3] = [20, 40, 220];
const RED_AS_YCBCR: [u8; 3] = [101, 99, 199];

// Photometric interpretations.
const WHITE_IS_ZERO: u32 = 0;
const GREY: u32 = 1;
const RGB: u32 = 2;
const PALETTE: u32 = 3;
const CMYK: u32 = 5;
const YCBCR: u32 = 6;
const LAB: u32 = 8;
const ICC_LAB: u32 = 9;

fn with_file<T>(bytes: &[u8], read: impl FnOnce(&Path) -> T) -> T {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    read(file.path())
}

fn opened(bytes: &[u8]) -> Result<Vec<Picture>> {
    with_file(bytes, |path| pages(path)?.map(|page| page?.open()).collect())
}

fn sizes(bytes: &[u8]) -> Vec<[u32; 2]> {
    let size = |page: Result<Page>| page.map(|page| [page.size().width, page.size().height]).unwrap();
    with_file(bytes, |path| pages(path).unwrap().map(size).collect())
}

/// `wanted` is repeated for as many pixels as there are.
#[track_caller]
fn assert_pixels(bytes: &[u8], wanted: &[[u8; 3]]) {
    let pixels = opened(bytes).unwrap().remove(0).pixels;
    assert!(pixels.pixels().len() >= wanted.len());
    for (at, (Rgb(found), wanted)) in pixels.pixels().zip(wanted.iter().cycle()).enumerate() {
        let is_near = found.iter().zip(wanted).all(|(found, wanted)| found.abs_diff(*wanted) <= 4);
        assert!(is_near, "pixel {at} is {found:?}, not {wanted:?}");
    }
}

#[track_caller]
fn assert_refused(bytes: &[u8], cause: &str) {
    let error = opened(bytes).err().expect("it was read").to_string();
    assert!(error.contains(cause), "{error}");
}

fn flat(colour: [u8; 3]) -> RgbImage {
    RgbImage::from_pixel(16, 16, Rgb(colour))
}

#[test]
fn a_wide_profile_gives_the_same_red_in_every_format() {
    for format in [ImageFormat::Jpeg, ImageFormat::Png, ImageFormat::WebP] {
        assert_pixels(&encoded(flat(WIDE_RED), format, &wide_profile()), &[RED]);
        assert_pixels(&encoded(flat(RED), format, &[]), &[RED]);
    }
    let deep = DynamicImage::from(flat(WIDE_RED)).into_rgba16();
    assert_pixels(&encoded(deep, ImageFormat::Png, &wide_profile()), &[RED]);
    assert_pixels(
        &Directory::flat([4, 4], RGB, &WIDE_RED).with_bytes(tag::PROFILE, &wide_profile()).file(),
        &[RED],
    );
}

#[test]
fn a_grey_profile_is_applied() {
    let linear = ColorProfile::new_gray_with_gamma(1.0).encode().unwrap();
    for format in [ImageFormat::Jpeg, ImageFormat::Png] {
        assert_pixels(&encoded(GrayImage::from_pixel(8, 8, Luma([55])), format, &linear), &[[128; 3]]);
    }
    assert_pixels(
        &Directory::flat([4, 4], GREY, &[55]).with_bytes(tag::PROFILE, &linear).file(),
        &[[128; 3]],
    );
}

fn adobe_jpeg(transform: u8, levels: [u8; 4], profile: &[u8]) -> Vec<u8> {
    let mut parts = vec![jpeg_segment(0xEE, &[&b"Adobe\0\x64\0\0\0\0"[..], &[transform]].concat())];
    if !profile.is_empty() {
        parts.push(jpeg_segment(0xE2, &[b"ICC_PROFILE\0\x01\x01", profile].concat()));
    }
    parts.extend(flat_jpeg(16, &levels));
    whole_jpeg(&parts)
}

#[test]
fn inks_are_printed_by_their_profile() {
    let magenta = Directory::flat([4, 4], CMYK, &[0, 255, 0, 0]);
    assert_pixels(&magenta.clone().file(), &[[255, 0, 255]]);
    assert_pixels(&magenta.with_bytes(tag::PROFILE, &press_profile()).file(), &[RED]);
    for (transform, levels) in [(0, [255, 0, 255, 255]), (2, [150, 44, 21, 255])] {
        assert_pixels(&adobe_jpeg(transform, levels, &[]), &[[255, 0, 255]]);
        assert_pixels(&adobe_jpeg(transform, levels, &press_profile()), &[RED]);
    }
}

#[test]
fn a_profile_that_changes_nothing_leaves_a_picture_plain() {
    let state = |profile: &[u8]| {
        let png = encoded(flat(RED), ImageFormat::Png, profile);
        with_file(&png, |path| {
            first_page(path).map(|page| (page.is_plain(), page.has_unreadable_profile())).unwrap()
        })
    };
    assert_eq!(state(&ColorProfile::new_srgb().encode().unwrap()), (true, false));
    assert_eq!(state(&press_profile()), (true, false));
    assert_eq!(state(&wide_profile()), (false, false));
    assert_eq!(state(b"no profile at all"), (true, true));
}

#[test]
fn what_is_transparent_stands_on_white() {
    let half = [227, 157, 152];
    assert_pixels(
        &encoded(RgbaImage::from_pixel(2, 2, Rgba([200, 60, 50, 128])), ImageFormat::Png, &[]),
        &[half],
    );
    for (kind, pixel, wanted) in
        [(2, [200, 60, 50, 128], half), (1, [100, 30, 25, 128], half), (0, [200, 60, 50, 0], RED)]
    {
        assert_pixels(
            &Directory::flat([2, 2], RGB, &pixel).with(tag::EXTRA_SAMPLES, &[kind]).file(),
            &[wanted],
        );
    }
}

fn jpeg_tiles(side_inside: u16) -> Directory {
    let [tables, picture] = flat_jpeg(side_inside, &RED_AS_YCBCR);
    Directory::new([20, 10], YCBCR, &[8; 3], vec![whole_jpeg(&[picture]); 2])
        .tiled([16, 16])
        .with(tag::COMPRESSION, &[7])
        .with_bytes(tag::JPEG_TABLES, &whole_jpeg(&[tables]))
}

fn palette() -> Directory {
    let mut colours = [BLACK; 16];
    (colours[1], colours[15]) = (RED, BLUE);
    let levels: Vec<u32> =
        (0..3).flat_map(|channel| colours.map(|own| u32::from(own[channel]) * 257)).collect();
    Directory::new([3, 2], PALETTE, &[4], vec![vec![0x1F, 0x00, 0x1F, 0x00]]).with(tag::PALETTE, &levels)
}

fn ycbcr_blocks() -> Directory {
    let [luma, blue, red] = RED_AS_YCBCR;
    Directory::new([3, 1], YCBCR, &[8; 3], vec![vec![luma, luma, 0, 0, blue, red, 255, 0, 0, 0, 128, 128]])
}

#[test]
fn tiffs_in_ycbcr_a_palette_and_lab_are_pictures() {
    assert_pixels(&jpeg_tiles(16).file(), &[RED]);
    assert_pixels(&jpeg_tiles(16).with(tag::COLOURS, &[RGB]).file(), &[RED_AS_YCBCR]);
    assert_pixels(&ycbcr_blocks().file(), &[RED, RED, WHITE]);
    assert_pixels(&palette().file(), &[RED, BLUE, BLACK]);
    assert_pixels(&Directory::flat([2, 2], LAB, &[120, 57, 41]).file(), &[RED]);
    assert_pixels(&Directory::flat([2, 2], ICC_LAB, &[120, 185, 169]).file(), &[RED]);
    // L 50, a -20 and b -20.
    let teal = [0x8000_u16, 0xEC00, 0xEC00].map(u16::to_le_bytes).concat();
    assert_pixels(&Directory::new([1, 1], LAB, &[16; 3], vec![teal]).file(), &[[46, 130, 152]]);
}

/// A red pixel and a blue, in each way that they may be stored.
fn red_and_blue() -> Vec<Vec<u8>> {
    let plain = [RED, BLUE].concat();
    let stored = |bits, compression, chunk| {
        Directory::new([2, 1], RGB, &[bits; 3], vec![chunk]).with(tag::COMPRESSION, &[compression])
    };
    let lzw = weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8).encode(&plain).unwrap();
    let differences = [RED, [0, 1, 2].map(|at| BLUE[at].wrapping_sub(RED[at]))].concat();
    let shares = plain.iter().flat_map(|level| (f32::from(*level) / 255.0).to_le_bytes());
    let twelve_bits: String = plain.iter().map(|level| format!("{level:08b}0111")).collect();
    let planes = (0..3).map(|channel| vec![RED[channel], BLUE[channel]]).collect();
    let webp = encoded(RgbImage::from_raw(2, 1, plain.clone()).unwrap(), ImageFormat::WebP, &[]);
    vec![
        stored(8, 5, lzw).file(),
        stored(8, 8, deflated(&differences)).with(tag::PREDICTOR, &[2]).file(),
        stored(8, 32_773, [&[2][..], &RED, &[128, 2], &BLUE].concat()).file(),
        stored(8, 50_001, webp).file(),
        stored(12, 1, bits(&twelve_bits)).file(),
        stored(16, 1, plain.iter().flat_map(|level| [0x80, *level]).collect()).file(),
        big_tiff(&[stored(16, 1, plain.iter().flat_map(|level| [*level, 0x80]).collect())]),
        stored(32, 1, shares.collect()).with(tag::SAMPLE_FORMAT, &[3]).file(),
        Directory::new([2, 1], RGB, &[8; 3], planes).with(tag::PLANAR, &[2]).file(),
    ]
}

#[test]
fn a_tiff_may_have_any_depth_and_compression() {
    for file in red_and_blue() {
        assert_pixels(&file, &[RED, BLUE]);
    }
    let runs =
        Directory::new([4, 1], GREY, &[8], vec![vec![254, 0, 0, 255]]).with(tag::COMPRESSION, &[32_773]);
    assert_pixels(&runs.file(), &[BLACK, BLACK, BLACK, WHITE]);
}

#[test]
fn tiles_and_strips_fall_into_place() {
    let tiles = [RED, BLUE, WHITE, BLACK].map(|colour| colour.repeat(4)).to_vec();
    let tiled = Directory::new([3, 3], RGB, &[8; 3], tiles).tiled([2, 2]);
    assert_pixels(&tiled.file(), &[RED, RED, BLUE, RED, RED, BLUE, WHITE, WHITE, BLACK]);
    let strips = Directory::new([1, 3], RGB, &[8; 3], vec![[RED, BLUE].concat(), WHITE.into()]);
    assert_pixels(&strips.with(tag::STRIP_ROWS, &[2]).file(), &[RED, BLUE, WHITE]);
}

/// Two lines of 8 pixels: 2 white, 3 black and 3 white, and then 3, 2 and 3.
fn faxes() -> Vec<Directory> {
    let (first, second, start) = ("0111 10 1000", "1000 11 1000", "000000000001");
    let (first_from_white, second_from_first) = ("001 0111 10 1", "011 1 1");
    let fax = |compression, data: Vec<u8>| {
        Directory::new([8, 2], WHITE_IS_ZERO, &[1], vec![data]).with(tag::COMPRESSION, &[compression])
    };
    let group_4 = bits(&format!("{first_from_white} {second_from_first}"));
    vec![
        fax(1, bits("00111000 00011000")),
        fax(2, [bits(first), bits(second)].concat()),
        fax(3, bits(&format!("0000 {start} {first} {start} {second}"))),
        fax(3, bits(&format!("{start} 1 {first} {start} 0 {second_from_first}")))
            .with(tag::FAX_OPTIONS, &[1]),
        fax(4, group_4.iter().map(|byte| byte.reverse_bits()).collect()).with(tag::FILL_ORDER, &[2]),
        fax(4, group_4),
    ]
}

#[test]
fn every_fax_coding_is_read() {
    let wanted: Vec<_> =
        "..###......##...".chars().map(|dot| if dot == '#' { BLACK } else { WHITE }).collect();
    for fax in faxes() {
        assert_pixels(&fax.file(), &wanted);
    }
}

#[test]
fn a_page_is_shown_upright_with_square_pixels() {
    let [across, down] = tag::RESOLUTIONS;
    assert_eq!(sizes(&faxes().remove(0).with(across, &[204, 1]).with(down, &[98, 1]).file()), [[8, 4]]);
    let turned =
        Directory::new([2, 1], RGB, &[8; 3], vec![[RED, BLUE].concat()]).with(tag::ORIENTATION, &[8]).file();
    assert_eq!(sizes(&turned), [[1, 2]]);
    assert_pixels(&turned, &[BLUE, RED]);
}

#[test]
fn pages_are_pictures_and_smaller_copies_are_not() {
    let (unmarked, reduced, page, mask) = (0, 1, 2, 4);
    let part = |size, kind| Directory::flat(size, GREY, &[0]).with(tag::KIND, &[kind]);
    let level = |size, kind| part(size, kind).tiled(size);
    let whole = [600, 400];
    for (parts, wanted) in [
        (
            vec![part(whole, unmarked), part(whole, unmarked), part([400, 600], unmarked)],
            vec![whole, whole, [400, 600]],
        ),
        (vec![part(whole, page), part([300, 200], page)], vec![whole, [300, 200]]),
        (vec![part(whole, unmarked), part([200, 200], unmarked)], vec![whole, [200, 200]]),
        (vec![level(whole, unmarked), level([300, 200], reduced), level([150, 100], reduced)], vec![whole]),
        (vec![level(whole, unmarked), level([300, 200], unmarked), level([150, 100], unmarked)], vec![whole]),
        (vec![level(whole, page), level([300, 200], page), level(whole, page)], vec![whole, whole]),
        (vec![part([160, 120], reduced), part(whole, unmarked), part(whole, mask)], vec![whole]),
        (vec![part(whole, unmarked), part([128, 85], unmarked)], vec![whole]),
        (vec![part(whole, reduced)], vec![whole]),
    ] {
        assert_eq!(sizes(&tiff(&parts)), wanted);
    }
}

#[test]
fn a_pyramid_is_read_at_the_smallest_level_that_will_do() {
    let level = |width, colour: [u8; 3]| Directory::flat([width, width / 1200], RGB, &colour);
    let whole = level(9600, BLUE).with_bytes(tag::PROFILE, &wide_profile());
    let pyramid = tiff(&[whole, level(4800, BLUE), level(2400, WIDE_RED), level(1200, BLUE)]);
    assert_eq!(sizes(&pyramid), [[9600, 8]]);
    assert_pixels(&pyramid, &[RED]);
}

#[test]
fn a_large_picture_is_averaged_as_it_is_read() {
    let stripes =
        Directory::new([4801, 3], GREY, &[8], vec![[[0; 4801], [200; 4801], [100; 4801]].concat()]).file();
    assert_pixels(&stripes, &[[100; 3]]);
    let picture = opened(&stripes).unwrap().remove(0);
    assert_eq!(picture.pixels.dimensions(), (2401, 2));
    assert_eq!(sizes(&scaled_jpeg(&picture, 2400).unwrap()), [[2400, 1]]);
}

#[test]
fn an_absurd_size_is_refused_from_the_header_in_every_format() {
    let claiming =
        |size| Directory::new(size, RGB, &[8; 3], vec![deflated(&[0; 100])]).with(tag::COMPRESSION, &[8]);
    let mut gif = encoded(flat(RED), ImageFormat::Gif, &[]);
    gif[6..10].copy_from_slice(&[0x20, 0x4E, 0x20, 0x4E]);
    let mut webp = encoded(flat(RED), ImageFormat::WebP, &[]);
    webp[21..25].copy_from_slice(&(15_999_u32 | 15_999 << 14).to_le_bytes());
    for (file, cause) in [
        (png_claiming(200_000_000, 1), "200000000 by 1 pixels, and a side may have 65535"),
        (png_claiming(1, 200_000_000), "1 by 200000000 pixels"),
        (png_claiming(30_000, 30_000), "30000 by 30000 pixels, which unpack to over 512 MB"),
        (whole_jpeg(&flat_jpeg(65_000, &RED)), "65000 by 65000 pixels, and the limit is 1000 megapixels"),
        (whole_jpeg(&flat_jpeg(12_000, &RED)), "too short for 12000 by 12000 pixels"),
        (gif, "20000 by 20000 pixels"),
        (webp, "16000 by 16000 pixels"),
        (claiming([200_000_000, 1]).file(), "200000000 by 1 pixels"),
        (claiming([20_000, 20_000]).file(), "20000 by 20000 pixels, which unpack"),
        (claiming([16, 16]).tiled([30_000, 30_000]).file(), "over 512 MB"),
        (tiff(&vec![Directory::flat([1, 1], GREY, &[0]); 1001]), "over 1000 pages"),
    ] {
        let error = with_file(&file, measure).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert_refused(&jpeg_tiles(16_000).file(), "a part of 16000 by 16000 pixels does not fit");
}

#[test]
fn a_refusal_names_its_cause() {
    let plain = Directory::flat([4, 4], RGB, &RED);
    assert_refused(b"<html>", "not a JPEG, PNG, GIF, WebP or TIFF");
    assert_refused(&plain.clone().with(tag::COMPRESSION, &[34_712]).file(), "JPEG 2000");
    assert_refused(&plain.clone().with(tag::HEIGHT, &[400]).file(), "too short for 4 by 400 pixels");
    assert_refused(&plain.file()[..30], "damaged or cut off");
}

#[test]
fn a_list_of_pages_that_loops_ends() {
    let mut file = tiff(&[Directory::flat([2, 2], RGB, &RED), Directory::flat([2, 2], RGB, &BLUE)]);
    let last_link = file.len() - 4;
    file.copy_within(4..8, last_link);
    assert_eq!(sizes(&file).len(), 2);
}

fn every_kind() -> Vec<Vec<u8>> {
    let tiffs = [jpeg_tiles(16), palette(), ycbcr_blocks(), Directory::flat([2, 2], LAB, &RED)];
    let others = [ImageFormat::Png, ImageFormat::WebP].map(|format| encoded(flat(RED), format, &[]));
    let mut all = red_and_blue();
    all.extend(tiffs.into_iter().chain(faxes()).map(Directory::file));
    all.extend(others.into_iter().chain([adobe_jpeg(2, [9; 4], &[])]));
    all
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_spoilt_file_is_a_picture_or_an_error(
        mut file in prop::sample::select(every_kind()),
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![0..=9_u8, any::<u8>()]), 1..4),
    ) {
        for (at, byte) in changes {
            *at.get_mut(&mut file) = byte;
        }
        for picture in opened(&file).unwrap_or_default() {
            prop_assert!(picture.pixels.width() > 0 && picture.pixels.height() > 0);
        }
    }
}
