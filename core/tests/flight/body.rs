//! The rigid body, the integrator and the ways a run ends.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::sea::Sea;
use foilborne_core::*;

const INERTIA: Inertia = Inertia {
    xx: 9000.0,
    yy: 37500.0,
    zz: 42000.0,
    xy: 1500.0,
    xz: -4000.0,
    yz: 900.0,
};
const STEP: f64 = 0.001;

fn tumbling(free: Freedoms) -> History {
    let crash = CrashLimits {
        roll: 1e3,
        pitch: 1e3,
        ..CrashLimits::default()
    };
    let body = Craft {
        inertia: INERTIA,
        flying_height: 1e3,
        crash,
        ..craft(Vec::new())
    };
    let disturbance = Disturbance {
        displacement: [0.0, 0.0, 0.0, 0.5, 0.4, 0.0],
        rate: [1.0, 2.0, 3.0, 1.5, 0.2, 0.6],
    };
    History::of(
        Engine::Reference,
        &Condition {
            free,
            disturbance,
            duration: 8.0,
            step: Some(STEP),
            ..held(body)
        },
    )
}

/// Rotational energy, and angular momentum in earth axes, at this row.
fn spin_invariants(history: &History, row: usize) -> (f64, [f64; 3]) {
    let angles = ["roll_deg", "pitch_deg", "yaw_deg"].map(|name| history.get(name));
    let [roll, pitch, yaw] = angles.each_ref().map(|angle| angle[row].to_radians());
    let rates = angles.map(|angle| (angle[row + 1] - angle[row - 1]).to_radians() / (2.0 * STEP));
    let spin = nalgebra::Vector3::new(
        rates[0] - rates[2] * pitch.sin(),
        rates[1] * roll.cos() + rates[2] * roll.sin() * pitch.cos(),
        rates[2] * roll.cos() * pitch.cos() - rates[1] * roll.sin(),
    );
    let momentum = nalgebra::Matrix3::from(INERTIA.tensor()) * spin;
    (
        spin.dot(&momentum) / 2.0,
        (nalgebra::Rotation3::from_euler_angles(roll, pitch, yaw) * momentum).into(),
    )
}

#[test]
fn free_body_keeps_its_energy_and_momentum() {
    let history = tumbling(Freedoms::ALL);
    assert!(history.last("roll_deg").abs() > 360.0);
    let (start, end) = (
        spin_invariants(&history, 1),
        spin_invariants(&history, 7990),
    );
    assert_near(end.0, start.0, 1e-5);
    for axis in 0..3 {
        assert_near(end.1[axis], start.1[axis], 1e-4);
    }
    assert_near(history.at(5.0, "x_m"), (SPEED + 1.0) * 5.0, 1e-9);
    assert_near(history.at(5.0, "y_m"), 2.0 * 5.0, 1e-9);
    assert_near(history.at(5.0, "heave_m"), 3.0 * 5.0 - GRAVITY * 12.5, 1e-9);
}

#[test]
fn gimbal_with_pitch_held_does_no_work_and_takes_no_yawing_moment() {
    let history = tumbling(free(&["roll", "yaw"]));
    assert!(
        ["pitch_deg", "heave_m", "y_m"]
            .iter()
            .all(|name| history.last(name) == 0.0)
    );
    let (start, end) = (
        spin_invariants(&history, 1),
        spin_invariants(&history, 7990),
    );
    assert_near(end.0, start.0, 1e-5);
    assert_near(end.1[2], start.1[2], 1e-5);
}

#[test]
fn integrator_is_of_fourth_order_with_lift_lag_wake_and_waves() {
    let sea = Sea::Regular {
        height: 0.1,
        frequency: 1.5,
        heading: 2.5,
    };
    let pitch = |step: f64| {
        let mut smooth = tandem();
        // The vortex at the fin's foot lifts with the square of its angle, which is not smooth at zero.
        smooth.foils[2].aspect_ratio = Some(2.0);
        smooth.foils.iter_mut().for_each(|foil| foil.panels = 1);
        let condition = Condition {
            sea: sea.clone(),
            free: Freedoms::ALL,
            settle: 9.6,
            duration: 2.0,
            step: Some(step),
            ..held(smooth)
        };
        History::of(Engine::Reference, &condition).at(1.6, "pitch_deg")
    };
    let [coarse, medium, fine] = [0.004, 0.002, 0.001].map(pitch);
    let order = ((coarse - medium) / (medium - fine)).abs().log2();
    assert!((3.7..4.5).contains(&order), "order {order}");
}

#[test]
fn trimmed_craft_stays_put_even_with_its_cg_off_centre() {
    let mut lopsided = tandem();
    lopsided.cg[1] = 0.02;
    lopsided
        .surfaces
        .push(surface(2, SurfaceKind::Incidence, Vec::new()));
    let condition = Condition {
        free: Freedoms::ALL,
        duration: 10.0,
        ..held(lopsided)
    };
    let trim = flight(&condition).trim().clone();
    assert!(trim.roll.abs() > 1e-3 && trim.holds_course, "{trim:?}");
    assert_near(
        trim.foils.iter().map(|foil| foil.load).sum(),
        6000.0 * GRAVITY,
        1e-6,
    );
    let result = &fly(Engine::Reference, &condition, 1)[0];
    for name in [
        "heave_rms_m",
        "roll_rms_deg",
        "pitch_rms_deg",
        "off_course_peak_deg",
    ] {
        assert!(value(&condition, result, name) < 1e-6, "{name}");
    }
}

#[test]
fn craft_too_slow_to_fly_is_untrimmable_with_a_reason() {
    let condition = Condition {
        speed: 3.0,
        free: Freedoms::ALL,
        ..held(tandem())
    };
    let reason = Flight::new(&condition).unwrap_err().to_string();
    assert!(
        reason.contains("weight") || reason.contains("too slow"),
        "{reason}"
    );
}

#[test]
fn craft_without_lift_crashes_when_free_fall_brings_its_cg_to_the_water() {
    let stone = Craft {
        flying_height: 20.0,
        ..craft(vec![foil(
            "dry",
            [0.0; 3],
            [0.0, 1.0, 0.0],
            0.1,
            section(5.0, 0.0, 0.0),
        )])
    };
    let falling = Condition {
        free: free(&["heave"]),
        step: Some(0.002),
        ..held(stone)
    };
    let result = &fly(Engine::Fast, &falling, 1)[0];
    assert_eq!(result.outcome, Outcome::Crashed);
    assert_near(result.exposure, (2.0 * 20.0 / GRAVITY).sqrt(), 0.002);

    let early = &fly(
        Engine::Fast,
        &Condition {
            settle: 10.0,
            ..falling
        },
        1,
    )[0];
    assert_eq!((early.outcome, early.exposure), (Outcome::Crashed, 0.0));
    assert!(early.values.iter().all(Option::is_none));
}

#[test]
fn nan_ends_only_its_own_run() {
    let sound = seaway(0.5, 150.0);
    let poisoned = Condition {
        disturbance: Disturbance {
            rate: [f64::NAN; 6],
            ..Disturbance::default()
        },
        ..sound.clone()
    };
    let results = Engine::Fast
        .fly_all(&[(flight(&poisoned), 0), (flight(&sound), 0)])
        .unwrap();
    assert_eq!(results[0].outcome, Outcome::Diverged);
    assert_eq!(results[1].outcome, Outcome::Completed);
    assert_eq!(results[1], fly(Engine::Fast, &sound, 1)[0]);
}
