//! How near a run comes to a rare event. It only steers the search for one, and never decides it.

use super::crash::Limits;
use crate::Metric;
use crate::model::Readings;
use crate::model::foils::Foils;
use crate::number::{Real, lanewise, shared};
use crate::trim::Steady;

/// The weight of the margin to a broach or a hull hit, with which a crash begins. It leads the way in
/// seas that hardly move the craft.
const FORERUNNERS: f64 = 0.05;

/// What a rate is estimated of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Crash,
    Broach,
    HullHit,
}

shared!(Event);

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

#[derive(Clone, Debug)]
pub(crate) struct Nearness<R> {
    event: Event,
    /// One over each foil's depth and the hull's clearance, at trim; zero for what is not clear there.
    per_depth: Vec<R>,
    per_clearance: R,
    /// In the counted time so far.
    pub greatest: R,
}

lanewise!(Nearness: event, per_depth, per_clearance, greatest);

impl Nearness<f64> {
    pub fn new(event: Event, steady: &Steady) -> Self {
        let per = |margin: f64| if margin > 0.0 { 1.0 / margin } else { 0.0 };
        let foils = steady.model.foils.foils.iter();
        Self {
            event,
            per_depth: (foils.map(|foil| per(foil.broach_depth(&steady.readings.foils)))).collect(),
            per_clearance: (steady.model.hull.as_ref())
                .map_or(0.0, |_| per(steady.readings.hull.clearance)),
            greatest: f64::NEG_INFINITY,
        }
    }
}

impl<R: Real> Nearness<R> {
    /// Each margin is zero at trim and one where it is used up. `to_crash` are those of a crash.
    #[inline(always)]
    pub fn observe(
        &mut self,
        foils: &Foils<R>,
        readings: &Readings<R>,
        to_crash: [R; Limits::<f64>::SHARES],
        counted: R::Mask,
    ) {
        let used = |left: R, per: R| (R::one() - left * per).only(per.positive());
        let mut to_broach = R::of(f64::NEG_INFINITY);
        for (foil, &per_depth) in foils.foils.iter().zip(&self.per_depth) {
            to_broach = to_broach.at_least(used(foil.broach_depth(&readings.foils), per_depth));
        }
        let to_hit = used(readings.hull.clearance, self.per_clearance);
        let now = match self.event {
            Event::Broach => to_broach.at_most(R::one()),
            Event::HullHit => to_hit.at_most(R::one()),
            // A sum, so that it still rises while the largest share stands still.
            Event::Crash => {
                let mut sum = to_broach.at_least(to_hit).within_unit() * FORERUNNERS;
                for (place, share) in to_crash.into_iter().enumerate() {
                    let share = share.at_least(R::zero());
                    // Lost speed adds up to a fall. The rest swing harmlessly with the waves, and would
                    // lead the search astray if they counted while far from their limits.
                    sum += if place == Limits::<f64>::SPEED_SHARE {
                        share
                    } else {
                        share * share * share
                    };
                }
                sum
            }
        };
        self.greatest = R::select(counted & now.above(self.greatest), now, self.greatest);
    }
}
