//! Answers that draw on several sources.
//!
//! Each source's part is cached alone and the whole never is. So a partial answer cannot stand in
//! for a whole one, and a source that was too slow still finishes behind, ready for next time.

use std::cell::Cell;
use std::rc::Rc;

use futures_util::future::join_all;
use serde::de::DeserializeOwned;
use vitrine_shared::sources::Source;
use vitrine_shared::{About, Code, Error, Item, Query, Window, federation};
use wasm_bindgen_futures::JsFuture;

use super::answers::{self, Loaded};
use super::isolate::Isolate;
use super::reply::{CacheStatus, Reply};
use super::visit::Visit;
use super::waiting::{Release, before, now};
use crate::Millis;
use crate::answer::Answer;
use crate::question::{Question, json};

struct Gathering<'a> {
    visit: &'a Rc<Visit>,
    isolate: &'a Rc<Isolate>,
    /// The least fresh of the parts, and when the oldest was made.
    status: Cell<CacheStatus>,
    oldest: Cell<Millis>,
    is_partial: Cell<bool>,
}

pub async fn search(visit: &Rc<Visit>, isolate: &Rc<Isolate>, query: &Query) -> Result<Reply, Error> {
    let gathering = Gathering::new(visit, isolate);
    let part = async |source: &Source, query, window| {
        gathering.part::<Window<Item>>(Question::Window(source.supported(query), window)).await
    };
    Ok(gathering.reply(json(&federation::search(&isolate.settings.sources, query, part).await?)))
}

/// A source that cannot say what it can do is described from the config, so the widget still works.
pub async fn about(visit: &Rc<Visit>, isolate: &Rc<Isolate>, sources: &[Source]) -> Reply {
    let gathering = Gathering::new(visit, isolate);
    let describe = async |source: &Source| match source.about_needs_calls() {
        true => {
            gathering.part::<About>(Question::about(source)).await.unwrap_or_else(|_| source.about_offline())
        }
        false => source.about_offline(),
    };
    match join_all(sources.iter().map(describe)).await.as_slice() {
        [only] => gathering.reply(json(only)),
        each => gathering.reply(json(&federation::about(each))),
    }
}

impl<'a> Gathering<'a> {
    fn new(visit: &'a Rc<Visit>, isolate: &'a Rc<Isolate>) -> Self {
        Self {
            visit,
            isolate,
            status: CacheStatus::Hit.into(),
            oldest: now().into(),
            is_partial: false.into(),
        }
    }

    async fn part<T: DeserializeOwned>(&self, question: Question) -> Result<T, Error> {
        let (answer, status) = self.within_patience(question).await.inspect_err(|error| {
            self.visit.log_error(error);
            self.is_partial.set(self.is_partial.get() || error.code.status() >= 500);
        })?;
        self.is_partial.set(self.is_partial.get() || !answer.may_be_kept());
        self.status.set(self.status.get().max(status));
        self.oldest.set(self.oldest.get().min(answer.made_at));
        serde_json::from_slice(&answer.json)
            .map_err(|error| Error::with_detail(Code::SourceBadReply, error.to_string()))
    }

    async fn within_patience(&self, question: Question) -> Loaded {
        let (outcome, (release, done)) = (Rc::new(Cell::new(None)), Release::with_promise());
        let (visit, isolate, slot) = (self.visit.clone(), self.isolate.clone(), outcome.clone());
        self.visit.behind(async move {
            slot.set(Some(answers::answer(&visit, &isolate, question).await));
            drop(release);
        });
        before(now() + self.isolate.settings.config.patience * 1000.0, JsFuture::from(done)).await;
        outcome.take().unwrap_or_else(|| {
            Err(Error::with_detail(Code::SourceTimeout, "a source took longer than `patience`"))
        })
    }

    fn reply(&self, json: Vec<u8>) -> Reply {
        let answer = Answer::new(json, self.oldest.get());
        let reply =
            Reply::answer(&answer, self.status.get(), self.visit, &self.isolate.settings.config.cache);
        if self.is_partial.get() { reply.with("Cache-Control", "no-store") } else { reply }
    }
}
