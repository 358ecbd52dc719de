//! The keys of the hull and of planing surfaces.

use super::{SETTING_ANGLE, SIZE, mirror, name, position};
use crate::document::units::{ANGLE, FORCE, PURE, SPEED};
use crate::document::{Key, Quantity, Shape};
use crate::limits::PARTS;

fn beam() -> Key {
    Key::new("beam", SIZE, "The breadth between the chines").required()
}

pub fn hull() -> Vec<Key> {
    let station = vec![
        position("keel", "The lowest point of the section").required(),
        beam(),
        Key::new(
            "dead_rise",
            Quantity::positive_to(&ANGLE, 89.0),
            "The angle of the bottom above the horizontal",
        )
        .required(),
        Key::new(
            "length",
            SIZE,
            "The length of hull that it stands for. Default: half-way to its neighbours",
        ),
        mirror(),
    ];
    vec![
        Key::new(
            "station",
            Shape::list(station, PARTS),
            "Each cross-section is a [[hull.station]] table",
        )
        .required(),
        Key::new(
            "clear_margin",
            SIZE,
            "A hull hit ends when every station is this far clear. Default: a fiftieth of the beam",
        ),
        Key::new(
            "friction",
            Quantity::within(&PURE, 0.0, 1.0),
            "Skin-friction coefficient. Default: by Reynolds number, and at least 0.0025",
        ),
        Key::new(
            "resistance",
            Shape::Table(resistance()),
            "Measured drag in calm water, in place of the computed",
        ),
    ]
}

fn resistance() -> Vec<Key> {
    let list = |quantity| Shape::list(quantity, PARTS);
    vec![
        Key::new(
            "speeds",
            list(Quantity::not_negative(&SPEED)),
            "Ascending speeds",
        )
        .required(),
        Key::new(
            "loads",
            list(Quantity::positive(&FORCE)),
            "Ascending weights that the hull carries",
        )
        .required(),
        Key::new(
            "drag",
            Shape::list(list(Quantity::not_negative(&FORCE)), PARTS),
            "A row for each load, of the hull's drag at each speed",
        )
        .required(),
    ]
}

pub fn planing() -> Vec<Key> {
    vec![
        name("It names the surface in trim tables and sweeps"),
        position("stern", "The aft end of its keel").required(),
        Key::new("length", SIZE, "The length of its keel").required(),
        beam(),
        Key::new(
            "dead_rise",
            Quantity::within(&ANGLE, 0.0, 89.0),
            "The angle of the bottom above the horizontal",
        )
        .required(),
        Key::new("incidence", SETTING_ANGLE, "The angle of its keel, bow up").required(),
        mirror(),
    ]
}
