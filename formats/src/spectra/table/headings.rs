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
        (&["Hz", "hertz", "1s"], 1.0),
        (&["rad/s", "radsec", "rads1", "radps"], 1.0 / TAU),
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
                "m2/Hz",
                "mmhz",
                "m2hz1",
                "m2s",
                "m2sec",
                "m2hzdeg",
                "m2hzdegr",
                "m2sdeg",
                "m2hzdegree",
                "m2sdegree",
                "m2sdeg1",
                "m2sdegree1",
                "m2hz1deg1",
                "m2hz1degree1",
            ],
            1.0,
        ),
        (
            &["m2 s/rad", "m2rads", "m2srad1", "m2secrad", "m2radsec"],
            TAU,
        ),
        (&["ft2/Hz", "ft2s", "ft2sec"], FOOT * FOOT),
        (&["ft2 s/rad", "ft2rads"], FOOT * FOOT * TAU),
        (&["cm2/Hz", "cm2s"], 1e-4),
        (&["m2/Hz/rad", "m2hz1rad1"], PI / 180.0),
        (&["m2 s/rad2", "m2sradrad"], TAU * PI / 180.0),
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
    "dmean",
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

/// Either column's unit settles the other's, and so does the symbol f or ω in either heading.
pub(super) fn inferred_factors(
    table: &Columns,
    frequency: &Column,
    density: &Column,
) -> Result<[f64; 2], Fault> {
    let heading = table.heading(frequency);
    let name = squash(heading);
    let of_density = squash(table.heading(density));
    let is_of = |symbols: &[&str]| {
        symbols.iter().any(|symbol| {
            of_density
                .strip_suffix(&density.unit)
                .is_some_and(|name| name.ends_with(symbol))
        })
    };
    let (of_hertz, of_radians) = (is_of(&["sf", "ef"]), is_of(&["sw", "omega"]));
    let angular = if let Some(scale) = frequency.scale() {
        scale != 1.0
    } else if name.starts_with("omega") || name.starts_with("angular") {
        true
    } else if density.unit.contains("hz") || name == "f" || of_hertz {
        false
    } else if density.unit.contains("rad") || of_radians {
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
        if follows && (of_radians || (angular && !of_hertz)) {
            TAU
        } else {
            1.0
        },
    ])
}

/// Whether densities in this column are per degree or radian of direction.
pub(super) fn is_per_angle(density: &Column) -> bool {
    let unit = &density.unit;
    unit.contains("deg")
        || ["hzrad", "hz1rad1", "rad2", "radrad"]
            .iter()
            .any(|end| unit.ends_with(end))
}

/// On a grid of directions over frequencies in Hz, m² s/rad is per hertz and per radian of direction,
/// as the CF conventions have it. Gives the factor that then makes up for its usual meaning.
pub(super) fn as_on_a_grid(frequency: &Column, density: &Column, inferred: f64) -> Option<f64> {
    let in_hertz = frequency.scale().unwrap_or(inferred) == 1.0;
    let is_cf = in_hertz && ["m2srad", "m2srad1"].contains(&density.unit.as_str());
    (is_per_angle(density).then_some(1.0)).or(is_cf.then_some(PI / 180.0 / TAU))
}
