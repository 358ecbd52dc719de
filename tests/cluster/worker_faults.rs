//! Workers that die, freeze, are cut off, come early or come late.

use crate::client::{Client, fly, hello};
use crate::common::foilborne;
use crate::proxy::Proxy;
use crate::rig::{Process, RUNS, Rig, assert_says};
use foilborne_proto::v1::{self, coordinator_message::Kind as Reply, worker_message::Kind};
use rustix::process::Signal;
use std::fs;

#[test]
fn a_killed_workers_chunks_go_to_another() {
    let rig = Rig::new();
    let coordinator = rig.serve(&[]);
    let victim = rig.work(&[]);
    rig.wait_for_chunk();
    victim.signal(Signal::KILL);
    assert_says(&rig.finish(coordinator), "was lost");
}

#[test]
fn a_frozen_workers_chunks_are_copied_without_waiting_for_its_lease() {
    let rig = Rig::new();
    let coordinator = rig.serve(&["--lease", "1h"]);
    let frozen = rig.work(&[]);
    rig.wait_for_chunk();
    frozen.signal(Signal::STOP);
    rig.finish(coordinator);
    frozen.signal(Signal::CONT);
    frozen.exits_with(0);
}

#[test]
fn a_frozen_worker_loses_its_lease_and_joins_again_when_it_thaws() {
    let rig = Rig::new();
    let coordinator = rig.serve(&["--lease", "1"]);
    let worker = rig.work(&[]);
    rig.wait_for_chunk();
    worker.signal(Signal::STOP);
    coordinator.wait_for_log("was silent");
    worker.signal(Signal::CONT);
    worker.exits_with(0);
    coordinator.exits_with(0);
    rig.assert_undisturbed();
}

#[test]
fn both_sides_notice_a_partition_and_go_on_when_it_heals() {
    let rig = Rig::new();
    let coordinator = rig.serve(&["--lease", "1"]);
    let mut access = rig.access();
    let proxy = Proxy::to(access.addresses.remove(0));
    access.addresses = vec![proxy.address.clone()];
    std::fs::write(rig.path("far.json"), access.to_json()).unwrap();
    let worker = rig.work_through("far.json", &[]);
    rig.wait_for_chunk();
    proxy.set_cut(true);
    coordinator.wait_for_log("was silent");
    worker.wait_for_log("stopped answering");
    proxy.set_cut(false);
    coordinator.exits_with(0);
    worker.exits_with(0);
    rig.assert_undisturbed();
}

#[test]
fn heartbeats_keep_a_lease_through_a_chunk_that_outlasts_it() {
    let rig = Rig::endless();
    let coordinator = rig.serve(&["--lease", "2", "--engine", "reference"]);
    let worker = rig.work(&[]);
    rig.wait_for_lease(&worker);
    std::thread::sleep(std::time::Duration::from_secs(3));
    assert!(!coordinator.log().contains("was lost"));
    assert!(!worker.log().contains("lost the coordinator"));
}

