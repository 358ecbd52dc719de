//! `--refly`. The move's every intermediate state is tested beside it, in the `results` crate.

use crate::common::copy_folder;
use crate::common::process::{Process, with_stand_ins};
use crate::common::slurm::Slurm;
use crate::{FINISHED, HALF, RUN, Site, assert_says};
use foilborne_coordinator::FolderLock;
use foilborne_core::NUMERICS;
use std::fs;

const REFLY: &str = "run study.toml -o out --refly";
const ARCHIVE: &str = "out/earlier/numerics-1";

/// The old folder is in the archive, file for file, and the new runs are those of a new folder.
#[track_caller]
fn assert_flown_again(site: &Site, fixture: &str) {
    assert!(site.files(ARCHIVE) == Site::new(fixture).files("out"));
    site.succeeds("run study.toml -o fresh");
    assert!(site.read("out/runs.parquet") == site.read("fresh/runs.parquet"));
    assert_eq!(site.json("status out")[0]["numerics"], NUMERICS);
    assert_eq!(site.json(&format!("status {ARCHIVE}"))[0]["numerics"], 1);
}

#[test]
fn the_old_results_move_whole_and_still_open() {
    for (fixture, runs) in [(FINISHED, "(16 runs)"), (HALF, "8 of 16 runs")] {
        let site = Site::new(fixture);
        fs::write(site.path("out/notes.txt"), "mine").unwrap();
        assert!(!site.succeeds(REFLY).contains("numerics"));
        assert_flown_again(&site, fixture);
        assert_eq!(site.read("out/notes.txt"), b"mine");
        assert_says(&site.succeeds(&format!("report {ARCHIVE}")), &[runs]);
        let replayed = site.json(&format!("replay {ARCHIVE} --condition 0 --run 0"));
        assert_eq!(replayed[0]["stored_numerics"], 1);
    }
}

#[test]
fn the_same_command_resumes_and_never_moves_runs_of_these_numerics() {
    let site = Site::new(FINISHED);
    site.succeeds(&format!("{REFLY} --shard 0/2"));
    assert_says(&site.messages(REFLY, 0), &["resuming: 8 of 16"]);
    assert_says(&site.messages(REFLY, 0), &["resuming: 16 of 16"]);
    assert_flown_again(&site, FINISHED);
    assert_eq!(site.path("out/earlier").read_dir().unwrap().count(), 1);

    site.succeeds("run study.toml -o new --refly");
    assert!(!site.path("new/earlier").exists());
}

#[test]
fn the_study_may_be_the_one_in_the_folder_or_quite_another() {
    let site = Site::new(HALF);
    site.succeeds("run out/inputs/study.toml -o out --refly");
    assert_flown_again(&site, HALF);

    let site = Site::new(FINISHED);
    site.edit("study.toml", "scatter = \"scatter.csv\"", "");
    site.edit("study.toml", "[operability]", "");
    site.edit("study.toml", "seed = 1", "seed = 2");
    site.succeeds(REFLY);
    assert_flown_again(&site, FINISHED);
    assert!(site.files("out/inputs") == site.files("fresh/inputs"));
}

#[test]
fn a_study_with_a_mistake_or_a_folder_in_use_moves_nothing() {
    let site = Site::new(FINISHED);
    let lock = FolderLock::acquire(&site.path("out"), "0/2".parse().ok()).unwrap();
    assert_says(&site.messages(REFLY, 2), &["is in use by shard 0/2"]);
    drop(lock);
    site.edit("study.toml", "seed = 1", "step = 5");
    assert_says(&site.messages(REFLY, 2), &["too long"]);
    assert!(site.files("out") == Site::new(FINISHED).files("out"));
}

#[test]
fn a_move_that_was_cut_off_is_explained_and_then_finished() {
    for line in [REFLY, RUN] {
        let site = Site::new(FINISHED);
        copy_folder(&Site::new(FINISHED).path("out"), &site.path(ARCHIVE));
        fs::write(site.path(ARCHIVE).join("state/arriving"), "").unwrap();
        fs::remove_file(site.path("out/runs.parquet")).unwrap();
        for looking in [
            "status out",
            "report out",
            "merge out",
            "replay out --condition 0 --run 0",
        ] {
            assert_says(
                &site.messages(looking, 2),
                &["--refly was stopped", ARCHIVE],
            );
        }
        site.succeeds(line);
        assert_flown_again(&site, FINISHED);
    }
}

#[test]
fn shards_that_start_together_make_one_move() {
    let site = Site::new(HALF);
    let start = |index| Process::start(&mut site.command(&format!("{REFLY} --shard {index}/4")));
    let logs = [0, 1, 2, 3].map(start).map(|shard| shard.exits_with(0));
    assert_eq!(
        logs.concat().matches("earlier results are now in").count(),
        1
    );
    site.succeeds("merge out");
    assert_flown_again(&site, HALF);
}

#[test]
fn a_coordinator_moves_them_and_its_workers_fly_the_study() {
    let site = Site::new(HALF);
    let coordinator = Process::start(&mut site.command("serve study.toml -o out --refly"));
    coordinator.wait_for_log(" runs (");
    site.succeeds("work out/access.json");
    coordinator.exits_with(0);
    assert_flown_again(&site, HALF);
}

#[test]
fn slurm_moves_them_as_it_submits_and_not_in_a_dry_run() {
    let site = Site::new(HALF);
    let slurm = |flags: &str| {
        let mut command = site.command(&format!("slurm study.toml -o out --shards 1{flags}"));
        Process::start(with_stand_ins(site.root(), &mut command))
    };
    assert_says(&slurm("").exits_with(2), &["--refly"]);
    slurm(" --refly --dry-run").exits_with(0);
    assert!(site.files("out") == Site::new(HALF).files("out") && !site.path("calls").exists());

    slurm(" --refly").exits_with(0);
    let status = with_stand_ins(site.root(), &mut site.command("status out")).output();
    assert_says(
        &String::from_utf8(status.unwrap().stdout).unwrap(),
        &["State      queued"],
    );
    for job in ["101_0", "102"] {
        Slurm(site.root()).start(job, &[]).exits_with(0);
    }
    assert_flown_again(&site, HALF);
}

#[test]
fn the_library_flies_them_again() {
    let site = Site::new(HALF);
    let study = foilborne::Study::load(site.path("study.toml")).unwrap();
    let results = study.refly(site.path("out")).unwrap();
    assert!(!results.warnings().concat().contains("numerics"));
    assert_flown_again(&site, HALF);
}

#[test]
fn results_of_later_numerics_are_never_moved() {
    let site = Site::new(FINISHED);
    site.edit(
        "out/state/plan-1/campaign.json",
        "\"numerics\": 1",
        "\"numerics\": 9999",
    );
    let before = site.files("out");
    assert_says(&site.messages(REFLY, 2), &["(version 9999) are later"]);
    assert!(site.files("out") == before);
}
