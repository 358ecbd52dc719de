//! When a run ends before its time, and why.

use super::Phase;
use crate::model::motion::Motion;
use crate::model::state::{HEAVE, PITCH, ROLL};
use crate::model::{Instant, Model, Readings};
use crate::number::{Real, lanewise};
use crate::trim::Steady;
use crate::{Condition, GRAVITY, Outcome};

/// No craft feels this many g; only an unstable integration gives it.
const IMPOSSIBLE_ACCELERATION: f64 = 1000.0;
/// In units of √(hull length / g): some ten seconds for a ferry, far longer than a crest takes.
const HULL_TIME: f64 = 5.0;
const NEVER: f64 = 1e30;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cause {
    Sank,
    Hullborne,
    Slowed,
    Pitched,
    Rolled,
    Diverged,
}

impl Cause {
    /// In rising order of precedence.
    const ALL: [Self; 6] = [
        Self::Sank,
        Self::Hullborne,
        Self::Slowed,
        Self::Pitched,
        Self::Rolled,
        Self::Diverged,
    ];

    pub fn outcome(self) -> Outcome {
        if self == Self::Diverged {
            Outcome::Diverged
        } else {
            Outcome::Crashed
        }
    }

    pub fn describe(self, settling: bool) -> String {
        let cause = match self {
            Self::Sank => "sank off its foils",
            Self::Hullborne => "the hull stayed in the water",
            Self::Slowed => "lost its speed",
            Self::Pitched => "pitched beyond the limit",
            Self::Rolled => "rolled beyond the limit",
            Self::Diverged => "the integration blew up",
        };
        format!("{cause}{}", if settling { " while settling" } else { "" })
    }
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
}

lanewise!(Limits: step, roll, pitch, speed_fraction, hull_time, cg_depth, top_depth);

impl Limits<f64> {
    pub fn new(condition: &Condition, steady: &Steady, step: f64) -> Self {
        let (craft, pose, chord) = (&condition.craft, steady.pose(), steady.longest_chord());
        let falls = condition.free.0[HEAVE];
        let hull_time = craft
            .hull
            .as_ref()
            .filter(|_| falls && !craft.is_hullborne())
            .map(|hull| {
                let reach = |way: f64| {
                    hull.stations
                        .iter()
                        .map(|s| way * s.keel[0] + s.length / 2.0)
                        .fold(f64::MIN, f64::max)
                };
                craft
                    .crash
                    .hull_time
                    .unwrap_or(HULL_TIME * ((reach(1.0) + reach(-1.0)) / GRAVITY).sqrt())
            });
        let sinks = falls && craft.hull.is_none();
        Self {
            step,
            roll: craft.crash.roll,
            pitch: craft.crash.pitch,
            speed_fraction: craft.crash.speed_fraction,
            hull_time: hull_time.unwrap_or(NEVER),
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
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Ending<R> {
    /// Zero while the run goes on; then one more than the cause's place in [`Cause::ALL`].
    cause: R,
    /// Within the block.
    step: R,
    hull_wet_for: R,
}

lanewise!(Ending: cause, step, hull_wet_for);

impl<R: Real> Ending<R> {
    /// Ends the runs that have crashed or diverged, and returns those that go on.
    #[inline(always)]
    pub fn check(
        &mut self,
        limits: &Limits<R>,
        model: &Model<R>,
        now: &Instant<R, ()>,
        motion: &Motion<R>,
        readings: &Readings<R>,
        phase: &Phase<R>,
    ) -> R::Mask {
        let plain = &now.state.plain;
        self.hull_wet_for =
            (self.hull_wet_for + limits.step).only(readings.hull.clearance.below(R::zero()));
        let cg_depth = motion.position.z + readings.elevations[0];
        let mut top_depth = cg_depth;
        for [shallowest, _] in &readings.foils.depths {
            top_depth = top_depth.at_most(*shallowest);
        }
        let mut everything = readings.acceleration.specific_force.length();
        for &value in plain.iter().chain(&now.state.filters) {
            // Zero for a finite value, and NaN for any other.
            everything = value.times_plus(R::zero(), everything);
        }
        let happened = [
            cg_depth.above(limits.cg_depth) | top_depth.above(limits.top_depth),
            self.hull_wet_for.above(limits.hull_time),
            motion
                .speed()
                .below((model.body.speed + now.set_points.speed) * limits.speed_fraction),
            plain[PITCH].abs().above(limits.pitch),
            plain[ROLL].abs().above(limits.roll),
            !everything.below(R::of(IMPOSSIBLE_ACCELERATION * GRAVITY)),
        ];
        let going = phase.flying & !self.cause.positive();
        for (index, happened) in happened.into_iter().enumerate() {
            self.cause = R::select(going & happened, R::of(index as f64 + 1.0), self.cause);
        }
        self.step = R::select(going, phase.step, self.step);
        going & !self.cause.positive()
    }

    /// Why a lane's run ended, and at which step of the block.
    pub fn of(&self, lane: usize) -> Option<(Cause, u64)> {
        let cause = Cause::ALL.get((self.cause.lane(lane) as usize).checked_sub(1)?)?;
        Some((*cause, self.step.lane(lane) as u64))
    }
}
