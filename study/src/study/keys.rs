//! The keys of a study file.

use crate::document::units::{
    ANGLE, ANGULAR_RATE, DENSITY, FREQUENCY, LENGTH, PRESSURE, PURE, SHARE, SPEED, TIME,
};
use crate::document::{Key, Quantity, Shape, format_key};
use crate::sweep::{LEAVE_OUT, STANDARD_AXES, StandardAxis};
use crate::vocabulary::{AMPLITUDES, BEARING, CRAFT_SPEED, FAMILIES, PERIODS, WIND_SPEED};
use crate::{assessment, limits};
use foilborne_core::{Freedoms, Water};
use std::sync::LazyLock;

/// In the order of [`Freedoms`].
pub const RATES: [&str; 6] = [
    "surge_rate",
    "sway_rate",
    "heave_rate",
    "roll_rate",
    "pitch_rate",
    "yaw_rate",
];

pub static STUDY: LazyLock<Shape> = LazyLock::new(|| {
    let span_of_time = |least| Quantity::within(&TIME, least, limits::SECONDS);
    let mut keys = vec![
        format_key(),
        Key::new(
            "craft",
            Shape::Text,
            "The path of the craft file, from this file",
        )
        .required(),
        Key::new("seed", Shape::Seed, "Chooses the random seas").or(1),
        Key::new(
            "runs",
            runs(),
            "Random seas for each condition, or { min, max }. Default: 32, or 1 if the sea is not random",
        ),
        Key::new(
            "manoeuvre",
            Shape::Choice(vec!["cruise", "take-off", "landing"]),
            "What each run does: fly on, rise from rest to the study's speed, or stop from it",
        )
        .or("cruise"),
        Key::new(
            "throttle_time",
            span_of_time(0.0),
            "How long the throttle takes to open in a take-off, or to close in a landing",
        )
        .or(5),
        Key::new(
            "stop_speed",
            Quantity::positive(&SPEED),
            "The speed at which a landing is over. Default: a tenth of the study's",
        ),
        Key::new(
            "duration",
            Quantity::positive_to(&TIME, limits::SECONDS),
            "Counted time of a run, after settle. In a take-off or landing the default is 3 min",
        )
        .or("30 min"),
        Key::new(
            "settle",
            span_of_time(0.0),
            "Time flown before counting starts. Default: 1 min, or 0 with [initial]",
        ),
        Key::new(
            "free",
            Shape::list(Shape::Choice(Freedoms::NAMES.into()), 12),
            "The freedoms that are not held",
        )
        .or(Freedoms::NAMES),
        Key::new(
            "step",
            Quantity::positive(&TIME),
            "The time step. Default: from the craft's fastest mode and the sea",
        ),
        Key::new("water", water(), "The water's properties").or_defaults(),
        Key::new("sea", sea(), "The waves. Without it the water is calm").or_defaults(),
        Key::new(
            "swell",
            swell(),
            "A second wave system, from its own direction",
        )
        .or_defaults(),
        Key::new(
            "wind",
            wind(),
            "A steady wind, which acts on the craft's windage",
        )
        .or_defaults(),
        Key::new(
            "initial",
            initial(),
            "A departure from trim at the start of each run",
        )
        .or_defaults(),
        Key::new(
            "schedule",
            Shape::list(order(), limits::PARTS),
            "Commands given during each run",
        ),
        Key::new(
            "failure",
            Shape::list(super::failures::keys(), limits::PARTS),
            "Each is flown in every condition, beside the intact craft",
        ),
        Key::new(
            "rare",
            super::rare::keys(),
            "Estimates a rate far too low to see in plain runs, in every condition",
        ),
        Key::new(
            "sweep",
            sweep(),
            "Every combination is a condition; it needs at least speed",
        )
        .required(),
    ];
    keys.extend(assessment::keys());
    keys.extend(super::tuning::keys());
    Shape::Table(keys)
});

fn runs() -> Shape {
    let count = || Shape::count(1, limits::RUNS);
    let adaptive = vec![
        Key::new("min", count(), "Runs that every condition gets").required(),
        Key::new("max", count(), "The most runs that a condition gets").required(),
        Key::new(
            "precision",
            Quantity::positive_to(&SHARE, 1.0),
            "Also stop once the 95% intervals are within this share of the estimates",
        ),
    ];
    Shape::either(count(), adaptive)
}

fn water() -> Vec<Key> {
    let usual = Water::default();
    vec![
        Key::new(
            "density",
            Quantity::within(&DENSITY, 500.0, 2000.0),
            "Its density",
        )
        .or(usual.density),
        Key::new(
            "depth",
            Quantity::positive(&LENGTH),
            "Its depth. Default: deep",
        ),
        Key::new(
            "vapour_pressure",
            Quantity::within(&PRESSURE, 0.0, 1e5),
            "The pressure at which it cavitates",
        )
        .or(usual.vapour_pressure),
    ]
}

fn single(axis: &StandardAxis) -> Key {
    Key::new(axis.key, axis.quantity, axis.about)
}

fn wave_shape() -> [Key; 3] {
    [
        Key::new(
            "gamma",
            Quantity::within(&PURE, 1.0, 50.0),
            "JONSWAP's peak enhancement",
        )
        .or(3.3),
        Key::new(
            "spreading",
            Shape::Choice(vec!["none", "cos2", "cos-2s", "martin"]),
            "How the waves are spread over direction",
        )
        .or("none"),
        Key::new(
            "s",
            Quantity::positive_to(&PURE, 1000.0),
            "The exponent of cos-2s spreading",
        )
        .or(10),
    ]
}

