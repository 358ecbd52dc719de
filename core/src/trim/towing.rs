//! Steady running at any speed from rest, under the control law of a take-off.
//!
//! The balance includes the autopilot, with its limits, so it is found by implicit steps in time
//! that lengthen as the craft settles (pseudo-transient continuation).

use super::afloat::at_rest;
use super::steady::Steady;
use super::{Trimmed, Unflyable};
use crate::model::state::{HEAVE, PITCH, RATE, SURGE};
use crate::model::waves::StillWater;
use crate::number::Vec3;
use crate::number::dense::{Matrix, jacobian};
use crate::{Condition, Freedoms};

/// In seconds. The last is long beside any integrator's time.
const STEPS: [f64; 2] = [0.02, 1e4];
const MOST_STEPS: usize = 200;
/// The most that one step may change the height, as a share of the craft's own, and the pitch and
/// any deflection, in radians.
const LONGEST_MOVES: [f64; 3] = [0.02, 0.005, 0.05];
/// Of those moves.
const SETTLED: f64 = 1e-5;
/// In 1/s: how fast the thrust takes up the drag, which is faster than the craft moves.
const THRUST_RATE: f64 = 100.0;
/// Cavities change the balance, which can change the cavities.
const WETTING_ROUNDS: usize = 4;

/// A craft that is free in heave and pitch, and pushed by its own thrusters at a set speed.
#[derive(Clone, Debug)]
pub struct TowingTank {
    steady: Steady,
    /// From the CG.
    origin: Vec3<f64>,
}

/// Steady running at one speed, in SI units and radians.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Towed {
    pub speed: f64,
    /// The thrust that holds the speed.
    pub drag: f64,
    /// The most that the thrusters deliver here; `None` without any.
    pub thrust: Option<f64>,
    /// Of the craft's origin above still water.
    pub height: f64,
    pub pitch: f64,
    /// The share of the weight that the foils and planing surfaces carry.
    pub lift_share: f64,
    /// Negative while the hull is wet.
    pub hull_clearance: f64,
    /// Whether any panel is ventilated or cavitated.
    pub unwetted: bool,
}

impl TowingTank {
    /// At rest and in still air, with the settings that trim the craft at the condition's speed.
    pub fn new(condition: &Condition) -> Result<Self, Unflyable> {
        let held = |freedom: usize| freedom != HEAVE && freedom != PITCH;
        let condition = Condition {
            free: Freedoms(std::array::from_fn(|freedom| !held(freedom))),
            wind: None,
            ..condition.in_calm_water()
        };
        let mut steady = at_rest(&condition, &Trimmed::new(&condition)?.steady)?;
        for servo in &mut steady.model.servos {
            // It plays no part in a balance, and would hide the slopes that lead to one.
            servo.rate_limit = f64::MAX;
        }
        Ok(Self {
            steady,
            origin: Vec3::from(condition.craft.cg) * -1.0,
        })
    }

    /// Goes on from the last balance to that at this speed. `None` if it finds none, and then it
    /// stays where it was.
    pub fn tow(&mut self, speed: f64) -> Option<Towed> {
        let mut steady = self.steady.clone();
        for _ in 0..WETTING_ROUNDS {
            settle(&mut steady, speed)?;
            if speed == 0.0 || !steady.update_wetting() {
                break;
            }
        }
        let (plain, readings) = (&steady.state.plain, &steady.readings);
        let towed = Towed {
            speed,
            drag: readings.thrust,
            thrust: (steady.thrust_capacity()).map(|[limit, delivered]| limit * delivered),
            height: -steady.pose().depth_of(self.origin) - plain[HEAVE],
            pitch: plain[PITCH],
            lift_share: readings.lift() / steady.weight(),
            hull_clearance: readings.hull.clearance,
            unwetted: steady.wetting.iter().any(|panel| panel.unwetted() > 0.0),
        };
        self.steady = steady;
        Some(towed)
    }
}

/// The rates of a flat state in which the thrust, over the weight, takes the place of the speed.
fn rates(steady: &mut Steady, speed: f64, state: &[f64]) -> Vec<f64> {
    let mut state = state.to_vec();
    let thrust = std::mem::replace(&mut state[RATE + SURGE], speed - steady.model.body.speed);
    steady.model.propulsion.trimmed_thrust = thrust * steady.weight();
    let mut rates = steady.flat_rates(&state, &StillWater);
    let surplus = steady.readings.acceleration.imbalance[SURGE] / steady.weight();
    rates[RATE + SURGE] = -THRUST_RATE * surplus;
    rates
}

fn settle(steady: &mut Steady, speed: f64) -> Option<()> {
    let mut state = steady.flat_state();
    state[RATE + SURGE] = steady.model.propulsion.trimmed_thrust / steady.weight();
    let height = steady.foil_system_height().max(steady.longest_chord());
    let (size, mut step) = (state.len(), STEPS[0]);
    for _ in 0..MOST_STEPS {
        let slopes = jacobian(&state, 1e-7, |at| rates(steady, speed, at));
        let now = Matrix::from_vec(size, 1, rates(steady, speed, &state));
        let change = (Matrix::identity(size, size) / step - slopes)
            .lu()
            .solve(&now)?;
        let servos = steady.model.servos.iter();
        let moved = (servos.map(|servo| change[servo.deflection] / LONGEST_MOVES[2]))
            .chain([
                change[HEAVE] / (LONGEST_MOVES[0] * height),
                change[PITCH] / LONGEST_MOVES[1],
            ])
            .fold(0.0, |most, moved| moved.abs().max(most));
        if step == STEPS[1] && moved < SETTLED && change[RATE + SURGE].abs() < SETTLED {
            return Some(());
        }
        for (value, change) in state.iter_mut().zip(&change) {
            *value += change / moved.max(1.0);
        }
        step = (step * if moved > 1.0 { 0.25 } else { 2.5 }).clamp(STEPS[0], STEPS[1]);
    }
    None
}
