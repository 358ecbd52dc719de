//! Spectra from buoys and wave models, given in frequency bins.

use super::histogram::{Histogram, bin_of};
use super::statistics::Moments;
use libm::{atan2, cos, hypot, sin};
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

/// The share of the variance that may be cut from a long tail, which would set the time step.
const TAIL: f64 = 2e-3;
/// Nothing below 0.5 Hz is cut: that is all a buoy resolves, and foils feel it.
const ALWAYS_KEPT: f64 = PI;

/// Why numbers do not make a spectrum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SpectrumError {
    #[error("a spectrum needs at least two frequencies, with one density for each")]
    TooShort,
    #[error("frequencies must be positive, distinct and ascending")]
    Frequencies,
    #[error("a spectral density is negative or not finite")]
    Density,
    #[error("the spectrum holds no energy")]
    Empty,
}

/// A density that is constant over each frequency's bin.
///
/// Bins meet halfway between frequencies, and the end ones are as wide outwards as inwards.
#[derive(Clone, Debug, PartialEq)]
pub struct MeasuredSpectrum {
    frequencies: Vec<f64>,
    densities: Vec<f64>,
}

impl MeasuredSpectrum {
    /// Frequencies are in rad/s, and densities in m² per rad/s.
    pub fn new(frequencies: Vec<f64>, densities: Vec<f64>) -> Result<Self, SpectrumError> {
        if frequencies.len() < 2 || frequencies.len() != densities.len() {
            return Err(SpectrumError::TooShort);
        }
        let positive = |value: &f64| value.is_normal() && *value > 0.0;
        if !frequencies.iter().all(positive) || !frequencies.is_sorted_by(|a, b| a < b) {
            return Err(SpectrumError::Frequencies);
        }
        let spectrum = Self {
            frequencies,
            densities,
        };
        let variance = spectrum.variance();
        if !variance.is_finite() || spectrum.densities.iter().any(|&density| density < 0.0) {
            return Err(SpectrumError::Density);
        }
        (positive(&variance).then_some(spectrum)).ok_or(SpectrumError::Empty)
    }

    pub fn frequencies(&self) -> &[f64] {
        &self.frequencies
    }

    pub fn densities(&self) -> &[f64] {
        &self.densities
    }

    /// The significant wave height, 4 √m₀.
    pub fn hs(&self) -> f64 {
        4.0 * self.variance().sqrt()
    }

    fn edges(&self) -> Vec<f64> {
        let (at, last) = (&self.frequencies, self.frequencies.len() - 1);
        let bottom = (1.5 * at[0] - 0.5 * at[1]).max(0.25 * at[0]);
        let middles = at.windows(2).map(|pair| 0.5 * (pair[0] + pair[1]));
        let top = 1.5 * at[last] - 0.5 * at[last - 1];
        [bottom].into_iter().chain(middles).chain([top]).collect()
    }

    fn variances(&self) -> impl Iterator<Item = f64> {
        let edges = self.edges();
        (self.densities.iter().enumerate())
            .map(move |(bin, density)| density * (edges[bin + 1] - edges[bin]))
    }

    pub(super) fn variance(&self) -> f64 {
        self.variances().sum()
    }

    pub(super) fn density(&self, frequency: f64) -> f64 {
        bin_of(&self.edges(), frequency).map_or(0.0, |bin| self.densities[bin])
    }

    pub(super) fn moments(&self) -> Moments {
        let lines = self.frequencies.iter().copied().map(Moments::line);
        Moments::mean(self.variances().zip(lines))
    }

    /// The top of the parabola through the highest density and its neighbours.
    pub(super) fn peak_frequency(&self) -> f64 {
        let (at, height) = (&self.frequencies, &self.densities);
        let higher = |top: usize, bin: usize| if height[bin] > height[top] { bin } else { top };
        let top = (0..at.len()).fold(0, higher);
        if top == 0 || top == at.len() - 1 {
            return at[top];
        }
        let slope = |bin: usize| (height[bin + 1] - height[bin]) / (at[bin + 1] - at[bin]);
        let share = slope(top - 1) / (slope(top - 1) - slope(top));
        let share = if share.is_finite() { share } else { 0.5 };
        0.5 * (at[top - 1] + at[top] + share * (at[top + 1] - at[top - 1]))
    }

