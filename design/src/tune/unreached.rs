//! Why a craft cannot be made stable: the mode that still grows, and what reaches it.

use super::lab::Problem;
use foilborne_core::Trimmed;
use foilborne_core::linear::{Instability, Reach, Scope, Stability};
use foilborne_study::words::listed;

/// For the best values that were found, with a line of help.
pub(super) fn explain(problem: &Problem, values: &[f64]) -> String {
    let mut findings = Vec::new();
    for design in problem.study.designs() {
        let Some(rig) = problem.rig(design, values) else {
            continue;
        };
        let trimmed = Trimmed::new(rig.open.condition()).ok();
        let stability = trimmed.and_then(|trimmed| Stability::new(&trimmed, Scope::default()).ok());
        let modes = stability.into_iter().flat_map(|stability| stability.modes);
        let law = rig.law(&problem.tuning.numbers, values);
        for mode in modes.filter(|mode| mode.root.re > 0.0) {
            findings.push((rig.open.reach(&law, mode.root), design, mode));
        }
    }
    let is_reached = |reach: &Reach| !reach.moved_by.is_empty() && !reach.seen_by.is_empty();
    findings.sort_by(|a, b| {
        (is_reached(&a.0).cmp(&is_reached(&b.0))).then(b.2.root.re.total_cmp(&a.2.root.re))
    });
    let Some((reach, design, mode)) = findings.into_iter().next() else {
        return "no numbers within the bounds of [tune] give it a trim".to_owned();
    };
    let craft = problem.study.craft();
    let surfaces: Vec<_> = (reach.moved_by.iter().map(|&at| &craft.surfaces[at].name)).collect();
    let sensors: Vec<_> = (reach
        .seen_by
        .iter()
        .map(|&at| &craft.autopilot.sensors[at].name))
    .collect();
    let (moving, seeing) = (listed(&surfaces, "or"), listed(&sensors, "or"));
    let why = match (surfaces.is_empty(), sensors.is_empty()) {
        (true, true) => "No control surface moves that mode, and no sensor sees it.\n\
            help: add a surface and a sensor for that motion, or make the bare craft stable in it"
            .to_owned(),
        (true, false) => format!(
            "No control surface moves that mode.\n\
             help: add one that does, and give its command a gain on {seeing}"
        ),
        (false, true) => format!(
            "No sensor sees that mode.\n\
             help: add one that does, and give it a gain in the command of {moving}"
        ),
        (false, false) => format!(
            "That mode is moved by {moving} and seen by {seeing}, but not enough through the gains that the craft has.\n\
             help: add a gain of 0 from one of those sensors to one of those surfaces; or widen the bounds of [tune], or give a larger --budget"
        ),
    };
    let place = problem.study.describe_design(design);
    format!("at {place} it stays {}.\n{why}", Instability(mode))
}
