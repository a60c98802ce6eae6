//! Asks the repositories behind a snapshot for what it lacks. If they fail, the snapshot's own answer stands.

use std::rc::Rc;

use futures_util::future::join_all;
use vitrine_shared::sources::{Reference, Source};
use vitrine_shared::{About, Code, Error, Facet, Item, Query, Results};

use super::answers::{self, Loaded};
use super::isolate::Isolate;
use super::reply::CacheStatus;
use super::together::Gathering;
use super::visit::Visit;
use crate::answer::Answer;
use crate::question::{Flagged, Question, json};
use crate::snapshot;

/// How long a repository is waited for when the snapshot has something to show meanwhile, such as a respelling.
const SECONDS_WITH_RESULTS: f64 = 1.5;

/// The results of a Worker's only source.
pub async fn search(visit: &Rc<Visit>, isolate: &Rc<Isolate>, query: Query) -> Loaded {
    let (answer, status) = answers::answer(visit, isolate, Question::Search(query.clone())).await?;
    let settings = &isolate.settings;
    // Asked first, so that browsing, filtering and paging do not pay for reading their answer.
    if settings.behind.is_empty() || !answer.may_be_kept() || !snapshot::is_only_words(&query) {
        return Ok((answer, status));
    }
    let own = serde_json::from_slice::<Results>(&answer.json).ok();
    let Some(own) = own.filter(|own| snapshot::lacks_a_match(&query, own)) else {
        return Ok((answer, status));
    };

    let (gathering, patience) = (Gathering::new(visit, isolate), settings.config.patience);
    let seconds = if own.matches() == 0 { patience } else { patience.min(SECONDS_WITH_RESULTS) };
    let items = matches_behind(&gathering, &query, seconds).await;
    // The snapshot may have dropped a word that was only framing, and then it has those records too.
    let exact = Question::Search(snapshot::only_words(&query));
    let is_news = !items.is_empty()
        && (own.matches() == 0
            || gathering.main_part::<Results>(exact).await.is_ok_and(|exact| exact.matches() == 0));
    if !is_news {
        return Ok((answer, status));
    }
    // With no counts given, the widget would ask the snapshot for those of its own results.
    let about = gathering.about(&settings.sources).await;
    let items: Vec<Item> = items.into_iter().map(|item| marked(item, &about)).collect();
    let uncounted =
        about.facets.into_iter().map(|own| Facet { name: own.name, label: own.label, ..Facet::default() });
    let (total, facets) = (items.len() as u32, uncounted.collect());
    let results = Results { total, items, facets, page: 1, per_page: query.per_page, ..Results::default() };
    Ok((Rc::new(Answer::new(json(&results), answer.made_at).never_kept()), CacheStatus::Miss))
}

/// A repository's own text is taken to be in the snapshot's first language.
fn marked(item: Item, about: &About) -> Item {
    match about.further_language() {
        "" => item,
        further => item.in_language(further, &about.languages[0]),
    }
}

/// At most a page.
async fn matches_behind(gathering: &Gathering<'_>, query: &Query, seconds: f64) -> Vec<Item> {
    let ask = async |source: &Source| {
        let question = Question::Search(source.supported(snapshot::only_words(query)));
        gathering.take_in::<Results>(gathering.within(seconds, Question::Behind(question.into())).await)
    };
    let answered = join_all(gathering.isolate.settings.behind.iter().map(ask)).await;
    let items = answered.into_iter().flatten().flat_map(|results| results.items);
    items.filter(|item| snapshot::shows_every_word(item, &query.text)).take(query.per_page as usize).collect()
}

/// One item. `ask` puts a question to a source.
pub async fn item(
    visit: &Rc<Visit>,
    isolate: &Rc<Isolate>,
    reference: Reference,
    ask: impl AsyncFn(Question) -> Loaded,
) -> Loaded {
    let settings = &isolate.settings;
    let in_language = |reference: Reference| match settings.source(&reference.source) {
        Ok(source) => Question::item_in(source, reference, &visit.language()),
        Err(_) => Question::Item(reference),
    };
    if !settings.config.publish.snapshot {
        return ask(in_language(reference)).await;
    }
    let is_missing = |error: &Error| error.code == Code::NotFound;
    match ask(in_language(snapshot::own_reference(&reference, &settings.config))).await {
        Err(error) if is_missing(&error) => {}
        loaded => return loaded,
    }
    // The last harvest did not have it, so a repository that cannot say otherwise changes nothing.
    let (answer, status) = ask(Question::Behind(Question::Item(reference).into()))
        .await
        .map_err(|error| Error { detail: error.detail, ..Code::NotFound.into() })?;
    let about = Gathering::new(visit, isolate).about(&settings.sources).await;
    let flagged = serde_json::from_slice::<Flagged<Item>>(&answer.json)
        .ok()
        .filter(|_| !about.further_language().is_empty());
    let Some(mut flagged) = flagged else { return Ok((answer, status)) };
    flagged.answer = marked(flagged.answer, &about);
    Ok((Rc::new(answer.reworded(json(&flagged))), status))
}
