//! A trimmed craft from its servos' commands to its sensors, round which any gains can be closed.

use super::algebra::{Graph, Resolvent, eigenvalues, times};
use super::law::ControlLaw;
use super::modes::{Unsolved, tidy};
use super::outputs::Output;
use super::plant::Plant;
use super::system::System;
use super::water::{Stations, Wave};
use super::{Scope, Unsteadiness};
use crate::Condition;
use crate::trim::Trimmed;
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

/// dx/dt = A x + B commands, with the commands in degrees. It does not depend on the gains.
pub struct OpenLoop {
    condition: Condition,
    outputs: Vec<Output>,
    matrix: DMatrix<f64>,
    resolvent: Resolvent,
    commanding: DMatrix<f64>,
    /// From the states to the sensors' signals, and then to the outputs.
    observing: DMatrix<f64>,
    /// From the water's motions to the states' rates, and then to the same.
    forcing: DMatrix<f64>,
    stations: Stations,
    /// See [`System::feedback_ends`].
    feedback_ends: [Vec<usize>; 2],
    neutral_band: f64,
}

/// What a degree of each command does at one frequency, with the loops open.
#[derive(Clone, Debug)]
pub struct Transfer {
    /// In rad/s.
    pub frequency: f64,
    /// A column for each surface, and then perhaps one for a disturbance; a row for each sensor, and then
    /// for each output.
    gains: DMatrix<Complex64>,
}

/// The same with what a disturbance at that frequency does: a metre of wave, or a sensor's error.
#[derive(Clone, Debug)]
pub struct Exposure(Transfer);

/// Which of a craft's control surfaces and sensors have to do with a mode, by their indices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reach {
    pub moved_by: Vec<usize>,
    pub seen_by: Vec<usize>,
}

impl OpenLoop {
    /// Whether the scope has the autopilot on makes no difference.
    pub fn new(trimmed: &Trimmed, scope: Scope) -> Result<Self, Unsolved> {
        let mut plant = Plant::new(trimmed, scope);
        let outputs = plant.outputs.clone();
        let sensors = 0..trimmed.condition.craft.autopilot.sensors.len();
        plant.outputs.splice(0..0, sensors.map(Output::sensor));
        let system = System::of(plant, false);
        if !system.slopes.iter().all(|slope| slope.is_finite()) {
            return Err(Unsolved::NotFinite);
        }
        let read: Vec<usize> = (system.size()..system.slopes.nrows()).collect();
        let observing = system.slopes.select_rows(&read);
        let ends = system.feedback_ends();
        let is_read = |&state: &usize| observing.column(state).iter().any(|&slope| slope != 0.0);
        let seen = (0..system.size()).filter(is_read);
        let matters = system.graph().upstream(seen.chain(ends[1].clone()));
        let states: Vec<usize> = (0..system.size()).filter(|&state| matters[state]).collect();
        let place = |state: usize| states.binary_search(&state).ok();
        let (matrix, servos) = (system.among(&states), &system.plant.model().servos);
        let mut commanding = DMatrix::zeros(states.len(), servos.len());
        for (surface, servo) in servos.iter().enumerate() {
            if let Some(state) = place(servo.deflection) {
                commanding[(state, surface)] = -matrix[(state, state)].to_radians();
            }
        }
        Ok(Self {
            condition: trimmed.condition.clone(),
            outputs,
            resolvent: Resolvent::new(&matrix),
            commanding,
            observing: observing.select_columns(&states),
            forcing: (system.plant.by_water()).select_rows(&[&states[..], &read].concat()),
            stations: Stations::new(trimmed),
            feedback_ends: ends.map(|end| end.into_iter().filter_map(place).collect()),
            neutral_band: system.neutral_band(),
            matrix,
        })
    }

    pub fn condition(&self) -> &Condition {
        &self.condition
    }

    pub fn outputs(&self) -> &[Output] {
        &self.outputs
    }

    /// The number of its states, on whose cube the time to find its roots depends.
    pub fn order(&self) -> usize {
        self.matrix.nrows()
    }

    /// The roots that [`super::Stability`] would find with this law, one for each mode.
    pub fn roots(&self, law: &ControlLaw) -> Result<Vec<Complex64>, Unsolved> {
        let closed = self.closed(law);
        if !closed.iter().all(|slope| slope.is_finite()) {
            return Err(Unsolved::NotFinite);
        }
        let graph = Graph::new(&closed);
        let counts = graph.between(&self.feedback_ends);
        let mut roots = Vec::new();
        for group in graph.loops().iter().filter(|group| counts[group[0]]) {
            let own = closed.select_rows(group).select_columns(group);
            let found = eigenvalues(&own).ok_or(Unsolved::NotConverged)?;
            roots.extend(found.into_iter().map(|root| tidy(root, self.neutral_band)));
        }
        roots.retain(|root| root.im >= 0.0);
        Ok(roots)
    }

    fn closed(&self, law: &ControlLaw) -> DMatrix<f64> {
        law.close([&self.matrix, &self.commanding, &self.observing])
    }

