//! What `status` makes of Slurm's queue.

use crate::rig::{Rig, assert_says};
use serde_json::json;
use std::fs;

/// The campaign's, and then each job's.
fn states(rig: &Rig) -> String {
    let status = rig.status();
    let all = [&status]
        .into_iter()
        .chain(status["jobs"].as_array().unwrap());
    Vec::from_iter(all.map(|each| each["state"].as_str().unwrap())).join(" ")
}

#[test]
fn status_tells_queued_running_and_gone_apart_whether_or_not_the_folder_is_begun() {
    for is_begun in [false, true] {
        let rig = Rig::new();
        if is_begun {
            drop(rig.serve(&[]));
        }
        rig.submit("--workers 3", 0);
        assert_eq!(states(&rig), "queued queued queued");
        rig.slurm().set("102_1", Some("RUNNING"));
        assert_eq!(states(&rig), "queued queued running");
        let workers = json!({
            "role": "worker", "job_id": "102", "cluster": null, "state": "running",
            "queued": 2, "running": 1, "failed": 0, "reason": "Priority",
        });
        assert_eq!(rig.status()["jobs"][1], workers);
        rig.slurm().set("101", Some("RUNNING"));
        assert_eq!(states(&rig), "running running running");
        rig.slurm().set("101", Some("CANCELLED"));
        rig.slurm().set("102", None);
        assert_eq!(states(&rig), "stopped gone gone");
        assert_says(&rig.status_text(), "CANCELLED");
    }
}

#[test]
fn a_finished_campaign_that_is_submitted_grown_is_no_longer_finished() {
    let rig = Rig::with(&[("runs = 64", "runs = 1")]);
    rig.run(&[]);
    rig.edit(&[("runs = 1", "runs = 2")]);
    rig.submit("--shards 1", 0);
    assert_eq!(states(&rig), "queued queued queued");
    fs::write(rig.path("queue"), "").unwrap();
    assert_eq!(states(&rig), "stopped gone gone");
    rig.run(&[]);
    assert_eq!(states(&rig), "finished");
}

#[test]
fn a_job_that_slurm_ended_shows_with_its_log_or_the_lack_of_one() {
    let rig = Rig::new();
    rig.submit("--shards 2", 0);
    fs::write(
        rig.path("out/logs/shard-101_0.log"),
        "slurmstepd: oom-kill\n",
    )
    .unwrap();
    rig.slurm().set("101_0", Some("OUT_OF_MEMORY"));
    assert_eq!(states(&rig), "failing failing queued");
    rig.slurm().set("101_1", Some("FAILED"));
    rig.slurm().start("102", &[]).exits_with(2);
    rig.slurm().set("102", None);
    assert_eq!(states(&rig), "failed gone gone");
    let text = rig.status_text();
    for words in [
        "101_0 ended as OUT_OF_MEMORY",
        "oom-kill",
        "left no log",
        "not a results folder",
    ] {
        assert_says(&text, words);
    }
}

#[test]
fn a_slurm_that_does_not_answer_is_not_taken_to_have_no_jobs() {
    let rig = Rig::new();
    rig.submit("", 0);
    fs::write(rig.path("down-squeue"), "").unwrap();
    assert_eq!(states(&rig), "queued unknown unknown");
    assert_says(&rig.status_text(), "Unable to contact slurm controller");
}
