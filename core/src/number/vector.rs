//! The processor's vector registers, and the choice between instruction sets.

use super::single::{Register, Single};
use super::{MOST_LANES, Mask, Real};
use fearless_simd::{Level, Select, Simd, SimdBase, SimdFloat, SimdMask};
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

const OVERRIDE: &str = "FOILBORNE_SIMD";

/// `FOILBORNE_SIMD` names an instruction set that cannot be used.
#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "{OVERRIDE}={asked} is not an instruction set of this processor\nhelp: unset it, or use one of: {available}"
)]
pub struct SimdError {
    asked: String,
    available: String,
}

/// Work that is generic over the number type.
pub(crate) trait Vectorised {
    fn run<R: Real>(self);
}

/// An instruction set that this processor was found to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct InstructionSet(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "aarch64")]
    Neon,
    Portable,
}

impl InstructionSet {
    /// Fastest first.
    pub(crate) fn available() -> Vec<Self> {
        let found = [
            #[cfg(target_arch = "x86_64")]
            Level::new().as_avx512().map(|_| Kind::Avx512),
            #[cfg(target_arch = "x86_64")]
            Level::new().as_avx2().map(|_| Kind::Avx2),
            #[cfg(target_arch = "aarch64")]
            Level::new().as_neon().map(|_| Kind::Neon),
            Some(Kind::Portable),
        ];
        found.into_iter().flatten().map(Self).collect()
    }

    /// The fastest one, unless the environment names another.
    pub(crate) fn chosen() -> Result<Self, SimdError> {
        let available = Self::available();
        let asked = std::env::var_os(OVERRIDE).unwrap_or_default();
        let asked = asked.to_string_lossy();
        let fits = |set: &&Self| asked.is_empty() || set.name().eq_ignore_ascii_case(&asked);
        available.iter().find(fits).copied().ok_or_else(|| {
            let names: Vec<_> = available.iter().map(|set| set.name()).collect();
            SimdError {
                asked: asked.to_string(),
                available: names.join(", "),
            }
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => "avx512",
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => "avx2",
            #[cfg(target_arch = "aarch64")]
            Kind::Neon => "neon",
            Kind::Portable => "portable",
        }
    }

    pub(crate) fn run(self, work: impl Vectorised) {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => work.run::<Single<Native<fearless_simd::Avx512>>>(),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => work.run::<Single<Native<fearless_simd::Avx2>>>(),
            #[cfg(target_arch = "aarch64")]
            Kind::Neon => work.run::<Single<Native<fearless_simd::Neon>>>(),
            Kind::Portable => work.run::<Single<f32>>(),
        }
    }
}

/// Gives an instruction set's token from its type alone, so that the physics can write a constant
/// without carrying the token through every equation.
trait Detected: Simd {
    fn assumed() -> Self;
}

macro_rules! detected {
    ($architecture:literal, $token:ident) => {
        #[cfg(target_arch = $architecture)]
        impl Detected for fearless_simd::$token {
            #[inline(always)]
            #[allow(unsafe_code)]
            fn assumed() -> Self {
                // SAFETY: `Detected` and `Native` are private to this module, and are given a
                // token type only in `InstructionSet::run`. An `InstructionSet` is made only by
                // `available`, after the processor was found to support it.
                unsafe { Self::assume_supported() }
            }
        }
    };
}

detected!("x86_64", Avx512);
detected!("x86_64", Avx2);
detected!("aarch64", Neon);

#[derive(Clone, Copy)]
struct Native<S: Detected>(S::f32s);

#[derive(Clone, Copy)]
struct NativeMask<S: Detected>(S::mask32s);

macro_rules! forward {
    ($wrapper:ident: $name:ident $method:ident($($other:ident)?)) => {
        impl<S: Detected> $name for $wrapper<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self $(, $other: Self)?) -> Self {
                Self(self.0.$method($($other.0)?))
            }
        }
    };
}

forward!(Native: Add add(other));
forward!(Native: Sub sub(other));
forward!(Native: Mul mul(other));
forward!(Native: Div div(other));
forward!(Native: Neg neg());
forward!(NativeMask: BitAnd bitand(other));
forward!(NativeMask: BitOr bitor(other));
forward!(NativeMask: Not not());

impl<S: Detected> Mask for NativeMask<S> {
    #[inline(always)]
    fn any(self) -> bool {
        self.0.any_true()
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        self.0.to_bitmask()
    }
}

impl<S: Detected> Register for Native<S> {
    type Mask = NativeMask<S>;
    const LANES: usize = <S::f32s as SimdBase<S>>::LEN;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self(S::f32s::splat(S::assumed(), value))
    }

    #[inline(always)]
    fn lanes(&self) -> &[f32] {
        self.0.as_slice()
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [f32] {
        self.0.as_mut_slice()
    }

    /// Reads a vector from each lane's row, and transposes them. That is quicker than the processor's
    /// own gather, and the same on all of them.
    #[inline(always)]
    fn gather<const N: usize>(rows: &[f32], row: Self, width: usize) -> [Self; N] {
        let (zero, half) = (Self::splat(0.0), Self::LANES / 2);
        let starts = row.greater(zero).0.to_int::<S::u32s>() * width as u32;
        // No row starts later; saying so spares a check of the bounds for each lane.
        let last = rows[Self::LANES..].len();
        let mut all = [zero; N];
        for first in (0..N).step_by(Self::LANES) {
            let mut square = [zero.0; MOST_LANES];
            for (own, &start) in square.iter_mut().zip(starts.as_slice()) {
                let start = (start as usize + first).min(last);
                *own = S::f32s::from_slice(S::assumed(), &rows[start..start + Self::LANES]);
            }
            for _ in 0..Self::LANES.ilog2() {
                let before = square;
                for pair in 0..half {
                    (square[2 * pair], square[2 * pair + 1]) =
                        before[pair].interleave(before[half + pair]);
                }
            }
            for column in first..N.min(first + Self::LANES) {
                all[column] = Self(square[column - first]);
            }
        }
        all
    }

    #[inline(always)]
    fn compiled<T>(work: impl FnOnce() -> T) -> T {
        S::assumed().vectorize(work)
    }

    #[inline(always)]
    fn less(self, other: Self) -> Self::Mask {
        NativeMask(self.0.simd_lt(other.0))
    }

    #[inline(always)]
    fn choose(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(mask.0.select(yes.0, no.0))
    }

    #[inline(always)]
    fn fused(self, factor: Self, term: Self) -> Self {
        Self(self.0.mul_add_precise(factor.0, term.0))
    }

    // The x86 instructions do exactly this comparison; NEON's treat NaN and zeros otherwise.
    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        match cfg!(target_arch = "x86_64") {
            true => Self(self.0.min(other.0)),
            false => Self::choose(self.less(other), self, other),
        }
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        match cfg!(target_arch = "x86_64") {
            true => Self(self.0.max(other.0)),
            false => Self::choose(other.less(self), self, other),
        }
    }

    #[inline(always)]
    fn root(self) -> Self {
        Self(self.0.sqrt())
    }

    #[inline(always)]
    fn magnitude(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    fn rounded(self) -> Self {
        Self(self.0.round_ties_even())
    }

    #[inline(always)]
    fn low_bits_as_exponent(self) -> Self {
        Self(S::f32s::from_bits(self.0.to_bits() << 23))
    }
}
