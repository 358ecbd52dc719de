//! Sensors and blocks, and the wiring between them.

use super::keys::{BLOCK_KINDS, BlockForm, COMMANDS, SENSOR_KINDS};
use super::over_speed::over_speed;
use super::{names, require_distinct};
use crate::document::{Node, Value};
use crate::problem::Report;
use crate::spelling::{fold, position};
use foilborne_core::craft::{
    Autopilot, Block, BlockKind, Sampling, Sensor, SensorKind, Signal, Term, TransferFunction, Xyz,
};

/// The signals of a craft, by name.
pub struct Wiring<'a> {
    sensors: &'a [Node],
    /// Each after those that it reads.
    blocks: Vec<&'a Node>,
    /// Of the sensors, then of `blocks`, then of the commands.
    names: Vec<&'a str>,
}

impl<'a> Wiring<'a> {
    pub fn new(tree: &'a Node, report: &mut Report) -> Self {
        let sensors = tree["sensor"].items();
        let blocks = in_order_of_flow(&tree["block"], report);
        let parts = || sensors.iter().chain(tree["block"].items());
        require_distinct(parts(), report);
        for name in parts().map(|part| &part["name"]) {
            if COMMANDS
                .iter()
                .any(|command| command.0 == fold(name.text()))
            {
                report
                    .error(
                        name,
                        format!("{} is the name of a built-in signal", name.value),
                    )
                    .help("choose another name");
            }
        }
        let own = sensors
            .iter()
            .chain(blocks.iter().copied())
            .map(|part| part["name"].text());
        let names = own.chain(COMMANDS.map(|command| command.0)).collect();
        Self {
            sensors,
            blocks,
            names,
        }
    }

    pub fn autopilot(&self, cg: Xyz, report: &mut Report) -> Autopilot {
        Autopilot {
            sensors: self
                .sensors
                .iter()
                .map(|table| sensor(table, cg, report))
                .collect(),
            blocks: self
                .blocks
                .iter()
                .map(|table| self.block(table, report))
                .collect(),
        }
    }

    /// Reads `{ signal = gain, ... }`.
    pub fn terms(&self, table: &Node, report: &mut Report) -> Vec<Term> {
        let term = |(name, gain): &(String, Node)| {
            let signal = self.signal(name);
            if signal.is_none() && !self.names.contains(&"") {
                report.unknown(gain, "signal", name, self.names.iter().copied());
            }
            Some(Term {
                signal: signal?,
                gain: gain.number(),
            })
        };
        table.entries().iter().filter_map(term).collect()
    }

    fn signal(&self, name: &str) -> Option<Signal> {
        let index = position(name, &self.names)?;
        Some(match index.checked_sub(self.sensors.len()) {
            None => Signal::Sensor(index),
            Some(block) if block < self.blocks.len() => Signal::Block(block),
            Some(later) => Signal::Command(COMMANDS[later - self.blocks.len()].1),
        })
    }

    fn block(&self, table: &Node, report: &mut Report) -> Block {
        let name = table["name"].text().to_owned();
        if table["input"].value == Value::Table(Vec::new()) {
            report
                .error(&table["input"], format!("block `{name}` has no input"))
                .help("write input = { signal = gain }");
        }
        let implied = match table["denominator"].given || table["numerator"].given {
            true => BlockForm::Transfer,
            false => BlockForm::Sum,
        };
        let kind = match table["kind"].chosen(&BLOCK_KINDS).unwrap_or(implied) {
            BlockForm::Sum => BlockKind::Sum,
            BlockForm::Integrator => BlockKind::Integrator,
            BlockForm::Transfer => BlockKind::Transfer(transfer_function(table, report)),
        };
        if !matches!(kind, BlockKind::Transfer(_)) {
            report.unwanted(
                table,
                &["numerator", "denominator"],
                "unless kind is \"transfer\"",
            );
        }
        Block {
            name,
            inputs: self.terms(&table["input"], report),
            gain: over_speed(table, "gains", report),
            kind,
            limit: table["limit"].optional(),
        }
    }
}

