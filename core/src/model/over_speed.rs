//! A curve over speed, in the form that lanes can look up.

use super::curve::Curves;
use crate::craft::OverSpeed;

pub(super) fn over_speed(curve: &OverSpeed) -> Curves<f64> {
    let rows: Vec<[f64; 1]> = curve.values.iter().map(|&value| [value]).collect();
    Curves::new(&curve.speeds, &rows)
}
