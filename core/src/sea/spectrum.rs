//! Frequency spectra.

use super::histogram::{Histogram, even_edges};
use super::measured::MeasuredSpectrum;
use super::statistics::{Moments, Period, Statistics};
use crate::GRAVITY;
use libm::{exp, log, pow, tgamma};
use std::f64::consts::TAU;
use std::sync::Arc;

/// A formula's band reaches this far at least, over its peak frequency, unless the study says.
const LEAST_TOP: f64 = 4.0;
/// Bins into which a formula is sampled: each about 0.4% wide over the least band.
const BINS: usize = 512;

/// Pierson and Moskowitz's α and β (Martin 1967, equation 60, whose spectrum holds twice the variance).
const PHILLIPS: f64 = 8.1e-3;
const BETA: f64 = 0.74;
/// Half of Neumann's 51.5 ft²/s⁵ (Martin 1967, equation 58), in m²/s⁵.
const NEUMANN: f64 = 0.5 * 51.5 * 0.3048 * 0.3048;

/// How variance is spread over frequency.
#[derive(Clone, Debug, PartialEq)]
pub enum Spectrum {
    /// Bretschneider and Pierson-Moskowitz are the case `gamma` = 1.
    Jonswap {
        hs: f64,
        tp: f64,
        gamma: f64,
    },
    Neumann {
        wind_speed: f64,
    },
    Measured(Arc<MeasuredSpectrum>),
}

impl Spectrum {
    /// The JONSWAP spectrum whose period of this kind is `period`.
    pub fn jonswap(hs: f64, kind: Period, period: f64, gamma: f64) -> Self {
        let over_tp = match kind {
            Period::Tp => 1.0,
            _ => (Self::Jonswap { hs, tp: 1.0, gamma }.statistics()).period(kind),
        };
        let tp = period / over_tp;
        Self::Jonswap { hs, tp, gamma }
    }

    /// The fully developed sea of a wind measured 19.5 m above the water.
    pub fn pierson_moskowitz(wind_speed: f64) -> Self {
        Self::Jonswap {
            hs: 2.0 * (PHILLIPS / BETA).sqrt() * wind_speed * wind_speed / GRAVITY,
            tp: TAU * wind_speed / developed_peak(),
            gamma: 1.0,
        }
    }

    /// The wind whose fully developed sea has this peak period, for Martin's spreading.
    pub fn equivalent_wind_speed(&self) -> f64 {
        match self {
            Self::Neumann { wind_speed } => *wind_speed,
            _ => developed_peak() / self.peak_frequency(),
        }
    }

    /// Height and periods of the whole spectrum, tail included.
    pub fn statistics(&self) -> Statistics {
        let tp = match self {
            Self::Jonswap { tp, .. } => *tp,
            _ => TAU / self.peak_frequency(),
        };
        self.moments().statistics(self.variance(), tp)
    }

    /// Variance per rad/s.
    pub fn density(&self, frequency: f64) -> f64 {
        match self {
            Self::Measured(measured) => measured.density(frequency),
            _ => self.formula()(frequency),
        }
    }

    pub(super) fn variance(&self) -> f64 {
        match self {
            Self::Jonswap { hs, .. } => hs * hs / 16.0,
            Self::Neumann { .. } => {
                NEUMANN * Shape::NEUMANN.plain_moment(0.0) / pow(self.peak_frequency(), 5.0)
            }
            Self::Measured(measured) => measured.variance(),
        }
    }

    pub(super) fn peak_frequency(&self) -> f64 {
        match self {
            Self::Jonswap { tp, .. } => TAU / tp,
            Self::Neumann { wind_speed } => (2.0f64 / 3.0).sqrt() * GRAVITY / wind_speed,
            Self::Measured(measured) => measured.peak_frequency(),
        }
    }

    pub(super) fn moments(&self) -> Moments {
        match self {
            Self::Measured(measured) => measured.moments(),
            _ => self.shape().moments().1.stretched(self.peak_frequency()),
        }
    }