    /// The variance inside `range`, or without a negligible tail.
    pub(super) fn histogram(&self, range: Option<[f64; 2]>) -> Histogram {
        let whole = Histogram::new(self.edges(), |bin, low, high| {
            self.densities[bin] * (high - low)
        });
        let share = |share: f64| whole.quantile(share * whole.total());
        let [low, high] = range.unwrap_or([0.0, share(1.0 - TAIL).max(ALWAYS_KEPT)]);
        let (low, high) = (low.max(share(0.0)), high.min(share(1.0)));
        if low >= high {
            return Histogram::default();
        }
        let inside = (whole.edges().iter().copied()).filter(|&edge| low < edge && edge < high);
        let edges = [low].into_iter().chain(inside).chain([high]).collect();
        Histogram::sampled(edges, |frequency| whole.density(frequency))
    }
}

/// What is known of the directions at one frequency.
///
/// Angles are compass bearings, clockwise from north, that the waves travel towards.
#[derive(Clone, Debug, PartialEq)]
pub enum Directions {
    /// The first circular moment, rebuilt as a cos-2s lobe.
    Lobe { mean: f64, r1: f64 },
    /// The first two circular moments, as a buoy gives them, rebuilt by maximum entropy.
    Buoy {
        mean: f64,
        r1: f64,
        principal: f64,
        r2: f64,
    },
    /// A weight for each sector between ascending edges. Some weight must be positive.
    Sectors {
        edges: Arc<[f64]>,
        weights: Vec<f32>,
    },
}

impl Directions {
    /// The mean of the unit vectors along the waves: north and east.
    fn first_moment(&self) -> [f64; 2] {
        match self {
            Self::Lobe { mean, r1 } | Self::Buoy { mean, r1, .. } => {
                [r1 * cos(*mean), r1 * sin(*mean)]
            }
            Self::Sectors { edges, weights } => {
                let middles = edges.windows(2).map(|pair| 0.5 * (pair[0] + pair[1]));
                let weights = weights.iter().map(|&weight| f64::from(weight));
                mean_vector(weights.zip(middles.map(|angle| [cos(angle), sin(angle)])))
            }
        }
    }
}

fn mean_vector(parts: impl Iterator<Item = (f64, [f64; 2])>) -> [f64; 2] {
    let (total, [north, east]) = parts.fold((0.0, [0.0; 2]), |(total, sum), (weight, part)| {
        let add = |axis: usize| sum[axis] + weight * part[axis];
        (total + weight, [add(0), add(1)])
    });
    [north / total, east / total]
}

/// Directions at each frequency of a measured spectrum.
///
/// In a [`super::WaveSystem`] the whole pattern is turned to put its mean on the system's heading.
#[derive(Clone, Debug, PartialEq)]
pub struct MeasuredSpreading {
    pub(super) edges: Vec<f64>,
    pub(super) directions: Vec<Directions>,
    first_moment: [f64; 2],
}

impl MeasuredSpreading {
    /// Takes one entry for each of the spectrum's frequencies.
    pub fn new(spectrum: &MeasuredSpectrum, directions: Vec<Directions>) -> Self {
        assert_eq!(directions.len(), spectrum.frequencies.len());
        let moments = directions.iter().map(Directions::first_moment);
        Self {
            edges: spectrum.edges(),
            first_moment: mean_vector(spectrum.variances().zip(moments)),
            directions,
        }
    }

    /// The compass bearing that the energy travels towards, on average: 0 to 2π.
    pub fn mean_bearing(&self) -> f64 {
        let [north, east] = self.first_moment;
        (atan2(east, north) + TAU) % TAU
    }

    /// The circular standard deviation about the mean bearing (Kuik and others, 1988).
    pub fn spread(&self) -> f64 {
        let [north, east] = self.first_moment;
        (2.0 * (1.0 - hypot(north, east)).max(0.0)).sqrt()
    }
}
