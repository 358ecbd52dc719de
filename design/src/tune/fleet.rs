//! Flies candidates side by side on common seas, a run to a lane.

use super::TuneError;
use super::lab::Problem;
use super::limits::Run;
use foilborne_core::sea::Sea;
use foilborne_core::{Condition, Dispatcher, Engine, Flight, Job, RunResult};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Runs of one condition, which every candidate flies.
#[derive(Clone, Debug)]
pub(super) struct Leg {
    pub condition: usize,
    pub runs: Range<u64>,
    /// In rad/s. Each craft would choose its own band of waves, and then no two would meet the same sea.
    pub band_top: Option<f64>,
}

/// What the legs of a voyage have in common.
#[derive(Clone, Copy, Debug)]
pub(super) struct Voyage {
    pub seed: u64,
    pub duration: f64,
    /// At most; a sea's own least settling time holds too.
    pub settle: f64,
}

impl Voyage {
    /// For each leg, that condition of the candidate; `None` if its craft file would be refused.
    fn conditions(
        self,
        problem: &Problem,
        values: &[f64],
        legs: &[Leg],
        seas: &[Condition],
    ) -> Vec<Option<Condition>> {
        let mut crafts = BTreeMap::new();
        let condition = |(leg, condition): (&Leg, &Condition)| {
            let design = leg.condition % problem.study.designs().len();
            let craft = (crafts.entry(design))
                .or_insert_with(|| problem.craft(design, values).map(Arc::new));
            let mut sea = condition.sea.clone();
            if let (true, Sea::Irregular(sea)) = (condition.sea.has_open_tail(), &mut sea) {
                sea.frequency_range = leg.band_top.map(|top| [0.0, top]);
            }
            Some(Condition {
                craft: craft.clone()?,
                seed: self.seed,
                duration: self.duration,
                settle: condition
                    .settle
                    .min(self.settle)
                    .max(sea.least_settling_time()),
                sea,
                ..condition.clone()
            })
        };
        legs.iter().zip(seas).map(condition).collect()
    }

    /// For each candidate and leg; `None` where it has no trim.
    pub fn flights(
        self,
        problem: &Problem,
        candidates: &[Vec<f64>],
        legs: &[Leg],
    ) -> Vec<Vec<Option<Arc<Flight>>>> {
        let seas: Vec<_> = legs
            .iter()
            .map(|leg| problem.study.condition(leg.condition))
            .collect();
        let flight = |condition: Option<Condition>| Flight::new(&condition?).ok().map(Arc::new);
        let of_candidate = |values: &Vec<f64>| {
            let conditions = self.conditions(problem, values, legs, &seas);
            conditions
                .into_par_iter()
                .with_min_len(16)
                .map(flight)
                .collect()
        };
        candidates.par_iter().map(of_candidate).collect()
    }

    /// For each candidate and leg, its runs. They do not depend on the number of threads.
    pub fn fly(
        self,
        problem: &Problem,
        candidates: &[Vec<f64>],
        legs: &[Leg],
    ) -> Result<Vec<Vec<Vec<Run>>>, TuneError> {
        let flights = self.flights(problem, candidates, legs);
        let mut jobs = Vec::new();
        for (place, leg) in legs.iter().enumerate() {
            for (candidate, own) in flights.iter().enumerate() {
                let runs = (own[place].iter())
                    .flat_map(|flight| leg.runs.clone().map(move |run| (flight, run)));
                jobs.extend(runs.map(|(flight, run)| ([candidate, place], flight, run)));
            }
        }
        // The longest first, so that the lanes end together.
        jobs.sort_by_key(|(_, flight, _)| std::cmp::Reverse(flight.steps()));
        let taken = AtomicUsize::new(0);
        let flown = rayon::broadcast(|_| {
            let mut crew = Crew {
                next: &|| {
                    let ticket = taken.fetch_add(1, Ordering::Relaxed);
                    jobs.get(ticket).map(|&(_, flight, run)| Job {
                        flight: flight.clone(),
                        run,
                        ticket: ticket as u64,
                    })
                },
                finished: Vec::new(),
            };
            Engine::Fast.fly(&mut crew).map(|()| crew.finished)
        });
        let mut finished = flown.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
        finished.sort_by_key(|&(ticket, _)| ticket);
        let mut runs = vec![vec![Vec::new(); legs.len()]; candidates.len()];
        for (([candidate, leg], ..), (_, result)) in jobs.iter().zip(&finished) {
            runs[*candidate][*leg].push(problem.limits.reduce(result));
        }
        for (own, leg) in runs.iter_mut().flat_map(|own| own.iter_mut().zip(legs)) {
            own.resize(leg.runs.clone().count(), problem.limits.unflown());
        }
        Ok(runs)
    }
}

/// One thread's share of the runs.
struct Crew<'a> {
    next: &'a dyn Fn() -> Option<Job>,
    finished: Vec<(u64, RunResult)>,
}

impl Dispatcher for Crew<'_> {
    fn next(&mut self) -> Option<Job> {
        (self.next)()
    }

    fn finished(&mut self, ticket: u64, result: RunResult) {
        self.finished.push((ticket, result));
    }

    fn stopping(&mut self) -> bool {
        false
    }
}
