//! The motions that a response is given for.

use crate::craft::Craft;
use crate::model::state::{HEAVE, PITCH, RATE, ROLL, SURGE};
use crate::number::Vec3;
use crate::trim::Steady;
use crate::{GRAVITY, column_of};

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
    Servo(usize),
    Sensor(usize),
    /// An accelerometer at a point, reading along a direction.
    Felt {
        point: Vec3<f64>,
        direction: Vec3<f64>,
    },
}

/// The columns of this craft's outputs.
pub fn motion_names(craft: &Craft) -> Vec<String> {
    Output::all(craft).iter().map(Output::column).collect()
}

impl Output {
    /// Heave, roll, pitch and speed; accelerations at the CG and each named point; deflections.
    pub(super) fn all(craft: &Craft) -> Vec<Self> {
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
            .map(|point| (point.name.as_str(), point.position));
        for (place, position) in std::iter::once(("", craft.cg)).chain(named) {
            let point = Vec3::from(position) - craft.cg.into();
            for (axis, direction) in [("z", [0.0, 0.0, -1.0]), ("y", [0.0, 1.0, 0.0])] {
                all.push(Self {
                    name: column_of(place, &format!("accel_{axis}")),
                    unit: "g",
                    source: Source::Felt {
                        point,
                        direction: direction.into(),
                    },
                });
            }
        }
        for (index, surface) in craft.surfaces.iter().enumerate() {
            all.push(Self {
                name: column_of(&surface.name, "deflection"),
                unit: "deg",
                source: Source::Servo(index),
            });
        }
        all
    }

    /// A sensor's signal, which goes by its index and has no name.
    pub(super) fn sensor(index: usize) -> Self {
        Self {
            name: String::new(),
            unit: "",
            source: Source::Sensor(index),
        }
    }

    /// Its name in time histories, which ends in its unit.
    pub fn column(&self) -> String {
        format!("{}_{}", self.name, self.unit)
    }

    /// Whether it is an acceleration, and whether one that the comfort weighting applies to.
    pub(super) fn judged_as(&self) -> [bool; 2] {
        match self.source {
            Source::Felt { direction, .. } => [true, direction.z != 0.0],
            _ => [false; 2],
        }
    }

    pub(super) fn read(&self, steady: &Steady) -> f64 {
        match self.source {
            Source::State { index, factor } => steady.state.plain[index] * factor,
            Source::Servo(index) => {
                steady.state.plain[steady.model.servos[index].deflection].to_degrees()
            }
            Source::Sensor(index) => steady.readings.signals[index],
            Source::Felt { point, direction } => {
                steady.readings.acceleration.felt_at(point).dot(direction) / GRAVITY
            }
        }
    }
}
