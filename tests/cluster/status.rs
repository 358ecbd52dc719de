//! What `status` and the logs show.

use crate::common::messages;
use crate::rig::{RUNS, Rig, assert_says};
use rustix::process::Signal;
use serde_json::Value;
use std::fs;

#[test]
fn status_follows_a_campaign_from_live_through_stopped_to_finished() {
    let rig = Rig::new();
    let coordinator = rig.serve(&["--chunk-size", "16"]);
    let worker = rig.work(&[]);
    rig.wait_for_chunk();
    worker.signal(Signal::STOP);
    let live = rig.wait_for_status(|status| status["runs_per_s"].is_number());
    let number = |name: &str| live[name].as_f64().unwrap();
    assert_eq!(live["state"], "running");
    assert_eq!(live["workers"][0]["runs_done"], live["runs_done"]);
    let runs_left = number("time_left_s") * number("runs_per_s");
    assert!((number("runs_done") + runs_left - RUNS as f64).abs() < 1e-6);
    assert_says(&rig.status_text(), "Time left");

    drop(worker);
    rig.wait_for_status(|status| status["workers_lost"] == 1);
    coordinator.signal(Signal::TERM);
    coordinator.exits_with(130);
    let stopped = rig.status();
    assert_eq!(stopped["state"], "stopped");
    assert_eq!(stopped["runs_done"], 16 * rig.chunks().len());
    assert!(stopped["time_left_s"].is_null());
    assert_says(&rig.status_text(), "was lost");

    rig.run(&[]);
    let finished = rig.status();
    assert_eq!(finished["state"], "finished");
    let outcomes = finished["outcomes"].as_object().unwrap().values();
    assert_eq!(outcomes.map(|n| n.as_u64().unwrap()).sum::<u64>(), RUNS);
}

#[test]
fn status_sees_a_local_run_and_does_not_take_a_killed_one_for_live() {
    let rig = Rig::endless();
    let run = rig.start("run", &["--threads", "1"]);
    run.wait_for_log(" runs (");
    let status = rig.wait_for_status(|status| status["workers"][0]["threads"] == 1);
    assert_eq!(status["state"], "running");
    drop(run);
    assert_eq!(rig.status()["state"], "stopped");
    assert_eq!(rig.status()["workers"], serde_json::json!([]));
}

/// What `status` says while the chunks are out of its reach.
fn without_chunks(rig: &Rig) -> Value {
    fs::rename(rig.path("out/chunks"), rig.path("hidden")).unwrap();
    let status = rig.status();
    fs::rename(rig.path("hidden"), rig.path("out/chunks")).unwrap();
    status
}

#[test]
fn status_opens_no_chunk_beside_a_coordinator_whether_or_not_it_answers() {
    let rig = Rig::with(&[
        ("runs = 64", "runs = 3"),
        ("\"43 kn\"", "[\"4 kn\", \"43 kn\"]"),
    ]);
    rig.start("run", &["--shard", "0/2"]).exits_with(0);
    let stored = rig.status();
    assert!(stored["outcomes"]["untrimmable"] != 0 && stored["outcomes"]["completed"] != 0);
    let _coordinator = rig.serve(&[]);
    let answered = without_chunks(&rig);
    fs::remove_file(rig.path("out/access.json")).unwrap();
    rig.wait_for_status(|status| status["runs_wanted"] != 0);
    for live in [answered, without_chunks(&rig)] {
        assert_eq!(live["state"], "running");
        for key in ["runs_done", "runs_wanted", "outcomes", "numerics"] {
            assert_eq!(live[key], stored[key], "{key}");
        }
    }
}

#[test]
fn status_opens_no_chunk_once_every_shard_has_begun() {
    let rig = Rig::new();
    rig.start("run", &["--shard", "0/2", "--chunk-size", "1000"])
        .exits_with(0);
    let shard = rig.start("run", &["--shard", "1/2", "--chunk-size", "1000"]);
    let snapshot = || fs::read_to_string(rig.path("out/state/status-1-of-2.json"));
    crate::rig::wait_for("its status", || {
        snapshot().ok().filter(|text| text.contains("\"plan\": 1"))
    });
    shard.signal(Signal::STOP);
    let status = without_chunks(&rig);
    assert_eq!(
        [&status["runs_done"], &status["runs_wanted"]],
        [RUNS / 2, RUNS]
    );
    assert_eq!(status["state"], "running");
}

#[test]
fn status_of_a_folder_without_a_campaign_is_bad_input() {
    let rig = Rig::new();
    assert_says(&messages(rig.root(), &["status", "nowhere"], 2), "nowhere");
}

#[test]
fn a_log_has_no_progress_bar() {
    let rig = Rig::with(&[("runs = 64", "runs = 2")]);
    let log = rig.start("run", &[]).exits_with(0);
    assert_says(&log, "8 of 8 runs");
    assert!(!log.contains(['\r', '\x1b']));
}
