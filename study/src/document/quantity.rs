//! Kinds of number, and their ranges.

use super::units::{Dimension, PURE};

/// No quantity in a file is larger than this; the engines' single precision holds its square.
const HUGE: f64 = 1e15;

/// A kind of number, and the values that it may take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    pub dimension: &'static Dimension,
    pub least: f64,
    pub most: f64,
    /// Whether `least` itself is ruled out.
    pub above_least: bool,
    pub whole: bool,
}

impl Quantity {
    pub const fn within(dimension: &'static Dimension, least: f64, most: f64) -> Self {
        Self {
            dimension,
            least,
            most,
            above_least: false,
            whole: false,
        }
    }

    pub const fn any(dimension: &'static Dimension) -> Self {
        Self::within(dimension, -HUGE, HUGE)
    }

    pub const fn not_negative(dimension: &'static Dimension) -> Self {
        Self::within(dimension, 0.0, HUGE)
    }

    pub const fn positive(dimension: &'static Dimension) -> Self {
        Self::positive_to(dimension, HUGE)
    }

    pub const fn positive_to(dimension: &'static Dimension, most: f64) -> Self {
        Self {
            above_least: true,
            ..Self::within(dimension, 0.0, most)
        }
    }

    pub const fn count(least: u64, most: u64) -> Self {
        Self {
            whole: true,
            ..Self::within(&PURE, least as f64, most as f64)
        }
    }

    /// What `number` would have to be, if it is not allowed.
    pub fn objection(&self, number: f64) -> Option<String> {
        let show = |bound| self.dimension.show(bound);
        if self.above_least && number <= self.least {
            Some(format!("more than {}", show(self.least)))
        } else if number < self.least {
            Some(format!("at least {}", show(self.least)))
        } else if number > self.most {
            Some(format!("at most {}", show(self.most)))
        } else {
            (self.whole && number.fract() != 0.0).then(|| "a whole number".to_owned())
        }
    }
}

/// Rounds to 15 figures, which undoes the rounding error of a multiplication.
pub fn tidy(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}
