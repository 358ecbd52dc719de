//! The hull against closed forms: afloat, planing and falling.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::linear::{Scope, Stability};
use foilborne_core::sea::Sea;
use foilborne_core::*;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

const MASS: f64 = 6000.0;
const LENGTH: f64 = 8.0;
const VEE: f64 = PI / 6.0;

fn prism(y: f64, beam: f64, dead_rise: f64) -> Station {
    Station {
        keel: [0.0, y, 0.0],
        beam,
        dead_rise,
        length: LENGTH,
    }
}

/// Its CG is this high above the keel.
fn boat(stations: Vec<Station>, cg_height: f64) -> Craft {
    Craft {
        crash: CrashLimits {
            speed_fraction: 0.0,
            ..CrashLimits::default()
        },
        hull: Some(Hull::new(stations)),
        cg: [0.0, 0.0, -cg_height],
        flying_height: -0.5,
        trim: TrimMode::Attitude,
        ..craft(Vec::new())
    }
}

fn drifting(craft: Craft, freedoms: &[&str]) -> Condition {
    Condition {
        speed: 1e-3,
        free: free(freedoms),
        ..held(craft)
    }
}

fn trim(condition: &Condition) -> Trim {
    Trimmed::new(condition).unwrap().trim().clone()
}

/// Undamped, in rad/s.
fn natural_frequency(condition: &Condition) -> f64 {
    let trimmed = Trimmed::new(condition).unwrap();
    let roots = Stability::new(&trimmed, Scope::default()).unwrap().roots();
    roots.iter().find(|root| root.im > 0.0).unwrap().norm()
}

/// Of the V prism: its draught, and the half-width of its waterline.
fn vee_waterline() -> [f64; 2] {
    let draught = (MASS / (DENSITY * LENGTH) * VEE.tan()).sqrt();
    [draught, draught / VEE.tan()]
}

#[test]
fn hulls_float_at_archimedes_draught() {
    let vee = drifting(boat(vec![prism(0.0, 4.0, VEE)], 0.5), &["heave"]);
    assert_near(-trim(&vee).height, vee_waterline()[0], 1e-4);

    let twins = [-2.0, 2.0].map(|y| prism(y, 0.6, VEE)).to_vec();
    let catamaran = drifting(boat(twins, 0.5), &["heave", "pitch", "roll"]);
    let draught = MASS / (DENSITY * LENGTH * 1.2) + 0.15 * VEE.tan();
    assert_near(-trim(&catamaran).height, draught, 1e-4);
}

#[test]
fn barge_heels_and_trims_by_the_wall_sided_formula() {
    let (beam, cg_height) = (2.5, 0.8);
    let draught = MASS / (DENSITY * LENGTH * beam);
    for (axis, freedom, span, angle) in [(1, "roll", beam, 0.2_f64), (0, "pitch", LENGTH, -0.05)] {
        let radius = span * span / (12.0 * draught);
        let arm = draught / 2.0 - cg_height + radius * (1.0 + angle.tan().powi(2) / 2.0);
        let mut barge = boat(vec![prism(0.0, beam, 1e-6)], cg_height);
        barge.cg[axis] = arm * angle.tan().abs();
        let found = trim(&drifting(barge, &["heave", freedom]));
        assert_near([found.pitch, found.roll][axis], angle, 0.005);
    }
}

#[test]
fn natural_periods_are_those_of_the_waterplane_and_the_added_mass() {
    let [draught, half_width] = vee_waterline();
    let stiffness = DENSITY * GRAVITY * 2.0 * half_width * LENGTH;
    let added = DENSITY * FRAC_PI_2 * half_width.powi(2) * (1.0 - VEE / PI) * LENGTH;
    // With the CG at the centre of buoyancy, the waterplane gives all the stiffness.
    let vee = boat(vec![prism(0.0, 4.0, VEE)], draught * 2.0 / 3.0);
    let heave = natural_frequency(&drifting(vee.clone(), &["heave"]));
    assert_near(heave, (stiffness / (MASS + added)).sqrt(), 0.001);

    let afloat = Craft {
        flying_height: -draught,
        ..vee
    };
    let gyration = LENGTH.powi(2) / 12.0;
    let pitch = natural_frequency(&drifting(afloat.clone(), &["pitch"]));
    assert_near(
        pitch,
        (stiffness * gyration / (37500.0 + added * gyration)).sqrt(),
        0.005,
    );
    let roll = natural_frequency(&drifting(afloat, &["roll"]));
    let plate = half_width.powi(2) / 8.0;
    assert_near(
        roll,
        (stiffness * half_width.powi(2) / 3.0 / (9000.0 + added * plate)).sqrt(),
        0.01,
    );
}

