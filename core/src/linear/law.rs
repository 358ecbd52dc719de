//! The autopilot's blocks and commands as one linear system, from the sensors to the servos.
//!
//! It is worked out from the gains and not by differencing, so that a new set costs microseconds.

use crate::craft::{BlockKind, Craft, OverSpeed, Signal, Term};
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

/// Gains on signals, which are numbered with the sensors first and then the blocks.
type Sum = Vec<(usize, f64)>;

/// A craft's gains at one speed. Commands are in degrees.
#[derive(Clone, Debug)]
pub struct ControlLaw {
    pub(super) sensors: usize,
    blocks: Vec<Block>,
    commands: Vec<Sum>,
}

#[derive(Clone, Debug)]
struct Block {
    input: Sum,
    /// Of one length, lowest power first. The denominator's last coefficient is 1.
    numerator: Vec<f64>,
    denominator: Vec<f64>,
}

impl ControlLaw {
    pub fn new(craft: &Craft, speed: f64) -> Self {
        let sensors = craft.autopilot.sensors.len();
        let sum = |terms: &[Term], factor: f64| -> Sum {
            let numbered = |term: &Term| match term.signal {
                Signal::Sensor(index) => Some((index, factor * term.gain)),
                Signal::Block(index) => Some((sensors + index, factor * term.gain)),
                Signal::Command(_) => None,
            };
            terms.iter().filter_map(numbered).collect()
        };
        let blocks = craft.autopilot.blocks.iter().map(|block| {
            let (numerator, denominator): (&[f64], &[f64]) = match &block.kind {
                BlockKind::Sum => (&[1.0], &[1.0]),
                BlockKind::Integrator => (&[1.0], &[1.0, 0.0]),
                BlockKind::Transfer(function) => (&function.numerator, &function.denominator),
            };
            let ascending = |polynomial: &[f64]| {
                let scaled = polynomial.iter().rev().map(|term| term / denominator[0]);
                let padded = scaled.chain(std::iter::repeat(0.0));
                padded.take(denominator.len()).collect()
            };
            let factor = block
                .gain
                .as_ref()
                .map_or(1.0, |gain| at_speed(gain, speed));
            Block {
                input: sum(&block.inputs, factor),
                numerator: ascending(numerator),
                denominator: ascending(denominator),
            }
        });
        let surfaces = craft.surfaces.iter();
        Self {
            sensors,
            blocks: blocks.collect(),
            commands: surfaces.map(|surface| sum(&surface.command, 1.0)).collect(),
        }
    }

    /// The commands at this frequency, where each column of `sensed` holds the sensors' signals.
    pub(super) fn answer(&self, frequency: f64, sensed: &DMatrix<Complex64>) -> DMatrix<Complex64> {
        let s = Complex64::I * frequency;
        let at = |terms: &[f64]| (terms.iter().rev()).fold(Complex64::ZERO, |sum, c| sum * s + c);
        let gain = |block: &Block| at(&block.numerator) / at(&block.denominator);
        let gains: Vec<Complex64> = self.blocks.iter().map(gain).collect();
        let mut commands = DMatrix::zeros(self.commands.len(), sensed.ncols());
        let mut signals = Vec::with_capacity(self.sensors + gains.len());
        let total = |sum: &Sum, signals: &[Complex64]| -> Complex64 {
            sum.iter().map(|&(index, gain)| signals[index] * gain).sum()
        };
        for (case, readings) in sensed.column_iter().enumerate() {
            signals.clear();
            signals.extend(readings.iter().take(self.sensors));
            for (block, gain) in self.blocks.iter().zip(&gains) {
                signals.push(gain * total(&block.input, &signals));
            }
            for (surface, sum) in self.commands.iter().enumerate() {
                commands[(surface, case)] = total(sum, &signals);
            }
        }
        commands
    }

    /// The system matrix of dx/dt = `a` x + `b` commands, whose sensors read `c` x, under this law.
    /// The blocks' own states follow x.
    pub(super) fn close(&self, [a, b, c]: [&DMatrix<f64>; 3]) -> DMatrix<f64> {
        let orders = self.blocks.iter().map(|block| block.denominator.len() - 1);
        let size = a.nrows() + orders.sum::<usize>();
        let mut closed = a.clone().resize(size, size, 0.0);
        let reading = |sensor| c.row(sensor).transpose().resize_vertically(size, 0.0);
        let mut signals: Vec<DVector<f64>> = (0..self.sensors).map(reading).collect();
        let total = |sum: &Sum, signals: &[DVector<f64>]| {
            let terms = sum.iter().map(|&(index, gain)| &signals[index] * gain);
            terms.fold(DVector::zeros(size), |total, term| total + term)
        };
        let mut first = a.nrows();
        for block in &self.blocks {
            // The companion form: each state is the rate of the one before it.
            let order = block.denominator.len() - 1;
            let mut highest_rate = total(&block.input, &signals);
            for power in 0..order {
                highest_rate[first + power] -= block.denominator[power];
            }
            let mut output = &highest_rate * block.numerator[order];
            for power in 0..order {
                output[first + power] += block.numerator[power];
                match power + 1 < order {
                    true => closed[(first + power, first + power + 1)] = 1.0,
                    false => closed.set_row(first + power, &highest_rate.transpose()),
                }
            }
            signals.push(output);
            first += order;
        }
        for (sum, drives) in self.commands.iter().zip(b.column_iter()) {
            let command = total(sum, &signals).transpose();
            for (state, &slope) in drives.iter().enumerate().filter(|(_, b)| **b != 0.0) {
                let row = closed.row(state) + &command * slope;
                closed.set_row(state, &row);
            }
        }
        closed
    }
}

fn at_speed(curve: &OverSpeed, speed: f64) -> f64 {
    let next = curve.speeds.partition_point(|&knot| knot < speed);
    match next.checked_sub(1).filter(|_| next < curve.speeds.len()) {
        Some(last) => {
            let share = (speed - curve.speeds[last]) / (curve.speeds[next] - curve.speeds[last]);
            curve.values[last] + share * (curve.values[next] - curve.values[last])
        }
        None => curve.values[next.saturating_sub(1)],
    }
}
