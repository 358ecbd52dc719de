//! Position, attitude and velocity of the body, worked out from the state.

use super::state::{HEAVE, PITCH, RATE, ROLL, SURGE, SWAY, State, YAW};
use crate::number::{Mat3, Real, Vec3};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Motion<R> {
    /// Of the CG in earth axes: ahead of its place in steady flight, to starboard of the track,
    /// and below still water.
    pub position: Vec3<R>,
    /// Of the CG in earth axes.
    pub earth_velocity: Vec3<R>,
    /// Of the CG in craft axes.
    pub velocity: Vec3<R>,
    /// Angular velocity in craft axes.
    pub spin: Vec3<R>,
    /// From craft axes to earth axes.
    pub rotation: Mat3<R>,
    /// The axes about which roll, pitch and yaw turn, in craft axes.
    pub euler_axes: Mat3<R>,
    /// Sine and cosine.
    pub pitch: (R, R),
    /// Sine and cosine.
    pub yaw: (R, R),
}

impl<R: Real> Motion<R> {
    /// The state is measured from steady flight at this speed and depth.
    #[inline(always)]
    pub(super) fn new(state: &State<R>, speed: R, cg_depth: R) -> Self {
        let plain = &state.plain[..2 * RATE];
        let (sin_roll, cos_roll) = plain[ROLL].sine_cosine();
        let (sin_pitch, cos_pitch) = plain[PITCH].sine_cosine();
        let (sin_yaw, cos_yaw) = plain[YAW].sine_cosine();
        // The level axes that turn with the heading, in craft axes.
        let ahead = Vec3::new(cos_pitch, sin_roll * sin_pitch, cos_roll * sin_pitch);
        let abeam = Vec3::new(R::zero(), cos_roll, -sin_roll);
        let down = Vec3::new(-sin_pitch, sin_roll * cos_pitch, cos_roll * cos_pitch);
        let rotation = Mat3 {
            rows: [
                ahead.times_plus(cos_yaw, abeam * -sin_yaw),
                ahead.times_plus(sin_yaw, abeam * cos_yaw),
                down,
            ],
        };
        let euler_axes = Mat3 {
            rows: [Vec3::new(R::one(), R::zero(), R::zero()), abeam, down],
        };
        let earth_velocity = Vec3::new(
            plain[RATE + SURGE] + speed,
            plain[RATE + SWAY],
            plain[RATE + HEAVE],
        );
        let euler_rates = Vec3::new(plain[RATE + ROLL], plain[RATE + PITCH], plain[RATE + YAW]);
        Self {
            position: Vec3::new(plain[SURGE], plain[SWAY], plain[HEAVE] + cg_depth),
            earth_velocity,
            velocity: rotation.transpose_times(earth_velocity),
            spin: euler_axes.transpose_times(euler_rates),
            rotation,
            euler_axes,
            pitch: (sin_pitch, cos_pitch),
            yaw: (sin_yaw, cos_yaw),
        }
    }

    /// The earth's downward direction, in craft axes.
    #[inline(always)]
    pub fn down(&self) -> Vec3<R> {
        self.rotation.rows[2]
    }

    /// The level direction of the heading, in craft axes.
    #[inline(always)]
    pub fn ahead(&self) -> Vec3<R> {
        self.euler_axes.rows[1].cross(self.down())
    }

    /// Of a point of the craft, below a surface at this elevation.
    #[inline(always)]
    pub fn depth_of(&self, point: Vec3<R>, elevation: R) -> R {
        self.down().dot(point) + (self.position.z + elevation)
    }

    /// Of a point of the craft, in craft axes.
    #[inline(always)]
    pub fn velocity_of(&self, point: Vec3<R>) -> Vec3<R> {
        self.velocity + self.spin.cross(point)
    }

    /// Horizontal speed of the CG.
    #[inline(always)]
    pub fn speed(&self) -> R {
        let Vec3 { x, y, .. } = self.earth_velocity;
        x.times_plus(x, y.squared()).sqrt()
    }
}
