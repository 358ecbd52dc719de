//! Mistakes that show only in the craft as a whole.
//!
//! A refused number is NaN, so each test is written to be false for NaN.

use super::foils::span;
use crate::document::Node;
use crate::problem::Report;
use crate::words::rounded;
use foilborne_core::craft::{Craft, Foil, Signal, TrimMode};
use foilborne_core::{Manoeuvre, metrics};
use std::collections::HashSet;

/// The share by which rounded moments of inertia may break the triangle inequality.
const ROUNDING: f64 = 0.01;

const Z_IS_DOWN: &str = "z is positive down, and the water is at z = flying_height";

pub fn check(craft: &Craft, tree: &Node, report: &mut Report) {
    check_inertia(craft, &tree["inertia"], report);
    check_immersion(craft, tree, report);
    check_hull(craft, &tree["hull"], report);
    // These would echo an earlier mistake in a name.
    if report.is_sound() {
        check_columns(craft, tree, report);
        check_symmetry(craft, &tree["foil"], report);
    }
    check_wiring(craft, tree, report);
}

/// The greatest distance along any axis between the CG and the end of a foil.
fn reach(craft: &Craft) -> f64 {
    let ends = craft.foils.iter().flat_map(|foil| [foil.root, foil.tip]);
    let distances = ends.flat_map(|end| [0, 1, 2].map(|axis| (end[axis] - craft.cg[axis]).abs()));
    distances.reduce(f64::max).unwrap_or(f64::NAN)
}

fn is_indefinite([[a, b, c], [_, d, e], [_, _, f]]: [[f64; 3]; 3]) -> bool {
    let determinant = a * (d * f - e * e) - b * (b * f - e * c) + c * (b * e - d * c);
    a <= 0.0 || a * d - b * b <= 0.0 || determinant <= 0.0
}

fn check_inertia(craft: &Craft, node: &Node, report: &mut Report) {
    let tensor = craft.inertia.tensor();
    let moments = [
        ("xx", craft.inertia.xx),
        ("yy", craft.inertia.yy),
        ("zz", craft.inertia.zz),
    ];
    let sum: f64 = moments.iter().map(|moment| moment.1).sum();
    let half = sum / 2.0 * (1.0 + ROUNDING / 2.0);
    // The second moments of the mass, ∫ r rᵀ dm, which no real body has negative in any direction.
    let spread =
        [0, 1, 2].map(|i| [0, 1, 2].map(|j| if i == j { half } else { 0.0 } - tensor[i][j]));
    if let Some((name, moment)) = moments.iter().find(|moment| moment.1 > half) {
        let others = rounded(sum - moment);
        let cause = format!(
            "this inertia is impossible: {name} is more than the other two together ({} against {others} kg m2)",
            rounded(*moment)
        );
        report.error(node, cause).help(
            "check the units; for a model held in roll and yaw, give all three the same value",
        );
    } else if is_indefinite(tensor) || is_indefinite(spread) {
        let cause = "this inertia is impossible: its products are too large for its moments";
        report
            .error(node, cause)
            .help("check xy, xz and yz, which are about the CG");
    } else {
        let gyradius = (craft.inertia.yy / craft.mass).sqrt();
        let reach = reach(craft);
        if gyradius > 5.0 * reach || gyradius < reach / 30.0 {
            let cause = format!(
                "mass and inertia give a radius of gyration in pitch of {} m, with foils up to {} m from the CG",
                rounded(gyradius),
                rounded(reach)
            );
            report
                .warning(node, cause)
                .help("check the units: a bare mass is in kg, and a bare inertia in kg m2");
        }
    }
}

fn check_immersion(craft: &Craft, tree: &Node, report: &mut Report) {
    let clearance =
        |foil: &Foil| (craft.flying_height - foil.root[2]).min(craft.flying_height - foil.tip[2]);
    let is_dry =
        |foil: &Foil| foil.root[2] <= craft.flying_height && foil.tip[2] <= craft.flying_height;
    if !craft.foils.is_empty() && craft.foils.iter().all(is_dry) {
        let would_be_wet =
            |foil: &Foil| -foil.root[2].min(foil.tip[2]) > craft.flying_height.max(0.0);
        let help = match craft.foils.iter().all(would_be_wet) {
            true => format!("z seems to be taken as up: {Z_IS_DOWN}, so change the sign of each z"),
            false => format!("{Z_IS_DOWN}: lower flying_height, or give the foils a greater z"),
        };
        let cause = format!(
            "every foil is above the water at a flying_height of {} m",
            craft.flying_height
        );
        report.error(&tree["flying_height"], cause).help(help);
        return;
    }
    let near = reach(craft) / 4.0;
    for (foil, table) in craft
        .foils
        .iter()
        .zip(tree["foil"].items())
        .filter(|(foil, _)| is_dry(foil))
    {
        // An upper rung of a ladder, or a reserve foil, has a working foil below it.
        let has_one_below = craft
            .foils
            .iter()
            .any(|other| !is_dry(other) && (other.root[0] - foil.root[0]).abs() <= near);
        let cause = format!(
            "foil `{}` is {} m above the water at flying_height",
            foil.name,
            rounded(clearance(foil))
        );
        match has_one_below || craft.trim == TrimMode::None {
            true => report.warning(&table["root"], cause).help(Z_IS_DOWN),
            false => report.error(&table["root"], cause).help(format!(
                "{Z_IS_DOWN}; a foil that is meant to be dry needs a working foil below it"
            )),
        };
    }
}

