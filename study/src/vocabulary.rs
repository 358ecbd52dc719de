//! The choices and ranges that the study's keys share with the code that reads them.

use crate::document::Quantity;
use crate::document::units::{ANGLE, SPEED};
use foilborne_core::sea::{Amplitudes, Period};

/// The kinds of sea that `spectrum` names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Jonswap,
    Bretschneider,
    PiersonMoskowitz,
    Neumann,
    Regular,
    Measured,
}

pub const FAMILIES: [(&str, Family); 6] = [
    ("jonswap", Family::Jonswap),
    ("bretschneider", Family::Bretschneider),
    ("pierson-moskowitz", Family::PiersonMoskowitz),
    ("neumann", Family::Neumann),
    ("regular", Family::Regular),
    ("measured", Family::Measured),
];

pub const AMPLITUDES: [(&str, Amplitudes); 2] = [
    ("fixed", Amplitudes::Fixed),
    ("rayleigh", Amplitudes::Rayleigh),
];

pub const PERIODS: [(&str, Period); 4] = [
    ("tp", Period::Tp),
    ("tz", Period::Tz),
    ("tm01", Period::Tm01),
    ("te", Period::Te),
];

pub const BEARING: Quantity = Quantity::within(&ANGLE, -360.0, 360.0);
pub const CRAFT_SPEED: Quantity = Quantity::positive_to(&SPEED, 200.0);
pub const WIND_SPEED: Quantity = Quantity::within(&SPEED, 0.0, 100.0);
