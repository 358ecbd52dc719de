//! Coefficients from polars and tank tables.

use super::section::{Coefficients, Setting};
use crate::craft::{self, LinearSection, Polar, Table};
use crate::number::{Grid, Real, shared};
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// The angle over which a table's slope is measured, at its middle and at its edges.
const SLOPE_WINDOW: f64 = 4.0 * std::f64::consts::PI / 180.0;
/// Keeps the zero-lift angle finite for a table that starts in the stall.
const LEAST_SLOPE: f64 = 0.5;

/// Equal sections share their tables, which are large beside the rest of a model.
static IN_USE: Mutex<Vec<Weak<Tables>>> = Mutex::new(Vec::new());

#[derive(Clone, Debug)]
pub(crate) struct Lookup(Arc<Tables>);

#[derive(Debug)]
struct Tables {
    source: craft::Coefficients,
    wetted: Sheet,
    cavitated: Option<Sheet>,
    /// Minus the least pressure coefficient, in its first column.
    suction: Option<Grid>,
    tangent: LinearSection,
}

#[derive(Debug)]
struct Sheet {
    grid: Grid,
    has_flap: bool,
    /// The least and greatest angle of attack given.
    range: [f64; 2],
}

impl PartialEq for Lookup {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

shared!(Lookup);

/// Lift, drag and moment over angle of attack, flap angle and depth.
trait Source {
    fn knots(&self) -> [&[f64]; 3];
    /// Held level beyond every edge.
    fn at(&self, angle: f64, flap: f64, depth: f64) -> [f64; 3];

    fn range(&self) -> [f64; 2] {
        let angles = self.knots()[0];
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

    fn sheet(&self) -> Sheet {
        Sheet {
            grid: Grid::new(self.knots(), |[angle, flap, depth]| {
                self.extended(angle, flap, depth)
            }),
            has_flap: self.knots()[1].len() > 1,
            range: self.range(),
        }
    }

    /// The straight line through the deep lift near zero angle of attack.
    fn tangent(&self) -> LinearSection {
        let [least, greatest] = self.range();
        let from = (-SLOPE_WINDOW / 2.0)
            .min(greatest - SLOPE_WINDOW)
            .max(least);
        let to = (from + SLOPE_WINDOW).min(greatest);
        let [first, last] = [from, to].map(|angle| self.at(angle, 0.0, f64::MAX));
        let lift_slope = ((last[0] - first[0]) / (to - from)).max(LEAST_SLOPE);
        LinearSection {
            lift_slope,
            cl0: first[0] - lift_slope * from,
            cd0: first[1],
            cm0: first[2],
            ..LinearSection::default()
        }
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
    fn knots(&self) -> [&[f64]; 3] {
        [&self.alpha, &[], &[]]
    }

    fn at(&self, angle: f64, _: f64, _: f64) -> [f64; 3] {
        let place = bracket(&self.alpha, angle);
        let moment = self.cm.as_ref().map_or(0.0, |cm| blend(cm, place));
        [blend(&self.cl, place), blend(&self.cd, place), moment]
    }
}

impl Source for Table {
    fn knots(&self) -> [&[f64]; 3] {
        [&self.alpha, &self.flap, &self.depth]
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

impl Tables {
    fn new(source: &craft::Coefficients) -> Result<Self, &LinearSection> {
        let (wetted, cavitated, suction): (&dyn Source, _, _) = match source {
            craft::Coefficients::Linear(linear) => return Err(linear),
            craft::Coefficients::Polar(polar) => {
                let suction = polar.cp_min.as_ref().map(|cp_min| {
                    Grid::new(polar.knots(), |[angle, ..]| {
                        [-blend(cp_min, bracket(&polar.alpha, angle)), 0.0, 0.0]
                    })
                });
                (&**polar, None, suction)
            }
            craft::Coefficients::Measured(tank) => (&tank.wetted, tank.cavitated.as_ref(), None),
        };
        Ok(Self {
            source: source.clone(),
            wetted: wetted.sheet(),
            cavitated: cavitated.map(Source::sheet),
            suction,
            tangent: wetted.tangent(),
        })
    }
}

impl Lookup {
    /// A straight lift curve needs none, and is handed back.
    pub(super) fn of(source: &craft::Coefficients) -> Result<Self, &LinearSection> {
        let mut in_use = IN_USE.lock().unwrap_or_else(PoisonError::into_inner);
        in_use.retain(|tables| tables.strong_count() > 0);
        let mut known = in_use.iter().filter_map(Weak::upgrade);
        if let Some(tables) = known.find(|tables| tables.source == *source) {
            return Ok(Self(tables));
        }
        let tables = Arc::new(Tables::new(source)?);
        in_use.push(Arc::downgrade(&tables));
        Ok(Self(tables))
    }

    /// The least and greatest angle of attack given.
    pub(super) fn range(&self) -> [f64; 2] {
        self.0.wetted.range
    }

    /// The straight line through the deep, wetted lift near zero angle of attack.
    pub(super) fn tangent(&self) -> &LinearSection {
        &self.0.tangent
    }

    #[inline(always)]
    pub(super) fn wetted<R: Real>(
        &self,
        setting: &Setting<R>,
        slope: R,
        depth: R,
    ) -> Coefficients<R> {
        self.0.wetted.look_up(setting, slope, depth)
    }

    #[inline(always)]
    pub(super) fn cavitated<R: Real>(
        &self,
        setting: &Setting<R>,
        slope: R,
        depth: R,
    ) -> Option<Coefficients<R>> {
        Some(self.0.cavitated.as_ref()?.look_up(setting, slope, depth))
    }

    /// Minus the least pressure coefficient at this angle of attack, if the polar has it.
    #[inline(always)]
    pub(super) fn suction<R: Real>(&self, angle: R) -> Option<R> {
        Some(self.0.suction.as_ref()?.at(&[angle; 3])[0])
    }
}

impl Sheet {
    /// One without flap angles takes the flap from thin-aerofoil theory.
    #[inline(always)]
    fn look_up<R: Real>(&self, setting: &Setting<R>, slope: R, depth: R) -> Coefficients<R> {
        let (angle, flap_drag, flap_moment) = match self.has_flap {
            true => (setting.angle, R::zero(), R::zero()),
            false => (
                setting.angle + setting.flap_angle,
                setting.flap_drag,
                slope * setting.flap_moment,
            ),
        };
        let [lift, drag, moment] = self.grid.at(&[angle, setting.flap, depth]);
        let [least, greatest] = self.range;
        Coefficients {
            lift,
            drag: drag + flap_drag,
            moment: moment + flap_moment,
            beyond_table: Some(angle.below(R::of(least)) | angle.above(R::of(greatest))),
        }
    }
}
