//! Limiting wave heights, on responses whose limits are known.

use crate::made_up::{Model, Site};
use crate::{assert_near, rows};
use foilborne_core::Outcome;
use foilborne_results::TableName;
use serde_json::{Value, json};

const LINE: &str = "hs = [3, 1, 4, 2]\ntp = 8\nheading = 180\nspeed = \"25 kn\"";

fn limit(criteria: &str, model: Model) -> Value {
    let site = Site::new();
    let (analysis, _) = site.complete(
        &site.study("16", &format!("{LINE}\n[criteria]\n{criteria}")),
        model,
    );
    rows(&analysis, TableName::Envelope).remove(0)
}

/// Where it lies, the limit, the ends of its interval, and what governs.
fn outline(limit: &Value) -> Value {
    let columns = [
        "limit_lies",
        "limiting_hs_m",
        "limiting_hs_low_m",
        "limiting_hs_high_m",
        "governing",
    ];
    columns
        .iter()
        .map(|&column| limit[column].clone())
        .collect()
}

#[test]
fn the_first_criterion_to_be_broken_sets_the_limit() {
    let limit = limit("roll_rms_deg = 1.4\npitch_rms_deg = 0.6", |run| {
        run.set("roll_rms_deg", 0.5 * run.hs);
        run.set("pitch_rms_deg", 0.25 * run.hs);
    });
    assert_near(&limit["limiting_hs_m"], 2.4);
    assert_eq!(limit["governing"], "pitch_rms_deg");
    assert_eq!((&limit["tp_s"], limit.get("hs_m")), (&json!(8.0), None));
}

#[test]
fn the_interval_is_where_the_ends_of_the_estimates_cross() {
    // A mean of hs, with a standard error of hs / 10 / √15; Student's t is 2.13145.
    let limit = limit("speed_loss_m_s = \"2.5 m/s\"", |run| {
        run.set(
            "speed_loss_m_s",
            run.hs * [0.9, 1.1][run.index as usize % 2],
        );
    });
    let half_width = 2.13145 * 0.1 / 15.0_f64.sqrt();
    assert_near(&limit["limiting_hs_low_m"], 2.5 / (1.0 + half_width));
    assert_near(&limit["limiting_hs_high_m"], 2.5 / (1.0 - half_width));
}

#[test]
fn a_limit_outside_the_sweep_is_only_bounded() {
    let above = limit("roll_rms_deg = 5", |_| {});
    assert_eq!(
        outline(&above),
        json!(["above_sweep", null, 4.0, null, null])
    );
    let below = limit("roll_rms_deg = 0.01", |_| {});
    assert_eq!(
        outline(&below),
        json!(["below_sweep", null, null, 1.0, "roll_rms_deg"])
    );
}

#[test]
fn a_higher_sea_that_passes_does_not_raise_the_limit() {
    let limit = limit("roll_rms_deg = 2", |run| {
        run.set("roll_rms_deg", if run.hs == 2.0 { 3.0 } else { 1.0 });
    });
    assert_near(&limit["limiting_hs_m"], 1.5);
    assert_eq!(limit["passes_above"], true);
}

#[test]
fn a_crash_puts_the_limit_at_the_last_sea_without_one() {
    let limit = limit("roll_rms_deg = 5", |run| {
        if run.hs >= 3.0 && run.index == 7 {
            run.lose(Outcome::Crashed);
        }
    });
    assert_eq!(
        outline(&limit),
        json!(["within_sweep", 2.0, 2.0, 3.0, "crashed"])
    );
}

#[test]
fn a_rate_is_followed_exponentially_and_so_are_the_ends_of_its_intervals() {
    // 2, 20, 200 and 2000 an hour.
    let limit = limit("hull_hits_per_hour = 63.245553", |run| {
        run.set("hull_hits", 10.0_f64.powf(run.hs - 1.0));
    });
    assert_near(&limit["limiting_hs_m"], 2.5);
    // The runs agree, so the rates are good to a few per cent. Rice's law crosses at 2.353 m.
    let [low, high] = ["low", "high"].map(|end| limit[format!("limiting_hs_{end}_m")].as_f64());
    assert!((2.33..2.353).contains(&low.unwrap()), "{limit}");
    assert!((2.5..2.52).contains(&high.unwrap()), "{limit}");
}
