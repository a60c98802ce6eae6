use std::fs;

use image::{ImageFormat, Rgb, RgbImage};
use tempfile::TempDir;
use vitrine_index::colour::Oklab;

use super::*;
use crate::build::palettes;
use crate::hash::short_hash;
use crate::pictures::specimens::*;

const RGB: u32 = 2;

struct Built {
    item: Item,
    summary: String,
    faults: Faults,
}

/// Publishes, in `site`, one record whose picture is `file`.
fn build(site: &TempDir, file: &[u8]) -> Built {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("scan.tif");
    fs::write(&path, file).unwrap();
    let picture = Media { src: path.to_str().unwrap().into(), id: "front".into(), ..Media::default() };
    let foreseen = faults_of([&picture.src].into_iter(), site.path());
    let mut items = [Item { images: vec![picture], ..Item::default() }];
    let (opened, progress) = (Site::open(site.path()).unwrap(), ProgressBar::hidden());
    let mut publisher = Publisher::new(&opened, &progress);
    publisher.publish(&mut items).unwrap();
    let ([item], (summary, faults)) = (items, publisher.finish());
    assert_eq!(faults, foreseen);
    Built { item, summary, faults }
}

fn flat(colour: [u8; 3], profile: &[u8]) -> Vec<u8> {
    encoded(RgbImage::from_pixel(16, 16, Rgb(colour)), ImageFormat::Jpeg, profile)
}

fn assert_is_red(item: &Item, site: &TempDir) {
    let (palette, red) = (palettes::of(item, site.path()), Oklab::of_srgb(RED));
    let Rgb(published) =
        crate::pictures::open(&site.path().join(&item.images[0].src)).unwrap().pixels[(0, 0)];
    assert!(published.iter().zip(RED).all(|(own, red)| own.abs_diff(red) <= 4), "{published:?}");
    assert!(red.amount_in(&palette) > Oklab::of_srgb(WIDE_RED).amount_in(&palette));
}

#[test]
fn a_red_in_a_wide_profile_is_published_and_found_as_red() {
    let site = TempDir::new().unwrap();
    let file = Directory::flat([16, 16], RGB, &WIDE_RED).with_bytes(tag::PROFILE, &wide_profile()).file();
    assert_is_red(&build(&site, &file).item, &site);
}

#[test]
fn a_rebuild_mends_the_colours_of_an_earlier_build_and_keeps_its_other_pictures() {
    let site = TempDir::new().unwrap();
    let (wide, plain) = (flat(WIDE_RED, &wide_profile()), flat(RED, &[]));
    let former_name = |file| format!("media/{}-16.jpg", short_hash(file));
    fs::create_dir(site.path().join("media")).unwrap();
    fs::write(site.path().join(former_name(&wide)), flat(WIDE_RED, &[])).unwrap();
    fs::write(site.path().join(former_name(&plain)), &plain).unwrap();

    assert_is_red(&build(&site, &wide).item, &site);
    assert!(build(&site, &wide).summary.contains("with 0 new files"));
    let kept = build(&site, &plain);
    assert_eq!(kept.item.images[0].src, former_name(&plain));
    assert!(kept.summary.contains("with 0 new files"));
}

#[test]
fn each_page_is_a_picture_of_the_record_and_a_bad_one_is_named() {
    let site = TempDir::new().unwrap();
    let page = Directory::flat([500, 2], RGB, &RED);
    let pages = [page.clone(), page.clone().with(tag::COMPRESSION, &[6]), page];
    let Built { item, summary, faults } = build(&site, &tiff(&pages));
    let found: Vec<_> = item.images.iter().map(|image| (image.id.as_str(), image.width)).collect();
    assert_eq!(found, [("front", 480), ("front", 500), ("front-page-2", 480), ("front-page-2", 500)]);
    assert_eq!(fs::read_dir(site.path().join("media")).unwrap().count(), 4);
    assert_eq!(item.thumbnail.as_ref(), item.images.first());
    assert!(
        summary.contains("warning: \"scan.tif\": page 2: it is left out: it is a TIFF with old-style"),
        "{summary}"
    );
    assert!(faults.is_empty());
}

#[test]
fn an_unreadable_profile_is_named_and_the_picture_stays() {
    let site = TempDir::new().unwrap();
    let built = build(&site, &flat(RED, b"no profile at all"));
    assert_is_red(&built.item, &site);
    assert!(built.summary.contains("its colour profile cannot be read"), "{}", built.summary);
}

#[test]
fn an_absurd_picture_is_left_out_by_name() {
    let Built { item, faults, .. } = build(&TempDir::new().unwrap(), &png_claiming(200_000_000, 1));
    assert!(item.images.is_empty());
    let (path, fault) = faults.iter().next().unwrap();
    assert!(path.ends_with("scan.tif") && fault.contains("200000000 by 1 pixels"), "{fault}");
}
