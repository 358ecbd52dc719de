//! The keys of the hull and of planing surfaces.

use super::{SETTING_ANGLE, SIZE, mirror, name, position};
use crate::document::units::{ANGLE, PURE};
use crate::document::{Key, Quantity, Shape};
use crate::limits::PARTS;
use foilborne_core::craft::Hull;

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
            "Skin-friction coefficient",
        )
        .or(Hull::new(Vec::new()).friction),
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
