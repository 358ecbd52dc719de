//! The keys of propulsion and windage.

use super::{SIZE, mirror, position};
use crate::document::units::{ANGLE, AREA, FORCE, PER_SECOND, PURE, TIME};
use crate::document::{Key, Quantity, Shape};
use crate::limits::PARTS;
use foilborne_core::craft::Propulsion;

/// In the order of the model's coefficients.
pub const WINDAGE_COLUMNS: [(&str, &str); 6] = [
    ("cx", "Force forward, at each drift angle"),
    ("cy", "Force to starboard, at each drift angle"),
    ("cz", "Force down, at each drift angle"),
    ("ck", "Moment in roll, at each drift angle"),
    ("cm", "Moment in pitch, at each drift angle"),
    ("cn", "Moment in yaw, at each drift angle"),
];

pub fn propulsion() -> Vec<Key> {
    let usual = Propulsion::new(Vec::new());
    vec![
        Key::new(
            "speed_gain",
            Quantity::not_negative(&PER_SECOND),
            "Acceleration asked for per unit of speed error; 0 keeps the trimmed thrust",
        )
        .or(usual.speed_gain),
        Key::new(
            "integral_time",
            Quantity::positive(&TIME),
            "Integral time of the governor",
        )
        .or(usual.integral_time),
        Key::new(
            "lag",
            Quantity::positive(&TIME),
            "Time constant of the thrust",
        )
        .or(usual.lag),
    ]
}

pub fn thruster() -> Vec<Key> {
    vec![
        position("position", "Where the thrust acts").required(),
        Key::new(
            "inclination",
            Quantity::within(&ANGLE, -60.0, 60.0),
            "The angle of the thrust above the x axis",
        )
        .or(0),
        Key::new(
            "max_thrust",
            Quantity::positive(&FORCE),
            "The greatest thrust of one unit",
        )
        .required(),
        mirror(),
    ]
}

pub fn windage() -> Vec<Key> {
    let column = |(key, about)| {
        Key::new(
            key,
            Shape::list(Quantity::within(&PURE, -100.0, 100.0), PARTS),
            about,
        )
    };
    let mut keys = vec![
        Key::new(
            "area",
            Quantity::positive(&AREA),
            "The reference area of the coefficients",
        )
        .required(),
        Key::new(
            "length",
            SIZE,
            "The reference length of the moment coefficients",
        )
        .required(),
        position(
            "position",
            "The point that the moments refer to. Default: the CG",
        ),
        Key::new(
            "drift",
            Shape::list(Quantity::within(&ANGLE, 0.0, 180.0), PARTS),
            "Ascending angles of the apparent wind: 0 from ahead, 90 from starboard",
        )
        .required(),
    ];
    keys.extend(WINDAGE_COLUMNS.map(column));
    keys
}
