//! `--log json` and `--parent`, for programs that start this one.

use crate::rig::{Rig, assert_says};
use serde_json::Value;

/// Fails on any line that is not JSON.
fn objects(log: &str, kind: &str) -> Vec<Value> {
    let objects = log
        .lines()
        .map(|line| serde_json::from_str(line).expect(line));
    objects
        .filter(|object: &Value| object["kind"] == kind)
        .collect()
}

#[test]
fn a_json_log_has_the_warnings_and_ends_its_progress_with_every_run() {
    let rig = Rig::with(&[("runs = 64", "runs = 2")]);
    let log = rig.start("run", &["--log", "json"]).exits_with(0);
    let last = objects(&log, "progress").pop().unwrap();
    assert_eq!(last["status"]["state"], "finished");
    assert_eq!(last["status"]["runs_done"], 8);
    // The 80 s of this study are only ten peak periods.
    let warning = &objects(&log, "warning")[0];
    assert_says(warning["message"].as_str().unwrap(), "study.toml:6: ");
}

#[test]
fn a_json_log_keeps_an_error_and_its_help_together() {
    let rig = Rig::with(&[("\"43 kn\"", "43")]);
    let log = rig.start("run", &["--log", "json"]).exits_with(2);
    let error = &objects(&log, "error")[0];
    assert_says(error["message"].as_str().unwrap(), "has no unit\nhelp: ");
}

#[test]
fn a_run_goes_on_only_while_the_named_process_is_its_parent() {
    let own = std::process::id().to_string();
    let short = Rig::with(&[("runs = 64", "runs = 2")]);
    short.start("run", &["--parent", &own]).exits_with(0);

    let other = std::os::unix::process::parent_id().to_string();
    let endless = Rig::endless();
    assert!(!endless.start("run", &["--parent", &other]).wait().success());
}
