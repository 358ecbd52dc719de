//! What works on old runs as they are, and what is refused.

use crate::common::Table;
use crate::{FINISHED, HALF, RUN, SWEPT, Site, UNMERGED, assert_says};
use std::fs;

const WARNING: &str = "These runs were flown with numerics 1.";

#[test]
fn a_finished_folder_is_reported_merged_run_and_served_and_keeps_its_runs() {
    for line in ["report out", "merge out", RUN, "serve study.toml -o out"] {
        let site = Site::new(FINISHED);
        let stored = site.read("out/runs.parquet");
        assert_says(
            &site.succeeds(line),
            &["of 4 conditions (16 runs)", WARNING],
        );
        assert!(site.read("out/runs.parquet") == stored, "{line}");
        let page = String::from_utf8(site.read("out/report.html")).unwrap();
        assert_says(&page, &[WARNING, "at the stated flying height"]);
        assert!(!page.contains("exactly as it was"));
        let status = &site.json("status out")[0];
        assert_eq!(
            (&status["state"], &status["numerics"]),
            (&"finished".into(), &1.into())
        );
    }
}

#[test]
fn new_criteria_judge_the_old_runs_without_flying() {
    let site = Site::new(FINISHED);
    let stored = site.read("out/runs.parquet");
    site.edit("study.toml", "accel_z_rms_g = 0.005", "accel_z_rms_g = 1");
    assert_says(&site.succeeds(RUN), &["4 pass", WARNING]);
    assert!(site.read("out/runs.parquet") == stored);
    assert_eq!(site.json("status out")[0]["numerics"], 1);
    assert_says(&site.succeeds("report out"), &["4 pass"]);
}

#[test]
fn an_unfinished_folder_is_shown_and_says_how_to_go_on() {
    let site = Site::new(HALF);
    let stored = site.files("out/chunks");
    assert_says(
        &site.succeeds("status out"),
        &["8 of 16 runs", "only the program that began it", "--refly"],
    );
    assert_says(
        &site.succeeds("report out"),
        &[
            "UNFINISHED: 8 of 16",
            WARNING,
            "unfinished: 8 of 16 runs are done, and 4 of 4",
        ],
    );
    assert_says(
        &site.messages("merge out", 1),
        &["8 runs of 4 conditions are missing", "--refly"],
    );
    assert!(site.files("out/chunks") == stored);
}

#[test]
fn every_command_that_would_fly_into_old_runs_refuses_and_changes_nothing() {
    let lines = [
        RUN,
        "run study.toml -o out --shard 1/2",
        "run study.toml -o out --shard 0/2",
        "serve study.toml -o out",
        "slurm study.toml -o out --dry-run",
        "slurm study.toml -o out --shards 2 --dry-run",
    ];
    let cases = [
        (HALF, "seed = 1", "seed = 1", "lacks 8 runs"),
        (FINISHED, "runs = 4", "runs = 5", "lacks 4 runs"),
        (FINISHED, "[90, 180]", "[0, 90, 180]", "lacks 8 runs"),
        (FINISHED, "seed = 1", "seed = 2", "seed was 1 and is now 2"),
    ];
    for (fixture, old, new, why) in cases {
        let site = Site::new(fixture);
        site.edit("study.toml", old, new);
        let before = site.files("out");
        for line in lines {
            assert_says(
                &site.messages(line, 2),
                &["numerics 1", "--refly", "earlier/numerics-1", why],
            );
        }
        assert!(site.files("out") == before);
    }
}

#[test]
fn a_damaged_old_file_is_named_and_left_where_it_is() {
    let site = Site::new(FINISHED);
    let mut bytes = site.read("out/runs.parquet");
    bytes[100] ^= 1;
    fs::write(site.path("out/runs.parquet"), bytes).unwrap();
    let before = site.files("out");
    assert_says(
        &site.messages("merge out", 1),
        &["runs.parquet is damaged", "--refly"],
    );
    assert_says(
        &site.messages(RUN, 2),
        &["runs.parquet is damaged", "--refly"],
    );
    assert!(site.files("out") == before);
}

/// A condition's key leaves out the value that the craft has anyway, and so moves with a default.
#[test]
fn runs_keep_their_conditions_when_a_default_changes() {
    let swept = Table::read(&Site::new(SWEPT).path("out/runs.parquet"));
    let stored = swept.numbers("accel_z_rms_g");
    for (fixture, line) in [
        (SWEPT, RUN),
        (SWEPT, "merge out"),
        (UNMERGED, "merge out"),
        (UNMERGED, RUN),
    ] {
        let site = Site::new(fixture);
        let table = fs::read(site.path("out/runs.parquet")).ok();
        site.reread_craft("lift_slope = 5", "lift_slope = 6");
        let conditions = site.json(line);
        assert_eq!(conditions.len(), 3);
        for (row, runs) in conditions.iter().zip(stored.chunks(2)) {
            let estimate = row["accel_z_rms_g"].as_f64().unwrap();
            assert!(
                (runs[0].min(runs[1])..=runs[0].max(runs[1])).contains(&estimate),
                "{row}"
            );
        }
        assert_eq!(
            Table::read(&site.path("out/runs.parquet")).numbers("accel_z_rms_g"),
            stored
        );
        assert!(table.is_none_or(|table| table == site.read("out/runs.parquet")));
        let status = &site.json("status out")[0];
        assert_eq!(
            (&status["state"], &status["numerics"]),
            (&"finished".into(), &1.into())
        );
    }
}

#[test]
fn a_step_that_this_model_would_refuse_does_not_close_an_old_folder() {
    let site = Site::new(FINISHED);
    for folder in [".", "out/inputs", "out/state/plan-1/inputs"] {
        site.edit(
            &format!("{folder}/study.toml"),
            "seed = 1",
            "seed = 1\nstep = 5",
        );
    }
    assert_says(&site.messages("check study.toml", 2), &["too long"]);
    assert_says(&site.succeeds(RUN), &["(16 runs)"]);
}

#[test]
fn the_library_gives_a_finished_campaign_and_refuses_to_add_to_another() {
    let run = |site: &Site| foilborne::Study::load(site.path("study.toml"))?.run(site.path("out"));
    let finished = Site::new(FINISHED);
    let stored = Table::read(&finished.path("out/conditions.parquet")).words("verdict");
    let results = run(&finished).unwrap();
    assert_says(&results.warnings()[0], &[WARNING]);
    assert!((0..4).all(|index| results.verdict(index) == Some(&stored[index])));
    assert_says(
        &run(&Site::new(HALF)).err().unwrap().to_string(),
        &["--refly"],
    );
}

#[test]
fn a_data_file_that_would_now_be_refused_does_not_close_an_old_folder() {
    let site = Site::new(FINISHED);
    let doubtful = "Hmax (m) / Tp (s),4-5,5-6\n0-0.2,3,1\n";
    for folder in ["out/inputs", "out/state/plan-1/inputs", "."] {
        fs::write(site.path(&format!("{folder}/scatter.csv")), doubtful).unwrap();
    }
    let said = crate::messages(site.root(), &["check", "study.toml"], 2);
    assert_says(
        &said,
        &["does not seem to be a table of significant wave heights"],
    );
    crate::succeeds(site.root(), &["report", "out"]);
    let page = String::from_utf8(site.read("out/report.html")).unwrap();
    assert_says(
        &page,
        &["does not seem to be a table of significant wave heights"],
    );
}
