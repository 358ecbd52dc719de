//! The autopilot: sensors, then blocks, each giving one signal (Martin 1967, section V).

mod block;
mod sensor;

use super::assembly::Assembly;
use super::mix::Mix;
use super::motion::Motion;
use super::state::Rates;
use super::{Instant, Readings};
use crate::craft::{self, Command, Signal, Term};
use crate::number::{Real, lanewise};
use block::Block;
pub(crate) use sensor::Output;
use sensor::Sensor;

const DEGREES: f64 = 180.0 / std::f64::consts::PI;

/// The command signals, and the factors from SI to the units of signals.
const COMMANDS: [(Command, f64); 5] = [
    (Command::Height, 1.0),
    (Command::Pitch, DEGREES),
    (Command::Roll, DEGREES),
    (Command::Speed, 1.0),
    (Command::TurnRate, DEGREES),
];

#[derive(Clone, Debug)]
pub(crate) struct Autopilot<R> {
    pub sensors: Vec<Sensor<R>>,
    blocks: Vec<Block<R>>,
}

lanewise!(Autopilot: sensors, blocks);

impl Autopilot<f64> {
    pub(super) fn new(assembly: &mut Assembly) -> Self {
        let described = &assembly.craft.autopilot;
        Self {
            sensors: described
                .sensors
                .iter()
                .map(|sensor| Sensor::new(sensor, assembly))
                .collect(),
            blocks: (0..described.blocks.len())
                .map(|index| Block::new(index, assembly))
                .collect(),
        }
    }

    /// Makes every sensor read zero where these rates and readings were found.
    pub fn zero_sensors(&mut self, rates: &Rates<f64>, readings: &Readings<f64>) {
        for (sensor, &signal) in self.sensors.iter_mut().zip(&readings.signals) {
            sensor.zero(signal, rates);
        }
    }
}

impl<R: Real> Autopilot<R> {
    pub(super) fn signal_count(&self) -> usize {
        self.sensors.len() + self.blocks.len() + COMMANDS.len()
    }

    /// Works out every signal, for a craft that is commanded to head along `course`.
    #[inline(always)]
    pub(super) fn signal<W>(
        &self,
        now: &Instant<R, W>,
        motion: &Motion<R>,
        course: R,
        rates: &mut Rates<R>,
        readings: &mut Readings<R>,
    ) {
        let first_block = self.sensors.len();
        let mut set_points = *now.set_points;
        let commands = &mut readings.signals[first_block + self.blocks.len()..];
        for (signal, (command, factor)) in commands.iter_mut().zip(COMMANDS) {
            *signal = *set_points.of(command) * factor;
        }
        for (index, sensor) in self.sensors.iter().enumerate() {
            readings.signals[index] = sensor.read(now, motion, course, readings, rates);
        }
        for (index, block) in self.blocks.iter().enumerate() {
            readings.signals[first_block + index] =
                block.shape(&readings.signals, now.state, motion, rates);
        }
    }

    /// Stops every integrator, and the distance from the track, except where they are `running`.
    #[inline(always)]
    pub(super) fn hold_integrals(&self, running: R::Mask, rates: &mut Rates<R>) {
        for sensor in &self.sensors {
            if let Some(state) = sensor.integral() {
                rates.plain[state] = rates.plain[state].only(running);
            }
        }
        for block in &self.blocks {
            if let Some(state) = block.integral {
                rates.plain[state] = rates.plain[state].only(running);
            }
        }
    }

    /// Stops the integrators that would push a servo further beyond its travel.
    #[inline(always)]
    pub(super) fn stop_windup(&self, overtravel: &[R], rates: &mut Rates<R>) {
        for block in &self.blocks {
            block.stop_windup(overtravel, rates);
        }
    }
}

impl Mix<f64> {
    /// Of signals, with every gain times `scale`.
    pub fn new(terms: &[Term], scale: f64, autopilot: &craft::Autopilot) -> Self {
        let first_command = autopilot.sensors.len() + autopilot.blocks.len();
        let source = |term: &Term| match term.signal {
            Signal::Sensor(index) => index,
            Signal::Block(index) => autopilot.sensors.len() + index,
            Signal::Command(wanted) => {
                first_command
                    + COMMANDS
                        .iter()
                        .take_while(|(command, _)| *command != wanted)
                        .count()
            }
        };
        (terms.iter().map(|term| (source(term), term.gain * scale))).collect()
    }
}
