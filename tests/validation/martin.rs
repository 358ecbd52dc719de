//! Martin 1967, equation 82: a fully submerged craft needs roll feedback.

use crate::cases::{list_roots, study, table};
use foilborne_core::Flight;
use foilborne_core::craft::{SensorKind, Signal};
use foilborne_core::linear::{Plane, Scope, Stability, Verdict, instability};
use std::sync::Arc;

/// The ferry, perhaps with every gain on its roll angle at zero.
fn ferry(roll_feedback: bool) -> Flight {
    let mut condition = study("small-waves/regular").condition(0);
    let craft = Arc::make_mut(&mut condition.craft);
    let sensors = &craft.autopilot.sensors;
    let blocks = craft
        .autopilot
        .blocks
        .iter_mut()
        .map(|block| &mut block.inputs);
    let commands = craft
        .surfaces
        .iter_mut()
        .map(|surface| &mut surface.command);
    for terms in blocks.chain(commands).filter(|_| !roll_feedback) {
        terms.retain(|term| !matches!(term.signal, Signal::Sensor(index) if sensors[index].kind == SensorKind::Roll));
    }
    Flight::new(&condition).unwrap()
}

fn lateral(roll_feedback: bool, autopilot: bool) -> Stability {
    Stability::new(
        &ferry(roll_feedback),
        Scope {
            plane: Some(Plane::Lateral),
            autopilot,
        },
    )
    .unwrap()
}

#[test]
fn ferry_is_laterally_unstable_without_roll_feedback_and_stable_with_it() {
    assert_eq!(lateral(true, true).verdict(), Verdict::Stable);
    assert_eq!(lateral(false, true).verdict(), Verdict::Unstable);
    // Martin's negative last coefficient.
    assert!(*lateral(true, false).polynomial().unwrap().last().unwrap() < 0.0);
}

#[test]
fn only_the_unstable_ferry_gets_a_warning() {
    assert_eq!(instability(&ferry(true)), None);
    let warning = instability(&ferry(false)).unwrap();
    assert_eq!(warning.0.plane, Some(Plane::Lateral));
    assert!(warning.to_string().contains("doubles every"), "{warning}");
}

pub fn roll_table() -> String {
    let cases = [
        ("Off", "unstable", true, false),
        ("On, without roll angle", "unstable", false, true),
        ("On", "stable", true, true),
    ];
    let rows = cases.map(|(name, published, roll_feedback, autopilot)| {
        let stability = lateral(roll_feedback, autopilot);
        format!(
            "{name} | {published} | {} | {}",
            stability.verdict().name(),
            list_roots(&stability.roots()[..1])
        )
    });
    table(
        "Autopilot | Martin | Computed | Least stable root, 1/s",
        rows,
    )
}
