//! Loads in the structure, and power.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::sea::{Sea, Spreading};
use foilborne_core::*;
use nalgebra::{DMatrix, DVector};

const PRESSURE: f64 = 0.5 * DENSITY * SPEED * SPEED;
const LIFT: f64 = 0.4;

/// Its figures in steady flight, by name.
fn steady(craft: Craft) -> impl Fn(&str) -> f64 {
    let condition = Condition {
        duration: 0.5,
        ..held(craft)
    };
    let result = fly(Engine::Fast, &condition, 1).remove(0);
    move |name| value(&condition, &result, name)
}

/// Two metres a side, three under water, and lifting evenly.
fn wing(chord: [f64; 2], panels: usize) -> Foil {
    Foil {
        chord,
        panels,
        ..flat_foil(3.0, section(5.0, LIFT, 0.0))
    }
}

fn strut(y: f64) -> Foil {
    foil(
        "strut",
        [0.0, y, 0.0],
        [0.0, y, 4.0],
        0.5,
        section(5.0, 0.0, 0.0),
    )
}

#[test]
fn tapered_wing_bends_at_its_root_by_its_lift_at_the_centroid() {
    let (lift, arm) = (
        PRESSURE * LIFT * 2.0,
        2.0 * (0.7 + 2.0 * 0.3) / (3.0 * (0.7 + 0.3)),
    );
    for panels in [1, 5] {
        let alone = steady(craft(vec![wing([0.7, 0.3], panels)]));
        let on_strut = steady(craft(vec![strut(0.0), wing([0.7, 0.3], panels)]));
        for figures in [&alone, &on_strut] {
            assert_near(figures("main_force_peak_n"), lift, 1e-5);
            assert_near(figures("main_bending_peak_n_m"), lift / 2.0 * arm, 1e-5);
            assert_eq!(figures("main_bending_range_n_m"), 0.0);
        }
        assert_near(on_strut("strut_force_peak_n"), lift, 1e-5);
        assert!(on_strut("strut_bending_peak_n_m") < 1e-5 * lift);
    }
}

/// A taper of 0.4 loads a wing almost elliptically.
#[test]
fn finite_wing_carries_its_lift_near_the_centroid_of_an_ellipse() {
    for panels in [1, 4] {
        let figures = steady(Craft {
            effects: Effects::all(true),
            ..craft(vec![wing([0.7, 0.28], panels)])
        });
        let arm = figures("main_bending_peak_n_m") / (figures("main_force_peak_n") / 2.0);
        assert_near(arm, 2.0 * 4.0 / (3.0 * std::f64::consts::PI), 0.02);
    }
}

#[test]
fn strut_carries_the_moment_of_a_wing_on_one_side() {
    let lopsided = Foil {
        mirror: false,
        ..wing([0.5; 2], 2)
    };
    let figures = steady(craft(vec![lopsided, strut(0.0)]));
    assert_near(
        figures("strut_bending_peak_n_m"),
        PRESSURE * LIFT * 1.0,
        1e-5,
    );
}

/// By moment distribution: half the centre span is as stiff as EI/a, and a strut as 4EI/h.
#[test]
fn wing_on_two_struts_shares_its_moments_as_a_portal_frame() {
    let (inner, outer, per_metre) = (1.6, 0.4, PRESSURE * LIFT * 0.5);
    let unbalanced = per_metre * (inner * inner / 3.0 - outer * outer / 2.0);
    let (of_wing, of_strut) = (1.0 / inner, 4.0 / 4.0);
    let in_strut = unbalanced * of_strut / (of_wing + of_strut);
    let at_centre = per_metre * (inner * inner - outer * outer) / 2.0 - in_strut;
    for panels in [1, 3] {
        let figures = steady(craft(vec![wing([0.5; 2], panels), strut(inner)]));
        assert_near(figures("strut_bending_peak_n_m"), in_strut, 0.005);
        assert_near(figures("main_bending_peak_n_m"), at_centre, 0.005);
        assert_near(figures("main_force_peak_n"), 4.0 * per_metre, 1e-5);
        let spreading = 1.5 * in_strut / 4.0;
        assert_near(
            figures("strut_force_peak_n"),
            (2.0 * per_metre).hypot(spreading),
            0.001,
        );
    }
}

