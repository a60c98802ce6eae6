//! Replies that are made of several answers: a search of several sources, or a page.
//!
//! Each part is cached alone and the whole never is. So a partial answer cannot stand in
//! for a whole one, and a source that was too slow still finishes behind, ready for next time.

use std::cell::Cell;
use std::rc::Rc;

use futures_util::future::join_all;
use serde::de::DeserializeOwned;
use vitrine_shared::sources::Source;
use vitrine_shared::{About, Code, Error, Item, Query, Results, Window, federation};

use super::answers::{self, Loaded};
use super::isolate::Isolate;
use super::reply::{CacheStatus, JSON, Reply};
use super::visit::Visit;
use super::waiting::now;
use crate::Millis;
use crate::answer::Answer;
use crate::question::{Question, json};
use crate::relabelling::Relabelling;

pub struct Gathering<'a> {
    pub visit: &'a Rc<Visit>,
    pub isolate: &'a Rc<Isolate>,
    /// The least fresh of the parts, and when the oldest was made.
    status: Cell<CacheStatus>,
    oldest: Cell<Millis>,
    is_partial: Cell<bool>,
}

pub async fn search(visit: &Rc<Visit>, isolate: &Rc<Isolate>, query: &Query) -> Result<Reply, Error> {
    let gathering = Gathering::new(visit, isolate);
    Ok(gathering.reply(json(&gathering.search_all(query).await?), JSON))
}

pub async fn about(visit: &Rc<Visit>, isolate: &Rc<Isolate>, sources: &[Source]) -> Reply {
    let gathering = Gathering::new(visit, isolate);
    let about = isolate.settings.completed_in(gathering.about(sources).await, &visit.language());
    gathering.reply(json(&about), JSON)
}

impl<'a> Gathering<'a> {
    pub fn new(visit: &'a Rc<Visit>, isolate: &'a Rc<Isolate>) -> Self {
        Self {
            visit,
            isolate,
            status: CacheStatus::Hit.into(),
            oldest: now().into(),
            is_partial: false.into(),
        }
    }

    pub async fn search_all(&self, query: &Query) -> Result<Results, Error> {
        let part = async |source: &Source, query, window| {
            self.part::<Window<Item>>(Question::Window(source.supported(query), window)).await
        };
        let (settings, lang) = (&self.isolate.settings, self.visit.language());
        let mut results = federation::search(&settings.sources, query, part).await?;
        results
            .facets
            .iter_mut()
            .for_each(|facet| Relabelling::new(&settings.config.labels, &lang).facet(facet));
        Ok(results)
    }

    /// A source that cannot say what it can do is described from the config, so the widget still works.
    pub async fn about(&self, sources: &[Source]) -> About {
        let (settings, lang) = (&self.isolate.settings, self.visit.language());
        let relabelled = |mut about| {
            Relabelling::new(&settings.config.labels, &lang).about(&mut about);
            about
        };
        let describe = async |source: &Source| {
            let told = match source.about_needs_calls() {
                true => self.part::<About>(Question::about_in(source, &lang)).await.ok(),
                false => None,
            };
            settings.with_language(told.unwrap_or_else(|| relabelled(source.about_offline())))
        };
        match join_all(sources.iter().map(describe)).await.as_slice() {
            [only] => only.clone(),
            each => relabelled(federation::about(each)),
        }
    }

    /// One that the reply can do without, and so waits for only a while.
    pub async fn part<T: DeserializeOwned>(&self, question: Question) -> Result<T, Error> {
        self.take_in(self.within(self.isolate.settings.config.patience, question).await)
    }

    pub async fn main_part<T: DeserializeOwned>(&self, question: Question) -> Result<T, Error> {
        self.take_in(answers::answer(self.visit, self.isolate, question).await)
    }

    pub fn take_in<T: DeserializeOwned>(&self, loaded: Loaded) -> Result<T, Error> {
        let (answer, status) = loaded.inspect_err(|error| {
            self.visit.log_error(error);
            self.is_partial.set(self.is_partial.get() || error.code.status() >= 500);
        })?;
        self.is_partial.set(self.is_partial.get() || !answer.may_be_kept());
        self.status.set(self.status.get().max(status));
        self.oldest.set(self.oldest.get().min(answer.made_at));
        serde_json::from_slice(&answer.json)
            .map_err(|error| Error::with_detail(Code::SourceBadReply, error.to_string()))
    }

    /// One that takes longer still finishes behind the reply.
    pub async fn within(&self, seconds: f64, question: Question) -> Loaded {
        let (visit, isolate) = (self.visit.clone(), self.isolate.clone());
        let answering = async move { answers::answer(&visit, &isolate, question).await };
        self.visit.wait_a_while_for(seconds, answering).await.unwrap_or_else(|| {
            Err(Error::with_detail(Code::SourceTimeout, "a source took longer than `patience`"))
        })
    }

    /// Whether any part is past its time.
    pub fn is_stale(&self) -> bool {
        self.status.get() == CacheStatus::Stale
    }

    pub fn reply(&self, body: Vec<u8>, content_type: &'static str) -> Reply {
        let answer = Answer::new(body, self.oldest.get());
        let reply =
            Reply::answer(&answer, self.status.get(), self.visit, &self.isolate.settings.config.cache)
                .with("Content-Type", content_type);
        if self.is_partial.get() { reply.with("Cache-Control", "no-store") } else { reply }
    }
}
