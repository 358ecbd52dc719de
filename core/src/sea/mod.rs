//! Seas, and their realisations as sums of sinusoids.
//!
//! Frequencies are in rad/s, angles in radians, and densities in m² per rad/s.

mod dispersion;
mod histogram;
mod measured;
mod spectrum;
mod spreading;
mod statistics;
mod strata;
#[cfg(test)]
mod tests;

pub use dispersion::{wave_frequency, wavenumber};
pub use measured::{Directions, MeasuredSpectrum, MeasuredSpreading, SpectrumError};
pub use spectrum::Spectrum;
pub use spreading::Spreading;
pub use statistics::{Period, Statistics};
pub use strata::{Patch, Strata};

use statistics::Moments;
use std::f64::consts::TAU;

/// The waves of a condition. A heading is the direction the waves travel, clockwise from the bow.
#[derive(Clone, Debug, PartialEq)]
pub enum Sea {
    Calm,
    Regular {
        /// Crest to trough.
        height: f64,
        /// In rad/s.
        frequency: f64,
        heading: f64,
    },
    Irregular(Irregular),
}

/// A random sea: a wind sea, a swell, or their sum.
#[derive(Clone, Debug, PartialEq)]
pub struct Irregular {
    pub systems: Vec<WaveSystem>,
    /// In all.
    pub components: usize,
    pub amplitudes: Amplitudes,
    /// In rad/s. Components are scaled to the spectrum's whole variance.
    pub frequency_range: Option<[f64; 2]>,
}

/// How a component's amplitude follows from its share of the variance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amplitudes {
    /// Every run has exactly the stated variance.
    Fixed,
    /// The runs have the stated variance on average, and the sea is exactly Gaussian.
    Rayleigh,
}

/// Waves from one source.
#[derive(Clone, Debug, PartialEq)]
pub struct WaveSystem {
    pub spectrum: Spectrum,
    pub spreading: Spreading,
    /// Of the mean direction.
    pub heading: f64,
}

/// One sinusoid. Its elevation, positive up, at earth position (x, y) and time t is
/// `amplitude` cos(`wavenumber` (x cos `heading` + y sin `heading`) − `frequency` t + `phase`).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Component {
    pub amplitude: f64,
    pub frequency: f64,
    pub wavenumber: f64,
    pub heading: f64,
    pub phase: f64,
    /// The share of the sea's variance in waves that are much longer, and so carry this one.
    pub riding: f64,
}

impl Sea {
    /// Prepares the sea for runs that need no more than its least band. `None` is deep water.
    pub fn discretise(&self, water_depth: Option<f64>) -> Strata {
        self.discretise_to(0.0, water_depth)
    }

    /// The same, with an open tail followed at least up to the frequency `reach`.
    pub fn discretise_to(&self, reach: f64, water_depth: Option<f64>) -> Strata {
        Strata::new(self, reach, water_depth)
    }

    /// Whether it has a formula whose band the study leaves to be chosen.
    pub fn has_open_tail(&self) -> bool {
        let is_formula = |one: &Spectrum| !matches!(one, Spectrum::Measured(_));
        matches!(self, Self::Irregular(sea) if sea.frequency_range.is_none() && sea.spectra().any(is_formula))
    }

    /// The least time that a run flies before it counts, so that the sea is ramped in gently.
    pub fn least_settling_time(&self) -> f64 {
        2.0 * self.peak_period().unwrap_or(0.0)
    }

    /// The period of the highest spectral peak; `None` in calm water.
    pub fn peak_period(&self) -> Option<f64> {
        match self {
            Self::Calm => None,
            Self::Regular { frequency, .. } => Some(TAU / frequency),
            Self::Irregular(sea) => sea.peak_frequency().map(|peak| TAU / peak),
        }
    }

    /// Height and periods of the whole spectrum, tail included; `None` in calm water.
    ///
    /// `hs` is four standard deviations, which for a regular wave is √2 times its height.
    pub fn statistics(&self) -> Option<Statistics> {
        let tp = self.peak_period()?;
        match self {
            Self::Calm => None,
            Self::Regular {
                height, frequency, ..
            } => Some(Moments::line(*frequency).statistics(height * height / 8.0, tp)),
            Self::Irregular(sea) => Some(sea.statistics(tp)),
        }
    }

    /// The sea as a fixed quadrature for linear estimates, over the band of runs with this `reach`.
    ///
    /// The patches' variances add up to the sea's. 400 by 36 resolves a craft's response.
    pub fn quadrature(&self, reach: f64, frequencies: usize, directions: usize) -> Vec<Patch> {
        let mut sea = self.clone();
        if let Self::Irregular(irregular) = &mut sea {
            irregular.components = frequencies;
        }
        sea.discretise_to(reach, None).patches(directions)
    }
}

impl Irregular {
    /// Variance density of all systems together, over all directions.
    pub fn density(&self, frequency: f64) -> f64 {
        self.spectra().map(|one| one.density(frequency)).sum()
    }

    /// The least share of its variance that any system has inside the simulated band.
    ///
    /// Components are scaled up to make good the rest, so a small share distorts the sea.
    pub fn share_in_band(&self) -> f64 {
        (self.spectra().filter(|one| one.variance() > 0.0))
            .map(|one| one.histogram(self.frequency_range, 0.0).total() / one.variance())
            .fold(1.0, f64::min)
    }

    fn spectra(&self) -> impl DoubleEndedIterator<Item = &Spectrum> {
        self.systems.iter().map(|system| &system.spectrum)
    }

    fn peak_frequency(&self) -> Option<f64> {
        if let [only] = &self.systems[..] {
            return Some(only.spectrum.peak_frequency());
        }
        // Reversed so that the first system wins a tie.
        let peaks = self.spectra().rev().map(Spectrum::peak_frequency);
        peaks.max_by(|&a, &b| self.density(a).total_cmp(&self.density(b)))
    }

    fn statistics(&self, tp: f64) -> Statistics {
        let variance: f64 = self.spectra().map(Spectrum::variance).sum();
        // A sea of no height keeps the periods of its shape.
        let weight = |one: &Spectrum| if variance > 0.0 { one.variance() } else { 1.0 };
        Moments::mean(self.spectra().map(|one| (weight(one), one.moments())))
            .statistics(variance, tp)
    }
}
