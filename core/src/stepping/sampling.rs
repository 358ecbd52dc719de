//! How often the fast engine samples each part of the spectrum.
//!
//! Long waves change slowly, so the components are split by frequency into tiers, each sampled
//! half as often as the next.

use crate::number::shared;
use crate::sea::{Strata, wavenumber};
use crate::{Condition, Manoeuvre};
use std::ops::Range;

/// Steps between the most frequent samples. There are few choices, so that the conditions of a
/// sweep mostly make the same one and can share a vector. The last two serve only stated steps.
const STEPS_PER_SAMPLE: [usize; 6] = [16, 8, 6, 4, 2, 1];
/// Where each tier ends, in eighths of the components, and the intervals between its samples.
const TIERS: [(usize, usize); 3] = [(5, 4), (7, 2), (8, 1)];
/// With fewer components, any one of them may hold most of the energy.
const LEAST_FOR_TIERS: usize = 32;
/// The most that each tier's shortest wave may move past the craft between samples, in radians.
/// Interpolation errs by up to 1.2, 2.2 and 4% on those waves, and by 0.02% at two radians.
const PHASES_PER_SAMPLE: [f64; 3] = [3.8, 4.4, 5.0];
const PHASE_PER_SAMPLE_OF_FEW: f64 = 0.8;
/// The most frequency times interval. A sample is taken where the craft's present velocity will
/// carry it; at these values a horizontal acceleration of 0.05 g misplaces it by 0.04 and 0.01 rad.
/// The second is for a craft that speeds up or turns, and for a sea of few components.
const LOOK_AHEAD: [f64; 2] = [1.3, 0.65];
/// Sampling a usual sea once takes as long as this many steps.
const STEPS_FOR_A_SAMPLE: f64 = 3.0;
/// Every block is a whole number of these steps, and at least two of them.
pub(crate) const BLOCK_UNIT: usize = 8;

/// The part of a flight's shape that concerns the sea.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sampling {
    components: usize,
    steps_per_sample: usize,
    finite_depth: bool,
}

shared!(Sampling);

/// Each tier's components, and its interval in units of the shortest one.
fn tiers(components: usize) -> Vec<(Range<usize>, usize)> {
    match components {
        0 => Vec::new(),
        1..LEAST_FOR_TIERS => vec![(0..components, 1)],
        _ => {
            let mut start = 0;
            let tier = |(eighths, interval): (usize, usize)| {
                let end = components * eighths / 8;
                (std::mem::replace(&mut start, end)..end, interval)
            };
            TIERS.map(tier).into()
        }
    }
}

/// Of a wave that is met head on, in rad/s.
pub(super) fn fastest_encounter(frequency: f64, speed: f64, water_depth: Option<f64>) -> f64 {
    frequency + speed * wavenumber(frequency, water_depth)
}

impl Sampling {
    /// For steps of this length, in a sea that must be sampled within `interval`.
    pub fn new(components: usize, step: f64, interval: f64, finite_depth: bool) -> Self {
        let fits = |&steps: &usize| steps as f64 * step <= interval * (1.0 + 1e-9);
        Self {
            components,
            steps_per_sample: STEPS_PER_SAMPLE.into_iter().find(fits).unwrap_or(1),
            finite_depth,
        }
    }

    /// The longest time between the most frequent samples, for a craft of this speed at any heading.
    pub fn longest_interval(strata: &Strata, speed: f64, condition: &Condition) -> f64 {
        let (is_few, water_depth) = (strata.len() < LEAST_FOR_TIERS, condition.water.depth);
        let phases = match is_few {
            true => [PHASE_PER_SAMPLE_OF_FEW; 3],
            false => PHASES_PER_SAMPLE,
        };
        let accelerates = condition.manoeuvre != Manoeuvre::Cruise
            || !condition.schedule.is_empty()
            || condition.failure.is_some();
        let look_ahead = LOOK_AHEAD[usize::from(is_few || accelerates)];
        let tiers = tiers(strata.len()).into_iter().zip(phases);
        let limits = tiers.map(|((components, interval), phase)| {
            let frequency = strata.frequency_bound(components.end - 1);
            let encounter = fastest_encounter(frequency, speed, water_depth);
            (phase / encounter).min(look_ahead / frequency) / interval as f64
        });
        limits.fold(f64::MAX, f64::min)
    }

    /// The step, no longer than `longest`, at which steps and samples together take the least time.
    pub fn cheapest_step(longest: f64, interval: f64) -> f64 {
        let choices = STEPS_PER_SAMPLE[..4].iter().map(|&steps| {
            let step = longest.min(interval / steps as f64);
            ((1.0 + STEPS_FOR_A_SAMPLE / steps as f64) / step, step)
        });
        let cheapest = choices.min_by(|a, b| a.0.total_cmp(&b.0));
        cheapest.map_or(longest, |(_, step)| step)
    }

    /// Each tier's components, and the steps between its samples.
    pub fn tiers(&self) -> Vec<(Range<usize>, usize)> {
        let in_steps = |(components, interval)| (components, interval * self.steps_per_sample);
        tiers(self.components).into_iter().map(in_steps).collect()
    }

    /// The steps after which every tier is due again. Runs start only between blocks.
    pub fn block(&self) -> usize {
        (TIERS[0].1 * self.steps_per_sample).max(2 * BLOCK_UNIT)
    }

    /// On average.
    pub fn components_per_step(&self) -> f64 {
        self.tiers()
            .iter()
            .map(|(components, steps)| components.len() as f64 / *steps as f64)
            .sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_block_holds_whole_units_and_whole_intervals_of_each_tier() {
        for steps in STEPS_PER_SAMPLE {
            let sampling = Sampling::new(64, 1.0, steps as f64, false);
            let intervals = sampling.tiers().into_iter().map(|(_, steps)| steps);
            assert!(
                (intervals.chain([BLOCK_UNIT])).all(|each| sampling.block().is_multiple_of(each))
            );
        }
    }
}
