//! The flow that meets a panel (Martin 1967, equations 15 to 18 and 37).

use super::side::Side;
use crate::model::motion::Motion;
use crate::model::waves::Flow;
use crate::number::{Real, TINY, Vec3, angle_off_axis};

#[derive(Clone, Copy, Debug)]
pub(super) struct Inflow<R> {
    /// Of the centre of force through the water.
    pub velocity: Vec3<R>,
    /// Across the quarter-chord line, over the cosine of its sweep. In a sideslip it is greater on
    /// the side of a swept wing that leads.
    pub forward: R,
    /// Of the control point through the water, against the direction of lift.
    pub sinking: R,
    /// About the span, raising the leading edge.
    pub pitching: R,
    /// What drives the added mass along the normal, apart from the body's own acceleration.
    pub driving: R,
    /// Across the span.
    pub speed: R,
    pub per_speed: R,
    pub angle: R,
}

impl<R: Real> Inflow<R> {
    pub fn zero() -> Self {
        let zero = R::zero();
        Self {
            velocity: Vec3::zero(),
            forward: zero,
            sinking: zero,
            pitching: zero,
            driving: zero,
            speed: zero,
            per_speed: zero,
            angle: zero,
        }
    }

    /// Finds the components of the flow at a panel with this centre of force.
    #[inline(always)]
    pub fn meet(&mut self, flow: &Flow<R>, centre: Vec3<R>, side: &Side<R>, motion: &Motion<R>) {
        let [normal_y, normal_z] = side.normal;
        self.velocity = through_water(flow, motion) + motion.spin.cross(centre);
        self.forward = self.velocity.x + across(self.velocity, side.sweep);
        self.pitching = motion
            .spin
            .z
            .times_plus(normal_y, -(motion.spin.y * normal_z));
        self.sinking = self
            .pitching
            .times_plus(side.control_point, -across(self.velocity, side.normal));
    }

    /// Finds what drives the added mass.
    #[inline(always)]
    pub fn drive(&mut self, flow: &Flow<R>, side: &Side<R>, motion: &Motion<R>) {
        let driving = motion.spin.cross(through_water(flow, motion))
            + motion.rotation.transpose_times(flow.acceleration);
        self.driving = across(driving, side.normal);
    }

    /// Finds the speed and angle from those components.
    #[inline(always)]
    pub fn resolve(&mut self) {
        self.speed = (self
            .forward
            .times_plus(self.forward, self.sinking.squared()))
        .sqrt();
        self.per_speed = R::one() / (self.speed + TINY);
        self.angle = angle_off_axis(self.sinking, self.forward, self.speed);
    }
}

/// Of the CG, in craft axes.
#[inline(always)]
fn through_water<R: Real>(flow: &Flow<R>, motion: &Motion<R>) -> Vec3<R> {
    motion.velocity - motion.rotation.transpose_times(flow.velocity)
}

/// How much `forward` and `sinking` grow with each metre towards a side's tip.
#[inline(always)]
pub(super) fn shear<R: Real>(side: &Side<R>, motion: &Motion<R>) -> [R; 2] {
    let change = motion.spin.cross(side.outward);
    [
        change.x + across(change, side.sweep),
        -across(change, side.normal),
    ]
}

/// A vector's product with a direction that lies across the flow.
#[inline(always)]
fn across<R: Real>(vector: Vec3<R>, [y, z]: [R; 2]) -> R {
    vector.y.times_plus(y, vector.z * z)
}
