//! Balanced half-samples of the runs (McCarthy 1969), for differences between settings.
//!
//! A run meets the same random numbers in every condition. Any figure can be worked out again from
//! half of the runs, the same half everywhere, and it then strays from that of all runs about as
//! far as that one does from the truth. What two settings share drops out of their difference.

use super::{Confidence, Estimate, Tally, Watch};
use crate::runs::Row;

/// Runs are dealt into this many groups, by the remainder of their index.
const GROUPS: u64 = 16;

/// The runs of one condition, in each half.
#[derive(Clone)]
pub(crate) struct Halves(pub Vec<Tally>);

impl Halves {
    /// How many different halves there are of this many runs.
    pub fn count(runs: u64) -> usize {
        (runs.next_power_of_two().min(GROUPS) - 1) as usize
    }

    pub fn new(watch: &Watch, runs: u64) -> Self {
        Self(vec![Tally::new(watch); Self::count(runs)])
    }

    /// The halves are the rows of Sylvester's Hadamard matrix. Every third is turned over, or run 0
    /// would be in them all.
    pub fn add(&mut self, watch: &Watch, row: &Row) {
        for (half, tally) in (1_u64..).zip(&mut self.0) {
            if (half & row.run).count_ones() % 2 == u32::from(half % 3 == 0) {
                tally.add(watch, row);
            }
        }
    }
}

/// How far one figure lies above another, each given from all `runs` and then from each half.
pub(crate) fn difference(figures: [&[f64]; 2], runs: u64, confidence: &Confidence) -> Estimate {
    let mut differences = figures[0].iter().zip(figures[1]).map(|(a, b)| a - b);
    let (value, halves) = (differences.next().unwrap_or(0.0), differences.len());
    if halves == 0 {
        return Estimate::unbounded(value);
    }
    let squares: f64 = differences
        .map(|each| (each - value) * (each - value))
        .sum();
    let error = (squares / halves as f64).sqrt();
    let reach = error * confidence.student(runs.min(halves as u64 + 1));
    Estimate {
        value,
        low: value - reach,
        high: value + reach,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::statistics::tests::{Dice, HOUR, ONLY, REPETITIONS, row, watch};
    use foilborne_core::MetricKind;

    /// Two settings are equally good. They share most of their events, as they do their seas.
    #[test]
    fn equal_settings_are_told_apart_about_one_time_in_twenty() {
        let (watch, level) = (watch(MetricKind::Count), Confidence::published());
        for runs in [6, 16, 40] {
            let (mut dice, mut told_apart) = (Dice::new(4), 0);
            for _ in 0..REPETITIONS {
                let shared: Vec<f64> = (0..runs).map(|_| dice.events(6.0, 2.0)).collect();
                let mut scores = || {
                    let (mut all, mut halves) = (Tally::new(&watch), Halves::new(&watch, runs));
                    for (run, shared) in (0..).zip(&shared) {
                        let events = [shared + dice.events(1.5, 2.0)];
                        all.add(&watch, &row(run, HOUR, &events));
                        halves.add(&watch, &row(run, HOUR, &events));
                    }
                    let rate = |tally: &Tally| tally.estimate(&watch, ONLY, &level).unwrap().value;
                    Vec::from_iter(
                        [&all]
                            .into_iter()
                            .chain(&halves.0)
                            .map(|each| rate(each).ln()),
                    )
                };
                let lead = difference([&scores(), &scores()], runs, &level);
                told_apart += usize::from(lead.low > 0.0 || lead.high < 0.0);
            }
            println!("{runs} runs: told apart {told_apart} times");
            assert!((15..=70).contains(&told_apart), "{runs} runs: {told_apart}");
        }
    }
}