#[test]
fn boat_rides_long_waves_as_a_cork_does() {
    let (height, frequency) = (0.5, 0.25_f64);
    let slope = (height / 2.0 * frequency.powi(2) / GRAVITY).to_degrees();
    for (heading, angle) in [(PI, "pitch_rms_deg"), (FRAC_PI_2, "roll_rms_deg")] {
        let freedoms = ["surge", "sway", "heave", "pitch", "roll"];
        let condition = Condition {
            sea: Sea::Regular {
                height,
                frequency,
                heading,
            },
            settle: 4.0 * TAU / frequency,
            duration: 2.0 * TAU / frequency,
            ..drifting(boat(vec![prism(0.0, 4.0, VEE)], 0.8), &freedoms)
        };
        for engine in [Engine::Fast, Engine::Reference] {
            let result = &fly(engine, &condition, 1)[0];
            let amplitude = |name| value(&condition, result, name) * 2.0_f64.sqrt();
            assert_near(amplitude("heave_rms_m"), height / 2.0, 0.02);
            assert_near(amplitude(angle), slope, 0.03);
        }
    }
}

/// Held with its keel at this trim, and the stern this deep.
fn towed(dead_rises: &[f64], trim: f64, depth: f64) -> Condition {
    let gap = LENGTH / (dead_rises.len() - 1) as f64;
    let station = |(index, dead_rise): (usize, &f64)| Station {
        keel: [gap * index as f64, 0.0, -gap * index as f64 * trim.tan()],
        beam: 4.0,
        dead_rise: dead_rise.to_radians(),
        length: if index % (dead_rises.len() - 1) == 0 {
            gap / 2.0
        } else {
            gap
        },
    };
    held(Craft {
        flying_height: -depth,
        trim: TrimMode::None,
        ..boat(dead_rises.iter().enumerate().map(station).collect(), 0.0)
    })
}

/// The water's upward force on a craft that is just let go, and too heavy to be held up.
fn lift(condition: &Condition, speed: f64) -> f64 {
    let heavy = Craft {
        mass: 1e9,
        ..Craft::clone(&condition.craft)
    };
    let released = Condition {
        craft: heavy.into(),
        speed,
        free: free(&["heave"]),
        duration: 0.01,
        ..condition.clone()
    };
    (History::of(Engine::Reference, &released).at(0.0, "accel_z_g") + 1.0) * 1e9 * GRAVITY
}

/// Slender-body theory knows only the section at the transom: lift is U² τ times its added mass.
#[test]
fn warped_bottom_has_the_lift_of_its_transom() {
    let (trim, depth, speed) = (1.5_f64.to_radians(), 0.15, 200.0_f64);
    let wagner = DENSITY * FRAC_PI_2 * (depth * (90.0 / 15.0 - 1.0_f64)).powi(2);
    for count in [2, 6, 60] {
        let dead_rises =
            (0..count).map(|index| 15.0 + 25.0 * f64::from(index) / f64::from(count - 1));
        let warped = towed(&Vec::from_iter(dead_rises), trim, depth);
        assert_near(lift(&warped, speed), wagner * speed.powi(2) * trim, 0.10);
    }
}

#[test]
fn planing_surface_lifts_as_a_hull_of_its_shape_does() {
    let angle = 5.0_f64.to_radians();
    let hull = towed(&[12.0; 2], angle, 0.5);
    let surface = PlaningSurface {
        name: "plate".into(),
        stern: [0.0; 3],
        length: LENGTH / angle.cos(),
        beam: 4.0,
        dead_rise: 12.0_f64.to_radians(),
        incidence: angle,
        mirror: false,
    };
    let planing = held(Craft {
        hull: None,
        planing: vec![surface],
        ..Craft::clone(&hull.craft)
    });
    assert_near(lift(&planing, SPEED), lift(&hull, SPEED), 1e-3);
}

fn thrust(craft: &Craft, speed: f64) -> f64 {
    trim(&Condition {
        speed,
        ..held(craft.clone())
    })
    .thrust
}

