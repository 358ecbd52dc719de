//! What `slurm` submits, refuses and cancels, with stand-ins for Slurm's commands.
//! scripts/check-slurm.sh uses the real ones.

use crate::common::process::with_stand_ins;
use crate::common::{copy_folder, files_in, foilborne};
use crate::rig::{Process, Rig, assert_says, wait_for};
use rustix::process::Signal;
use std::fs;

#[test]
fn a_dry_run_shows_the_jobs_and_writes_nothing() {
    let rig = Rig::new();
    let line = "slurm study.toml -o out --workers 2500 --dry-run -- --time=1:00";
    let text = rig.output(&line.split(' ').collect::<Vec<_>>());
    assert_eq!(text.matches("--time=1:00").count(), 4);
    assert_eq!(text.matches("--array=0-999 ").count(), 2);
    assert_says(&text, "--array=0-499 ");
    assert!(!rig.path("out").exists() && rig.slurm().calls("").is_empty());
}

#[test]
fn options_go_to_every_job_but_the_coordinator_takes_one_cpu() {
    let rig = Rig::new();
    rig.submit(
        "--workers 3 --coordinator-option --qos=safe -- --exclus --mincpus 8 -c 32",
        0,
    );
    let calls = rig.slurm().calls("sbatch");
    assert_says(&calls[0], ".log -c 32 --cpus-per-task=1 --qos=safe");
    assert_says(
        &calls[1],
        "--exclus --mincpus 8 -c 32 --array=0-2 --dependency=after:101",
    );
}

#[test]
fn what_would_break_the_jobs_is_refused_before_anything_is_written() {
    let rig = Rig::new();
    for (flags, named) in [
        ("-- --wait", "--wait"),
        ("-- -HW", "-HW"),
        ("-- --chdir /tmp", "--chdir /tmp"),
        ("-- --ntasks=8", "--cpus-per-task"),
        ("-- --array=1-9", "--workers"),
        ("-- --test-only", "--dry-run"),
        ("--coordinator-option=-N2", "-N2"),
        (
            "--shards 2 --coordinator-option=-dafterok:7",
            "waits for the shards",
        ),
        ("--listen 0.0.0.0:99999", "--listen 0.0.0.0:99999"),
        ("--listen 10.0.0.256", "--listen"),
        ("--advertise login:http", "--advertise login:http"),
    ] {
        assert_says(&rig.submit(flags, 2), named);
    }
    for folder in ["out/a\\b", "out/a\nb"] {
        let mut slurm = foilborne(rig.root(), &["slurm", "study.toml", "-o", folder]);
        let log = Process::start(with_stand_ins(rig.root(), &mut slurm)).exits_with(2);
        assert_says(&log, "backslash");
    }
    assert!(!rig.path("out").exists() && rig.slurm().calls("").is_empty());
}

#[test]
fn a_second_submission_is_refused_while_jobs_are_alive_and_they_fly_their_own_study() {
    let (rig, kept) = (Rig::new(), "out/state/slurm");
    rig.submit("--shards 1", 0);
    let before = files_in(&rig.path(kept));
    rig.edit(&[("seed = 7", "seed = 8")]);
    for flags in ["", "--shards 1 -- --partition=typo"] {
        assert_says(&rig.submit(flags, 2), "shard 101, merge 102");
    }
    let mut filtered = rig.command("slurm", &[]);
    filtered.envs([("SQUEUE_PARTITION", "other"), ("SLURM_CLUSTERS", "far")]);
    assert_says(
        &Process::start(&mut filtered).exits_with(2),
        "scancel 101 102",
    );
    fs::write(rig.path("down-squeue"), "").unwrap();
    assert_says(&rig.submit("", 1), "cannot tell whether");

    assert!(files_in(&rig.path(kept)) == before);
    assert_eq!(rig.slurm().calls("sbatch").len(), 2);
    for job in ["101_0", "102"] {
        rig.slurm().start(job, &[]).exits_with(0);
    }
    rig.assert_undisturbed();
}

#[test]
fn of_submissions_that_start_together_one_gets_through() {
    let rig = Rig::new();
    let mut all = [0; 4].map(|_| rig.start("slurm", &[]));
    let mut statuses = all.each_mut().map(|slurm| slurm.wait().code());
    statuses.sort();
    assert_eq!(statuses, [0, 2, 2, 2].map(Some));
    assert_eq!(rig.slurm().calls("sbatch").len(), 2);
}

#[test]
fn later_submissions_leave_an_ended_one_as_it_was_since_it_may_be_requeued() {
    let rig = Rig::new();
    rig.submit("--shards 1", 0);
    let before = files_in(&rig.path("out/state/slurm"));
    rig.slurm().set("101", Some("CANCELLED"));
    rig.slurm().set("102", None);
    rig.edit(&[("seed = 7", "seed = 8")]);
    assert_says(&rig.submit("-- --partition=typo", 1), "invalid partition");
    assert!(files_in(&rig.path("out/state/slurm")) == before);
    assert!(rig.slurm().calls("scancel").is_empty());
    rig.submit("", 0);
    let after = files_in(&rig.path("out/state/slurm"));
    assert!(before.iter().all(|(name, bytes)| after[name] == *bytes));
}

