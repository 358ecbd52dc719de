//! `runs.parquet` is the same file however the work is spread.

use crate::common::{Table, messages, succeeds};
use crate::rig::{Process, RUNS, Rig, assert_says};

const SHORT: (&str, &str) = ("80 s", "30 s");

fn with_workers(rig: &Rig, count: usize, flags: &[&str]) -> Vec<u8> {
    let coordinator = rig.serve(flags);
    let workers: Vec<Process> = (0..count).map(|_| rig.work(&[])).collect();
    coordinator.exits_with(0);
    workers.into_iter().for_each(|w| _ = w.exits_with(0));
    rig.runs()
}

fn in_shards(rig: &Rig, count: usize) -> Vec<u8> {
    let start = |index| rig.start("run", &["--shard", &format!("{index}/{count}")]);
    let shards: Vec<Process> = (0..count).map(start).collect();
    shards.into_iter().for_each(|s| _ = s.exits_with(0));
    succeeds(rig.root(), &["merge", "out"]);
    rig.runs()
}

#[test]
fn every_run_has_one_row_in_order() {
    let rig = Rig::with(&[SHORT]);
    rig.run(&["--chunk-size", "23"]);
    let table = Table::read(&rig.path("out/runs.parquet"));
    let rows = (table.numbers("condition").into_iter()).zip(table.numbers("run"));
    assert!(rows.eq((0..RUNS).map(|row| ((row / 64) as f64, (row % 64) as f64))));
}

#[test]
fn threads_workers_shards_and_chunk_size_leave_no_trace() {
    let rig = || Rig::with(&[SHORT, ("runs = 64", "runs = 19")]);
    let expected = rig().run(&["--threads", "1"]);
    assert!(rig().run(&["--threads", "5"]) == expected);
    assert!(rig().run(&["--chunk-size", "1"]) == expected);
    assert!(rig().run(&["--chunk-size", "1000000"]) == expected);
    assert!(with_workers(&rig(), 1, &[]) == expected);
    assert!(with_workers(&rig(), 3, &["--chunk-size", "7"]) == expected);
    assert!(in_shards(&rig(), 3) == expected);
}

#[test]
fn instruction_sets_leave_no_trace() {
    let rig = || Rig::with(&[SHORT, ("runs = 64", "runs = 5")]);
    let expected = rig().run(&[]);
    for name in ["portable", "avx2", "avx512", "neon"] {
        let rig = rig();
        let mut run = Process::start(rig.command("run", &[]).env("FOILBORNE_SIMD", name));
        if run.wait().success() {
            assert!(rig.runs() == expected, "{name}");
        } else {
            assert_ne!(name, "portable");
            assert_says(&run.exits_with(2), name);
            assert!(!rig.path("out").exists());
        }
    }
}

#[test]
fn adaptive_runs_do_not_depend_on_how_they_are_spread_or_on_a_restart() {
    let runs = "runs = { min = 4, max = 96, precision = 0.05 }";
    let rig = || Rig::with(&[SHORT, ("runs = 64", runs)]);
    let first = rig();
    let expected = first.run(&["--threads", "1"]);
    let rows = Table::read(&first.path("out/runs.parquet")).numbers("run");
    assert!((4 * 4 + 1..4 * 96).contains(&rows.len()), "{}", rows.len());

    assert!(with_workers(&rig(), 2, &["--chunk-size", "3"]) == expected);
    assert!(in_shards(&rig(), 3) == expected);
    let killed = rig();
    let run = killed.start("run", &["--chunk-size", "2"]);
    crate::rig::wait_for("a chunk or the end", || {
        (!killed.chunks().is_empty() || run.log().contains("merging")).then_some(())
    });
    drop(run);
    assert!(killed.run(&[]) == expected);
}

#[test]
fn workers_use_the_engine_of_their_coordinator() {
    let rig = || {
        Rig::with(&[
            ("80 s", "5 s"),
            ("runs = 64", "runs = 1"),
            ("[1.0, 3.5]", "1.0"),
        ])
    };
    let reference = ["--engine", "reference"];
    let expected = rig().run(&reference);
    assert!(with_workers(&rig(), 2, &reference) == expected);
    assert!(rig().run(&[]) != expected);
}

#[test]
fn a_merge_that_lacks_a_shard_fails_until_that_shard_is_run() {
    let rig = Rig::new();
    rig.start("run", &["--shard", "0/2"]).exits_with(0);
    assert_says(&messages(rig.root(), &["merge", "out"], 1), "1/2");
    rig.start("run", &["--shard", "1/2"]).exits_with(0);
    succeeds(rig.root(), &["merge", "out"]);
    rig.assert_undisturbed();
}

#[test]
fn a_condition_that_cannot_trim_is_named_at_the_start_and_the_rest_go_on() {
    let speeds = ("\"43 kn\"", "[\"4 kn\", \"43 kn\"]");
    let rig = Rig::with(&[SHORT, ("runs = 64", "runs = 3"), speeds]);
    let log = rig.start("run", &[]).exits_with(0);
    assert_says(log.split(" runs (").next().unwrap(), "trim");
    let outcomes = Table::read(&rig.path("out/runs.parquet")).words("outcome");
    let untrimmable = outcomes.iter().filter(|&word| word == "untrimmable");
    assert_eq!((untrimmable.count(), outcomes.len()), (12, 24));
}

#[test]
fn the_library_gives_what_the_command_gives() {
    let rig = Rig::new();
    let study = foilborne::Study::load(rig.path("study.toml")).unwrap();
    study.run(rig.path("out")).unwrap();
    rig.assert_undisturbed();
}

#[test]
fn a_search_flies_the_same_runs_however_the_work_is_spread() {
    let search = [
        SHORT,
        ("runs = 64", "runs = { min = 4, max = 16 }"),
        ("[1.0, 3.5]", "{ from = 0.5, to = 2.5, resolution = 0.1 }"),
        ("43 kn\"", "43 kn\"\n[criteria]\naccel_z_rms_g = 0.03"),
    ];
    let (alone, rig) = (Rig::with(&search), || Rig::with(&search));
    let expected = alone.run(&["--threads", "1"]);
    let runs = Table::read(&alone.path("out/conditions.parquet")).numbers("runs");
    assert!(
        runs.len() < 2 * 21 && runs.contains(&4.0) && runs.contains(&16.0),
        "{runs:?}"
    );
    assert!(with_workers(&rig(), 2, &["--chunk-size", "7"]) == expected);
    assert!(in_shards(&rig(), 2) == expected);
}
