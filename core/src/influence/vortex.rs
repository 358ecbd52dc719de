//! The velocity of a horseshoe vortex, by Biot and Savart's law.

use crate::number::Vec3;
use std::f64::consts::PI;

/// Its y and z at `point`, for unit circulation along the bound part from `ends[0]` to `ends[1]`.
/// The legs trail aft, and are smoothed within `core` of their axes.
pub(super) fn horseshoe(ends: [Vec3<f64>; 2], point: Vec3<f64>, core: f64) -> [f64; 2] {
    let [first, second] = ends.map(|end| point - end);
    let [to_first, to_second] = [first.length(), second.length()];
    let both = to_first * to_second;
    let bound = first.cross(second)
        * ((to_first + to_second) / (both * (both + first.dot(second)) + core * core * both));
    let leg = |from: Vec3<f64>, distance: f64| {
        (1.0 - from.x / distance) / (from.y * from.y + from.z * from.z + core * core)
    };
    let [inward, outward] = [leg(first, to_first), leg(second, to_second)];
    [
        bound.y + second.z * outward - first.z * inward,
        bound.z - second.y * outward + first.y * inward,
    ]
    .map(|part| part / (4.0 * PI))
}

/// A point's reflection in the surface. At high speed the pressure there is constant, and a vortex
/// between the reflections of its ends, of the same strength, keeps it so.
pub(super) fn reflected(point: Vec3<f64>) -> Vec3<f64> {
    Vec3::new(point.x, point.y, -point.z)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_horseshoe_is_a_line_vortex_and_its_far_wake_a_pair() {
        let ends = |half: f64| [Vec3::new(0.0, -half, 0.0), Vec3::new(0.0, half, 0.0)];
        let [_, near] = horseshoe(ends(1e4), Vec3::new(-2.0, 0.0, 0.0), 0.0);
        let [_, far] = horseshoe(ends(3.0), Vec3::new(-1e4, 0.0, 0.0), 0.0);
        assert!((near * 2.0 * PI * 2.0 - 1.0).abs() < 1e-3, "{near}");
        assert!((far * PI * 3.0 - 1.0).abs() < 1e-3, "{far}");
    }
}
