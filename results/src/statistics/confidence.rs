//! Critical values at one level of confidence.

use super::Estimate;
use super::special::{beta_cdf, beta_quantile, normal_beyond, student_beyond};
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

    pub(super) fn new(tail: f64) -> Self {
        Self {
            tail,
            normal: normal_beyond(tail),
            students: RefCell::default(),
            shares: RefCell::default(),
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