fn sea() -> Vec<Key> {
    let band = Shape::Tuple(&["low", "high"], Quantity::within(&FREQUENCY, 0.0, 1e4));
    let mut keys = vec![
        Key::new(
            "spectrum",
            Shape::choice(&FAMILIES),
            "The kind of sea; with a file, it is measured",
        )
        .or("jonswap"),
    ];
    keys.extend(wave_shape());
    keys.extend([
        Key::new(
            "components",
            Shape::count(1, limits::COMPONENTS),
            "Sinusoids in each run's sea, swell included",
        )
        .or(512),
        Key::new(
            "amplitudes",
            Shape::choice(&AMPLITUDES),
            "Whether their amplitudes are fixed or random",
        )
        .or("fixed"),
        Key::new(
            "frequency_range",
            band,
            "The band that they lie in; they are scaled to the stated Hs",
        ),
        Key::new(
            "file",
            Shape::Text,
            "An NDBC, SWAN, NetCDF or CSV file of spectra; each record is a sea",
        ),
        Key::new(
            "location",
            Shape::list(Shape::count(1, 1 << 32), limits::AXIS_VALUES),
            "Only these of the file's places, counted from 1",
        ),
        crate::near::key(),
        Key::new(
            "start",
            Shape::Text,
            "Only records from this date or time on, such as \"2020-06-01 12:00\"",
        ),
        Key::new(
            "end",
            Shape::Text,
            "Only records up to and including this date or time",
        ),
        Key::new(
            "every",
            Shape::count(1, 1 << 32),
            "Only every so many records",
        )
        .or(1),
    ]);
    keys.extend(
        STANDARD_AXES
            .iter()
            .filter(|axis| axis.may_be_in_sea())
            .map(single),
    );
    keys
}

fn direction() -> [Key; 2] {
    [
        Key::new(
            "heading",
            BEARING,
            "The direction that it travels, clockwise from the bow, whatever the sea's",
        ),
        Key::new(
            "offset",
            BEARING,
            "The direction that it travels, clockwise from the sea's; they turn together",
        )
        .or(0),
    ]
}

fn swell() -> Vec<Key> {
    let states_size = |axis: &&StandardAxis| {
        axis.key == "hs" || PERIODS.iter().any(|period| period.0 == axis.key)
    };
    let size = STANDARD_AXES.iter().filter(states_size).map(single);
    size.chain(wave_shape()).chain(direction()).collect()
}

fn wind() -> Vec<Key> {
    let speed = Key::new(
        "speed",
        WIND_SPEED,
        "Its speed. Default: the sea's wind_speed",
    );
    std::iter::once(speed).chain(direction()).collect()
}

fn initial() -> Vec<Key> {
    let abouts = [
        "Forward",
        "To starboard",
        "Upwards",
        "Starboard side down",
        "Bow up",
        "Bow to starboard",
    ];
    let key = |names: [&'static str; 6], quantities: [Quantity; 2]| {
        (0..6).map(move |index| Key::new(names[index], quantities[index / 3], abouts[index]).or(0))
    };
    let displacements = key(
        Freedoms::NAMES,
        [
            Quantity::within(&LENGTH, -1e3, 1e3),
            Quantity::within(&ANGLE, -180.0, 180.0),
        ],
    );
    let rates = key(
        RATES,
        [
            Quantity::within(&SPEED, -200.0, 200.0),
            Quantity::within(&ANGULAR_RATE, -1e4, 1e4),
        ],
    );
    displacements.chain(rates).collect()
}

fn order() -> Vec<Key> {
    let at = Key::new(
        "at",
        Quantity::not_negative(&TIME),
        "When the command is given, in counted time",
    );
    [vec![at.required()], commands()].concat()
}

pub(super) fn commands() -> Vec<Key> {
    let attitude = Quantity::within(&ANGLE, -60.0, 60.0);
    vec![
        Key::new(
            "over",
            Quantity::not_negative(&TIME),
            "How long the set point takes to get there",
        )
        .or(0),
        Key::new(
            "height",
            Quantity::any(&LENGTH),
            "The new height, above that at trim",
        ),
        Key::new("pitch", attitude, "The new pitch, bow up from that at trim"),
        Key::new("roll", attitude, "The new roll, starboard side down"),
        Key::new("speed", CRAFT_SPEED, "The new speed"),
        Key::new(
            "speed_change",
            Quantity::any(&SPEED),
            "The new speed, less the condition's",
        ),
        Key::new(
            "turn_rate",
            Quantity::within(&ANGULAR_RATE, -180.0, 180.0),
            "The new rate of turn, to starboard",
        ),
        Key::new(
            "turn",
            Shape::Choice(vec!["flat", "coordinated"]),
            "Whether the craft stays level or banks into the turn",
        )
        .or("flat"),
    ]
}

fn sweep() -> Shape {
    let key = |axis: &StandardAxis| {
        let key = Key::new(axis.key, Shape::Series(axis.quantity), axis.about);
        if axis.key == "speed" {
            key.required()
        } else {
            key
        }
    };
    let leave_out = Key::new(
        "leave_out",
        Shape::list(Shape::choice(&LEAVE_OUT), LEAVE_OUT.len()),
        "Seas not to fly: those steeper than real ones, or absent from the scatter table",
    );
    Shape::OpenTable(STANDARD_AXES.iter().map(key).chain([leave_out]).collect())
}
