//! The calm-water curve: drag and thrust from rest to top speed, over the hump.

use crate::cells::{Named, cells};
use foilborne_core::craft::TrimMode;
use foilborne_core::{Condition, Towed, TowingTank, Trimmed};
use foilborne_study::Study;
use rayon::prelude::*;
use serde::Serialize;
use serde_json::Value;

/// From rest to the study's speed.
const STEPS: usize = 40;
/// A craft with thrust to spare is followed for up to this many steps.
const MOST_STEPS: usize = 80;
/// Of a step, to place a speed at which something changes.
const HALVINGS: usize = 6;

/// One craft with the settings of one speed. If it cannot be trimmed or floated, it has no points.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct DragCurve {
    /// `speed_m_s`, the CG shifts, and whatever else of the craft is swept.
    #[serde(flatten)]
    pub design: Named<Value>,
    pub description: String,
    /// Why it has no points.
    pub reason: Option<String>,
    /// Where the hull is wet and the thrust has least to spare; without thrusters, the most drag.
    pub hump: Option<DragPoint>,
    /// At which the hull leaves the water.
    pub lift_off_speed_m_s: Option<f64>,
    /// That, or the lowest at which the craft can be trimmed for a cruise if it is lower.
    pub lowest_flying_speed_m_s: Option<f64>,
    /// At which the drag takes all the thrust for the last time.
    pub top_speed_m_s: Option<f64>,
    /// At which no steady balance was found.
    pub unsteady_speeds_m_s: Vec<f64>,
    pub points: Vec<DragPoint>,
}

/// Steady running at one speed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct DragPoint {
    pub speed_m_s: f64,
    pub drag_n: f64,
    /// The most that the thrusters deliver.
    pub thrust_n: Option<f64>,
    /// The thrust to spare, as a share of the drag.
    pub margin_pct: Option<f64>,
    /// Bow up.
    pub trim_deg: f64,
    /// Of the craft's origin above still water.
    pub height_m: f64,
    /// Of the weight, with any planing surfaces.
    pub foil_lift_pct: f64,
    pub hull_clearance_m: f64,
    /// Whether any panel is ventilated or cavitated.
    pub unwetted: bool,
}

impl DragPoint {
    fn new(towed: Towed) -> Self {
        let under_way = towed
            .thrust
            .filter(|_| towed.speed > 0.0 && towed.drag > 0.0);
        Self {
            speed_m_s: towed.speed,
            drag_n: towed.drag,
            thrust_n: towed.thrust,
            margin_pct: under_way.map(|thrust| 100.0 * (thrust / towed.drag - 1.0)),
            trim_deg: towed.pitch.to_degrees(),
            height_m: towed.height,
            foil_lift_pct: 100.0 * towed.lift_share,
            hull_clearance_m: towed.hull_clearance,
            unwetted: towed.unwetted,
        }
    }

    pub fn is_flying(&self) -> bool {
        self.hull_clearance_m > 0.0
    }

    fn lacks_thrust(&self) -> bool {
        self.margin_pct.is_some_and(|margin| margin < 0.0)
    }
}

/// One curve for each craft and speed of the study.
pub fn drag_curves(study: &Study) -> Vec<DragCurve> {
    let curve = |design| {
        let mut curve = DragCurve {
            design: cells(study, design, true),
            description: study.describe_design(design),
            ..DragCurve::default()
        };
        let condition = study.condition(design).in_calm_water();
        match TowingTank::new(&condition) {
            Ok(tank) => curve.follow(tank, &condition),
            Err(cause) => curve.reason = Some(cause.to_string()),
        }
        curve
    };
    study.designs().into_par_iter().map(curve).collect()
}

impl DragCurve {
    fn follow(&mut self, mut tank: TowingTank, condition: &Condition) {
        for step in 0..=MOST_STEPS {
            let speed = condition.speed * step as f64 / STEPS as f64;
            let before = tank.clone();
            let Some(point) = tank.tow(speed).map(DragPoint::new) else {
                self.unsteady_speeds_m_s.push(speed);
                if step >= STEPS {
                    break;
                }
                continue;
            };
            if let Some(last) = self.points.last().copied() {
                let onset = |has: fn(&DragPoint) -> bool| {
                    let is_past = |speed| {
                        (before.clone().tow(speed)).is_none_or(|at| has(&DragPoint::new(at)))
                    };
                    (has(&point) && !has(&last)).then(|| boundary(last.speed_m_s, speed, is_past))
                };
                self.lift_off_speed_m_s =
                    (self.lift_off_speed_m_s).or_else(|| onset(DragPoint::is_flying));
                self.top_speed_m_s = (onset(DragPoint::lacks_thrust).or(self.top_speed_m_s))
                    .filter(|_| point.lacks_thrust());
            }
            self.points.push(point);
            if step >= STEPS && (point.lacks_thrust() || point.thrust_n.is_none()) {
                break;
            }
        }
        self.hump = hump(&self.points);
        let flying = [self.lift_off_speed_m_s, lowest_trim_speed(condition)];
        self.lowest_flying_speed_m_s = flying.into_iter().flatten().reduce(f64::min);
    }
}

/// Between a speed that `is_past` denies and one that it affirms: the nearest that it affirms.
fn boundary(mut short: f64, mut past: f64, is_past: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..HALVINGS {
        let middle = (short + past) / 2.0;
        match is_past(middle) {
            true => past = middle,
            false => short = middle,
        }
    }
    past
}

/// A craft that never flies has a hump only if its drag falls again.
fn hump(points: &[DragPoint]) -> Option<DragPoint> {
    let falls = |pair: &[DragPoint]| pair[1].drag_n < pair[0].drag_n;
    let end = (points.iter().position(DragPoint::is_flying))
        .or_else(|| Some(points.windows(2).position(falls)? + 1))?;
    let burden = |point: &DragPoint| point.drag_n / point.thrust_n.unwrap_or(1.0);
    let under_way = points[..end].iter().filter(|point| point.speed_m_s > 0.0);
    under_way
        .max_by(|a, b| burden(a).total_cmp(&burden(b)))
        .copied()
}

/// Downwards from the study's speed. A trim that turns the foils themselves would be another craft.
fn lowest_trim_speed(condition: &Condition) -> Option<f64> {
    let trims = |speed| {
        let mut slower = Condition {
            speed,
            wind: None,
            ..condition.clone()
        };
        // With the surge held, the thrust sets no limit.
        slower.free.0 = [false, false, true, false, true, false];
        Trimmed::new(&slower).is_ok()
    };
    let craft = &condition.craft;
    if craft.is_hullborne() || !matches!(craft.trim, TrimMode::Attitude | TrimMode::Controls) {
        return None;
    }
    let step = 2.0 * condition.speed / STEPS as f64;
    let mut speeds = (1..STEPS / 2).rev().map(|steps| steps as f64 * step);
    let too_slow = speeds.find(|&speed| !trims(speed))?;
    Some(boundary(too_slow, too_slow + step, trims))
}
