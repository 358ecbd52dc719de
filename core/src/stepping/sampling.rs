//! How often the fast engine samples each part of the spectrum.
//!
//! Long waves change slowly, so the components are split by frequency into tiers, each sampled
//! half as often as the next.

use crate::number::shared;
use crate::sea::{Strata, wavenumber};
use std::ops::Range;

/// Steps between the most frequent samples. There are few choices, so that the conditions of a
/// sweep mostly make the same one and can share a vector.
const STEPS_PER_SAMPLE: [usize; 4] = [16, 4, 2, 1];
/// Where each tier ends, in eighths of the components, and the intervals between its samples.
const TIERS: [(usize, usize); 3] = [(5, 4), (7, 2), (8, 1)];
/// With fewer components, any one of them may hold most of the energy.
const LEAST_FOR_TIERS: usize = 32;
/// The most that a tier's shortest wave may move past the craft between samples, in radians.
/// Quintic interpolation then errs by at most 0.8% on that wave, and by 0.002% at one radian.
const PHASE_PER_SAMPLE: f64 = 2.7;
const PHASE_PER_SAMPLE_OF_FEW: f64 = 0.8;
/// The most frequency times interval. A sample is taken where the craft's present velocity will
/// carry it; at this value a horizontal acceleration of 0.05 g misplaces it by 0.01 rad.
const LOOK_AHEAD: f64 = 0.65;
const LEAST_BLOCK: usize = 16;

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
    pub fn longest_interval(strata: &Strata, speed: f64, water_depth: Option<f64>) -> f64 {
        let phase = if strata.len() < LEAST_FOR_TIERS {
            PHASE_PER_SAMPLE_OF_FEW
        } else {
            PHASE_PER_SAMPLE
        };
        let limits = tiers(strata.len())
            .into_iter()
            .map(|(components, interval)| {
                let frequency = strata.frequency_bound(components.end - 1);
                let encounter = frequency + speed * wavenumber(frequency, water_depth);
                (phase / encounter).min(LOOK_AHEAD / frequency) / interval as f64
            });
        limits.fold(f64::MAX, f64::min)
    }

    /// Each tier's components, and the steps between its samples.
    pub fn tiers(&self) -> Vec<(Range<usize>, usize)> {
        let in_steps = |(components, interval)| (components, interval * self.steps_per_sample);
        tiers(self.components).into_iter().map(in_steps).collect()
    }

    /// The steps after which every tier is due again. Runs start only between blocks.
    pub fn block(&self) -> usize {
        (TIERS[0].1 * self.steps_per_sample).max(LEAST_BLOCK)
    }

    /// On average.
    pub fn components_per_step(&self) -> f64 {
        self.tiers()
            .iter()
            .map(|(components, steps)| components.len() as f64 / *steps as f64)
            .sum()
    }
}
