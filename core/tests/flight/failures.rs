//! What each fault does to its part.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::*;

/// From 5 s to 8 s.
fn failing(fault: Fault, condition: Condition) -> History {
    let failure = Some(Failure {
        start: 5.0,
        length: Some(3.0),
        fault,
    });
    History::of(
        Engine::Fast,
        &Condition {
            failure,
            ..condition
        },
    )
}

#[test]
fn sensor_freezes_reads_zero_or_is_biased_for_as_long_as_its_failure_lasts() {
    let sensor = 1;
    // From the true signal, and the last before the failure.
    type Signal = fn(f64, f64) -> f64;
    let cases: [(Fault, Signal); 4] = [
        (Fault::Frozen { sensor, at: None }, |_, last| last),
        (
            Fault::Frozen {
                sensor,
                at: Some(0.25),
            },
            |_, _| 0.25,
        ),
        // It is a metre above still water.
        (Fault::Zero { sensor }, |_, _| -1.0),
        (Fault::Bias { sensor, by: 0.5 }, |truth, _| truth + 0.5),
    ];
    for (fault, signal) in cases {
        let history = failing(fault.clone(), sensing(SWELL, 0.0, None));
        let (truth, own) = (history.get("true_signal"), history.get("own_signal"));
        for step in 0..truth.len() {
            let expected = match step {
                500..800 => signal(truth[step], truth[499]),
                _ => truth[step],
            };
            assert!(
                (own[step] - expected).abs() < 1e-6,
                "{fault:?} at step {step}"
            );
        }
    }
}

/// It follows the waves by ten degrees a metre, at up to 0.5 rad/s.
fn with_flap() -> Condition {
    let mut condition = sensing(SWELL, 0.0, None);
    let command = vec![Term {
        signal: Signal::Sensor(0),
        gain: 10.0,
    }];
    std::sync::Arc::make_mut(&mut condition.craft)
        .surfaces
        .push(ControlSurface {
            rate_limit: 0.5,
            ..surface(0, SurfaceKind::Incidence, command)
        });
    condition
}

#[test]
fn surface_jams_where_it_is_or_runs_to_its_stop_at_its_rate_and_then_recovers() {
    let at = |history: &History, time| history.at(time, "flap_deflection_deg");
    let intact = History::of(Engine::Fast, &with_flap());
    let jammed = failing(
        Fault::Jam {
            surface: 0,
            at: None,
        },
        with_flap(),
    );
    assert_eq!([at(&jammed, 5.5), at(&jammed, 8.0)], [at(&intact, 5.0); 2]);
    assert!((at(&intact, 5.5) - at(&intact, 5.0)).abs() > 1.0);

    let hard_over = Fault::Jam {
        surface: 0,
        at: Some(f64::NEG_INFINITY),
    };
    let hard_over = failing(hard_over, with_flap());
    assert_near(
        at(&hard_over, 5.4) - at(&intact, 5.0),
        -0.2f64.to_degrees(),
        1e-4,
    );
    assert_near(at(&hard_over, 8.0), -0.5f64.to_degrees(), 1e-5);
    for history in [jammed, hard_over] {
        assert_near(at(&history, 12.0), at(&intact, 12.0), 1e-4);
    }
}

#[test]
fn lost_thruster_leaves_the_other_to_turn_the_craft_and_passengers_feel_it_slow() {
    let boat = Craft {
        propulsion: Some(Propulsion::new(vec![thruster(-1.0), thruster(1.0)])),
        trim: TrimMode::Incidence,
        ..craft(vec![flat_foil(2.0, section(5.0, 0.0, 0.01))])
    };
    let condition = Condition {
        free: free(&["surge", "yaw"]),
        step: Some(0.01),
        duration: 10.0,
        ..held(boat)
    };
    let history = failing(Fault::Lost { thrusters: vec![0] }, condition);
    let each = 0.5 * DENSITY * SPEED * SPEED * 2.0 * 0.01 / 2.0;
    assert_near(history.at(4.99, "thrust_n"), 2.0 * each, 1e-4);
    assert_near(history.at(5.0, "thrust_n"), each, 1e-4);
    assert_near(
        history.at(5.0, "accel_x_g"),
        -each / (6000.0 * GRAVITY),
        1e-3,
    );
    assert_near(
        history.at(5.0, "accel_horizontal_g"),
        each / (6000.0 * GRAVITY),
        1e-3,
    );
    let turned = -each / 42000.0 * 0.2 * 0.2 / 2.0;
    assert_near(history.at(5.2, "yaw_deg"), turned.to_degrees(), 0.01);
    assert!(history.at(8.0, "thrust_n") > 2.0 * each);
}

#[test]
fn noise_and_failures_of_one_lane_leave_the_others_alone() {
    let noisy = |start, by| {
        let mut condition = with_flap();
        std::sync::Arc::make_mut(&mut condition.craft)
            .autopilot
            .sensors[0]
            .sampling = Some(Sampling {
            interval: by,
            noise: 0.1,
        });
        condition.failure = Some(Failure {
            start,
            length: None,
            fault: Fault::Bias { sensor: 0, by },
        });
        flight(&Condition {
            duration: start + 2.0,
            ..condition
        })
    };
    let flights = [noisy(1.0, 0.003), noisy(3.3, 0.07), noisy(0.0, 0.5)];
    let runs = Vec::from_iter((0..40).map(|run| (flights[run % 3].clone(), run as u64)));
    for ((flight, run), together) in runs.iter().zip(Engine::Fast.fly_all(&runs).unwrap()) {
        assert_eq!(
            Engine::Fast.record(flight, *run, &mut |_| {}).unwrap(),
            together
        );
    }
}
