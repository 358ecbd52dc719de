//! A heaving plate in head waves, against St. Anthony Falls 1962, Appendix A.

use crate::cases::{phasor, stability, table, waves};
use foilborne_core::GRAVITY;
use foilborne_core::linear::Complex64;
use foilborne_design::{RaoOptions, Spacing};
use std::f64::consts::{PI, TAU};

/// Reduced frequency, and Theodorsen's F and G from his table.
const THEODORSEN: [[f64; 3]; 5] = [
    [0.05, 0.9090, -0.1306],
    [0.1, 0.8319, -0.1723],
    [0.2, 0.7276, -0.1886],
    [0.5, 0.5979, -0.1507],
    [1.0, 0.5394, -0.1003],
];

// The plate of examples/validation/unsteady.
const SPEED: f64 = 5.0;
const HALF_CHORD: f64 = 0.5;
const DEPTH: f64 = 0.5;
const MASS: f64 = 50e3;
const DENSITY_TIMES_AREA: f64 = 1025.0 * 20.0;

/// Heave per wave amplitude: by the report's D and E, by Theodorsen's correction, and by the lag.
fn heave([reduced, f, g]: [f64; 3]) -> [Complex64; 3] {
    let encounter = reduced * SPEED / HALF_CHORD;
    let frequency =
        ((1.0 + 4.0 * SPEED * encounter / GRAVITY).sqrt() - 1.0) * GRAVITY / (2.0 * SPEED);
    let k = frequency * frequency / GRAVITY;
    let (j0, j1) = (libm::j0(k * HALF_CHORD), libm::j1(k * HALF_CHORD));
    let (c, s) = (Complex64::new(f, g), Complex64::I * encounter);
    let motion = c + Complex64::I * reduced / 2.0;
    let gust = Complex64::new(j0, -j1) * c + Complex64::I * reduced / (k * HALF_CHORD) * j1;
    // The CG is on the quarter chord, so the wave reaches mid chord later.
    let upwash =
        Complex64::I * frequency * (-k * DEPTH).exp() * Complex64::cis(-k * HALF_CHORD / 2.0);
    let lift_per_upwash = PI * DENSITY_TIMES_AREA * SPEED;
    let expected = lift_per_upwash * gust * upwash / (MASS * s * s + lift_per_upwash * motion * s);

    let options = RaoOptions {
        spacing: Some(Spacing::Periods(vec![TAU / frequency])),
        headings: Some(vec![180.0]),
        linear_only: true,
        ..Default::default()
    };
    let wave = waves("unsteady/study", &options).remove(0);
    let [exact, lag] =
        [wave.theodorsen, wave.linear].map(|gains| phasor(gains.unwrap().get("heave_m").unwrap()));
    [expected, exact, lag]
}

#[test]
fn corrected_response_is_that_of_the_reports_unsteady_theory() {
    for case in THEODORSEN {
        let [expected, exact, _] = heave(case);
        assert!(
            (exact / expected - 1.0).norm() < 1e-3,
            "{case:?}: {exact} {expected}"
        );
    }
}

#[test]
fn lift_lag_is_within_a_tenth_of_it_in_waves_over_ten_chords_long() {
    for &case in &THEODORSEN[..4] {
        let [expected, _, lag] = heave(case);
        assert!(
            (lag / expected - 1.0).norm() < 0.1,
            "{case:?}: {lag} {expected}"
        );
    }
}

#[test]
fn plate_has_the_added_mass_of_a_cylinder_on_its_chord() {
    let report = stability("unsteady/study").remove(0);
    let slope = |variable: &str| report.derivatives.get(variable).unwrap().get("Z").unwrap();
    let added_mass = PI * DENSITY_TIMES_AREA * HALF_CHORD / 2.0;
    assert!((slope("w_dot") / added_mass + 1.0).abs() < 1e-6);
    // At a steady angle of attack, pitching lifts only by the flow at the three-quarter chord.
    assert!((slope("q") / (PI * DENSITY_TIMES_AREA * SPEED * HALF_CHORD) + 1.0).abs() < 1e-6);
}

pub fn lift_table() -> String {
    let rows = THEODORSEN.map(|case| {
        let cells = heave(case)
            .map(|heave| format!("{:.3} at {:.1}°", heave.norm(), heave.arg().to_degrees()));
        format!("{} | {}", case[0], cells.join(" | "))
    });
    table(
        "Reduced frequency | The report's theory | `theodorsen` | `linear`: the time domain's lag",
        rows,
    )
}
