//! `slurm` against stand-ins for Slurm's commands. scripts/check-slurm.sh uses the real ones.

use crate::common::process::with_stand_ins;
use crate::common::{foilborne, succeeds};
use crate::rig::{Process, Rig, assert_says, wait_for};
use rustix::process::Signal;
use std::fs;
use std::process::Command;

fn submit(rig: &Rig, flags: &[&str]) -> Process {
    Process::start(with_stand_ins(rig.root(), &mut rig.command("slurm", flags)))
}

fn calls(rig: &Rig) -> Vec<String> {
    let text = fs::read_to_string(rig.path("calls")).unwrap_or_default();
    text.lines().map(str::to_owned).collect()
}

#[test]
fn a_dry_run_shows_the_jobs_and_writes_nothing() {
    let rig = Rig::new();
    let line = "slurm study.toml -o out --workers 2500 --dry-run -- --time=1:00";
    let text = succeeds(rig.root(), &line.split(' ').collect::<Vec<_>>());
    assert_eq!(text.matches("--time=1:00").count(), 4);
    assert_eq!(text.matches("--array=0-999 ").count(), 2);
    assert_says(&text, "--array=0-499 ");
    assert!(!rig.path("out").exists());
}

#[test]
fn options_go_to_every_job_and_workers_wait_for_their_coordinator() {
    let rig = Rig::new();
    let flags = [
        "--workers",
        "3",
        "--coordinator-option",
        "--qos=safe",
        "--",
        "-c",
        "32",
    ];
    submit(&rig, &flags).exits_with(0);
    let calls = calls(&rig);
    assert_says(&calls[0], "-c 32 --cpus-per-task=1 --qos=safe");
    assert_says(&calls[1], "-c 32 --array=0-2 --dependency=after:101");
    assert_eq!(rig.status()["state"], "queued");
}

#[test]
fn if_the_workers_are_refused_the_coordinator_is_cancelled() {
    let rig = Rig::new();
    let log = submit(&rig, &["--", "--refuse"]).exits_with(1);
    assert_says(&log, "invalid partition");
    assert_eq!(calls(&rig)[2], "scancel 101");
    assert_says(
        &submit(&rig, &["--", "--array=1-9"]).exits_with(2),
        "--workers",
    );
}

#[test]
fn a_job_requeues_itself_at_its_time_limit_but_not_when_cancelled() {
    let rig = Rig::new();
    let folder = "it's $(100%) out";
    let arguments = ["slurm", "study.toml", "-o", folder, "--shards", "1"];
    let mut slurm = foilborne(rig.root(), &arguments);
    Process::start(with_stand_ins(rig.root(), &mut slurm)).exits_with(0);
    // The jobs have their own copy.
    rig.edit(&[("seed = 7", "seed = 8")]);
    let job = |script: &str| {
        let mut bash = Command::new("bash");
        bash.arg(rig.path(folder).join("state/slurm").join(script))
            .arg("0");
        bash.envs([("SLURM_ARRAY_JOB_ID", "101"), ("SLURM_ARRAY_TASK_ID", "0")]);
        Process::start(with_stand_ins(
            rig.root(),
            bash.env("SLURM_CPUS_PER_TASK", "1"),
        ))
    };
    for signal in [Signal::TERM, Signal::USR1] {
        let shard = job("shard.sh");
        wait_for("the start", || {
            shard.log().contains(" runs (").then_some(())
        });
        shard.signal(signal);
        shard.exits_with(130);
    }
    job("shard.sh").exits_with(0);
    job("merge.sh").exits_with(0);
    assert_eq!(calls(&rig)[2..], ["scontrol requeue 101_0"]);
    fs::rename(rig.path(folder), rig.path("out")).unwrap();
    rig.assert_undisturbed();
}
