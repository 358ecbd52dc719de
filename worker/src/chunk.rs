//! A leased chunk, collecting its runs' results from whichever threads fly them.

use crate::WorkerError;
use foilborne_core::{Flight, RunResult};
use foilborne_proto::v1;
use foilborne_results::{FIRST_ESTIMATE, Segment};
use foilborne_study::Study;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Far more than a message could hold the results of.
const MOST_RUNS: u64 = 1 << 20;

pub struct Chunk {
    pub id: u64,
    pub segments: Vec<Segment>,
    runs: usize,
    /// Each with its place in the chunk.
    results: Mutex<Vec<(usize, RunResult)>>,
    withdrawn: AtomicBool,
}

impl Chunk {
    pub fn new(lease: &v1::Chunk, study: &Study) -> Result<Self, WorkerError> {
        let segment = |wire: &v1::Segment| {
            let condition = usize::try_from(wire.condition).ok()?;
            let runs = wire.first_run..wire.first_run.checked_add(wire.runs)?;
            let exists = condition < study.condition_count()
                && wire.runs <= MOST_RUNS
                && (runs.start < FIRST_ESTIMATE || study.rare().is_some());
            exists.then_some(Segment { condition, runs })
        };
        let segments: Option<_> = lease.segments.iter().map(segment).collect();
        Ok(Self {
            id: lease.id,
            segments: segments.ok_or(WorkerError::Unknown("runs that are not in the study"))?,
            runs: lease.segments.iter().map(|wire| wire.runs as usize).sum(),
            results: Mutex::default(),
            withdrawn: AtomicBool::new(false),
        })
    }

    /// Keeps one result. The last to come takes them all, in order.
    pub fn record(&self, place: usize, result: RunResult) -> Option<Vec<RunResult>> {
        let mut results = self.results.lock().unwrap_or_else(PoisonError::into_inner);
        results.push((place, result));
        (results.len() == self.runs).then(|| {
            results.sort_unstable_by_key(|&(place, _)| place);
            results.drain(..).map(|(_, result)| result).collect()
        })
    }

    /// Marks its results as no longer wanted.
    pub fn withdraw(&self) {
        self.withdrawn.store(true, Ordering::Relaxed);
    }

    pub fn is_withdrawn(&self) -> bool {
        self.withdrawn.load(Ordering::Relaxed)
    }
}

/// A condition, which the first thread to need it trims for all its runs.
pub struct Preparation {
    pub condition: usize,
    flight: OnceLock<Result<Arc<Flight>, RunResult>>,
}

impl Preparation {
    pub fn new(condition: usize) -> Self {
        let flight = OnceLock::new();
        Self { condition, flight }
    }

    /// The flight, or else the result of every run of a condition that cannot fly.
    pub fn flight(&self, study: &Study) -> Result<Arc<Flight>, RunResult> {
        let prepare = || {
            let condition = study.condition(self.condition);
            let flight = Flight::new(&condition).map(Arc::new);
            flight.map_err(|reason| RunResult::untrimmable(&condition, &reason))
        };
        self.flight.get_or_init(prepare).clone()
    }
}

/// One run to fly.
#[derive(Clone)]
pub struct Task {
    pub chunk: Arc<Chunk>,
    pub place: usize,
    pub preparation: Arc<Preparation>,
    pub run: u64,
}
