//! The height and attitude that a model is built for.

use crate::craft::Craft;
use crate::number::Vec3;

/// Where a craft flies: the depth of its CG below still water, and its attitude.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    pub cg_depth: f64,
    pub roll: f64,
    pub pitch: f64,
}

impl Pose {
    /// Level, at the flying height.
    pub fn level(craft: &Craft) -> Self {
        Self {
            cg_depth: craft.cg[2] - craft.flying_height,
            roll: 0.0,
            pitch: 0.0,
        }
    }

    pub fn halfway_to(self, other: Self) -> Self {
        Self {
            cg_depth: (self.cg_depth + other.cg_depth) / 2.0,
            roll: (self.roll + other.roll) / 2.0,
            pitch: (self.pitch + other.pitch) / 2.0,
        }
    }

    /// Depth below still water of a point given from the CG.
    pub fn depth_of(&self, point: Vec3<f64>) -> f64 {
        let (roll, pitch) = (libm::sincos(self.roll), libm::sincos(self.pitch));
        self.cg_depth + Vec3::new(-pitch.0, roll.0 * pitch.1, roll.1 * pitch.1).dot(point)
    }
}
