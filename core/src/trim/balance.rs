//! Solves for the settings that balance the loads, changing them as little as will do.

use super::Steady;
use crate::model::state::{RATE, SWAY};
use crate::number::dense::{Matrix, jacobian, product};
use std::ops::Range;

/// Of the weight.
const TOLERANCE: f64 = 1e-11;
/// Good enough where a kink in the forces stops the search short of the tolerance.
const ACCEPTABLE: f64 = 1e-7;
const ITERATIONS: usize = 80;
/// The unit of every unknown angle, in radians.
const ANGLE: f64 = 0.1;
/// Half a unit at a time keeps the search from jumping past the stall.
const LONGEST_MOVE: f64 = 0.5;

#[derive(Clone, Debug)]
pub(super) enum Unknown {
    Thrust,
    Depth,
    /// Of this freedom.
    Angle(usize),
    Sideslip,
    Servo(usize),
    /// Of these sides together.
    Incidence(Range<usize>),
}

impl Unknown {
    /// Changes it by this many of its own units.
    fn shift(&self, steady: &mut Steady, units: f64) {
        match self {
            Self::Thrust => steady.model.propulsion.trimmed_thrust += units * steady.weight(),
            Self::Depth => steady.model.body.cg_depth += units * steady.longest_chord(),
            Self::Angle(freedom) => steady.state.plain[*freedom] += units * ANGLE,
            Self::Sideslip => {
                steady.state.plain[RATE + SWAY] += units * ANGLE * steady.model.body.speed
            }
            Self::Servo(index) => {
                let servo = &mut steady.model.servos[*index];
                servo.trimmed += units * ANGLE;
                steady.state.plain[servo.deflection] = servo.trimmed;
            }
            Self::Incidence(sides) => {
                for side in &mut steady.model.foils.sides[sides.clone()] {
                    side.incidence += units * ANGLE;
                }
            }
        }
    }
}

struct Search<'a> {
    steady: &'a mut Steady,
    equations: &'a [usize],
    unknowns: &'a [Unknown],
    /// How far each unknown has been shifted.
    shifted: Vec<f64>,
}

impl Search<'_> {
    fn residual(&mut self, at: &[f64]) -> Vec<f64> {
        for ((unknown, shifted), &wanted) in self.unknowns.iter().zip(&mut self.shifted).zip(at) {
            unknown.shift(self.steady, wanted - *shifted);
            *shifted = wanted;
        }
        let imbalance = self.steady.imbalance();
        self.equations
            .iter()
            .map(|&freedom| imbalance[freedom])
            .collect()
    }
}

/// Levenberg and Marquardt's method, with the shortest step where there are spare unknowns. Leaves
/// `steady` at the best balance found, and says whether that is a balance.
pub(super) fn balance(steady: &mut Steady, equations: &[usize], unknowns: &[Unknown]) -> bool {
    let mut best = vec![0.0; unknowns.len()];
    let mut search = Search {
        steady,
        equations,
        unknowns,
        shifted: best.clone(),
    };
    let mut residual = search.residual(&best);
    for _ in 0..ITERATIONS {
        if size(&residual) < TOLERANCE {
            break;
        }
        let slopes = jacobian(&best, 1e-6, |at| search.residual(at));
        let dampings = std::iter::successors(Some(1e-14), |damping| Some(damping * 10.0)).take(18);
        let better = dampings
            .filter_map(|damping| stepped(&best, &slopes, &residual, damping))
            .find_map(|trial| {
                let found = search.residual(&trial);
                (size(&found) < size(&residual) * (1.0 - 1e-6)).then_some((trial, found))
            });
        let Some(better) = better else { break };
        (best, residual) = better;
    }
    size(&search.residual(&best)) < ACCEPTABLE
}

fn stepped(from: &[f64], slopes: &Matrix, residual: &[f64], damping: f64) -> Option<Vec<f64>> {
    let transposed = slopes.transpose();
    let normal =
        product(slopes, &transposed) + Matrix::identity(residual.len(), residual.len()) * damping;
    let multipliers =
        normal
            .cholesky()?
            .solve(&Matrix::from_column_slice(residual.len(), 1, residual));
    let step = product(&transposed, &multipliers);
    let scale = (LONGEST_MOVE / step.amax()).min(1.0);
    Some(
        from.iter()
            .zip(step.iter())
            .map(|(value, step)| value - step * scale)
            .collect(),
    )
}

fn size(residual: &[f64]) -> f64 {
    residual.iter().map(|part| part * part).sum::<f64>().sqrt()
}