/// The blocks, each after those that it reads, and otherwise in the file's order.
fn in_order_of_flow<'a>(list: &'a Node, report: &mut Report) -> Vec<&'a Node> {
    let blocks = list.items();
    let names = names(list);
    let mut sorter = Sorter {
        reads: (blocks.iter())
            .map(|block| {
                block["input"]
                    .entries()
                    .iter()
                    .filter_map(|(name, _)| position(name, &names))
                    .collect()
            })
            .collect(),
        seen: vec![false; blocks.len()],
        trail: Vec::new(),
        order: Vec::new(),
        first_loop: None,
    };
    (0..blocks.len()).for_each(|block| sorter.place(block));
    if let Some(members) = sorter.first_loop {
        let path: Vec<&str> = members
            .iter()
            .chain(&members[..1])
            .map(|&block| names[block])
            .collect();
        let help = "work the loop out as one block of kind \"transfer\"";
        report
            .error(
                &blocks[members[0]]["input"],
                format!("blocks form a loop: {}", path.join(" reads ")),
            )
            .help(help);
    }
    sorter
        .order
        .into_iter()
        .map(|block| &blocks[block])
        .collect()
}

/// A depth-first topological sort.
struct Sorter {
    reads: Vec<Vec<usize>>,
    seen: Vec<bool>,
    trail: Vec<usize>,
    order: Vec<usize>,
    first_loop: Option<Vec<usize>>,
}

impl Sorter {
    fn place(&mut self, block: usize) {
        if std::mem::replace(&mut self.seen[block], true) {
            if let Some(start) = self.trail.iter().position(|&other| other == block) {
                self.first_loop
                    .get_or_insert_with(|| self.trail[start..].to_vec());
            }
            return;
        }
        self.trail.push(block);
        for source in std::mem::take(&mut self.reads[block]) {
            self.place(source);
        }
        self.trail.pop();
        self.order.push(block);
    }
}

fn sensor(table: &Node, cg: Xyz, report: &mut Report) -> Sensor {
    let position = if table["position"].given {
        table["position"].array()
    } else {
        cg
    };
    let kind = table["kind"].chosen(&SENSOR_KINDS).map(|at| at(position));
    use SensorKind::{Height, LateralAcceleration, VerticalAcceleration};
    if !matches!(
        kind,
        None | Some(Height(_) | VerticalAcceleration(_) | LateralAcceleration(_))
    ) {
        report.unwanted(
            table,
            &["position"],
            "on this kind of sensor, which reads the same anywhere",
        );
    }
    let dynamics = if table["frequency"].given {
        report.unwanted(table, &["lag"], "when frequency is given");
        Some(TransferFunction::second_order(
            table["frequency"].number(),
            table["damping"].number(),
        ))
    } else {
        report.unwanted(table, &["damping"], "without a frequency");
        Some(table["lag"].number())
            .filter(|&lag| lag > 0.0)
            .map(TransferFunction::lag)
    };
    let (rate, noise) = (&table["sample_rate"], table["noise"].number());
    if noise > 0.0 && !rate.given {
        (report.error(&table["noise"], "noise has no sample_rate"))
            .help("add the rate at which it was measured, such as sample_rate = \"50 Hz\"");
    }
    Sensor {
        name: table["name"].text().to_owned(),
        kind: kind.unwrap_or(SensorKind::Speed),
        dynamics,
        delay: table["delay"].number(),
        sampling: rate.optional().map(|rate| Sampling {
            interval: std::f64::consts::TAU / rate,
            noise,
        }),
    }
}

fn transfer_function(table: &Node, report: &mut Report) -> TransferFunction {
    let name = table["name"].text();
    let [numerator, denominator] = ["numerator", "denominator"].map(|key| {
        let mut coefficients = table[key].numbers();
        let zeros = coefficients
            .iter()
            .take_while(|&&coefficient| coefficient == 0.0)
            .count();
        // A numerator of zero is a path that has been switched off.
        coefficients.drain(..zeros.min(coefficients.len().saturating_sub(1)));
        coefficients
    });
    let node = &table["denominator"];
    if node.is_refused() || table["numerator"].is_refused() {
    } else if denominator.first().is_none_or(|&leading| leading == 0.0) {
        let help = "give its coefficients in s, highest power first: [0.5, 1] is 0.5 s + 1";
        report
            .error(
                node,
                format!("block `{name}` needs a denominator that is not zero"),
            )
            .help(help);
    } else if numerator.is_empty() {
        report.error(
            &table["numerator"],
            format!("block `{name}` has an empty numerator"),
        );
    } else if numerator.len() > denominator.len() {
        let cause = format!(
            "block `{name}` is improper: its numerator is of higher order than its denominator"
        );
        report
            .error(&table["numerator"], cause)
            .help("add a fast lag: [1, 0] over [0.02, 1] differentiates");
    } else if denominator
        .iter()
        .any(|coefficient| coefficient * denominator[0] < 0.0)
    {
        report.warning(
            node,
            format!("block `{name}` is unstable by itself, as its denominator changes sign"),
        );
    }
    TransferFunction {
        numerator,
        denominator,
    }
}
