//! The whole chain, from the sea to the envelope, against a closed form.

use crate::common::{Table, succeeds};
use crate::{AREA, DEPTH, LIFT_SLOPE, MASS, RUN, SPEED, site};
use std::f64::consts::TAU;

const GRAVITY: f64 = 9.80665;
const BAND: [f64; 2] = [0.3, 3.0];

/// In beam seas the craft follows the water's vertical velocity w at its foil, with the lag τ:
/// z'' = (w − z')/τ. This is the RMS of z'', in g, for a Bretschneider sea of unit Hs.
fn acceleration_per_metre(tp: f64) -> f64 {
    let lag = MASS / (0.5 * 1025.0 * SPEED * AREA * LIFT_SLOPE);
    let (mut waves, mut response) = (0.0, 0.0);
    for step in 0..10_000 {
        let w = BAND[0] + (BAND[1] - BAND[0]) * (f64::from(step) + 0.5) / 10_000.0;
        let density = w.powi(-5) * (-1.25 * (TAU / tp / w).powi(4)).exp();
        let gain = w * w * (-w * w / GRAVITY * DEPTH).exp() / (w * lag).hypot(1.0);
        waves += density;
        response += density * gain * gain;
    }
    (response / waves).sqrt() / 4.0 / GRAVITY
}

#[test]
fn a_linear_craft_has_the_closed_form_limiting_hs() {
    // Small waves, since the craft sinks with the square of their height.
    let limit = 0.0012;
    let folder = site(&format!(
        r#"
        runs = 96
        duration = "10 min"
        [sea]
        spectrum = "bretschneider"
        spreading = "none"
        components = 128
        frequency_range = ["{} rad/s", "{} rad/s"]
        [sweep]
        hs = [0.05, 0.15]
        tp = [6, 9]
        heading = 90
        speed = "{SPEED} m/s"
        [criteria]
        accel_z_rms_g = {limit}
        "#,
        BAND[0], BAND[1]
    ));
    succeeds(folder.path(), &RUN);
    let envelope = Table::read(&folder.path().join("out/envelope.parquet"));
    let columns = [
        "tp_s",
        "limiting_hs_m",
        "limiting_hs_low_m",
        "limiting_hs_high_m",
    ];
    let [periods, found, low, high] = columns.map(|column| envelope.numbers(column));
    assert_eq!(periods, [6.0, 9.0]);
    for (row, tp) in periods.into_iter().enumerate() {
        let expected = limit / acceleration_per_metre(tp);
        println!("Tp {tp} s: {} m, closed form {expected} m", found[row]);
        assert!(
            (found[row] / expected - 1.0).abs() < 0.02,
            "{} for {expected}",
            found[row]
        );
        assert!(low[row] < found[row] && found[row] < high[row]);
    }
}
