//! The linear equations as matrices, for control design elsewhere.

use super::system::System;
use crate::GRAVITY;
use crate::metric::column_of;
use nalgebra::{DMatrix, DVector};

/// dx/dt = A x + B u and y = C x + D u, in departures from trim. Matrices are lists of rows.
#[derive(Clone, Debug, PartialEq)]
pub struct StateSpace {
    /// The eigenvalues of A are the craft's roots.
    pub states: Vec<String>,
    /// For each control surface, an addition to its command if the autopilot moves it, and
    /// otherwise its deflection; then the thrust.
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
    pub a: Vec<Vec<f64>>,
    pub b: Vec<Vec<f64>>,
    pub c: Vec<Vec<f64>>,
    pub d: Vec<Vec<f64>>,
}

impl StateSpace {
    pub(super) fn new(system: &System, states: &[usize]) -> Self {
        let plant = &system.plant;
        let (inputs, columns): (Vec<_>, Vec<_>) = inputs(system, states).into_iter().unzip();
        let (by_state, by_input) = (
            system.slopes.select_columns(states),
            DMatrix::from_columns(&columns),
        );
        let outputs: Vec<usize> = (system.size()..system.slopes.nrows()).collect();
        let rows = |matrix: &DMatrix<f64>, rows: &[usize]| {
            rows.iter()
                .map(|&row| matrix.row(row).iter().copied().collect())
                .collect()
        };
        Self {
            states: states
                .iter()
                .map(|&state| plant.variables[state].name.clone())
                .collect(),
            inputs,
            outputs: plant.outputs.iter().map(|output| output.column()).collect(),
            a: rows(&by_state, states),
            b: rows(&by_input, states),
            c: rows(&by_state, &outputs),
            d: rows(&by_input, &outputs),
        }
    }
}

fn inputs(system: &System, states: &[usize]) -> Vec<(String, DVector<f64>)> {
    let plant = &system.plant;
    let craft = &plant.trimmed.condition.craft;
    let mut inputs = Vec::new();
    for (index, surface) in craft.surfaces.iter().enumerate() {
        let deflection = plant.model().servos[index].deflection;
        let (name, column) = match states.contains(&deflection) {
            true => (
                "command",
                plant.by_setting(1.0, |model| &mut model.servos[index].trimmed),
            ),
            false => ("deflection", system.slopes.column(deflection).into()),
        };
        inputs.push((column_of(&surface.name, &format!("{name}_rad")), column));
    }
    let thrust = plant.by_setting(craft.mass * GRAVITY, |model| {
        &mut model.propulsion.trimmed_thrust
    });
    inputs.push(("thrust_n".into(), thrust));
    inputs
}
