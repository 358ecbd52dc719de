//! What is estimated, and the short runs that it is looked for in.

use super::descent;
use crate::sea::{Amplitudes, Sea};
use crate::{Condition, Flight, Metric, Unflyable};

/// A sea's crash comes sooner when it is raised. So that none is lost by that, the search follows
/// crashes from this share of a window before the window starts.
const LEAD: f64 = 0.25;

/// What a rate is estimated of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Crash,
    Broach,
    HullHit,
}

impl Event {
    /// The place of the metric that counts it; a crash has none.
    pub fn count_among(self, metrics: &[Metric]) -> Option<usize> {
        let name = match self {
            Self::Crash => return None,
            Self::Broach => "broaches",
            Self::HullHit => "hull_hits",
        };
        metrics.iter().position(|metric| metric.name == name)
    }
}

/// What to estimate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quest {
    pub event: Event,
    /// The time of each short run in which events count.
    pub window: f64,
    /// In events an hour. A lower rate is only bounded.
    pub floor: f64,
}

impl Quest {
    /// About the most time that one estimate flies in this sea, where the study's runs `settle` so long.
    pub fn longest_flown(self, sea: &Sea, settle: f64) -> f64 {
        descent::most_runs(self) * (self.settle(sea, settle) + self.lead() + self.window)
    }

    /// The counted time of a short run before its window.
    pub(super) fn lead(self) -> f64 {
        match self.event {
            Event::Crash => LEAD * self.window,
            Event::Broach | Event::HullHit => 0.0,
        }
    }

    /// A crash builds up over a group of waves, so it is given a window's time in the whole sea.
    fn settle(self, sea: &Sea, stated: f64) -> f64 {
        match self.event {
            Event::Crash => sea.least_settling_time() + self.window - self.lead(),
            Event::Broach | Event::HullHit => stated.max(sea.least_settling_time()),
        }
    }

    /// The short runs of a condition.
    pub fn flight(self, condition: &Condition) -> Result<Flight, Unflyable> {
        let mut short = Condition {
            duration: self.lead() + self.window,
            settle: self.settle(&condition.sea, condition.settle),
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
        Ok(flight)
    }
}
