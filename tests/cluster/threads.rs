//! How many threads a process takes.

use crate::common::foilborne;
use crate::rig::{Process, Rig, assert_says, wait_for};
use std::fs;

#[test]
fn a_worker_takes_its_share_of_the_allocation_and_never_more_than_it_may_use() {
    let rig = Rig::new();
    let cpus = std::thread::available_parallelism().unwrap().get();
    for (variables, flags, threads) in [
        ("SLURM_CPUS_PER_TASK=1", "", 1),
        ("SLURM_CPUS_PER_TASK=4000", "", cpus),
        ("SLURM_CPUS_ON_NODE=4000", "", cpus),
        ("SLURM_CPUS_ON_NODE=4 SLURM_STEP_TASKS_PER_NODE=4", "", 1),
        ("", "--threads=4000", cpus),
        ("SLURM_CPUS_ON_NODE=1", "--threads=2", 1),
    ] {
        let mut work = foilborne(rig.root(), &["work", "access.json", "--patience=0"]);
        work.env_clear().args(flags.split_whitespace());
        work.envs(variables.split(' ').filter_map(|each| each.split_once('=')));
        let log = Process::start(&mut work).exits_with(1);
        assert_says(&log, &format!("(threads: {threads},"));
        assert_eq!(log.contains("is cut to"), !flags.is_empty(), "{log}");
    }
}

#[test]
fn commands_without_a_threads_flag_keep_to_the_allocation_too() {
    let rig = Rig::new();
    let mut rao = foilborne(rig.root(), &["rao", "study.toml"]);
    let rao = Process::start(rao.env("SLURM_CPUS_PER_TASK", "1"));
    let threads = || {
        fs::read_dir(format!("/proc/{}/task", rao.id()))
            .unwrap()
            .count()
    };
    wait_for("its pool", || (threads() > 1).then_some(()));
    for _ in 0..50 {
        // The main thread only waits for the pool's one.
        assert!(threads() <= 2);
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
}
