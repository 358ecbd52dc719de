//! `f64`, for trim, linearisation and the reference engine.
//!
//! Its functions come from the `libm` crate, which gives the same bits on every platform.

use super::{Real, Rows};

impl Real for f64 {
    type Mask = bool;
    const LANES: usize = 1;

    fn of(value: f64) -> Self {
        value
    }

    fn lane(&self, _: usize) -> f64 {
        *self
    }

    fn set_lane(&mut self, _: usize, value: f64) {
        *self = value;
    }

    fn gather<const N: usize>(rows: &Rows, row: Self, width: usize, offset: usize) -> [Self; N] {
        std::array::from_fn(|column| rows.double[row as usize * width + offset + column])
    }

    fn compiled<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    fn below(self, other: Self) -> bool {
        self < other
    }

    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }

    fn times_plus(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    fn at_most(self, limit: Self) -> Self {
        if limit < self { limit } else { self }
    }

    fn at_least(self, limit: Self) -> Self {
        if limit > self { limit } else { self }
    }

    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }

    fn abs(self) -> Self {
        f64::abs(self)
    }

    fn nearest(self) -> Self {
        self.round_ties_even()
    }

    fn sine_cosine(self) -> (Self, Self) {
        libm::sincos(self)
    }

    fn exponential(self) -> Self {
        libm::exp(self)
    }

    fn unit_arctangent(self) -> Self {
        libm::atan(self)
    }
}
