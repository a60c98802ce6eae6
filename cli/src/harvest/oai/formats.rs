//! Chooses the format to harvest, by what a server's records hold in each.

use anyhow::{Context, Result, bail};
use vitrine_export::{FileKind, file_kind};
use vitrine_shared::xml::Tree;

use super::dublin_core;
use super::endpoint::{Endpoint, Start};
use super::page::Page;
use crate::harvest::caller::may_pass;

const DUBLIN_CORE: &str = "oai_dc";
/// The first is taken, of those that hold the same. A server's MARC is often made from its Dublin Core.
const FORMATS: [&str; 4] = ["lido", "mods", DUBLIN_CORE, "marc"];
/// How far a list is followed in search of a picture.
const PAGES_SAMPLED: usize = 10;

/// Compared in this order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Worth {
    has_records: bool,
    has_pictures: bool,
    /// False for MODS with its descriptions in notes, as Omeka's is. Those are not published, since a note may be for staff.
    keeps_descriptions: bool,
}

const BEST: Worth = Worth { has_records: true, has_pictures: true, keeps_descriptions: true };

pub fn choose(endpoint: &Endpoint) -> Result<Start> {
    let offered = offered(endpoint)?;
    let (mut best, mut refusal): (Option<(Worth, Start)>, _) = (None, None);
    for prefix in &offered {
        let first = match endpoint.first_page("ListRecords", prefix, "") {
            // A poorer format, once chosen, would be kept.
            Err(error) if may_pass(&error) => {
                let remedy = format!("its {prefix} records fail; if they always do, set another `format`");
                return Err(error).context(if offered.len() > 1 {
                    remedy
                } else {
                    "ListRecords failed".into()
                });
            }
            Err(error) => {
                refusal.get_or_insert(error);
                continue;
            }
            Ok(page) => page,
        };
        let mut worth = worth_of(&first);
        let reads_on = offered.len() > 1 && !worth.has_pictures && first.token.is_some();
        worth.has_pictures |= reads_on && has_later_pictures(endpoint, &first);
        // A token may be good only once.
        let start =
            Start { prefix: prefix.clone(), page: Some(first).filter(|_| !reads_on), ..Start::default() };
        if worth == BEST {
            return Ok(start);
        }
        if best.as_ref().is_none_or(|(known, _)| worth > *known) {
            best = Some((worth, start));
        }
    }
    match (best, refusal) {
        (Some((_, start)), _) => Ok(start),
        (_, Some(error)) => Err(error.into()),
        _ => bail!("it offers no Dublin Core, LIDO, MODS or MARC"),
    }
}

fn offered(endpoint: &Endpoint) -> Result<Vec<String>> {
    if let Some(chosen) = &endpoint.format {
        return Ok(vec![chosen.clone()]);
    }
    let listed = match endpoint.ask(&[("verb", "ListMetadataFormats")]) {
        Err(error) if may_pass(&error) => {
            return Err(error).context("it does not list its formats; if it never does, set `format`");
        }
        listed => listed.map(|page| page.body).unwrap_or_default(),
    };
    let offered = listed.all("metadataFormat");
    let prefix_of = |format: &&str| {
        let is_it = |own: &&&Tree| {
            own.text_at("metadataPrefix") == *format
                || own.text_at("metadataNamespace").to_lowercase().contains(format)
        };
        offered.iter().find(is_it).map(|own| own.text_at("metadataPrefix").to_owned())
    };
    let known: Vec<String> = FORMATS.iter().filter_map(prefix_of).collect();
    Ok(if known.is_empty() { vec![DUBLIN_CORE.into()] } else { known })
}

fn worth_of(page: &Page) -> Worth {
    let records = || page.entries().filter_map(|entry| entry.metadata);
    let mods = || records().flat_map(|metadata| metadata.all("mods"));
    let has_plain_notes =
        mods().flat_map(|own| own.all("note")).any(|note| note.attribute("type").is_empty());
    Worth {
        has_records: page.entries().next().is_some(),
        has_pictures: records().any(has_picture),
        keeps_descriptions: !has_plain_notes || mods().any(|own| !own.all("abstract").is_empty()),
    }
}

fn has_later_pictures(endpoint: &Endpoint, first: &Page) -> bool {
    let after = |token: &Option<String>| {
        endpoint.ask(&[("verb", "ListRecords"), ("resumptionToken", token.as_deref()?)]).ok()
    };
    let mut token = first.token.clone();
    for _ in 1..PAGES_SAMPLED {
        let Some(page) = after(&token) else { break };
        if worth_of(&page).has_pictures {
            return true;
        }
        token = page.token;
    }
    false
}

fn has_picture(metadata: &Tree) -> bool {
    let is_picture = |url: &&Tree| matches!(url.attribute("access"), "preview" | "raw object");
    let names_one =
        |part: &&Tree| part.attribute("code") == "u" && file_kind(&part.text) == Some(FileKind::Picture);
    match dublin_core::record("", metadata) {
        Some(record) => !record.images.is_empty(),
        None => {
            metadata.at("datafield subfield").iter().any(names_one)
                || !metadata.all("linkResource").is_empty()
                || metadata.all("url").iter().any(is_picture)
        }
    }
}
