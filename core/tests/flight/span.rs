//! The load along the span, against wing theory and values from AVL.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::linear::Derivatives;
use foilborne_core::*;
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

const PRESSURE: f64 = 0.5 * DENSITY * SPEED * SPEED;
/// From AVL, for a rectangular wing of aspect ratio 6: its lift slope, and its rolling moment per
/// helix angle of the tip.
const LIFT_SLOPE: f64 = 4.217;
const ROLL_DAMPING: f64 = -0.440;

const SPAN: Effects = Effects {
    finite_span: true,
    ..Effects::all(false)
};
const UNDER_SURFACE: Effects = Effects {
    free_surface: true,
    ..SPAN
};

fn inviscid() -> Section {
    Section {
        spray_drag: 0.0,
        junction_drag: Some(0.0),
        ..section(TAU, 0.0, 0.0)
    }
}

/// Of unit chord and aspect ratio 6, this deep.
fn wing(depth: f64, section: Section) -> Foil {
    foil(
        "wing",
        [0.0, 0.0, 1.0 + depth],
        [0.0, 3.0, 1.0 + depth],
        1.0,
        section,
    )
}

fn strut(depth: f64) -> Foil {
    foil(
        "strut",
        [0.0, 0.0, -2.0],
        [0.0, 0.0, 1.0 + depth],
        1.0,
        inviscid(),
    )
}

fn towed(foils: Vec<Foil>, effects: Effects) -> Condition {
    held(Craft {
        effects,
        ..craft(foils)
    })
}

fn derivative(condition: &Condition, name: &str) -> f64 {
    let (force, variable) = name.split_once('_').unwrap();
    let columns = Derivatives::new(&flight(condition)).columns;
    let column = columns.iter().find(|(name, _)| name == variable).unwrap();
    column.1[Derivatives::FORCES
        .iter()
        .position(|&name| name == force)
        .unwrap()]
}

/// The lift slope and the roll damping of a wing like [`wing`].
fn coefficients(foil: Foil) -> [f64; 2] {
    let condition = towed(vec![foil], SPAN);
    let per_speed = PRESSURE * 6.0 / SPEED;
    [
        -derivative(&condition, "Z_w") / per_speed,
        derivative(&condition, "K_p") / (per_speed * 6.0 * 3.0),
    ]
}

#[test]
fn rectangular_wing_has_avls_lift_and_roll_damping_with_any_number_of_panels() {
    for panels in [1, 2, 4, 16] {
        let [lift, damping] = coefficients(Foil {
            panels,
            ..wing(5.0, inviscid())
        });
        assert_near(lift, LIFT_SLOPE, 0.01);
        assert_near(damping, ROLL_DAMPING, 0.015);
    }
}

#[test]
fn stated_lift_slope_wins_and_the_wing_still_rolls_as_a_finite_one() {
    let table = Table {
        alpha: vec![-0.2, 0.2],
        flap: vec![0.0],
        depth: vec![0.0],
        values: vec![[-0.6, 0.0, 0.0], [0.6, 0.0, 0.0]],
    };
    let measured = Section::new(Coefficients::Measured(Arc::new(Measured {
        wetted: table,
        cavitated: None,
    })));
    let longer = Foil {
        aspect_ratio: Some(8.0),
        ..wing(5.0, inviscid())
    };
    let helmbold = TAU * 8.0 / (2.0 + 68f64.sqrt());
    for (foil, slope) in [(wing(5.0, measured), 3.0), (longer, helmbold)] {
        let [lift, damping] = coefficients(Foil { panels: 3, ..foil });
        assert_near(lift, slope, 1e-6);
        assert_near(damping / lift, ROLL_DAMPING / LIFT_SLOPE, 0.015);
    }
}

#[test]
fn polar_rolls_as_its_straight_line_does() {
    let polar = Polar {
        alpha: vec![-0.2, 0.2],
        cl: vec![-0.2 * TAU, 0.2 * TAU],
        cd: vec![0.0; 2],
        cm: None,
        cp_min: None,
    };
    let [_, damping] = coefficients(wing(
        5.0,
        Section::new(Coefficients::Polar(Arc::new(polar))),
    ));
    assert_near(damping, ROLL_DAMPING, 0.015);
}

