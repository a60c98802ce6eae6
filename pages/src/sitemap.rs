//! Sitemaps, as <https://www.sitemaps.org/protocol.html> has them.

use crate::markup::escape;

/// The most addresses in one file.
pub const MOST: usize = 50_000;
pub const PATH: &str = "sitemap.xml";

/// The path of one of several, which count from 1.
pub fn part_path(number: usize) -> String {
    format!("sitemap-{number}.xml")
}

pub fn part_number(path: &str) -> Option<u32> {
    let number: u32 = path.strip_prefix("sitemap-")?.strip_suffix(".xml")?.parse().ok()?;
    Some(number).filter(|number| *number > 0 && part_path(*number as usize) == path)
}

pub fn of_pages<'a>(addresses: impl IntoIterator<Item = &'a str>) -> String {
    document("urlset", "url", addresses)
}

/// `root` ends in a slash.
pub fn of_parts(root: &str, count: usize) -> String {
    let addresses: Vec<String> =
        (1..=count.min(MOST)).map(|number| [root, &part_path(number)].concat()).collect();
    document("sitemapindex", "sitemap", addresses.iter().map(String::as_str))
}

fn document<'a>(whole: &str, each: &str, addresses: impl IntoIterator<Item = &'a str>) -> String {
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<{whole} xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n"
    );
    for address in addresses {
        xml.extend(["<", each, "><loc>", &escape(address), "</loc></", each, ">\n"]);
    }
    xml + "</" + whole + ">\n"
}
