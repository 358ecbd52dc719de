//! Each force model against a closed form.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::*;
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

const PRESSURE: f64 = 0.5 * DENSITY * SPEED * SPEED;

fn towed(foil: Foil, effects: Effects) -> Trim {
    flight(&held(Craft {
        effects,
        ..craft(vec![foil])
    }))
    .trim()
    .clone()
}

fn lift_coefficient(section: Section, degrees: f64, effects: Effects) -> f64 {
    towed(
        Foil {
            incidence: degrees.to_radians(),
            ..flat_foil(5.0, section)
        },
        effects,
    )
    .foils[0]
        .lift_coefficient
}

const NONE: Effects = Effects::all(false);
const SPAN: Effects = Effects {
    finite_span: true,
    ..NONE
};

#[test]
fn long_wing_has_the_lift_and_induced_drag_of_a_vortex_lattice() {
    let long = Foil {
        chord: [0.2; 2],
        incidence: 0.05,
        ..flat_foil(5.0, section(TAU, 0.0, 0.0))
    };
    let trim = towed(long, SPAN);
    // AVL's lift slope and span efficiency for a rectangular wing of aspect ratio 20.
    let (lift, efficiency) = (5.438 * 0.05, 0.905);
    assert_near(trim.foils[0].load, PRESSURE * 0.8 * lift, 0.005);
    assert_near(
        trim.thrust,
        PRESSURE * 0.8 * lift * lift / (PI * 20.0 * efficiency),
        0.01,
    );
}

#[test]
fn slender_wing_has_the_lift_of_slender_wing_theory() {
    let slender = Foil {
        chord: [40.0; 2],
        incidence: 0.05,
        ..flat_foil(5.0, section(TAU, 0.0, 0.0))
    };
    assert_near(
        towed(slender, SPAN).foils[0].lift_coefficient,
        PI / 2.0 * 0.1 * 0.05,
        0.002,
    );
}

#[test]
fn foil_described_in_pieces_lifts_as_a_whole_one() {
    let whole = flat_foil(5.0, section(TAU, 0.3, 0.0));
    let joint = [0.0, 0.7, 6.0];
    let pieces = vec![
        Foil {
            tip: joint,
            ..whole.clone()
        },
        Foil {
            root: whole.tip,
            tip: joint,
            ..whole.clone()
        },
    ];
    let trim = flight(&held(Craft {
        effects: SPAN,
        ..craft(pieces)
    }))
    .trim()
    .clone();
    assert_near(
        trim.foils[0].load + trim.foils[1].load,
        towed(whole, SPAN).foils[0].load,
        1e-3,
    );
}

#[test]
fn fast_foil_one_chord_deep_keeps_seventeen_eighteenths_of_its_lift() {
    let shallow = Craft {
        effects: Effects {
            free_surface: true,
            ..NONE
        },
        ..craft(vec![flat_foil(0.5, section(TAU, 0.3, 0.0))])
    };
    let trim = flight(&Condition {
        speed: 1000.0,
        ..held(shallow)
    })
    .trim()
    .clone();
    assert_near(trim.foils[0].lift_coefficient, 0.3 * 17.0 / 18.0, 0.002);
}

#[test]
fn tapered_vee_is_wet_over_a_trapezium() {
    for panels in [1, 3] {
        let vee = Foil {
            chord: [0.2, 1.0],
            panels,
            ..foil(
                "vee",
                [0.0, 0.0, 2.0],
                [0.0, 2.0, 0.0],
                0.0,
                section(5.0, 0.4, 0.0),
            )
        };
        let trim = &towed(vee, NONE).foils[0];
        assert_near(trim.wetted_area, 2.0 * 2f64.sqrt() * 0.4, 1e-9);
        assert_near(trim.load, PRESSURE * 0.4 * 2.0 * 0.4, 1e-9);
    }
}

