//! Newton's and Euler's equations, with added mass and with any freedoms held.

// Matrix algebra reads best with indices.
#![allow(clippy::needless_range_loop)]

use super::loads::Loads;
use super::motion::Motion;
use super::pose::Pose;
use super::state::{PITCH, RATE, ROLL, Rates, State, YAW};
use crate::number::{Mat3, Real, Vec3, lanewise};
use crate::{Condition, GRAVITY};

#[derive(Clone, Debug)]
pub(crate) struct RigidBody<R> {
    pub mass: R,
    pub inertia: Mat3<R>,
    /// Of steady flight, along the earth's x axis.
    pub speed: R,
    /// Below still water, at trim.
    pub cg_depth: R,
    pub free: [bool; 6],
}

lanewise!(RigidBody: mass, inertia, speed, cg_depth, free);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Acceleration<R> {
    /// What an accelerometer at the CG reads, in craft axes.
    pub specific_force: Vec3<R>,
    pub angular: Vec3<R>,
    pub spin: Vec3<R>,
    /// The net force or moment along each freedom, held or not, before the added mass reacts.
    pub imbalance: [R; 6],
}

impl<R: Real> Acceleration<R> {
    pub fn zero() -> Self {
        let zero = Vec3::zero();
        Self {
            specific_force: zero,
            angular: zero,
            spin: zero,
            imbalance: [R::zero(); 6],
        }
    }

    /// Of the CG, in craft axes.
    #[inline(always)]
    pub fn linear(&self, motion: &Motion<R>) -> Vec3<R> {
        motion
            .down()
            .times_plus(R::of(GRAVITY), self.specific_force)
    }

    /// What an accelerometer at this point reads, in craft axes.
    #[inline(always)]
    pub fn felt_at(&self, point: Vec3<R>) -> Vec3<R> {
        self.specific_force + self.angular.cross(point) + self.spin.cross(self.spin.cross(point))
    }
}

impl RigidBody<f64> {
    pub(super) fn new(condition: &Condition, pose: Pose) -> Self {
        Self {
            mass: condition.craft.mass,
            inertia: Mat3 {
                rows: condition.craft.inertia.tensor().map(Vec3::from),
            },
            speed: condition.speed,
            cg_depth: pose.cg_depth,
            free: condition.free.0,
        }
    }
}

type Matrix6<R> = [[R; 6]; 6];

impl<R: Real> RigidBody<R> {
    #[inline(always)]
    pub fn motion(&self, state: &State<R>) -> Motion<R> {
        Motion::new(state, self.speed, self.cg_depth)
    }

    /// Solves for the accelerations, and writes the rates of the body's twelve states.
    #[inline(always)]
    pub(super) fn accelerate(
        &self,
        state: &State<R>,
        motion: &Motion<R>,
        loads: &Loads<R>,
        rates: &mut Rates<R>,
    ) -> Acceleration<R> {
        let gravity = motion.down() * R::of(GRAVITY);
        let force = gravity.times_plus(self.mass, loads.force);
        let moment = loads.moment - motion.spin.cross(self.inertia.times(motion.spin));
        let imbalance = along_freedoms(motion, force, moment);
        let mass = self.mass_matrix(loads);
        let axes_turning = euler_axes_turning(state, motion);

        let (linear, angular) = match self.free {
            [true, true, true, true, true, true] => split(solve(mass, join(force, moment))),
            _ => self.on_carriage(motion, &mass, imbalance, axes_turning),
        };
        let second_derivatives = join(
            motion.rotation.times(linear),
            euler_components(motion, angular - axes_turning),
        );
        for freedom in 0..RATE {
            rates.plain[freedom] = state.plain[RATE + freedom];
            rates.plain[RATE + freedom] = if self.free[freedom] {
                second_derivatives[freedom]
            } else {
                R::zero()
            };
        }
        Acceleration {
            specific_force: linear - gravity,
            angular,
            spin: motion.spin,
            imbalance,
        }
    }

    #[inline(always)]
    fn mass_matrix(&self, loads: &Loads<R>) -> Matrix6<R> {
        let mut matrix = [[R::zero(); 6]; 6];
        for axis in 0..3 {
            matrix[axis][axis] = self.mass;
            matrix[3 + axis][3..].copy_from_slice(&self.inertia.rows[axis].to_array());
        }
        for row in 1..6 {
            for column in row..6 {
                matrix[row][column] += loads.added_mass[row - 1][column - 1];
                matrix[column][row] = matrix[row][column];
            }
        }
        matrix
    }

