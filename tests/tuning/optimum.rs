//! A linear craft whose best gains are known: one deep foil in heave, across the waves.

use crate::common::site::{Site, number};
use crate::{after, assert_says, tune};
use foilborne_core::linear::Complex64;
use serde_json::Value;
use std::f64::consts::TAU;

pub const CRAFT: &str = r#"
    name = "Deep foil"
    mass = 6000
    cg = [0, 0, 0]
    inertia = { xx = 9000, yy = 37500, zz = 42000 }
    flying_height = 1.0
    trim = "incidence"
    section.flat = { lift_slope = 5, cd0 = 0 }
    foil = [{ name = "main", root = [0, -1, 8], tip = [0, 1, 8], chord = 1, section = "flat" }]
    sensor = [{ name = "height", kind = "height" }]
    block = [{ name = "rise", input = { height = 1 }, numerator = [1, 0], denominator = [0.05, 1] }]
    surface = [{ name = "wing", foil = "main", kind = "incidence", lag = 0.05, command = { height = 0, rise = 0 } }]
    [effects]
    finite_span = false
    free_surface = false
    unsteady_lift = false
    added_mass = false
    downwash = false
    ventilation = false
    cavitation = false
"#;

pub const STUDY: &str = r#"
    free = ["heave"]
    duration = 120
    sea = { spectrum = "bretschneider", spreading = "none", components = 32, frequency_range = ["0.9 rad/s", "1.3 rad/s"] }
    sweep = { hs = 0.1, tp = 6, heading = 90, speed = "15 m/s" }
    criteria = { accel_z_rms_g = 0.0005, heave_rms_m = 0.004 }
    [tune]
    "surface.wing.command.height" = [-3, -0.3]
"#;

const GRAVITY: f64 = 9.80665;
const SPEED: f64 = 15.0;

/// The craft obeys τ z'' = w − z' + U δ, where w is the water's rise at the foil's depth and δ is the
/// servo's answer to the height z − ζ.
fn worst_share(height_gain: f64, rise_gain: f64) -> f64 {
    let lag = 6000.0 / (0.5 * 1025.0 * SPEED * 2.0 * 5.0);
    let (mut waves, mut heave, mut acceleration) = (0.0, 0.0, 0.0);
    for step in 0..200 {
        let w = 0.9 + 0.4 * (f64::from(step) + 0.5) / 200.0;
        let (s, density) = (
            Complex64::I * w,
            w.powi(-5) * (-1.25 * (TAU / 6.0 / w).powi(4)).exp(),
        );
        let command = height_gain + rise_gain * s / (0.05 * s + 1.0);
        let lift = SPEED * 1f64.to_radians() * command / (0.05 * s + 1.0);
        let response = (s * (-w * w / GRAVITY * 7.0).exp() - lift) / (lag * s * s + s - lift);
        waves += density;
        heave += density * response.norm_sqr();
        acceleration += density * response.norm_sqr() * w.powi(4);
    }
    let rms = |variance: f64| 0.1 / 4.0 * (variance / waves).sqrt();
    (rms(acceleration) / GRAVITY / 0.0005).max(rms(heave) / 0.004)
}

/// Over a grid of the gains.
fn least_share() -> f64 {
    let height_gains = (1..=10).map(|step| -0.3 * f64::from(step));
    let shares = height_gains.flat_map(|height| {
        (-150..150).map(move |step| worst_share(height, 0.02 * f64::from(step)))
    });
    shares.fold(f64::MAX, f64::min)
}

fn gains(tuned: &Value) -> [f64; 2] {
    ["height", "rise"].map(|of| after(tuned, &format!("surface.wing.command.{of}")))
}

#[track_caller]
fn assert_holds(comparison: &Value, change: f64) {
    let [low, high] = ["change_low", "change_high"].map(|end| number(&comparison[end]));
    assert!(
        low < change && change < high,
        "{change} is not in {comparison}"
    );
    assert!(high - low < change.abs(), "{comparison}");
}

#[test]
fn the_known_optimum_is_found_within_five_per_cent() {
    let tuned = tune(&Site::new(CRAFT, STUDY), "2s");
    let [height, rise] = gains(&tuned);
    let (found, least) = (worst_share(height, rise), least_share());
    println!("{found} at {height} and {rise}, against {least}");
    assert!(found < 1.05 * least);
    // The valley is narrow enough for that to mean something.
    assert!(worst_share(-0.3, 1.25) > 1.3 * least && worst_share(-0.3, 2.0) > 1.3 * least);
    assert_holds(&tuned["comparisons"][0], found - worst_share(0.0, 0.0));
}

#[test]
fn a_craft_that_cannot_be_bettered_is_said_to_be_no_better() {
    let craft = CRAFT.replace("height = 0, rise = 0", "height = -1, rise = 1");
    let study = STUDY.replace("[-3, -0.3]", "[-1.0001, -1]\ngains = false");
    let site = Site::new(&craft, &study);
    let command = ["tune", "study.toml", "-o", "tuned", "--budget", "0.1s"];
    let summary = crate::common::succeeds(site.path(), &command);
    assert_says(&summary, &["no better", "Keep your own numbers"]);
}

#[test]
fn a_searched_height_is_tuned_for_its_limit() {
    let searched = STUDY.replace(
        "hs = 0.1",
        "hs = { from = 0.02, to = 0.4, resolution = 0.005 }",
    );
    let searched = searched.replace("duration = 120", "duration = 600");
    let tuned = tune(&Site::new(CRAFT, &searched), "1s");
    assert_eq!(tuned["objective"], "limiting-hs");
    let [height, rise] = gains(&tuned);
    let limit = 0.1 / worst_share(height, rise);
    assert!(limit > 0.1 / least_share() / 1.05, "{limit}");
    assert_holds(
        &tuned["comparisons"][0],
        limit - 0.1 / worst_share(0.0, 0.0),
    );
}
