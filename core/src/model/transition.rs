//! How the autopilot takes a craft between floating and flying.
//!
//! The law depends on the speed alone, so a take-off, a landing and the calm-water curve share it.

use super::motion::Motion;
use super::schedule::SetPoints;
use crate::number::{Real, lanewise};

/// The share of the trimmed speed at which the autopilot has its full authority. At rest it has
/// none, since the flaps would only beat between their stops.
const ENGAGED: f64 = 0.2;
/// Shares of the trimmed speed between which the commanded height rises from the floating one. An
/// error of the whole flying height at low speed would only hold the flaps at their stops.
const RISING: [f64; 2] = [0.25, 0.75];
/// Below this share of the trimmed speed an error is one of lift, which more speed will mend, and
/// an integrator would only wind up on it.
const INTEGRATING: f64 = 0.9;

#[derive(Clone, Debug)]
pub(crate) struct Transition<R> {
    /// Of the CG afloat, below its place at trim.
    drop: R,
    /// One over the trimmed speed.
    per_speed: R,
}

lanewise!(Transition: drop, per_speed);

impl Transition<f64> {
    pub fn new(drop: f64, trimmed_speed: f64) -> Self {
        Self {
            drop,
            per_speed: 1.0 / trimmed_speed,
        }
    }
}

impl<R: Real> Transition<R> {
    #[inline(always)]
    pub(super) fn lower(&self, set_points: &mut SetPoints<R>, motion: &Motion<R>) {
        let [from, to] = RISING;
        let risen = ((motion.speed() * self.per_speed - from) * (1.0 / (to - from))).smoothstep();
        set_points.height -= self.drop * (R::one() - risen);
    }

    /// A factor on what the servos are commanded.
    #[inline(always)]
    pub(super) fn authority(&self, motion: &Motion<R>) -> R {
        (motion.speed() * self.per_speed * (1.0 / ENGAGED)).smoothstep()
    }

    #[inline(always)]
    pub(super) fn integrates(&self, motion: &Motion<R>) -> R::Mask {
        (motion.speed() * self.per_speed).above(R::of(INTEGRATING))
    }
}
