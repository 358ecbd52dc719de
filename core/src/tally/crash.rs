//! When a run ends before its time, and why.

use super::Phase;
use crate::craft::Craft;
use crate::model::motion::Motion;
use crate::model::state::{HEAVE, PITCH, ROLL};
use crate::model::{Instant, Model, Readings};
use crate::number::{Real, lanewise};
use crate::trim::Steady;
use crate::{Condition, Ending, GRAVITY, Manoeuvre, Outcome};

/// No craft feels this many g; only an unstable integration gives it.
const IMPOSSIBLE_ACCELERATION: f64 = 1000.0;
/// In units of √(hull length / g): some ten seconds for a ferry, far longer than a crest takes.
const HULL_TIME: f64 = 5.0;
/// Of the roll that counts as a capsize.
const UPRIGHT: f64 = 0.5;
const NEVER: f64 = 1e30;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cause {
    /// The end of a landing, or settling onto the hull after a failure. It is no crash.
    Stopped,
    Sank,
    Hullborne,
    Slowed,
    Dived,
    Reared,
    Rolled,
    Diverged,
}

impl Cause {
    /// In rising order of precedence.
    const ALL: [Self; 8] = [
        Self::Stopped,
        Self::Sank,
        Self::Hullborne,
        Self::Slowed,
        Self::Dived,
        Self::Reared,
        Self::Rolled,
        Self::Diverged,
    ];

    pub fn outcome(self) -> Outcome {
        match self {
            Self::Stopped => Outcome::Completed,
            Self::Diverged => Outcome::Diverged,
            _ => Outcome::Crashed,
        }
    }

    pub fn ending(self) -> Ending {
        match self {
            Self::Sank => Ending::Sank,
            Self::Stopped | Self::Hullborne => Ending::Landed,
            Self::Slowed => Ending::LostSpeed,
            Self::Dived => Ending::NoseDived,
            Self::Reared => Ending::Reared,
            Self::Rolled => Ending::Capsized,
            Self::Diverged => Ending::Diverged,
        }
    }

    /// Why the run did not complete.
    pub fn describe(self, settling: bool) -> Option<String> {
        let cause = match self {
            Self::Stopped => return None,
            Self::Sank => "sank off its foils",
            Self::Hullborne => "the hull stayed in the water",
            Self::Slowed => "lost its speed",
            Self::Dived | Self::Reared => "pitched beyond the limit",
            Self::Rolled => "rolled beyond the limit",
            Self::Diverged => "the integration blew up",
        };
        Some(format!(
            "{cause}{}",
            if settling { " while settling" } else { "" }
        ))
    }
}

/// The longest unbroken hull contact of a craft that is still flying.
pub(super) fn hull_time(craft: &Craft) -> f64 {
    let usual = HULL_TIME * (craft.hull_length() / GRAVITY).sqrt();
    craft.crash.hull_time.unwrap_or(usual)
}

#[derive(Clone, Debug)]
pub(super) struct Limits<R> {
    step: R,
    roll: R,
    pitch: R,
    speed_fraction: R,
    hull_time: R,
    /// A craft without a hull has sunk when its CG is deeper than this,
    cg_depth: R,
    /// or when its CG and all its foils are deeper than this.
    top_depth: R,
    /// One if the hull can take the craft after a failure.
    floats: R,
}

lanewise!(Limits: step, roll, pitch, speed_fraction, hull_time, cg_depth, top_depth, floats);

