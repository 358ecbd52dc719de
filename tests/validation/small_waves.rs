//! In small waves the nonlinear time domain must give the linear response.

use crate::cases::{error, fly, metric, percent, phasor, study, table, waves};
use foilborne_design::{RaoOptions, WaveResponse, rao};
use std::sync::LazyLock;

const TOLERANCE: f64 = 0.02;
const MOTIONS: [(&str, &str); 5] = [
    ("heave", "m"),
    ("roll", "deg"),
    ("pitch", "deg"),
    ("accel_z", "g"),
    ("accel_y", "g"),
];
/// Per metre of wave. Below it a motion is zero by symmetry, or for want of an encounter frequency.
const STILL: f64 = 1e-5;

/// A heading, and the error in each motion that the waves excite.
type Errors = (f64, [Option<f64>; 5]);

static REGULAR: LazyLock<Vec<WaveResponse>> =
    LazyLock::new(|| waves("small-waves/regular", &RaoOptions::default()));
static IRREGULAR: LazyLock<Vec<Errors>> = LazyLock::new(irregular_errors);

/// Of the complex amplitudes, so that an error of phase counts too.
fn regular_errors(wave: &WaveResponse) -> [Option<f64>; 5] {
    MOTIONS.map(|(name, unit)| {
        let column = format!("{name}_{unit}");
        let linear = phasor(wave.linear.as_ref().unwrap().get(&column).unwrap());
        let flown = phasor(
            &wave
                .time_domain
                .as_ref()
                .unwrap()
                .motions
                .get(&column)
                .unwrap()
                .gain,
        );
        (linear.norm() > STILL).then(|| (flown / linear - 1.0).norm())
    })
}

fn irregular_errors() -> Vec<Errors> {
    let study = study("small-waves/irregular");
    let estimates = rao(
        &study,
        &RaoOptions {
            linear_only: true,
            ..Default::default()
        },
    )
    .remove(0)
    .seas;
    let results = fly(&study);
    let by_condition = results.chunks(study.runs().max as usize).zip(estimates);
    let errors = by_condition.map(|(runs, estimate)| {
        let errors = MOTIONS.map(|(name, unit)| {
            let column = format!("{name}_rms_{unit}");
            let squares = runs
                .iter()
                .map(|run| metric(&study, run, &column).unwrap().powi(2));
            let linear = *estimate.rms.as_ref().unwrap().get(&column).unwrap();
            (linear > STILL)
                .then(|| error((squares.sum::<f64>() / runs.len() as f64).sqrt(), linear))
        });
        (
            estimate.sea.get("heading_deg").unwrap().as_f64().unwrap(),
            errors,
        )
    });
    errors.collect()
}

/// `in_line` is how many motions must move in head and following seas.
fn assert_close(heading: f64, in_line: usize, errors: [Option<f64>; 5]) {
    let least = if heading == 90.0 { 5 } else { in_line };
    assert!(
        errors.iter().flatten().count() >= least,
        "{heading}: {errors:?}"
    );
    assert!(
        errors.iter().flatten().all(|error| error.abs() < TOLERANCE),
        "{heading}: {errors:?}"
    );
}

#[test]
fn regular_waves_agree_also_at_and_below_zero_encounter_frequency() {
    assert!(REGULAR.iter().any(|wave| wave.encounter_rad_s < -1.0));
    assert!(REGULAR.iter().any(|wave| wave.encounter_rad_s.abs() < 1e-5));
    for wave in REGULAR.iter() {
        // Keeping pace with a wave, the ferry only sits higher: its integrator levels it.
        let in_line = if wave.encounter_rad_s.abs() < 1e-5 {
            1
        } else {
            2
        };
        assert_close(wave.heading_deg, in_line, regular_errors(wave));
    }
}

#[test]
fn random_seas_agree_in_head_beam_and_following_seas() {
    assert_eq!(IRREGULAR.len(), 3);
    for &(heading, errors) in IRREGULAR.iter() {
        assert_close(heading, 2, errors);
    }
}

pub fn regular_table() -> String {
    let rows = REGULAR
        .chunk_by(|a, b| a.heading_deg == b.heading_deg)
        .map(|waves| {
            let met: Vec<String> = waves
                .iter()
                .map(|wave| {
                    format!(
                        "{:.2}",
                        (wave.encounter_rad_s * 100.0).round() / 100.0 + 0.0
                    )
                })
                .collect();
            let worst = waves
                .iter()
                .flat_map(regular_errors)
                .flatten()
                .fold(0.0, f64::max);
            format!(
                "{} | {} | {:.1}%",
                waves[0].heading_deg,
                met.join(", "),
                100.0 * worst
            )
        });
    table(
        "Heading, deg | Encounter frequencies, rad/s | Largest difference",
        rows,
    )
}

pub fn irregular_table() -> String {
    let rows = IRREGULAR.iter().map(|(heading, errors)| {
        format!(
            "{heading} | {}",
            errors
                .map(|error| error.map_or("none".into(), percent))
                .join(" | ")
        )
    });
    table(
        "Heading, deg | Heave | Roll | Pitch | Vertical acceleration | Lateral acceleration",
        rows,
    )
}
