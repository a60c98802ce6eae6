//! Works out what kind of repository a site has, by trying the usual places on that server.

use anyhow::{Context, Result, bail};
use pollster::block_on;
use serde_json::Value;
use url::Url;
use vitrine_export::quoted;
use vitrine_index::MANIFEST;
use vitrine_shared::config::Kind;
use vitrine_shared::http::{self, Reply, Request};
use vitrine_shared::sources::CONTENTDM_SERVICES;
use vitrine_shared::{Code, Query};

use super::Args;
use crate::any_source::AnySource;
use crate::config_file::ConfigFile;
use crate::http_client::HttpClient;

const SECONDS: f64 = 10.0;
/// How many folders above the address are tried, besides the root.
const FOLDERS: usize = 3;
/// Omeka Classic's, CONTENTdm's, DSpace's, Digital Commons', EPrints', Invenio's, and the plain ones.
const OAI_PATHS: [&str; 9] = [
    "oai-pmh-repository/request",
    "oai/oai.php",
    "oai/request",
    "server/oai/request",
    "do/oai/",
    "cgi/oai2",
    "oai2d",
    "oai",
    "oai-pmh",
];
/// That of `vitrine serve`, that of the protocol's own example, and the like.
const IBASE_PATHS: [&str; 4] = ["search", "searchpath", "rest/search", "rest"];
const IIIF_PATHS: [&str; 4] =
    ["iiif/collection.json", "iiif/collection/top", "iiif/collection", "collection.json"];

/// A source, as its config will have it.
#[derive(Default)]
pub struct Found {
    pub kind: String,
    pub url: String,
    /// Further lines of its table, and then tables under it.
    pub keys: String,
    pub tables: String,
}

fn found(kind: Kind, url: &str) -> Found {
    Found { kind: kind.name().into(), url: url.into(), ..Found::default() }
}

pub fn source(args: &Args, url: &str, kind: Option<&str>) -> Result<Found> {
    let keys = args.collection.iter().map(|alias| format!("collection = {}\n", quoted(alias))).collect();
    let given =
        Found { kind: kind.unwrap_or(Kind::Ibase.name()).into(), url: url.into(), keys, ..Found::default() };
    let Some(address) = Url::parse(url).ok().filter(|_| kind.is_none() && !args.no_check) else {
        return Ok(given);
    };

    let finder = Finder { client: HttpClient::new(SECONDS), address, args };
    eprintln!("Looking for a repository at {}", finder.address.origin().ascii_serialization());
    if finder.is_ibase(finder.address.as_str())? {
        eprintln!("Found: iBase.");
        return Ok(given);
    }
    let Some((name, found)) = finder.search()? else {
        eprintln!(
            "No Omeka, CONTENTdm, OAI-PMH or IIIF is in the usual places, so it is tried as iBase. \
             If it is something else, give its own address and --kind."
        );
        return Ok(given);
    };
    eprintln!("Found: {name}, at {}.", found.url.split('?').next().unwrap_or_default());
    Ok(found)
}

struct Finder<'a> {
    client: HttpClient,
    address: Url,
    args: &'a Args,
}

