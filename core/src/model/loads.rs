//! The sum of the forces on the craft, and of the water that it must accelerate with it.

use crate::number::{Real, Vec3};

/// In craft axes, about the CG.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Loads<R> {
    pub force: Vec3<R>,
    pub moment: Vec3<R>,
    /// The upper triangle of the added-mass matrix in sway, heave, roll, pitch and yaw. Thin foils
    /// and a slender hull have none in surge.
    pub added_mass: [[R; 5]; 5],
}

impl<R: Real> Loads<R> {
    #[inline(always)]
    pub fn zero() -> Self {
        Self {
            force: Vec3::zero(),
            moment: Vec3::zero(),
            added_mass: [[R::zero(); 5]; 5],
        }
    }

    #[inline(always)]
    pub fn apply(&mut self, force: Vec3<R>, point: Vec3<R>) {
        self.force += force;
        self.moment += point.cross(force);
    }

    #[inline(always)]
    pub fn add_scaled(&mut self, other: &Self, factor: R) {
        self.force = other.force.times_plus(factor, self.force);
        self.moment = other.moment.times_plus(factor, self.moment);
        for row in 0..5 {
            for column in row..5 {
                self.added_mass[row][column] =
                    other.added_mass[row][column].times_plus(factor, self.added_mass[row][column]);
            }
        }
    }

    /// With what the added mass takes back when the body accelerates so.
    #[inline(always)]
    #[expect(
        clippy::needless_range_loop,
        reason = "a matrix reads best with indices"
    )]
    pub fn net(&self, linear: Vec3<R>, angular: Vec3<R>) -> [Vec3<R>; 2] {
        let acceleration = [linear.y, linear.z, angular.x, angular.y, angular.z];
        let mut taken = [R::zero(); 5];
        for row in 0..5 {
            for column in 0..5 {
                let mass = self.added_mass[row.min(column)][row.max(column)];
                taken[row] = mass.times_plus(acceleration[column], taken[row]);
            }
        }
        [
            self.force - Vec3::new(R::zero(), taken[0], taken[1]),
            self.moment - Vec3::new(taken[2], taken[3], taken[4]),
        ]
    }

    /// Adds a mass at `point` that resists acceleration along a direction with these y and z.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "`skip` is not always inlined")]
    pub fn add_mass(&mut self, mass: R, point: Vec3<R>, [y, z]: [R; 2]) {
        let lever = [
            y,
            z,
            point.y.times_plus(z, -(point.z * y)),
            -(point.x * z),
            point.x * y,
        ];
        for row in 0..5 {
            let weighted = mass * lever[row];
            for column in row..5 {
                self.added_mass[row][column] =
                    weighted.times_plus(lever[column], self.added_mass[row][column]);
            }
        }
    }
}
