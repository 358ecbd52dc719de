//! The downwash of each wing on the wings behind it, arriving after its travel time.
//!
//! The wake keeps the shape that it has at trim; only its strength follows the lift.

use super::geometry::{Outline, WetWing};
use crate::craft::TransferFunction;
use crate::influence::{self, WakePoint};
use crate::model::assembly::Assembly;
use crate::model::filter::Filter;
use crate::number::lanewise;

/// From one wing to one foil.
#[derive(Clone, Debug)]
pub(super) struct Wake<R> {
    /// The wing that sheds it.
    pub source: usize,
    pub delay: Filter<R>,
}

lanewise!(Wake: source, delay);

/// Adds the wakes that reach a foil to `wakes`, and returns their indices.
pub(super) fn wakes_reaching(
    side: &Outline,
    wings: &[WetWing],
    wakes: &mut Vec<Wake<f64>>,
    assembly: &mut Assembly,
) -> Vec<usize> {
    let first = wakes.len();
    if assembly.craft.effects.downwash && !side.is_strut() {
        for (source, wing) in wings.iter().enumerate() {
            let distance = wing.x - side.point(0.5)[0];
            if wing.lifts && source != side.wing && distance > wing.area / wing.span {
                let name = format!("downwash at {}", side.foil.name);
                let delay = assembly.filter(name, &delay(distance / assembly.condition.speed));
                wakes.push(Wake { source, delay });
            }
        }
    }
    (first..wakes.len()).collect()
}

/// The angle of attack that a panel loses per unit of the wing's lift over dynamic pressure.
pub(super) fn gain(wing: &WetWing, side: &Outline, cut: [f64; 2], assembly: &Assembly) -> f64 {
    let [wet_from, wet_to] = side.wet_part();
    let wet = cut.map(|share| share.clamp(wet_from, wet_to));
    let middle = (wet[0] + wet[1]) / 2.0;
    let centre_line = (wing.extent[0] + wing.extent[1]) / 2.0;
    let panel = WakePoint {
        behind: wing.x - side.point(middle)[0],
        lateral: wet.map(|share| side.point(share)[1] - centre_line),
        depth: side.depth(middle).max(0.0),
    };
    let source = influence::Wing {
        span: wing.width(),
        depth: wing.depth,
    };
    let angle = influence::downwash(
        &source,
        &panel,
        assembly.condition.speed,
        assembly.craft.effects.free_surface,
    );
    angle * -side.normal[1]
}

/// The (3, 4) Padé approximant of a delay. It holds up to about 4 radians of phase, and lets
/// shorter waves in the wake fade.
fn delay(time: f64) -> TransferFunction {
    let in_time = |coefficients: &[f64]| -> Vec<f64> {
        let powers = (0..coefficients.len()).rev();
        coefficients
            .iter()
            .zip(powers)
            .map(|(c, power)| c * libm::pow(time, power as f64))
            .collect()
    };
    TransferFunction {
        numerator: in_time(&[-4.0, 60.0, -360.0, 840.0]),
        denominator: in_time(&[1.0, 16.0, 120.0, 480.0, 840.0]),
    }
}