#[test]
fn pitching_plate_has_theodorsens_damping_about_its_quarter_chord() {
    let effects = Effects {
        unsteady_lift: true,
        added_mass: true,
        ..Effects::all(false)
    };
    let mut plate = Craft::clone(&towed(vec![wing(5.0, inviscid())], effects).craft);
    plate.cg[2] = 6.0;
    assert_near(
        derivative(&held(plate), "M_q"),
        -PI / 4.0 * PRESSURE * 6.0 / (2.0 * SPEED),
        1e-6,
    );
}

#[test]
fn small_gap_or_overlap_at_a_junction_changes_little() {
    let side_force = |foot: f64| {
        derivative(
            &towed(vec![wing(2.0, inviscid()), strut(foot)], UNDER_SURFACE),
            "Y_v",
        )
    };
    let bare = derivative(&towed(vec![strut(2.0)], UNDER_SURFACE), "Y_v");
    // AVL gives the T 1.362 times the side force of the bare strut.
    assert_near(side_force(2.0) / bare, 1.362, 0.02);
    for foot in [1.95, 2.05] {
        assert_near(side_force(foot), side_force(2.0), 0.05);
    }
    assert!(side_force(2.6) < side_force(2.0));
}

#[test]
fn foil_that_a_wave_covers_or_bares_lifts_as_one_trimmed_at_that_depth() {
    let vee = Foil {
        panels: 4,
        incidence: 0.05,
        ..foil("vee", [0.0, 0.0, 3.0], [0.0, 6.0, -3.0], 1.0, inviscid())
    };
    let yawed = Foil {
        incidence: 0.02,
        ..strut(2.0)
    };
    for (foils, channel) in [
        (vec![vee], "accel_z_g"),
        (vec![wing(2.0, inviscid()), yawed], "accel_y_g"),
    ] {
        for (rise, tolerance) in [(-2.0, 0.03), (-0.7, 0.01), (0.7, 0.01), (1.4, 0.07)] {
            let force = |trimmed_higher: f64| {
                let heavy = Craft {
                    flying_height: 1.0 + trimmed_higher,
                    effects: UNDER_SURFACE,
                    ..craft(foils.clone())
                };
                let mut condition = Condition {
                    free: free(&["sway", "heave"]),
                    duration: 0.01,
                    ..held(heavy)
                };
                condition.disturbance.displacement[2] = rise - trimmed_higher;
                let weight = f64::from(channel == "accel_z_g");
                History::of(Engine::Reference, &condition).at(0.0, channel) + weight
            };
            assert_near(force(0.0), force(rise), tolerance);
        }
    }
}

#[test]
fn foils_that_lie_on_top_of_each_other_still_give_finite_forces() {
    let twice = vec![wing(2.0, inviscid()), wing(2.0, inviscid())];
    let damping = derivative(&towed(twice, Effects::all(true)), "K_p");
    assert!(damping.is_finite() && damping < 0.0, "{damping}");
}

#[test]
fn spray_and_junction_have_hoerners_drag_unless_the_file_says_otherwise() {
    let drag = |section: Section| {
        let foils = [
            wing(2.0, section.clone()),
            Foil {
                section,
                ..strut(2.0)
            },
        ];
        flight(&towed(foils.into(), UNDER_SURFACE)).trim().thrust / (PRESSURE * 0.1 * 0.1)
    };
    let thick = Section {
        thickness: 0.1,
        ..section(TAU, 0.0, 0.0)
    };
    assert_near(drag(thick.clone()), 0.24 + (17.0 * 0.01 - 0.05), 1e-6);
    let stated = Section {
        spray_drag: 0.1,
        junction_drag: Some(0.4),
        ..thick
    };
    assert_near(drag(stated), 0.5, 1e-6);
}

#[test]
fn stubby_foil_stalls_late_unless_its_angle_is_stated() {
    let lift = |stall_angle: Option<f64>, degrees: f64| {
        let linear = LinearSection {
            stall_angle,
            ..LinearSection::default()
        };
        let square = Foil {
            chord: [6.0; 2],
            incidence: degrees.to_radians(),
            ..wing(5.0, Section::new(Coefficients::Linear(linear)))
        };
        flight(&towed(vec![square], SPAN)).trim().foils[0].lift_coefficient
    };
    assert_near(lift(None, 30.0), 3.0 * lift(None, 10.0), 1e-6);
    assert_near(lift(Some(0.2), 30.0), 1.5 * 0.5 * 0.75f64.sqrt(), 1e-6);
}