fn check_hull(craft: &Craft, table: &Node, report: &mut Report) {
    if craft.is_hullborne() {
        return;
    }
    for station in table["station"].items() {
        let depth = station["keel"].array::<3>()[2] - craft.flying_height;
        if depth > 0.0 {
            let cause = format!(
                "the keel is {} m under water at flying_height",
                rounded(depth)
            );
            report.warning(&station["keel"], cause).help(Z_IS_DOWN);
            return;
        }
    }
}

fn check_symmetry(craft: &Craft, list: &Node, report: &mut Report) {
    let area = |foil: &Foil| span(foil) * (foil.chord[0] + foil.chord[1]) / 2.0;
    let moment = |foil: &Foil| match foil.mirror {
        true => 0.0,
        false => area(foil) * ((foil.root[1] + foil.tip[1]) / 2.0 - craft.cg[1]),
    };
    let offset =
        craft.foils.iter().map(moment).sum::<f64>() / craft.foils.iter().map(area).sum::<f64>();
    let tables = craft.foils.iter().zip(list.items());
    if let Some((foil, table)) =
        tables.max_by(|a, b| moment(a.0).abs().total_cmp(&moment(b.0).abs()))
        && offset.abs() > span(foil) / 20.0
    {
        let cause = format!("foil `{}` makes the craft lopsided", foil.name);
        report
            .warning(table, cause)
            .help("if it is one half of a pair, add mirror = true");
    }
}

fn check_columns(craft: &Craft, tree: &Node, report: &mut Report) {
    super::require_distinct(tree["point"].items(), report);
    let mut seen = HashSet::new();
    let repeated = metrics(craft, Manoeuvre::Cruise)
        .into_iter()
        .find(|metric| !seen.insert(metric.name.clone()));
    if let Some(metric) = repeated
        && report.is_sound()
    {
        let cause = format!(
            "the names of the points and foils give two columns called `{}`",
            metric.name
        );
        report
            .error(&tree["foil"], cause)
            .help("rename one of them");
    }
}

/// Which sensors and which blocks have a path to a control surface.
fn connected(craft: &Craft) -> (Vec<bool>, Vec<bool>) {
    let autopilot = &craft.autopilot;
    let (mut sensors, mut blocks) = (
        vec![false; autopilot.sensors.len()],
        vec![false; autopilot.blocks.len()],
    );
    let mut open: Vec<_> = craft
        .surfaces
        .iter()
        .flat_map(|surface| &surface.command)
        .collect();
    while let Some(term) = open.pop() {
        match term.signal {
            Signal::Sensor(index) => sensors[index] = true,
            Signal::Block(index) if !blocks[index] => {
                blocks[index] = true;
                open.extend(&autopilot.blocks[index].inputs);
            }
            _ => {}
        }
    }
    (sensors, blocks)
}

fn check_wiring(craft: &Craft, tree: &Node, report: &mut Report) {
    if tree["surface"].is_refused() {
        return;
    }
    let (sensors, blocks) = connected(craft);
    let block_table = |name: &str| {
        tree["block"]
            .items()
            .iter()
            .find(|table| table["name"].text() == name)
    };
    let block_tables = craft
        .autopilot
        .blocks
        .iter()
        .filter_map(|block| block_table(&block.name));
    let parts: Vec<(&Node, bool)> = tree["sensor"]
        .items()
        .iter()
        .zip(sensors)
        .chain(block_tables.zip(blocks))
        .collect();
    let commands = || {
        tree["surface"]
            .items()
            .iter()
            .map(|table| &table["command"])
    };
    let help = "name its signals in a [[surface]], as in command = { height = -5 }";
    if let Some((first, _)) = parts.first()
        && commands().all(|command| command.entries().is_empty() && !command.is_refused())
    {
        report
            .error(
                *first,
                "the autopilot is wired to nothing: no control surface has a command",
            )
            .help(help);
    } else if craft.trim == TrimMode::Controls && craft.surfaces.is_empty() {
        let help = "add a [[surface]], or trim by \"attitude\" or \"incidence\"";
        report
            .error(
                &tree["trim"],
                "trim is \"controls\", but the craft has no control surfaces",
            )
            .help(help);
    } else if report.is_sound() {
        for (table, _) in parts.iter().filter(|(_, connected)| !connected) {
            let cause = format!(
                "`{}` is wired to nothing: its signal reaches no control surface",
                table["name"].text()
            );
            report
                .warning(*table, cause)
                .help("name it in a surface's command or a block's input");
        }
        for (surface, table) in craft.surfaces.iter().zip(tree["surface"].items()) {
            if surface.command.is_empty() && craft.trim != TrimMode::Controls {
                report.warning(
                    table,
                    format!(
                        "surface `{}` has no command, so it never moves",
                        surface.name
                    ),
                );
            }
        }
    }
}
