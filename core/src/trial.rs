//! The nonlinear response to a regular wave, flown in the time domain and split into harmonics.

use crate::linear::{Output, Wave, craft_length};
use crate::sea::Sea;
use crate::{Condition, Engine, Flight, Outcome, SimdError, Unflyable};
use nalgebra::{SMatrix, SVector};
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::sync::Arc;

// Times are in units of the craft's length over its speed.
const SETTLING: [f64; 2] = [20.0, 200.0];
const LEAST_RECORD: f64 = 20.0;
/// A wave that takes longer than this to pass is met at several phases instead of being waited for.
const LONGEST_PERIOD: f64 = 200.0;
const PHASES: u64 = 12;
/// The slowest mode decays by this many factors of e while settling, half of them after the ramp.
const DECAYS: f64 = 14.0;
const MOST_STEPS: u64 = 20_000_000;

const HARMONICS: usize = 3;
const TERMS: usize = 1 + 2 * HARMONICS;
type Terms = SVector<f64, TERMS>;

/// One output in a regular wave, in its own unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Harmonics {
    /// From the trimmed value.
    pub mean: f64,
    /// Its argument is the lead in time over the crest at the CG.
    pub first: Complex64,
    /// Amplitudes at twice and three times the encounter frequency.
    pub higher: [f64; HARMONICS - 1],
}

/// Why a wave gave no harmonics.
#[derive(Debug, thiserror::Error)]
pub enum TrialError {
    #[error("{reason}")]
    Ended { outcome: Outcome, reason: String },
    #[error("it would take {0} steps")]
    TooLong(u64),
    #[error(transparent)]
    Unflyable(#[from] Unflyable),
    #[error(transparent)]
    Simd(#[from] SimdError),
}

/// A run in one regular wave, from trim.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    pub wave: Wave,
    /// Crest to trough; positive.
    pub height: f64,
    /// Of the craft's slowest mode, in 1/s. It sets how long the craft is left to settle.
    pub decay_rate: f64,
    pub engine: Engine,
}

impl Trial {
    /// The harmonics of each output. The condition's own sea, timing and schedule are not used.
    pub fn fly(
        &self,
        condition: &Condition,
        outputs: &[Output],
    ) -> Result<Vec<Harmonics>, TrialError> {
        let (condition, runs) = self.plan(condition);
        let flight = Arc::new(Flight::new(&condition)?);
        let steps = flight.steps().saturating_mul(runs);
        if steps > MOST_STEPS {
            return Err(TrialError::TooLong(steps));
        }
        let mut fit = Fit::new(&flight, outputs);
        for run in 0..runs {
            let start = flight
                .strata
                .realise(condition.seed, run)
                .first()
                .map_or(0.0, |wave| wave.phase);
            let phase = self.phase(&flight, start);
            let result = self
                .engine
                .record(&flight, run, &mut |row| fit.add(row, phase(row)))?;
            if let Some(reason) = result.reason {
                return Err(TrialError::Ended {
                    outcome: result.outcome,
                    reason,
                });
            }
        }
        Ok(fit.solve(self.wave.encounter(&condition) < 0.0))
    }

    fn plan(&self, condition: &Condition) -> (Condition, u64) {
        let unit = craft_length(&condition.craft) / condition.speed;
        let period = TAU / self.wave.encounter(condition).abs();
        let (duration, runs) = match period < LONGEST_PERIOD * unit {
            true => (period * (LEAST_RECORD * unit / period).ceil(), 1),
            false => (LEAST_RECORD * unit, PHASES),
        };
        let Wave { frequency, heading } = self.wave;
        let planned = Condition {
            sea: Sea::Regular {
                height: self.height,
                frequency,
                heading,
            },
            settle: (DECAYS / self.decay_rate.abs()).clamp(SETTLING[0] * unit, SETTLING[1] * unit),
            duration,
            ..condition.in_calm_water()
        };
        (planned, runs)
    }

    /// The wave's phase where the craft really is, since a free craft loses speed and drifts.
    fn phase(&self, flight: &Flight, start: f64) -> impl Fn(&[f64]) -> f64 + use<> {
        let channels = flight.channels();
        let [x, y] = ["x_m", "y_m"].map(|name| channel(&channels, name));
        let (k, frequency) = (self.wave.wavenumber(&flight.condition), self.wave.frequency);
        let (sine, cosine) = self.wave.heading.sin_cos();
        move |row| frequency * row[0] - k * (row[x] * cosine + row[y] * sine) - start
    }
}

fn channel(channels: &[String], name: &str) -> usize {
    channels
        .iter()
        .position(|channel| channel == name)
        .expect("every output is recorded")
}

/// Least squares against the wave's phase, summed row by row.
struct Fit {
    /// The wave, then the outputs.
    channels: Vec<usize>,
    at_trim: Vec<f64>,
    normal: SMatrix<f64, TERMS, TERMS>,
    sums: Vec<Terms>,
}

impl Fit {
    fn new(flight: &Flight, outputs: &[Output]) -> Self {
        let recorded = flight.channels();
        let names = std::iter::once("wave_m".into()).chain(outputs.iter().map(Output::column));
        let channels: Vec<usize> = names.map(|name| channel(&recorded, &name)).collect();
        Self {
            at_trim: Vec::new(),
            normal: SMatrix::zeros(),
            sums: vec![Terms::zeros(); channels.len()],
            channels,
        }
    }

    fn add(&mut self, row: &[f64], phase: f64) {
        if self.at_trim.is_empty() {
            self.at_trim = row.to_vec();
        }
        if row[0] < 0.0 {
            return;
        }
        let mut terms = Terms::repeat(1.0);
        for order in 1..=HARMONICS {
            (terms[2 * order], terms[2 * order - 1]) = (order as f64 * phase).sin_cos();
        }
        self.normal += terms * terms.transpose();
        for (sum, &channel) in self.sums.iter_mut().zip(&self.channels) {
            *sum += terms * (row[channel] - self.at_trim[channel]);
        }
    }

    fn solve(self, overtaking: bool) -> Vec<Harmonics> {
        // A craft that rides the wave sees few phases; the ridge keeps the fit bounded then.
        let ridge = SMatrix::identity() * (1e-9 * self.normal[(0, 0)]);
        let inverse = (self.normal + ridge)
            .try_inverse()
            .unwrap_or_else(SMatrix::zeros);
        let harmonic =
            |terms: &Terms, order: usize| Complex64::new(terms[2 * order - 1], -terms[2 * order]);
        let fitted: Vec<Terms> = self.sums.iter().map(|sum| inverse * sum).collect();
        let crest = Complex64::cis(harmonic(&fitted[0], 1).arg());
        let harmonics = |terms: &Terms| {
            let first = harmonic(terms, 1) / crest;
            Harmonics {
                mean: terms[0],
                first: if overtaking { first.conj() } else { first },
                higher: std::array::from_fn(|index| harmonic(terms, index + 2).norm()),
            }
        };
        fitted[1..].iter().map(harmonics).collect()
    }
}
