//! The keys of a craft file.

mod control;
mod foils;
mod hull;
mod structure;

pub use control::{BLOCK_KINDS, BlockForm, COMMANDS, SENSOR_KINDS};
pub use foils::{LIMIT_LINES, LINEAR_KEYS, SIDES};
pub use structure::WINDAGE_COLUMNS;

use crate::document::units::{ANGLE, INERTIA, LENGTH, MASS, SHARE, SPEED, TIME};
use crate::document::{Key, Quantity, Shape, format_key};
use crate::limits::PARTS;
use foilborne_core::craft::{Craft, CrashLimits, TrimMode};
use std::sync::LazyLock;

pub const TRIM_MODES: [(&str, TrimMode); 4] = [
    ("attitude", TrimMode::Attitude),
    ("controls", TrimMode::Controls),
    ("incidence", TrimMode::Incidence),
    ("none", TrimMode::None),
];

/// Of any one dimension of a craft: beyond it the number is in the wrong unit.
const LONGEST: f64 = 1000.0;
const COORDINATE: Quantity = Quantity::within(&LENGTH, -LONGEST, LONGEST);
const SIZE: Quantity = Quantity::positive_to(&LENGTH, LONGEST);
const FRACTION: Quantity = Quantity::within(&SHARE, 0.0, 1.0);
const SETTING_ANGLE: Quantity = Quantity::within(&ANGLE, -90.0, 90.0);

pub static CRAFT: LazyLock<Shape> = LazyLock::new(|| {
    let parts = |name, keys: Vec<Key>, about| Key::new(name, Shape::list(keys, PARTS), about);
    Shape::Table(vec![
        format_key(),
        Key::new("name", Shape::Text, "What reports call the craft").or("Unnamed craft"),
        Key::new(
            "mass",
            Quantity::positive(&MASS),
            "The mass of the whole craft",
        )
        .required(),
        position("cg", "The centre of gravity").or([0.0; 3]),
        Key::new(
            "inertia",
            inertia(),
            "Moments of inertia about the CG, as { xx = ..., yy = ..., zz = ... }",
        )
        .required(),
        Key::new(
            "flying_height",
            COORDINATE,
            "The origin above still water: the set point, or trim's first guess",
        )
        .required(),
        Key::new(
            "trim",
            Shape::choice(&TRIM_MODES),
            "What trim adjusts. Default: controls if a height sensor is fitted, else attitude",
        ),
        Key::new(
            "section",
            Shape::map(foils::section(), PARTS),
            "Foil sections, by name",
        ),
        parts(
            "foil",
            foils::foil(),
            "Each foil, strut or rudder is a [[foil]] table",
        ),
        parts(
            "surface",
            foils::surface(),
            "Flaps, rudders and all-moving foils, with their servos",
        ),
        parts("sensor", control::sensor(), "The autopilot's instruments"),
        parts(
            "block",
            control::block(),
            "The autopilot's sums, integrators and filters",
        ),
        Key::new(
            "hull",
            hull::hull(),
            "The hull, which carries a craft that has no lifting foils",
        ),
        parts(
            "planing",
            hull::planing(),
            "Planing surfaces that carry load at trim",
        ),
        Key::new("propulsion", structure::propulsion(), "The speed governor").or_defaults(),
        parts(
            "thruster",
            structure::thruster(),
            "Propellers and water jets",
        ),
        Key::new(
            "windage",
            structure::windage(),
            "Air loads over drift angle",
        ),
        parts("point", point(), "Places where accelerations are reported"),
        Key::new(
            "fatigue_exponent",
            Shape::count(1, 20),
            "The slope of the S-N curve that ranges are counted for: 3 for welded metal, about 10 for composites",
        )
        .or(f64::from(Craft::USUAL_FATIGUE_EXPONENT)),
        Key::new("crash", crash(), "When a run counts as crashed").or_defaults(),
        Key::new(
            "effects",
            effects(),
            "Parts of the model that can be switched off",
        )
        .or_defaults(),
    ])
});

/// It comes first in its table, so that paths go by it.
fn name(about: &'static str) -> Key {
    Key::new("name", Shape::Text, about).required()
}

fn position(key: &'static str, about: &'static str) -> Key {
    Key::new(key, Shape::Tuple(&["x", "y", "z"], COORDINATE), about)
}

/// The speeds of a curve whose values another key lists.
fn speeds(about: &'static str) -> Key {
    Key::new(
        "speeds",
        Shape::list(Quantity::within(&SPEED, 0.0, 200.0), PARTS),
        about,
    )
}

fn mirror() -> Key {
    Key::new(
        "mirror",
        Shape::Flag,
        "Adds a mirror image on the other side of y = 0",
    )
    .or(false)
}

fn inertia() -> Vec<Key> {
    let moment = |key, about| Key::new(key, Quantity::positive(&INERTIA), about).required();
    let product = |key, about| Key::new(key, Quantity::any(&INERTIA), about).or(0);
    vec![
        moment("xx", "The moment of inertia in roll"),
        moment("yy", "The moment of inertia in pitch"),
        moment("zz", "The moment of inertia in yaw"),
        product("xy", "The integral of xy dm"),
        product("xz", "The integral of xz dm"),
        product("yz", "The integral of yz dm"),
    ]
}

fn point() -> Vec<Key> {
    vec![
        name("It starts the names of the point's columns"),
        position("position", "Where the point is").required(),
    ]
}

fn crash() -> Vec<Key> {
    let usual = CrashLimits::default();
    vec![
        Key::new(
            "roll",
            Quantity::positive_to(&ANGLE, 180.0),
            "Roll at which the craft is upset",
        )
        .or(usual.roll.to_degrees()),
        Key::new(
            "pitch",
            Quantity::positive_to(&ANGLE, 89.0),
            "Pitch at which the craft is upset",
        )
        .or(usual.pitch.to_degrees()),
        Key::new(
            "speed_fraction",
            FRACTION,
            "Share of the commanded speed below which it is off its foils",
        )
        .or(usual.speed_fraction),
        Key::new(
            "hull_time",
            Quantity::positive(&TIME),
            "Longest unbroken hull contact. Default: 5 sqrt(hull length / g)",
        ),
    ]
}

fn effects() -> Vec<Key> {
    let effects = [
        ("finite_span", "Aspect-ratio lift loss and induced drag"),
        ("free_surface", "Lift loss and wave drag near the surface"),
        ("unsteady_lift", "The lag of lift behind angle of attack"),
        ("added_mass", "The inertia of the water around the foils"),
        ("downwash", "The wake of forward foils at those behind"),
        ("ventilation", "Air drawn down from the surface"),
        ("cavitation", "Vapour on the foils"),
    ];
    effects
        .map(|(key, about)| Key::new(key, Shape::Flag, about).or(true))
        .into()
}
