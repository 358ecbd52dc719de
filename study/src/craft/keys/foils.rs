//! The keys of sections, foils and control surfaces.

use super::control::terms;
use super::{FRACTION, LONGEST, SETTING_ANGLE, SIZE, mirror, name, position};
use crate::document::units::{
    ANGLE, ANGULAR_RATE, LENGTH, PER_ANGLE, PER_LENGTH, PURE, SHARE, SPEED, TIME,
};
use crate::document::{Key, Quantity, Shape};
use crate::limits::{PANELS, PARTS};
use foilborne_core::craft::{Coefficients, LinearSection, Section, Side};

/// The keys that a polar or a table takes the place of.
pub const LINEAR_KEYS: [&str; 5] = ["lift_slope", "cl0", "cd0", "cm0", "stall_angle"];

pub const LIMIT_LINES: [&str; 4] = [
    "positive_unwet",
    "positive_rewet",
    "negative_unwet",
    "negative_rewet",
];

pub const SIDES: [(&str, Side); 4] = [
    ("both", Side::Both),
    ("port", Side::Port),
    ("starboard", Side::Starboard),
    ("opposed", Side::Opposed),
];

const COEFFICIENT: Quantity = Quantity::within(&PURE, -10.0, 10.0);
const ACUTE: Quantity = Quantity::positive_to(&ANGLE, 90.0);

pub fn section() -> Vec<Key> {
    let linear = LinearSection::default();
    let usual = Section::new(Coefficients::Linear(linear));
    vec![
        Key::new(
            "lift_slope",
            Quantity::within(&PER_ANGLE, 0.0, 30.0),
            "Slope of the lift curve. Default: 2 pi",
        ),
        Key::new(
            "cl0",
            COEFFICIENT,
            "Lift coefficient at zero angle of attack",
        )
        .or(linear.cl0),
        Key::new(
            "cd0",
            Quantity::within(&PURE, 0.0, 10.0),
            "Profile drag coefficient. Default: 0.008, and more or less with the thickness",
        ),
        Key::new(
            "cm0",
            COEFFICIENT,
            "Moment coefficient about the quarter chord, nose up",
        )
        .or(linear.cm0),
        Key::new(
            "stall_angle",
            ACUTE,
            "Angle of attack at which the flow starts to separate. Default: 14 deg, and later on a stubby foil",
        ),
        Key::new(
            "polar",
            Shape::Text,
            "A polar file, in place of the straight lift curve",
        ),
        Key::new(
            "table",
            Shape::Text,
            "A file of coefficients measured on the whole foil, fully wetted",
        ),
        Key::new(
            "cavitated_table",
            Shape::Text,
            "The same for cavitated or ventilated flow",
        ),
        Key::new(
            "thickness",
            Quantity::positive_to(&SHARE, 1.0),
            "Thickness over chord",
        )
        .or(usual.thickness),
        Key::new(
            "ventilation_angle",
            ACUTE,
            "Angle of attack beyond which air is drawn down. Default: 14.5 deg",
        ),
        Key::new(
            "rewetting_angle",
            Quantity::within(&ANGLE, 0.0, 90.0),
            "Angle of attack below which it wets again. Default: from its speed and depth",
        ),
        Key::new(
            "spray_drag",
            Quantity::within(&PURE, 0.0, 10.0),
            "Drag where it cuts the surface, over dynamic pressure and the square of its thickness",
        )
        .or(usual.spray_drag),
        Key::new(
            "junction_drag",
            Quantity::within(&PURE, 0.0, 10.0),
            "The same for a T junction with another foil. Default: from the thickness",
        ),
        Key::new(
            "limits",
            limits(),
            "Measured limits of wetted flow, in place of the estimates",
        ),
    ]
}

fn limits() -> Vec<Key> {
    let line = |key| {
        let keys = vec![
            Key::new(
                "intercept",
                Shape::list(COEFFICIENT, PARTS),
                "Its lift coefficient at zero depth and angle: one, or one for each speed",
            )
            .required(),
            Key::new(
                "per_depth",
                Quantity::any(&PER_LENGTH),
                "Its change with depth",
            )
            .or(0),
        ];
        Key::new(
            key,
            keys,
            "A limit line, as { intercept = ..., per_depth = ... }",
        )
        .required()
    };
    let mut keys = vec![
        Key::new(
            "speeds",
            Shape::list(Quantity::not_negative(&SPEED), PARTS),
            "Ascending speeds at which the intercepts are given",
        ),
        Key::new(
            "per_angle",
            Quantity::any(&PER_ANGLE),
            "Change of every limit with angle of attack",
        )
        .or(0),
    ];
    keys.extend(LIMIT_LINES.map(line));
    keys
}

