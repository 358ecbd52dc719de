//! Flies the short runs of one estimate.

use super::Hunt;
use super::lineage::Draw;
use crate::sea::Component;
use crate::{Dispatcher, Engine, Job, Outcome, RunResult, SimdError};
use std::collections::HashMap;
use std::rc::Rc;

/// A sea, and what the craft did in it.
#[derive(Clone)]
pub(super) struct Sample {
    pub draw: Rc<Draw>,
    /// Whether it met the event, in the window or in the lead to it.
    pub has_met: bool,
    /// In the window.
    pub events: f64,
    /// The time that it flew of the window.
    pub watched: f64,
}

/// Why an estimate ends before its time.
pub(super) enum Halt {
    Stopped,
    Engine(SimdError),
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
    /// The factor on the height of their seas.
    raised: f64,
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
            raised: 1.0,
        }
    }

    /// Flies so many independent seas.
    pub fn fly_afresh(&mut self, count: usize, raised: f64) -> Result<Vec<Sample>, Halt> {
        let calm = Draw::calm(self.typical.len());
        let draws = Vec::from_iter((0..count).map(|_| self.moved(&calm, 0)));
        self.fly(draws, raised)
    }

    /// Moves each of these seas once, and flies it.
    pub fn fly_moved(
        &mut self,
        from: &[Sample],
        notch: u8,
        raised: f64,
    ) -> Result<Vec<Sample>, Halt> {
        let draws = Vec::from_iter(from.iter().map(|sample| self.moved(&sample.draw, notch)));
        self.fly(draws, raised)
    }

    /// The same seas at another height. One that is there several times is flown once.
    pub fn fly_again(&mut self, samples: &[Sample], raised: f64) -> Result<Vec<Sample>, Halt> {
        let (mut distinct, mut known) = (Vec::new(), HashMap::new());
        let places = Vec::from_iter(samples.iter().map(|sample| {
            *known.entry(Rc::as_ptr(&sample.draw)).or_insert_with(|| {
                distinct.push(sample.draw.clone());
                distinct.len() - 1
            })
        }));
        let flown = self.fly(distinct, raised)?;
        Ok(places.iter().map(|&place| flown[place].clone()).collect())
    }

    fn moved(&mut self, draw: &Draw, notch: u8) -> Rc<Draw> {
        self.made += 1;
        let keys = (self.hunt.flight.condition.seed, self.estimate);
        Rc::new(draw.moved(keys, self.made - 1, notch))
    }

    fn fly(&mut self, draws: Vec<Rc<Draw>>, raised: f64) -> Result<Vec<Sample>, Halt> {
        let unflown = |draw| Sample {
            draw,
            has_met: false,
            events: 0.0,
            watched: 0.0,
        };
        self.samples = draws.into_iter().map(unflown).collect();
        (self.started, self.raised) = (0, raised);
        self.engine.fly(self).map_err(Halt::Engine)?;
        if (self.stopping)() {
            return Err(Halt::Stopped);
        }
        // In the order of the samples, since runs end in an order that depends on the lanes.
        let before = self.hunt.flight.program.settling + self.hunt.quest.lead();
        self.flown += self
            .samples
            .iter()
            .map(|sample| before + sample.watched)
            .sum::<f64>();
        Ok(std::mem::take(&mut self.samples))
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
        self.samples[job.ticket as usize]
            .draw
            .waves(&self.typical, self.raised)
    }

    fn finished(&mut self, ticket: u64, result: RunResult) {
        let sample = &mut self.samples[ticket as usize];
        let has_crashed = result.outcome != Outcome::Completed;
        sample.watched = (result.exposure - self.hunt.quest.lead()).max(0.0);
        sample.events = match self.hunt.count {
            Some(metric) => result.values[metric].unwrap_or(0.0),
            None => f64::from(has_crashed && sample.watched > 0.0),
        };
        sample.has_met = match self.hunt.count {
            Some(_) => sample.events > 0.0,
            None => has_crashed && result.exposure > 0.0,
        };
    }

    fn stopping(&mut self) -> bool {
        (self.stopping)()
    }
}