#[test]
fn force_acts_at_six_tenths_of_a_strut_and_at_the_centroid_of_a_submerged_fin() {
    for panels in [1, 2, 7] {
        let arm = |top: f64, chord| {
            let fin = Foil {
                panels,
                chord,
                pierces: Some(top == 0.0),
                ..foil(
                    "fin",
                    [0.0, 0.0, top],
                    [0.0, 0.0, 3.0],
                    0.0,
                    section(5.0, 0.1, 0.0),
                )
            };
            let force = PRESSURE * 0.1 * towed(fin.clone(), NONE).foils[0].wetted_area;
            let rolling = Condition {
                free: free(&["roll"]),
                duration: 1e-5,
                step: Some(1e-6),
                ..held(craft(vec![fin]))
            };
            let roll = History::of(Engine::Reference, &rolling)
                .at(1e-6, "roll_deg")
                .to_radians();
            -2.0 * roll / 1e-12 * 9000.0 / force
        };
        assert_near(arm(0.0, [0.5; 2]), 1.0 + 0.6 * 2.0, 1e-4);
        assert_near(
            arm(1.5, [0.6, 0.3]),
            1.5 + 1.5 * (0.6 + 2.0 * 0.3) / (3.0 * 0.9),
            1e-4,
        );
    }
}

#[test]
fn lift_is_straight_to_the_stall_and_then_that_of_a_plate() {
    let at = |degrees| lift_coefficient(section(5.0, 0.1, 0.01), degrees, NONE);
    assert_near(at(13.0), 0.1 + 5.0 * 13f64.to_radians(), 1e-9);
    assert!(at(25.0) < 0.6 * at(13.0));
    assert_near(at(-45.0), -at(45.0), 1e-9);
}

#[test]
fn quarter_chord_flap_has_glauerts_effectiveness() {
    let mut flapped = Craft {
        trim: TrimMode::Controls,
        ..craft(vec![flat_foil(5.0, section(TAU, 0.0, 0.0))])
    };
    flapped.surfaces.push(surface(
        0,
        SurfaceKind::Flap {
            chord_fraction: 0.25,
            effectiveness: None,
        },
        Vec::new(),
    ));
    let trim = flight(&Condition {
        free: free(&["heave"]),
        ..held(flapped)
    })
    .trim()
    .clone();
    assert_near(
        trim.deflections[0],
        6000.0 * GRAVITY / (PRESSURE * 2.0 * TAU * 0.609),
        1e-3,
    );
}

#[test]
fn straight_polar_lifts_like_its_line_and_reports_leaving_its_range() {
    let alpha = vec![0.0, 0.03, 0.1];
    let polar = Polar {
        cl: alpha.iter().map(|a| 0.2 + 6.0 * a).collect(),
        cd: vec![0.01; 3],
        cm: None,
        cp_min: None,
        alpha,
    };
    let tabulated = Section::new(Coefficients::Polar(Arc::new(polar)));
    for (degrees, beyond) in [(4.0, 0.0), (-3.0, 100.0)] {
        assert_near(
            lift_coefficient(tabulated.clone(), degrees, SPAN),
            lift_coefficient(section(6.0, 0.2, 0.01), degrees, SPAN),
            1e-9,
        );
        let foil = Foil {
            incidence: degrees.to_radians(),
            ..flat_foil(5.0, tabulated.clone())
        };
        let condition = Condition {
            duration: 1.0,
            ..held(craft(vec![foil]))
        };
        assert_eq!(
            mean(
                &condition,
                &fly(Engine::Fast, &condition, 1),
                "beyond_table_pct"
            ),
            beyond
        );
    }
}

#[test]
fn measured_table_is_interpolated_in_angle_and_depth_and_not_corrected_again() {
    let values = vec![
        [0.0, 0.01, 0.0],
        [0.4, 0.03, 0.0],
        [0.0, 0.01, 0.0],
        [0.8, 0.03, 0.0],
    ];
    let wetted = Table {
        alpha: vec![0.0, 0.2],
        flap: vec![0.0],
        depth: vec![0.0, 2.0],
        values,
    };
    let measured = Section::new(Coefficients::Measured(Arc::new(Measured {
        wetted,
        cavitated: None,
    })));
    let trim = towed(
        Foil {
            incidence: 0.1,
            ..flat_foil(0.5, measured)
        },
        Effects {
            free_surface: true,
            ..SPAN
        },
    );
    assert_near(trim.foils[0].lift_coefficient, 0.3, 1e-9);
    assert_near(trim.thrust, PRESSURE * 2.0 * 0.02, 1e-9);
}

