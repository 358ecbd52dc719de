//! The steady response to small waves, regular and irregular.

use super::Scope;
use super::algebra::{Resolvent, times};
use super::band::KnownGains;
use super::outputs::Output;
use super::system::System;
use super::theodorsen::theodorsen;
use super::water::{Stations, Wave};
use crate::Condition;
use crate::sea::Sea;
use crate::trim::Trimmed;
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use std::collections::HashMap;

/// Frequencies and directions over which a sea is summed.
const QUADRATURE: (usize, usize) = (400, 18);

/// A response beyond this, per metre of wave, is that of a neutral mode at its own frequency.
const UNBOUNDED: f64 = 1e8;

/// How lift follows a changing flow, on foils with unsteady lift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsteadiness {
    /// As in the time domain: one lag, with the flow taken at the three-quarter chord.
    Lag,
    /// Exactly as on an endless thin plate: Theodorsen's function and the gust function.
    Theodorsen,
}

/// A flight's linear equations, driven by the water.
pub struct Response {
    condition: Condition,
    outputs: Vec<Output>,
    stations: Stations,
    /// Among the states that reach an output.
    matrix: DMatrix<f64>,
    resolvent: Resolvent,
    /// From the water's motions to the states' rates, and then straight to the outputs.
    forcing: DMatrix<f64>,
    observing: DMatrix<f64>,
    lags: Vec<Lag>,
}

/// One panel's lift lag.
struct Lag {
    state: usize,
    /// The share of the lift that comes at once.
    prompt: f64,
    /// Turns a frequency into a reduced one.
    half_chord_time: f64,
    /// At which the rest comes, 1/s.
    rate: f64,
}

impl Response {
    pub fn new(trimmed: &Trimmed) -> Self {
        let system = System::new(trimmed, Scope::default());
        let output_rows: Vec<usize> = (system.size()..system.slopes.nrows()).collect();
        let observing = system.slopes.select_rows(&output_rows);
        let seen = (0..system.size())
            .filter(|&state| observing.column(state).iter().any(|&slope| slope != 0.0));
        let matters = system.graph().upstream(seen);
        let states: Vec<usize> = (0..system.size()).filter(|&state| matters[state]).collect();
        let (matrix, stations) = (system.among(&states), Stations::new(trimmed));
        Self {
            condition: trimmed.condition.clone(),
            resolvent: Resolvent::new(&matrix),
            forcing: system
                .plant
                .by_water()
                .select_rows(&[&states[..], &output_rows].concat()),
            observing: observing.select_columns(&states),
            lags: lags(trimmed, &stations, &states),
            outputs: system.plant.outputs,
            stations,
            matrix,
        }
    }

    pub(super) fn condition(&self) -> &Condition {
        &self.condition
    }

    pub fn outputs(&self) -> &[Output] {
        &self.outputs
    }

    /// Whether the two kinds of [`Unsteadiness`] differ for this craft.
    pub fn has_unsteady_lift(&self) -> bool {
        !self.lags.is_empty()
    }

    /// Each output per metre of wave amplitude. The argument is its lead in time over the crest at
    /// the CG, also where the craft overtakes the wave. `None` if the response has no bound.
    pub fn at(&self, wave: Wave, unsteadiness: Unsteadiness) -> Option<Vec<Complex64>> {
        let encounter = wave.encounter(&self.condition);
        let driven = times(
            &self.forcing,
            &self.stations.motions(wave, &self.condition, unsteadiness),
        );
        let size = self.matrix.nrows();
        let forcing = driven.rows(0, size).into();
        let states = match unsteadiness {
            Unsteadiness::Theodorsen if self.has_unsteady_lift() => {
                self.solve_exactly(encounter, forcing)?
            }
            _ => self.resolvent.solve(Complex64::I * encounter, &forcing),
        };
        let outputs = times(&self.observing, &states) + driven.rows(size, self.outputs.len());
        let in_time = |output: &Complex64| {
            if encounter < 0.0 {
                output.conj()
            } else {
                *output
            }
        };
        let bounded = outputs
            .iter()
            .all(|output| output.norm_sqr() < UNBOUNDED * UNBOUNDED);
        bounded.then(|| outputs.iter().map(in_time).collect())
    }

    /// With each lag's state set to what makes its lift Theodorsen's.
    fn solve_exactly(
        &self,
        encounter: f64,
        mut forcing: DVector<Complex64>,
    ) -> Option<DVector<Complex64>> {
        let mut matrix = -self.matrix.map(Complex64::from);
        let mut diagonal = DVector::repeat(forcing.len(), Complex64::I * encounter);
        for lag in &self.lags {
            // The state follows the steady lift u as dx/dt = rate (u − x). Here x = share · u.
            let share =
                (theodorsen(encounter * lag.half_chord_time) - lag.prompt) / (1.0 - lag.prompt);
            matrix
                .row_mut(lag.state)
                .iter_mut()
                .for_each(|entry| *entry *= share);
            forcing[lag.state] *= share;
            diagonal[lag.state] = (1.0 - share) * lag.rate;
        }
        (matrix + DMatrix::from_diagonal(&diagonal))
            .lu()
            .solve(&forcing)
    }

    /// Each output's standard deviation in each sea, over the band that its runs simulate.
    pub fn rms(&self, seas: &[&Sea]) -> Vec<Option<Vec<f64>>> {
        // Seas that differ only in height have the same waves, to within rounding.
        let mut known: HashMap<[u32; 2], Option<Vec<f64>>> = HashMap::new();
        let mut for_band = KnownGains::default();
        let mut in_sea = |sea: &Sea| {
            if known.len() > 32 * QUADRATURE.0 * QUADRATURE.1 {
                known.clear();
            }
            let mut variances = vec![0.0; self.outputs.len()];
            for patch in sea.quadrature(
                self.reach(sea, &mut for_band).frequency,
                QUADRATURE.0,
                QUADRATURE.1,
            ) {
                let wave = Wave {
                    frequency: patch.frequency,
                    heading: patch.heading,
                };
                let key = [wave.frequency, wave.heading].map(|value| (value as f32).to_bits());
                let gains = known.entry(key).or_insert_with(|| {
                    Some(
                        self.at(wave, Unsteadiness::Lag)?
                            .iter()
                            .map(Complex64::norm_sqr)
                            .collect(),
                    )
                });
                for (variance, gain) in variances.iter_mut().zip(gains.as_ref()?) {
                    *variance += gain * patch.variance;
                }
            }
            Some(variances.into_iter().map(f64::sqrt).collect())
        };
        seas.iter().map(|sea| in_sea(sea)).collect()
    }
}

fn lags(trimmed: &Trimmed, stations: &Stations, states: &[usize]) -> Vec<Lag> {
    let lag = |(panel, station): (usize, &super::water::PanelStation)| {
        let filter = trimmed.steady.model.foils.panels[panel].lift_lag.as_ref()?;
        let system = &trimmed.steady.layout.filters[filter.index];
        let own = trimmed.steady.layout.names.len() + system.states.start;
        Some(Lag {
            state: states.binary_search(&own).ok()?,
            prompt: filter.feedthrough,
            half_chord_time: station.half_chord / trimmed.condition.speed,
            rate: system.rate,
        })
    };
    stations.panels.iter().enumerate().filter_map(lag).collect()
}
