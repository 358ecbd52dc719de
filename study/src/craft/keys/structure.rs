//! The keys of propulsion and windage.

use super::{SIZE, mirror, position, speeds};
use crate::document::units::{ANGLE, AREA, FORCE, PER_SECOND, POWER, PURE, SHARE, TIME};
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
        Key::new(
            "name",
            Shape::Text,
            "It names the thruster in failures and sweeps",
        ),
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
            "The greatest thrust of one unit. It is needed unless thrusts are given",
        ),
        Key::new(
            "power",
            Quantity::positive(&POWER),
            "Shaft power of one unit, which holds its thrust to efficiency x power / speed",
        ),
        Key::new(
            "efficiency",
            Quantity::positive_to(&SHARE, 1.0),
            "Thrust times speed, over the shaft power. It is needed with power. Default: 0.6",
        ),
        speeds("Ascending speeds at which thrusts are given"),
        Key::new(
            "thrusts",
            Shape::list(Quantity::not_negative(&FORCE), PARTS),
            "The greatest thrust of one unit, at each of speeds",
        ),
        Key::new(
            "diameter",
            SIZE,
            "Of the propeller or intake. With it, thrust is lost as that leaves the water",
        ),
        position(
            "intake",
            "The centre of the propeller or intake. Default: position",
        ),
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
