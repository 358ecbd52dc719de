//! The keys of the autopilot.

use super::{name, position, speeds};
use crate::document::units::{FREQUENCY, PURE, TIME};
use crate::document::{Key, Quantity, Shape};
use crate::limits::PARTS;
use foilborne_core::craft::{Command, SensorKind, TransferFunction, Xyz};

/// Makes a kind of sensor from its position.
type AtPosition = fn(Xyz) -> SensorKind;

pub const SENSOR_KINDS: [(&str, AtPosition); 11] = [
    ("height", SensorKind::Height),
    ("roll", |_| SensorKind::Roll),
    ("pitch", |_| SensorKind::Pitch),
    ("heading", |_| SensorKind::Heading),
    ("roll_rate", |_| SensorKind::RollRate),
    ("pitch_rate", |_| SensorKind::PitchRate),
    ("yaw_rate", |_| SensorKind::YawRate),
    ("vertical_acceleration", SensorKind::VerticalAcceleration),
    ("lateral_acceleration", SensorKind::LateralAcceleration),
    ("speed", |_| SensorKind::Speed),
    ("cross_track", |_| SensorKind::CrossTrack),
];

#[derive(Clone, Copy)]
pub enum BlockForm {
    Sum,
    Integrator,
    Transfer,
}

pub const BLOCK_KINDS: [(&str, BlockForm); 3] = [
    ("sum", BlockForm::Sum),
    ("integrator", BlockForm::Integrator),
    ("transfer", BlockForm::Transfer),
];

/// The signals that every craft has.
pub const COMMANDS: [(&str, Command); 5] = [
    ("height_command", Command::Height),
    ("pitch_command", Command::Pitch),
    ("roll_command", Command::Roll),
    ("speed_command", Command::Speed),
    ("turn_rate_command", Command::TurnRate),
];

/// `{ signal = gain, ... }`.
pub fn terms() -> Shape {
    Shape::map(Quantity::any(&PURE), PARTS)
}

pub fn sensor() -> Vec<Key> {
    vec![
        name("It names the sensor's signal"),
        Key::new("kind", Shape::choice(&SENSOR_KINDS), "What it measures").required(),
        position(
            "position",
            "Where a height sensor or an accelerometer is. Default: the CG",
        ),
        Key::new(
            "lag",
            Quantity::not_negative(&TIME),
            "Time constant of a first-order instrument",
        )
        .or(0),
        Key::new(
            "frequency",
            Quantity::positive(&FREQUENCY),
            "Natural frequency of a second-order instrument",
        ),
        Key::new("damping", Quantity::positive(&PURE), "Its damping ratio").or(0.7),
        Key::new(
            "delay",
            Quantity::within(&TIME, 0.0, 10.0),
            "From the measurement to its use",
        )
        .or(0),
        Key::new(
            "sample_rate",
            Quantity::positive(&FREQUENCY),
            "How often it is read. Default: continuously",
        ),
        Key::new(
            "noise",
            Quantity::not_negative(&PURE),
            "Standard deviation of each sample's error, in the signal's unit",
        )
        .or(0),
    ]
}

pub fn block() -> Vec<Key> {
    let polynomial = || {
        Shape::list(
            Quantity::within(&PURE, -1e30, 1e30),
            TransferFunction::MAX_ORDER + 1,
        )
    };
    vec![
        name("It names the block's signal"),
        Key::new(
            "kind",
            Shape::choice(&BLOCK_KINDS),
            "What it does to the sum of its inputs. Default: transfer if it has a denominator, else sum",
        ),
        Key::new(
            "input",
            terms(),
            "Signals and their gains, as { signal = gain }",
        )
        .required(),
        Key::new(
            "numerator",
            polynomial(),
            "Coefficients in s, highest power first",
        )
        .or([1]),
        Key::new(
            "denominator",
            polynomial(),
            "Coefficients in s, highest power first",
        ),
        Key::new(
            "limit",
            Quantity::positive(&PURE),
            "Bound on the size of the output",
        ),
        speeds("Ascending speeds at which gains are given"),
        Key::new(
            "gains",
            Shape::list(Quantity::within(&PURE, 0.0, 1e6), PARTS),
            "A factor on the sum of the inputs, at each of speeds",
        ),
    ]
}
