//! Why a craft cannot fly steadily in a condition.

use super::Steady;
use super::leftover::{Leftover, newtons};
use crate::Condition;
use crate::craft::TrimMode;
use crate::model::Pose;
use crate::model::servo::Servo;
use crate::model::state::{HEAVE, RATE, SURGE, SWAY};

/// Up to this deflection, the model of a surface says how much more travel would do.
const FAIR_DEFLECTION: f64 = 30f64.to_radians();

/// The reason why a condition is untrimmable.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Unflyable {
    #[error("no {means} balances {}: at the nearest, {left}", left.load())]
    Unbalanced { means: &'static str, left: Leftover },
    #[error("foil {foil:?} {state} at trim, and then {cause}")]
    Unwetted {
        foil: String,
        state: &'static str,
        cause: Box<Self>,
    },
    #[error("foil {0:?} is stalled at trim")]
    Stalled(String),
    #[error("surface {surface:?} needs {needed:.1} deg, beyond its travel of {:.1} to {:.1} deg", travel[0], travel[1])]
    BeyondTravel {
        surface: String,
        needed: f64,
        travel: [f64; 2],
    },
    #[error("surface {surface:?} runs out of travel at {stop:.1} deg, where {left}")]
    OutOfTravel {
        surface: String,
        stop: f64,
        left: Leftover,
    },
    #[error("the drag needs {} of thrust, and the thrusters give at most {}", newtons(*needed), newtons(*available))]
    Thrust { needed: f64, available: f64 },
    #[error("it takes {} of reverse thrust to hold the speed, and the thrusters have none", newtons(*.0))]
    Overrun(f64),
    #[error("the hull is {0:.2} m in the water at trim")]
    HullWet(f64),
    #[error("the craft is too slow or too heavy to rise on its foils")]
    Sunk,
    #[error("the craft balances only at an attitude that counts as a crash")]
    Upset,
    #[error("the forces at the flying height are not finite")]
    NotFinite,
    #[error("every propeller or intake is out of the water at trim")]
    IntakesDry,
    #[error("the craft has no hull to float on")]
    NoHull,
    #[error(
        "the hull cannot float the craft: at a draught of {draught:.2} m it carries {carried:.0}% of the weight"
    )]
    Sinks { draught: f64, carried: f64 },
    #[error("the hull floats at no attitude short of a crash; see that the CG lies over it")]
    NoFloatingAttitude,
    #[error("the craft does not float upright: its metacentric height is {0:.2} m")]
    Capsizes(f64),
}

/// Names the largest load that trim left unbalanced.
pub(super) fn imbalance(
    condition: &Condition,
    steady: &mut Steady,
    equations: &[usize],
) -> Unflyable {
    steady.imbalance();
    if matches!(steady.thrust_capacity(), Some([limit, 0.0]) if limit > 0.0) {
        return Unflyable::IntakesDry;
    }
    if let Err(fault) = check_reach(condition, steady) {
        return fault;
    }
    Unflyable::Unbalanced {
        means: match condition.craft.trim {
            TrimMode::Attitude => "height and attitude",
            TrimMode::Controls => "setting of the control surfaces",
            TrimMode::Incidence => "incidence",
            TrimMode::None => "thrust",
        },
        left: Leftover::largest(steady, equations),
    }
}

/// Refuses a balance that asks far more of a surface than it has. The angle that the model gives
/// there means nothing, and nor do the stall and the cavities that it would bring.
pub(super) fn check_reach(condition: &Condition, steady: &Steady) -> Result<(), Unflyable> {
    let excess = |servo: &Servo<f64>| {
        let [least, most] = servo.travel;
        (servo.trimmed - most.max(FAIR_DEFLECTION)).max(least.min(-FAIR_DEFLECTION) - servo.trimmed)
    };
    let servos = steady.model.servos.iter().map(excess).enumerate();
    let furthest = servos.max_by(|a, b| a.1.total_cmp(&b.1));
    let Some((furthest, _)) = furthest.filter(|&(_, excess)| excess > 0.0) else {
        return Ok(());
    };
    let mut stopped = steady.clone();
    for servo in &mut stopped.model.servos {
        servo.trimmed = servo.trimmed.clamp(servo.travel[0], servo.travel[1]);
        stopped.state.plain[servo.deflection] = servo.trimmed;
    }
    let free = Vec::from_iter((SWAY..RATE).filter(|&freedom| condition.free.0[freedom]));
    Err(Unflyable::OutOfTravel {
        surface: condition.craft.surfaces[furthest].name.clone(),
        stop: stopped.model.servos[furthest].trimmed.to_degrees(),
        left: Leftover::largest(&mut stopped, &free),
    })
}