    /// The surfaces and sensors between which one of the [`Self::roots`] shows as a pole.
    pub fn reach(&self, law: &ControlLaw, root: Complex64) -> Reach {
        /// Distances from the root, as shares of its size, and how much a pole's response grows
        /// between them at least.
        const NEARING: [f64; 2] = [1e-3, 1e-6];
        const GROWTH: f64 = 10.0;
        let closed = self.closed(law);
        let size = closed.nrows();
        let near = NEARING.map(|share| root + share * root.norm().max(1e5 * self.neutral_band));
        let is_excited = |resolvent: &Resolvent, drive: DVector<f64>| {
            let drive = drive.resize_vertically(size, 0.0).map(Complex64::from);
            let [far, near] = near.map(|s| resolvent.solve(s, &drive).norm());
            near > GROWTH * far
        };
        let (forwards, backwards) = (Resolvent::new(&closed), Resolvent::new(&closed.transpose()));
        let craft = &self.condition.craft;
        Reach {
            moved_by: (0..craft.surfaces.len())
                .filter(|&surface| is_excited(&forwards, self.commanding.column(surface).into()))
                .collect(),
            seen_by: (0..craft.autopilot.sensors.len())
                .filter(|&sensor| is_excited(&backwards, self.observing.row(sensor).transpose()))
                .collect(),
        }
    }

    pub fn transfer(&self, frequency: f64) -> Transfer {
        let mut gains = DMatrix::zeros(self.observing.nrows(), self.commanding.ncols());
        for (surface, drive) in self.commanding.column_iter().enumerate() {
            gains.set_column(
                surface,
                &self.observed(frequency, &drive.map(Complex64::from)),
            );
        }
        Transfer { frequency, gains }
    }

    /// The wave's elevation at the CG is exp(i encounter t).
    pub fn exposure(&self, wave: Wave) -> Exposure {
        let frequency = wave.encounter(&self.condition);
        let motions = (self.stations).motions(wave, &self.condition, Unsteadiness::Lag);
        let (driven, size) = (times(&self.forcing, &motions), self.order());
        let direct = driven.rows(size, self.observing.nrows());
        let own = self.observed(frequency, &driven.rows(0, size).into()) + direct;
        self.transfer(frequency).exposed_to(&own)
    }

    fn observed(&self, frequency: f64, drive: &DVector<Complex64>) -> DVector<Complex64> {
        let states = self.resolvent.solve(Complex64::I * frequency, drive);
        times(&self.observing, &states)
    }
}

impl Transfer {
    /// With an error of one unit on this sensor's signal.
    pub fn with_error_on(&self, sensor: usize) -> Exposure {
        let unit = |row, _| Complex64::from(f64::from(row == sensor));
        (self.clone()).exposed_to(&DVector::from_fn(self.gains.nrows(), unit))
    }

    fn exposed_to(self, own: &DVector<Complex64>) -> Exposure {
        let surfaces = self.gains.ncols();
        let (frequency, mut gains) = (self.frequency, self.gains);
        gains = gains.insert_column(surfaces, Complex64::ZERO);
        gains.set_column(surfaces, own);
        Exposure(Self { frequency, gains })
    }

    /// The size of the largest command that comes back from a degree of any command.
    pub fn largest_return(&self, law: &ControlLaw) -> f64 {
        let returned = law.answer(self.frequency, &self.gains);
        let squares = returned.iter().map(Complex64::norm_sqr);
        squares.fold(0.0, f64::max).sqrt()
    }

    /// The loop gain L at each surface's command, with the other loops closed. Feedback is negative,
    /// so that the loop is on the edge of instability where L is −1.
    pub(super) fn loop_gains(&self, law: &ControlLaw) -> Vec<Complex64> {
        let returned = law.answer(self.frequency, &self.gains);
        let surfaces = returned.nrows();
        let closed = (DMatrix::identity(surfaces, surfaces) - &returned).lu();
        // The commands T r that come back from additions r have L / (1 + L) = −T on the diagonal.
        let echoes = closed.solve(&returned);
        let gain = |surface| match &echoes {
            Some(echoes) => -echoes[(surface, surface)] / (echoes[(surface, surface)] + 1.0),
            None => -Complex64::ONE,
        };
        (0..surfaces).map(gain).collect()
    }
}

impl Exposure {
    /// In rad/s; negative where the craft overtakes the wave.
    pub fn frequency(&self) -> f64 {
        self.0.frequency
    }

    /// The [`OpenLoop::outputs`] under this law. `None` if they have no bound.
    pub fn response(&self, law: &ControlLaw) -> Option<Vec<Complex64>> {
        let Transfer { frequency, gains } = &self.0;
        let returned = law.answer(*frequency, gains);
        let surfaces = returned.nrows();
        let mut commands = returned.column(surfaces).into_owned();
        let closed = DMatrix::identity(surfaces, surfaces) - returned.columns(0, surfaces);
        if surfaces > 0 && !closed.lu().solve_mut(&mut commands) {
            return None;
        }
        let output = |row: usize| {
            let moved = (0..surfaces).map(|surface| gains[(row, surface)] * commands[surface]);
            gains[(row, surfaces)] + moved.sum::<Complex64>()
        };
        Some((law.sensors..gains.nrows()).map(output).collect())
    }
}
