//! `vitrine search`: asks a built site, on disk or on the web, or a running Worker.

use std::io::{ErrorKind, Write};

use anyhow::{Context, Result, anyhow, bail, ensure};
use pollster::block_on;
use url::Url;
use vitrine_export::is_web_address;
use vitrine_index::{Files, Index, MANIFEST, item_reference};
use vitrine_shared::http::{self, Reply, Request};
use vitrine_shared::{Code, Error, Loosened, Query, Results};

use crate::http_client::HttpClient;

#[derive(clap::Args)]
pub struct Args {
    /// A built site's folder or URL, or a Worker's URL
    #[arg(value_name = "DIR_OR_URL")]
    place: String,
    /// None browses everything. Put -- before them to use -word
    words: Vec<String>,
    /// Print the results as JSON, with whole items and every facet
    #[arg(long)]
    json: bool,
    /// A facet's value; repeatable
    #[arg(long, value_name = "FACET=VALUE")]
    filter: Vec<String>,
    #[arg(long = "type", value_name = "NAME")]
    item_type: Option<String>,
    #[arg(long, value_name = "YEAR", allow_hyphen_values = true)]
    from: Option<String>,
    #[arg(long, value_name = "YEAR", allow_hyphen_values = true)]
    to: Option<String>,
    /// Only the item with this id; repeatable, and they come in that order
    #[arg(long, value_name = "ID", allow_hyphen_values = true)]
    id: Vec<String>,
    /// Items that resemble the one with this id; for a Worker, this ref
    #[arg(long, value_name = "ID", allow_hyphen_values = true)]
    like: Option<String>,
    /// Items whose picture has much of this colour, the best first
    #[arg(long, value_name = "RRGGBB", alias = "color")]
    colour: Option<String>,
    /// Every word must match as typed or inflected: nothing is dropped, respelled or related
    #[arg(long)]
    exact: bool,
    /// Which of a site's languages to answer in
    #[arg(long, value_name = "TAG")]
    lang: Option<String>,
    /// Only items with a picture
    #[arg(long)]
    picture: bool,
    #[arg(long, allow_hyphen_values = true, value_parser = ["relevance", "title", "date", "-date"])]
    sort: Option<String>,
    #[arg(long, value_name = "N")]
    page: Option<String>,
    #[arg(long, value_name = "N")]
    per_page: Option<String>,
}

pub fn run(args: &Args) -> Result<()> {
    let (query, place) = (args.query()?, Place::new(&args.place));
    let is_site =
        !is_web_address(&args.place) || place.file(MANIFEST)?.is_some_and(|bytes| bytes.starts_with(b"{"));
    let results =
        if is_site { block_on(ask_site(&place, &query, args.json))? } else { ask_edge(&place, &query)? };
    let mut out = std::io::stdout().lock();
    if args.json {
        return Ok(writeln!(out, "{}", serde_json::to_string(&results)?)?);
    }
    let corrected =
        if results.corrected.is_empty() { String::new() } else { format!(" for \"{}\"", results.corrected) };
    let loosened =
        results.loosened.as_ref().map(|own| how_loosened(own, results.matches())).unwrap_or_default();
    let suggested = if results.suggested.is_empty() {
        String::new()
    } else {
        format!(". Did you mean \"{}\"?", results.suggested)
    };
    writeln!(out, "{} found{corrected}{loosened}{suggested}", results.matches())?;
    results.warnings.iter().for_each(|warning| eprintln!("warning: {}", warning.message));
    for item in &results.items {
        writeln!(
            out,
            "{}",
            [&item.id, &item.title, &item.maker, &item.date]
                .map(|text| vitrine_shared::tidy(text))
                .join("\t")
        )?;
    }
    Ok(())
}

fn how_loosened(loosened: &Loosened, matches: u32) -> String {
    let Loosened { dropped, any_word, related_words, related } = loosened;
    let without = format!("without \"{}\"", dropped.join(" "));
    let of_matches = match (matches, any_word, dropped.is_empty()) {
        (0, ..) | (_, false, true) => String::new(),
        (_, true, _) => ", each with some of the words".into(),
        _ => format!(", {without}"),
    };
    let of_others = match related_words.as_slice() {
        _ if *related == 0 => return of_matches,
        [] if matches == 0 && !dropped.is_empty() => without,
        [] => "with only some of the words".into(),
        words => format!("for related words: {}", words.join(", ")),
    };
    format!("{of_matches}, and {related} more {of_others}")
}

