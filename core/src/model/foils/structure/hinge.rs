//! The moment that a servo holds against the water. It is positive where it holds a positive
//! deflection.

use crate::craft::{ControlSurface, SurfaceKind};
use crate::model::foils::{FoilReadings, Foils};
use crate::model::servo::Servo;
use crate::number::{Real, Vec3, lanewise};
use std::f64::consts::PI;

/// What one panel adds.
#[derive(Clone, Debug)]
pub(super) struct Hinge<R> {
    panel: usize,
    /// A flap's coefficient on the whole chord: with no lift and no deflection, and per unit of each.
    flap: Option<[R; 3]>,
    /// Of a section that turns whole: the way it turns, and the force that turns it per unit of chord.
    stock: Option<[Vec3<R>; 2]>,
}

lanewise!(Hinge: panel, flap, stock);

impl Hinge<f64> {
    pub fn all(surface: &ControlSurface, servo: &Servo<f64>, foils: &Foils<f64>) -> Vec<Self> {
        let of_panel = |panel: usize| {
            let mut links = foils.panels[panel].links.iter();
            let link = links.find(|link| link.deflection == servo.deflection)?;
            let (side, way) = (&foils.sides[foils.panels[panel].side], link.share.signum());
            let mut hinge = Self {
                panel,
                flap: None,
                stock: None,
            };
            match surface.kind {
                SurfaceKind::Flap { chord_fraction, .. } => {
                    let cm0 = foils.foils[side.foil].section.cm0;
                    hinge.flap = Some(of_flap(chord_fraction, cm0).map(|each| each * way));
                }
                SurfaceKind::Incidence => {
                    let [y, z] = side.normal;
                    let raising = side.outward.dot(Vec3::new(0.0, -z, y)).signum();
                    hinge.stock = Some([
                        side.outward * (way * raising / side.outward.length()),
                        Vec3::new(0.0, y, z) * (way * (surface.axis - 0.25)),
                    ]);
                }
            }
            Some(hinge)
        };
        (0..foils.panels.len()).filter_map(of_panel).collect()
    }
}

/// Glauert's (1927) thin aerofoil. Its camber is the parabola that gives `cm0`.
fn of_flap(chord_fraction: f64, cm0: f64) -> [f64; 3] {
    let hinge = libm::acos(2.0 * chord_fraction - 1.0);
    let ((sine, cosine), behind) = (libm::sincos(hinge), PI - hinge);
    let of_angle = (behind * (cosine - 0.5) + sine * (1.0 - cosine / 2.0)) / (2.0 * PI);
    let of_camber = (cosine * (behind + sine * cosine) / 2.0 + sine * sine * sine / 3.0) / PI;
    let of_deflection = (1.0 - chord_fraction) * sine * (behind - sine) / PI;
    [-4.0 * cm0 * (of_camber - of_angle), of_angle, of_deflection]
}

impl<R: Real> Hinge<R> {
    /// `wrenches` has six numbers for each panel: its force, and the moment about its middle.
    #[inline(always)]
    pub fn moment(&self, foils: &Foils<R>, readings: &FoilReadings<R>, wrenches: &[R]) -> R {
        let reading = &readings.panels[self.panel];
        let mut held = R::zero();
        if let Some([at_rest, of_lift, of_deflection]) = self.flap {
            let density = readings.spans[foils.panels[self.panel].side].density;
            let coefficient = of_deflection.times_plus(
                reading.setting.flap,
                of_lift.times_plus(reading.acting[0], at_rest),
            );
            let pressure = density * reading.inflow.speed.squared() * 0.5;
            held = coefficient * pressure * reading.loaded_area * reading.chord;
        }
        if let Some([axis, arm]) = self.stock {
            let own = &wrenches[6 * self.panel..][..6];
            let (force, moment) = (
                Vec3::new(own[0], own[1], own[2]),
                Vec3::new(own[3], own[4], own[5]),
            );
            held = -arm.dot(force).times_plus(reading.chord, axis.dot(moment));
        }
        held
    }
}
