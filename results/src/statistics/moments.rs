//! Weighted means of independent runs, and their intervals, from running sums.

use super::special::gamma_quantile;
use super::{Confidence, Estimate};

/// The events that a group is taken to hold until some have been seen.
const ASSUMED_GROUP: f64 = 2.0;
/// A small sample shows too little of its skewness, and least of all when its mean is too low.
const SKEW_ALLOWANCE: f64 = 1.5;

#[derive(Clone, Debug, Default)]
pub(super) struct Moments {
    runs: u64,
    runs_above_zero: u64,
    /// The first value. Sums are taken about it, or a small spread would be lost in rounding.
    origin: f64,
    /// Σ w^j d^k for k from 0 to j, with w the weight and d the distance from the origin.
    first: [f64; 2],
    second: [f64; 3],
    third: [f64; 4],
}

impl Moments {
    pub fn add(&mut self, value: f64, weight: f64) {
        if self.runs == 0 {
            self.origin = value;
        }
        self.runs += 1;
        self.runs_above_zero += u64::from(value > 0.0);
        let distance = value - self.origin;
        let mut power = weight;
        for sums in [&mut self.first[..], &mut self.second, &mut self.third] {
            let mut term = power;
            for sum in sums {
                *sum += term;
                term *= distance;
            }
            power *= weight;
        }
    }

    pub fn runs(&self) -> u64 {
        self.runs
    }

    fn shift(&self) -> f64 {
        self.first[1] / self.first[0]
    }

    fn mean(&self) -> f64 {
        self.origin + self.shift()
    }

    /// The variance of the weighted sum, from the spread between at least two runs.
    fn variance_of_sum(&self) -> f64 {
        let (s, m, n) = (&self.second, self.shift(), self.runs as f64);
        (s[2] - 2.0 * m * s[1] + m * m * s[0]).max(0.0) * n / (n - 1.0)
    }

    /// The skewness of the weighted sum, and so of the mean.
    fn skewness_of_sum(&self) -> f64 {
        let (s, m, n) = (&self.third, self.shift(), self.runs as f64);
        let cubes = s[3] - 3.0 * m * s[2] + 3.0 * m * m * s[1] - m * m * m * s[0];
        let variance = self.variance_of_sum();
        let cumulant = cubes * n * n / ((n - 1.0) * (n - 2.0).max(1.0));
        (cumulant / (variance * variance.sqrt())).clamp(-1.0, 1.0)
    }

    /// Student's interval, stretched on the side of the long tail by the Cornish-Fisher term.
    /// A quantity that cannot be negative is taken to be at least as skewed as a gamma variable.
    pub fn estimate(&self, never_negative: bool, confidence: &Confidence) -> Estimate {
        let value = self.mean();
        if self.runs < 2 {
            return Estimate::unbounded(value);
        }
        let error = self.variance_of_sum().sqrt() / self.first[0];
        if error < 1e-100 {
            return Estimate::exact(value);
        }
        let t = confidence.student(self.runs);
        let stretch = SKEW_ALLOWANCE * (2.0 * t * confidence.normal + 1.0) / 6.0;
        let skewness = self.skewness_of_sum();
        let below = error * (t + stretch * (-skewness).max(0.0));
        let (low, upward_skewness) = match never_negative && value > 0.0 {
            true => (value * libm::exp(-below / value), 2.0 * error / value),
            false => (value - below, 0.0),
        };
        let high = value + error * (t + stretch * skewness.max(upward_skewness));
        Estimate { value, low, high }
    }

    /// For values that are counts over their weights: the gamma interval of Fay and Feuer (1997),
    /// with the variance taken from the spread between runs, which is what grouping inflates. The
    /// upper end allows for one more group than was seen.
    pub fn rate(&self, confidence: &Confidence) -> Estimate {
        let (exposure, runs) = (self.first[0], self.runs as f64);
        let events = (self.mean() * exposure).round();
        let with_events = self.runs_above_zero as f64;
        // A few runs can agree by chance; while events are rare, Poisson's variance is the least.
        let (variance, student) = match self.runs {
            1 => (ASSUMED_GROUP * events, confidence.normal),
            n => (
                self.variance_of_sum().max(events.min(runs)),
                confidence.student(n),
            ),
        };
        let deviate = confidence.normal + (student - confidence.normal) * with_events / runs;
        // The fewer runs have events, the less is known about the size of a group.
        let doubt = 1.0 - with_events / (runs + 1.0);
        let (seen_group, fewest) = match events > 0.0 {
            true => (
                variance / events,
                gamma_quantile(events, variance, -deviate),
            ),
            false => (1.0, 0.0),
        };
        let group = seen_group * (1.0 + (ASSUMED_GROUP - 1.0) * doubt);
        let most = gamma_quantile(events + group, variance + group * group, deviate);
        Estimate {
            value: events / exposure,
            low: fewest / exposure,
            high: most / exposure,
        }
    }
}
