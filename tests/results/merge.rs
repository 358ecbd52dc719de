//! Finishing a sharded campaign.

use crate::common::{json, messages, succeeds};
use crate::{RUN, SMALL, site};
use std::fs;

#[test]
fn merge_names_what_is_missing_or_damaged_and_then_gives_the_tables_of_one_run() {
    let site = site(SMALL);
    let folder = site.path();
    let shard = |which| succeeds(folder, &[&RUN[..], &["--shard", which]].concat());
    shard("0/3");
    shard("2/3");
    let message = messages(folder, &["merge", "out"], 1);
    for expected in [
        "16 runs of 6 conditions are missing",
        "condition 5 (Hs 0.4 m",
        "--shard 1/3",
    ] {
        assert!(message.contains(expected), "{message}");
    }
    assert!(!folder.join("out/runs.parquet").exists());
    assert!(succeeds(folder, &["report", "out"]).contains("UNFINISHED: 32 of 48 runs"));

    shard("1/3");
    let chunks = fs::read_dir(folder.join("out/chunks"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let victim = chunks.min().unwrap();
    fs::write(victim, "PAR1").unwrap();
    let message = messages(folder, &["merge", "out"], 1);
    assert!(
        message.contains("is damaged") && message.contains("--shard 0/3"),
        "{message}"
    );

    shard("0/3");
    assert_eq!(json(folder, &["merge", "out"]).len(), 6);
    succeeds(folder, &["merge", "out"]);
    succeeds(folder, &["run", "study.toml", "-o", "whole"]);
    for table in ["runs.parquet", "conditions.parquet", "envelope.parquet"] {
        let [merged, whole] =
            ["out", "whole"].map(|out| fs::read(folder.join(out).join(table)).unwrap());
        assert!(merged == whole, "{table} differs");
    }
}

#[test]
fn merge_and_report_refuse_what_is_not_a_results_folder() {
    let site = site(SMALL);
    for command in ["merge", "report"] {
        for (path, cause) in [
            (".", "not a results folder"),
            ("absent", "not a results folder"),
            ("study.toml", "a file"),
        ] {
            assert!(messages(site.path(), &[command, path], 2).contains(cause));
        }
    }
    assert_eq!(fs::read_dir(site.path()).unwrap().count(), 2);
}
