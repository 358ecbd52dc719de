//! The hull, planing surfaces, propulsion and windage.

use super::keys::WINDAGE_COLUMNS;
use super::{is_ascending, require_distinct};
use crate::document::Node;
use crate::problem::Report;
use foilborne_core::craft::{Hull, PlaningSurface, Propulsion, Station, Thruster, Windage, Xyz};

/// The position at `key`, and its mirror image if the table asks for one.
fn with_mirror_image(table: &Node, key: &str, report: &mut Report) -> Vec<Xyz> {
    let [x, y, z] = table[key].array();
    if !table["mirror"].flag() {
        return vec![[x, y, z]];
    }
    if y == 0.0 {
        let cause = format!("{key} is at y = 0, so its mirror image would lie on top of it");
        report.error(&table["mirror"], cause).help("remove mirror");
    }
    vec![[x, y, z], [x, -y, z]]
}

pub fn hull(table: &Node, report: &mut Report) -> Option<Hull> {
    if !table.is_table() {
        return None;
    }
    let list = &table["station"];
    let mut placed = Vec::new();
    for station in list.items() {
        placed.extend(
            with_mirror_image(station, "keel", report)
                .into_iter()
                .map(|keel| (keel, station)),
        );
    }
    if placed.is_empty() && list.given && !list.is_refused() {
        report
            .error(list, "the hull has no stations")
            .help("add [[hull.station]] tables");
    }
    let keels: Vec<Xyz> = placed.iter().map(|(keel, _)| *keel).collect();
    let stations = placed.iter().enumerate().map(|(index, &(keel, station))| {
        let beam = station["beam"].number();
        let length = match station["length"].given {
            true => station["length"].number(),
            false => share_of_keel(index, &keels, beam),
        };
        if length == 0.0
            && !keels
                .as_flattened()
                .iter()
                .chain([&beam])
                .any(|number| number.is_nan())
        {
            let help = "give it a length, or put another station ahead of it or astern";
            report
                .error(station, "this station stands for no length of hull")
                .help(help);
        }
        Station {
            keel,
            beam,
            dead_rise: station["dead_rise"].radians(),
            length,
        }
    });
    let mut hull = Hull::new(stations.collect());
    hull.clear_margin = table["clear_margin"]
        .optional()
        .unwrap_or(hull.clear_margin);
    hull.friction = table["friction"].number();
    Some(hull)
}

/// From half-way to the next station astern to half-way to the next ahead, on the same keel line.
fn share_of_keel(index: usize, keels: &[Xyz], beam: f64) -> f64 {
    let [x, y, _] = keels[index];
    let same_line = |other: &(usize, &Xyz)| other.0 != index && (other.1[1] - y).abs() < beam / 4.0;
    let offsets = || {
        keels
            .iter()
            .enumerate()
            .filter(same_line)
            .map(|(_, keel)| keel[0] - x)
    };
    if offsets().any(|offset| offset == 0.0) {
        return 0.0;
    }
    let gap = |sign: f64| {
        offsets()
            .map(|offset| offset * sign)
            .filter(|&gap| gap > 0.0)
            .reduce(f64::min)
    };
    (gap(1.0).unwrap_or(0.0) + gap(-1.0).unwrap_or(0.0)) / 2.0
}

pub fn planing(list: &Node, report: &mut Report) -> Vec<PlaningSurface> {
    require_distinct(list.items(), report);
    let surface = |table: &Node| PlaningSurface {
        name: table["name"].text().to_owned(),
        stern: with_mirror_image(table, "stern", report)[0],
        length: table["length"].number(),
        beam: table["beam"].number(),
        dead_rise: table["dead_rise"].radians(),
        incidence: table["incidence"].radians(),
        mirror: table["mirror"].flag(),
    };
    list.items().iter().map(surface).collect()
}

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
