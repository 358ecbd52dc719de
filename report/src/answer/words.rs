//! The figures of a setting as people read them, in the units of their study file.

use foilborne_core::sea::Sea;
use foilborne_results::{Analysis, Clearance, Estimate, Lies, Setting};
use foilborne_study::words::{Unit, significant};
use foilborne_study::{Role, Study};

/// What the height of a sea is called.
pub fn height_name(study: &Study) -> &'static str {
    match study.highest_sea() {
        Sea::Regular { .. } => "wave height",
        _ => "Hs",
    }
}

/// The unit that the study gives its wave heights in.
pub fn height_unit(study: &Study) -> Unit {
    let mut axes = study.axes().iter();
    let axis = axes.find(|axis| axis.role == Role::Height && axis.unit == "m");
    axis.map_or(
        Unit {
            name: "m",
            size: 1.0,
        },
        |axis| study.unit_of(axis),
    )
}

/// A height as it was typed, or to three figures if it was worked out.
pub fn height(value: f64) -> String {
    match foilborne_study::words::setting(value) {
        typed if typed.len() <= 5 => typed,
        _ => significant(value),
    }
}

/// An interval's ends in words; either may be open.
pub fn range([low, high]: [Option<f64>; 2]) -> String {
    match [low, high].map(|end| end.filter(|end| end.is_finite()).map(significant)) {
        [Some(low), Some(high)] => format!("{low} to {high}"),
        [Some(low), None] => format!("{low} or more"),
        [None, Some(high)] => format!("{high} or less"),
        [None, None] => "not bounded".to_owned(),
    }
}

/// Without its unit: `2.31`, or a bound such as `> 4`.
pub fn limit(lies: Lies, metres: f64, unit: Unit) -> String {
    match lies {
        Lies::WithinSweep => significant(metres / unit.size),
        Lies::BelowSweep => format!("< {}", height(metres / unit.size)),
        Lies::AboveSweep => format!("> {}", height(metres / unit.size)),
        Lies::NotFlown => "?".to_owned(),
    }
}

pub fn interval(clearance: &Clearance, unit: Unit) -> String {
    range([clearance.low, clearance.high].map(|end| Some(end? / unit.size)))
}

/// Without their unit: `12.0`, or a bound such as `> 3.10` if no crash was seen.
pub fn hours_between(crashes: Estimate) -> String {
    match crashes.value {
        0.0 => format!("> {}", significant(1.0 / crashes.high)),
        rate => significant(1.0 / rate),
    }
}

/// Its speed, craft and environment.
pub fn setting(study: &Study, setting: &Setting) -> String {
    let places = study
        .axes()
        .iter()
        .zip(study.coordinates(setting.condition));
    let swept = places.filter(|(axis, _)| axis.role == Role::Environment && axis.values.len() > 1);
    let environment = swept.map(|(axis, place)| {
        let unit = study.unit_of(axis);
        let value = unit.setting(axis.values[place]);
        format!("{} {value} {}", axis.key, unit.name)
            .trim_end()
            .to_owned()
    });
    let design = study.describe_design(setting.condition);
    Vec::from_iter([design].into_iter().chain(environment)).join(", ")
}

/// How far it is behind the best, and whether that is known; empty if it is not ranked.
pub fn behind(analysis: &Analysis, setting: &Setting) -> String {
    let Some(standing) = setting.standing else {
        return String::new();
    };
    let Estimate { value, high, .. } = standing.behind;
    let (size, decimals) = match setting.operability {
        Some(_) => (1.0, 1),
        None => (height_unit(&analysis.study).size, 2),
    };
    match (high - value) / size {
        0.0 if value == 0.0 => "0".to_owned(),
        f64::INFINITY => format!("{:.decimals$} ± ?", value / size),
        reach => format!("{:.decimals$} ± {reach:.decimals$}", value / size),
    }
}

/// Such as `3`, or `1=` if others share it.
pub fn rank(analysis: &Analysis, setting: &Setting) -> String {
    let rank = |setting: &Setting| Some(setting.standing?.rank);
    let alike = rivals(analysis, setting).filter(|other| rank(other) == rank(setting));
    let shared = if alike.take(2).count() > 1 { "=" } else { "" };
    rank(setting).map_or(String::new(), |rank| format!("{rank}{shared}"))
}

/// The settings in the same environment, with itself.
pub fn rivals<'a>(analysis: &'a Analysis, setting: &Setting) -> impl Iterator<Item = &'a Setting> {
    let count = analysis.study.designs().len();
    let place = (analysis.settings).partition_point(|other| other.condition < setting.condition);
    analysis.settings[place / count * count..]
        .iter()
        .take(count)
}

/// All of a line's setting but the height, which a condition's description starts with.
pub fn line(study: &Study, condition: usize) -> String {
    let whole = study.describe(condition);
    (whole.split_once(", ").map_or("", |(_, rest)| rest)).to_owned()
}
