//! Critical values at one level of confidence.

use super::Estimate;
use super::special::{
    beta_cdf, beta_quantile, exact_gamma_quantile, normal_beyond, student_beyond,
};
use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::Hash;

/// Most conditions have the same number of runs, so each value is worked out once.
pub(crate) struct Confidence {
    /// The probability of missing on each side.
    tail: f64,
    pub(super) normal: f64,
    students: RefCell<HashMap<u64, f64>>,
    shares: RefCell<HashMap<(u64, u64), Estimate>>,
    counts: RefCell<HashMap<u64, Estimate>>,
    ranks: RefCell<HashMap<(u64, u64), u64>>,
}

fn remembered<K: Eq + Hash, V: Copy>(
    memory: &RefCell<HashMap<K, V>>,
    key: K,
    work_out: impl FnOnce() -> V,
) -> V {
    *memory.borrow_mut().entry(key).or_insert_with(work_out)
}

impl Confidence {
    /// The 95% of every published interval.
    pub fn published() -> Self {
        Self::new(0.025)
    }

    /// For each of several intervals that are all to hold at once, 95% of the time (Bonferroni).
    pub fn shared_by(intervals: usize) -> Self {
        Self::new(0.025 / intervals.max(1) as f64)
    }

    pub(super) fn new(tail: f64) -> Self {
        Self {
            tail,
            normal: normal_beyond(tail),
            students: RefCell::default(),
            shares: RefCell::default(),
            counts: RefCell::default(),
            ranks: RefCell::default(),
        }
    }

    /// Student's t for the mean of at least two runs.
    pub(super) fn student(&self, runs: u64) -> f64 {
        remembered(&self.students, runs, || {
            student_beyond(self.tail, (runs - 1) as f64)
        })
    }

    /// The probability of something seen in `seen` of `runs` runs (Clopper and Pearson 1934).
    pub(super) fn share(&self, seen: u64, runs: u64) -> Estimate {
        remembered(&self.shares, (seen, runs), || {
            let least = |k: u64| match k {
                0 => 0.0,
                _ => beta_quantile(self.tail, k as f64, (runs - k + 1) as f64),
            };
            Estimate {
                value: seen as f64 / runs as f64,
                low: least(seen),
                high: 1.0 - least(runs - seen),
            }
        })
    }

    /// The mean of a Poisson count that came out as `seen` (Garwood 1936).
    pub fn events(&self, seen: u64) -> Estimate {
        remembered(&self.counts, seen, || {
            self.weighted_events(seen as f64, seen as f64, 1.0)
        })
    }

    /// The mean of a weighted sum of Poisson counts, from its value and variance and the largest
    /// weight, which one more event might have had (Fay and Feuer 1997).
    pub fn weighted_events(&self, value: f64, variance: f64, heaviest: f64) -> Estimate {
        let quantile = |probability, mean: f64, variance: f64| match mean > 0.0 {
            true => variance / mean * exact_gamma_quantile(probability, mean * mean / variance),
            false => 0.0,
        };
        let (most, its_variance) = (value + heaviest, variance + heaviest * heaviest);
        Estimate {
            value,
            low: quantile(self.tail, value, variance),
            high: quantile(1.0 - self.tail, most, its_variance),
        }
    }

    /// The highest rank, from 1, whose value is confidently below the quantile at `level`;
    /// 0 if not even the smallest is.
    pub(super) fn rank_below(&self, level: f64, runs: u64) -> u64 {
        remembered(&self.ranks, (level.to_bits(), runs), || {
            let (mut sure, mut unsure) = (0, runs + 1);
            while unsure - sure > 1 {
                let rank = sure.midpoint(unsure);
                match 1.0 - beta_cdf(level, rank as f64, (runs - rank + 1) as f64) <= self.tail {
                    true => sure = rank,
                    false => unsure = rank,
                }
            }
            sure
        })
    }
}
