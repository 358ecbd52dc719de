//! Ventilation and cavitation, on a held foil whose incidence is swept up and back.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::*;

/// Turns the first foil at a degree a second, up to 16° and back.
fn swept(foil: Foil, speed: f64) -> (Condition, History) {
    let mut rig = Craft {
        effects: Effects {
            ventilation: true,
            cavitation: true,
            ..Effects::all(false)
        },
        ..craft(vec![foil])
    };
    rig.surfaces.push(surface(
        0,
        SurfaceKind::Incidence,
        vec![Term {
            signal: Signal::Command(Command::Height),
            gain: 1.0,
        }],
    ));
    let schedule = [(0.0, 16.0), (16.0, -16.0)].map(|(start, change)| Ramp {
        command: Command::Height,
        start,
        length: 16.0,
        change,
    });
    let condition = Condition {
        speed,
        schedule: schedule.into(),
        duration: 33.0,
        step: Some(0.005),
        ..held(rig)
    };
    let history = History::of(Engine::Fast, &condition);
    (condition, history)
}

/// The angles at which the foil first unwets and last is unwetted, and the largest share unwetted.
fn loop_of(history: &History) -> [f64; 3] {
    let (angles, shares) = (
        history.get("flap_deflection_deg"),
        history.get("main_unwetted_pct"),
    );
    let first = shares.iter().position(|&share| share > 0.0).unwrap();
    let last = shares.iter().rposition(|&share| share > 0.0).unwrap();
    [
        angles[first],
        angles[last],
        shares.iter().copied().fold(0.0, f64::max),
    ]
}

fn strut(fences: Vec<f64>) -> Foil {
    Foil {
        panels: 4,
        fences,
        ..foil(
            "main",
            [0.0, 0.0, 1.0 - 1e-9],
            [0.0, 0.0, 3.0],
            0.5,
            section(5.0, 0.0, 0.01),
        )
    }
}

/// Degrees that the foil turns while it travels the five chords in which air comes or goes.
fn turned_meanwhile(speed: f64) -> f64 {
    5.0 * 0.5 / speed
}

#[test]
fn strut_ventilates_and_wets_again_at_the_angles_that_its_file_states() {
    for (rewetting, washout) in [(Some(7f64), 7.0), (None, 4.0)] {
        let mut stated = strut(Vec::new());
        stated.section.ventilation_angle = Some(12f64.to_radians());
        stated.section.rewetting_angle = rewetting.map(f64::to_radians);
        let (condition, history) = swept(stated, 3.0);
        let [onset, last, share] = loop_of(&history);
        assert_near(onset, 12.0, 0.002);
        assert_near(last + turned_meanwhile(3.0), washout, 0.005);
        assert_eq!(share, 100.0);
        assert_eq!(value(&condition, &history.result, "ventilations"), 1.0);
        assert_eq!(value(&condition, &history.result, "cavitations"), 0.0);
    }
}

#[test]
fn air_takes_five_chords_to_come_and_stays_until_its_cavity_is_shorter_than_the_chord() {
    for speed in [4.0, 8.0] {
        let (_, history) = swept(
            Foil {
                panels: 1,
                ..strut(Vec::new())
            },
            speed,
        );
        let [onset, last, _] = loop_of(&history);
        assert_near(onset, 14.5, 0.002);
        let halfway = 14.55 + turned_meanwhile(speed) / 2.0;
        assert_near(history.at(halfway, "main_unwetted_pct"), 50.0, 0.08);
        // Acosta's cavity covers the chord at a cavitation number of eight times the angle of a thin
        // plate. The force acts 1.2 m down.
        let lift = std::f64::consts::TAU * (2.0 * GRAVITY * 1.2 / (speed * speed)) / 8.0;
        assert_near(
            last + turned_meanwhile(speed),
            (lift / 5.0).to_degrees(),
            0.01,
        );
    }
}

#[test]
fn slow_strut_draws_air_only_as_deep_as_its_suction_holds_the_water_off() {
    let deepest_share = |speed| loop_of(&swept(strut(Vec::new()), speed).1)[2];
    assert_eq!([2.0, 3.5, 6.0].map(deepest_share), [25.0, 50.0, 100.0]);
}

#[test]
fn air_stops_at_the_first_submerged_fence() {
    assert_eq!(loop_of(&swept(strut(vec![0.5]), 6.0).1)[2], 50.0);
}

#[test]
fn deep_foil_cavitates_where_the_cavitation_number_is_eight_times_its_angle() {
    let (condition, history) = swept(
        flat_foil(2.0, section(std::f64::consts::TAU, 0.0, 0.01)),
        20.0,
    );
    let number = (101_325.0 - 1670.0 + DENSITY * GRAVITY * 2.0) / (0.5 * DENSITY * 400.0);
    let [onset, collapse, _] = loop_of(&history);
    assert_near(onset.to_radians(), number / 8.0, 0.005);
    assert!(collapse < 0.95 * onset);
    assert_eq!(value(&condition, &history.result, "ventilations"), 0.0);
}

#[test]
fn limit_lines_replace_the_estimates() {
    let line = |intercept: f64| LimitLine {
        intercepts: vec![intercept + 0.1, intercept - 0.1],
        per_depth: 0.05,
    };
    let limits = LimitLines {
        speeds: vec![10.0, 20.0],
        per_angle: -1.0,
        positive_unwet: line(0.8),
        positive_rewet: line(0.1),
        negative_unwet: line(-0.8),
        negative_rewet: line(-0.5),
    };
    let (_, history) = swept(
        flat_foil(
            2.0,
            Section {
                limits: Some(limits),
                ..section(5.0, 0.0, 0.01)
            },
        ),
        15.0,
    );
    let [onset, rewetting, _] = loop_of(&history);
    // Where 5 α meets 0.9 - α, and where the cavitated 1.25 α meets 0.2 - α.
    assert_near(onset.to_radians(), 0.9 / 6.0, 0.005);
    // Vapour takes three chords to go.
    let collapse = rewetting + turned_meanwhile(15.0) * 3.0 / 5.0;
    assert_near(collapse.to_radians(), 0.2 / 2.25, 0.005);
}

#[test]
fn flap_loads_the_nose_by_only_glauerts_share_of_its_lift() {
    let margin = |kind| {
        let mut rig = Craft {
            trim: TrimMode::Controls,
            ..craft(vec![flat_foil(
                2.0,
                Section {
                    thickness: 0.0,
                    ..section(std::f64::consts::TAU, 0.0, 0.0)
                },
            )])
        };
        rig.surfaces.push(surface(0, kind, Vec::new()));
        let condition = Condition {
            free: free(&["heave"]),
            ..held(rig)
        };
        flight(&condition).trim().foils[0]
            .cavitation_margin
            .unwrap()
    };
    let number = (101_325.0 - 1670.0 + DENSITY * GRAVITY * 2.0) / (0.5 * DENSITY * SPEED * SPEED);
    let flap = SurfaceKind::Flap {
        chord_fraction: 0.25,
        effectiveness: None,
    };
    // A quarter-chord flap adds a third of its angle to A₀, and 0.609 of it to the lift.
    assert_near(
        (number - margin(flap)) / (number - margin(SurfaceKind::Incidence)),
        1.0 / 3.0 / 0.609,
        1e-3,
    );
}