type Named = (&'static str, Found);

impl Finder<'_> {
    fn is_ibase(&self, url: &str) -> Result<bool> {
        let [name, url] = [self.args.name.as_str(), url].map(quoted);
        let file = ConfigFile::parse(format!("[[source]]\nname = {name}\nkind = \"ibase\"\nurl = {url}\n"));
        let AnySource::Searched(source) =
            file.context("the URL or the name will not do")?.sources()?.remove(0)
        else {
            return Ok(false);
        };
        let query = Query {
            text: self.args.query.clone().unwrap_or("portrait".into()),
            exact: true,
            ..Query::default()
        };
        match block_on(source.search(&self.client, &query)) {
            Ok(_) => Ok(true),
            Err(error) if matches!(error.code, Code::SourceUnreachable | Code::SourceTimeout) => bail!(
                "it cannot be reached, so nothing was written: {}. Mend that, or add --no-check",
                error.detail
            ),
            Err(error) => Ok(error.code.status() == 400),
        }
    }

    /// The address itself comes first. Then one that can be searched is better than one that must be harvested.
    fn search(&self) -> Result<Option<Named>> {
        if let Some(named) = self.iiif(self.address.as_str()).or_else(|| self.oai(self.address.as_str())) {
            return Ok(Some(named));
        }
        let roots = self.roots();
        for root in &roots {
            let live = self.index(root).or_else(|| self.omeka_classic(root)).or_else(|| self.omeka_s(root));
            if let Some(named) = live.map_or_else(|| self.contentdm(root), |named| Ok(Some(named)))? {
                return Ok(Some(named));
            }
        }
        let under = |paths: &'static [&str]| {
            roots.iter().flat_map(move |root| paths.iter().map(move |path| format!("{root}/{path}")))
        };
        let ibase = under(&IBASE_PATHS).find(|url| self.is_ibase(url).unwrap_or(false));
        Ok(ibase
            .map(|url| ("iBase", found(Kind::Ibase, &url)))
            .or_else(|| under(&OAI_PATHS).find_map(|url| self.oai(&url)))
            .or_else(|| under(&IIIF_PATHS).find_map(|url| self.iiif(&url))))
    }

    /// The folders that the site may stand in, the deepest first.
    fn roots(&self) -> Vec<String> {
        let origin = self.address.origin().ascii_serialization();
        let steps: Vec<&str> =
            self.address.path().split('/').filter(|step| !step.is_empty()).take(FOLDERS).collect();
        (0..=steps.len())
            .rev()
            .map(|depth| [&[origin.as_str()], &steps[..depth]].concat().join("/"))
            .collect()
    }

    fn get(&self, url: &str) -> Option<Reply> {
        block_on(http::fetch(&self.client, Request::get(url.into()))).ok()
    }

    fn json(&self, url: &str) -> Option<Value> {
        serde_json::from_slice(&self.get(url)?.body).ok()
    }

    fn iiif(&self, url: &str) -> Option<Named> {
        let is_iiif = self.json(url)?["@context"].to_string().contains("iiif.io/api/presentation");
        is_iiif.then(|| ("IIIF", found(Kind::Iiif, url)))
    }

    fn oai(&self, url: &str) -> Option<Named> {
        let reply = self.get(&format!("{}?verb=Identify", url.split('?').next()?))?;
        let is_oai = String::from_utf8_lossy(&reply.body).contains("openarchives.org/OAI/2.0")
            && !reply.content_type.contains("html");
        is_oai.then(|| ("OAI-PMH", found(Kind::OaiPmh, url)))
    }

    fn index(&self, root: &str) -> Option<Named> {
        self.json(&format!("{root}/{MANIFEST}"))?
            .get("root")
            .map(|_| ("a site that Vitrine built", found(Kind::Index, root)))
    }

    fn omeka_classic(&self, root: &str) -> Option<Named> {
        let site = self.json(&format!("{root}/api/site"))?;
        if site["message"].as_str().is_some_and(|message| message.contains("API is disabled")) {
            eprintln!(
                "It is Omeka Classic, but its API is off. For a live search, turn that on under Settings and then API."
            );
        }
        site.get("omeka_version").map(|_| ("Omeka Classic", found(Kind::OmekaClassic, root)))
    }

    fn omeka_s(&self, root: &str) -> Option<Named> {
        self.json(&format!("{root}/api/items?per_page=1"))?.get(0)?.get("o:id")?;
        let settings = include_str!("omeka-s.toml").replace("\"ROOT", quoted(root).trim_end_matches('"'));
        let (keys, tables) = settings.split_at(settings.find("\n[source.")?);
        let url = format!("{root}/api/items?fulltext_search={{query}}&page={{page}}&per_page={{size}}");
        Some(("Omeka S", Found { keys: keys.into(), tables: tables.into(), ..found(Kind::Json, &url) }))
    }

    fn contentdm(&self, root: &str) -> Result<Option<Named>> {
        let list = |service| {
            self.json(&format!("{root}/{service}?q=dmGetCollectionList/json"))
                .filter(|list| list[0].get("alias").is_some())
        };
        let Some(Value::Array(listed)) = CONTENTDM_SERVICES.iter().find_map(list) else { return Ok(None) };
        let aliases: Vec<&str> =
            listed.iter().filter_map(|own| Some(own["alias"].as_str()?.trim_start_matches('/'))).collect();

        let in_address = self.address.path().split('/').skip_while(|step| *step != "collection").nth(1);
        let only = aliases.first().copied().filter(|_| aliases.len() == 1);
        let Some(alias) = self.args.collection.as_deref().or(in_address).or(only) else {
            let line = |(alias, own): (&&str, &Value)| {
                format!("\n  {alias}: {}", own["name"].as_str().unwrap_or_default())
            };
            bail!(
                "it is CONTENTdm. Choose one of its collections with --collection:{}",
                aliases.iter().zip(&listed).map(line).collect::<String>()
            );
        };
        Ok(Some((
            "CONTENTdm",
            Found { keys: format!("collection = {}\n", quoted(alias)), ..found(Kind::Contentdm, root) },
        )))
    }
}
