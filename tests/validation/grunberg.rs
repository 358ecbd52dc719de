//! Land, Chambliss and Petynia 1952: a submerged foil behind two planing surfaces.

use crate::cases::{FOOT, cell, error, fly, metric, percent, stability, study, table};
use foilborne_core::{Engine, Flight};
use foilborne_design::{ModeReport, StabilityReport};
use std::sync::Arc;

const FREQUENCY: f64 = 1.46;
const DAMPING: f64 = 0.50;
const LOWEST_BOUNCING: f64 = 3.5;
/// The bouncing study's CG positions, in per cent of the way to the foil.
const PLACES: [u32; 3] = [78, 84, 90];

/// The slower oscillation and the faster one, each as frequency and damping.
fn oscillations(report: &StabilityReport) -> [[f64; 2]; 2] {
    let figures = |mode: &ModeReport| [mode.frequency_hz.unwrap(), mode.damping.unwrap()];
    let mut both = [figures(&report.modes[0]), figures(&report.modes[1])];
    both.sort_by(|a, b| a[0].total_cmp(&b[0]));
    both
}

fn bouncing() -> Vec<[f64; 2]> {
    stability("grunberg/bouncing")
        .iter()
        .map(|report| oscillations(report)[1])
        .collect()
}

/// The first and highest pitch of each bounce after a release from this many degrees bow up, with
/// the CG at 90%, as time and pitch.
fn bounces(release: f64) -> Vec<[f64; 2]> {
    let mut condition = study("grunberg/bouncing").condition(2);
    condition.disturbance.displacement[4] = release.to_radians();
    (condition.settle, condition.duration, condition.step) = (0.0, 3.0, Some(0.002));
    let flight = Arc::new(Flight::new(&condition).unwrap());
    let pitch = flight
        .channels()
        .iter()
        .position(|name| name == "pitch_deg")
        .unwrap();
    let mut history = Vec::new();
    let trimmed = flight.trim().pitch.to_degrees();
    Engine::Fast
        .record(&flight, 0, &mut |row| {
            history.push([row[0], row[pitch] - trimmed])
        })
        .unwrap();
    let peaks = history
        .windows(3)
        .filter(|near| near[1][1] > near[0][1] && near[1][1] >= near[2][1]);
    std::iter::once(history[0])
        .chain(peaks.map(|near| near[1]))
        .collect()
}

/// Over the first two bounces.
fn bounce_frequency(release: f64) -> f64 {
    2.0 / bounces(release)[2][0]
}

/// For each value of the swept column, the RMS pitch and acceleration; `None` after a crash.
fn in_waves(name: &str, column: &str) -> Vec<(f64, Option<[f64; 2]>)> {
    let study = study(&format!("grunberg/{name}"));
    let figures = |result| {
        Some([
            metric(&study, result, "pitch_rms_deg")?,
            metric(&study, result, "accel_z_rms_g")?,
        ])
    };
    let results = fly(&study);
    results
        .iter()
        .enumerate()
        .map(|(index, result)| (cell(&study, index, column), figures(result)))
        .collect()
}

/// One of those figures, with a crash as worse than any.
fn severity(name: &str, column: &str, figure: usize) -> Vec<f64> {
    in_waves(name, column)
        .iter()
        .map(|(_, figures)| figures.map_or(f64::INFINITY, |both| both[figure]))
        .collect()
}

#[test]
fn load_oscillation_is_within_fifteen_per_cent() {
    let [[frequency, damping], _] = oscillations(&stability("grunberg/load")[0]);
    assert!(error(frequency, FREQUENCY).abs() < 0.15, "{frequency}");
    assert!(error(damping, DAMPING).abs() < 0.15, "{damping}");
}

#[test]
fn bouncing_is_faster_and_lightly_damped_and_better_with_the_cg_forward() {
    let modes = bouncing();
    assert!(
        modes
            .iter()
            .all(|&[frequency, damping]| frequency > 1.5 * FREQUENCY
                && 0.0 < damping
                && damping < DAMPING / 2.0),
        "{modes:?}"
    );
    assert!(
        modes.is_sorted_by(|forward, aft| forward[1] > aft[1]),
        "{modes:?}"
    );
}

#[test]
fn stabilisers_lifted_clear_bounce_near_the_measured_frequency_and_settle() {
    let [low, high] = [0.5, 3.0].map(bounce_frequency);
    assert!(
        high < LOWEST_BOUNCING && LOWEST_BOUNCING < low,
        "{low} {high}"
    );
    let bounces = bounces(3.0);
    assert!(
        bounces.len() > 4 && bounces[bounces.len() - 1][1].abs() < 0.1,
        "{bounces:?}"
    );
}

#[test]
fn shorter_waves_are_worse() {
    let pitch = severity("wave-length", "wave_length_m", 0);
    assert!(
        pitch.is_sorted_by(|short, long| short >= long) && pitch[0] > 2.0 * pitch[3],
        "{pitch:?}"
    );
}

#[test]
fn more_speed_in_waves_is_harsher() {
    let acceleration = severity("wave-speed", "speed_m_s", 1);
    assert!(
        acceleration.is_sorted_by(|slow, fast| slow < fast),
        "{acceleration:?}"
    );
}

#[test]
fn cg_aft_is_worse_in_waves_and_ends_in_an_upset() {
    let pitch = severity("wave-cg", "cg_x_m", 0);
    assert!(
        pitch[2] > 2.0 * pitch[0].max(pitch[1]) && pitch[3].is_infinite(),
        "{pitch:?}"
    );
}

pub fn mode_table() -> String {
    let [[frequency, damping], _] = oscillations(&stability("grunberg/load")[0]);
    let row = |name: &str, published: f64, computed: f64| {
        format!(
            "{name} | {published:.2} | {computed:.2} | {}",
            percent(error(computed, published))
        )
    };
    let rows = [
        row("Frequency after a load, Hz", FREQUENCY, frequency),
        row("Its damping", DAMPING, damping),
        row(
            "Bouncing, Hz: small motions",
            LOWEST_BOUNCING,
            bouncing()[2][0],
        ),
    ];
    let released = [0.5, 1.5, 3.0].map(|angle| {
        row(
            &format!("Bouncing, Hz: released {angle}° bow up"),
            LOWEST_BOUNCING,
            bounce_frequency(angle),
        )
    });
    table(
        "Quantity | Published | Computed | Error",
        rows.into_iter().chain(released),
    )
}

pub fn bouncing_table() -> String {
    let rows = PLACES
        .iter()
        .zip(bouncing())
        .map(|(place, [frequency, damping])| format!("{place}% | {frequency:.2} | {damping:.3}"));
    table("CG | Bouncing mode, Hz | Damping", rows)
}

pub fn wave_table() -> String {
    let sweeps = [
        ("wave-length", "wave_length_m", "Wave length", FOOT, " ft"),
        ("wave-speed", "speed_m_s", "Speed", FOOT, " ft/s"),
        ("wave-cg", "cg_x_m", "CG", -3.75 * FOOT / 100.0, "%"),
    ];
    let rows = sweeps
        .into_iter()
        .flat_map(|(name, column, title, size, unit)| {
            in_waves(name, column)
                .into_iter()
                .map(move |(value, figures)| {
                    let figures = figures
                        .map_or("crashed | crashed".into(), |[pitch, acceleration]| {
                            format!("{pitch:.1} | {acceleration:.2}")
                        });
                    format!("{title} {:.0}{unit} | {figures}", value / size)
                })
        });
    table("Case | RMS pitch, deg | RMS vertical acceleration, g", rows)
}
