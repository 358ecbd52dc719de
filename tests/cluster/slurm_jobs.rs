//! What the submitted scripts do when Slurm runs them.

use crate::common::foilborne;
use crate::common::process::with_stand_ins;
use crate::rig::{Process, Rig, assert_says, wait_for};
use rustix::process::Signal;
use std::fs;
use std::process::Command;

const WORKERS: &str = "--listen 127.0.0.1 --workers 2";

/// Submits with a copy of the program, and then puts a script in its place.
fn submit_and_break(rig: &Rig, flags: &str, script: &str) {
    // A shell writes them: a file that this process had open could be busy when it is run.
    let line = format!(
        r#"cp "$0" fb && ./fb slurm study.toml -o out {flags} && rm fb &&
        printf '#!/bin/sh\n%s\n' "$1" >fb && chmod +x fb"#
    );
    let mut shell = Command::new("sh");
    shell
        .current_dir(rig.root())
        .args(["-c", &line, env!("CARGO_BIN_EXE_foilborne"), script]);
    Process::start(with_stand_ins(rig.root(), &mut shell)).exits_with(0);
}

fn requeues(rig: &Rig) -> usize {
    rig.slurm().calls("scontrol requeue").len()
}

/// Signals a job once it has printed `words` for the `start`th time.
fn signal(job: Process, (words, start): (&str, usize), signal: Signal) {
    wait_for(words, || {
        (job.log().matches(words).count() >= start).then_some(())
    });
    job.signal(signal);
    job.exits_with(130);
}

#[test]
fn a_job_requeues_itself_at_its_time_limit_but_not_when_cancelled() {
    let rig = Rig::new();
    let folder = "it's $(100%j) out";
    let arguments = ["slurm", "study.toml", "-o", folder, "--shards", "1"];
    let mut slurm = foilborne(rig.root(), &arguments);
    Process::start(with_stand_ins(rig.root(), &mut slurm)).exits_with(0);
    for (start, told) in [(1, Signal::TERM), (2, Signal::USR1)] {
        signal(
            rig.slurm().start("101_0", &[]),
            ("too short for its statistics", start),
            told,
        );
    }
    for job in ["101_0", "102"] {
        rig.slurm().start(job, &[]).exits_with(0);
    }
    assert_eq!(
        rig.slurm().calls("scontrol requeue"),
        ["scontrol requeue 101_0"]
    );
    fs::rename(rig.path(folder), rig.path("out")).unwrap();
    assert!(rig.path("out/logs/shard-101_0.log").exists());
    rig.assert_undisturbed();
}

#[test]
fn a_time_limit_in_which_nothing_can_be_stored_is_tried_three_times() {
    let rig = Rig::endless();
    rig.submit("--shards 1", 0);
    for start in 1..=3 {
        let shard = rig.slurm().start("101_0", &[]);
        rig.wait_for_status(|status| status["workers"][0].is_object());
        signal(shard, (" runs (", start), Signal::USR1);
    }
    assert_eq!(requeues(&rig), 2);
    assert_says(
        &rig.status_text(),
        "failed 3 times: it reached its time limit",
    );
}

#[test]
fn a_worker_that_cannot_start_is_tried_three_times_and_shows_in_status_with_its_log() {
    let rig = Rig::new();
    submit_and_break(
        &rig,
        WORKERS,
        "echo 'version GLIBC_2.35 not found' >&2; exit 1",
    );
    rig.slurm().set("101", Some("RUNNING"));
    for _ in 0..3 {
        rig.slurm().start("102_1", &[]).exits_with(1);
        let status = rig.status();
        assert_eq!(
            [&status["state"], &status["jobs"][1]["state"]],
            ["failing"; 2]
        );
    }
    assert_eq!(requeues(&rig), 2);
    for job in ["101", "102"] {
        rig.slurm().set(job, None);
    }
    let text = rig.status_text();
    for words in [
        "State      failed",
        "102_1 failed 3 times",
        "out/logs/worker-102_1.log",
        "GLIBC_2.35",
    ] {
        assert_says(&text, words);
    }
}

