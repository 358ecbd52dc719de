//! Reading `[[failure]]`. The failures are the sweep's outermost axis, after the intact craft.

use super::keys::commands;
use super::schedule::{Order, Schedule};
use super::{Study, columns};
use crate::craft::look_up;
use crate::document::units::{PURE, SHARE, TIME};
use crate::document::{Key, Node, Quantity, Shape};
use crate::fingerprint::Fingerprint;
use crate::problem::Report;
use crate::spelling::{fold, position};
use crate::words::setting;
use foilborne_core::craft::Craft;
use foilborne_core::{Failure, Fault};

/// The column that names the failure.
pub const FAILURE: &str = "failure";
/// What it calls the intact craft.
pub const INTACT: &str = "none";
/// The key that names the part, and the kinds of failure that such a part has.
const KINDS: [(&str, &[&str]); 3] = [
    ("surface", &["jam", "hard-over"]),
    ("sensor", &["frozen", "zero", "bias"]),
    ("thruster", &["lost"]),
];
/// Stand for thrusters that have no name.
const THRUSTERS_BY_PLACE: [&str; 3] = ["all", "port", "starboard"];
/// In units of √(size / g), where the size is the cube root of the displaced volume: some ten
/// seconds for a ferry.
const TRANSIENT: f64 = 15.0;

pub fn keys() -> Vec<Key> {
    let kinds = KINDS.iter().flat_map(|part| part.1).copied().collect();
    let time = Quantity::not_negative(&TIME);
    let mut reaction = vec![
        Key::new("after", time, "From the failure to the reaction").required(),
        Key::new(
            "throttle",
            Quantity::within(&SHARE, 0.0, 1.0),
            "The share of the thrust that is left; 0 closes the throttle",
        ),
    ];
    reaction.extend(commands());
    vec![
        Key::new("name", Shape::Text, "Its value in the failure column").required(),
        Key::new("at", time, "When it begins, in counted time").required(),
        Key::new(
            "for",
            Quantity::positive(&TIME),
            "How long it lasts. Default: for good",
        ),
        Key::new("surface", Shape::Text, "The control surface that fails"),
        Key::new("sensor", Shape::Text, "The sensor that fails"),
        Key::new(
            "thruster",
            Shape::Text,
            "The thruster that fails: its name, or port, starboard or all",
        ),
        Key::new(
            "side",
            Shape::Choice(vec!["port", "starboard"]),
            "Which of a mirrored pair of thrusters. Default: both",
        ),
        Key::new("kind", Shape::Choice(kinds), "How it fails").required(),
        Key::new(
            "to",
            Shape::Choice(vec!["min", "max"]),
            "The end of its travel that a hard-over runs to",
        ),
        Key::new(
            "value",
            Quantity::any(&PURE),
            "The bias, or the signal that a sensor freezes at, in the signal's unit; or the degrees that a surface jams at",
        ),
        Key::new(
            "reaction",
            reaction,
            "What the crew or a safety system does about it",
        ),
    ]
}

/// One `[[failure]]` table.
#[derive(Clone, Debug)]
pub(super) struct Case {
    pub name: String,
    pub failure: Failure,
    /// The study's own, with the reaction.
    pub schedule: Schedule,
    /// Of all that the table says.
    pub digest: String,
}

pub(super) fn read(
    list: &Node,
    craft: &Craft,
    (schedule, duration): (&Schedule, f64),
    report: &mut Report,
) -> Vec<Case> {
    let mut cases: Vec<Case> = Vec::new();
    let mut names = vec![INTACT.to_owned()];
    for table in list.items().iter().filter(|table| table.is_table()) {
        let name = table["name"].text().to_owned();
        if names.contains(&fold(&name)) && !name.is_empty() {
            let cause = format!("the failure column already has the value \"{name}\"");
            (report.error(&table["name"], cause)).help(format!(
                "give each failure its own name; \"{INTACT}\" is the intact craft"
            ));
        }
        names.push(fold(&name));
        let start = table["at"].number();
        check_time(&table["at"], craft, duration, report);
        let reaction = Some(&table["reaction"]).filter(|node| node.is_table());
        let reaction = reaction.map(|node| Order::reacting(node, start, duration, report));
        let mut fingerprint = Fingerprint::default();
        fingerprint.add_tree("failure", table, |_| false);
        cases.extend(fault(table, craft, report).map(|fault| Case {
            name,
            failure: Failure {
                start,
                length: table["for"].optional(),
                fault,
            },
            schedule: schedule.with(reaction),
            digest: fingerprint.digest(),
        }));
    }
    cases
}

fn check_time(at: &Node, craft: &Craft, duration: f64, report: &mut Report) {
    let size = libm::cbrt(craft.mass / foilborne_core::Water::default().density);
    let needed = (TRANSIENT * (size / foilborne_core::GRAVITY).sqrt()).ceil();
    let (start, help) = (
        at.number(),
        format!("make duration at least {} s", at.number() + needed),
    );
    if start >= duration {
        let cause = format!("a failure at {start} s comes after the run's end at {duration} s");
        report.error(at, cause).help(help);
    } else if start + needed > duration {
        let left = setting(duration - start);
        let cause =
            format!("the run ends {left} s after this failure, maybe before the worst of it");
        report.warning(at, cause).help(help);
    }
}