#[test]
fn polite_stops_do_not_count_against_a_chunk_and_deaths_do() {
    let rig = Rig::endless();
    let coordinator = rig.serve(&["--crash-limit", "2"]);
    for signal in [
        Signal::TERM,
        Signal::INT,
        Signal::TERM,
        Signal::KILL,
        Signal::KILL,
    ] {
        let worker = rig.work(&[]);
        rig.wait_for_lease(&worker);
        worker.signal(signal);
        if signal != Signal::KILL {
            worker.exits_with(130);
        }
    }
    let log = coordinator.exits_with(1);
    assert_says(&log, "set aside:\n  condition 0 run 0");
    assert_says(&log, "tries that failed: 2");
    assert_eq!(rig.status()["state"], "failed");
    assert_says(&rig.status_text(), "condition 0 run 0");
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn of_the_chunks_that_a_dying_worker_held_only_the_guilty_one_is_set_aside() {
    let rig = Rig::new();
    let (study, coordinator) = (rig.study(), rig.serve(&["--chunk-size", "32"]));
    let is_guilty = |s: &v1::Segment| (s.condition, s.first_run) == (2, 32);
    let mut deaths = 0;
    while deaths < 2 + 5 {
        let mut client = Client::join(&rig.access(), hello(&study)).await;
        loop {
            let chunks = client.lease(96).await.unwrap();
            if chunks
                .iter()
                .any(|chunk| chunk.segments.iter().any(is_guilty))
            {
                break;
            }
            for chunk in &chunks {
                client.complete(&study, chunk).await;
            }
        }
        drop(client);
        deaths += 1;
        crate::rig::wait_for("the loss", || {
            (coordinator.log().matches("chunks it held").count() == deaths).then_some(())
        });
    }
    assert_says(&coordinator.exits_with(1), "condition 2 runs 32 to 63");
    assert_eq!(rig.status()["runs_done"], RUNS - 32);
    rig.run(&[]);
    rig.assert_undisturbed();
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_result_that_comes_twice_counts_once() {
    let rig = Rig::new();
    let (study, coordinator) = (rig.study(), rig.serve(&["--chunk-size", "16"]));
    let mut client = Client::join(&rig.access(), hello(&study)).await;
    let chunk = client.lease(1).await.unwrap().remove(0);
    client.complete(&study, &chunk).await;
    let (chunk, parquet) = (chunk.id, fly(&study, &chunk));
    client.send(Kind::Submit(v1::Submit { chunk, parquet }));
    client.send(Kind::Heartbeat(v1::Heartbeat {}));
    assert!(matches!(client.reply().await, Ok(Reply::Heartbeat(_))));
    rig.wait_for_status(|status| status["runs_done"] == 16);
    rig.finish(coordinator);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_result_that_is_damaged_or_of_other_runs_is_not_stored() {
    let rig = Rig::new();
    let (study, coordinator) = (rig.study(), rig.serve(&["--chunk-size", "16"]));
    for is_swapped in [false, true] {
        let mut client = Client::join(&rig.access(), hello(&study)).await;
        let chunks = client.lease(32).await.unwrap();
        let mut parquet = fly(&study, &chunks[usize::from(is_swapped)]);
        parquet[100] ^= u8::from(!is_swapped);
        let refusal = client.submit(chunks[0].id, parquet).await.unwrap_err();
        assert_says(refusal.message(), "bad result");
    }
    assert!(rig.chunks().is_empty());
    rig.finish(coordinator);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_worker_with_other_numerics_is_refused() {
    let rig = Rig::new();
    let _coordinator = rig.serve(&[]);
    let mut hello = hello(&rig.study());
    hello.numerics += 1;
    let refusal = Client::join(&rig.access(), hello).await.reply().await;
    assert_says(refusal.unwrap_err().message(), "numerics");
}

#[test]
fn a_worker_may_start_before_its_coordinator_or_after_the_end() {
    let rig = Rig::new();
    let early = rig.work(&[]);
    early.wait_for_log("waiting");
    rig.start("serve", &[]).exits_with(0);
    early.exits_with(0);
    rig.assert_undisturbed();
    rig.work(&[]).exits_with(0);
    rig.output(&["work", "out/access.json", "--patience", "0.2"]);
}

#[test]
fn a_worker_gives_up_on_a_coordinator_that_never_comes_or_stays_away() {
    let rig = Rig::endless();
    let log = rig.work(&["--patience", "0.2"]).exits_with(1);
    assert_says(&log, "no coordinator for 0.2 s");
    let coordinator = rig.serve(&[]);
    let worker = rig.work(&["--patience", "0.5"]);
    rig.wait_for_lease(&worker);
    drop(coordinator);
    assert_says(&worker.exits_with(1), "no coordinator");
}

#[test]
fn a_worker_needs_only_the_access_file_however_large_the_inputs() {
    let rig = Rig::new();
    let padding = format!("# {}\n", "x".repeat(97)).repeat(9_000);
    rig.edit(&[(
        "[sweep]",
        &format!("{padding}[operability]\nscatter = \"s.csv\"\n[sweep]"),
    )]);
    let rows = ",,\n".repeat(1_500_000);
    fs::write(
        rig.path("s.csv"),
        format!("Hs/Tp,8,9\n1,1,1\n2,1,1\n{rows}"),
    )
    .unwrap();
    let bytes: usize = rig.study().inputs().files().map(|(_, b)| b.len()).sum();
    assert!(bytes > foilborne_proto::MAX_MESSAGE_BYTES);
    let coordinator = rig.serve(&[]);
    let elsewhere = tempfile::tempdir().unwrap();
    fs::copy(rig.path("out/access.json"), elsewhere.path().join("a")).unwrap();
    for name in ["study.toml", "craft.toml", "s.csv"] {
        fs::remove_file(rig.path(name)).unwrap();
    }
    Process::start(&mut foilborne(elsewhere.path(), &["work", "a"])).exits_with(0);
    coordinator.exits_with(0);
}
