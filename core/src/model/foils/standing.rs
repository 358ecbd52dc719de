//! Whether a foil flies under the surface or through it, which decides what a broach of it is.

use crate::number::{Real, lanewise};

/// A foil whose shallowest point is this share as deep as its deepest is wholly a submerged one.
const CLEARLY_SUBMERGED: f64 = 0.5;
/// One whose highest point is out by this share of its draught clearly pierces.
const CLEARLY_PIERCING: f64 = -0.1;
/// A broach ends when the foil is this many chords under again.
const RECOVERY_DEPTH: f64 = 0.25;
/// A piercing foil that dips in by fewer chords than this is partly a take-off foil.
const LEAST_DRAUGHT: f64 = 0.5;
const NEVER: f64 = 1e30;

#[derive(Clone, Debug)]
pub(crate) struct Standing<R> {
    /// One for a foil that broaches when its shallowest point comes out, and zero for one that does
    /// when its deepest does. Between them the point moves along the span, so that no small change
    /// of the craft makes the count jump.
    pub submergence: R,
    /// The depth at which a broach ends.
    pub recovery: R,
    /// The depth that it must have reached for the next one to count. It grows without bound as the
    /// foil leaves the water at trim.
    pub arming: R,
}

lanewise!(Standing: submergence, recovery, arming);

impl Standing<f64> {
    /// Of a foil with this least and greatest depth at trim, that `pierces` if the file says.
    pub(super) fn new(depths: [f64; 2], chord: f64, pierces: Option<bool>) -> Self {
        let [least, greatest] = depths;
        let by_shape = (least.max(0.0) / (CLEARLY_SUBMERGED * greatest.max(1e-30))).smoothstep();
        let submergence = pierces.map_or(by_shape, |pierces| f64::from(!pierces));
        let recovery = RECOVERY_DEPTH * chord;
        let shortfall = (1.0 - submergence) * LEAST_DRAUGHT * chord / greatest;
        Self {
            submergence,
            recovery,
            arming: match greatest > 0.0 {
                true => (recovery * (shortfall - 1.0).max(0.0)).min(NEVER),
                false => NEVER,
            },
        }
    }

    /// Whether the shape leaves it open if the foil is meant to pierce.
    pub fn is_doubtful([least, greatest]: [f64; 2]) -> bool {
        (CLEARLY_PIERCING * greatest..CLEARLY_SUBMERGED * greatest).contains(&least)
    }
}

impl<R: Real> Standing<R> {
    /// The depth that decides a broach, from the least and greatest of each of the foil's sides.
    #[inline(always)]
    pub fn depth(&self, sides: &[[R; 2]]) -> R {
        let ([least, greatest], last) = (sides[0], sides[sides.len() - 1]);
        (greatest.towards(least, self.submergence))
            .at_most(last[1].towards(last[0], self.submergence))
    }
}
