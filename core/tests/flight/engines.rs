//! The two engines against each other, and runs against their neighbours.

use crate::fixtures::*;
use foilborne_core::*;

const RMS: [&str; 7] = [
    "wave_rms_m",
    "heave_rms_m",
    "roll_rms_deg",
    "pitch_rms_deg",
    "accel_z_rms_g",
    "accel_y_rms_g",
    "accel_wk_rms_m_s2",
];

#[test]
fn engines_agree_on_a_surface_piercing_craft_in_deep_and_shallow_water() {
    for (heading, depth) in [(150.0, None), (60.0, Some(6.0))] {
        let condition = Condition {
            water: Water {
                depth,
                ..Water::default()
            },
            free: free(&["heave", "roll", "pitch"]),
            ..seaway(0.4, heading)
        };
        let [fast, reference] =
            [Engine::Fast, Engine::Reference].map(|engine| fly(engine, &condition, 1));
        for name in RMS.into_iter().filter(|&name| name != "accel_y_rms_g") {
            assert_near(
                mean(&condition, &fast, name),
                mean(&condition, &reference, name),
                0.01,
            );
        }
    }
}

#[test]
fn engines_meet_the_same_waves_on_a_craft_that_wanders_off_its_track() {
    let disturbance = Disturbance {
        rate: [0.0, 0.0, 0.0, 0.0, 0.0, 0.5],
        ..Disturbance::default()
    };
    let condition = Condition {
        disturbance,
        duration: 20.0,
        ..seaway(0.3, 150.0)
    };
    let [fast, reference] =
        [Engine::Fast, Engine::Reference].map(|engine| History::of(engine, &condition));
    assert!(reference.last("y_m").abs() > 10.0);
    let error = fast
        .get("wave_m")
        .iter()
        .zip(reference.get("wave_m"))
        .map(|(a, b)| (a - b).abs())
        .fold(0.0, f64::max);
    assert!(error < 0.05 * 0.3, "{error} m");
}

#[test]
fn mirrored_headings_give_the_same_statistics() {
    let [port, starboard] = [120.0, 240.0].map(|heading| seaway(0.4, heading));
    let results = [&port, &starboard].map(|condition| fly(Engine::Fast, condition, 4));
    for name in RMS {
        assert_near(
            mean(&port, &results[0], name),
            mean(&starboard, &results[1], name),
            1e-3,
        );
    }
}

#[test]
fn run_does_not_depend_on_its_neighbours_or_on_what_its_lane_flew_before() {
    let short = |condition: Condition, duration| {
        flight(&Condition {
            duration,
            ..condition
        })
    };
    let flights = [
        short(seaway(0.5, 150.0), 20.0),
        short(seaway(5.0, 10.0), 33.0),
        short(held(tandem()), 5.0),
        short(seaway(0.2, 90.0), 7.0),
    ];
    let runs: Vec<_> = (0..60)
        .map(|run| (flights[run % 4].clone(), run as u64))
        .collect();
    let together = Engine::Fast.fly_all(&runs).unwrap();
    assert!(
        together
            .iter()
            .any(|result| result.outcome == Outcome::Crashed)
    );
    for ((flight, run), result) in runs.iter().zip(&together).step_by(3) {
        assert_eq!(
            &Engine::Fast.record(flight, *run, &mut |_| {}).unwrap(),
            result
        );
    }
}

#[test]
fn statistics_are_those_of_the_recorded_history() {
    let condition = seaway(0.5, 150.0);
    let history = History::of(Engine::Fast, &condition);
    for (channel, rms, peak) in [
        ("accel_z_g", "accel_z_rms_g", "accel_z_peak_g"),
        ("roll_deg", "roll_rms_deg", "roll_peak_deg"),
    ] {
        let values = history.get(channel);
        let average = values.iter().sum::<f64>() / values.len() as f64;
        let departures = values.iter().map(|value| (value - average).abs());
        let variance = departures
            .map(|departure| departure * departure)
            .sum::<f64>()
            / values.len() as f64;
        assert_near(
            value(&condition, &history.result, rms),
            variance.sqrt(),
            1e-5,
        );
        assert_near(
            value(&condition, &history.result, peak),
            values.iter().fold(0.0, |peak, value| value.abs().max(peak)),
            1e-5,
        );
    }
}
