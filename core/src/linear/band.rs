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

/// Where the waves that a craft feels end, in rad/s.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Felt {
    /// Up to which the sea's formulas are simulated at least.
    pub frequency: f64,
    /// At which the craft meets them.
    pub encounter: f64,
}

impl Felt {
    pub const UNKNOWN: Self = Self {
        frequency: 0.0,
        encounter: f64::INFINITY,
    };
}

/// What some waves add to each output's variance: plain, and Wk-weighted.
struct Part {
    /// Its upper edge in frequency, and in the frequency of encounter.
    edges: [f64; 2],
    variances: Vec<[f64; 2]>,
}

impl Response {
    pub(crate) fn reach(&self, sea: &Sea, known: &mut KnownGains) -> Felt {
        let widest = sea.discretise_to(shortest_felt(self.condition()), None);
        let Some([lowest, highest]) = widest.band().filter(|_| sea.has_open_tail()) else {
            return Felt::UNKNOWN;
        };
        let step = |frequency: f64| libm::log2(frequency) * STEPS_PER_OCTAVE;
        let edge = |step: i32| libm::exp2(f64::from(step) / STEPS_PER_OCTAVE);
        let mut parts = Vec::new();
        for step in step(lowest).floor() as i32..step(highest).ceil() as i32 {
            let range = [edge(step), edge(step + 1)];
            for patch in widest.patches_between(range, DIRECTIONS) {
                let [wave, shortest] = [patch.frequency, range[1]].map(|frequency| Wave {
                    frequency,
                    heading: patch.heading,
                });
                let weighting = comfort_gain_squared(wave.encounter(self.condition()));
                let gains = self.squared_gains(wave, known).iter().zip(self.outputs());
                let variances = gains.map(|(gain, output)| {
                    let [felt, weighted] = output.judged_as().map(f64::from);
                    [felt, weighted * weighting].map(|share| share * gain * patch.variance)
                });
                parts.push(Part {
                    edges: [range[1], shortest.encounter(self.condition()).abs()],
                    variances: variances.collect(),
                });
            }
        }
        let [frequency, encounter] = [0, 1].map(|which| edge_needed(&mut parts, which));
        Felt {
            frequency: frequency.map_or(0.0, |edge| edge.min(shortest_felt(self.condition()))),
            encounter: encounter.unwrap_or(f64::INFINITY),
        }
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

/// The least of these edges beyond which little enough is left out; `None` if nothing is felt.
fn edge_needed(parts: &mut [Part], which: usize) -> Option<f64> {
    parts.sort_by(|a, b| b.edges[which].total_cmp(&a.edges[which]));
    let outputs = 0..parts.iter().map(|part| part.variances.len()).max()?;
    let mut needed = Vec::new();
    for (kind, left_out) in LEFT_OUT.into_iter().enumerate() {
        let of =
            |part: &Part, output: usize| part.variances.get(output).map_or(0.0, |own| own[kind]);
        let total = |output: usize| parts.iter().map(|part| of(part, output)).sum::<f64>();
        let largest = outputs.clone().map(total).fold(0.0, f64::max);
        for output in (outputs.clone()).filter(|&output| total(output) > NEGLIGIBLE * largest) {
            let mut allowed = left_out * total(output);
            let last = parts.iter().find(|part| {
                allowed -= of(part, output);
                allowed < 0.0
            });
            needed.extend(last.map(|part| part.edges[which]));
        }
    }
    needed.into_iter().reduce(f64::max)
}