fn first_acceleration(
    craft: Craft,
    condition: impl Fn(Condition) -> Condition,
    channel: &str,
) -> f64 {
    History::of(
        Engine::Fast,
        &condition(Condition {
            duration: 0.1,
            ..held(craft)
        }),
    )
    .at(0.0, channel)
}

#[test]
fn added_mass_slows_a_dropped_foil_from_the_first_instant() {
    let plate = Craft {
        mass: 500.0,
        effects: Effects {
            added_mass: true,
            ..NONE
        },
        ..craft(vec![flat_foil(5.0, section(5.0, 0.0, 0.0))])
    };
    let added = DENSITY * PI * 0.25 * 0.25 * 4.0;
    let found = first_acceleration(
        plate,
        |held| Condition {
            free: free(&["heave"]),
            ..held
        },
        "accel_z_g",
    );
    assert_near(found, -500.0 / (500.0 + added), 1e-5);
}

#[test]
fn lift_follows_a_step_as_jones_found_for_aspect_ratio_six() {
    let wing = Foil {
        tip: [0.0, 1.5, 6.0],
        ..flat_foil(5.0, section(TAU, 0.0, 0.0))
    };
    let lift = |unsteady_lift| {
        let heavy = Craft {
            mass: 1e9,
            effects: Effects {
                unsteady_lift,
                ..SPAN
            },
            ..craft(vec![wing.clone()])
        };
        let disturbance = Disturbance {
            displacement: [0.0, 0.0, 0.0, 0.5, 0.0, 0.0],
            rate: [0.0, -1.0, 0.0, 0.0, 0.0, 0.0],
        };
        let condition = Condition {
            free: free(&["sway", "roll"]),
            disturbance,
            duration: 0.3,
            step: Some(1.0 / 600.0),
            ..held(Craft {
                inertia: Inertia {
                    xx: 1e15,
                    ..heavy.inertia
                },
                ..heavy
            })
        };
        History::of(Engine::Reference, &condition).get("y_m")
    };
    let (lagging, steady) = (lift(true), lift(false));
    let force = |y: &[f64], row: usize| y[row + 1] - 2.0 * y[row] + y[row - 1];
    for half_chords in [1, 4, 8] {
        let share = force(&lagging, 10 * half_chords) / force(&steady, 10 * half_chords);
        assert_near(
            share,
            1.0 - 0.361 * (-0.381 * half_chords as f64).exp(),
            0.01,
        );
    }
}

#[test]
fn wind_on_the_port_beam_pushes_to_starboard_by_its_table() {
    let windage = Windage {
        area: 10.0,
        length: 8.0,
        position: [0.0; 3],
        drift_angles: vec![0.0, PI / 2.0],
        coefficients: vec![
            [-0.6, 0.0, 0.0, 0.0, 0.0, 0.0],
            [0.0, -2.0, 0.0, 0.0, 0.0, 0.0],
        ],
    };
    let wind = Some(Wind {
        speed: SPEED,
        heading: PI / 2.0,
    });
    let sail = Craft {
        windage: Some(windage),
        ..craft(Vec::new())
    };
    let pressure_area = 0.5 * 1.225 * 2.0 * SPEED * SPEED * 10.0;
    assert_near(
        flight(&Condition {
            wind,
            ..held(sail.clone())
        })
        .trim()
        .thrust,
        pressure_area * 0.3,
        1e-9,
    );
    let found = first_acceleration(
        sail,
        |held| Condition {
            wind,
            free: free(&["sway"]),
            ..held
        },
        "accel_y_g",
    );
    assert_near(found, pressure_area / (6000.0 * GRAVITY), 1e-4);
}
