//! How each run is flown: its length, freedoms, start and commands.

use super::keys::RATES;
use super::manoeuvre;
use super::schedule::Schedule;
use crate::document::{Node, Value};
use crate::limits;
use crate::problem::Report;
use foilborne_core::{Disturbance, Freedoms, Manoeuvre};

/// Seconds. Without a disturbance to watch, a run settles this long unless the study says otherwise.
const USUAL_SETTLE: f64 = 60.0;
/// Seconds.
const USUAL_MANOEUVRE: f64 = 180.0;
const USUAL_RANDOM_RUNS: u64 = 32;

/// How many random seas each condition meets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Runs {
    /// At least 1.
    pub min: u64,
    /// Equal to `min` unless runs are spent adaptively.
    pub max: u64,
    /// A condition may stop once its 95% intervals are within this share of its estimates.
    pub precision: Option<f64>,
}

impl Runs {
    pub fn is_adaptive(&self) -> bool {
        self.min < self.max
    }

    pub(super) fn read(
        node: &Node,
        is_random: bool,
        conditions: usize,
        report: &mut Report,
    ) -> Self {
        let usual = if is_random { USUAL_RANDOM_RUNS } else { 1 };
        let ends = if node.is_table() {
            [&node["min"], &node["max"]]
        } else {
            [node; 2]
        };
        if ends[0].number() > ends[1].number() {
            report.error(node, "runs has a min above its max");
        }
        let [min, max] = ends.map(|end| end.optional().map_or(usual, |count| count as u64));
        if max.saturating_mul(conditions as u64) > limits::TOTAL_RUNS {
            let cause = format!(
                "{conditions} conditions of {max} runs are over the limit of {} runs in all",
                limits::TOTAL_RUNS
            );
            report.error(node, cause);
        }
        Self {
            min,
            max,
            precision: node["precision"].optional(),
        }
    }
}

/// What is the same in every condition.
#[derive(Clone, Debug)]
pub struct Flying {
    pub free: Freedoms,
    pub seed: u64,
    pub duration: f64,
    pub settle: f64,
    pub step: Option<f64>,
    pub disturbance: Disturbance,
    pub schedule: Schedule,
    pub manoeuvre: Manoeuvre,
}

impl Flying {
    pub fn read(tree: &Node, report: &mut Report) -> Self {
        let listed = tree["free"].items();
        let free =
            Freedoms(Freedoms::NAMES.map(|name| listed.iter().any(|item| item.text() == name)));
        let disturbance = disturbance(&tree["initial"]);
        if !tree["free"].is_refused() && !listed.iter().any(Node::is_refused) {
            refuse_held(&tree["initial"], free, report);
        }
        let is_disturbed = disturbance != Disturbance::default();
        let manoeuvre = manoeuvre::read(tree, report);
        let duration = match tree["duration"].given || manoeuvre == Manoeuvre::Cruise {
            true => tree["duration"].number(),
            false => USUAL_MANOEUVRE,
        };
        let flying = Self {
            free,
            seed: if let Value::Integer(seed) = tree["seed"].value {
                seed as u64
            } else {
                0
            },
            duration,
            settle: tree["settle"].optional().unwrap_or(if is_disturbed {
                0.0
            } else {
                USUAL_SETTLE
            }),
            step: tree["step"].optional(),
            disturbance,
            schedule: Schedule::read(&tree["schedule"], duration, report),
            manoeuvre,
        };
        flying.check_step(&tree["step"], report);
        flying
    }

    fn check_step(&self, node: &Node, report: &mut Report) {
        let Some(step) = self.step else { return };
        if step > self.duration {
            report.error(
                node,
                format!(
                    "step is {step} s, which is longer than the duration of {} s",
                    self.duration
                ),
            );
        } else if let Some(cause) = too_many_steps(self.duration + self.settle, step) {
            report
                .error(node, cause)
                .help("lengthen step, or remove it to have it chosen");
        }
    }
}

/// Says so if a run of this length would take too many steps.
pub fn too_many_steps(seconds: f64, step: f64) -> Option<String> {
    let steps = seconds / step;
    (steps > limits::STEPS).then(|| {
        format!(
            "a run would take {steps:.1e} steps, over the limit of {:e}",
            limits::STEPS
        )
    })
}

fn disturbance(table: &Node) -> Disturbance {
    let read = |keys: [&str; 6]| {
        std::array::from_fn(|index| {
            if index < 3 {
                table[keys[index]].number()
            } else {
                table[keys[index]].radians()
            }
        })
    };
    Disturbance {
        displacement: read(Freedoms::NAMES),
        rate: read(RATES),
    }
}

fn refuse_held(table: &Node, free: Freedoms, report: &mut Report) {
    for index in (0..6).filter(|&index| !free.0[index]) {
        let name = Freedoms::NAMES[index];
        report.unwanted(
            table,
            &[name, RATES[index]],
            &format!("while {name} is held"),
        );
    }
}
