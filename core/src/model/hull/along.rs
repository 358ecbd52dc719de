//! What is handed along a keel as its strips are taken from bow to stern.

use super::surface::Water;
use crate::model::loads::Loads;
use crate::number::{Real, Vec3};

/// Where two strips meet.
#[derive(Clone, Copy)]
pub(super) struct Edge<R> {
    /// Of the keel.
    pub depth: R,
    pub water: Water<R>,
}

/// What is the same all along a keel.
pub(super) struct Running<R> {
    /// Forward speed, or zero when going astern.
    pub speed: R,
    /// The cosine of the heel, kept from zero.
    pub upright: R,
    /// From 0 in a vertical drop to 1 when planing.
    pub from_ahead: R,
    /// From 0 at rest to 1 when the water has left the transom.
    pub dry_transom: R,
    /// From 0 at rest to 1 at a Froude number of one on the length.
    pub planing: R,
    /// One over the square of the speed at which water piles up in full.
    pub per_splashing: R,
    /// What a slice sees of the hull's turning as it passes through: sideways and downwards.
    pub passing: [R; 2],
}

/// The slice of water that a strip hands to the next astern.
#[derive(Clone, Copy)]
pub(super) struct Slice<R> {
    pub mass: R,
    pub sideways_mass: R,
    /// Of the hull into it.
    pub speed: R,
    pub keel_rise: R,
}

impl<R: Real> Slice<R> {
    #[inline(always)]
    pub fn undisturbed() -> Self {
        let zero = R::zero();
        Self {
            mass: zero,
            sideways_mass: zero,
            speed: zero,
            keel_rise: zero,
        }
    }
}

/// Over the strips of one keel.
pub(super) struct Sums<R> {
    /// Of the water's momentum, which a short and wide bottom gets less of.
    pub dynamic: Loads<R>,
    /// With the transom's relief. The sums beside it are of its size with that relief and without.
    pub cross_flow: (Loads<R>, [R; 2]),
    pub other: Loads<R>,
    /// With the transom's relief, and without it.
    pub buoyancy: [R; 2],
    /// Of the buoyancy, where the surface slopes.
    pub surfing: R,
    /// Wetted areas of the bottom and the sides, and the first moment of the bottom's.
    pub areas: [R; 2],
    pub area_moment: Vec3<R>,
    /// Of the wetted bottom: its greatest width, and its area seen from below.
    pub width: R,
    pub plan: R,
    pub entry_speed: R,
}

impl<R: Real> Sums<R> {
    #[inline(always)]
    pub fn zero() -> Self {
        let zero = R::zero();
        Self {
            dynamic: Loads::zero(),
            cross_flow: (Loads::zero(), [zero; 2]),
            other: Loads::zero(),
            buoyancy: [zero; 2],
            surfing: zero,
            areas: [zero; 2],
            area_moment: Vec3::zero(),
            width: zero,
            plan: zero,
            entry_speed: zero,
        }
    }
}
