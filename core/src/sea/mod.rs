//! Seas, and their realisations as sums of sinusoids.

use std::sync::Arc;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amplitudes {
    Fixed,
    Rayleigh,
}

#[derive(Clone, Debug, PartialEq)]
pub struct WaveSystem {
    pub spectrum: Spectrum,
    pub spreading: Spreading,
    pub heading: f64,
}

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
    Measured(Arc<Vec<(f64, f64)>>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Spreading {
    None,
    Cos2,
    Cos2s { s: f64 },
    Martin { wind_speed: f64 },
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
}
