//! Three-vectors and 3 × 3 matrices over any number type.

use super::{Real, lanewise};
use std::ops::{Add, AddAssign, Mul, Sub};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vec3<R> {
    pub x: R,
    pub y: R,
    pub z: R,
}

lanewise!(Vec3: x, y, z);

impl<R: Real> Vec3<R> {
    #[inline(always)]
    pub fn new(x: R, y: R, z: R) -> Self {
        Self { x, y, z }
    }

    #[inline(always)]
    pub fn zero() -> Self {
        Self::new(R::zero(), R::zero(), R::zero())
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> R {
        self.x
            .times_plus(other.x, self.y.times_plus(other.y, self.z * other.z))
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y.times_plus(other.z, -(self.z * other.y)),
            self.z.times_plus(other.x, -(self.x * other.z)),
            self.x.times_plus(other.y, -(self.y * other.x)),
        )
    }

    #[inline(always)]
    pub fn length(self) -> R {
        self.dot(self).sqrt()
    }

    /// `self * factor + term`.
    #[inline(always)]
    pub fn times_plus(self, factor: R, term: Self) -> Self {
        Self::new(
            self.x.times_plus(factor, term.x),
            self.y.times_plus(factor, term.y),
            self.z.times_plus(factor, term.z),
        )
    }

    #[inline(always)]
    pub fn to_array(self) -> [R; 3] {
        [self.x, self.y, self.z]
    }
}

impl<R> From<[R; 3]> for Vec3<R> {
    #[inline(always)]
    fn from([x, y, z]: [R; 3]) -> Self {
        Self { x, y, z }
    }
}

impl<R: Real> Add for Vec3<R> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl<R: Real> AddAssign for Vec3<R> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<R: Real> Sub for Vec3<R> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl<R: Real> Mul<R> for Vec3<R> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: R) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mat3<R> {
    pub rows: [Vec3<R>; 3],
}

lanewise!(Mat3: rows);

impl<R: Real> Mat3<R> {
    #[inline(always)]
    pub fn times(&self, vector: Vec3<R>) -> Vec3<R> {
        let [x, y, z] = self.rows;
        Vec3::new(x.dot(vector), y.dot(vector), z.dot(vector))
    }

    #[inline(always)]
    pub fn transpose_times(&self, vector: Vec3<R>) -> Vec3<R> {
        let [x, y, z] = self.rows;
        x.times_plus(vector.x, y.times_plus(vector.y, z * vector.z))
    }
}
