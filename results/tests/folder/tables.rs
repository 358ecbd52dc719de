//! The columns of the tables.

use crate::made_up::{Site, chunk, ordinary, page};
use crate::{SWEEP, assert_near, rows};
use foilborne_core::Outcome;
use foilborne_results::{Caveat, Folder, Segment, TableName};
use serde_json::json;

const ONE: &str = "hs = 1\ntp = 8\nheading = 180\nspeed = \"25 kn\"";

#[test]
fn a_conditions_row_has_the_estimates_that_its_runs_give_by_hand() {
    let site = Site::new();
    let (analysis, _) = site.complete(&site.study("5", ONE), |run| {
        let index = run.index as f64;
        run.set(
            "accel_z_rms_g",
            [3.0, 4.0, 5.0, 5.0, 5.0][run.index as usize],
        );
        run.set("heave_mean_m", index - 2.0);
        run.set("accel_z_peak_g", 10.0 - (index - 3.0).abs());
        run.set("hull_hits", index);
        run.set("broaches", 0.0);
    });
    let row = &rows(&analysis, TableName::Conditions)[0];
    assert_near(&row["accel_z_rms_g"], 20.0_f64.sqrt());
    // Student's t with 4 degrees of freedom, times a standard error of √(2.5 / 5).
    assert_near(&row["heave_mean_high_m"], 2.776_445 * 0.5_f64.sqrt());
    assert_near(&row["heave_mean_low_m"], -2.776_445 * 0.5_f64.sqrt());
    assert_near(&row["hull_hits_per_hour"], 10.0 / 2.5);
    assert_near(&row["accel_z_peak_g"], 8.6);
    assert_near(&row["accel_z_peak_p50_g"], 9.0);
    assert_near(&row["accel_z_peak_p90_g"], 9.6);
    assert_near(&row["accel_z_peak_max_g"], 10.0);
    assert_near(&row["crash_probability_high"], 1.0 - 0.025_f64.powf(0.2));
    assert_near(&row["broaches_per_hour"], 0.0);
    assert!(row["broaches_high_per_hour"].as_f64().unwrap() > 1.0);
    assert!(row["accel_z_peak_p90_high_g"].is_null() && row["governing"].is_null());
    assert_eq!(
        (&row["verdict"], &row["runs"], &row["worst_run"]),
        (&json!("pass"), &json!(5), &json!(3))
    );
    assert!(row["sickness_dose_low_m_s1_5"].is_f64() && row["saturated_high_pct"].is_f64());
}

#[test]
fn lost_runs_count_against_a_condition_and_are_explained() {
    let site = Site::new();
    let (analysis, _) = site.complete(&site.study("4", SWEEP), |run| {
        match (run.hs, run.heading, run.index) {
            (2.0, 0.0, 2) => run.lose(Outcome::Diverged),
            (3.0, 0.0, _) => run.lose(Outcome::Untrimmable),
            (3.0, _, 1..) => run.lose(Outcome::Crashed),
            _ => {}
        }
    });
    let table = rows(&analysis, TableName::Conditions);
    let found: Vec<_> = table
        .iter()
        .map(|row| json!([row["verdict"], row["governing"], row["crash_probability"]]))
        .collect();
    let pass = json!(["pass", null, 0.0]);
    assert_eq!(
        found[..4],
        [
            pass.clone(),
            pass.clone(),
            json!(["fail", "diverged", 0.25]),
            pass
        ]
    );
    assert_eq!(
        found[4..],
        [
            json!(["fail", "untrimmable", 1.0]),
            json!(["fail", "crashed", 0.75])
        ]
    );
    assert!(table[4]["accel_z_rms_g"].is_null() && table[4]["reason"] == "made up");
    let [
        Caveat::Untrimmable(untrimmable),
        Caveat::Diverged(diverged),
        ..,
    ] = &analysis.caveats[..]
    else {
        panic!("{:?}", analysis.caveats);
    };
    assert_eq!((untrimmable.runs, untrimmable.conditions), (4, 1));
    assert_eq!((diverged.runs, diverged.first), (1, (2, 2)));
    let worst: Vec<_> = analysis
        .worst_runs
        .iter()
        .map(|worst| (worst.condition, worst.run))
        .collect();
    assert_eq!(worst[..2], [(2, 2), (5, 1)]);
}

#[test]
fn a_report_on_an_unfinished_campaign_says_so_in_every_table() {
    let site = Site::new();
    let study = site.study("4", SWEEP);
    let store = site.open(&study, None);
    let folder = Folder::open(&site.out()).unwrap();
    let report = || folder.report(folder.study_as_edited().unwrap(), page);
    assert!(report().is_err_and(|error| error.to_string().contains("no finished runs")));

    let done = [
        Segment {
            condition: 0,
            runs: 0..4,
        },
        Segment {
            condition: 2,
            runs: 1..3,
        },
    ];
    store
        .commit(&chunk(&study, &done, ordinary), &done)
        .unwrap();
    let analysis = report().unwrap();
    assert_eq!(analysis.caveats[0], Caveat::Unfinished { conditions: 5 });
    assert_eq!((analysis.progress.done, analysis.progress.wanted), (6, 24));
    let table = rows(&analysis, TableName::Conditions);
    let found: Vec<_> = table
        .iter()
        .map(|row| json!([row["runs"], row["finished"], row["verdict"]]))
        .collect();
    assert_eq!(
        found[..3],
        [
            json!([4, true, "pass"]),
            json!([0, false, "undecided"]),
            json!([2, false, "pass"])
        ]
    );
    let limit = &rows(&analysis, TableName::Envelope)[0];
    assert_eq!(
        json!([
            limit["limit_lies"],
            limit["limiting_hs_low_m"],
            limit["finished"]
        ]),
        json!(["not_flown", 2.0, false])
    );
    assert!(!site.path("out/runs.parquet").exists());
}
