//! Which integrator a condition gets, and that either gives the motion of a much shorter step.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::*;
use std::sync::Arc;

fn with_step(step: f64, condition: &Condition) -> Condition {
    Condition {
        step: Some(step),
        ..condition.clone()
    }
}

/// A foil in heave, whose flap answers an accelerometer that is all but instant.
fn servoed(gain: f64, sampling: Option<Sampling>) -> Condition {
    let mut probe = craft(vec![flat_foil(3.0, section(5.0, 0.0, 0.0))]);
    probe.trim = TrimMode::Incidence;
    probe.autopilot.sensors = vec![Sensor {
        name: "accel".into(),
        kind: SensorKind::VerticalAcceleration([0.0; 3]),
        dynamics: Some(TransferFunction {
            numerator: vec![1.0],
            denominator: vec![1e-4, 1.0],
        }),
        delay: 0.0,
        sampling,
    }];
    let signal = Signal::Sensor(0);
    probe.surfaces = vec![surface(
        0,
        SurfaceKind::Incidence,
        vec![Term { signal, gain }],
    )];
    Condition {
        craft: Arc::new(probe),
        free: free(&["heave"]),
        settle: 12.0,
        duration: 30.0,
        ..seaway(0.3, 180.0)
    }
}

fn assert_converged(condition: &Condition, names: &[&str], tolerance: f64) {
    let finer = with_step(flight(condition).step() / 8.0, condition);
    let [usual, fine] = [condition, &finer].map(|each| fly(Engine::Fast, each, 4));
    for name in names {
        assert_near(
            mean(condition, &usual, name),
            mean(&finer, &fine, name),
            tolerance,
        );
    }
}

#[test]
fn random_seas_take_two_evaluations_and_other_runs_take_four() {
    assert_eq!(flight(&servoed(-0.1, None)).evaluations_per_step(), 2);
    // At its own step, this craft is too stiff for two.
    let random = seaway(0.4, 150.0);
    let random = with_step(flight(&random).step() / 2.0, &random);
    assert_eq!(flight(&random).evaluations_per_step(), 2);
    let rms = [
        "heave_rms_m",
        "roll_rms_deg",
        "accel_z_rms_g",
        "accel_y_rms_g",
    ];
    assert_converged(&random, &rms, 0.01);
    let regular = Condition {
        sea: SWELL,
        ..random.clone()
    };
    let coarse = with_step(0.95 * flight(&random).longest_stable_step(), &random);
    for other in [random.in_calm_water(), regular, coarse] {
        assert_eq!(flight(&other).evaluations_per_step(), 4);
    }
}

#[test]
fn loop_through_a_stiff_sensor_gets_a_method_and_a_step_that_it_is_stable_with() {
    for gain in [-0.3, -1.0, -3.0, -10.0] {
        assert_converged(
            &servoed(gain, None),
            &["accel_z_rms_g", "heave_rms_m"],
            0.01,
        );
    }
    // The same step, with a rate that is inside the Adams method's reach in both.
    let [weak, strong] = [-0.3, -3.0].map(|gain| flight(&with_step(0.008, &servoed(gain, None))));
    assert_eq!(
        [weak, strong].map(|each| each.evaluations_per_step()),
        [2, 4]
    );
}

#[test]
fn held_samples_are_not_taken_for_a_trend() {
    let sampling = Sampling {
        interval: 0.02,
        noise: 1.0,
    };
    let noisy = with_step(0.01, &servoed(-0.1, Some(sampling)));
    assert_eq!(flight(&noisy).evaluations_per_step(), 2);
    let flap =
        |condition: &Condition| History::of(Engine::Fast, condition).get("flap_deflection_deg");
    let (usual, fine) = (flap(&noisy), flap(&with_step(0.001, &noisy)));
    let size = |values: &mut dyn Iterator<Item = f64>| values.map(|each| each * each).sum::<f64>();
    let error = size(
        &mut usual
            .iter()
            .zip(fine.iter().step_by(10))
            .map(|(a, b)| a - b),
    );
    let share = (error / size(&mut usual.iter().copied())).sqrt();
    assert!(share < 0.015, "{share}");
}
