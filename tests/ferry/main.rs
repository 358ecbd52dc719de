//! The example ferry, flown by the program.

#[path = "../common/mod.rs"]
mod common;

use common::{Table, in_repository, succeeds};
use std::fs;
use tempfile::TempDir;

/// Runs a study of the ferry, and gives the folder that holds `out`.
fn campaign(study: &str, flags: &[&str]) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::copy(
        in_repository("examples/ferry/craft.toml"),
        folder.path().join("craft.toml"),
    )
    .unwrap();
    fs::write(folder.path().join("study.toml"), study).unwrap();
    succeeds(
        folder.path(),
        &[&["run", "study.toml", "-o", "out"], flags].concat(),
    );
    folder
}

fn runs(settings: &str, sweep: &str, flags: &[&str]) -> Table {
    let study = format!(
        "craft = 'craft.toml'\nsettle = 20\n{settings}\n\
         [sea]\nspreading = 'cos2'\ncomponents = 64\n\
         [sweep]\ntp = 8\nspeed = '43 kn'\n{sweep}"
    );
    Table::read(&campaign(&study, flags).path().join("out/runs.parquet"))
}

const RMS: [&str; 9] = [
    "wave_rms_m",
    "heave_rms_m",
    "roll_rms_deg",
    "pitch_rms_deg",
    "accel_z_rms_g",
    "accel_y_rms_g",
    "bow_accel_z_rms_g",
    "bridge_accel_y_rms_g",
    "accel_wk_rms_m_s2",
];

fn assert_same_rms(first: &Table, second: &Table, tolerance: f64) {
    for name in RMS {
        for (a, b) in first.numbers(name).iter().zip(second.numbers(name)) {
            assert!((a / b - 1.0).abs() < tolerance, "{name}: {a} against {b}");
        }
    }
}

#[test]
fn ferry_flies_at_every_heading_with_no_events_at_one_metre_and_some_at_four() {
    let table = runs(
        "runs = 2\nduration = 300",
        "hs = [1, 4]\nheading = { from = 0, to = 330, step = 30 }",
        &[],
    );
    // A following sea of 4 m can bury the bow after a broach.
    let outcomes = table.words("outcome");
    assert_eq!(outcomes[..24], ["completed"; 24]);
    assert_eq!(outcomes[28..46], ["completed"; 18]);
    for name in ["hull_hits", "broaches", "ventilations"] {
        let counts = table.numbers(name);
        assert_eq!(counts[..24], [0.0; 24], "{name}");
        assert!(
            counts[28..46].chunks(2).all(|pair| pair[0] + pair[1] > 0.0),
            "{name}"
        );
    }
}

#[test]
fn mirrored_headings_give_the_same_statistics() {
    let [port, starboard] = ["heading = [30, 135]", "heading = [330, 225]"].map(|headings| {
        runs(
            "runs = 2\nduration = 120",
            &format!("hs = 2\n{headings}"),
            &[],
        )
    });
    assert_same_rms(&port, &starboard, 1e-3);
}

#[test]
fn engines_agree_within_one_per_cent() {
    let [fast, reference] = ["fast", "reference"].map(|engine| {
        runs(
            "runs = 1\nduration = 120",
            "hs = 2\nheading = [30, 150]",
            &["--engine", engine],
        )
    });
    assert_same_rms(&fast, &reference, 0.01);
}

#[test]
fn halving_the_step_moves_no_rms_by_one_per_cent() {
    let [usual, finer] = ["", "step = 0.013"].map(|step| {
        runs(
            &format!("runs = 4\nduration = 200\n{step}"),
            "hs = 2\nheading = [30, 150]",
            &[],
        )
    });
    assert_same_rms(&usual, &finer, 0.01);
}

#[test]
fn ferry_meets_martins_requirements_with_both_struts() {
    let folder = campaign(
        &fs::read_to_string(in_repository("examples/ferry/martin.toml")).unwrap(),
        &[],
    );
    let conditions = Table::read(&folder.path().join("out/conditions.parquet"));
    // The first is the shorter strut in a following sea, where the hull may stay in the water.
    assert_eq!(conditions.words("verdict")[1..], ["pass"; 9]);
    for (name, limit) in [
        ("accel_z_rms_g", 0.2),
        ("accel_y_rms_g", 0.2),
        ("roll_rms_deg", 1.0),
    ] {
        assert!(
            conditions.numbers(name).iter().all(|&value| value < limit),
            "{name}"
        );
    }
    let broaches = conditions.numbers("broaches_per_hour");
    assert!(
        broaches.chunks(2).all(|struts| struts[1] < struts[0]),
        "{broaches:?}"
    );
}

#[test]
fn library_gives_the_rows_and_verdicts_of_the_program() {
    let study = "craft = 'craft.toml'\nruns = 8\nduration = 200\n[sea]\ncomponents = 64\n\
                 [sweep]\nhs = [0.5, 3]\ntp = 8\nspeed = '43 kn'\n[criteria]\naccel_z_rms_g = 0.05";
    let folder = campaign(study, &[]);
    let stored = Table::read(&folder.path().join("out/runs.parquet")).numbers("accel_z_rms_g");

    let study = foilborne::Study::load(folder.path().join("study.toml")).unwrap();
    assert_eq!(
        study.fly(1, 3).unwrap().metric("accel_z_rms_g"),
        Some(stored[8 + 3])
    );
    assert!(
        study
            .fly(2, 0)
            .unwrap_err()
            .to_string()
            .contains("no condition 2")
    );
    let results = study.run(folder.path().join("again")).unwrap();
    assert_eq!(
        [0, 1, 2].map(|index| results.verdict(index)),
        [Some("pass"), Some("fail"), None]
    );
}

/// Not a check of the physics: it shows that this platform gives the same bits as every other, and
/// it fails when a change alters results, which must then never be mixed with stored ones.
#[test]
fn results_change_only_together_with_the_numerics_version() {
    let table = runs("runs = 1\nduration = 100", "hs = 5\nheading = 150", &[]);
    assert_eq!(
        (foilborne_core::NUMERICS, table.numbers("accel_z_rms_g")[0]),
        (2, 0.2408339326230824),
        "unless only the ferry's file changed, raise NUMERICS; then write both values here"
    );
}

#[test]
fn searched_limits_match_the_full_grid_in_under_a_fifth_of_its_time() {
    let [searched, full] = ["resolution", "step"].map(|spacing| {
        let study = format!(
            "craft = 'craft.toml'\nruns = 16\nduration = 200\nsettle = 20\n\
             [sea]\nspreading = 'cos2'\ncomponents = 64\n\
             [sweep]\nhs = {{ from = 0.5, to = 5, {spacing} = 0.1 }}\n\
             tp = 8\nheading = 180\nspeed = '43 kn'\n\
             [criteria]\naccel_z_rms_g = 0.1\nbroaches_per_hour = 60"
        );
        let folder = campaign(&study, &[]);
        let table = |name: &str| Table::read(&folder.path().join(format!("out/{name}.parquet")));
        let time: f64 = table("runs").numbers("exposure_s").iter().sum();
        (table("envelope").numbers("limiting_hs_m"), time)
    });
    assert!(5.0 * searched.1 < full.1, "{searched:?} against {full:?}");
    for (searched, full) in searched.0.iter().zip(&full.0) {
        assert!((searched - full).abs() <= 0.1, "{searched} against {full}");
    }
}
