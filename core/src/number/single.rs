//! Single-precision lanes, and the project's own elementary functions on them.
//!
//! Everything here is built from correctly rounded operations, so every instruction set gives the
//! same bits.

use super::{Mask, Real, Rows};
use std::f64::consts::{LN_2, LOG2_E, PI, TAU};
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

/// What an instruction set must supply: `f32` lanes with correctly rounded arithmetic.
pub(crate) trait Register:
    Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    type Mask: Mask;
    const LANES: usize;
    fn splat(value: f32) -> Self;
    fn lanes(&self) -> &[f32];
    fn lanes_mut(&mut self) -> &mut [f32];
    /// As [`Real::gather`], from the start of each row. A row that is NaN is the first.
    fn gather<const N: usize>(rows: &[f32], row: Self, width: usize) -> [Self; N];
    fn compiled<T>(work: impl FnOnce() -> T) -> T;
    fn less(self, other: Self) -> Self::Mask;
    fn choose(mask: Self::Mask, yes: Self, no: Self) -> Self;
    fn fused(self, factor: Self, term: Self) -> Self;
    /// `self` if it is less than `other`, and otherwise, also with NaN or zeros, `other`.
    fn lesser(self, other: Self) -> Self;
    /// `self` if it is greater than `other`, and otherwise `other`.
    fn greater(self, other: Self) -> Self;
    fn root(self) -> Self;
    fn magnitude(self) -> Self;
    fn rounded(self) -> Self;
    /// The number whose bits are those of `self` shifted up into the exponent field.
    fn low_bits_as_exponent(self) -> Self;
}

/// The fast engine's number type.
#[derive(Clone, Copy)]
pub(crate) struct Single<V>(V);

macro_rules! operator {
    ($name:ident $method:ident $(, $assign:ident $assign_method:ident)?) => {
        impl<V: Register> $name for Single<V> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
        $(
            impl<V: Register> $name<f64> for Single<V> {
                type Output = Self;
                #[inline(always)]
                fn $method(self, other: f64) -> Self {
                    self.$method(Self::of(other))
                }
            }
            impl<V: Register> $assign for Single<V> {
                #[inline(always)]
                fn $assign_method(&mut self, other: Self) {
                    *self = (*self).$method(other);
                }
            }
        )?
    };
}

operator!(Add add, AddAssign add_assign);
operator!(Sub sub, SubAssign sub_assign);
operator!(Mul mul, MulAssign mul_assign);
operator!(Div div);

impl<V: Register> Neg for Single<V> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

// Taylor series in x², good to single precision within a quarter turn.
const SINE: [f64; 6] = [
    1.0,
    -1.0 / 6.0,
    1.0 / 120.0,
    -1.0 / 5040.0,
    1.0 / 362_880.0,
    -1.0 / 39_916_800.0,
];
const COSINE: [f64; 6] = [
    1.0,
    -0.5,
    1.0 / 24.0,
    -1.0 / 720.0,
    1.0 / 40_320.0,
    -1.0 / 3_628_800.0,
];
/// The Taylor series of 2^x, good to 6e-5 within ±½.
const POWER_OF_TWO: [f64; 5] = [
    1.0,
    LN_2,
    LN_2 * LN_2 / 2.0,
    LN_2 * LN_2 * LN_2 / 6.0,
    LN_2 * LN_2 * LN_2 * LN_2 / 24.0,
];
/// A least-squares fit of atan(x)/x in x², with the exact slope at zero.
const ARCTANGENT: [f64; 6] = [
    1.0,
    -0.332_925_39,
    0.194_867_36,
    -0.118_993_09,
    0.054_917_029,
    -0.012_469_702,
];
/// Adding it rounds to a whole number and leaves that, with the exponent's bias, in the low bits.
const EXPONENT_SHIFT: f64 = (3 << 22) as f64 + 127.0;

impl<V: Register> Real for Single<V> {
    type Mask = V::Mask;
    const LANES: usize = V::LANES;