#[test]
fn file_can_say_where_the_hull_holds_a_foil() {
    let built_in = Foil {
        attached: [false, true],
        ..wing([0.5; 2], 1)
    };
    let at_ends = PRESSURE * LIFT * 0.5 * 4.0 * 4.0 / 12.0;
    assert_near(
        steady(craft(vec![built_in]))("main_bending_peak_n_m"),
        at_ends,
        0.002,
    );
}

#[test]
fn piercing_foils_carry_the_weight_and_drag_of_a_trimmed_craft() {
    let condition = Condition {
        duration: 0.5,
        ..seaway(0.0, 0.0)
    };
    let result = fly(Engine::Fast, &condition, 1).remove(0);
    let figures = |name| value(&condition, &result, name);
    let carried = figures("forward_force_peak_n") + figures("aft_force_peak_n");
    assert_near(
        carried,
        (6000.0 * GRAVITY).hypot(figures("thrust_mean_n")),
        0.002,
    );
}

fn assert_carries_the_craft(condition: &Condition, force: &str) {
    let history = History::of(Engine::Fast, condition);
    let (weight, mut most) = (condition.craft.mass * GRAVITY, 0.0f64);
    for (force, felt) in history.get(force).into_iter().zip(history.get("accel_z_g")) {
        assert!(
            (force / weight - (1.0 + felt).abs()).abs() < 0.005,
            "{force} N at {felt} g"
        );
        most = most.max(felt);
    }
    assert!(most > 0.2, "{most} g");
}

/// Both would be far out without what the added mass takes back.
#[test]
fn only_wing_or_hull_of_a_heaving_craft_gives_its_mass_times_its_acceleration() {
    let light = Craft {
        mass: 1500.0,
        trim: TrimMode::Incidence,
        effects: Effects {
            added_mass: true,
            ..Effects::all(false)
        },
        ..craft(vec![wing([0.5; 2], 2)])
    };
    let flying = Condition {
        sea: Sea::Irregular(jonswap(1.5, 6.0, 180.0, Spreading::None, 32)),
        free: free(&["heave"]),
        duration: 20.0,
        ..held(light)
    };
    assert_carries_the_craft(&flying, "main_force_n");

    let station = |x| Station {
        keel: [x, 0.0, 0.5],
        beam: 2.0,
        dead_rise: 0.35,
        length: 3.0,
    };
    let dropped = Condition {
        free: free(&["heave"]),
        speed: 0.1,
        duration: 1.0,
        ..held(Craft {
            hull: Some(Hull::new(vec![station(1.5), station(-1.5)])),
            ..craft(Vec::new())
        })
    };
    assert_carries_the_craft(&dropped, "hull_impact_force_n");
}

/// Of a thin aerofoil of unit chord with this slope of its flow, by lumped vortices.
fn hinge_coefficient(flap: f64, angle_at: impl Fn(f64) -> f64) -> f64 {
    const COUNT: usize = 400;
    let at = |panel: usize, share: f64| (panel as f64 + share) / COUNT as f64;
    let wash = DMatrix::from_fn(COUNT, COUNT, |point, vortex| {
        1.0 / (std::f64::consts::TAU * (at(point, 0.75) - at(vortex, 0.25)))
    });
    let angles = DVector::from_fn(COUNT, |point, _| angle_at(at(point, 0.75)));
    let strengths = wash.lu().solve(&angles).unwrap();
    let arms = (0..COUNT).map(|vortex| (at(vortex, 0.25) - (1.0 - flap)).max(0.0));
    arms.zip(&strengths)
        .map(|(arm, strength)| 2.0 * strength * arm)
        .sum()
}

