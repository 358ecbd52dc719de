//! What a designer wants to know of the trimmed craft.

use super::Steady;
use crate::Condition;
use crate::model::foils::{Foil, Standing};
use crate::model::state::{RATE, SWAY, YAW};
use crate::number::Vec3;

/// Steady flight in calm water, in SI units and radians.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trim {
    /// Of the craft's origin above still water.
    pub height: f64,
    pub pitch: f64,
    pub roll: f64,
    /// Of the track to starboard of the bow.
    pub drift: f64,
    pub thrust: f64,
    /// Weight over thrust; `None` without drag.
    pub lift_to_drag: Option<f64>,
    /// One for each control surface.
    pub deflections: Vec<f64>,
    /// One for each foil.
    pub foils: Vec<FoilTrim>,
    /// The upward force on each planing surface, with its mirror image.
    pub planing_loads: Vec<f64>,
    /// False if nothing can balance the yawing moment, so that the craft will slowly turn.
    pub holds_course: bool,
}

/// One foil at trim, with its mirror image.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FoilTrim {
    pub incidence: f64,
    /// Upward.
    pub load: f64,
    pub wetted_area: f64,
    /// Mean over the wetted area.
    pub lift_coefficient: f64,
    /// Of the centre of force.
    pub depth: f64,
    /// The cavitation number less the suction at which the lift breaks, on the worst wet panel.
    pub cavitation_margin: Option<f64>,
    /// Whether any panel is ventilated or cavitated.
    pub unwetted: bool,
    /// Of its shallowest and its deepest point.
    pub depths: [f64; 2],
    /// Whether the shallowest is so near the surface that it may or may not be meant to pierce.
    pub may_pierce: bool,
}

impl Trim {
    pub(super) fn new(condition: &Condition, steady: &Steady, holds_course: bool) -> Self {
        let (pose, model, plain) = (steady.pose(), &steady.model, &steady.state.plain);
        let thrust = steady.readings.thrust;
        let mut planing_lift = steady.readings.planing_lift.iter();
        Self {
            height: -pose.depth_of(Vec3::from(condition.craft.cg) * -1.0),
            pitch: pose.pitch,
            roll: pose.roll,
            drift: libm::atan2(plain[RATE + SWAY], condition.speed) - plain[YAW],
            thrust,
            lift_to_drag: (thrust > 1e-9 * steady.weight()).then(|| steady.weight() / thrust),
            deflections: model.servos.iter().map(|servo| servo.trimmed).collect(),
            foils: model
                .foils
                .foils
                .iter()
                .map(|foil| FoilTrim::new(foil, steady))
                .collect(),
            planing_loads: (condition.craft.planing.iter())
                .map(|surface| {
                    planing_lift
                        .by_ref()
                        .take(1 + usize::from(surface.mirror))
                        .sum()
                })
                .collect(),
            holds_course,
        }
    }
}

impl FoilTrim {
    fn new(foil: &Foil<f64>, steady: &Steady) -> Self {
        let panels = steady.model.foils.panels_of(foil);
        let wet = || {
            steady.readings.foils.panels[panels.clone()]
                .iter()
                .filter(|panel| panel.area > 0.0)
        };
        let wetted_area = wet().fold(0.0, |sum, panel| sum + panel.area);
        let mean = |sum: f64| {
            if wetted_area > 0.0 {
                sum / wetted_area
            } else {
                0.0
            }
        };
        let margins = wet()
            .map(|panel| foil.cavitation(panel))
            .map(|(number, suction)| number - suction);
        let sides = &steady.model.foils.sides[foil.sides.clone()];
        let of_sides = steady.readings.foils.depths[foil.sides.clone()].iter();
        let depths = of_sides.fold([f64::MAX, f64::MIN], |all, side| {
            [all[0].min(side[0]), all[1].max(side[1])]
        });
        Self {
            incidence: sides.iter().map(|side| side.incidence).sum::<f64>() / sides.len() as f64,
            load: wet().fold(0.0, |sum, panel| sum + panel.force),
            wetted_area,
            lift_coefficient: mean(wet().map(|panel| panel.lift * panel.area).sum()),
            depth: mean(wet().map(|panel| panel.depth * panel.area).sum()),
            cavitation_margin: margins.reduce(f64::min),
            unwetted: steady.wetting[panels.clone()]
                .iter()
                .any(|wetting| wetting.unwetted() > 0.0),
            depths,
            may_pierce: Standing::is_doubtful(depths),
        }
    }
}
