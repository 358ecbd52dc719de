//! Studies that change while their folder stays.

use crate::made_up::{CRAFT, Site, ordinary, page, study_text};
use crate::{SWEEP, assert_as_if_undisturbed, contents_of};
use foilborne_core::Engine;
use foilborne_results::{Folder, Store, StoreError, Verdict};
use foilborne_study::Study;
use std::fs;
use std::sync::Arc;

#[test]
fn a_study_that_grows_in_steps_flies_only_what_is_new() {
    let site = Site::new();
    assert_eq!(site.complete(&site.study("3", SWEEP), ordinary).1, 18);
    assert_eq!(site.complete(&site.study("5", SWEEP), ordinary).1, 12);
    let wider = SWEEP.replace("[1, 2, 3]", "[0.5, 3, 1, 1.5, 2]");
    assert_eq!(site.complete(&site.study("5", &wider), ordinary).1, 20);
    let study = site.study("6", &format!("{wider}\ncg_shift_x = [-0.1, 0]"));
    assert_eq!(site.complete(&study, ordinary).1, 120 - 50);
    assert_as_if_undisturbed(&site, &study);
    assert_eq!(
        Folder::open(&site.out()).unwrap().study().condition_count(),
        20
    );
}

#[test]
fn reordering_the_sweep_renumbers_the_table_without_flying() {
    let site = Site::new();
    site.complete(&site.study("3", SWEEP), ordinary);
    let study = site.study("3", &SWEEP.replace("[0, 180]", "[180, 0]"));
    assert_eq!(site.complete(&study, ordinary).1, 0);
    assert_as_if_undisturbed(&site, &study);
}

#[test]
fn the_tables_of_an_outgrown_study_do_not_stay_in_sight() {
    let site = Site::new();
    site.complete(&site.study("3", SWEEP), ordinary);
    site.open(&site.study("4", SWEEP), None);
    for table in [
        "runs.parquet",
        "conditions.parquet",
        "envelope.parquet",
        "report.html",
    ] {
        assert!(!site.out().join(table).exists(), "{table}");
    }
    assert_eq!(site.open(&site.study("4", SWEEP), None).progress().done, 18);
}

#[test]
fn new_criteria_and_comments_need_no_flying_and_leave_the_runs_table_alone() {
    let site = Site::new();
    site.complete(&site.study("8", SWEEP), ordinary);
    let runs = fs::read(site.path("out/runs.parquet")).unwrap();
    site.write("craft.toml", &format!("# A comment\n{CRAFT}"));
    let study = site.study("8", &format!("{SWEEP}\n[criteria]\nroll_rms_deg = 0.15"));
    let (analysis, flown) = site.complete(&study, ordinary);
    assert_eq!((flown, analysis.conditions.count(Verdict::Pass)), (0, 2));
    assert!(fs::read(site.path("out/runs.parquet")).unwrap() == runs);
    assert!(
        fs::read_to_string(site.path("out/inputs/craft.toml"))
            .unwrap()
            .contains("A comment")
    );
}

#[track_caller]
fn assert_refused(site: &Site, study: Arc<Study>, engine: Engine, reason: &str) {
    let before = contents_of(site);
    let checked = Store::check(&site.out(), &study, engine).err();
    for error in [checked, Store::open(&site.out(), study, engine, None).err()] {
        let error = error.expect("a refusal");
        assert!(
            error.is_bad_input() && error.to_string().contains(reason),
            "{error}"
        );
    }
    assert!(contents_of(site) == before, "the folder was changed");
}

#[test]
fn other_inputs_are_refused_with_the_reason_and_nothing_is_touched() {
    let site = Site::new();
    site.complete(&site.study("3", SWEEP), ordinary);
    let changes = [
        ("runs = 3", "runs = 2", "runs was 3 and is now 2"),
        ("[1, 2, 3]", "[1, 3, 4]", "hs no longer includes 2 m"),
        ("seed = 1", "seed = 2", "seed"),
        ("30 min", "20 min", "duration"),
    ];
    for (from, to, reason) in changes {
        let study = site.load(&study_text("3", SWEEP).replace(from, to));
        assert_refused(&site, study, Engine::Fast, reason);
    }
    assert_refused(
        &site,
        site.study("3", SWEEP),
        Engine::Reference,
        "--engine fast",
    );
    site.write("craft.toml", &CRAFT.replace("6 t", "6.1 t"));
    assert_refused(&site, site.study("3", SWEEP), Engine::Fast, "mass");
}

#[test]
fn other_numerics_and_newer_formats_are_refused() {
    for (key, reason) in [
        ("numerics", "numerics (version 999)"),
        ("format", "format 999"),
    ] {
        let site = Site::new();
        site.open(&site.study("3", SWEEP), None);
        let path = site.path("out/state/plan-1/campaign.json");
        let mut manifest: serde_json::Value =
            serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        manifest[key] = 999.into();
        fs::write(path, manifest.to_string()).unwrap();
        assert_refused(&site, site.study("3", SWEEP), Engine::Fast, reason);
        assert!(
            Folder::open(&site.out())
                .and_then(|folder| folder.engine())
                .is_err()
        );
    }
}

#[test]
fn a_folder_with_other_things_in_it_is_refused_but_logs_are_not() {
    let site = Site::new();
    fs::create_dir(site.out()).unwrap();
    site.write("out/slurm-12.out", "");
    let stranger = site.write("out/runs.parquet", "a thesis");
    assert_refused(
        &site,
        site.study("3", SWEEP),
        Engine::Fast,
        "holds runs.parquet",
    );
    assert!(Folder::open(&site.out()).is_err_and(|error| error.is_bad_input()));
    fs::remove_file(stranger).unwrap();
    assert_eq!(site.complete(&site.study("3", SWEEP), ordinary).1, 18);
}

#[test]
fn a_process_with_an_outgrown_study_cannot_merge() {
    let site = Site::new();
    let study = site.study("3", SWEEP);
    let old = site.open(&study, None);
    crate::made_up::fill(&old, &study, 9, ordinary);
    site.complete(&site.study("4", SWEEP), ordinary);
    let before = contents_of(&site);
    assert!(matches!(old.merge(page), Err(StoreError::Changed(_))));
    assert!(contents_of(&site) == before);
}

#[test]
fn only_the_criteria_may_be_edited_in_the_folders_inputs() {
    let site = Site::new();
    site.complete(&site.study("8", SWEEP), ordinary);
    let report = |text: String| {
        site.write("out/inputs/study.toml", &text);
        let folder = Folder::open(&site.out())?;
        folder.report(folder.study_as_edited()?, page)
    };
    let stricter = report(study_text(
        "8",
        &format!("{SWEEP}\n[criteria]\nroll_rms_deg = 0.15"),
    ));
    assert_eq!(stricter.unwrap().conditions.count(Verdict::Pass), 2);
    for edited in [
        study_text("9", SWEEP),
        study_text("8", &SWEEP.replace("[0, 180]", "[180, 0]")),
    ] {
        assert!(report(edited).is_err_and(|error| error.to_string().contains("was edited")));
    }
}
