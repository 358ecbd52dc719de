//! Settings against each other, on the same seas.

use crate::made_up::{Model, Run, Site, chunk, ordinary, page};
use crate::{assert_near, rows};
use foilborne_results::{Folder, TableName};
use foilborne_study::Study;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

/// Operability is 25% for each metre of the limit.
fn table(speeds: &str, model: Model) -> Vec<Value> {
    let site = Site::new();
    site.write("site.csv", "Hs\\Tp,7-9\n0-4,100");
    let sweep = format!(
        "hs = [1, 4]\ntp = 8\nspeed = {speeds}\n[criteria]\nspeed_loss_m_s = \"1 m/s\"\n\
         [operability]\nscatter = \"site.csv\""
    );
    rows(
        &site.complete(&site.study("16", &sweep), model).0,
        TableName::Operability,
    )
}

/// From −1 to 1. A run's sea is the same at every setting, and a setting's own luck at every height.
fn luck(run: &Run, setting: f64) -> f64 {
    ChaCha8Rng::seed_from_u64(run.index + 1000 * setting as u64).random_range(-1.0..1.0)
}

#[test]
fn a_small_lead_on_the_same_seas_is_told_apart_although_the_intervals_overlap() {
    let rows = table("[\"25 kn\", \"26 kn\"]", |run| {
        let limit = 2.0 + 0.02 * (run.speed - 25.0);
        run.set(
            "speed_loss_m_s",
            run.hs / limit * (1.0 + 0.3 * luck(run, 0.0)),
        );
    });
    let number = |row: usize, key: &str| rows[row][key].as_f64().unwrap();
    assert!(number(0, "operability_high_pct") > number(1, "operability_pct"));
    assert_eq!([&rows[0]["rank"], &rows[1]["rank"]], [2, 1]);
    assert_near(
        &rows[0]["behind_best_pct"],
        0.01 * number(0, "operability_pct"),
    );
}

#[test]
fn settings_that_differ_only_by_chance_share_a_rank_above_one_that_is_worse() {
    let rows = table("[\"25 kn\", \"26 kn\", \"27 kn\", \"28 kn\"]", |run| {
        let limit = if run.speed == 26.0 { 1.3 } else { 2.0 };
        run.set(
            "speed_loss_m_s",
            run.hs / limit * (1.0 + 0.2 * luck(run, run.speed)),
        );
    });
    let ranks: Vec<_> = rows.iter().map(|row| row["rank"].clone()).collect();
    assert_eq!(ranks, [1, 4, 1, 1]);
}

/// For a mean, balanced halves give the variance of the paired t test exactly.
#[test]
fn the_interval_of_a_lead_is_that_of_the_paired_t_test() {
    let rows = table("[\"25 kn\", \"26 kn\"]", |run| {
        let scatter = (run.speed - 25.0) * [0.1, -0.1][run.index as usize % 2];
        run.set(
            "speed_loss_m_s",
            run.hs - 1.0 - 0.2 * (26.0 - run.speed) + scatter + luck(run, 0.0) / 2.0,
        );
    });
    // The differences have a standard error of 0.1 / √15 m, and Student's t is 2.13145.
    let reach = 25.0 * 2.13145 * 0.1 / 15.0_f64.sqrt();
    assert_near(&rows[1]["behind_best_low_pct"], 5.0 - reach);
    assert_near(&rows[1]["behind_best_high_pct"], 5.0 + reach);
}

#[test]
fn a_setting_that_has_not_been_flown_yet_is_not_ranked_behind() {
    let site = Site::new();
    let sweep = "hs = [1, 2]\ntp = 8\nspeed = [\"25 kn\", \"26 kn\"]\n[criteria]\nroll_rms_deg = 1";
    let study = site.study("8", sweep);
    let store = site.open(&study, None);
    let mut slower = store.missing();
    slower.retain(|segment| segment.condition % 2 == 0);
    store
        .commit(&chunk(&study, &slower, ordinary), &slower)
        .unwrap();
    let analysis = (Folder::open(&site.out())
        .unwrap()
        .report(Study::clone(&study), page))
    .unwrap();
    let ranks = analysis
        .settings
        .iter()
        .map(|each| each.standing.unwrap().rank);
    assert_eq!(Vec::from_iter(ranks), [1, 1]);
}
