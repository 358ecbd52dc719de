//! Blocks and servos, driven by a step of the height command on a held craft.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::*;

fn step_to(change: f64, start: f64) -> Ramp {
    Ramp {
        command: Command::Height,
        start,
        length: 0.0,
        change,
    }
}

/// The block's output goes to a servo with a lag of 0.05 s, a travel of ±10° and this rate limit.
fn respond(
    kind: BlockKind,
    limit: Option<f64>,
    rate_limit: f64,
    schedule: Vec<Ramp>,
) -> (Condition, History) {
    let mut rig = craft(vec![flat_foil(2.0, section(5.0, 0.0, 0.0))]);
    let inputs = vec![Term {
        signal: Signal::Command(Command::Height),
        gain: 1.0,
    }];
    rig.autopilot.blocks.push(Block {
        name: "block".into(),
        inputs,
        gain: None,
        kind,
        limit,
    });
    let servo = surface(
        0,
        SurfaceKind::Incidence,
        vec![Term {
            signal: Signal::Block(0),
            gain: 1.0,
        }],
    );
    rig.surfaces.push(ControlSurface {
        rate_limit: rate_limit.to_radians(),
        travel: [-10f64.to_radians(), 10f64.to_radians()],
        ..servo
    });
    let condition = Condition {
        schedule,
        duration: 10.0,
        step: Some(0.01),
        ..held(rig)
    };
    let history = History::of(Engine::Fast, &condition);
    (condition, history)
}

fn transfer(numerator: &[f64], denominator: &[f64]) -> History {
    let function = TransferFunction {
        numerator: numerator.into(),
        denominator: denominator.into(),
    };
    respond(
        BlockKind::Transfer(function),
        None,
        1e3,
        vec![step_to(1.0, -1.0)],
    )
    .1
}

#[test]
fn transfer_functions_have_their_textbook_step_responses() {
    let time = 0.7f64;
    let cases: [(&[f64], &[f64], f64); 5] = [
        (&[3.0], &[2.0], 1.5),
        (&[2.0, 1.0], &[0.5, 1.0], 1.0 + 3.0 * (-2.0 * time).exp()),
        (
            &[8.0],
            &[1.0, 6.0, 12.0, 8.0],
            1.0 - (1.0 + 2.0 * time + 2.0 * time * time) * (-2.0 * time).exp(),
        ),
        (&[1.0], &[1.0, 1.0, 0.0], time - 1.0 + (-time).exp()),
        (&[1.0, 0.0], &[1.0, 0.0, 9.0], (3.0 * time).sin() / 3.0),
    ];
    for (numerator, denominator, expected) in cases {
        assert_near(
            transfer(numerator, denominator).at(time, "block_signal"),
            expected,
            1e-5,
        );
    }
}

#[test]
fn filter_far_faster_than_the_step_is_stable_and_exact() {
    assert_near(
        transfer(&[1e8], &[1.0, 1.4e4, 1e8]).at(0.05, "block_signal"),
        1.0,
        1e-5,
    );
}

#[test]
fn servo_lags_and_obeys_its_rate_and_travel_limits() {
    let (_, small) = respond(BlockKind::Sum, None, 1e3, vec![step_to(1.0, -1.0)]);
    assert_near(
        small.at(0.05, "flap_deflection_deg"),
        1.0 - (-1f64).exp(),
        1e-4,
    );

    let (condition, large) = respond(
        BlockKind::Sum,
        None,
        5.0,
        vec![step_to(30.0, -1.0), step_to(-22.0, 4.0)],
    );
    assert_near(large.at(1.0, "flap_deflection_deg"), 5.0, 1e-4);
    assert_near(large.at(3.9, "flap_deflection_deg"), 10.0, 1e-4);
    // Four seconds against the stop, then 1.75° at the rate limit.
    assert_near(
        value(&condition, &large.result, "saturated_pct"),
        43.5,
        0.005,
    );
}

#[test]
fn integrator_stops_at_its_limit_and_while_its_servo_is_against_the_stop() {
    for (limit, held_at) in [(Some(4.0), 4.0), (None, 10.0)] {
        let (_, history) = respond(
            BlockKind::Integrator,
            limit,
            1e3,
            vec![step_to(5.0, -1.0), step_to(-10.0, 6.0)],
        );
        assert_near(history.at(5.9, "block_signal"), held_at, 0.01);
        assert_near(history.at(6.2, "block_signal"), held_at - 1.0, 0.02);
    }
}

#[test]
fn governor_reaches_a_new_speed_no_faster_than_its_thrusters_allow() {
    let boat = Craft {
        propulsion: Some(Propulsion::new(vec![thruster(0.0)])),
        ..craft(vec![flat_foil(2.0, section(5.0, 0.0, 0.01))])
    };
    let speed_after = |change| {
        let schedule = vec![Ramp {
            command: Command::Speed,
            ..step_to(change, 1.0)
        }];
        History::of(
            Engine::Fast,
            &Condition {
                schedule,
                free: free(&["surge"]),
                duration: 300.0,
                ..held(boat.clone())
            },
        )
        .last("speed_m_s")
    };
    assert_near(speed_after(2.0), SPEED + 2.0, 1e-4);
    assert_near(
        speed_after(10.0),
        (4000.0 / (0.5 * DENSITY * 2.0 * 0.01)).sqrt(),
        1e-4,
    );
}
