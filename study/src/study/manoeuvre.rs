//! Reading `manoeuvre`, and checking that the craft can make it.

use crate::document::Node;
use crate::problem::Report;
use crate::words::{KNOT, rounded};
use foilborne_core::craft::Craft;
use foilborne_core::{Freedoms, Manoeuvre};

pub fn read(tree: &Node, report: &mut Report) -> Manoeuvre {
    let throttle_time = tree["throttle_time"].number();
    let manoeuvre = match tree["manoeuvre"].text() {
        "take-off" => Manoeuvre::TakeOff { throttle_time },
        "landing" => Manoeuvre::Landing {
            throttle_time,
            stop_speed: tree["stop_speed"].optional(),
        },
        _ => Manoeuvre::Cruise,
    };
    if !tree["manoeuvre"].is_refused() {
        if manoeuvre == Manoeuvre::Cruise {
            let unless = "unless manoeuvre is \"take-off\" or \"landing\"";
            report.unwanted(tree, &["throttle_time"], unless);
        }
        if !manoeuvre.is_landing() {
            report.unwanted(tree, &["stop_speed"], "unless manoeuvre is \"landing\"");
        }
    }
    manoeuvre
}

/// `slowest` is the least speed of the sweep.
pub fn check(
    manoeuvre: Manoeuvre,
    (craft, free, slowest): (&Craft, Freedoms, f64),
    tree: &Node,
    report: &mut Report,
) {
    if manoeuvre == Manoeuvre::Cruise {
        return;
    }
    let (node, name) = (&tree["manoeuvre"], tree["manoeuvre"].text());
    if craft.hull.is_none() {
        (report.error(
            node,
            format!("a {name} needs a hull to float on, and the craft has none"),
        ))
        .help("add [hull] to the craft file");
    }
    let Freedoms([surge, _, heave, ..]) = free;
    if !(surge && heave) {
        (report.error(
            &tree["free"],
            format!("a {name} needs surge and heave to be free"),
        ))
        .help("add them to free");
    }
    if let Some(stop) = tree["stop_speed"]
        .optional()
        .filter(|&stop| stop >= slowest)
    {
        let [stop, slowest] = [stop, slowest].map(|speed| rounded(speed / KNOT));
        let cause = format!("stop_speed is {stop} kn, and the landing starts from {slowest} kn");
        (report.error(&tree["stop_speed"], cause))
            .help("make it lower than every speed of the sweep");
    }
    if manoeuvre.is_take_off() && craft.is_hullborne() {
        report.warning(
            node,
            "the craft has no lifting foils, so it will never take off",
        );
    }
    if manoeuvre.is_take_off() && craft.propulsion.is_none() {
        let cause = format!(
            "the craft has no thrusters, so it is given a level thrust through its CG of up to {}% of its weight",
            100.0 * Manoeuvre::ASSUMED_THRUST
        );
        (report.warning(node, cause))
            .help("add [[thruster]] to the craft file: the take-off depends on it");
    }
}
