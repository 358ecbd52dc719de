//! Propulsion and windage.

use super::keys::WINDAGE_COLUMNS;
use super::over_speed::over_speed;
use super::{is_ascending, require_distinct, with_mirror_image};
use crate::document::Node;
use crate::problem::Report;
use foilborne_core::craft::{Falloff, Intake, Propulsion, Thruster, Windage, Xyz};

pub fn propulsion(tree: &Node, report: &mut Report) -> Option<Propulsion> {
    let tables = tree["thruster"].items().iter();
    require_distinct(tables.clone(), report);
    let thrusters: Vec<_> = tables.flat_map(|table| thrusters(table, report)).collect();
    let governor = &tree["propulsion"];
    if thrusters.is_empty() {
        if governor.given && !tree["thruster"].is_refused() {
            report
                .error(governor, "[propulsion] has no thruster to govern")
                .help("add a [[thruster]] table");
        }
        return None;
    }
    Some(Propulsion {
        thrusters,
        speed_gain: governor["speed_gain"].number(),
        integral_time: governor["integral_time"].number(),
        lag: governor["lag"].number(),
    })
}

/// One, or a mirrored pair.
fn thrusters(table: &Node, report: &mut Report) -> Vec<Thruster> {
    let falloff = falloff(table, report);
    let of_curve = match &falloff {
        Some(Falloff::Curve(curve)) => curve.values.iter().copied().reduce(f64::max),
        _ => None,
    };
    if of_curve == Some(0.0) {
        report.error(&table["thrusts"], "thrusts are all zero");
    } else if !table["max_thrust"].given && !table["thrusts"].given {
        (report.error(table, "this thruster has no max_thrust"))
            .help("add max_thrust, which with power is the thrust at rest; or speeds and thrusts");
    }
    if !table["diameter"].given && table["intake"].given {
        (report.error(&table["intake"], "the intake has no diameter"))
            .help("add diameter, the rise over which its thrust is lost");
    }
    let [x, y, z] = table[if table["intake"].given {
        "intake"
    } else {
        "position"
    }]
    .array();
    let sides = with_mirror_image(table, "position", report)
        .into_iter()
        .zip([y, -y]);
    let thruster = |(position, y)| Thruster {
        name: table["name"].text().to_owned(),
        efficiency: (table["efficiency"].optional()).unwrap_or(Thruster::USUAL_EFFICIENCY),
        position,
        inclination: table["inclination"].radians(),
        max_thrust: (table["max_thrust"].optional().or(of_curve)).unwrap_or(f64::NAN),
        falloff: falloff.clone(),
        intake: table["diameter"].optional().map(|diameter| Intake {
            centre: [x, y, z],
            diameter,
        }),
    };
    sides.map(thruster).collect()
}

fn falloff(table: &Node, report: &mut Report) -> Option<Falloff> {
    if !table["power"].given {
        return over_speed(table, "thrusts", report).map(Falloff::Curve);
    }
    report.unwanted(table, &["speeds", "thrusts"], "together with power");
    if !table["efficiency"].given {
        (report.error(&table["power"], "power has no efficiency"))
            .help("add efficiency: thrust times speed over the shaft power, such as 0.6");
    }
    Some(Falloff::Power(
        table["power"].number() * table["efficiency"].number(),
    ))
}

pub fn windage(table: &Node, cg: Xyz, report: &mut Report) -> Option<Windage> {
    if !table.is_table() {
        return None;
    }
    let drift = &table["drift"];
    let angles = drift.numbers();
    let keys = WINDAGE_COLUMNS.map(|column| column.0);
    if drift.given && !drift.is_refused() {
        if angles.is_empty() || !is_ascending(&angles) {
            report.error(
                drift,
                "drift must list angles in ascending order, each once",
            );
        }
        for key in table.given_of(&keys) {
            let count = table[key].items().len();
            if count != angles.len() && !table[key].is_refused() {
                report.error(
                    &table[key],
                    format!("{key} has {count} values for {} drift angles", angles.len()),
                );
            }
        }
    }
    if table.given_of(&keys).next().is_none() {
        report
            .error(table, "windage has no coefficients")
            .help(format!("add any of {}", keys.join(", ")));
    }
    let row =
        |angle: usize| keys.map(|key| table[key].items().get(angle).map_or(0.0, Node::number));
    Some(Windage {
        area: table["area"].number(),
        length: table["length"].number(),
        position: if table["position"].given {
            table["position"].array()
        } else {
            cg
        },
        coefficients: (0..angles.len()).map(row).collect(),
        drift_angles: angles.into_iter().map(f64::to_radians).collect(),
    })
}
