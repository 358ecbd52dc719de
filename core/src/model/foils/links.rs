//! How each control surface acts on the panels that it covers.

use super::geometry::Outline;
use super::panel::{Flap, Link};
use super::reduction::Traits;
use crate::craft::{self, ControlSurface, SurfaceKind};
use crate::model::servo::Servo;
use std::f64::consts::PI;

/// On the panel between two cuts, if it does.
pub(super) fn link(
    surface: &ControlSurface,
    servo: &Servo<f64>,
    side: &Outline,
    cut: [f64; 2],
    traits: Option<Traits>,
) -> Option<Link<f64>> {
    let overlap = (surface.span[1].min(cut[1]) - surface.span[0].max(cut[0])) / (cut[1] - cut[0]);
    let to_port = side.point((cut[0] + cut[1]) / 2.0)[1] < 0.0;
    let direction = match (surface.side, to_port) {
        (craft::Side::Port, false) | (craft::Side::Starboard, true) => return None,
        (craft::Side::Opposed, false) => -1.0,
        _ => 1.0,
    };
    // Rudders on both sides push the same way, although their incidences mirror each other.
    let facing = if side.is_strut() {
        side.normal[0].signum()
    } else {
        1.0
    };
    let lead = traits.map_or(0.0, |traits| match surface.side {
        craft::Side::Both => traits.lead,
        craft::Side::Opposed => traits.opposed_lead,
        _ => (traits.lead + traits.opposed_lead) / 2.0,
    });
    let flap = match surface.kind {
        SurfaceKind::Incidence => None,
        SurfaceKind::Flap {
            chord_fraction,
            effectiveness,
        } => {
            // Glauert's thin-aerofoil flap, and McCormick's (1979) drag of a plain one.
            let hinge = libm::acos(2.0 * chord_fraction - 1.0);
            let (sine, cosine) = libm::sincos(hinge);
            let ideal = 1.0 - (hinge - sine) / PI;
            // In reversed flow the flap would carry the share of the lift that is its effect, and a
            // stubby wing carries more of it near its leading edge.
            let of_camber = 1.0 - (hinge - sine * cosine) / PI;
            let stubby = 4.0 * lead * (ideal - of_camber);
            // The deflection is about the hinge, and the flow meets less of it where that is swept.
            let square_on = side.cos_sweep_at(1.0 - chord_fraction);
            let angle = effectiveness.unwrap_or(ideal * square_on);
            Some(Flap {
                angle: effectiveness.unwrap_or((ideal + stubby) * square_on),
                camber: sine / PI * angle / ideal,
                moment: -sine * (1.0 - cosine) / (4.0 * PI) * angle / ideal,
                drag: 1.7 * libm::pow(chord_fraction, 1.38) * overlap,
            })
        }
    };
    (surface.foil == side.foil_index && overlap > 1e-9).then_some(Link {
        deflection: servo.deflection,
        share: overlap
            * direction
            * facing
            * flap.as_ref().map_or(side.cos_sweep_at(0.25), |_| 1.0),
        flap,
    })
}