impl Limits<f64> {
    pub fn new(condition: &Condition, steady: &Steady, step: f64, floats: bool) -> Self {
        let (craft, pose, chord) = (&condition.craft, steady.pose(), steady.longest_chord());
        let falls = condition.free.0[HEAVE];
        let cruises = condition.manoeuvre == Manoeuvre::Cruise;
        let must_stay_dry = cruises && falls && craft.hull.is_some() && !craft.is_hullborne();
        let sinks = falls && craft.hull.is_none();
        Self {
            step,
            roll: craft.crash.roll,
            pitch: craft.crash.pitch,
            speed_fraction: if cruises {
                craft.crash.speed_fraction
            } else {
                0.0
            },
            hull_time: if must_stay_dry {
                hull_time(craft)
            } else {
                NEVER
            },
            cg_depth: if sinks && pose.cg_depth < -chord {
                0.0
            } else {
                NEVER
            },
            top_depth: if sinks {
                steady.top_depth(pose).max(0.0) + chord
            } else {
                NEVER
            },
            floats: f64::from(floats),
        }
    }
}

/// Below the surface: of the CG, and of whichever of that and the foils is highest.
#[inline(always)]
fn depths<R: Real>(motion: &Motion<R>, readings: &Readings<R>) -> [R; 2] {
    let cg_depth = motion.position.z + readings.elevations[0];
    let mut top_depth = cg_depth;
    for [shallowest, _] in &readings.foils.depths {
        top_depth = top_depth.at_most(*shallowest);
    }
    [cg_depth, top_depth]
}

#[derive(Clone, Debug, Default)]
pub(super) struct Fate<R> {
    /// Zero while the run goes on; then one more than the cause's place in [`Cause::ALL`].
    cause: R,
    /// Within the block.
    step: R,
    pub hull_wet_for: R,
    /// On its hull, since a failure.
    upright_for: R,
}

lanewise!(Fate: cause, step, hull_wet_for, upright_for);

impl<R: Real> Fate<R> {
    /// Ends the runs that have crashed, diverged or `stopped`, and returns those that go on.
    #[inline(always)]
    pub fn check(
        &mut self,
        limits: &Limits<R>,
        model: &Model<R>,
        now: &Instant<R, ()>,
        motion: &Motion<R>,
        readings: &Readings<R>,
        (phase, stopped): (&Phase<R>, R::Mask),
    ) -> R::Mask {
        let plain = &now.state.plain;
        let wet = readings.hull.clearance.below(R::zero());
        let may_land = phase.failed & limits.floats.positive();
        let upright = plain[ROLL].abs().below(limits.roll * UPRIGHT);
        self.hull_wet_for = (self.hull_wet_for + limits.step).only(wet);
        self.upright_for = (self.upright_for + limits.step).only(may_land & wet & upright);
        let least_speed = (model.body.speed + now.set_points.speed) * limits.speed_fraction;
        let [cg_depth, top_depth] = depths(motion, readings);
        let mut everything = readings.acceleration.specific_force.length();
        for &value in plain.iter().chain(&now.state.filters) {
            // Zero for a finite value, and NaN for any other.
            everything = value.times_plus(R::zero(), everything);
        }
        let happened = [
            stopped | self.upright_for.above(limits.hull_time),
            cg_depth.above(limits.cg_depth) | top_depth.above(limits.top_depth),
            self.hull_wet_for.above(limits.hull_time) & !may_land,
            motion.speed().below(least_speed) & !may_land,
            plain[PITCH].below(-limits.pitch),
            plain[PITCH].above(limits.pitch),
            plain[ROLL].abs().above(limits.roll),
            !everything.below(R::of(IMPOSSIBLE_ACCELERATION * GRAVITY)),
        ];
        let going = phase.flying & !self.cause.positive();
        for (index, happened) in happened.into_iter().enumerate() {
            self.cause = R::select(going & happened, R::of(index as f64 + 1.0), self.cause);
        }
        self.step = R::select(going, R::of(phase.step as f64), self.step);
        going & !self.cause.positive()
    }

    /// Why a lane's run ended, and at which step of the block.
    pub fn of(&self, lane: usize) -> Option<(Cause, u64)> {
        let cause = Cause::ALL.get((self.cause.lane(lane) as usize).checked_sub(1)?)?;
        Some((*cause, self.step.lane(lane) as u64))
    }
}