    #[inline(always)]
    fn of(value: f64) -> Self {
        Self(V::splat(value as f32))
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> f64 {
        self.0.lanes()[lane].into()
    }

    #[inline(always)]
    fn set_lane(&mut self, lane: usize, value: f64) {
        self.0.lanes_mut()[lane] = value as f32;
    }

    #[inline(always)]
    fn gather<const N: usize>(rows: &Rows, row: Self, width: usize, offset: usize) -> [Self; N] {
        let mut all = [Self::zero(); N];
        let columns = V::gather::<N>(&rows.single[offset..], row.0, width);
        for column in 0..N {
            all[column] = Self(columns[column]);
        }
        all
    }

    #[inline(always)]
    fn compiled<T>(work: impl FnOnce() -> T) -> T {
        V::compiled(work)
    }

    #[inline(always)]
    fn below(self, other: Self) -> V::Mask {
        self.0.less(other.0)
    }

    #[inline(always)]
    fn select(mask: V::Mask, yes: Self, no: Self) -> Self {
        Self(V::choose(mask, yes.0, no.0))
    }

    #[inline(always)]
    fn times_plus(self, factor: Self, term: Self) -> Self {
        Self(self.0.fused(factor.0, term.0))
    }

    #[inline(always)]
    fn at_most(self, limit: Self) -> Self {
        Self(limit.0.lesser(self.0))
    }

    #[inline(always)]
    fn at_least(self, limit: Self) -> Self {
        Self(limit.0.greater(self.0))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.root())
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.magnitude())
    }

    #[inline(always)]
    fn nearest(self) -> Self {
        Self(self.0.rounded())
    }

    #[inline(always)]
    fn sine_cosine(self) -> (Self, Self) {
        let turns = (self * (1.0 / TAU)).nearest();
        let half = turns.times_plus(Self::of(-PI), self * 0.5);
        let square = half.squared();
        let sine = half * square.polynomial(&Self::constants(SINE));
        let cosine = square.polynomial(&Self::constants(COSINE));
        let twice = sine + sine;
        (twice * cosine, (-twice).times_plus(sine, Self::one()))
    }

    /// For arguments up to 88; it stops falling at about 1e-18.
    #[inline(always)]
    fn exponential(self) -> Self {
        let power = (self * LOG2_E).at_least(Self::of(-60.0));
        let shifted = power + EXPONENT_SHIFT;
        let fraction = power - (shifted - EXPONENT_SHIFT);
        fraction.polynomial(&Self::constants(POWER_OF_TWO)) * Self(shifted.0.low_bits_as_exponent())
    }

    #[inline(always)]
    fn unit_arctangent(self) -> Self {
        self * self.squared().polynomial(&Self::constants(ARCTANGENT))
    }
}

/// The portable engine: one lane, on any processor.
impl Register for f32 {
    type Mask = bool;
    const LANES: usize = 1;

    fn splat(value: f32) -> Self {
        value
    }

    fn lanes(&self) -> &[f32] {
        std::slice::from_ref(self)
    }

    fn lanes_mut(&mut self) -> &mut [f32] {
        std::slice::from_mut(self)
    }

    fn gather<const N: usize>(rows: &[f32], row: Self, width: usize) -> [Self; N] {
        std::array::from_fn(|column| rows[row as usize * width + column])
    }

    fn compiled<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    fn less(self, other: Self) -> bool {
        self < other
    }

    fn choose(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }

    fn fused(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term)
    }

    fn lesser(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    fn greater(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    fn root(self) -> Self {
        self.sqrt()
    }

    fn magnitude(self) -> Self {
        self.abs()
    }

    fn rounded(self) -> Self {
        self.round_ties_even()
    }

    fn low_bits_as_exponent(self) -> Self {
        f32::from_bits(self.to_bits() << 23)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn worst_error(from: f64, to: f64, error: impl Fn(Single<f32>, f64) -> f64) -> f64 {
        (0..=10_000)
            .map(|step| Single::<f32>::of(from + (to - from) * f64::from(step) / 1e4))
            .map(|x| error(x, x.lane(0)).abs())
            .fold(0.0, f64::max)
    }

    #[test]
    fn sine_and_cosine_match_the_library_over_several_turns() {
        assert!(
            worst_error(-20.0, 20.0, |x, exact| x.sine_cosine().0.lane(0)
                - exact.sin())
                < 2e-6
        );
        assert!(
            worst_error(-20.0, 20.0, |x, exact| x.sine_cosine().1.lane(0)
                - exact.cos())
                < 2e-6
        );
    }

    #[test]
    fn exponential_matches_the_library_and_never_underflows() {
        assert!(
            worst_error(-40.0, 0.0, |x, exact| x.exponential().lane(0) / exact.exp()
                - 1.0)
                < 7e-5
        );
        let floor = Single::<f32>::of(-1e9).exponential().lane(0);
        assert!(floor > 0.0 && floor < 1e-17);
    }

    #[test]
    fn arctangent_matches_the_library() {
        assert!(
            worst_error(-1.0, 1.0, |x, exact| x.unit_arctangent().lane(0)
                - exact.atan())
                < 5e-6
        );
    }
}
