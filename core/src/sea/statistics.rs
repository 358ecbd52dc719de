//! Heights and periods from spectral moments.

use std::f64::consts::TAU;

/// The usual summary of a sea, in metres and seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Statistics {
    /// 4 √m₀.
    pub hs: f64,
    pub tp: f64,
    pub tz: f64,
    pub tm01: f64,
    pub te: f64,
}

/// The ways to state a sea's period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Period {
    /// At the spectrum's peak.
    Tp,
    /// Between zero up-crossings: 2π √(m₀/m₂).
    Tz,
    /// Of the mean frequency: 2π m₀/m₁.
    Tm01,
    /// The energy period: 2π m₋₁/m₀.
    Te,
}

impl Period {
    /// As written in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tp => "tp",
            Self::Tz => "tz",
            Self::Tm01 => "tm01",
            Self::Te => "te",
        }
    }
}

impl Statistics {
    pub fn period(&self, kind: Period) -> f64 {
        match kind {
            Period::Tp => self.tp,
            Period::Tz => self.tz,
            Period::Tm01 => self.tm01,
            Period::Te => self.te,
        }
    }
}

/// m₋₁, m₁ and m₂ of a spectrum of unit variance.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moments(pub [f64; 3]);

impl Moments {
    /// Of a single frequency.
    pub fn line(frequency: f64) -> Self {
        Self([1.0 / frequency, frequency, frequency * frequency])
    }

    /// Of a sum of parts, each with its variance.
    pub fn mean(parts: impl Iterator<Item = (f64, Self)>) -> Self {
        let (mut total, mut sums) = (0.0, [0.0; 3]);
        for (variance, Self(moments)) in parts {
            total += variance;
            for (sum, moment) in sums.iter_mut().zip(moments) {
                *sum += variance * moment;
            }
        }
        Self(sums.map(|sum| sum / total))
    }

    /// With every frequency multiplied by `factor`.
    pub fn stretched(self, factor: f64) -> Self {
        let Self(scale) = Self::line(factor);
        Self(std::array::from_fn(|order| self.0[order] * scale[order]))
    }

    pub fn statistics(self, variance: f64, tp: f64) -> Statistics {
        let Self([inverse, first, second]) = self;
        Statistics {
            hs: 4.0 * variance.sqrt(),
            tp,
            tz: TAU / second.sqrt(),
            tm01: TAU / first,
            te: TAU * inverse,
        }
    }
}