impl Args {
    fn query(&self) -> Result<Query> {
        let mut params =
            vec![("q".to_owned(), self.words.join(" ")), ("picture".to_owned(), self.picture.to_string())];
        params.push(("exact".to_owned(), self.exact.to_string()));
        let options = [
            ("type", &self.item_type),
            ("from", &self.from),
            ("to", &self.to),
            ("like", &self.like),
            ("colour", &self.colour),
            ("sort", &self.sort),
            ("lang", &self.lang),
            ("page", &self.page),
            ("per_page", &self.per_page),
        ];
        params
            .extend(options.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value.clone()?))));
        params.extend(self.id.iter().map(|id| ("id".to_owned(), id.clone())));
        for filter in &self.filter {
            let (facet, value) = filter
                .split_once('=')
                .with_context(|| format!("--filter takes FACET=VALUE, not \"{filter}\""))?;
            params.push((format!("f.{facet}"), value.to_owned()));
        }
        Ok(Query::from_params(params)?)
    }
}

async fn ask_site(place: &Place, query: &Query, in_full: bool) -> Result<Results> {
    let index = Index::new(place.base.clone()).speaking(&query.lang);
    let about = index.about(place).await.with_context(|| format!("{} is not a built site", place.base))?;
    let names: Vec<&str> = about.facets.iter().map(|facet| facet.name.as_str()).collect();
    if let Some((unknown, _)) = query.filters.iter().find(|(name, _)| !names.contains(&name.as_str())) {
        bail!("there is no facet \"{unknown}\"; there are: {}", names.join(", "));
    }
    ensure!(query.like.is_empty() || about.similar, "this site has no similar works; build it again");
    ensure!(
        query.colour.is_empty() || about.colour,
        "this site has no colours, which a build takes from local pictures"
    );
    let primary = |tag: &str| tag.split('-').next().unwrap_or_default().to_ascii_lowercase();
    if !query.lang.is_empty() && primary(&about.language) != primary(&query.lang) {
        eprintln!("warning: the site is not in \"{}\", so this is in its first language.", query.lang);
    }
    let like = if query.like.is_empty() { String::new() } else { item_reference(&query.like) };
    let query = &Query { like, ..query.clone() };
    let mut results = index.search(place, query).await?;
    if in_full {
        for item in &mut results.items {
            *item = index.item(place, &item.id).await?;
        }
        results.facets.clear();
        for name in names {
            results.facets.push(index.facet(place, query, name, "").await?);
        }
    }
    Ok(results)
}

fn ask_edge(place: &Place, query: &Query) -> Result<Results> {
    let reply =
        place.get(Url::parse_with_params(&format!("{}v1/search", place.base), query.to_params())?.into())?;
    let json: serde_json::Value = serde_json::from_slice(&reply.body).unwrap_or_default();
    match json["error"]["message"].as_str() {
        Some(message) => bail!("{message}"),
        None if json["total"].is_number() => Ok(serde_json::from_value(json)?),
        None => {
            Err(anyhow!("{} is neither a built site nor a Worker (HTTP status {})", place.base, reply.status))
        }
    }
}

struct Place {
    base: String,
    client: HttpClient,
}

impl Place {
    fn new(place: &str) -> Self {
        let folder = place.trim_end_matches(MANIFEST).trim_end_matches("index.html").trim_end_matches('/');
        Self { base: format!("{folder}/"), client: HttpClient::new(30.0) }
    }

    fn get(&self, url: String) -> Result<Reply, Error> {
        block_on(http::fetch(&self.client, Request::get(url)))
    }

    fn file(&self, path: &str) -> Result<Option<Vec<u8>>, Error> {
        let address = format!("{}{path}", self.base);
        if is_web_address(&address) {
            return self.get(address).map(|reply| (reply.status == 200).then_some(reply.body));
        }
        match std::fs::read(&address) {
            Err(error) if error.kind() != ErrorKind::NotFound => {
                Err(Error::with_detail(Code::SourceUnreachable, format!("{address}: {error}")))
            }
            read => Ok(read.ok()),
        }
    }
}

impl Files for Place {
    async fn fetch_all(&self, paths: Vec<String>) -> Result<Vec<Option<Vec<u8>>>, Error> {
        paths.iter().map(|path| self.file(path)).collect()
    }
}
