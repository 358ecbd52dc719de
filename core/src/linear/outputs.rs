//! The motions that a response is given for.

use crate::GRAVITY;
use crate::craft::Craft;
use crate::model::Model;
use crate::model::Readings;
use crate::model::state::{HEAVE, PITCH, RATE, ROLL, SURGE, State};
use crate::number::Vec3;

/// One motion. Heave and vertical acceleration are positive up.
#[derive(Clone, Debug, PartialEq)]
pub struct Output {
    /// Such as `heave` or `bridge_accel_z`.
    pub name: String,
    /// As it ends a column's name.
    pub unit: &'static str,
    source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    State {
        index: usize,
        factor: f64,
    },
    /// An accelerometer at a point, reading along a direction.
    Felt {
        point: Vec3<f64>,
        direction: Vec3<f64>,
    },
}

impl Output {
    /// Heave, roll, pitch and speed; accelerations at the CG and each named point; deflections.
    pub(super) fn all(craft: &Craft, model: &Model<f64>) -> Vec<Self> {
        let degrees = 1f64.to_degrees();
        let state = |name: &str, unit, index, factor| Self {
            name: name.into(),
            unit,
            source: Source::State { index, factor },
        };
        let mut all = vec![
            state("heave", "m", HEAVE, -1.0),
            state("roll", "deg", ROLL, degrees),
            state("pitch", "deg", PITCH, degrees),
            state("speed", "m_s", RATE + SURGE, 1.0),
        ];
        let named = craft
            .points
            .iter()
            .map(|point| (format!("{}_", point.name), point.position));
        for (prefix, position) in std::iter::once((String::new(), craft.cg)).chain(named) {
            let point = Vec3::from(position) - craft.cg.into();
            for (axis, direction) in [("z", [0.0, 0.0, -1.0]), ("y", [0.0, 1.0, 0.0])] {
                all.push(Self {
                    name: format!("{prefix}accel_{axis}"),
                    unit: "g",
                    source: Source::Felt {
                        point,
                        direction: direction.into(),
                    },
                });
            }
        }
        for (surface, servo) in craft.surfaces.iter().zip(&model.servos) {
            all.push(state(
                &format!("{}_deflection", surface.name),
                "deg",
                servo.deflection,
                degrees,
            ));
        }
        all
    }

    /// Its name in time histories, which ends in its unit.
    pub fn column(&self) -> String {
        format!("{}_{}", self.name, self.unit)
    }

    pub(super) fn read(&self, state: &State<f64>, readings: &Readings<f64>) -> f64 {
        match self.source {
            Source::State { index, factor } => state.plain[index] * factor,
            Source::Felt { point, direction } => {
                readings.acceleration.felt_at(point).dot(direction) / GRAVITY
            }
        }
    }
}
