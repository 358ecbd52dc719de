//! The flow that meets a panel (Martin 1967, equations 15 to 18 and 37).

use super::Side;
use crate::model::motion::Motion;
use crate::model::waves::Flow;
use crate::number::{Real, Vec3, angle_off_axis};

#[derive(Clone, Copy, Debug)]
pub(super) struct Inflow<R> {
    /// Of the centre of force through the water.
    pub velocity: Vec3<R>,
    /// Of the control point through the water, against the direction of lift.
    pub sinking: R,
    /// About the span, raising the leading edge.
    pub pitching: R,
    /// What drives the added mass along the normal, apart from the body's own acceleration.
    pub driving: R,
    /// Across the span.
    pub speed: R,
    pub angle: R,
}

impl<R: Real> Inflow<R> {
    pub fn zero() -> Self {
        let zero = R::zero();
        Self {
            velocity: Vec3::zero(),
            sinking: zero,
            pitching: zero,
            driving: zero,
            speed: zero,
            angle: zero,
        }
    }

    /// Finds the components of the flow at a panel with this centre of force.
    #[inline(always)]
    pub fn meet(&mut self, flow: &Flow<R>, centre: Vec3<R>, side: &Side<R>, motion: &Motion<R>) {
        let [normal_y, normal_z] = side.normal;
        let through_water = motion.velocity - motion.rotation.transpose_times(flow.velocity);
        self.velocity = through_water + motion.spin.cross(centre);
        self.pitching = motion
            .spin
            .z
            .times_plus(normal_y, -(motion.spin.y * normal_z));
        self.sinking = self
            .pitching
            .times_plus(side.control_point, -across(self.velocity, side.normal));
        let driving =
            motion.spin.cross(through_water) + motion.rotation.transpose_times(flow.acceleration);
        self.driving = across(driving, side.normal);
    }

    /// Finds the speed and angle from those components.
    #[inline(always)]
    pub fn resolve(&mut self) {
        let forward = self.velocity.x;
        self.speed = forward.times_plus(forward, self.sinking.squared()).sqrt();
        self.angle = angle_off_axis(self.sinking, forward, self.speed);
    }
}

/// A vector's component along a panel's normal.
#[inline(always)]
fn across<R: Real>(vector: Vec3<R>, [y, z]: [R; 2]) -> R {
    vector.y.times_plus(y, vector.z * z)
}
