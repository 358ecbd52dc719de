//! Processes that share a folder without talking.

use crate::made_up::{Site, fill, ordinary, page};
use crate::{SWEEP, assert_as_if_undisturbed};
use foilborne_results::{Folder, Shard};
use foilborne_study::Study;
use std::sync::{Arc, Barrier};

/// The runs that each shard flew, all starting at the same moment.
pub fn race(site: &Site, study: &Arc<Study>, indices: &[u32], count: u32) -> Vec<u64> {
    let start = Barrier::new(indices.len());
    let fly = |index| {
        start.wait();
        fill(
            &site.open(study, Shard::new(index, count)),
            study,
            16,
            ordinary,
        )
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = indices
            .iter()
            .map(|&index| scope.spawn(move || fly(index)))
            .collect();
        threads
            .into_iter()
            .map(|thread| thread.join().unwrap())
            .collect()
    })
}

#[test]
fn shards_that_race_to_make_and_grow_a_folder_fly_each_run_once() {
    let all = [0, 1, 2, 3, 4, 5, 6];
    for _ in 0..5 {
        let site = Site::new();
        let flown = race(&site, &site.study("7", SWEEP), &all, 7);
        assert_eq!(flown, [6; 7]);
        Folder::open(&site.out()).unwrap().merge(page).unwrap();
        let study = site.study("9", &SWEEP.replace("[1, 2, 3]", "[0.5, 1, 2, 3]"));
        assert_eq!(race(&site, &study, &all, 7).iter().sum::<u64>(), 72 - 42);
        Folder::open(&site.out()).unwrap().merge(page).unwrap();
        assert_eq!(race(&site, &study, &all, 7), [0; 7]);
        assert_as_if_undisturbed(&site, &study);
    }
}

#[test]
fn merge_names_the_unfinished_shards_and_another_split_can_finish_them() {
    let site = Site::new();
    let study = site.study("50", SWEEP);
    let flown: u64 = race(&site, &study, &[0, 3], 5).iter().sum();
    let folder = Folder::open(&site.out()).unwrap();
    let message = folder.merge(page).unwrap_err().to_string();
    assert!(message.contains("shards 1-2,4 of 5"), "{message}");
    assert!(
        message.contains(&format!("{} runs of 6 conditions", 300 - flown)),
        "{message}"
    );
    assert_eq!(
        race(&site, &study, &[0, 1], 2).iter().sum::<u64>(),
        300 - flown
    );
    folder.merge(page).unwrap();
    assert_as_if_undisturbed(&site, &study);
}

#[test]
fn shards_beyond_the_number_of_runs_have_nothing_to_do() {
    let site = Site::new();
    let study = site.study("1", SWEEP);
    assert_eq!(
        race(&site, &study, &[0, 1, 2, 3, 4, 5, 6, 7], 8),
        [1, 1, 1, 1, 1, 1, 0, 0]
    );
}

#[test]
fn adaptive_shards_give_the_tables_of_one_process() {
    let site = Site::new();
    let study = site.study(crate::adaptive::RUNS, &crate::adaptive::limited(0.203));
    race(&site, &study, &[0, 1, 2, 3], 4);
    Folder::open(&site.out()).unwrap().merge(page).unwrap();
    assert_as_if_undisturbed(&site, &study);
}

#[test]
fn the_shards_of_a_huge_plan_own_few_blocks_and_each_run_once() {
    let headings = |count: u32| {
        format!(
            "{:?}",
            Vec::from_iter((0..count).map(|i| f64::from(i) / 8.0))
        )
    };
    let sweep = |heights: &str, count| {
        format!(
            "hs = {{ from = 0.1, to = 1, {heights} = 0.1 }}\ntp = {{ from = 8, to = 17.9, step = 0.1 }}\n\
             heading = {}\nspeed = \"25 kn\"\n[criteria]\nroll_rms_deg = 0.2",
            headings(count)
        )
    };
    for (runs, sweep) in [
        ("1000000", sweep("step", 10)),
        ("{ min = 2, max = 4 }", sweep("step", 132)),
        ("2", sweep("resolution", 132)),
    ] {
        let site = Site::new();
        let study = site.study(runs, &sweep);
        let mut parts = Vec::from_iter(
            (0..3).flat_map(|index| site.open(&study, Shard::new(index, 3)).each_missing()),
        );
        let whole = site.open(&study, None).missing();
        assert!(
            parts.len() < whole.len() + 70_000,
            "{runs}: {}",
            parts.len()
        );
        parts.sort_by_key(|part| (part.condition, part.runs.start));
        parts.dedup_by(|next, joined| {
            let goes_on = (next.condition, next.runs.start) == (joined.condition, joined.runs.end);
            joined.runs.end = if goes_on {
                next.runs.end
            } else {
                joined.runs.end
            };
            goes_on
        });
        assert!(parts == whole, "{runs}");
    }
}

#[test]
fn a_shard_is_numbered_from_zero() {
    assert_eq!("2/3".parse().ok(), Shard::new(2, 3));
    assert!(
        ["3/3", "0/0", "-1/3", "2", "a/b"]
            .iter()
            .all(|text| text.parse::<Shard>().is_err())
    );
}
