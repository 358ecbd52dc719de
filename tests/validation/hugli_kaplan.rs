//! Hugli and Kaplan 1953: submerged foils in tandem.

use crate::cases::{FOOT, list_roots, roots, stability, study, table};
use foilborne_core::Flight;
use foilborne_core::linear::Complex64;
use foilborne_design::{self as linear, StabilityOptions, StabilityReport};
use std::sync::Arc;

const SPACING: f64 = 4.167 * FOOT;

/// The CG's place, what the tank or the theory showed, and the report's quartic after the leading 1.
const CASES: [(&str, &str, [f64; 4]); 4] = [
    (
        "0.250",
        "damped oscillation",
        [5.5093, 4.6345, 0.3161, 0.0505],
    ),
    (
        "0.569",
        "stable, no oscillation",
        [5.4545, 6.9506, 0.7287, 0.0201],
    ),
    ("0.604", "divergence", [5.5020, 8.0804, 0.8107, 0.0029]),
    ("0.735", "divergence", [4.2538, 3.7112, 0.4169, -0.0133]),
];
const QUINTIC: [f64; 5] = [5.4763, 7.1749, 1.0667, 0.0336, 0.0003];

fn case(cg: &str) -> StabilityReport {
    stability(&format!("hugli-kaplan/cg-{cg}")).remove(0)
}

fn with_limits(surge: bool) -> StabilityReport {
    let options = StabilityOptions {
        surge: Some(surge),
        ..Default::default()
    };
    linear::stability(&study("hugli-kaplan/cg-0.569"), options).remove(0)
}

/// The aft limit of the CG as a share of the spacing, and how stability is lost there.
fn boundary(surge: bool) -> (f64, &'static str) {
    let limits = with_limits(surge).cg_limits.unwrap();
    (-limits.aft_x_m / SPACING, limits.aft_cause)
}

fn behaviour(report: &StabilityReport) -> &'static str {
    match (report.stable, report.roots[0][1] != 0.0) {
        (true, true) => "damped oscillation",
        (true, false) => "stable, no oscillation",
        (false, true) => "growing oscillation",
        (false, false) => "divergence",
    }
}

/// The slowest roots, in the report's unit of time, W / (g ρ S V).
fn slow_roots(report: &StabilityReport, count: usize) -> String {
    let speed = report.design.get("speed_m_s").unwrap().as_f64().unwrap() / FOOT;
    let unit = 63.3 / (32.174 * 1.94 * 1.736 * speed);
    list_roots(
        &roots(report)[..count]
            .iter()
            .map(|root| root * unit)
            .collect::<Vec<_>>(),
    )
}

/// The same of a monic polynomial, by Durand and Kerner's iteration.
fn published_roots(coefficients: &[f64], count: usize) -> String {
    let value = |z: Complex64| {
        coefficients
            .iter()
            .fold(Complex64::ONE, |sum, c| sum * z + c)
    };
    let mut roots: Vec<_> = (0..coefficients.len())
        .map(|i| Complex64::new(0.4, 0.9).powu(i as u32))
        .collect();
    for own in (0..roots.len()).cycle().take(1000) {
        let others: Complex64 = (0..roots.len())
            .filter(|&i| i != own)
            .map(|i| roots[own] - roots[i])
            .product();
        roots[own] = roots[own] - value(roots[own]) / others;
    }
    roots.sort_by(|a, b| b.re.total_cmp(&a.re));
    list_roots(&roots[..count])
}

#[test]
fn tandem_oscillates_settles_and_diverges_as_the_cg_moves_aft() {
    for (cg, seen, _) in CASES {
        assert_eq!(behaviour(&case(cg)), seen, "{cg}");
    }
}

#[test]
fn divergence_boundary_is_within_three_hundredths_of_the_tanks() {
    let (boundary, cause) = boundary(false);
    assert_eq!(cause, "divergence");
    assert!((boundary - 0.60).abs() < 0.03, "{boundary}");
}

#[test]
fn free_surge_adds_one_root_and_leaves_the_tandem_stable() {
    let free = with_limits(true);
    assert_eq!(free.roots.len(), case("0.569").roots.len() + 1);
    assert!(free.stable);
}

pub fn behaviour_table() -> String {
    let row = |cg: &str, seen: &str, published: &[f64], report: StabilityReport| {
        let count = published.len() - 2;
        format!(
            "{cg} | {seen} | {} | {} | {}",
            behaviour(&report),
            published_roots(published, count),
            slow_roots(&report, count)
        )
    };
    let held = CASES.map(|(cg, seen, quartic)| row(cg, seen, &quartic, case(cg)));
    let free = row(
        "0.569, surge free",
        "barely stable",
        &QUINTIC,
        with_limits(true),
    );
    table(
        "CG, of the spacing | Published behaviour | Computed | Slow roots of the report's theory | Computed",
        held.into_iter().chain([free]),
    )
}

pub fn boundary_table() -> String {
    let rows = [
        ("held", "0.60, by divergence", false),
        ("free", "not tested", true),
    ]
    .map(|(surge, tank, free)| {
        let (boundary, cause) = boundary(free);
        format!("{surge} | {tank} | {boundary:.3}, by {cause}")
    });
    table(
        "Surge | CG at which stability was lost in the tank | Computed",
        rows,
    )
}

#[test]
fn wake_adds_the_drag_of_munks_stagger_theorem() {
    // Two equal wings in one plane drag like one wing with all the lift, however far apart.
    let mut condition = study("hugli-kaplan/cg-0.569").condition(0);
    let craft = Arc::make_mut(&mut condition.craft);
    (craft.cg, craft.flying_height) = ([-SPACING / 2.0, 0.0, 0.0], -10.0);
    craft.effects.free_surface = false;
    let mut thrust = |downwash: bool| {
        Arc::make_mut(&mut condition.craft).effects.downwash = downwash;
        Flight::new(&condition).unwrap().trim().thrust
    };
    let mutual = thrust(true) - thrust(false);
    let (weight, span) = (63.3 * 4.448_222, 4.166 * FOOT);
    let pressure = 0.5 * 999.83 * (8.45 * FOOT).powi(2);
    let expected = weight * weight / (2.0 * std::f64::consts::PI * pressure * span * span);
    assert!((mutual / expected - 1.0).abs() < 0.1, "{mutual} {expected}");
}
