//! Rates far too low to see in plain runs, by subset simulation (Au and Beck 2001).
//!
//! Short runs are flown in random seas. Those that come nearest to the event are kept, and their seas
//! are moved a little at a time, as long as they come as near, to fill the next level. Each level is a
//! known share of the one before, and the last holds the event. docs/rare.md gives the method.

mod lineage;
mod trials;

pub use crate::metric::{Finding, Reach};
pub use crate::tally::Event;
pub use lineage::Lineage;

use crate::sea::{Amplitudes, Sea};
use crate::tally::Nearness;
use crate::{Condition, Engine, Flight, SimdError, Unflyable, metrics};
use lineage::FINEST_NOTCH;
use std::sync::Arc;
use trials::{Sample, Trials};

/// Runs in a level, and how many of them start the next. Fewer give estimates so skewed that no
/// handful of them shows its own spread.
const SAMPLES: usize = 512;
const KEPT: usize = 64;
/// The shares of moves that succeed, below which they are made smaller and above which larger.
const ACCEPTANCE: [f64; 2] = [0.3, 0.5];
const FIRST_NOTCH: u8 = 3;
/// Two levels that gain less than this share of the whole way have met a ceiling. A Gaussian response
/// gains over a tenth at the twelfth level.
const LEAST_GAIN: f64 = 0.02;
/// The events that a run which meets one is taken to hold, where none did.
const ASSUMED_GROUP: f64 = 2.0;
const HOUR: f64 = 3600.0;

/// What to estimate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quest {
    pub event: Event,
    /// Counted time of each short run.
    pub window: f64,
    /// In events an hour. A lower rate is only bounded.
    pub floor: f64,
}

impl Quest {
    /// About the most time that one estimate flies, with runs that `settle` this long.
    pub fn longest_flown(self, settle: f64) -> f64 {
        let rarity = libm::log(ASSUMED_GROUP * HOUR / (self.floor * self.window)).max(0.0);
        let levels = (rarity / libm::log((SAMPLES / KEPT) as f64)).ceil();
        (SAMPLES as f64 + levels * (SAMPLES - KEPT) as f64) * (self.settle(settle) + self.window)
    }

    /// A crash builds up over a group of waves, which must have had time to pass.
    fn settle(self, stated: f64) -> f64 {
        match self.event {
            Event::Crash => stated.max(self.window),
            Event::Broach | Event::HullHit => stated,
        }
    }

    /// The short runs of a condition.
    pub fn flight(self, condition: &Condition) -> Result<Flight, Unflyable> {
        let mut short = Condition {
            duration: self.window,
            settle: self.settle(condition.settle),
            ..condition.clone()
        };
        if let Sea::Irregular(sea) = &mut short.sea {
            // These are the root mean squares that each draw scales.
            sea.amplitudes = Amplitudes::Fixed;
        }
        let mut flight = Flight::new(&short)?;
        // Most of the settling is then spent in the whole sea.
        let rise = short.sea.least_settling_time().max(flight.step());
        flight.program.ramp_rate = flight.program.ramp_rate.max(1.0 / rise);
        flight.program.watch.nearness = Some(Nearness::new(self.event, &flight.steady));
        Ok(flight)
    }
}

/// A condition made ready for estimates.
#[derive(Debug)]
pub struct Hunt {
    flight: Arc<Flight>,
    quest: Quest,
    /// Among the metrics, that which counts the event; `None` for a crash.
    count: Option<usize>,
}

impl Hunt {
    pub fn new(condition: &Condition, quest: Quest) -> Result<Self, Unflyable> {
        let all = metrics(&condition.craft, condition.manoeuvre);
        Ok(Self {
            flight: quest.flight(condition)?.into(),
            quest,
            count: quest.event.count_among(&all),
        })
    }

    /// The estimate with this index; `None` if it was `stopping` before the end.
    pub fn estimate(
        &self,
        engine: Engine,
        index: u64,
        stopping: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Finding>, SimdError> {
        let mut trials = Trials::new(self, engine, index, stopping);
        let Some(mut level) = trials.fly_afresh(SAMPLES)? else {
            return Ok(None);
        };
        // The rate at which a run would be as near as those of the level, and that of each level before.
        let mut rate = HOUR / mean(&level, |sample| sample.exposure);
        let (mut passed, mut notch): (Vec<[f64; 2]>, _) = (Vec::new(), FIRST_NOTCH);
        let group = self.count.map_or(1.0, |_| ASSUMED_GROUP);
        let (reach, reached) = loop {
            level.sort_by(|a, b| b.nearness.total_cmp(&a.nearness));
            let threshold = level[KEPT].nearness;
            let kept = level.partition_point(|sample| sample.nearness > threshold);
            match passed[..] {
                _ if threshold == f64::INFINITY => break (Reach::Event, 0.0),
                [[first, _], .., [earlier, its_rate], _]
                    if threshold - earlier < LEAST_GAIN * (threshold - first) =>
                {
                    break (Reach::Stalled, its_rate);
                }
                _ if kept == 0 => break (Reach::Stalled, rate),
                _ if rate * group <= self.quest.floor => break (Reach::Floor, rate),
                _ => passed.push([threshold, rate]),
            }
            rate *= kept as f64 / level.len() as f64;
            level.truncate(kept);
            if !refill(&mut level, threshold, &mut notch, &mut trials)? {
                return Ok(None);
            }
        };
        let events = mean(&level, |sample| sample.events);
        let rate = if events > 0.0 { rate * events } else { 0.0 };
        Ok(Some(Finding {
            reach,
            rate,
            bound: rate.max(reached * group),
            levels: passed.len() as u64 + 1,
            flown: trials.flown,
            sea: level[0].draw.lineage.to_string(),
        }))
    }
}

/// Runs a Markov chain from each sample until the level is full. False if it was stopped.
fn refill(
    level: &mut Vec<Sample>,
    threshold: f64,
    notch: &mut u8,
    trials: &mut Trials,
) -> Result<bool, SimdError> {
    let mut chains = level.clone();
    while level.len() < SAMPLES {
        let Some(moved) = trials.fly(chains.iter().map(|sample| &*sample.draw), *notch)? else {
            return Ok(false);
        };
        let mut taken = 0.0;
        for (old, new) in chains.iter_mut().zip(moved) {
            if new.nearness > threshold {
                (*old, taken) = (new, taken + 1.0);
            }
        }
        let share = taken / chains.len() as f64;
        *notch = (*notch + u8::from(share < ACCEPTANCE[0]) - u8::from(share > ACCEPTANCE[1]))
            .clamp(1, FINEST_NOTCH);
        level.extend_from_slice(&chains);
    }
    Ok(true)
}

fn mean(samples: &[Sample], of: fn(&Sample) -> f64) -> f64 {
    samples.iter().map(of).sum::<f64>() / samples.len() as f64
}
