//! Finds balances in calm water: steady flight, floating at rest, and the speeds between them.

mod afloat;
mod balance;
mod faults;
mod leftover;
mod report;
mod steady;
mod towing;

pub use afloat::Afloat;
pub(crate) use afloat::at_rest;
pub use faults::Unflyable;
pub use report::{FoilTrim, Trim};
pub(crate) use steady::Steady;
pub use towing::{Towed, TowingTank};

use crate::Condition;
use crate::craft::TrimMode;
use crate::model::Pose;
use crate::model::state::{HEAVE, PITCH, ROLL, SURGE, SWAY, YAW};
use balance::{Unknown, balance};

/// Further first guesses at the height, as shares of the height of the foil system.
const GUESSES: [f64; 7] = [0.0, 0.1, -0.1, 0.25, -0.25, 0.5, -0.5];
/// First guesses at a hull's pitch, in radians.
const RUNNING_TRIMS: [f64; 3] = [0.07, 0.15, 0.02];
/// Wakes and lattices are worked out for one pose, and change the balance that gives the pose. So
/// the model is built again up to this many times,
const REBUILDS: usize = 5;
/// until no point of it moves by this many chords.
const SETTLED: f64 = 0.01;
/// Cavities change the balance, which can change the cavities.
const WETTING_ROUNDS: usize = 4;

/// A craft in steady flight through calm water, which is all that linear analysis needs.
#[derive(Debug)]
pub struct Trimmed {
    pub(crate) condition: Condition,
    pub(crate) steady: Steady,
    trim: Trim,
}

impl Trimmed {
    /// The condition's sea and timing play no part.
    pub fn new(condition: &Condition) -> Result<Self, Unflyable> {
        let condition = condition.as_trimmed();
        let (steady, trim) = trim(&condition)?;
        Ok(Self {
            condition,
            steady,
            trim,
        })
    }

    pub fn trim(&self) -> &Trim {
        &self.trim
    }
}

fn trim(condition: &Condition) -> Result<(Steady, Trim), Unflyable> {
    let level = Pose::level(&condition.craft);
    let mut steady = Steady::new(condition, level);
    if !steady.imbalance().iter().all(|load| load.is_finite()) {
        return Err(Unflyable::NotFinite);
    }
    if condition.craft.trim == TrimMode::Attitude {
        steady = settle_pose(condition, find_pose(condition, &steady)?);
    }
    let mut yaw_balanced = true;
    for _ in 0..WETTING_ROUNDS {
        let outcome = balance_lengthwise(condition, &mut steady)
            .and_then(|()| balance_sideways(condition, &mut steady))
            .and_then(|balanced| faults::check_reach(condition, &steady).map(|()| balanced));
        yaw_balanced =
            outcome.map_err(|fault| faults::blame_cavities(condition, &steady, fault))?;
        if !steady.update_wetting() {
            break;
        }
    }
    faults::check(condition, &steady)?;
    steady.zero_sensors();
    let report = Trim::new(condition, &steady, yaw_balanced);
    Ok((steady, report))
}

/// The first height and pitch, starting from the flying height, at which the craft is foilborne.
fn find_pose(condition: &Condition, level: &Steady) -> Result<Pose, Unflyable> {
    if condition.craft.is_hullborne()
        && let Some(pose) = running_pose(condition, level)
    {
        return Ok(pose);
    }
    let mut first_fault = None;
    for share in GUESSES {
        let mut guess = level.clone();
        if condition.free.0[HEAVE] {
            guess.model.body.cg_depth += share * level.foil_system_height();
        }
        match balance_lengthwise(condition, &mut guess)
            .and_then(|()| faults::check_flying(condition, &guess))
        {
            Ok(()) => return Ok(guess.pose()),
            Err(fault) => first_fault = first_fault.or(Some(fault)),
        }
    }
    // The wakes of the first guess may be what prevents a balance.
    let (mut built, mut guess) = (level.pose(), level.clone());
    for _ in 0..REBUILDS {
        let balanced = balance_lengthwise(condition, &mut guess).is_ok();
        if faults::check_flying(condition, &guess).is_err() {
            break;
        } else if balanced {
            return Ok(guess.pose());
        }
        built = built.halfway_to(guess.pose());
        guess = Steady::new(condition, built);
    }
    Err(first_fault.unwrap_or(Unflyable::NotFinite))
}

/// A hull's balance, sought from bow up. From level it may find the unstable one with the bow buried.
fn running_pose(condition: &Condition, level: &Steady) -> Option<Pose> {
    let free = condition.free.0;
    RUNNING_TRIMS.into_iter().find_map(|pitch| {
        let mut guess = level.clone();
        if free[PITCH] {
            guess.state.plain[PITCH] = pitch;
        }
        if free[HEAVE] {
            afloat::sink_to_displacement(&mut guess, &condition.craft).ok()?;
        }
        balance_lengthwise(condition, &mut guess).ok()?;
        faults::check_flying(condition, &guess)
            .ok()
            .map(|()| guess.pose())
    })
}

