//! Finds an answer: in memory, else in the data centre's cache, else from the source.

use std::rc::Rc;

use vitrine_shared::budget::Share;
use vitrine_shared::http::Http;
use vitrine_shared::sources::{Reference, Source};
use vitrine_shared::{Code, Error};

use super::cache_api::CacheCall;
use super::flights::Seat;
use super::isolate::{Isolate, Traffic};
use super::lane;
use super::reply::CacheStatus;
use super::upstream::Upstream;
use super::visit::Visit;
use super::waiting::{before, now};
use crate::Millis;
use crate::answer::{Age, Answer};
use crate::question::{Asked, Question, json};
use crate::relabelling::Relabelling;

/// Making sure that an item is gone takes several calls, so that is remembered too, briefly.
const GONE_SECONDS: u32 = 60;
/// A partial answer is fresh only this long, so that the whole one soon takes its place.
const PARTIAL_SECONDS: u32 = 10;

#[derive(Clone)]
pub enum Remembered {
    Answer(Rc<Answer>),
    Gone { until: Millis },
}

pub type Loaded = Result<(Rc<Answer>, CacheStatus), Error>;

/// One record, as some results in memory have it.
struct Listed {
    answer: Answer,
    status: CacheStatus,
    is_whole: bool,
}

#[derive(Clone)]
struct Lookup {
    visit: Rc<Visit>,
    isolate: Rc<Isolate>,
    question: Question,
    key: String,
}

pub async fn answer(visit: &Rc<Visit>, isolate: &Rc<Isolate>, question: Question) -> Loaded {
    let lookup = Lookup::new(visit, isolate, question);
    let loaded = match lookup.recall() {
        Some(loaded) => loaded,
        None => lookup.load(Age::Stale).await,
    };
    lookup.replying(loaded).await
}

/// As [`answer`], for a record's page, which any results in memory that have the record will do for.
pub async fn record_for_page(visit: &Rc<Visit>, isolate: &Rc<Isolate>, question: Question) -> Loaded {
    let lookup = Lookup::new(visit, isolate, question);
    let own = lookup.recall();
    let is_better = |listed: &Listed| match &own {
        Some(own) => own.as_ref().is_ok_and(|(own, _)| own.made_at < listed.answer.made_at),
        None => true,
    };
    let listed = lookup.among_results().filter(is_better);
    let loaded = match (listed, own) {
        (Some(Listed { answer, status, is_whole: true }), _) => Ok((Rc::new(answer), status)),
        (_, Some(own)) => own,
        (brief, None) => match (lookup.load(Age::Stale).await, brief) {
            // In an outage, a part of the record is better than none.
            (Err(error), Some(Listed { answer, .. })) if error.code.status() >= 500 => {
                visit.log_error(&error);
                return Ok((lookup.relabelled(Rc::new(answer.never_kept())), CacheStatus::Stale));
            }
            (loaded, _) => loaded,
        },
    };
    lookup.replying(loaded).await
}

pub fn remember_gone(isolate: &Isolate, key: &str) {
    let until = now() + f64::from(isolate.settings.config.cache.fresh.min(GONE_SECONDS)) * 1000.0;
    isolate.memory.borrow_mut().put(key, Remembered::Gone { until }, 0);
}

pub fn is_gone(isolate: &Isolate, key: &str) -> bool {
    matches!(isolate.memory.borrow_mut().get(key), Some(Remembered::Gone { until }) if now() < until)
}

impl Lookup {
    fn new(visit: &Rc<Visit>, isolate: &Rc<Isolate>, question: Question) -> Self {
        let key = question.cache_key(&isolate.settings, visit.origin());
        Self { visit: visit.clone(), isolate: isolate.clone(), question, key }
    }

    async fn replying(self, loaded: Loaded) -> Loaded {
        self.refreshing(loaded).await.map(|(answer, status)| (self.relabelled(answer), status))
    }

    /// A snapshot was given its labels when it was built.
    fn relabelled(&self, answer: Rc<Answer>) -> Rc<Answer> {
        let (labels, lang) = (&self.isolate.settings.config.labels, self.visit.language());
        let json =
            self.is_live().then(|| Relabelling::new(labels, &lang).answer(&self.question, &answer.json));
        json.flatten().map_or_else(|| answer.clone(), |json| Rc::new(answer.reworded(json)))
    }

    /// Asks again if the answer is stale: behind the reply, unless the visit waits for that.
    async fn refreshing(&self, loaded: Loaded) -> Loaded {
        if !matches!(loaded, Ok((_, CacheStatus::Stale))) {
            return loaded;
        }
        let (visit, own) = (&self.visit, self.clone());
        let refresh =
            async move { own.load(Age::Fresh).await.inspect_err(|error| own.visit.log_error(error)) };
        match visit.wait_for_refresh() {
            Some(seconds) => {
                visit.wait_a_while_for(seconds, refresh).await.filter(Result::is_ok).unwrap_or(loaded)
            }
            None => {
                visit.behind(async move { drop(refresh.await) });
                loaded
            }
        }
    }

