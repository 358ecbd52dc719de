//! `foilborne init`.

use crate::common::{json, messages, succeeds};
use crate::{edit, starter};
use foilborne_core::{Engine, Flight, Outcome};
use foilborne_study::Study;
use std::fs;
use std::sync::Arc;

#[test]
fn the_starter_has_no_warnings_and_is_stable_around_its_speed_and_cg() {
    let folder = starter();
    edit(
        folder.path(),
        "study.toml",
        "\"26 kn\"",
        "[\"22 kn\", \"26 kn\", \"30 kn\"]",
    );
    edit(folder.path(), "study.toml", "# cg_shift_x", "cg_shift_x");
    edit(folder.path(), "study.toml", "# mass", "mass");
    assert_eq!(messages(folder.path(), &["check", "study.toml"], 0), "");
    assert_eq!(
        json(folder.path(), &["check", "study.toml"])[0]["design_count"],
        18
    );
}

#[test]
fn the_starter_flies_without_events_on_every_heading_in_its_mildest_sea() {
    let study = Study::load(&starter().path().join("study.toml")).unwrap();
    let flights = (0..5).map(|index| Arc::new(Flight::new(&study.condition(index)).unwrap()));
    let jobs: Vec<_> = flights
        .flat_map(|flight| [0, 1, 2].map(|run| (flight.clone(), run)))
        .collect();
    for result in Engine::Fast.fly_all(&jobs).unwrap() {
        assert_eq!(result.outcome, Outcome::Completed, "{:?}", result.reason);
        for (metric, value) in study.metrics().iter().zip(result.values) {
            assert!(
                !["hull_hits", "broaches"].contains(&metric.name.as_str()) || value == Some(0.0),
                "{}",
                metric.name
            );
        }
    }
}

#[test]
fn init_makes_its_folder_and_never_overwrites() {
    let folder = tempfile::tempdir().unwrap();
    succeeds(folder.path(), &["init", "new/boat"]);
    let boat = folder.path().join("new/boat");
    fs::remove_file(boat.join("craft.toml")).unwrap();
    fs::write(boat.join("study.toml"), "a night's work").unwrap();
    assert!(
        messages(folder.path(), &["init", "new/boat"], 2).contains("study.toml already exists")
    );
    assert_eq!(
        fs::read_to_string(boat.join("study.toml")).unwrap(),
        "a night's work"
    );
    assert!(!boat.join("craft.toml").exists());
}
