//! Running again in a folder that already has results.

use crate::common::foilborne;
use crate::rig::{Process, Rig, assert_says};
use rustix::process::Signal;
use std::fs;
use std::time::Duration;

#[test]
fn more_runs_and_sweep_values_fly_only_what_is_new() {
    let rig = Rig::with(&[("runs = 64", "runs = 40"), ("[90, 180]", "180")]);
    let coordinator = rig.serve(&[]);
    rig.work(&[]).exits_with(0);
    coordinator.exits_with(0);
    rig.edit(&[("runs = 40", "runs = 64"), ("= 180", "= [90, 180]")]);
    // It starts on an access file that says "finished", and must not be fooled.
    let worker = Process::start(&mut foilborne(rig.root(), &["work", "out/access.json"]));
    worker.wait_for_log("waiting up to 300 s");
    std::thread::sleep(Duration::from_secs(7));
    assert!(!worker.log().contains("no more work"));
    assert_says(
        &rig.start("serve", &[]).exits_with(0),
        "resuming: 80 of 256",
    );
    worker.exits_with(0);
    rig.assert_undisturbed();
}

#[test]
fn a_waiting_worker_notices_a_campaign_that_began_and_ended_between_two_looks() {
    let rig = Rig::with(&[("runs = 64", "runs = 1")]);
    rig.run(&[]);
    rig.start("serve", &[]).exits_with(0);
    let worker = Process::start(&mut foilborne(rig.root(), &["work", "out/access.json"]));
    worker.wait_for_log("waiting up to 300 s");
    worker.signal(Signal::STOP);
    rig.start("serve", &[]).exits_with(0);
    worker.signal(Signal::CONT);
    worker.exits_with(0);
}

#[test]
fn a_finished_folder_needs_no_worker() {
    let rig = Rig::with(&[("runs = 64", "runs = 2")]);
    let expected = rig.run(&[]);
    assert_says(&rig.start("serve", &[]).exits_with(0), "resuming: 8 of 8");
    assert!(rig.runs() == expected);
}

#[test]
fn other_inputs_or_another_engine_are_refused_with_the_reason() {
    let rig = Rig::with(&[("runs = 64", "runs = 2")]);
    let expected = rig.run(&[]);
    let log = rig.start("run", &["--engine", "reference"]).exits_with(2);
    assert_says(&log, "engine");
    rig.edit(&[("seed = 7", "seed = 8")]);
    for command in ["run", "serve", "slurm"] {
        assert_says(&rig.start(command, &[]).exits_with(2), "seed");
    }
    assert!(rig.runs() == expected);
}

#[test]
fn a_folder_of_other_files_is_left_as_it_was() {
    let rig = Rig::new();
    fs::create_dir(rig.path("out")).unwrap();
    fs::write(rig.path("out/thesis.tex"), "").unwrap();
    rig.start("run", &[]).exits_with(2);
    assert_eq!(fs::read_dir(rig.path("out")).unwrap().count(), 1);
}

#[test]
fn a_step_too_long_for_the_craft_is_refused_before_the_folder_is_made() {
    let rig = Rig::with(&[("seed = 7", "step = 0.9")]);
    assert_says(&rig.start("run", &[]).exits_with(2), "too long");
    assert!(!rig.path("out").exists());
}

#[test]
fn bad_flags_and_files_are_bad_input() {
    let rig = Rig::new();
    for (command, flags) in [
        ("run", ["--threads", "0"]),
        ("run", ["--chunk-size", "0"]),
        ("run", ["--shard", "2/2"]),
        ("serve", ["--lease", "0"]),
        ("serve", ["--lease", "1e99"]),
        ("serve", ["--listen", "127.0.0.1:99999"]),
        ("slurm", ["--workers", "0"]),
    ] {
        assert_says(&rig.start(command, &flags).exits_with(2), flags[0]);
    }
    let log = (rig.work_through("study.toml", &["--patience", "0"])).exits_with(2);
    assert_says(&log, "not an access file");
    assert_says(&rig.work_through(".", &[]).exits_with(2), "directory");
}