    fn among_results(&self) -> Option<Listed> {
        let Reference { source, id, .. } = self.question.reference().filter(|_| self.is_live())?;
        // It could be there in any of them.
        self.question
            .source(&self.isolate.settings)
            .ok()
            .filter(|source| source.protocol.languages().is_empty())?;
        let (item, within) = self.isolate.whereabouts.borrow_mut().find(source, id)?;
        let status = self.status_of(within.made_at, Age::Stale)?;
        Some(Listed { answer: Answer::new(json(&item), within.made_at), status, is_whole: !item.brief })
    }

    fn recall(&self) -> Option<Loaded> {
        let remembered = self.isolate.memory.borrow_mut().get(&self.key)?;
        match remembered {
            Remembered::Answer(answer) => {
                Some(Ok((answer.clone(), self.status_of(answer.made_at, Age::Stale)?)))
            }
            Remembered::Gone { until } => (now() < until).then(|| Err(Code::NotFound.into())),
        }
    }

    /// `None` when the answer is older than `oldest`.
    fn status_of(&self, made_at: Millis, oldest: Age) -> Option<CacheStatus> {
        match Age::of(made_at, now(), &self.isolate.settings.config.cache) {
            Age::Fresh => Some(CacheStatus::Hit),
            Age::Stale if oldest == Age::Stale => Some(CacheStatus::Stale),
            _ => None,
        }
    }

    /// Gets an answer no older than `oldest`, or joins the request that is getting one.
    async fn load(&self, oldest: Age) -> Loaded {
        self.visit.outlive_visitor();
        let Source { config, protocol, .. } = self.question.source(&self.isolate.settings)?;
        let deadline = lane::deadline(config);
        let leader = match self.isolate.answer_flights.join(&self.key, deadline) {
            Seat::Leader(leader) => leader,
            Seat::Follower(flight) => {
                return flight.outcome().await.unwrap_or_else(|| Err(Code::SourceTimeout.into()));
            }
        };
        let http = Upstream::new(&self.visit, &self.isolate, config, Traffic::Records);
        let cache_call = || if protocol.is_at_hand() { CacheCall::SKIPPED } else { http.cache_call() };
        let (look, write) = (cache_call(), cache_call());
        // Another isolate may have asked already.
        let status_of = |made_at| self.status_of(made_at, oldest);
        let cached = look.get_answer(&self.key, |made_at| status_of(made_at).is_some());
        let cached = before(deadline, cached).await.flatten();
        let loaded = match cached.and_then(|answer| Some((status_of(answer.made_at)?, answer))) {
            Some((status, answer)) => Ok((self.remember(answer), status)),
            None => self.ask_source(&http, write, deadline).await.map(|answer| (answer, CacheStatus::Miss)),
        };
        leader.finish(loaded.clone());
        loaded
    }

    /// A failure leaves the cache as it was. Only word that an item is gone removes an entry.
    async fn ask_source(
        &self,
        http: &Upstream<'_>,
        write: CacheCall,
        deadline: Millis,
    ) -> Result<Rc<Answer>, Error> {
        let settings = &self.isolate.settings;
        let config = &self.question.source(settings)?.config;
        let calls = self.question.put(settings, http, self.visit.origin());
        let lane = self.isolate.lane(config, Traffic::Records);
        let place = lane.wait_for_turn(config, self.visit.rank(), deadline).await?;
        let outcome = place.run(config, deadline, calls).await;
        drop(place);
        match outcome {
            // What was fetched on the way is remembered, so the very next request may give the whole.
            Ok(Asked { json, .. }) if http.budget().is_some_and(Share::ran_short) => {
                Ok(Rc::new(Answer::new(json, now()).never_kept()))
            }
            Ok(Asked { json, is_partial }) => {
                let head_start =
                    if is_partial { settings.config.cache.fresh.saturating_sub(PARTIAL_SECONDS) } else { 0 };
                let answer = self.remember(Answer::new(json, now() - f64::from(head_start) * 1000.0));
                let (key, kept, seconds) = (self.key.clone(), answer.clone(), settings.lifetime());
                self.visit.behind(async move { write.put_answer(&key, &kept, seconds).await });
                Ok(answer)
            }
            Err(error) if error.code == Code::NotFound => {
                remember_gone(&self.isolate, &self.key);
                if let Some(Reference { source, id, .. }) =
                    self.question.reference().filter(|_| self.is_live())
                {
                    self.isolate.whereabouts.borrow_mut().forget(source, id);
                }
                write.delete(&self.key).await;
                Err(error)
            }
            Err(error) => Err(error),
        }
    }

    /// Whether it asks a repository, and not the Worker's own snapshot.
    fn is_live(&self) -> bool {
        !self.isolate.settings.config.publish.snapshot || matches!(self.question, Question::Behind(_))
    }

    fn remember(&self, answer: Answer) -> Rc<Answer> {
        let answer = Rc::new(answer);
        if let Some(source) = self.question.source(&self.isolate.settings).ok().filter(|_| self.is_live()) {
            self.isolate.whereabouts.borrow_mut().note(&source.config.name, &answer);
        }
        self.isolate.memory.borrow_mut().put(
            &self.key,
            Remembered::Answer(answer.clone()),
            answer.json.len(),
        );
        answer
    }
}
