//! One thread of a worker: it feeds the engine from the crew's queue, and encodes finished chunks.

use crate::chunk::Task;
use crate::crew::Crew;
use foilborne_core::rare::Hunt;
use foilborne_core::{Dispatcher, Job, RunResult, SimdError};
use foilborne_proto::v1::{Abandon, Submit, worker_message::Kind};
use foilborne_results::{FIRST_ESTIMATE, encode_chunk};
use std::any::Any;
use std::collections::{BTreeMap, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub struct Pilot<'a> {
    crew: &'a Crew,
    /// Taken from the queue for lanes that are free now.
    waiting: VecDeque<Task>,
    /// By ticket. A task stays here until all work on it is over, so that a panic finds it.
    flying: BTreeMap<u64, Task>,
    tickets: u64,
}

impl<'a> Pilot<'a> {
    pub fn new(crew: &'a Crew) -> Self {
        Self {
            crew,
            waiting: VecDeque::new(),
            flying: BTreeMap::new(),
            tickets: 0,
        }
    }

    /// Flies until the crew is dismissed.
    pub fn work(mut self) {
        let engine = self.crew.engine;
        while self.crew.wait_for_tasks() {
            self.attempt(|pilot| {
                let flown = engine.fly(pilot).and_then(|()| pilot.estimate());
                flown.map_err(|error| error.to_string())
            });
        }
    }

    /// Makes one estimate of a rare rate, if one is queued.
    fn estimate(&mut self) -> Result<(), SimdError> {
        let (crew, study) = (self.crew, &*self.crew.study);
        let Some((rare, task)) = study
            .rare()
            .and_then(|rare| Some((rare, crew.take_estimate()?)))
        else {
            return Ok(());
        };
        self.tickets += 1;
        self.flying.insert(self.tickets, task.clone());
        let condition = study.condition(task.preparation.condition);
        let stopping = &mut || task.chunk.is_withdrawn() || crew.is_dismissed();
        let result = match Hunt::new(&condition, rare.quest) {
            Ok(hunt) => (hunt.estimate(crew.engine, task.run - FIRST_ESTIMATE, stopping)?)
                .map(|finding| RunResult::of_estimate(finding, study.metrics().len())),
            Err(reason) => Some(RunResult::untrimmable(&condition, &reason)),
        };
        result
            .into_iter()
            .for_each(|result| self.record(&task, result));
        Ok(())
    }

    /// After a fault the thread goes on, and the coordinator decides what to do with its chunks.
    fn attempt(&mut self, fly: impl FnOnce(&mut Self) -> Result<(), String>) {
        let outcome = catch_unwind(AssertUnwindSafe(|| fly(self)));
        let flying = std::mem::take(&mut self.flying).into_values();
        let tasks: Vec<Task> = flying.chain(self.waiting.drain(..)).collect();
        if let Err(reason) = outcome.unwrap_or_else(|panic| Err(describe(&*panic))) {
            self.abandon(&tasks, reason);
        }
    }

    fn abandon(&self, tasks: &[Task], reason: String) {
        let wanted = tasks.iter().filter(|task| !task.chunk.is_withdrawn());
        let ids = wanted.map(|task| task.chunk.id);
        let chunks = ids.filter(|&id| self.crew.withdraw(id)).collect();
        self.crew.send(Kind::Abandon(Abandon { chunks, reason }));
    }

    fn record(&self, task: &Task, result: RunResult) {
        let (crew, chunk) = (self.crew, &task.chunk);
        let results = chunk.record(task.place, result);
        let Some(results) = results.filter(|_| !chunk.is_withdrawn()) else {
            return;
        };
        match encode_chunk(&crew.study, crew.engine, &chunk.segments, &results) {
            Ok(parquet) => {
                let chunk = chunk.id;
                crew.withdraw(chunk);
                crew.send(Kind::Submit(Submit { chunk, parquet }));
            }
            Err(error) => self.abandon(std::slice::from_ref(task), error.to_string()),
        }
    }
}

impl Dispatcher for Pilot<'_> {
    fn next(&mut self) -> Option<Job> {
        while !self.crew.is_dismissed() {
            if self.waiting.is_empty() {
                let free = self.crew.width.saturating_sub(self.flying.len());
                self.waiting = self.crew.take(free.max(1));
            }
            let task = self.waiting.pop_front()?;
            self.tickets += 1;
            let (ticket, run) = (self.tickets, task.run);
            let task = self.flying.entry(ticket).or_insert(task);
            match task.preparation.flight(&self.crew.study) {
                Ok(flight) => {
                    return Some(Job {
                        flight,
                        run,
                        ticket,
                    });
                }
                Err(untrimmable) => self.finished(ticket, untrimmable),
            }
        }
        None
    }

    fn finished(&mut self, ticket: u64, result: RunResult) {
        if let Some(task) = self.flying.get(&ticket) {
            self.record(task, result);
        }
        self.flying.remove(&ticket);
    }

    fn stopping(&mut self) -> bool {
        let mut tasks = self.flying.values().chain(&self.waiting);
        let is_in_vain = !self.flying.is_empty() && tasks.all(|task| task.chunk.is_withdrawn());
        is_in_vain || self.crew.is_dismissed()
    }
}

fn describe(panic: &(dyn Any + Send)) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or_else(|| panic.downcast_ref::<&str>().copied());
    format!("panic: {}", text.unwrap_or("no message"))
}

#[cfg(test)]
mod tests;