/// A model that balances at the pose that it was built for, or as near to that as was found.
fn settle_pose(condition: &Condition, mut pose: Pose) -> Steady {
    let mut latest = Steady::new(condition, pose);
    let mut balanced = None;
    for _ in 0..REBUILDS {
        let found = balance_lengthwise(condition, &mut latest).is_ok();
        let sunk = |point| (latest.pose().depth_of(point) - pose.depth_of(point)).abs();
        let moved = latest.points().map(sunk).fold(0.0, f64::max);
        if found && moved < SETTLED * latest.longest_chord() {
            return latest;
        }
        pose = match found {
            true => latest.pose(),
            false => pose.halfway_to(latest.pose()),
        };
        let tried = std::mem::replace(&mut latest, Steady::new(condition, pose));
        balanced = found.then_some(tried).or(balanced);
    }
    balanced.unwrap_or(latest)
}

/// Thrust is always trimmed, so that its moment is right on a carriage too.
fn lengthwise_equations(condition: &Condition) -> Vec<usize> {
    let balanced = |&freedom: &usize| {
        freedom == SURGE || (condition.free.0[freedom] && condition.craft.trim != TrimMode::None)
    };
    [SURGE, HEAVE, PITCH].into_iter().filter(balanced).collect()
}

fn lengthwise_unknowns(condition: &Condition, steady: &Steady) -> Vec<Unknown> {
    let free = condition.free.0;
    let mut unknowns = vec![Unknown::Thrust];
    match condition.craft.trim {
        TrimMode::Attitude => {
            unknowns.extend(free[HEAVE].then_some(Unknown::Depth));
            unknowns.extend(free[PITCH].then_some(Unknown::Angle(PITCH)));
        }
        _ if !free[HEAVE] && !free[PITCH] => {}
        TrimMode::Controls => unknowns.extend(servos(steady)),
        TrimMode::Incidence => unknowns.extend(
            steady
                .lifting_foils()
                .map(|foil| Unknown::Incidence(foil.sides.clone())),
        ),
        TrimMode::None => {}
    }
    unknowns
}

fn servos(steady: &Steady) -> impl Iterator<Item = Unknown> + use<> {
    (0..steady.model.servos.len()).map(Unknown::Servo)
}

fn balance_lengthwise(condition: &Condition, steady: &mut Steady) -> Result<(), Unflyable> {
    let (equations, unknowns) = (
        lengthwise_equations(condition),
        lengthwise_unknowns(condition, steady),
    );
    match balance(steady, &equations, &unknowns) {
        true => Ok(()),
        false => Err(faults::imbalance(condition, steady, &equations)),
    }
}

/// Balances an off-centre CG, a cross wind or an asymmetric craft, with as few further unknowns as
/// will do. Says whether the yawing moment could be balanced too; without a rudder it may not be.
fn balance_sideways(condition: &Condition, steady: &mut Steady) -> Result<bool, Unflyable> {
    let free = condition.free.0;
    if condition.craft.trim == TrimMode::None {
        return Ok(true);
    }
    let mut equations = lengthwise_equations(condition);
    equations.extend(
        [SWAY, ROLL, YAW]
            .into_iter()
            .filter(|&freedom| free[freedom]),
    );

    let mut settings: Vec<_> = match condition.craft.trim {
        TrimMode::Controls => Vec::new(),
        _ => servos(steady).collect(),
    };
    if condition.craft.trim == TrimMode::Incidence {
        let sides = steady.lifting_foils().flat_map(|foil| foil.sides.clone());
        settings.extend(sides.map(|side| Unknown::Incidence(side..side + 1)));
    }
    let drift = Vec::from_iter(free[SWAY].then_some(if free[YAW] {
        Unknown::Angle(YAW)
    } else {
        Unknown::Sideslip
    }));
    let heel = Vec::from_iter(free[ROLL].then_some(Unknown::Angle(ROLL)));
    let additions = match condition.craft.trim {
        TrimMode::Attitude => [[drift, heel].concat(), settings, Vec::new()],
        _ => [settings, drift, heel],
    };

    let mut unknowns = lengthwise_unknowns(condition, steady);
    for addition in additions {
        unknowns.extend(addition);
        let mut attempt = steady.clone();
        if balance(&mut attempt, &equations, &unknowns) {
            *steady = attempt;
            return Ok(true);
        }
    }
    equations.retain(|&freedom| freedom != YAW);
    match balance(steady, &equations, &unknowns) {
        true => Ok(false),
        false => Err(faults::imbalance(condition, steady, &equations)),
    }
}
