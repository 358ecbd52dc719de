//! Coordinators that are killed, interrupted, doubled or out of disk.

use crate::client::{Client, hello};
use crate::rig::{Process, Rig, assert_says};
use rustix::process::Signal;
use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::time::Duration;

#[test]
fn run_resumes_after_a_kill_an_interrupt_and_a_polite_stop() {
    let rig = Rig::new();
    for signal in [Signal::KILL, Signal::INT, Signal::TERM] {
        let stored = rig.chunks().len();
        let mut run = rig.start("run", &["--threads", "1", "--chunk-size", "16"]);
        crate::rig::wait_for("a chunk", || (rig.chunks().len() > stored).then_some(()));
        run.signal(signal);
        match signal {
            Signal::KILL => assert_eq!(run.wait().signal(), Some(9)),
            _ => assert_says(&run.exits_with(130), "the same command"),
        }
    }
    assert_says(&rig.start("run", &[]).exits_with(0), "resuming");
    rig.assert_undisturbed();
}

#[test]
fn a_worker_finds_a_restarted_coordinator_on_its_new_address() {
    let rig = Rig::new();
    let first = rig.serve(&[]);
    let worker = rig.work(&[]);
    rig.wait_for_chunk();
    // It is not reaped, so its process id is still in use when the second one starts.
    first.signal(Signal::KILL);
    rig.start("serve", &["--tls"]).exits_with(0);
    assert_eq!(worker.exits_with(0).matches("joined").count(), 2);
    rig.assert_undisturbed();
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_chunk_that_was_acknowledged_outlives_a_kill() {
    let rig = Rig::new();
    let (study, coordinator) = (rig.study(), rig.serve(&["--chunk-size", "5"]));
    let mut client = Client::join(&rig.access(), hello(&study)).await;
    let chunks = client.lease(10).await.unwrap();
    client.complete(&study, &chunks[1]).await;
    drop(coordinator);
    assert_says(&rig.finish(rig.serve(&[])), "resuming: 5 of 256");
}

#[test]
fn a_second_coordinator_is_refused_even_while_the_first_is_frozen() {
    let rig = Rig::new();
    let coordinator = rig.serve(&[]);
    let access = rig.access();
    let owner = format!("process {}", coordinator.id());
    assert_says(&rig.start("serve", &[]).exits_with(2), &owner);
    assert_says(&rig.start("run", &["--shard", "0/2"]).exits_with(2), &owner);
    coordinator.signal(Signal::STOP);
    assert_says(&rig.start("run", &[]).exits_with(2), &owner);
    coordinator.signal(Signal::CONT);
    assert!(rig.access() == access);
    rig.finish(coordinator);
}

#[test]
fn a_coordinator_whose_folder_was_taken_over_stops() {
    let rig = Rig::new();
    let coordinator = rig.serve(&[]);
    fs::remove_dir_all(rig.path("out/state/locks")).unwrap();
    assert_says(&coordinator.exits_with(1), "taken over");
}

#[test]
fn a_kill_at_any_moment_of_the_merge_loses_nothing() {
    let source = Rig::new();
    let flags = ["--shard", "0/1", "--chunk-size", "8"];
    source.start("run", &flags).exits_with(0);
    let mut merges_cut_short = 0;
    for delay in (0..).map(|step| Duration::from_secs_f64(1.6_f64.powi(step) / 1000.0)) {
        let rig = Rig::new();
        let mut copy = Command::new("cp");
        let copied = copy.arg("-R").arg(source.path("out")).arg(rig.root());
        assert!(copied.status().unwrap().success());
        let mut run = rig.start("run", &[]);
        run.wait_for_log("merging");
        std::thread::sleep(delay);
        run.signal(Signal::KILL);
        let was_killed = !run.wait().success();
        assert_says(&rig.start("run", &[]).exits_with(0), "resuming: 256 of 256");
        rig.assert_undisturbed();
        assert!(rig.path("out/conditions.parquet").exists() && rig.chunks().is_empty());
        merges_cut_short += u32::from(was_killed);
        if !was_killed {
            break;
        }
    }
    assert!(merges_cut_short > 0);
}

/// `run`, where no file may grow beyond this many blocks of 512 bytes.
fn run_with_room(rig: &Rig, blocks: u64) -> Process {
    let script = format!("ulimit -f {blocks}; exec \"$0\" run study.toml -o out --chunk-size 64");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_foilborne")]);
    Process::start(shell.current_dir(rig.root()))
}

#[test]
fn a_disk_with_no_room_for_the_inputs_a_chunk_or_the_merge_stops_the_run_and_loses_nothing() {
    let rig = Rig::new();
    let craft_blocks = fs::metadata(rig.path("craft.toml")).unwrap().len() / 512;
    for blocks in [craft_blocks - 1, craft_blocks + 2] {
        assert_says(&run_with_room(&rig, blocks).exits_with(1), "too large");
        assert!(rig.chunks().is_empty());
    }
    rig.start("run", &["--shard", "0/1"]).exits_with(0);
    let stored = rig.chunks().len();
    let log = run_with_room(&rig, craft_blocks + 2).exits_with(1);
    assert_says(&log, "too large");
    assert_eq!(rig.chunks().len(), stored);
    rig.run(&[]);
    rig.assert_undisturbed();
}

fn damage(rig: &Rig) {
    let path = rig.wait_for_chunk();
    let mut bytes = fs::read(&path).unwrap();
    bytes[200] ^= 0x10;
    fs::write(path, bytes).unwrap();
}

#[test]
fn a_chunk_damaged_between_two_starts_is_flown_again() {
    let rig = Rig::new();
    rig.start("run", &["--shard", "0/4"]).exits_with(0);
    damage(&rig);
    assert_says(&rig.start("run", &[]).exits_with(0), "damaged");
    rig.assert_undisturbed();
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_chunk_damaged_under_a_live_coordinator_is_flown_again_before_the_workers_leave() {
    let rig = Rig::new();
    let (study, coordinator) = (rig.study(), rig.serve(&[]));
    let mut client = Client::join(&rig.access(), hello(&study)).await;
    let chunks = client.lease(1).await.unwrap();
    client.complete(&study, &chunks[0]).await;
    damage(&rig);
    assert_says(&rig.finish(coordinator), "damaged");
}
