//! Take-offs and landings as campaigns: probabilities, verdicts, envelopes and replays.

use crate::*;
use common::{Table, succeeds};

const SEA: &str = "duration = 60\nsettle = 20\n[sea]\ncomponents = 64\nspreading = 'cos2'\ntp = 8";

/// It can cruise, but has too little thrust at low speed to reach its foils.
fn stuck_ferry() -> String {
    ferry_driven_by("speeds = ['0 kn', '30 kn', '43 kn']\nthrusts = ['15 kN', '15 kN', '70 kN']")
}

#[test]
fn example_meets_martins_requirement_and_replays_exactly() {
    let folder = tempfile::tempdir().unwrap();
    let study = common::in_repository("examples/ferry/take-off.toml");
    let printed = succeeds(
        folder.path(),
        &["run", study.to_str().unwrap(), "-o", "out"],
    );
    assert!(
        printed.contains("3 pass") && printed.contains("took off"),
        "{printed}"
    );
    let replayed = succeeds(
        folder.path(),
        &[
            "replay",
            "out",
            "--condition",
            "1",
            "--run",
            "5",
            "--plot",
            "run.svg",
        ],
    );
    assert!(
        replayed.contains("reproduced the stored row exactly")
            && replayed.contains("Take-off time")
    );
    let page = fs::read_to_string(folder.path().join("out/report.html")).unwrap();
    assert!(page.contains("Take-off probability") && page.contains("Take-off distance"));
}

#[test]
fn craft_that_stays_on_its_hull_fails_without_crashing() {
    let site = Site::new(
        &stuck_ferry(),
        &format!("{TAKE_OFF}runs = 8\n{SEA}{AT_43_KNOTS}hs = 3"),
    );
    assert!(number(&site.json("drag")["hump"]["margin_pct"]) < 0.0);
    let (conditions, runs) = site.run();
    assert_eq!(runs.words("outcome"), ["completed"; 8]);
    assert_eq!(runs.words("ending"), ["hullborne"; 8]);
    assert_eq!(runs.optional_numbers("take_off_time_s"), [None; 8]);
    let row = &conditions[0];
    assert_eq!(
        [&row["verdict"], &row["governing"]],
        ["fail", "take_off_probability"]
    );
    assert!(row["take_off_time_s"].is_null());
    assert_eq!(
        [&row["take_off_probability"], &row["crash_probability"]],
        [0.0; 2]
    );
    assert_near(
        number(&row["take_off_probability_high"]),
        1.0 - 0.025_f64.powf(1.0 / 8.0),
        1e-6,
    );
}

#[test]
fn adaptive_runs_go_on_until_the_probability_is_proven() {
    let study = format!(
        "{TAKE_OFF}runs = {{ min = 8, max = 256 }}\n{SEA}{AT_43_KNOTS}hs = 1\n\
         [criteria]\ntake_off_probability = '80%'\ntake_off_time = '1 min'"
    );
    let row = Site::new(&ferry(), &study).run().0.remove(0);
    // The look at 32 runs may err with a chance of 7.1e-4, and 0.8 to that power is 7.9e-4.
    assert_eq!(row["runs"], 64);
    assert_eq!(row["verdict"], "pass");
    assert_near(
        number(&row["take_off_probability_low"]),
        0.025_f64.powf(1.0 / 64.0),
        1e-6,
    );
}

#[test]
fn envelope_ends_where_too_few_runs_take_off() {
    let study = |hs: &str, duration: f64| {
        let sea = SEA.replace("duration = 60", &format!("duration = {duration}"));
        let criteria = "[criteria]\ntake_off_probability = 0.99\ncrash_probability = 1";
        format!("{TAKE_OFF}runs = 32\n{sea}{AT_43_KNOTS}heading = 90\nhs = {hs}\n{criteria}")
    };
    // Just long enough in calm water, so that a sea leaves some runs short of time.
    let craft = format!("{}\n[crash]\nhull_time = 8", ferry());
    let calm = Site::new(&craft, &study("0", 60.0))
        .run()
        .1
        .numbers("take_off_time_s")[0];
    let site = Site::new(&craft, &study("[0, 4]", calm + 8.2));
    let (conditions, runs) = site.run();
    let flying = runs.words("ending")[32..]
        .iter()
        .filter(|ending| *ending == "flying")
        .count();
    let share = flying as f64 / 32.0;
    assert!(0.0 < share && share < 1.0, "{share}");
    assert_eq!(
        [0, 1].map(|row| number(&conditions[row]["take_off_probability"])),
        [1.0, share]
    );
    let envelope = Table::read(&site.path().join("out/envelope.parquet"));
    assert_eq!(envelope.words("governing"), ["take_off_probability"]);
    assert_near(
        envelope.numbers("limiting_hs_m")[0],
        4.0 * 0.01 / (1.0 - share),
        1e-4,
    );
}

#[test]
fn both_engines_and_a_shorter_step_agree_in_waves() {
    for (manoeuvre, metric) in [
        (TAKE_OFF, "take_off_distance_m"),
        (LANDING, "stopping_distance_m"),
    ] {
        let flown = |step: &str, engine: &str| {
            let sea = SEA.replace("duration = 60", "duration = 150");
            let site = Site::new(
                &ferry(),
                &format!("{manoeuvre}{step}\n{sea}{AT_43_KNOTS}hs = 1"),
            );
            let row = common::json(site.path(), &["simulate", "study.toml", "--engine", engine]);
            number(&row[0][metric])
        };
        let usual = flown("", "fast");
        assert_near(flown("", "reference"), usual, 0.02);
        assert_near(flown("step = 0.004\n", "fast"), usual, 0.02);
    }
}

#[test]
fn landing_that_is_cut_short_has_no_stopping_distance_and_is_warned_of() {
    let site = Site::new(&ferry(), &format!("{LANDING}duration = 3{AT_43_KNOTS}"));
    let printed = succeeds(site.path(), &["run", "study.toml", "-o", "out"]);
    assert!(printed.contains("had not stopped"), "{printed}");
    let runs = site.run().1;
    assert_eq!(runs.words("ending"), ["flying"]);
    assert_eq!(runs.optional_numbers("stopping_distance_m"), [None]);
}

#[test]
fn upsets_are_crashes_and_are_named() {
    let upsets = [
        ("roll = 50", "capsized"),
        ("pitch = -35", "nose-dived"),
        ("pitch = 35", "reared"),
    ];
    for (start, ending) in upsets {
        let site = Site::new(
            &ferry(),
            &format!("{TAKE_OFF}{AT_43_KNOTS}[initial]\n{start}"),
        );
        let runs = site.run().1;
        assert_eq!(
            [runs.words("outcome"), runs.words("ending")],
            [["crashed"], [ending]]
        );
    }
}