fn hinge_moment(section: Section, surface: ControlSurface, deflection: f64) -> f64 {
    let wing = Foil {
        incidence: 0.03,
        ..flat_foil(3.0, section)
    };
    let condition = Condition {
        duration: 1.0,
        failure: Some(Failure {
            start: 0.0,
            length: None,
            fault: Fault::Jam {
                surface: 0,
                at: Some(deflection),
            },
        }),
        ..held(Craft {
            surfaces: vec![surface],
            ..craft(vec![wing])
        })
    };
    History::of(Engine::Fast, &condition).last("flap_hinge_n_m") / (PRESSURE * 2.0 * 0.5)
}

#[test]
fn flap_holds_the_hinge_moment_of_a_thin_aerofoil() {
    use std::f64::consts::{PI, TAU};
    for (flap, camber, deflection) in [(0.25, 0.0, 0.1), (0.4, 0.02, 0.0), (0.2, 0.03, -0.2)] {
        let section = Section::new(Coefficients::Linear(LinearSection {
            lift_slope: TAU,
            cl0: 4.0 * PI * camber,
            cm0: -PI * camber,
            ..LinearSection::default()
        }));
        let kind = SurfaceKind::Flap {
            chord_fraction: flap,
            effectiveness: None,
        };
        let expected = hinge_coefficient(flap, |x| {
            0.03 + 4.0 * camber * (2.0 * x - 1.0) + deflection * f64::from(x > 1.0 - flap)
        });
        let found = hinge_moment(section, surface(0, kind, Vec::new()), deflection);
        assert_near(found, expected, 0.02);
    }
}

#[test]
fn turning_foil_holds_its_lift_times_the_distance_from_its_axis() {
    let stock = ControlSurface {
        axis: 0.1,
        ..surface(0, SurfaceKind::Incidence, Vec::new())
    };
    assert_near(
        hinge_moment(section(5.0, 0.0, 0.0), stock, 0.05),
        5.0 * 0.08 * 0.15,
        1e-4,
    );
}

/// A sine wave of range r and frequency f does the damage of r f^(1/m) once a second.
#[test]
fn regular_wave_gives_the_fatigue_range_of_its_cycles() {
    for fatigue_exponent in [3, 10] {
        let condition = Condition {
            sea: SWELL,
            duration: 200.0,
            ..held(Craft {
                fatigue_exponent,
                ..craft(vec![wing([0.5; 2], 1)])
            })
        };
        let history = History::of(Engine::Fast, &condition);
        let frequency = 0.25 + SPEED * std::f64::consts::TAU / (GRAVITY * 16.0);
        for (channel, range) in [
            ("main_bending_n_m", "main_bending_range_n_m"),
            ("main_force_n", "main_force_range_n"),
        ] {
            let values = history.get(channel).into_iter();
            let swing = values.clone().fold(0.0, f64::max) - values.fold(f64::MAX, f64::min);
            let expected = swing * frequency.powf(1.0 / f64::from(fatigue_exponent));
            assert_near(value(&condition, &history.result, range), expected, 0.01);
        }
    }
}

#[test]
fn power_is_drag_times_speed_over_the_efficiency() {
    let figures = steady(Craft {
        propulsion: Some(Propulsion::new(vec![Thruster {
            efficiency: 0.5,
            ..thruster(0.0)
        }])),
        ..craft(vec![flat_foil(3.0, section(5.0, 0.0, 0.01))])
    });
    let drag = PRESSURE * 2.0 * 0.01;
    for (name, expected) in [
        ("thrust_mean_n", drag),
        ("thrust_peak_n", drag),
        ("power_mean_w", drag * SPEED / 0.5),
        ("power_peak_w", drag * SPEED / 0.5),
        ("energy_kwh_nmi", drag * 1852.0 / 0.5 / 3.6e6),
    ] {
        assert_near(figures(name), expected, 1e-5);
    }
}