pub fn foil() -> Vec<Key> {
    let tapered = Shape::Tuple(&["root", "tip"], Quantity::within(&LENGTH, 0.0, LONGEST));
    vec![
        name("It names the foil in results, sweeps and control surfaces"),
        position("root", "The start of the quarter-chord line").required(),
        position("tip", "The end of the quarter-chord line").required(),
        Key::new(
            "chord",
            Shape::either(SIZE, tapered),
            "The chord, or [root, tip]",
        )
        .required(),
        mirror(),
        Key::new(
            "panels",
            Shape::count(1, PANELS as u64),
            "Panels on each side",
        )
        .or(4),
        Key::new(
            "incidence",
            SETTING_ANGLE,
            "Positive lifts upwards, or pushes a vertical foil to starboard",
        )
        .or(0),
        Key::new(
            "section",
            Shape::Text,
            "The name of a [section.NAME]. Default: a thin symmetric section",
        ),
        Key::new(
            "fences",
            Shape::list(FRACTION, PARTS),
            "Ventilation fences, as fractions of the way from root to tip",
        ),
        Key::new(
            "pierces",
            Shape::Flag,
            "Whether it is meant to cut the surface, which decides what counts as a broach. Default: from its depths at trim",
        ),
        Key::new(
            "attached",
            Shape::list(Shape::Choice(vec!["root", "tip"]), 2),
            "The ends that the hull holds, for the loads in the structure. Default: from the shape",
        ),
        Key::new(
            "aspect_ratio",
            Quantity::positive(&PURE),
            "Effective aspect ratio. Default: from the wetted geometry",
        ),
        Key::new(
            "pivot",
            pivot(),
            "Lets the foil turn freely under a constant torque",
        ),
    ]
}

fn pivot() -> Vec<Key> {
    vec![
        Key::new(
            "arm",
            Quantity::positive(&PURE),
            "Chords from the pivot aft to the centre of lift in deep water",
        )
        .required(),
        Key::new(
            "centre_shift",
            Quantity::any(&PURE),
            "Chords that the centre of lift has moved aft at the surface",
        )
        .or(0),
        Key::new(
            "shift_depth",
            Quantity::positive(&PURE),
            "Depth in chords over which that shift falls by a factor of e",
        )
        .or(1),
    ]
}

pub fn surface() -> Vec<Key> {
    let travel = Shape::either(ACUTE, Shape::Tuple(&["min", "max"], SETTING_ANGLE));
    vec![
        name("It names the surface in time histories and sweeps"),
        Key::new("foil", Shape::Text, "The name of the foil that it is on").required(),
        Key::new(
            "side",
            Shape::choice(&SIDES),
            "Which halves of a mirrored foil it moves",
        )
        .or("both"),
        Key::new(
            "span",
            Shape::Tuple(&["start", "end"], FRACTION),
            "Its extent, as fractions of the way from root to tip",
        )
        .or([0, 1]),
        Key::new(
            "kind",
            Shape::Choice(vec!["flap", "incidence"]),
            "A trailing-edge flap, or the whole section turning",
        )
        .or("flap"),
        Key::new(
            "chord_fraction",
            Quantity::positive_to(&SHARE, 1.0),
            "A flap's share of the chord",
        )
        .or(0.25),
        Key::new(
            "axis",
            FRACTION,
            "Where the whole section turns, as a share of the chord from the leading edge; for its hinge moment",
        )
        .or(0.25),
        Key::new(
            "effectiveness",
            Quantity::positive_to(&PURE, 2.0),
            "A flap's equivalent angle of attack per deflection. Default: from thin-aerofoil theory",
        ),
        Key::new(
            "lag",
            Quantity::positive(&TIME),
            "Time constant of the servo",
        )
        .or(0.05),
        Key::new(
            "rate_limit",
            Quantity::positive(&ANGULAR_RATE),
            "The servo's greatest rate",
        )
        .or(60),
        Key::new(
            "travel",
            travel,
            "The greatest deflection either way, or [min, max]",
        )
        .or(20),
        Key::new(
            "command",
            terms(),
            "Signals and their gains, summed to the change from the trimmed deflection in degrees",
        ),
    ]
}
