//! The number types that the one physics source is written over.
//!
//! Code that is generic over [`Real`] and runs in the time step is `#[inline(always)]` and uses
//! plain loops, not closures: only what is inlined into [`Real::compiled`] gets the vector
//! instructions.

pub(crate) mod dense;
mod double;
mod grid;
mod pack;
pub(crate) mod single;
mod vec3;
pub(crate) mod vector;
mod weights;

pub(crate) use grid::{Grid, Rows};
pub(crate) use pack::{Pack, PerLane, Shape, lanewise, shared};
pub(crate) use vec3::{Mat3, Vec3};
pub(crate) use weights::{Weight, Weights};

use std::ops::{Add, AddAssign, BitAnd, BitOr, Div, Mul, MulAssign, Neg, Not, Sub, SubAssign};

/// Keeps a denominator away from zero; far below any physical value, and its square fits an `f32`.
pub(crate) const TINY: f64 = 1e-15;

/// In the widest vector.
pub(crate) const MOST_LANES: usize = 16;

/// One truth value for each lane.
pub(crate) trait Mask:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self>
{
    /// Only for skipping work that would change no lane: lanes must never affect each other.
    fn any(self) -> bool;
    /// The first lane in the lowest bit.
    fn bits(self) -> u64;
}

impl Mask for bool {
    #[inline(always)]
    fn any(self) -> bool {
        self
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        self.into()
    }
}

/// One real number for each of [`Real::LANES`] independent runs.
pub(crate) trait Real:
    Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
{
    type Mask: Mask;
    const LANES: usize;

    /// The same value in every lane.
    fn of(value: f64) -> Self;
    fn lane(&self, lane: usize) -> f64;
    fn set_lane(&mut self, lane: usize, value: f64);

    /// For each lane, `N` numbers of its own `row`, from the one at `offset`. Rows have this `width`.
    fn gather<const N: usize>(rows: &Rows, row: Self, width: usize, offset: usize) -> [Self; N];

    /// Runs `work`, which must be `#[inline(always)]`, compiled for this type's instruction set.
    fn compiled<T>(work: impl FnOnce() -> T) -> T;

    fn below(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;

    /// `self * factor + term`.
    fn times_plus(self, factor: Self, term: Self) -> Self;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    /// To the nearest whole number, ties to even.
    fn nearest(self) -> Self;
    fn sine_cosine(self) -> (Self, Self);
    fn exponential(self) -> Self;
    /// The arctangent, from -1 to 1.
    fn unit_arctangent(self) -> Self;

    #[inline(always)]
    fn zero() -> Self {
        Self::of(0.0)
    }

    #[inline(always)]
    fn one() -> Self {
        Self::of(1.0)
    }

    #[inline(always)]
    fn above(self, other: Self) -> Self::Mask {
        other.below(self)
    }

    #[inline(always)]
    fn positive(self) -> Self::Mask {
        self.above(Self::zero())
    }

    /// NaN stays NaN.
    fn at_most(self, limit: Self) -> Self;
    /// NaN stays NaN.
    fn at_least(self, limit: Self) -> Self;

    #[inline(always)]
    fn within(self, low: Self, high: Self) -> Self {
        self.at_least(low).at_most(high)
    }

    #[inline(always)]
    fn within_unit(self) -> Self {
        self.within(Self::zero(), Self::one())
    }

    /// `self` where the mask holds, and zero elsewhere.
    #[inline(always)]
    fn only(self, mask: Self::Mask) -> Self {
        Self::select(mask, self, Self::zero())
    }

    /// A mask as ones and zeros, the form in which latches are stored.
    #[inline(always)]
    fn flag(mask: Self::Mask) -> Self {
        Self::one().only(mask)
    }

    #[inline(always)]
    fn squared(self) -> Self {
        self * self
    }

    /// The value a `share` of the way from `self` to `end`.
    #[inline(always)]
    fn towards(self, end: Self, share: Self) -> Self {
        (end - self).times_plus(share, self)
    }

    /// Rises from 0 at 0 to 1 at 1, level at both ends and beyond them.
    #[inline(always)]
    fn smoothstep(self) -> Self {
        let x = self.within_unit();
        x.squared() * x.times_plus(Self::of(-2.0), Self::of(3.0))
    }

    /// The polynomial with these coefficients, lowest power first.
    #[inline(always)]
    fn polynomial<const N: usize>(self, coefficients: &[Self; N]) -> Self {
        let mut sum = coefficients[N - 1];
        for power in (0..N - 1).rev() {
            sum = sum.times_plus(self, coefficients[power]);
        }
        sum
    }

    #[inline(always)]
    fn constants<const N: usize>(values: [f64; N]) -> [Self; N] {
        let mut all = [Self::zero(); N];
        for index in 0..N {
            all[index] = Self::of(values[index]);
        }
        all
    }
}

/// The angle of a vector of length `length` from the axis of its component `along`, folded into
/// ±90°.
#[inline(always)]
pub(crate) fn angle_off_axis<R: Real>(across: R, along: R, length: R) -> R {
    (across / (length + along.abs() + TINY)).unit_arctangent() * 2.0
}

/// A two-threshold latch, stored as one or zero.
#[inline(always)]
pub(crate) fn latch<R: Real>(held: R, set: R::Mask, release: R::Mask) -> R {
    R::flag(set | (held.positive() & !release))
}
