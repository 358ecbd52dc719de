//! The linear equations of a plant, over all its states.

use super::Scope;
use super::algebra::Graph;
use super::plant::{NOISE, Plant};
use super::variables::{Kind, craft_length};
use crate::GRAVITY;
use crate::model::state::{RATE, ROLL, SURGE, SWAY, YAW};
use crate::trim::Trimmed;
use nalgebra::DMatrix;

pub(super) struct System<'a> {
    pub plant: Plant<'a>,
    /// One column for each state; the rows are the states' rates, then the outputs.
    pub slopes: DMatrix<f64>,
}

impl<'a> System<'a> {
    pub fn new(trimmed: &'a Trimmed, scope: Scope) -> Self {
        Self::of(Plant::new(trimmed, scope), scope.autopilot)
    }

    pub fn of(plant: Plant<'a>, autopilot: bool) -> Self {
        let mut slopes = plant.by_state();
        for (index, variable) in plant.variables.iter().enumerate() {
            if matches!(variable.kind, Kind::Body(freedom) if !plant.model().body.free[freedom]) {
                slopes.column_mut(index).fill(0.0);
            }
        }
        let mut system = Self { plant, slopes };
        system.turn_with_heading();
        system.remove_noise();
        if !autopilot {
            system.open_loops();
        }
        system
    }

    pub fn size(&self) -> usize {
        self.plant.variables.len()
    }

    pub fn graph(&self) -> Graph {
        Graph::new(&self.slopes.rows(0, self.size()).into())
    }

    /// Rows of these states' rates, in the columns of the same states.
    pub fn among(&self, states: &[usize]) -> DMatrix<f64> {
        self.slopes.select_rows(states).select_columns(states)
    }

    /// The states that decide stability: those that the craft's motion moves and that act back on
    /// it. Position and heading count only if something depends on them.
    pub fn feedback_states(&self) -> Vec<usize> {
        let counts = self.graph().between(&self.feedback_ends());
        (0..self.size()).filter(|&index| counts[index]).collect()
    }

    /// The states that count as the craft's motion: as what moves others, and as what is acted on.
    pub fn feedback_ends(&self) -> [Vec<usize>; 2] {
        let kinds = || {
            self.plant
                .variables
                .iter()
                .map(|variable| variable.kind)
                .enumerate()
        };
        let is_free =
            |kind| matches!(kind, Kind::Body(freedom) if self.plant.model().body.free[freedom]);
        let sources = kinds().filter(|&(_, kind)| is_free(kind) || kind == Kind::Flow);
        let sinks =
            kinds().filter(|&(index, kind)| is_free(kind) && ![SURGE, SWAY, YAW].contains(&index));
        [
            sources.map(|(index, _)| index).collect(),
            sinks.map(|(index, _)| index).collect(),
        ]
    }

    /// Roots nearer than this to the imaginary axis cannot be told from neutral ones, in 1/s.
    pub fn neutral_band(&self) -> f64 {
        let condition = &self.plant.trimmed.condition;
        1e-6 * condition.speed / craft_length(&condition.craft)
    }

    /// Measures sideways speed from the heading instead of the track, so that a craft on a new
    /// heading is in the same state as before.
    fn turn_with_heading(&mut self) {
        let body = &self.plant.model().body;
        if body.free[SWAY] && body.free[YAW] {
            let column = self.slopes.column(RATE + SWAY) * body.speed + self.slopes.column(YAW);
            self.slopes.set_column(YAW, &column);
            self.slopes[(RATE + SWAY, RATE + YAW)] -= body.speed;
        }
    }

    fn remove_noise(&mut self) {
        let variables = &self.plant.variables;
        let craft = &self.plant.trimmed.condition.craft;
        let least_inertia = craft.inertia.xx.min(craft.inertia.yy).min(craft.inertia.zz);
        let angular = GRAVITY * (craft.mass / least_inertia).sqrt();
        for (index, mut row) in self.slopes.row_iter_mut().enumerate() {
            // Weight and lift cancel in the accelerations, and leave their rounding behind.
            let cancelled = match index.checked_sub(RATE) {
                Some(0..ROLL) => GRAVITY,
                Some(ROLL..RATE) => angular,
                _ => 0.0,
            };
            let sizes = row
                .iter()
                .zip(variables)
                .map(|(slope, variable)| slope.abs() * variable.scale);
            let floor = NOISE * sizes.fold(cancelled, f64::max);
            for (slope, variable) in row.iter_mut().zip(variables) {
                if slope.abs() * variable.scale < floor {
                    *slope = 0.0;
                }
            }
        }
    }

    fn open_loops(&mut self) {
        for servo in &self.plant.model().servos {
            let index = servo.deflection;
            let own = self.slopes[(index, index)];
            self.slopes.row_mut(index).fill(0.0);
            self.slopes[(index, index)] = own;
        }
    }
}