/// The name of the first foil with a wet panel that passes this test.
fn foil_with(
    condition: &Condition,
    steady: &Steady,
    test: impl Fn(usize) -> bool,
) -> Option<String> {
    let foils = &steady.model.foils;
    let wet = |&panel: &usize| steady.readings.foils.panels[panel].area > 0.0;
    let found = foils
        .foils
        .iter()
        .position(|foil| foils.panels_of(foil).filter(wet).any(&test))?;
    Some(condition.craft.foils[found].name.clone())
}

pub(super) fn blame_cavities(
    condition: &Condition,
    steady: &Steady,
    fault: Unflyable,
) -> Unflyable {
    let cavitated = foil_with(condition, steady, |panel| {
        steady.wetting[panel].cavitated > 0.0
    });
    let ventilated = foil_with(condition, steady, |panel| {
        steady.wetting[panel].ventilated() > 0.0
    });
    match (cavitated, ventilated) {
        (Some(foil), _) => Unflyable::Unwetted {
            foil,
            state: "cavitates",
            cause: fault.into(),
        },
        (_, Some(foil)) => Unflyable::Unwetted {
            foil,
            state: "ventilates",
            cause: fault.into(),
        },
        _ => fault,
    }
}

/// Whether a balanced craft is really on its foils. A carriage can hold it anywhere.
pub(super) fn check_flying(condition: &Condition, steady: &Steady) -> Result<(), Unflyable> {
    let (craft, pose) = (&condition.craft, steady.pose());
    if pose.pitch.abs() > craft.crash.pitch || pose.roll.abs() > craft.crash.roll {
        return Err(Unflyable::Upset);
    }
    if !condition.free.0[HEAVE] || craft.trim == TrimMode::None || craft.is_hullborne() {
        return Ok(());
    }
    let level = Pose::level(craft);
    if steady.readings.hull.clearance < 0.0 {
        return Err(Unflyable::HullWet(-steady.readings.hull.clearance));
    }
    let went_under = steady.top_depth(level) < 0.0 && steady.top_depth(pose) > 0.0;
    if went_under || (level.cg_depth < -steady.longest_chord() && pose.cg_depth > 0.0) {
        return Err(Unflyable::Sunk);
    }
    match foil_with(condition, steady, |panel| {
        steady.readings.foils.panels[panel].stalled > 0.0
    }) {
        Some(foil) => Err(Unflyable::Stalled(foil)),
        None => Ok(()),
    }
}

/// Whether the craft can really hold the balance that was found.
pub(super) fn check(condition: &Condition, steady: &Steady) -> Result<(), Unflyable> {
    check_flying(condition, steady)
        .and_then(|()| check_limits(condition, steady))
        .map_err(|fault| blame_cavities(condition, steady, fault))
}

fn check_limits(condition: &Condition, steady: &Steady) -> Result<(), Unflyable> {
    let craft = &condition.craft;
    for (surface, servo) in craft.surfaces.iter().zip(&steady.model.servos) {
        if !(surface.travel[0] - 1e-9..=surface.travel[1] + 1e-9).contains(&servo.trimmed) {
            return Err(Unflyable::BeyondTravel {
                surface: surface.name.clone(),
                needed: servo.trimmed.to_degrees(),
                travel: surface.travel.map(f64::to_degrees),
            });
        }
    }
    let needed = steady.model.propulsion.trimmed_thrust;
    match steady.thrust_capacity() {
        Some([limit, delivered])
            if condition.free.0[SURGE] && !(-1e-6 * limit..=limit).contains(&needed) =>
        {
            Err(match needed > 0.0 {
                true => Unflyable::Thrust {
                    needed: needed * delivered,
                    available: limit * delivered,
                },
                false => Unflyable::Overrun(-needed * delivered),
            })
        }
        _ => Ok(()),
    }
}
