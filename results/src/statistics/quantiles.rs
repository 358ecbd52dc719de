//! Quantiles of the largest value in a run.

use super::{Confidence, Estimate};

/// Runs are independent, so beyond this many the first ones stand for all, in bounded memory.
const MOST_KEPT: usize = 1 << 18;

/// The peaks of one metric in one condition's runs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Peaks {
    completed: Vec<f64>,
    /// Runs that ended early, or too soon for a value such as the take-off time. Their peak is unknown, so they rank above all others.
    lost: usize,
    largest: Option<f64>,
}

impl Peaks {
    /// `peak` is NaN if the run has none.
    pub fn add(&mut self, peak: f64, completed: bool) {
        if peak.is_finite() {
            self.largest = Some(self.largest.map_or(peak, |largest| largest.max(peak)));
        }
        match (self.completed.len() + self.lost < MOST_KEPT, completed) {
            (true, true) if peak.is_finite() => self.completed.push(peak),
            (true, _) => self.lost += 1,
            _ => {}
        }
    }

    /// The largest in any run, unless none completed.
    pub fn largest(&self) -> Option<f64> {
        self.largest.filter(|_| !self.completed.is_empty())
    }

    /// Estimates are interpolated between ranks, with a lost run taken as the largest peak seen.
    /// The intervals' ends are ranks, and so hold for any distribution.
    pub fn quantiles<const N: usize>(
        &mut self,
        levels: [f64; N],
        confidence: &Confidence,
    ) -> [Option<Estimate>; N] {
        self.completed.sort_unstable_by(f64::total_cmp);
        let sorted = &self.completed;
        let runs = sorted.len() + self.lost;
        levels.map(|level| {
            let largest = self.largest()?;
            let at = |index: usize| sorted.get(index).copied().unwrap_or(largest);
            let place = level * (runs - 1) as f64;
            let (below, above) = (at(place as usize), at(place.ceil() as usize));
            let from_bottom = confidence.rank_below(level, runs as u64) as usize;
            let from_top = confidence.rank_below(1.0 - level, runs as u64) as usize;
            Some(Estimate {
                value: below + place.fract() * (above - below),
                low: from_bottom.checked_sub(1).map_or(f64::NEG_INFINITY, at),
                high: sorted
                    .get(runs - from_top)
                    .copied()
                    .unwrap_or(f64::INFINITY),
            })
        })
    }
}
