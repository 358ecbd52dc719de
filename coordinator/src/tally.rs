//! What a coordinator tells of itself.

use foilborne_core::Outcome;
use foilborne_proto::State;
use foilborne_proto::v1::Status;
use foilborne_results::Progress;
use std::collections::{BTreeMap, VecDeque};
use std::time::{Duration, Instant};

const FAILURES_KEPT: usize = 20;
/// The rate follows workers that come and go with about this delay.
const RATE_WINDOW: Duration = Duration::from_secs(300);

/// The rate of progress and the failures since the coordinator started.
#[derive(Default)]
pub struct Tally {
    /// When runs were stored, and how many there then were. The first is where the rate starts.
    marks: VecDeque<(Instant, u64)>,
    failures: VecDeque<String>,
    pub workers_lost: u64,
}

impl Tally {
    /// Time spent waiting for a first worker says nothing about the rate.
    pub fn restart_rate(&mut self, now: Instant, done: u64) {
        self.marks = [(now, done)].into();
    }

    pub fn mark(&mut self, now: Instant, done: u64) {
        if self.marks.back().is_some_and(|&(_, last)| done != last) {
            self.marks.push_back((now, done));
        }
        while self.marks.len() > 2 && now - self.marks[1].0 > RATE_WINDOW {
            self.marks.pop_front();
        }
    }

    pub fn note_failure(&mut self, failure: String) {
        if self.failures.len() == FAILURES_KEPT {
            self.failures.pop_front();
        }
        self.failures.push_back(failure);
    }

    /// A status without its workers. Only a campaign that has some has a rate.
    pub fn status(&self, state: State, progress: Progress, has_workers: bool) -> Status {
        let mut status = Status {
            state: state.name().into(),
            runs_done: progress.done,
            runs_wanted: progress.wanted,
            runs_at_most: progress.most,
            workers_lost: self.workers_lost,
            failures: self.failures.clone().into(),
            ..Status::default()
        };
        if has_workers && state == State::Running {
            set_rate(&mut status, self.rate());
        }
        status
    }

    fn rate(&self) -> Option<f64> {
        let (&(start, first), &(end, last)) = (self.marks.front()?, self.marks.back()?);
        Some(last.checked_sub(first)? as f64 / (end - start).as_secs_f64())
    }
}

/// Sets the rate, and the time left that follows from it.
pub fn set_rate(status: &mut Status, runs_per_s: Option<f64>) {
    status.runs_per_s = runs_per_s.filter(|&rate| rate > 0.0 && rate.is_finite());
    let runs_left = status.runs_wanted.saturating_sub(status.runs_done);
    status.time_left_s = status.runs_per_s.map(|rate| runs_left as f64 / rate);
}

/// Counts that are in the order of [`Outcome::ALL`].
pub fn by_name(outcomes: [u64; 4]) -> BTreeMap<String, u64> {
    let names = Outcome::ALL.map(|outcome| outcome.name().to_owned());
    names.into_iter().zip(outcomes).collect()
}
