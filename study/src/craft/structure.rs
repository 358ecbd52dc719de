//! Propulsion and windage.

use super::keys::WINDAGE_COLUMNS;
use super::{is_ascending, with_mirror_image};
use crate::document::Node;
use crate::problem::Report;
use foilborne_core::craft::{Propulsion, Thruster, Windage, Xyz};

pub fn propulsion(tree: &Node, report: &mut Report) -> Option<Propulsion> {
    let mut thrusters = Vec::new();
    for table in tree["thruster"].items() {
        thrusters.extend(
            with_mirror_image(table, "position", report)
                .into_iter()
                .map(|position| Thruster {
                    position,
                    inclination: table["inclination"].radians(),
                    max_thrust: table["max_thrust"].number(),
                }),
        );
    }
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