#[test]
fn a_crash_is_tried_three_times_unless_it_came_while_flying() {
    let joined = "echo 'joined the coordinator'";
    for (job, first, starts) in [("101", ":", 3), ("102_0", ":", 3), ("102_0", joined, 22)] {
        let rig = Rig::new();
        submit_and_break(
            &rig,
            WORKERS,
            &format!("echo begun; {first}; kill -KILL $$"),
        );
        rig.slurm().set("101", Some("RUNNING"));
        let log = rig.slurm().start(job, &[]).exits_with(137);
        assert_eq!((log.matches("begun").count(), requeues(&rig)), (starts, 0));
        assert_says(&rig.status_text(), "it crashed with status 137");
    }
}

#[test]
fn workers_wait_for_a_queued_coordinator_in_the_queue() {
    let rig = Rig::endless();
    rig.submit(&format!("{WORKERS} --patience 1"), 0);
    let steering = [("SQUEUE_PARTITION", "other"), ("SLURM_CLUSTERS", "far")];
    let log = rig.slurm().start("102_0", &steering).exits_with(0);
    assert!(!log.contains("worker started"));

    let coordinator = rig.slurm().start("101", &[]);
    coordinator.wait_for_log(" runs (");
    let bad_node = [("FOILBORNE_SIMD", "none")];
    rig.slurm().start("102_1", &bad_node).exits_with(2);
    assert_eq!(rig.status()["state"], "failing");
    let worker = rig.slurm().start("102_1", &[]);
    wait_for("the worker", || {
        worker.log().contains("joined").then_some(())
    });
    rig.slurm().set("101", Some("PENDING"));
    signal(coordinator, ("joined", 1), Signal::TERM);
    worker.exits_with(1);
    let expected =
        [0, 1].map(|task| format!("scontrol update JobId=102_{task} Dependency=after:101"));
    assert_eq!(rig.slurm().calls("scontrol update"), expected);
    assert_eq!(requeues(&rig), 2);
    assert_eq!(rig.status()["state"], "queued");
}

#[test]
fn a_worker_leaves_at_once_if_its_coordinator_has_ended_or_its_id_is_anothers() {
    let rig = Rig::new();
    rig.submit(&format!("{WORKERS} --patience 8h"), 0);
    for state in [Some("CANCELLED"), None] {
        rig.slurm().set("101", state);
        assert_says(&rig.slurm().start("102_0", &[]).exits_with(0), "has ended");
    }
    fs::write(rig.path("queue"), "home|101|101|PENDING|Priority|/thesis\n").unwrap();
    rig.slurm().start("102_1", &[]).exits_with(0);
    assert_eq!(requeues(&rig), 0);
    assert_eq!(rig.status()["state"], "stopped");
}

#[test]
fn a_coordinator_waits_for_queued_workers_and_ends_when_none_is_left() {
    let rig = Rig::new();
    rig.submit(&format!("{WORKERS} --patience 0.1"), 0);
    let coordinator = rig.slurm().start("101", &[]);
    wait_for("two looks", || {
        (rig.slurm().calls("squeue").len() >= 2).then_some(())
    });
    assert!(!coordinator.log().contains("error"));
    rig.slurm().set("102", Some("FAILED"));
    assert_says(&coordinator.exits_with(1), "no worker is left");
    assert_eq!(requeues(&rig), 0);
}

#[test]
fn a_coordinator_that_is_done_cancels_its_queued_workers_and_no_others() {
    let rig = Rig::new();
    fs::write(rig.path("queue"), "home|7|7|PENDING|Priority|/thesis\n").unwrap();
    rig.submit(WORKERS, 0);
    let jobs = ["101", "102_0"].map(|job| rig.slurm().start(job, &[]));
    _ = jobs.map(|job| job.exits_with(0));
    let expected = [
        "7 PENDING",
        "101 RUNNING",
        "102_0 RUNNING",
        "102_1 CANCELLED",
    ];
    assert_eq!(
        rig.slurm().queue(),
        expected.map(|task| format!("home {task}"))
    );
    rig.assert_undisturbed();
    assert_eq!(rig.status()["state"], "finished");
}

#[test]
fn a_log_of_the_users_own_gets_the_messages_and_status_still_has_them() {
    let rig = Rig::new();
    let own = rig.path("own.log");
    let flags = format!("{WORKERS} -- --output={}", own.display());
    submit_and_break(&rig, &flags, "echo 'no such library' >&2; exit 1");
    rig.slurm().set("101", Some("RUNNING"));
    rig.slurm().start("102_1", &[]).exits_with(1);
    assert_says(&fs::read_to_string(own).unwrap(), "no such library");
    assert_says(&rig.status_text(), "no such library");
}
