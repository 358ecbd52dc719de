//! Running sums, means and extremes of one signal.

use crate::number::{Real, lanewise};

/// Kahan's compensated sum: single precision alone would stop growing in a long run.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sum<R> {
    total: R,
    excess: R,
}

lanewise!(Sum: total, excess);

impl<R: Real> Sum<R> {
    #[inline(always)]
    pub fn add(&mut self, value: R, counted: R::Mask) {
        let corrected = value - self.excess;
        let total = self.total + corrected;
        self.excess = R::select(counted, (total - self.total) - corrected, self.excess);
        self.total = R::select(counted, total, self.total);
    }

    #[inline(always)]
    pub fn value(&self) -> R {
        self.total
    }

    pub fn total(&self, lane: usize) -> f64 {
        self.total.lane(lane) - self.excess.lane(lane)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Moments<R> {
    sum: Sum<R>,
    squares: Sum<R>,
    least: R,
    greatest: R,
}

lanewise!(Moments: sum, squares, least, greatest);

pub(super) struct Summary {
    pub mean: f64,
    /// About the mean.
    pub rms: f64,
    /// The largest size, either way from zero.
    pub peak: f64,
}

impl Moments<f64> {
    pub const EMPTY: Self = Self {
        sum: Sum {
            total: 0.0,
            excess: 0.0,
        },
        squares: Sum {
            total: 0.0,
            excess: 0.0,
        },
        least: f64::INFINITY,
        greatest: f64::NEG_INFINITY,
    };
}

impl<R: Real> Moments<R> {
    #[inline(always)]
    pub fn add(&mut self, value: R, counted: R::Mask) {
        self.sum.add(value, counted);
        self.squares.add(value.squared(), counted);
        self.least = R::select(counted & value.below(self.least), value, self.least);
        self.greatest = R::select(counted & value.above(self.greatest), value, self.greatest);
    }

    /// Of the signal that is `datum` more than the values added.
    pub fn summary(&self, lane: usize, count: f64, datum: f64) -> Summary {
        let mean = self.sum.total(lane) / count;
        let [least, greatest] = [self.least, self.greatest].map(|value| value.lane(lane));
        let widest = (greatest - mean).max(mean - least).max(0.0);
        let variance = self.squares.total(lane) / count - mean * mean;
        // Rounding can leave a steady signal with a variance that its extremes rule out.
        Summary {
            mean: datum + mean,
            rms: variance.max(0.0).sqrt().min(widest),
            peak: (datum + greatest).max(-(datum + least)),
        }
    }
}
