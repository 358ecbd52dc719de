//! Folders as a crash leaves them between any two steps, and writes that fail.

use crate::made_up::{Site, chunk, copy_folder, files_in, fill, ordinary, page};
use crate::{SWEEP, assert_as_if_undisturbed};
use foilborne_results::{CommitError, Folder};
use std::fs;

#[test]
fn a_merge_that_is_cut_off_at_any_step_is_taken_up_without_flying() {
    let (before, after) = (Site::new(), Site::new());
    let study = before.study("4", SWEEP);
    fill(&before.open(&study, None), &study, 8, ordinary);
    after.complete(&study, ordinary);
    let chunks = files_in(&before.path("out/chunks"));
    // No chunk goes until runs.parquet is in place.
    for removed in [None, Some(0), Some(1), Some(chunks.len())] {
        let site = Site::new();
        copy_folder(&before.out(), &site.out());
        fs::create_dir_all(site.path("out/state/tmp")).unwrap();
        let draft = site.write("out/state/tmp/runs.parquet.0123", "PAR1");
        if let Some(removed) = removed {
            fs::copy(
                after.path("out/runs.parquet"),
                site.path("out/runs.parquet"),
            )
            .unwrap();
            let chunks = files_in(&site.path("out/chunks"));
            chunks[..removed]
                .iter()
                .for_each(|chunk| fs::remove_file(chunk).unwrap());
        }
        assert!(!Folder::open(&site.out()).unwrap().survey().unwrap().merged);
        assert_eq!(site.complete(&study, ordinary).1, 0);
        assert!(!draft.exists());
        assert_as_if_undisturbed(&site, &study);
    }
}

#[test]
fn growth_that_is_cut_off_after_its_plan_is_recorded_is_taken_up() {
    let (site, grown) = (Site::new(), Site::new());
    site.complete(&site.study("3", SWEEP), ordinary);
    copy_folder(&site.out(), &grown.out());
    let study = site.study("4", SWEEP);
    grown.open(&study, None);
    copy_folder(
        &grown.path("out/state/plan-2"),
        &site.path("out/state/plan-2"),
    );
    fs::remove_file(site.path("out/state/plan-2/copied")).unwrap();

    let folder = Folder::open(&site.out()).unwrap();
    assert_eq!(folder.study_as_edited().unwrap().runs().max, 4);
    assert!(!folder.survey().unwrap().merged);
    assert_eq!(site.complete(&study, ordinary).1, 6);
    assert!(
        fs::read_to_string(site.path("out/inputs/study.toml"))
            .unwrap()
            .contains("runs = 4")
    );
    assert_as_if_undisturbed(&site, &study);
}

#[test]
fn a_write_that_fails_is_not_counted_and_loses_nothing() {
    let site = Site::new();
    let study = site.study("4", SWEEP);
    let store = site.open(&study, None);
    let drafts = site.path("out/state/tmp");
    let with_no_room = |attempt: &dyn Fn()| {
        fs::remove_dir(&drafts).unwrap();
        fs::write(&drafts, "in the way").unwrap();
        attempt();
        fs::remove_file(&drafts).unwrap();
    };
    with_no_room(&|| {
        let refused = store.accept(&chunk(&study, &store.missing(), ordinary));
        assert!(matches!(refused, Err(CommitError::Store(error)) if !error.is_bad_input()));
    });
    assert_eq!(fill(&store, &study, 8, ordinary), 24);
    with_no_room(&|| assert!(store.merge(page).is_err()));
    assert_eq!(site.complete(&study, ordinary).1, 0);
    assert_as_if_undisturbed(&site, &study);
}
