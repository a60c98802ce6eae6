//! Asks for what the flags left unsaid.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use vitrine_export::is_web_address;
use vitrine_shared::config::Kind;

use super::Args;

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

fn ask(question: &str) -> Result<String> {
    eprint!("{question}: ");
    let mut answer = String::new();
    std::io::stdin().read_line(&mut answer)?;
    // A file dropped on a terminal comes in quotes.
    Ok(answer.trim().trim_matches(['"', '\'']).to_owned())
}
