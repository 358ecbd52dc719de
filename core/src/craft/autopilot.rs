//! Sensors and signal blocks.
//!
//! Signals are in the units that gains are written in: m, m/s, m/s², degrees and degrees a
//! second. Every signal is zero at trim.

use super::{OverSpeed, Xyz};

/// Sensors, and the blocks that shape their signals on the way to the control surfaces.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Autopilot {
    pub sensors: Vec<Sensor>,
    /// In an order where each reads only sensors, commands and the blocks before it.
    pub blocks: Vec<Block>,
}

/// An instrument.
#[derive(Clone, Debug, PartialEq)]
pub struct Sensor {
    pub name: String,
    pub kind: SensorKind,
    /// `None` for an ideal instrument.
    pub dynamics: Option<TransferFunction>,
    /// From the measurement to its use, in seconds.
    pub delay: f64,
    /// `None` for a continuous signal.
    pub sampling: Option<Sampling>,
}

/// A signal that is read at intervals, and held in between.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampling {
    pub interval: f64,
    /// The standard deviation of each sample's own error, in the signal's unit.
    pub noise: f64,
}

/// What a sensor reads: the measured value, less the trimmed one and less what is commanded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SensorKind {
    /// Of a point above the water beneath it, upwards.
    Height(Xyz),
    Roll,
    Pitch,
    Heading,
    RollRate,
    PitchRate,
    YawRate,
    /// An accelerometer along the craft's z axis, positive upwards.
    VerticalAcceleration(Xyz),
    /// An accelerometer along the craft's y axis, positive to starboard.
    LateralAcceleration(Xyz),
    Speed,
    /// Distance to starboard of the commanded track.
    CrossTrack,
}

/// A set point that a schedule can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Height,
    Pitch,
    Roll,
    Speed,
    TurnRate,
    /// The share of the thrust that is let through. It is no signal.
    Throttle,
}

/// Where a signal comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    Sensor(usize),
    Block(usize),
    /// The commanded change from trim, for feeding forward.
    Command(Command),
}

/// A signal times a gain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    pub signal: Signal,
    pub gain: f64,
}

/// Sums its inputs and shapes the sum.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub name: String,
    pub inputs: Vec<Term>,
    /// A factor on the sum of the inputs, at the craft's present speed.
    pub gain: Option<OverSpeed>,
    pub kind: BlockKind,
    /// Bound on the size of the output.
    pub limit: Option<f64>,
}

/// What a block does to the sum of its inputs.
#[derive(Clone, Debug, PartialEq)]
pub enum BlockKind {
    Sum,
    /// Stops at its limit, and while it would drive a surface further beyond its travel.
    Integrator,
    Transfer(TransferFunction),
}

/// A proper ratio of polynomials in s, highest power first, with a leading denominator
/// coefficient that is not zero.
#[derive(Clone, Debug, PartialEq)]
pub struct TransferFunction {
    pub numerator: Vec<f64>,
    pub denominator: Vec<f64>,
}

impl TransferFunction {
    /// The highest order that the engines take.
    pub const MAX_ORDER: usize = 12;

    /// A first-order lag with this time constant.
    pub fn lag(time: f64) -> Self {
        Self {
            numerator: vec![1.0],
            denominator: vec![time, 1.0],
        }
    }

    /// A second-order instrument (Martin 1967, equations 68 and 70); `frequency` is in rad/s.
    pub fn second_order(frequency: f64, damping: f64) -> Self {
        let square = frequency * frequency;
        Self {
            numerator: vec![square],
            denominator: vec![1.0, 2.0 * damping * frequency, square],
        }
    }

    /// Padé's all-pass approximant of a delay. At order 3, its phase is within 1% up to a
    /// frequency of 3 rad per delay.
    pub(crate) fn delay(time: f64, order: usize) -> Self {
        let mut rising = vec![1.0];
        for k in 0..order {
            let ratio = (order - k) as f64 / ((k + 1) * (2 * order - k)) as f64;
            rising.push(rising[k] * ratio * time);
        }
        let sign = |power: usize| if power.is_multiple_of(2) { 1.0 } else { -1.0 };
        Self {
            numerator: ((0..=order).rev().map(|k| rising[k] * sign(k))).collect(),
            denominator: rising.into_iter().rev().collect(),
        }
    }

    /// The two in series.
    pub(crate) fn then(&self, next: &Self) -> Self {
        let product = |a: &[f64], b: &[f64]| {
            let mut product = vec![0.0; a.len() + b.len() - 1];
            for (i, x) in a.iter().enumerate() {
                (b.iter().zip(&mut product[i..])).for_each(|(y, sum)| *sum += x * y);
            }
            product
        };
        Self {
            numerator: product(&self.numerator, &next.numerator),
            denominator: product(&self.denominator, &next.denominator),
        }
    }
}
