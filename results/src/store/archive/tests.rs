//! The move, cut off after every one of its changes to the disk.

use super::*;
use crate::{Folder, Store};
use foilborne_core::Engine;
use foilborne_study::Study;
use std::collections::BTreeMap;
use std::sync::Arc;
use tempfile::TempDir;

type Files = BTreeMap<PathBuf, Vec<u8>>;

const ARCHIVE: &str = "earlier/numerics-1";
const OWN: [&str; 3] = ["notes.txt", "logs/job.log", "state/locks/claim"];

fn files_in(root: &Path) -> Files {
    let (mut files, mut rest) = (Files::new(), vec![root.to_owned()]);
    while let Some(path) = rest.pop() {
        if path.is_dir() {
            rest.extend(list_with_hidden(&path).unwrap());
        } else {
            files.insert(
                path.strip_prefix(root).unwrap().into(),
                fs::read(&path).unwrap(),
            );
        }
    }
    files
}

/// With its empty folders too, which a kill can leave.
fn copy_of(folder: &Path) -> TempDir {
    let site = TempDir::new().unwrap();
    mirror(
        folder,
        site.path(),
        |from, to| fs::copy(from, to).map(drop),
        &mut || (),
    )
    .unwrap();
    site
}

/// A copy of a stored folder with files of the user's added, and its files without those.
fn fixture(name: &str) -> (TempDir, Files) {
    let site = copy_of(
        &Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/format-1")
            .join(name),
    );
    fs::write(site.path().join("inputs/.hidden"), "an input").unwrap();
    let stored = files_in(site.path());
    for name in OWN {
        fs::create_dir_all(site.path().join(name).parent().unwrap()).unwrap();
        fs::write(site.path().join(name), name).unwrap();
    }
    (site, stored)
}

/// The folder before the move, and as each step of the move leaves it.
fn states_on_the_way(folder: &Path) -> Vec<TempDir> {
    let mut states = vec![copy_of(folder)];
    if let Some(archiving) = Archiving::due(folder, true).unwrap() {
        archiving
            .carry_out_before(&mut || states.push(copy_of(folder)))
            .unwrap();
    }
    states
}

fn runs_in(folder: &Path) -> Result<u64, StoreError> {
    Ok(Folder::open(folder)?.survey()?.progress.done)
}

#[track_caller]
fn assert_moved(folder: &Path, stored: &Files) {
    assert!(files_in(&folder.join(ARCHIVE)) == *stored);
    let mut left = files_in(folder);
    left.retain(|path, _| !path.starts_with("earlier"));
    let mut expected = stored.clone();
    expected.retain(|path, _| path.starts_with("inputs"));
    expected.extend(OWN.map(|name| (name.into(), name.into())));
    assert!(left == expected, "{:?}", left.keys());
}

#[test]
fn after_a_kill_at_any_step_the_old_runs_open_whole_and_the_move_can_be_finished() {
    for (name, runs) in [("finished", 16), ("half", 8)] {
        let (site, stored) = fixture(name);
        let (mut before, mut after) = (0, 0);
        for state in states_on_the_way(site.path()) {
            let folder = state.path();
            if folder.join(ARCHIVE).exists() {
                after += 1;
                assert_eq!(runs_in(&folder.join(ARCHIVE)).unwrap(), runs);
                assert!(runs_in(folder).is_err_and(|error| error.is_bad_input()));
            } else {
                before += 1;
                assert_eq!(runs_in(folder).unwrap(), runs);
            }
            if let Some(archiving) = Archiving::due(folder, true).unwrap() {
                archiving.carry_out().unwrap();
            }
            assert_moved(folder, &stored);

            let study = Arc::new(Study::load(&folder.join("inputs/study.toml")).unwrap());
            let store = Store::open(folder, study, Engine::Fast, None).unwrap();
            assert_eq!((store.progress().done, store.progress().wanted), (0, 16));
            assert_eq!(Folder::open(folder).unwrap().numerics(), NUMERICS);
            assert!(Archiving::due(folder, true).unwrap().is_none());
        }
        assert!(before > stored.len() && after > 8, "{before}, {after}");
    }
}

#[test]
fn a_second_kill_while_it_is_taken_up_does_no_harm_either() {
    let (site, stored) = fixture("half");
    for first in states_on_the_way(site.path()).iter().step_by(5) {
        for second in states_on_the_way(first.path()).iter().step_by(3) {
            if let Some(archiving) = Archiving::due(second.path(), true).unwrap() {
                archiving.carry_out().unwrap();
            }
            assert_moved(second.path(), &stored);
        }
    }
}

#[test]
fn without_refly_a_move_is_finished_only_once_the_archive_is_in_place() {
    let (site, _) = fixture("half");
    let mut refusals = 0;
    for state in states_on_the_way(site.path()) {
        let is_unsettled = Disk::new(&state.path().join(ARCHIVE)).arriving().exists();
        assert_eq!(
            Archiving::due(state.path(), false).unwrap().is_some(),
            is_unsettled
        );
        if is_unsettled {
            refusals += 1;
            assert!(
                runs_in(state.path())
                    .unwrap_err()
                    .to_string()
                    .contains(ARCHIVE)
            );
        }
    }
    assert!(refusals > 0);
}

#[test]
fn an_archive_is_never_replaced() {
    let (site, _) = fixture("finished");
    fs::create_dir_all(site.path().join(ARCHIVE)).unwrap();
    fs::write(site.path().join(ARCHIVE).join("runs.parquet"), "older").unwrap();
    let before = files_in(site.path());
    let archiving = Archiving::due(site.path(), true).unwrap().unwrap();
    assert!(
        archiving
            .carry_out()
            .unwrap_err()
            .to_string()
            .contains("is taken")
    );
    assert!(files_in(site.path()) == before);
}

#[test]
fn a_move_that_cannot_write_loses_nothing() {
    let (site, stored) = fixture("finished");
    let carry_out = || Archiving::due(site.path(), true)?.unwrap().carry_out();
    fs::write(site.path().join("earlier"), "in the way").unwrap();
    let before = files_in(site.path());
    assert!(carry_out().unwrap_err().to_string().contains("earlier"));
    assert!(files_in(site.path()) == before);

    fs::remove_file(site.path().join("earlier")).unwrap();
    carry_out().unwrap();
    assert_moved(site.path(), &stored);
}

#[test]
fn an_edit_of_the_inputs_that_stay_does_not_reach_the_archive() {
    let (site, stored) = fixture("finished");
    Archiving::due(site.path(), true)
        .unwrap()
        .unwrap()
        .carry_out()
        .unwrap();
    fs::write(site.path().join("inputs/study.toml"), "edited").unwrap();
    assert!(files_in(&site.path().join(ARCHIVE)) == stored);
}
