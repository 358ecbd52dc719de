//! A craft at rest on its hull, by the same force code as in flight.

use super::balance::{Unknown, balance};
use super::faults::Unflyable;
use super::steady::Steady;
use crate::craft::Craft;
use crate::model::Pose;
use crate::model::hull::Hull;
use crate::model::state::{HEAVE, PITCH, RATE, ROLL, SWAY};
use crate::model::transition::Transition;
use crate::number::Vec3;
use crate::{Condition, Freedoms};

/// A hull whose draught is more than this share of its length or beam has sunk.
const DEEPEST: f64 = 0.5;
/// Of the draught, before the attitude is sought too.
const HALVINGS: usize = 12;
/// In radians: where the righting arm is still in proportion to the heel.
const SMALL_HEEL: f64 = 1e-3;

/// At rest in calm water and still air, in SI units and radians.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Afloat {
    /// Of the deepest station's keel.
    pub draught: f64,
    pub pitch: f64,
    pub roll: f64,
    /// Transverse. Unless it is positive, the craft does not stay at this heel.
    pub metacentric_height: f64,
}

impl Afloat {
    /// Free in heave, roll and pitch, whatever the condition holds.
    pub fn new(condition: &Condition) -> Result<Self, Unflyable> {
        let condition = Condition {
            free: Freedoms::ALL,
            ..condition.in_calm_water()
        };
        let level = Steady::new(&condition, Pose::level(&condition.craft));
        let floating = float(&condition, &level)?;
        let pose = floating.pose();
        Ok(Self {
            draught: draught(&floating),
            pitch: pose.pitch,
            roll: pose.roll,
            metacentric_height: metacentric_height(&floating),
        })
    }
}

/// The `trimmed` model, with the law that takes it between floating and flying, in the state from
/// which a take-off starts.
pub(crate) fn at_rest(condition: &Condition, trimmed: &Steady) -> Result<Steady, Unflyable> {
    let floating = float(condition, trimmed)?;
    let metacentric_height = metacentric_height(&floating);
    if condition.free.0[ROLL] && metacentric_height <= 0.0 {
        return Err(Unflyable::Capsizes(metacentric_height));
    }
    let drop = floating.pose().cg_depth - trimmed.pose().cg_depth;
    let mut resting = Steady {
        model: trimmed.model.clone(),
        ..floating
    };
    resting.state.plain[HEAVE] = drop;
    resting.model.transition = Some(Transition::new(drop, condition.speed));
    if let Some(lag) = resting.model.propulsion.filter() {
        // The lag carries the change from the trimmed thrust.
        let state = resting.layout.filters[lag].states.start;
        resting.state.filters[state] = -resting.model.propulsion.trimmed_thrust;
    }
    Ok(resting)
}

fn float(condition: &Condition, from: &Steady) -> Result<Steady, Unflyable> {
    let craft = &condition.craft;
    let mut steady = from.clone();
    steady.set_speed(0.0);
    steady.state.plain[RATE + SWAY] = 0.0;
    steady.model.propulsion.trimmed_thrust = 0.0;
    steady.model.windage = None;
    steady.wet_all_over();
    let angles = [ROLL, PITCH].into_iter();
    let angles: Vec<usize> = angles.filter(|&angle| condition.free.0[angle]).collect();
    for &angle in &angles {
        steady.state.plain[angle] = 0.0;
    }
    sink_to_displacement(&mut steady, craft)?;

    let equations = [&[HEAVE][..], &angles].concat();
    let mut unknowns = vec![Unknown::Depth];
    unknowns.extend(angles.into_iter().map(Unknown::Angle));
    let is_balanced = balance(&mut steady, &equations, &unknowns);
    let pose = steady.pose();
    match is_balanced && pose.roll.abs() < craft.crash.roll && pose.pitch.abs() < craft.crash.pitch
    {
        true => Ok(steady),
        false => Err(Unflyable::NoFloatingAttitude),
    }
}

/// Finds about the draught at which the craft floats in its present attitude.
pub(super) fn sink_to_displacement(steady: &mut Steady, craft: &Craft) -> Result<(), Unflyable> {
    let hull = craft.hull.as_ref().ok_or(Unflyable::NoHull)?;
    let beams = hull.stations.iter().map(|station| station.beam);
    let deepest = DEEPEST * beams.fold(craft.hull_length(), f64::max);
    let touching = steady.model.body.cg_depth - draught(steady);
    let mut carried_at = |draught: f64| {
        steady.model.body.cg_depth = touching + draught;
        1.0 - steady.imbalance()[HEAVE]
    };
    let carried = carried_at(deepest);
    if carried < 1.0 {
        return Err(Unflyable::Sinks {
            draught: deepest,
            carried: 100.0 * carried,
        });
    }
    let (mut shallow, mut deep) = (0.0, deepest);
    for _ in 0..HALVINGS {
        let middle = (shallow + deep) / 2.0;
        match carried_at(middle) < 1.0 {
            true => shallow = middle,
            false => deep = middle,
        }
    }
    Ok(())
}

fn draught(steady: &Steady) -> f64 {
    let keels = steady.model.hull.iter().flat_map(Hull::keels);
    let depth = |keel: Vec3<f64>| steady.pose().depth_of(keel);
    keels.map(depth).fold(f64::MIN, f64::max)
}

/// The righting arm for each radian of further heel, at constant displacement.
fn metacentric_height(floating: &Steady) -> f64 {
    let [port, starboard] = [-SMALL_HEEL, SMALL_HEEL].map(|heel| {
        let mut heeled = floating.clone();
        heeled.state.plain[ROLL] += heel;
        balance(&mut heeled, &[HEAVE], &[Unknown::Depth]);
        heeled.readings.acceleration.imbalance[ROLL]
    });
    (port - starboard) / (2.0 * SMALL_HEEL * floating.weight())
}
