//! Asks for what the flags left unsaid.

use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use vitrine_export::is_web_address;
use vitrine_shared::config::Kind;

use super::Args;
use crate::folder::Shape;

pub enum Origin {
    /// With no kind, it is to be worked out.
    Repository {
        url: String,
        kind: Option<String>,
    },
    Export(PathBuf),
}

pub fn origin(args: &Args) -> Result<Origin> {
    let (url, kind) = match (&args.url, &args.export) {
        (_, Some(path)) => return Ok(Origin::Export(path.clone())),
        (Some(url), _) => (url.clone(), args.kind.clone()),
        _ => {
            let answer = ask("Your repository's URL, or the path of an export such as a spreadsheet")?;
            ensure!(!answer.is_empty(), "there was no answer: give --url URL or --export FILE");
            if !is_web_address(&answer) {
                return Ok(Origin::Export(answer.into()));
            }
            let kind = args.kind.clone().map_or_else(
                || ask(&format!("Its kind, one of {} [work it out]", Kind::NAMES.join(", "))),
                Ok,
            )?;
            (answer, Some(kind.to_lowercase()))
        }
    };
    Ok(Origin::Repository { url, kind: kind.filter(|kind| !kind.is_empty()) })
}

/// Only a person at a terminal is asked. A script that says nothing gets a live Worker, where the kind allows one.
pub fn shape(args: &Args, kind: Kind, can_be_listed: bool) -> Result<Shape> {
    let is_attended = std::io::stdin().is_terminal() && std::io::stderr().is_terminal();
    Ok(match kind.is_only_harvested() {
        true if args.live => bail!("{} has no search, so it cannot be live; use --snapshot", kind.name()),
        _ if args.snapshot => Shape::Snapshot,
        _ if args.schedule => Shape::StaticHarvest,
        true if is_attended => Shape::Snapshot,
        true => Shape::StaticHarvest,
        false if is_attended && can_be_listed && !args.live => ask_for_shape()?,
        false => Shape::Live,
    })
}

fn ask_for_shape() -> Result<Shape> {
    eprintln!(
        "\nsnapshot  Copies the collection. Visitors get filters, sorts and forgiving words, and `vitrine publish` renews it.\n\
         live      Sends each search to your server. It is always current, and finds only what that server finds."
    );
    loop {
        match ask("Snapshot or live [snapshot]")?.to_lowercase().as_str() {
            "" | "s" | "snapshot" => return Ok(Shape::Snapshot),
            "l" | "live" => return Ok(Shape::Live),
            _ => {}
        }
    }
}

fn ask(question: &str) -> Result<String> {
    eprint!("{question}: ");
    let mut answer = String::new();
    std::io::stdin().read_line(&mut answer)?;
    // A file dropped on a terminal comes in quotes.
    Ok(answer.trim().trim_matches(['"', '\'']).to_owned())
}
