//! What crawlers are told: where the record pages are, and to keep off searches.
//!
//! A part of the sitemap is as much of one source as one request can list.

use std::rc::Rc;

use vitrine_pages::sitemap;
use vitrine_shared::sources::Source;
use vitrine_shared::{Code, Error, Query};
use worker::Env;

use super::isolate::Isolate;
use super::limit_rate;
use super::reply::Reply;
use super::together::Gathering;
use super::visit::Visit;
use crate::media;
use crate::question::{Listed, Question};

const XML: &str = "application/xml; charset=utf-8";

/// `None` for a path that is neither.
pub async fn route(visit: &Rc<Visit>, isolate: &Rc<Isolate>, env: &Env) -> Option<Result<Reply, Error>> {
    let path = visit.path().strip_prefix('/')?;
    let part = sitemap::part_number(path);
    if part.is_none() && path != sitemap::PATH && path != "robots.txt" {
        return None;
    }
    visit.log_route("sitemap");
    let settings = &isolate.settings;
    let can_list = |source: &&Source| settings.config.site.pages && source.about_offline().browse;
    let sources: Vec<&Source> = settings.sources.iter().filter(can_list).collect();
    if path == "robots.txt" {
        return Some(Ok(Reply::fixed(
            &robots(visit.origin(), !sources.is_empty()),
            "text/plain; charset=utf-8",
        )));
    }
    let gathering = Gathering::new(visit, isolate);
    let reply = async {
        limit_rate(visit, env).await?;
        let xml = match part {
            _ if sources.is_empty() => return Err(Code::NotFound.into()),
            Some(number) => one_part(&gathering, &sources, number).await?,
            None => whole(&gathering, &sources, visit.origin()).await?,
        };
        Ok(gathering.reply(xml.into_bytes(), XML))
    };
    Some(reply.await)
}

fn robots(origin: &str, has_sitemap: bool) -> String {
    let rules = format!("User-agent: *\nAllow: {}\nDisallow: /v1/\nDisallow: /?\n", media::ROUTE);
    if has_sitemap { format!("{rules}\nSitemap: {origin}/{}\n", sitemap::PATH) } else { rules }
}

/// `run` counts from 0.
async fn list(gathering: &Gathering<'_>, source: &Source, run: u32) -> Result<Listed, Error> {
    let length = source.protocol.longest_list();
    gathering
        .main_part(Question::List(source.supported(Query::default()), run * length..(run + 1) * length))
        .await
}

async fn runs_of(gathering: &Gathering<'_>, source: &Source) -> Result<u32, Error> {
    let Listed { total, .. } =
        gathering.main_part(Question::List(source.supported(Query::default()), 0..1)).await?;
    Ok(total.div_ceil(source.protocol.longest_list()).min(sitemap::MOST as u32))
}

async fn whole(gathering: &Gathering<'_>, sources: &[&Source], origin: &str) -> Result<String, Error> {
    let mut parts = 0;
    for source in sources {
        parts += runs_of(gathering, source).await?;
    }
    match (parts, sources) {
        (0, _) => Ok(sitemap::of_pages([])),
        (1, [_]) => one_part(gathering, sources, 1).await,
        _ => Ok(sitemap::of_parts(&[origin, "/"].concat(), parts as usize)),
    }
}

async fn one_part(gathering: &Gathering<'_>, sources: &[&Source], number: u32) -> Result<String, Error> {
    let mut run = number - 1;
    for source in sources {
        match run.checked_sub(runs_of(gathering, source).await?) {
            Some(later) => run = later,
            None => {
                return Ok(sitemap::of_pages(
                    list(gathering, source, run).await?.pages.iter().map(String::as_str),
                ));
            }
        }
    }
    Err(Code::NotFound.into())
}
