//! Flies the short runs of one estimate.

use super::Hunt;
use super::lineage::Draw;
use crate::sea::Component;
use crate::{Dispatcher, Engine, Job, Outcome, RunResult, SimdError};
use std::rc::Rc;

/// A sea, and what the craft did in it.
#[derive(Clone)]
pub(super) struct Sample {
    pub draw: Rc<Draw>,
    /// Infinite if it met the event.
    pub nearness: f64,
    pub events: f64,
    pub exposure: f64,
}

pub(super) struct Trials<'a> {
    hunt: &'a Hunt,
    engine: Engine,
    estimate: u64,
    /// The frequencies and directions are drawn once for the whole estimate.
    typical: Vec<Component>,
    stopping: &'a mut dyn FnMut() -> bool,
    made: u64,
    /// In all runs so far, settling included.
    pub flown: f64,
    /// Those in hand, and how many of them have started.
    samples: Vec<Sample>,
    started: usize,
}

impl<'a> Trials<'a> {
    pub fn new(
        hunt: &'a Hunt,
        engine: Engine,
        estimate: u64,
        stopping: &'a mut dyn FnMut() -> bool,
    ) -> Self {
        Self {
            hunt,
            engine,
            estimate,
            typical: (hunt.flight.strata).realise(hunt.flight.condition.seed, estimate),
            stopping,
            made: 0,
            flown: 0.0,
            samples: Vec::new(),
            started: 0,
        }
    }

    /// Flies so many independent seas; `None` if it was stopped.
    pub fn fly_afresh(&mut self, count: usize) -> Result<Option<Vec<Sample>>, SimdError> {
        let calm = Draw::calm(self.typical.len());
        self.fly(std::iter::repeat_n(&calm, count), 0)
    }

    /// Moves each of these seas once, and flies it.
    pub fn fly<'d>(
        &mut self,
        from: impl Iterator<Item = &'d Draw>,
        notch: u8,
    ) -> Result<Option<Vec<Sample>>, SimdError> {
        let keys = (self.hunt.flight.condition.seed, self.estimate);
        let unflown = |(draw, trial): (&Draw, u64)| Sample {
            draw: Rc::new(draw.moved(keys, trial, notch)),
            nearness: f64::NEG_INFINITY,
            events: 0.0,
            exposure: 0.0,
        };
        self.samples = from.zip(self.made..).map(unflown).collect();
        self.made += self.samples.len() as u64;
        self.started = 0;
        self.engine.fly(self)?;
        let samples = std::mem::take(&mut self.samples);
        let settling = self.hunt.flight.program.settling;
        self.flown += (samples.iter().map(|sample| settling + sample.exposure)).sum::<f64>();
        Ok((!(self.stopping)()).then_some(samples))
    }
}

impl Dispatcher for Trials<'_> {
    fn next(&mut self) -> Option<Job> {
        let ticket = (self.started < self.samples.len()).then_some(self.started as u64)?;
        self.started += 1;
        Some(Job {
            flight: self.hunt.flight.clone(),
            run: self.estimate,
            ticket,
        })
    }

    fn waves(&mut self, job: &Job) -> Vec<Component> {
        self.samples[job.ticket as usize].draw.waves(&self.typical)
    }

    fn came_near(&mut self, ticket: u64, nearness: f64) {
        self.samples[ticket as usize].nearness = nearness;
    }

    fn finished(&mut self, ticket: u64, result: RunResult) {
        let sample = &mut self.samples[ticket as usize];
        sample.exposure = result.exposure;
        sample.events = match self.hunt.count {
            Some(metric) => result.values[metric].unwrap_or(0.0),
            None => f64::from(result.outcome != Outcome::Completed && result.exposure > 0.0),
        };
        if sample.events > 0.0 {
            sample.nearness = f64::INFINITY;
        }
    }

    fn stopping(&mut self) -> bool {
        (self.stopping)()
    }
}
