//! Files that go bad after they were stored.

use crate::made_up::{Site, chunk, files_in, fill, ordinary, page, study_text};
use crate::{SWEEP, assert_as_if_undisturbed};
use foilborne_results::{Folder, Segment, StoreError};
use std::fs;

type Harm = fn(Vec<u8>) -> Vec<u8>;

const HARMS: [Harm; 5] = [
    |_| Vec::new(),
    |bytes| bytes[..bytes.len() / 2].to_vec(),
    |bytes| vec![0; bytes.len()],
    |mut bytes| {
        let third = bytes.len() / 3;
        bytes[third] ^= 4;
        bytes
    },
    |_| {
        let other = Site::new().load(&study_text("4", SWEEP).replace("seed = 1", "seed = 2"));
        chunk(
            &other,
            &[Segment {
                condition: 0,
                runs: 0..4,
            }],
            ordinary,
        )
    },
];

#[test]
fn a_damaged_chunk_is_set_aside_on_resuming_or_merging_and_flown_again() {
    for (harm, restart) in HARMS
        .into_iter()
        .flat_map(|harm| [(harm, true), (harm, false)])
    {
        let site = Site::new();
        let study = site.study("4", SWEEP);
        let mut store = site.open(&study, None);
        fill(&store, &study, 6, ordinary);
        let victim = &files_in(&site.out().join("chunks"))[1];
        fs::write(victim, harm(fs::read(victim).unwrap())).unwrap();
        if restart {
            store = site.open(&study, None);
        } else {
            assert!(matches!(store.merge(page), Err(StoreError::Incomplete(_))));
        }
        let set_aside = store.take_set_aside();
        assert_eq!(set_aside.len(), 1);
        assert!(set_aside[0].kept_as.exists() && !victim.exists());
        assert_eq!(fill(&store, &study, 6, ordinary), 6);
        store.merge(page).unwrap();
        assert_as_if_undisturbed(&site, &study);
    }
}

#[test]
fn a_damaged_runs_table_takes_its_findings_with_it() {
    for harm in HARMS {
        let site = Site::new();
        let study = site.study("4", SWEEP);
        site.complete(&study, ordinary);
        let runs = site.out().join("runs.parquet");
        fs::write(&runs, harm(fs::read(&runs).unwrap())).unwrap();

        let folder = Folder::open(&site.out()).unwrap();
        assert_eq!(folder.survey().unwrap().damaged.len(), 1);
        let report = folder.report(folder.study_as_edited().unwrap(), page);
        assert!(matches!(report, Err(StoreError::Damaged { .. })));
        assert!(runs.exists(), "looking changes nothing");

        site.open(&study, None);
        assert!(!runs.exists() && !site.out().join("conditions.parquet").exists());
        assert_eq!(site.complete(&study, ordinary).1, 24);
        assert_as_if_undisturbed(&site, &study);
    }
}

#[test]
fn strays_among_the_chunks_are_moved_out() {
    let site = Site::new();
    let study = site.study("4", SWEEP);
    fill(&site.open(&study, None), &study, 24, ordinary);
    site.write("out/chunks/notes.txt", "mine");
    fs::create_dir(site.path("out/chunks/old")).unwrap();
    let store = site.open(&study, None);
    assert_eq!(store.take_set_aside().len(), 2);
    assert!(store.progress().is_complete());
    assert_eq!(fs::read_dir(site.path("out/chunks")).unwrap().count(), 1);
}

#[test]
fn runs_survive_the_loss_of_the_folders_own_records() {
    let losses: [fn(&Site); 4] = [
        |site| fs::remove_dir_all(site.path("out/state")).unwrap(),
        |site| fs::remove_dir_all(site.path("out/inputs")).unwrap(),
        |site| drop(site.write("out/state/plan-1/campaign.json", "{")),
        |site| drop(site.write("out/state/plan-1/inputs/craft.toml", "")),
    ];
    for lose in losses {
        let site = Site::new();
        let study = site.study("4", SWEEP);
        site.complete(&study, ordinary);
        lose(&site);
        let folder = Folder::open(&site.out()).unwrap();
        assert_eq!(
            folder
                .report(folder.study_as_edited().unwrap(), page)
                .unwrap()
                .progress
                .done,
            24
        );
        assert_eq!(site.complete(&study, ordinary).1, 0);
        assert!(site.path("out/inputs/craft.toml").exists());
    }
}