#[test]
fn jobs_belong_to_one_folder_and_not_to_its_copy_or_its_successor() {
    let rig = Rig::new();
    rig.submit("--shards 1", 0);
    copy_folder(&rig.path("out"), &rig.path("copy"));
    rig.output(&["slurm", "study.toml", "-o", "copy"]);
    fs::remove_dir_all(rig.path("out")).unwrap();
    rig.edit(&[("seed = 7", "seed = 8")]);
    rig.submit("--shards 1", 0);
    assert_says(&rig.slurm().start("101_0", &[]).exits_with(2), "study.toml");
}

#[test]
fn a_refusal_cancels_the_earlier_jobs_on_their_own_cluster() {
    let rig = Rig::new();
    fs::write(rig.path("queue"), "home|101|101|RUNNING|None|/thesis\n").unwrap();
    let log = rig.submit("-- --clusters=near,far --comment=refuse-array", 1);
    assert_says(&log, "invalid partition");
    assert_says(&rig.slurm().calls("sbatch")[1], "--clusters=far --array");
    assert_eq!(
        rig.slurm().queue(),
        ["home 101 RUNNING", "far 101 CANCELLED"]
    );

    let line = "slurm study.toml -o out -- --clusters=far";
    assert_says(
        &rig.output(&Vec::from_iter(line.split(' '))),
        "scancel --clusters=far 102 103",
    );
    assert_says(&rig.submit("", 2), "scancel --clusters=far 102 103");
}

#[test]
fn jobs_are_found_from_another_cluster_that_shares_the_folder() {
    let rig = Rig::new();
    rig.submit("", 0);
    fs::write(rig.path("cluster"), "far").unwrap();
    assert_says(&rig.submit("", 2), "scancel --clusters=home 101 102");
}

#[test]
fn a_job_whose_answer_was_lost_or_not_waited_for_is_cancelled_too() {
    for (trouble, status) in [("--comment=lose-answer", 1), ("--comment=hang", 130)] {
        let rig = Rig::new();
        let slurm = rig.start("slurm", &["--workers", "1", "--", trouble]);
        if status == 130 {
            wait_for("the array", || {
                (rig.slurm().queue().len() == 2).then_some(())
            });
            slurm.signal(Signal::TERM);
        }
        slurm.exits_with(status);
        assert_eq!(
            rig.slurm().queue(),
            ["home 101 CANCELLED", "home 102_0 CANCELLED"]
        );
    }
}

#[test]
fn jobs_that_cannot_be_cancelled_keep_their_record() {
    let rig = Rig::new();
    fs::write(rig.path("down-scancel"), "").unwrap();
    assert_says(
        &rig.submit("-- --comment=refuse-array", 1),
        "run scancel 101",
    );
    assert_says(&rig.submit("", 2), "coordinator 101");
}

#[test]
fn nothing_is_inherited_from_the_job_that_submits() {
    let rig = Rig::endless();
    let inherited = [
        "SLURM_JOB_ID",
        "SLURM_ARRAY_JOB_ID",
        "SLURM_ARRAY_TASK_ID",
        "SLURM_CPUS_PER_TASK",
        "SLURM_RESTART_COUNT",
        "SLURM_MEM_PER_NODE",
        "SBATCH_MEM_BIND",
        "SBATCH_WAIT",
        "SBATCH_ARRAY_INX",
    ];
    let kept = ["SLURM_CONF", "SBATCH_ACCOUNT"];
    let mut slurm = rig.command("slurm", &["--listen", "127.0.0.1"]);
    slurm.envs(inherited.iter().chain(&kept).map(|name| (name, "7")));
    Process::start(&mut slurm).exits_with(0);
    for job in ["101", "102"] {
        let environment = rig.slurm().read(&format!("env-{job}"));
        let has = |name: &&str| environment.contains(&format!("{name}=7"));
        assert!(kept.iter().all(has) && !inherited.iter().any(has));
    }
    assert_says(&rig.slurm().calls("sbatch")[0], "--propagate=NONE");

    let parent = [("SLURM_ARRAY_JOB_ID", "7"), ("SLURM_ARRAY_TASK_ID", "7")];
    let coordinator = rig.slurm().start("101", &parent);
    coordinator.wait_for_log(" runs (");
    coordinator.signal(Signal::USR1);
    coordinator.exits_with(130);
    assert_eq!(
        rig.slurm().calls("scontrol requeue"),
        ["scontrol requeue 101"]
    );
}