    /// The variance inside `range`, or else inside the least band, widened up to `reach`.
    pub(super) fn histogram(&self, range: Option<[f64; 2]>, reach: f64) -> Histogram {
        if let Self::Measured(measured) = self {
            return measured.histogram(range);
        }
        let peak = self.peak_frequency();
        let [low, high] = range.unwrap_or([0.0, reach.max(LEAST_TOP * peak)]);
        let low = low.max(self.shape().foot * peak);
        if low >= high || self.variance() == 0.0 {
            return Histogram::default();
        }
        let ratio = pow(high / low, 1.0 / BINS as f64);
        let edges = std::iter::successors(Some(low), |edge| Some(edge * ratio));
        Histogram::sampled(edges.take(BINS).chain([high]).collect(), self.formula())
    }

    fn shape(&self) -> Shape {
        match self {
            Self::Jonswap { gamma, .. } => Shape::jonswap(*gamma),
            _ => Shape::NEUMANN,
        }
    }

    /// The density of a spectrum that is not measured, with its scale worked out once.
    fn formula(&self) -> impl Fn(f64) -> f64 {
        let (shape, peak) = (self.shape(), self.peak_frequency());
        let scale = self.variance() / (shape.moments().0 * peak);
        move |frequency| scale * shape.at(frequency / peak)
    }
}

/// Peak frequency times wind speed in a Pierson-Moskowitz sea.
fn developed_peak() -> f64 {
    (0.8 * BETA).sqrt().sqrt() * GRAVITY
}

/// x⁻ᵖ exp(−(p/q) x⁻ᑫ), which peaks at x = 1, times JONSWAP's enhancement of that peak.
#[derive(Clone, Copy)]
struct Shape {
    p: f64,
    q: f64,
    log_gamma: f64,
    /// Below this x lies about a millionth of the variance.
    foot: f64,
}

impl Shape {
    const NEUMANN: Self = Self {
        p: 6.0,
        q: 2.0,
        log_gamma: 0.0,
        foot: 0.42,
    };
    /// The enhanced peak's widths below and above it (Hasselmann and others, 1973).
    const WIDTHS: [f64; 2] = [0.07, 0.09];

    fn jonswap(gamma: f64) -> Self {
        Self {
            p: 5.0,
            q: 4.0,
            log_gamma: log(gamma),
            foot: 0.55,
        }
    }

    fn plain(&self, x: f64) -> f64 {
        if x <= 0.0 {
            return 0.0;
        }
        let log_x = log(x);
        exp(-self.p * (log_x + exp(-self.q * log_x) / self.q))
    }

    fn enhancement(&self, x: f64) -> f64 {
        let distance = (x - 1.0) / Self::WIDTHS[usize::from(x > 1.0)];
        exp(self.log_gamma * exp(-0.5 * distance * distance))
    }

    fn at(&self, x: f64) -> f64 {
        self.plain(x) * self.enhancement(x)
    }

    /// In closed form, out to infinity.
    fn plain_moment(&self, order: f64) -> f64 {
        let power = (self.p - order - 1.0) / self.q;
        tgamma(power) * pow(self.p / self.q, -power) / self.q
    }

    /// The area and the moments: the plain shape's, and the enhancement's by the midpoint rule.
    fn moments(&self) -> (f64, Moments) {
        let area = self.plain_moment(0.0);
        let plain = Moments([-1.0, 1.0, 2.0].map(|order| self.plain_moment(order) / area));
        let mut parts = vec![(area, plain)];
        if self.log_gamma != 0.0 {
            let [below, above] = Self::WIDTHS;
            for (low, high) in [(1.0 - 6.0 * below, 1.0), (1.0, 1.0 + 6.0 * above)] {
                parts.extend(even_edges(low, high, 32).windows(2).map(|bin| {
                    let x = 0.5 * (bin[0] + bin[1]);
                    let extra = self.plain(x) * (self.enhancement(x) - 1.0);
                    (extra * (bin[1] - bin[0]), Moments::line(x))
                }));
            }
        }
        let area = parts.iter().map(|part| part.0).sum();
        (area, Moments::mean(parts.into_iter()))
    }
}