    /// The accelerations in craft axes when a carriage takes the loads along the held freedoms.
    #[inline(always)]
    fn on_carriage(
        &self,
        motion: &Motion<R>,
        mass: &Matrix6<R>,
        imbalance: [R; 6],
        axes_turning: Vec3<R>,
    ) -> (Vec3<R>, Vec3<R>) {
        let turning_load = inertial_load(motion, mass, join(Vec3::zero(), axes_turning));
        let mut matrix = [[R::zero(); 6]; 6];
        let mut load = [R::zero(); 6];
        for row in 0..6 {
            if !self.free[row] {
                matrix[row][row] = R::one();
                continue;
            }
            let direction = match row {
                0..3 => join(motion.rotation.rows[row], Vec3::zero()),
                _ => join(Vec3::zero(), motion.euler_axes.rows[row - 3]),
            };
            let response = inertial_load(motion, mass, direction);
            for column in (0..6).filter(|&column| self.free[column]) {
                matrix[row][column] = response[column];
            }
            load[row] = imbalance[row] - turning_load[row];
        }
        let (earth, euler) = split(solve(matrix, load));
        (
            motion.rotation.transpose_times(earth),
            motion.euler_axes.transpose_times(euler) + axes_turning,
        )
    }
}

/// The load along each freedom that an acceleration in craft axes needs.
#[inline(always)]
fn inertial_load<R: Real>(motion: &Motion<R>, mass: &Matrix6<R>, acceleration: [R; 6]) -> [R; 6] {
    let mut load = [R::zero(); 6];
    for (sum, row) in load.iter_mut().zip(mass) {
        for (&entry, &component) in row.iter().zip(&acceleration) {
            *sum = entry.times_plus(component, *sum);
        }
    }
    let (force, moment) = split(load);
    along_freedoms(motion, force, moment)
}

#[inline(always)]
fn along_freedoms<R: Real>(motion: &Motion<R>, force: Vec3<R>, moment: Vec3<R>) -> [R; 6] {
    join(
        motion.rotation.times(force),
        motion.euler_axes.times(moment),
    )
}

/// The angular acceleration that steady Euler rates give, because their axes turn.
#[inline(always)]
fn euler_axes_turning<R: Real>(state: &State<R>, motion: &Motion<R>) -> Vec3<R> {
    let [roll_axis, pitch_axis, yaw_axis] = motion.euler_axes.rows;
    let rolling = roll_axis * state.plain[RATE + ROLL];
    let pitching = pitch_axis * state.plain[RATE + PITCH];
    let yawing = yaw_axis * state.plain[RATE + YAW];
    (pitching + yawing).cross(rolling) + yawing.cross(pitching)
}

/// A vector in craft axes as a sum along the roll, pitch and yaw axes.
#[inline(always)]
pub(crate) fn euler_components<R: Real>(motion: &Motion<R>, vector: Vec3<R>) -> Vec3<R> {
    let (sin_pitch, cos_pitch) = motion.pitch;
    let pitch_axis = motion.euler_axes.rows[1];
    let yaw = (vector.z * pitch_axis.y - vector.y * pitch_axis.z) / cos_pitch;
    Vec3::new(
        yaw.times_plus(sin_pitch, vector.x),
        pitch_axis.dot(vector),
        yaw,
    )
}

/// Gaussian elimination on the upper triangle; a mass matrix is positive definite, so it needs no
/// pivoting.
#[inline(always)]
fn solve<R: Real>(mut matrix: Matrix6<R>, mut load: [R; 6]) -> [R; 6] {
    let mut inverse = [R::zero(); 6];
    for pivot in 0..6 {
        inverse[pivot] = R::one() / matrix[pivot][pivot];
        let above = matrix[pivot];
        for row in pivot + 1..6 {
            let factor = -(above[row] * inverse[pivot]);
            for column in row..6 {
                matrix[row][column] = factor.times_plus(above[column], matrix[row][column]);
            }
            load[row] = factor.times_plus(load[pivot], load[row]);
        }
    }
    for row in (0..6).rev() {
        for column in row + 1..6 {
            load[row] = (-matrix[row][column]).times_plus(load[column], load[row]);
        }
        load[row] *= inverse[row];
    }
    load
}

#[inline(always)]
fn join<R>(linear: Vec3<R>, angular: Vec3<R>) -> [R; 6] {
    [
        linear.x, linear.y, linear.z, angular.x, angular.y, angular.z,
    ]
}

#[inline(always)]
fn split<R: Real>([x, y, z, roll, pitch, yaw]: [R; 6]) -> (Vec3<R>, Vec3<R>) {
    (Vec3::new(x, y, z), Vec3::new(roll, pitch, yaw))
}