#[test]
fn resistance_table_replaces_the_computed_drag() {
    let weight = MASS * GRAVITY;
    let mut craft = Craft::clone(&towed(&[20.0; 2], 0.08, 0.4).craft);
    craft.trim = TrimMode::Attitude;
    craft.hull.as_mut().unwrap().resistance = Some(ResistanceTable {
        speeds: vec![4.0, 10.0],
        loads: vec![0.5 * weight, 1.5 * weight],
        drag: vec![vec![1000.0, 4000.0], vec![3000.0, 10000.0]],
    });
    let at = |speed, mass| {
        let loaded = Craft {
            mass,
            ..craft.clone()
        };
        trim(&Condition {
            speed,
            free: free(&["heave"]),
            ..held(loaded)
        })
        .thrust
    };
    assert_near(at(7.0, MASS), 4500.0, 1e-4);
    assert_near(at(2.0, MASS / 4.0), 250.0, 1e-4);
    assert_near(at(20.0, 3.0 * MASS), 80000.0, 1e-4);
}

/// For a deep strut of parabolic plan, Michell's integral over depth and length has a closed form.
#[test]
fn thin_hull_has_michells_wave_resistance() {
    let (beam, draught, count) = (0.02, 1.0, 13);
    let gap = LENGTH / f64::from(count - 1);
    let station = |index: i32| {
        let x = gap * f64::from(index) - LENGTH / 2.0;
        Station {
            keel: [x, 0.0, 0.0],
            beam: (beam * (1.0 - (2.0 * x / LENGTH).powi(2))).max(1e-6),
            dead_rise: 0.1,
            length: if index % (count - 1) == 0 {
                gap / 2.0
            } else {
                gap
            },
        }
    };
    let mut strut = Craft {
        mass: DENSITY * beam * draught * LENGTH * 2.0 / 3.0,
        flying_height: -draught,
        trim: TrimMode::None,
        ..boat((0..count).map(station).collect(), 0.0)
    };
    strut.hull.as_mut().unwrap().friction = Some(0.0);
    for froude in [0.3, 0.5] {
        let wavenumber = 1.0 / (froude * froude * LENGTH);
        let energy = (0..4000).map(|step| {
            let secant = ((f64::from(step) + 0.5) * 1e-3).cosh();
            let (turn, fading) = (
                wavenumber * secant * LENGTH / 2.0,
                wavenumber * secant * secant,
            );
            let along = 2.0 * beam * (turn.sin() - turn * turn.cos()) / turn.powi(2);
            (along * (1.0 - (-fading * draught).exp()) / fading * secant).powi(2) * 1e-3
        });
        let michell = 4.0 * DENSITY * GRAVITY * wavenumber / PI * energy.sum::<f64>();
        assert_near(
            thrust(&strut, froude * (GRAVITY * LENGTH).sqrt()),
            michell,
            0.05,
        );
    }
}

#[test]
fn dropped_wedge_slows_as_wagners_added_mass_takes_its_momentum() {
    let light = Craft {
        mass: 300.0,
        flying_height: 0.01,
        trim: TrimMode::None,
        ..boat(vec![prism(0.0, 4.0, VEE)], 0.0)
    };
    let condition = Condition {
        disturbance: Disturbance {
            rate: [0.0, 0.0, -30.0, 0.0, 0.0, 0.0],
            ..Disturbance::default()
        },
        duration: 0.02,
        step: Some(1e-5),
        ..drifting(light, &["heave"])
    };
    let history = History::of(Engine::Reference, &condition);
    let depths = Vec::from_iter(
        history
            .get("hull_clearance_m")
            .iter()
            .map(|clearance| -clearance),
    );
    let row = depths.partition_point(|&depth| depth < 0.06);
    let added = LENGTH * DENSITY * FRAC_PI_2 * (depths[row] * (3.0 - 1.0)).powi(2);
    assert_near(
        (depths[row + 1] - depths[row - 1]) / 2e-5,
        30.0 * 300.0 / (300.0 + added),
        0.02,
    );
    assert_near(
        value(&condition, &history.result, "hull_impact_peak_m_s"),
        30.0,
        0.002,
    );
    assert_eq!(value(&condition, &history.result, "hull_hits"), 1.0);
}

#[test]
fn hull_that_stays_in_the_water_is_a_crash_only_for_a_craft_with_foils() {
    let afloat = Craft {
        trim: TrimMode::None,
        ..boat(vec![prism(0.0, 4.0, VEE)], 0.0)
    };
    let outcome = |craft| {
        fly(
            Engine::Fast,
            &Condition {
                speed: 2.0,
                ..drifting(craft, &["heave"])
            },
            1,
        )
        .remove(0)
    };
    assert_eq!(outcome(afloat.clone()).outcome, Outcome::Completed);
    let fallen = outcome(Craft {
        foils: vec![flat_foil(1.0, section(5.5, 0.0, 0.008))],
        ..afloat
    });
    assert_eq!(fallen.outcome, Outcome::Crashed);
    assert_near(fallen.exposure, 5.0 * (LENGTH / GRAVITY).sqrt(), 0.02);
}
