//! Flies runs: the same batch code over vector lanes, or over one `f64` as a reference.

mod batch;
mod history;
mod sea;
mod upsets;

use crate::number::Real;
use crate::number::vector::{InstructionSet, SimdError, Vectorised};
use crate::sea::Component;
use crate::{Flight, RunResult};
use batch::Batch;
use history::Recorder;
use sea::{MovingSea, SampledSea, SummedSea};
use std::collections::VecDeque;
use std::sync::Arc;

/// A run of another shape waits for at most this many runs of the present one to start.
const PATIENCE: usize = 256;

/// How runs are computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// One run in each single-precision vector lane, with the sea sampled and interpolated.
    #[default]
    Fast,
    /// One run at a time in double precision, with the sea summed at every point and stage.
    Reference,
}

/// One run to fly.
#[derive(Clone, Debug)]
pub struct Job {
    pub flight: Arc<Flight>,
    pub run: u64,
    /// Comes back with the result.
    pub ticket: u64,
}

/// Feeds an engine with runs, and takes their results.
pub trait Dispatcher {
    /// Must not block. It is asked again and again while a lane is free.
    fn next(&mut self) -> Option<Job>;
    fn finished(&mut self, ticket: u64, result: RunResult);
    /// True abandons the runs in flight.
    fn stopping(&mut self) -> bool;

    /// The waves of a job that is starting: those of its run, unless the dispatcher has its own.
    fn waves(&mut self, job: &Job) -> Vec<Component> {
        job.flight
            .strata
            .realise(job.flight.condition.seed, job.run)
    }
}

/// The instruction set that the fast engine uses here.
pub fn instruction_set() -> Result<&'static str, SimdError> {
    InstructionSet::chosen().map(InstructionSet::name)
}

impl Engine {
    /// How many runs one thread flies at once.
    pub fn lanes(self) -> usize {
        struct Count<'a>(&'a mut usize);
        impl Vectorised for Count<'_> {
            fn run<R: Real>(self) {
                *self.0 = R::LANES;
            }
        }
        let mut lanes = 1;
        if let (Self::Fast, Ok(set)) = (self, InstructionSet::chosen()) {
            set.run(Count(&mut lanes));
        }
        lanes
    }

    /// Flies runs of any conditions on this thread, until none is in flight and none is offered.
    pub fn fly(self, dispatcher: &mut dyn Dispatcher) -> Result<(), SimdError> {
        self.start(Session {
            dispatcher,
            recorder: None,
        })
    }

    /// Flies these runs on this thread, and gives their results in the same order.
    pub fn fly_all(self, runs: &[(Arc<Flight>, u64)]) -> Result<Vec<RunResult>, SimdError> {
        let mut list = List::new(runs);
        self.fly(&mut list)?;
        Ok(list.results())
    }

    /// Flies one run, and hands over a row of [`Flight::channels`] at every step.
    pub fn record(
        self,
        flight: &Arc<Flight>,
        run: u64,
        row: &mut dyn FnMut(&[f64]),
    ) -> Result<RunResult, SimdError> {
        let runs = [(flight.clone(), run)];
        let mut list = List::new(&runs);
        self.start(Session {
            dispatcher: &mut list,
            recorder: Some(Recorder::new(row)),
        })?;
        Ok(list.results().remove(0))
    }

    fn start(self, session: Session) -> Result<(), SimdError> {
        match self {
            Self::Fast => InstructionSet::chosen()?.run(session),
            Self::Reference => session.fly::<f64, SummedSea>(),
        }
        Ok(())
    }
}

struct Session<'a> {
    dispatcher: &'a mut dyn Dispatcher,
    recorder: Option<Recorder<'a>>,
}

impl Vectorised for Session<'_> {
    fn run<R: Real>(self) {
        self.fly::<R, SampledSea<R>>();
    }
}

impl Session<'_> {
    /// Keeps the lanes full. Runs that cannot share a vector with those in flight wait their turn.
    fn fly<R: Real, S: MovingSea<R>>(mut self) {
        let mut waiting = VecDeque::new();
        while let Some(first) = waiting.pop_front().or_else(|| self.dispatcher.next()) {
            let mut batch = Batch::<R, S>::new(&first.flight);
            let mut ready;
            (ready, waiting) = waiting
                .into_iter()
                .partition::<VecDeque<_>, _>(|job| batch.fits(&job.flight));
            ready.push_front(first);
            let mut overtaken = 0;
            loop {
                while let Some(lane) = batch.free_lane() {
                    if let Some(job) = ready.pop_front() {
                        batch.start(lane, &self.dispatcher.waves(&job), job);
                        overtaken += usize::from(!waiting.is_empty());
                        continue;
                    }
                    let room = waiting.len() < 2 * R::LANES && overtaken < PATIENCE;
                    match room.then(|| self.dispatcher.next()).flatten() {
                        Some(job) if batch.fits(&job.flight) => ready.push_back(job),
                        Some(job) => waiting.push_back(job),
                        None => break,
                    }
                }
                if self.dispatcher.stopping() {
                    return;
                }
                if batch.is_idle() {
                    break;
                }
                batch.advance(self.recorder.as_mut());
                batch.collect(self.dispatcher);
            }
        }
    }
}

struct List<'a> {
    runs: &'a [(Arc<Flight>, u64)],
    results: Vec<Option<RunResult>>,
}

impl<'a> List<'a> {
    fn new(runs: &'a [(Arc<Flight>, u64)]) -> Self {
        Self {
            runs,
            results: Vec::new(),
        }
    }

    fn results(self) -> Vec<RunResult> {
        self.results.into_iter().flatten().collect()
    }
}

impl Dispatcher for List<'_> {
    fn next(&mut self) -> Option<Job> {
        let ticket = self.results.len();
        let (flight, run) = self.runs.get(ticket)?.clone();
        self.results.push(None);
        Some(Job {
            flight,
            run,
            ticket: ticket as u64,
        })
    }

    fn finished(&mut self, ticket: u64, result: RunResult) {
        self.results[ticket as usize] = Some(result);
    }

    fn stopping(&mut self) -> bool {
        false
    }
}
