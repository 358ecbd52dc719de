//! Coefficients from polars and tank tables, looked up lane by lane.

use super::section::{Coefficients, Setting};
use crate::craft::{LinearSection, Measured, Polar, Table};
use crate::number::{Real, shared};
use std::sync::Arc;

/// The angle over which a table's slope is measured, at its middle and at its edges.
const SLOPE_WINDOW: f64 = 4.0 * std::f64::consts::PI / 180.0;
/// Keeps the zero-lift angle finite for a table that starts in the stall.
const LEAST_SLOPE: f64 = 0.5;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Lookup {
    Polar(Arc<Polar>),
    Measured(Arc<Measured>),
}

shared!(Lookup);

/// Lift, drag and moment over angle of attack, flap angle and depth.
trait Source {
    fn angles(&self) -> &[f64];
    fn has_flap(&self) -> bool;
    /// Held level beyond every edge.
    fn at(&self, angle: f64, flap: f64, depth: f64) -> [f64; 3];

    fn range(&self) -> [f64; 2] {
        let angles = self.angles();
        [angles[0], angles[angles.len() - 1]]
    }

    /// Beyond the angles given, lift goes on at the slope of that edge, if it is still rising.
    fn extended(&self, angle: f64, flap: f64, depth: f64) -> [f64; 3] {
        let [least, greatest] = self.range();
        let mut values = self.at(angle, flap, depth);
        let edge = angle.clamp(least, greatest);
        if angle != edge {
            let inwards = SLOPE_WINDOW.min(greatest - least).copysign(edge - angle);
            let slope = (self.at(edge + inwards, flap, depth)[0] - values[0]) / inwards;
            values[0] += slope.max(0.0) * (angle - edge);
        }
        values
    }
}

/// The two neighbours of `value` on an ascending axis, and their weights.
fn bracket(axis: &[f64], value: f64) -> [(usize, f64); 2] {
    let above = axis
        .partition_point(|&knot| knot <= value)
        .min(axis.len() - 1);
    let below = above.saturating_sub(1);
    let share = match above {
        0 => 0.0,
        _ => ((value - axis[below]) / (axis[above] - axis[below])).min(1.0),
    };
    [(below, 1.0 - share), (above, share)]
}

fn blend(column: &[f64], [(below, lower), (above, upper)]: [(usize, f64); 2]) -> f64 {
    column[below] * lower + column[above] * upper
}

impl Source for Polar {
    fn angles(&self) -> &[f64] {
        &self.alpha
    }

    fn has_flap(&self) -> bool {
        false
    }

    fn at(&self, angle: f64, _: f64, _: f64) -> [f64; 3] {
        let place = bracket(&self.alpha, angle);
        let moment = self.cm.as_ref().map_or(0.0, |cm| blend(cm, place));
        [blend(&self.cl, place), blend(&self.cd, place), moment]
    }
}

impl Source for Table {
    fn angles(&self) -> &[f64] {
        &self.alpha
    }

    fn has_flap(&self) -> bool {
        self.flap.len() > 1
    }

    fn at(&self, angle: f64, flap: f64, depth: f64) -> [f64; 3] {
        let (angles, flaps) = (bracket(&self.alpha, angle), bracket(&self.flap, flap));
        let mut sum = [0.0; 3];
        for (layer, depth_weight) in bracket(&self.depth, depth) {
            for (row, flap_weight) in flaps {
                for (column, angle_weight) in angles {
                    let corner =
                        self.values[(layer * self.flap.len() + row) * self.alpha.len() + column];
                    for (sum, value) in sum.iter_mut().zip(corner) {
                        *sum += depth_weight * flap_weight * angle_weight * value;
                    }
                }
            }
        }
        sum
    }
}

impl Lookup {
    fn source(&self) -> &dyn Source {
        match self {
            Self::Polar(polar) => &**polar,
            Self::Measured(measured) => &measured.wetted,
        }
    }

    /// The least and greatest angle of attack given.
    pub(super) fn range(&self) -> [f64; 2] {
        self.source().range()
    }

    /// The straight line through the deep, wetted lift near zero angle of attack.
    pub(super) fn tangent(&self) -> LinearSection {
        let [least, greatest] = self.range();
        let from = (-SLOPE_WINDOW / 2.0)
            .min(greatest - SLOPE_WINDOW)
            .max(least);
        let to = (from + SLOPE_WINDOW).min(greatest);
        let [first, last] = [from, to].map(|angle| self.source().at(angle, 0.0, f64::MAX));
        let lift_slope = ((last[0] - first[0]) / (to - from)).max(LEAST_SLOPE);
        LinearSection {
            lift_slope,
            cl0: first[0] - lift_slope * from,
            cd0: first[1],
            cm0: first[2],
            ..LinearSection::default()
        }
    }

    #[inline(always)]
    pub(super) fn wetted<R: Real>(
        &self,
        setting: &Setting<R>,
        slope: R,
        depth: R,
    ) -> Coefficients<R> {
        match self {
            Self::Polar(polar) => look_up(&**polar, setting, slope, depth),
            Self::Measured(measured) => look_up(&measured.wetted, setting, slope, depth),
        }
    }

    #[inline(always)]
    pub(super) fn cavitated<R: Real>(
        &self,
        setting: &Setting<R>,
        slope: R,
        depth: R,
    ) -> Option<Coefficients<R>> {
        let Self::Measured(measured) = self else {
            return None;
        };
        Some(look_up(measured.cavitated.as_ref()?, setting, slope, depth))
    }

    /// Minus the least pressure coefficient at this angle of attack, if the polar has it.
    #[inline(always)]
    pub(super) fn suction<R: Real>(&self, angle: R) -> Option<R> {
        let Self::Polar(polar) = self else {
            return None;
        };
        let cp_min = polar.cp_min.as_ref()?;
        let mut suction = R::zero();
        for lane in 0..R::LANES {
            suction.set_lane(
                lane,
                -blend(cp_min, bracket(&polar.alpha, angle.lane(lane))),
            );
        }
        Some(suction)
    }
}

/// A source without flap angles takes the flap from thin-aerofoil theory.
#[inline(always)]
fn look_up<R: Real>(
    source: &impl Source,
    setting: &Setting<R>,
    slope: R,
    depth: R,
) -> Coefficients<R> {
    let (angle, flap_drag, flap_moment) = match source.has_flap() {
        true => (setting.angle, R::zero(), R::zero()),
        false => (
            setting.angle + setting.flap_angle,
            setting.flap_drag,
            slope * setting.flap_moment,
        ),
    };
    let mut found = [R::zero(); 3];
    for lane in 0..R::LANES {
        let values = source.extended(angle.lane(lane), setting.flap.lane(lane), depth.lane(lane));
        for (found, value) in found.iter_mut().zip(values) {
            found.set_lane(lane, value);
        }
    }
    let [least, greatest] = source.range();
    Coefficients {
        lift: found[0],
        drag: found[1] + flap_drag,
        moment: found[2] + flap_moment,
        beyond_table: Some(angle.below(R::of(least)) | angle.above(R::of(greatest))),
    }
}
