//! Committing and merging.

use crate::made_up::{Site, chunk, cut, files_in, fill, made_up, ordinary, page};
use crate::{SWEEP, assert_as_if_undisturbed, tables_of};
use foilborne_core::Engine;
use foilborne_results::{CommitError, Damage, Folder, Segment, StoreError, encode_chunk};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn tables_do_not_depend_on_chunking_order_overlap_or_restarts() {
    for seed in 0..6 {
        let (site, mut random) = (Site::new(), ChaCha8Rng::seed_from_u64(seed));
        let study = site.study("10", SWEEP);
        let mut store = site.open(&study, None);
        let cuts = [random.random_range(2..9), random.random_range(9..40)];
        let mut chunks: Vec<_> = cuts
            .iter()
            .flat_map(|&size| cut(store.missing(), size))
            .collect();
        chunks.shuffle(&mut random);
        let mut new_runs = 0;
        for mut segments in chunks {
            segments.shuffle(&mut random);
            new_runs += store
                .commit(&chunk(&study, &segments, ordinary), &segments)
                .unwrap()
                .new_runs;
            assert_eq!(store.progress().done, new_runs);
            assert_eq!(store.outcomes().iter().sum::<u64>(), new_runs);
            if random.random_bool(0.2) {
                store = site.open(&study, None);
            }
        }
        assert_eq!(new_runs, 60);
        store.merge(page).unwrap();
        assert_as_if_undisturbed(&site, &study);
    }
}

#[test]
fn threads_that_commit_the_same_chunks_count_each_run_once() {
    let site = Site::new();
    let study = site.study("10", SWEEP);
    let store = site.open(&study, None);
    let chunks: Vec<_> = cut(store.missing(), 7)
        .iter()
        .map(|s| chunk(&study, s, ordinary))
        .collect();
    let commit_all = || {
        chunks
            .iter()
            .map(|bytes| store.accept(bytes).unwrap().new_runs)
            .sum::<u64>()
    };
    let new_runs: u64 = std::thread::scope(|scope| {
        [(); 4]
            .map(|()| scope.spawn(commit_all))
            .map(|thread| thread.join().unwrap())
            .iter()
            .sum()
    });
    assert_eq!(new_runs, 60);
    store.merge(page).unwrap();
    assert_as_if_undisturbed(&site, &study);
}

#[test]
fn chunks_are_only_parquet_and_go_once_merged() {
    let site = Site::new();
    let study = site.study("4", SWEEP);
    let store = site.open(&study, None);
    fill(&store, &study, 5, ordinary);
    let chunks = files_in(&site.out().join("chunks"));
    assert_eq!(chunks.len(), 5);
    assert!(
        chunks
            .iter()
            .all(|path| path.extension().unwrap() == "parquet")
    );
    store.merge(page).unwrap();
    assert!(files_in(&site.out().join("chunks")).is_empty());
    assert!(files_in(&site.out().join("state/tmp")).is_empty());

    let before = tables_of(&site);
    assert_eq!(site.complete(&study, ordinary).1, 0);
    assert!(tables_of(&site) == before);
}

#[test]
fn a_chunk_with_the_wrong_runs_engine_study_or_bytes_is_rejected() {
    let site = Site::new();
    let study = site.study("4", SWEEP);
    let store = site.open(&study, None);
    let asked = [Segment {
        condition: 1,
        runs: 0..2,
    }];
    let why = |bytes: &[u8]| match store.commit(bytes, &asked) {
        Err(CommitError::Rejected(damage)) => damage,
        other => panic!("{other:?}"),
    };
    let of = |runs| chunk(&study, &[Segment { condition: 1, runs }], ordinary);
    assert!(matches!(why(&of(0..1)), Damage::OtherRuns));
    assert!(matches!(why(&of(3..5)), Damage::UnknownRuns));
    let results = [0, 1].map(|run| made_up(&study, 1, run, ordinary));
    let other_engine = encode_chunk(&study, Engine::Reference, &asked, &results).unwrap();
    assert!(matches!(why(&other_engine), Damage::OtherCampaign));
    let reseeded =
        site.load(&crate::made_up::study_text("4", SWEEP).replace("seed = 1", "seed = 2"));
    assert!(matches!(
        why(&chunk(&reseeded, &asked, ordinary)),
        Damage::OtherCampaign
    ));

    let sound = of(0..2);
    for place in (0..sound.len())
        .step_by(37)
        .chain(sound.len() - 300..sound.len())
    {
        let mut flipped = sound.clone();
        flipped[place] ^= 1 << (place % 8);
        why(&flipped);
        why(&sound[..place]);
    }
    assert_eq!(store.progress().done, 0);
    assert!(files_in(&site.out().join("chunks")).is_empty());
}

#[test]
fn an_unfinished_folder_tells_its_progress_and_gives_its_rows() {
    let site = Site::new();
    let study = site.study("4", SWEEP);
    let store = site.open(&study, None);
    let done = [
        Segment {
            condition: 0,
            runs: 0..4,
        },
        Segment {
            condition: 5,
            runs: 1..3,
        },
    ];
    store
        .commit(&chunk(&study, &done, ordinary), &done)
        .unwrap();

    let folder = Folder::open(&site.out()).unwrap();
    let survey = folder.survey().unwrap();
    assert_eq!(
        (survey.progress.done, survey.progress.wanted, survey.merged),
        (6, 24, false)
    );
    assert_eq!(survey.outcomes.iter().sum::<u64>(), 6);
    assert_eq!(
        folder.run(5, 2).unwrap(),
        Some(made_up(&study, 5, 2, ordinary))
    );
    assert_eq!(
        [(5, 0), (5, 4), (6, 0)].map(|(c, run)| folder.run(c, run).unwrap()),
        [None, None, None]
    );
    let Err(StoreError::Incomplete(missing)) = store.merge(page) else {
        panic!("merged too soon");
    };
    assert_eq!((missing.runs, missing.conditions), (18, 5));
    assert!(missing.to_string().ends_with("runs 0,3"), "{missing}");

    fill(&store, &study, 9, ordinary);
    store.merge(page).unwrap();
    assert!(folder.survey().unwrap().merged);
    assert_eq!(
        folder.run(5, 0).unwrap(),
        Some(made_up(&study, 5, 0, ordinary))
    );
}

#[test]
fn ten_million_runs_are_one_segment_a_condition() {
    let site = Site::new();
    let study = site.study(
        "1000000",
        "hs = { from = 1, to = 1.9, step = 0.1 }\ntp = 8\nheading = 0\nspeed = \"25 kn\"",
    );
    let store = site.open(&study, None);
    assert_eq!(
        (store.progress().wanted, store.missing().len()),
        (10_000_000, 10)
    );
}
