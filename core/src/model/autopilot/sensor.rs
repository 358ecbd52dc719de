//! Instruments (Martin 1967, equations 67 to 74).

use super::DEGREES;
use crate::craft::{self, SensorKind, TransferFunction};
use crate::model::assembly::Assembly;
use crate::model::filter::Filter;
use crate::model::motion::Motion;
use crate::model::state::{PITCH, ROLL, Rates, YAW};
use crate::model::{Instant, Readings};
use crate::number::{Real, Vec3, lanewise, shared};

/// Of the approximants of a sensor's delay, and of the half interval by which a held sample is late.
const DELAY_ORDERS: [usize; 2] = [3, 2];
/// In seconds. A shorter delay matters to no craft, and its roots would swamp the others' digits.
const LEAST_DELAY: f64 = 1e-4;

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
pub(crate) struct Sensor<R> {
    quantity: Quantity,
    position: Vec3<R>,
    at_trim: R,
    /// With the delay.
    dynamics: Option<Filter<R>>,
    /// Stands for the sampling in the linear model, and where samples come faster than steps.
    half_interval: Option<Filter<R>>,
    /// Only in a run, and only if the sensor is sampled or fails.
    pub output: Option<Output<R>>,
}

lanewise!(Sensor: quantity, position, at_trim, dynamics, half_interval, output);

/// What an engine sets between steps.
#[derive(Clone, Debug, Default)]
pub(crate) struct Output<R> {
    /// Noise and bias.
    pub error: R,
    /// One while the signal is `held`.
    pub holding: R,
    pub held: R,
    /// One if each sample is held for a step or more.
    pub holds_samples: R,
}

lanewise!(Output: error, holding, held, holds_samples);

impl Sensor<f64> {
    pub(super) fn new(sensor: &craft::Sensor, assembly: &mut Assembly) -> Self {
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
        let delay =
            |time: f64, order| (time >= LEAST_DELAY).then(|| TransferFunction::delay(time, order));
        let stages = [
            sensor.dynamics.clone(),
            delay(sensor.delay, DELAY_ORDERS[0]),
        ];
        let dynamics = stages.into_iter().flatten().reduce(|a, b| a.then(&b));
        let half_interval =
            (sensor.sampling).and_then(|sampling| delay(sampling.interval / 2.0, DELAY_ORDERS[1]));
        Self {
            quantity,
            position: assembly.arm(position),
            at_trim: 0.0,
            dynamics: dynamics.map(|function| assembly.filter(sensor.name.clone(), &function)),
            half_interval: half_interval
                .map(|function| assembly.filter(format!("{} sampling", sensor.name), &function)),
            output: None,
        }
    }

    pub(super) fn zero(&mut self, signal: f64, rates: &Rates<f64>) {
        let first = self.dynamics.as_ref().or(self.half_interval.as_ref());
        self.at_trim += first.map_or(signal, |filter| rates.inputs[filter.index]);
    }

    /// Its signal when it reports nothing. An accelerometer is taken to leave gravity out.
    pub fn signal_of_zero(&self) -> f64 {
        match self.quantity {
            Quantity::VerticalAcceleration | Quantity::LateralAcceleration => 0.0,
            _ => -self.at_trim,
        }
    }
}

impl<R: Real> Sensor<R> {
    /// The state of a sensor that sums what it measures.
    #[inline(always)]
    pub(super) fn integral(&self) -> Option<usize> {
        match self.quantity {
            Quantity::CrossTrack { state } => Some(state),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn read<W>(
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
        let prompt = match &self.dynamics {
            Some(filter) => filter.pass(value, now.state, rates),
            None => value,
        };
        let late = match &self.half_interval {
            Some(filter) => filter.pass(prompt, now.state, rates),
            None => prompt,
        };
        let Some(output) = &self.output else {
            return late;
        };
        let fresh = R::select(output.holds_samples.positive(), prompt, late) + output.error;
        R::select(output.holding.positive(), output.held, fresh)
    }

    /// Keeps the `signal` that a step started with.
    #[inline(always)]
    pub fn keep(&mut self, signal: R) {
        if let Some(output) = &mut self.output {
            output.held = signal;
            output.holding = output.holding.at_least(output.holds_samples);
        }
    }
}
