//! The names and units of a spectrum table's columns.

use crate::FOOT;
use crate::Fault;
use crate::sheet::{Column, Columns, DEGREES, Quantity, quoted, squash};
use std::f64::consts::{PI, TAU};

pub(super) const HEADER: &str = "head the columns \"frequency (Hz),density (m2/Hz)\" or \"frequency (rad/s),density (m2 s/rad)\"";

pub(super) const FREQUENCY: Quantity = Quantity {
    names: &[
        "frequency",
        "freq",
        "f",
        "omega",
        "w",
        "wavefrequency",
        "angularfrequency",
        "frequencyf",
        "frequencies",
    ],
    units: &[
        (&["hz", "hertz", "1s"], 1.0),
        (&["rads", "radsec", "rads1", "radps"], 1.0 / TAU),
    ],
};
/// Sizes are in m²/Hz, or m²/Hz/degree.
pub(super) const DENSITY: Quantity = Quantity {
    names: &[
        "density",
        "s",
        "sf",
        "sw",
        "somega",
        "e",
        "ef",
        "efth",
        "spectrum",
        "spec",
        "psd",
        "energy",
        "spectraldensity",
        "variancedensity",
        "energydensity",
        "vadens",
        "variance",
        "wavespectrum",
        "energyspectrum",
        "spectralenergy",
        "spectralenergydensity",
        "spectraldensitys",
        "spectraldensitysf",
        "powerspectraldensity",
        "spectralwavedensity",
        "densitys",
        "c11",
    ],
    units: &[
        (
            &[
                "m2hz",
                "m2hz1",
                "m2s",
                "m2sec",
                "m2hzdeg",
                "m2hzdegr",
                "m2sdeg",
                "m2hzdegree",
            ],
            1.0,
        ),
        (
            &["m2srad", "m2rads", "m2srad1", "m2secrad", "m2radsec"],
            TAU,
        ),
        (&["ft2hz", "ft2s", "ft2sec"], FOOT * FOOT),
        (&["ft2srad", "ft2rads"], FOOT * FOOT * TAU),
        (&["cm2hz", "cm2s"], 1e-4),
        (&["m2hzrad"], PI / 180.0),
        (&["m2srad2", "m2sradrad"], TAU * PI / 180.0),
    ],
};
pub(super) const COMING_FROM: Quantity = angle(&[
    "comingfrom",
    "from",
    "directionfrom",
    "dirfrom",
    "fromdirection",
    "directioncomingfrom",
    "ndir",
]);
pub(super) const GOING_TO: Quantity = angle(&[
    "goingto",
    "to",
    "towards",
    "directionto",
    "dirto",
    "todirection",
    "directiongoingto",
]);
pub(super) const UNSTATED: Quantity =
    angle(&["direction", "dir", "theta", "meandirection", "heading"]);
pub(super) const SPREAD: Quantity = angle(&["spread", "spreading", "dspr", "directionalspread"]);
pub(super) const RECORD: Quantity =
    Quantity::plain(&["time", "date", "datetime", "timestamp", "timeutc", "record"]);

const fn angle(names: &'static [&'static str]) -> Quantity {
    Quantity {
        names,
        units: DEGREES,
    }
}

/// Either column's unit settles the other's, and so does the symbol f or ω.
pub(super) fn inferred_factors(
    table: &Columns,
    frequency: &Column,
    density: &Column,
) -> Result<[f64; 2], Fault> {
    let heading = table.heading(frequency);
    let name = squash(heading);
    let angular = if let Some(scale) = frequency.scale() {
        scale != 1.0
    } else if name.starts_with("omega") || name.starts_with("angular") {
        true
    } else if density.unit.contains("hz") || name == "f" {
        false
    } else if density.unit.contains("rad") {
        true
    } else {
        return Err(Fault::at(
            table.line,
            format!("{} could be in Hz or rad/s", quoted(heading)),
        )
        .help(HEADER));
    };
    // m² s is written both for m²/Hz and for m² per rad/s.
    let follows = !density.unit.contains("hz") && !density.unit.contains("rad");
    Ok([
        if angular && frequency.scale().is_none() {
            1.0 / TAU
        } else {
            1.0
        },
        if angular && follows { TAU } else { 1.0 },
    ])
}

/// Whether densities in this column are per degree or radian of direction.
pub(super) fn is_per_angle(density: &Column) -> bool {
    let unit = &density.unit;
    unit.contains("deg")
        || ["hzrad", "rad2", "radrad"]
            .iter()
            .any(|end| unit.ends_with(end))
}