fn fault(table: &Node, craft: &Craft, report: &mut Report) -> Option<Fault> {
    let kind = table["kind"].text();
    let &(part, _) = KINDS.iter().find(|part| part.1.contains(&kind))?;
    let other_parts = KINDS
        .iter()
        .map(|part| part.0)
        .filter(|&other| other != part);
    let unused = [
        (kind != "hard-over").then_some("to"),
        (kind != "lost").then_some("side"),
        (!["jam", "frozen", "bias"].contains(&kind)).then_some("value"),
    ];
    let unused: Vec<&str> = other_parts.chain(unused.into_iter().flatten()).collect();
    report.unwanted(table, &unused, &format!("when kind is \"{kind}\""));
    let needs = [
        Some((part, format!("add {part} = \"NAME\""))),
        (kind == "hard-over").then(|| ("to", "add to = \"min\" or \"max\"".to_owned())),
        (kind == "bias").then(|| ("value", "add it, in the unit of the signal".to_owned())),
    ];
    for (key, help) in needs
        .into_iter()
        .flatten()
        .filter(|need| !table[need.0].given)
    {
        let cause = format!("a failure of kind \"{kind}\" needs `{key}`");
        report.error(table, cause).help(help);
    }
    let value = table["value"].optional();
    if part == "thruster" {
        return lost(table, craft, report);
    } else if part == "surface" {
        let names = Vec::from_iter(craft.surfaces.iter().map(|each| each.name.as_str()));
        let surface = look_up(&table[part], part, &names, report)?;
        let at = match table["to"].text() {
            "min" => Some(f64::NEG_INFINITY),
            "max" => Some(f64::INFINITY),
            _ => value.map(f64::to_radians),
        };
        let [least, most] = craft.surfaces[surface].travel;
        if value.is_some() && at.is_some_and(|at| at < least || at > most) {
            let [least, most] = [least, most].map(|stop| setting(stop.to_degrees()));
            let cause = format!(
                "`{}` only travels from {least} to {most} degrees",
                names[surface]
            );
            report.error(&table["value"], cause);
        }
        return Some(Fault::Jam { surface, at });
    }
    let names = Vec::from_iter(
        craft
            .autopilot
            .sensors
            .iter()
            .map(|each| each.name.as_str()),
    );
    let sensor = look_up(&table[part], part, &names, report)?;
    Some(match kind {
        "frozen" => Fault::Frozen { sensor, at: value },
        "zero" => Fault::Zero { sensor },
        _ => Fault::Bias { sensor, by: value? },
    })
}

fn lost(table: &Node, craft: &Craft, report: &mut Report) -> Option<Fault> {
    let node = &table["thruster"];
    let Some(plant) = &craft.propulsion else {
        (report.error(node, "the craft has no thruster to lose"))
            .help("add [[thruster]] to the craft file");
        return None;
    };
    let names = plant.thrusters.iter().map(|each| each.name.as_str());
    let mut names: Vec<&str> = names.filter(|name| !name.is_empty()).collect();
    let named = position(node.text(), &names).is_some();
    names.dedup();
    names.extend(THRUSTERS_BY_PLACE);
    let chosen = names[look_up(node, "thruster", &names, report)?];
    let is_on =
        |side: &str, y: f64| !(side == "port" && y >= 0.0 || side == "starboard" && y <= 0.0);
    let is_lost = |&index: &usize| {
        let (name, y) = (
            &plant.thrusters[index].name,
            plant.thrusters[index].position[1],
        );
        is_on(table["side"].text(), y)
            && if named {
                name == chosen
            } else {
                is_on(chosen, y)
            }
    };
    let thrusters: Vec<usize> = (0..plant.thrusters.len()).filter(is_lost).collect();
    if thrusters.is_empty() {
        (report.error(node, "the craft has no such thruster on that side"))
            .help("give the thruster's name, or \"all\", and no side");
    }
    Some(Fault::Lost { thrusters })
}

impl Study {
    /// How many conditions the intact craft has. They come first, and each failure repeats them.
    pub fn intact_count(&self) -> usize {
        self.sweep.intact_count()
    }

    /// The same study with no failures, whose conditions keep their indices.
    pub fn intact(&self) -> Self {
        let mut intact = self.clone();
        intact.failures.clear();
        intact.sweep.failures = 0;
        intact.columns = columns::columns(&intact.sweep);
        intact
    }

    /// The name of a condition's failure; `None` for the intact craft.
    pub fn failure(&self, index: usize) -> Option<&str> {
        self.case(index).map(|case| case.name.as_str())
    }

    pub(super) fn case(&self, index: usize) -> Option<&Case> {
        Some(&self.failures[(index / self.intact_count()).checked_sub(1)?])
    }
}
