//! The hull and planing surfaces.

use super::{is_ascending, require_distinct, with_mirror_image};
use crate::document::Node;
use crate::problem::Report;
use foilborne_core::craft::{Hull, PlaningSurface, ResistanceTable, Station, Xyz};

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
    hull.friction = table["friction"].optional();
    hull.resistance = resistance(&table["resistance"], report);
    Some(hull)
}

fn resistance(table: &Node, report: &mut Report) -> Option<ResistanceTable> {
    if !table.is_table() {
        return None;
    }
    let [speeds, loads] = ["speeds", "loads"].map(|key| {
        let (node, numbers) = (&table[key], table[key].numbers());
        let all_zero = numbers.iter().all(|&number| number == 0.0);
        if node.given && !node.is_refused() && (all_zero || !is_ascending(&numbers)) {
            let cause = format!("{key} must be in ascending order, each once, and end above zero");
            report.error(node, cause);
        }
        numbers
    });
    let is_readable = |node: &Node| node.given && !node.is_refused();
    let rows = &table["drag"];
    if is_readable(rows) && is_readable(&table["loads"]) && rows.items().len() != loads.len() {
        let cause = format!(
            "drag has {} rows for {} loads",
            rows.items().len(),
            loads.len()
        );
        report
            .error(rows, cause)
            .help("give one row for each of `loads`");
    }
    for row in rows.items() {
        if is_readable(row) && is_readable(&table["speeds"]) && row.items().len() != speeds.len() {
            let cause = format!(
                "this row has {} values for {} speeds",
                row.items().len(),
                speeds.len()
            );
            report
                .error(row, cause)
                .help("give one value for each of `speeds`");
        }
    }
    Some(ResistanceTable {
        speeds,
        loads,
        drag: rows.items().iter().map(Node::numbers).collect(),
    })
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
