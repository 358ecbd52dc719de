//! Imlay 1954: foils pivoted under a constant torque.

use crate::cases::{error, list_roots, roots, stability, study, table};
use foilborne_core::{Engine, Flight};
use std::sync::Arc;

/// (∂M/∂q) / I from the report's equations 10 and 14, with the CG this far ahead of mid length.
fn pitch_root(cg: f64) -> f64 {
    let (speed, chord, arm, inertia) = (8.0, 0.25, 0.2 * 0.25, 2000.0);
    let lift_slope = 0.5 * 1025.0 * speed * speed * 2.0 * chord * std::f64::consts::TAU;
    let lift_per_rate = -0.125 * chord * chord / (arm * speed) * lift_slope;
    lift_per_rate * ((2.0 - cg) + (-2.0 - cg)) / inertia
}

const DEEP_CGS: [f64; 2] = [-0.5, 0.5];
const SHIFTS: [(&str, &str); 3] = [
    ("forward", "not stable"),
    ("nowhere", "not stable"),
    ("aft", "can be stable"),
];

#[test]
fn deep_foils_are_at_best_neutral_with_one_root_from_pitch_damping() {
    for ((report, cg), verdict) in stability("imlay/deep")
        .iter()
        .zip(DEEP_CGS)
        .zip(["neutral", "unstable"])
    {
        let moving: Vec<_> = report
            .roots
            .iter()
            .filter(|root| **root != [0.0, 0.0])
            .collect();
        assert_eq!(
            (
                report.verdict,
                report.stable,
                report.roots.len(),
                moving.len()
            ),
            (verdict, false, 4, 1)
        );
        assert!(
            error(moving[0][0], pitch_root(cg)).abs() < 1e-4,
            "{moving:?}"
        );
        assert_eq!(report.routh_hurwitz.as_ref().unwrap().verdict, verdict);
    }
}

#[test]
fn shallow_foils_are_stable_only_if_their_centre_of_lift_moves_aft() {
    let stable: Vec<bool> = stability("imlay/shallow")
        .iter()
        .map(|report| report.stable)
        .collect();
    assert_eq!(stable, [false, false, true]);
}

#[test]
fn vector_engine_flies_the_shallow_foils_as_their_roots_say() {
    let peak = |index: usize| {
        let mut condition = study("imlay/shallow").condition(index);
        condition.disturbance.displacement[2] = 0.002;
        (condition.settle, condition.duration) = (0.0, 10.0);
        let flight = Arc::new(Flight::new(&condition).unwrap());
        let heave = flight
            .channels()
            .iter()
            .position(|name| name == "heave_m")
            .unwrap();
        let mut peak = 0.0_f64;
        Engine::Fast
            .record(&flight, 0, &mut |row| peak = peak.max(row[heave].abs()))
            .unwrap();
        peak
    };
    assert!(peak(0) > 0.1 && peak(2) < 0.003, "{} {}", peak(0), peak(2));
}

pub fn root_table() -> String {
    let deep = stability("imlay/deep")
        .into_iter()
        .zip(DEEP_CGS)
        .map(|(report, cg)| {
            (
                format!("Deep, CG at {cg} m | zeros and {:.3}", pitch_root(cg)),
                report,
            )
        });
    let shallow =
        stability("imlay/shallow")
            .into_iter()
            .zip(SHIFTS)
            .map(|(report, (way, published))| {
                (
                    format!("Shallow, centre of lift moves {way} | {published}"),
                    report,
                )
            });
    let rows = deep.chain(shallow).map(|(case, report)| {
        format!(
            "{case} | {} | {}",
            report.verdict,
            list_roots(&roots(&report))
        )
    });
    table("Case | Imlay's theory | Computed | Roots, 1/s", rows)
}
