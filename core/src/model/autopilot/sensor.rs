//! Instruments (Martin 1967, equations 67 to 74).

use super::DEGREES;
use crate::craft::{self, SensorKind};
use crate::model::assembly::Assembly;
use crate::model::filter::Filter;
use crate::model::motion::Motion;
use crate::model::state::{PITCH, ROLL, Rates, YAW};
use crate::model::{Instant, Readings};
use crate::number::{Real, Vec3, lanewise, shared};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Quantity {
    Height { probe: usize },
    Roll,
    Pitch,
    Heading,
    RollRate,
    PitchRate,
    YawRate,
    VerticalAcceleration,
    LateralAcceleration,
    Speed,
    CrossTrack { state: usize },
}

shared!(Quantity);

#[derive(Clone, Debug)]
pub(super) struct Sensor<R> {
    quantity: Quantity,
    position: Vec3<R>,
    at_trim: R,
    dynamics: Option<Filter<R>>,
}

lanewise!(Sensor: quantity, position, at_trim, dynamics);

impl Sensor<f64> {
    pub fn new(sensor: &craft::Sensor, assembly: &mut Assembly) -> Self {
        let cg = assembly.craft.cg;
        let (quantity, position) = match sensor.kind {
            SensorKind::Height(at) => (
                Quantity::Height {
                    probe: assembly.probe(at),
                },
                at,
            ),
            SensorKind::Roll => (Quantity::Roll, cg),
            SensorKind::Pitch => (Quantity::Pitch, cg),
            SensorKind::Heading => (Quantity::Heading, cg),
            SensorKind::RollRate => (Quantity::RollRate, cg),
            SensorKind::PitchRate => (Quantity::PitchRate, cg),
            SensorKind::YawRate => (Quantity::YawRate, cg),
            SensorKind::VerticalAcceleration(at) => (Quantity::VerticalAcceleration, at),
            SensorKind::LateralAcceleration(at) => (Quantity::LateralAcceleration, at),
            SensorKind::Speed => (Quantity::Speed, cg),
            SensorKind::CrossTrack => {
                let state = assembly.state(format!("{} distance", sensor.name));
                (Quantity::CrossTrack { state }, cg)
            }
        };
        let dynamics = sensor.dynamics.as_ref();
        Self {
            quantity,
            position: assembly.arm(position),
            at_trim: 0.0,
            dynamics: dynamics.map(|function| assembly.filter(sensor.name.clone(), function)),
        }
    }

    pub fn zero(&mut self, signal: f64, rates: &Rates<f64>) {
        self.at_trim += self
            .dynamics
            .as_ref()
            .map_or(signal, |filter| rates.inputs[filter.index]);
    }
}

impl<R: Real> Sensor<R> {
    /// The state of a sensor that sums what it measures.
    #[inline(always)]
    pub fn integral(&self) -> Option<usize> {
        match self.quantity {
            Quantity::CrossTrack { state } => Some(state),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn read<W>(
        &self,
        now: &Instant<R, W>,
        motion: &Motion<R>,
        course: R,
        readings: &Readings<R>,
        rates: &mut Rates<R>,
    ) -> R {
        let (plain, set) = (&now.state.plain, now.set_points);
        // A commanded turn is about the vertical, which a banked craft sees in both pitch and yaw.
        let unasked_spin = motion.spin - motion.down() * set.turn_rate;
        let value = match self.quantity {
            Quantity::Height { probe } => {
                -motion.depth_of(self.position, readings.elevations[probe]) - set.height
            }
            Quantity::Roll => (plain[ROLL] - set.roll) * DEGREES,
            Quantity::Pitch => (plain[PITCH] - set.pitch) * DEGREES,
            Quantity::Heading => (plain[YAW] - course) * DEGREES,
            Quantity::RollRate => unasked_spin.x * DEGREES,
            Quantity::PitchRate => unasked_spin.y * DEGREES,
            Quantity::YawRate => unasked_spin.z * DEGREES,
            Quantity::VerticalAcceleration => -readings.acceleration.felt_at(self.position).z,
            Quantity::LateralAcceleration => readings.acceleration.felt_at(self.position).y,
            Quantity::Speed => motion.speed() - set.speed,
            Quantity::CrossTrack { state } => {
                let (sine, cosine) = course.sine_cosine();
                rates.plain[state] =
                    motion.earth_velocity.y * cosine - motion.earth_velocity.x * sine;
                plain[state]
            }
        } - self.at_trim;
        match &self.dynamics {
            Some(filter) => filter.pass(value, now.state, rates),
            None => value,
        }
    }
}
