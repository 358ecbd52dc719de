//! The peaks and fatigue-equivalent ranges of the loads in the structure.

use super::rainflow::Rainflow;
use crate::craft::Craft;
use crate::metric::loads;
use crate::model::foils::{Strain, Structure};
use crate::model::motion::Motion;
use crate::model::{Model, Readings};
use crate::number::{Real, lanewise};
use crate::stepping::BLOCK_UNIT;

/// It divides every block of steps, so nothing is left uncounted when a run is collected.
const STEPS_AT_A_TIME: usize = BLOCK_UNIT;

#[derive(Clone, Debug)]
pub(super) struct LoadTally<R> {
    /// At the latest step.
    pub strain: Strain<R>,
    hull_peak: R,
    peaks: Vec<R>,
    /// Each signal's latest values, which are counted together to spare the cache.
    uncounted: Vec<[R; STEPS_AT_A_TIME]>,
    rainflows: Vec<Rainflow<R>>,
    /// The load that each of them belongs to.
    owners: Vec<usize>,
}

lanewise!(LoadTally: strain, hull_peak, peaks, uncounted, rainflows, owners);

impl LoadTally<f64> {
    pub fn new(craft: &Craft, structure: &Structure<f64>, panels: usize) -> Self {
        let strain = structure.at_ease(panels, loads(craft).count());
        Self {
            hull_peak: 0.0,
            peaks: strain.loads.clone(),
            uncounted: vec![[f64::NAN; STEPS_AT_A_TIME]; strain.signals.len()],
            rainflows: vec![Rainflow::new(craft.fatigue_exponent); strain.signals.len()],
            owners: structure.signal_owners().collect(),
            strain,
        }
    }
}

impl<R: Real> LoadTally<R> {
    #[inline(always)]
    pub fn observe(
        &mut self,
        structure: &Structure<R>,
        model: &Model<R>,
        motion: &Motion<R>,
        readings: &Readings<R>,
        (step, counted): (usize, R::Mask),
    ) {
        let on_hull = readings.hull.force(motion, &readings.acceleration);
        self.hull_peak = self.hull_peak.at_least(on_hull.only(counted));
        if self.rainflows.is_empty() {
            return;
        }
        structure.strain(&model.foils, motion, readings, &mut self.strain);
        for (peak, load) in self.peaks.iter_mut().zip(&self.strain.loads) {
            *peak = load.abs().only(counted).at_least(*peak);
        }
        let place = step % STEPS_AT_A_TIME;
        for (values, &signal) in self.uncounted.iter_mut().zip(&self.strain.signals) {
            values[place] = R::select(counted, signal, R::of(f64::NAN));
        }
        if place == STEPS_AT_A_TIME - 1 {
            for (rainflow, values) in self.rainflows.iter_mut().zip(&self.uncounted) {
                rainflow.add(values);
            }
        }
    }

    /// The hull's peak, then each load's peak and the largest range of its signals.
    pub fn values(&self, lane: usize, exposure: f64) -> impl Iterator<Item = f64> {
        let mut ranges = vec![0.0f64; self.peaks.len()];
        for (rainflow, &owner) in self.rainflows.iter().zip(&self.owners) {
            ranges[owner] = ranges[owner].max(rainflow.equivalent_range(lane, exposure));
        }
        let loads = self.peaks.iter().zip(ranges);
        let loads = loads.flat_map(move |(peak, range)| [peak.lane(lane), range]);
        [self.hull_peak.lane(lane)].into_iter().chain(loads)
    }
}
