//! How far up a spectrum's tail a craft's runs must reach.
//!
//! Short waves hold little of the sea's variance, but a small, shallow craft takes much of its
//! acceleration from them. The choice feeds the runs, so its arithmetic rounds alike everywhere.

use super::response::{Response, Unsteadiness};
use super::water::Wave;
use crate::Condition;
use crate::sea::{Sea, wave_frequency};
use crate::tally::comfort_gain_squared;
use std::collections::HashMap;
use std::f64::consts::TAU;

/// The shares of an acceleration's variance, plain and Wk-weighted, that the band may leave out.
/// They cost 1.5% and 2.5% of the RMS.
const LEFT_OUT: [f64; 2] = [0.03, 0.05];
/// An acceleration with less than this share of the largest one's variance decides nothing.
const NEGLIGIBLE: f64 = 1e-3;
/// The response is taken at frequencies that do not depend on the sea, so that seas share them.
const STEPS_PER_OCTAVE: f64 = 5.0;
const DIRECTIONS: usize = 9;
/// In rad/s: a wave of 4 cm, where surface tension takes over.
const HIGHEST_FREQUENCY: f64 = 40.0;
const MOST_KNOWN: usize = 4096;

/// The squared gains of one [`Response`] that have been worked out so far.
#[derive(Debug, Default)]
pub(crate) struct KnownGains(HashMap<[u64; 2], Vec<f64>>);

impl Response {
    /// The frequency up to which this sea's formulas are simulated at least, in rad/s.
    pub(crate) fn reach(&self, sea: &Sea, known: &mut KnownGains) -> f64 {
        let widest = sea.discretise_to(shortest_felt(self.condition()), None);
        let Some([lowest, highest]) = widest.band().filter(|_| sea.has_open_tail()) else {
            return 0.0;
        };
        let step = |frequency: f64| libm::log2(frequency) * STEPS_PER_OCTAVE;
        let steps = step(lowest).floor() as i32..step(highest).ceil() as i32;
        let edge = |step: f64| libm::exp2(step / STEPS_PER_OCTAVE);
        let parts: Vec<Vec<[f64; 2]>> = (steps.clone().map(f64::from))
            .map(|step| {
                let mut variances = vec![[0.0; 2]; self.outputs().len()];
                let range = [edge(step), edge(step + 1.0)];
                for patch in widest.patches_between(range, DIRECTIONS) {
                    let wave = Wave {
                        frequency: patch.frequency,
                        heading: patch.heading,
                    };
                    let weighting = comfort_gain_squared(wave.encounter(self.condition()));
                    let gains = self.squared_gains(wave, known).iter().zip(self.outputs());
                    for (sums, (gain, output)) in variances.iter_mut().zip(gains) {
                        let [felt, weighted] = output.judged_as().map(f64::from);
                        sums[0] += felt * gain * patch.variance;
                        sums[1] += weighted * gain * patch.variance * weighting;
                    }
                }
                variances
            })
            .collect();
        edge(f64::from(steps.start) + parts_needed(&parts) as f64)
            .min(shortest_felt(self.condition()))
    }

    /// A response that has no bound says nothing of the tail, and counts as none.
    fn squared_gains<'a>(&self, wave: Wave, known: &'a mut KnownGains) -> &'a [f64] {
        if known.0.len() > MOST_KNOWN {
            known.0.clear();
        }
        let key = [wave.frequency, wave.heading].map(f64::to_bits);
        known.0.entry(key).or_insert_with(|| {
            let gains = self.at(wave, Unsteadiness::Lag).unwrap_or_default();
            gains.iter().map(|gain| gain.norm_sqr()).collect()
        })
    }
}

/// A foil or planing surface takes the water at one point of its length, which says nothing true of
/// waves shorter than that length. A hull that carries the craft takes it at twelve intervals.
fn shortest_felt(condition: &Condition) -> f64 {
    let craft = &condition.craft;
    let chords = craft
        .foils
        .iter()
        .map(|foil| (foil.chord[0] + foil.chord[1]) / 2.0);
    let lengths = craft.planing.iter().map(|surface| surface.length);
    let hull = craft.is_hullborne().then(|| craft.hull_length() / 6.0);
    let shortest = lengths
        .chain(hull)
        .fold(chords.reduce(f64::min).unwrap_or(0.0), f64::max);
    wave_frequency(TAU / shortest, None).min(HIGHEST_FREQUENCY)
}

/// Of these variances, by rising frequency and by output.
fn parts_needed(parts: &[Vec<[f64; 2]>]) -> usize {
    let mut needed = 0;
    for (kind, left_out) in LEFT_OUT.into_iter().enumerate() {
        let beyond = |first: usize, output: usize| -> f64 {
            parts[first..].iter().map(|part| part[output][kind]).sum()
        };
        let outputs = 0..parts.first().map_or(0, Vec::len);
        let largest = outputs
            .clone()
            .map(|output| beyond(0, output))
            .fold(0.0, f64::max);
        for output in outputs.filter(|&output| beyond(0, output) > NEGLIGIBLE * largest) {
            while beyond(needed, output) > left_out * beyond(0, output) {
                needed += 1;
            }
        }
    }
    needed
}
