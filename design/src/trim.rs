//! Steady flight, by the names in the craft file and in degrees.

use super::Named;
use foilborne_core::{Flight, FoilTrim};
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct TrimReport {
    /// Of the craft's origin above still water.
    pub height_m: f64,
    pub pitch_deg: f64,
    pub roll_deg: f64,
    pub drift_deg: f64,
    pub thrust_n: f64,
    pub lift_to_drag: Option<f64>,
    /// False if nothing balances the yawing moment.
    pub holds_course: bool,
    pub deflections_deg: Named<f64>,
    pub foils: Named<FoilReport>,
    pub planing_loads_n: Named<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct FoilReport {
    pub incidence_deg: f64,
    pub load_n: f64,
    pub weight_pct: f64,
    pub wetted_area_m2: f64,
    pub lift_coefficient: f64,
    pub depth_m: f64,
    pub cavitation_margin: Option<f64>,
    pub unwetted: bool,
}

impl TrimReport {
    pub(super) fn new(flight: &Flight) -> Self {
        let (craft, trim) = (&flight.condition().craft, flight.trim());
        let weight = craft.mass * foilborne_core::GRAVITY;
        Self {
            height_m: trim.height,
            pitch_deg: trim.pitch.to_degrees(),
            roll_deg: trim.roll.to_degrees(),
            drift_deg: trim.drift.to_degrees(),
            thrust_n: trim.thrust,
            lift_to_drag: trim.lift_to_drag,
            holds_course: trim.holds_course,
            deflections_deg: (craft.surfaces.iter().zip(&trim.deflections))
                .map(|(surface, deflection)| (surface.name.clone(), deflection.to_degrees()))
                .collect(),
            foils: (craft.foils.iter().zip(&trim.foils))
                .map(|(foil, trim)| (foil.name.clone(), FoilReport::new(trim, weight)))
                .collect(),
            planing_loads_n: (craft.planing.iter().zip(&trim.planing_loads))
                .map(|(surface, &load)| (surface.name.clone(), load))
                .collect(),
        }
    }
}

impl FoilReport {
    fn new(trim: &FoilTrim, weight: f64) -> Self {
        Self {
            incidence_deg: trim.incidence.to_degrees(),
            load_n: trim.load,
            weight_pct: 100.0 * trim.load / weight,
            wetted_area_m2: trim.wetted_area,
            lift_coefficient: trim.lift_coefficient,
            depth_m: trim.depth,
            cavitation_margin: trim.cavitation_margin,
            unwetted: trim.unwetted,
        }
    }
}
