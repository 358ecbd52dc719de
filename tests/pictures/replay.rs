use crate::common::{Table, json, messages, succeeds};
use crate::{
    RUN, WAVES, assert_near, assert_says, between, crashed, flown, mean, read, site, words,
};
use std::fs;

const REPLAY: &str = "replay out --condition 1 --run 1";

#[test]
fn every_column_of_the_stored_row_is_reproduced_exactly_on_either_engine() {
    let mut heaves = Vec::new();
    for engine in ["fast", "reference"] {
        let site = site(WAVES);
        succeeds(site.path(), &[&RUN[..], &["--engine", engine]].concat());
        let runs = Table::read(&site.path().join("out/runs.parquet"));
        let replayed = json(site.path(), &words(REPLAY)).remove(0);
        assert_eq!(replayed["reproduced"], true);
        assert_eq!(replayed["outcome"], "completed");
        let numbers = replayed.as_object().unwrap().iter();
        let numbers: Vec<_> = numbers
            .filter(|(name, value)| value.is_number() && *name != "step_s")
            .collect();
        assert!(numbers.len() > 40);
        for (name, value) in numbers {
            assert_eq!(value.as_f64(), runs.optional_numbers(name)[3], "{name}");
        }
        heaves.push(replayed["heave_rms_m"].clone());
    }
    assert_ne!(heaves[0], heaves[1]);
}

#[test]
fn the_counted_part_of_the_history_has_the_statistics_of_its_row() {
    let site = flown(WAVES);
    let summary = succeeds(site.path(), &words(&format!("{REPLAY} -o run.parquet")));
    assert_says(&summary, &["Hs 2 m", "reproduced the stored row exactly"]);
    let history = Table::read(&site.path().join("run.parquet"));
    let runs = Table::read(&site.path().join("out/runs.parquet"));
    assert_near(history.numbers("time_s")[0], -16.0, 0.5);
    for (channel, metric) in [
        ("wave_m", "wave_rms_m"),
        ("heave_m", "heave_rms_m"),
        ("roll_deg", "roll_rms_deg"),
        ("bow_accel_z_g", "bow_accel_z_rms_g"),
    ] {
        let values = between(&history, channel, 0.0..20.0);
        let centre = mean(&values);
        let squares: Vec<f64> = values
            .iter()
            .map(|value| (value - centre).powi(2))
            .collect();
        assert_near(mean(&squares).sqrt() / runs.numbers(metric)[3], 1.0, 1e-4);
    }
}

#[test]
fn a_moved_folder_is_all_that_replay_needs_and_simulate_flies_the_same_run() {
    let (site, elsewhere) = (flown(WAVES), tempfile::tempdir().unwrap());
    let simulated = succeeds(
        site.path(),
        &words("simulate study.toml --condition 1 --run 1"),
    );
    fs::rename(site.path().join("out"), elsewhere.path().join("out")).unwrap();
    drop(site);
    assert!(simulated.starts_with("time_s,wave_m,heave_m,"));
    assert!(succeeds(elsewhere.path(), &words(REPLAY)) == simulated);
}

#[test]
fn a_crashed_run_is_replayed_up_to_its_crash() {
    let site = crashed(&WAVES.replace("[1, 2]", "[1, 4]"));
    let runs = Table::read(&site.path().join("out/runs.parquet"));
    assert_eq!(runs.words("outcome")[3], "crashed");
    let summary = succeeds(
        site.path(),
        &words(&format!("{REPLAY} -o run.parquet --plot run.svg")),
    );
    let reason = &runs.words("reason")[3];
    assert_says(&summary, &["The run crashed at", reason, "exactly"]);
    assert_says(&read(&site, "run.svg"), &["The run crashed at"]);
    let end = Table::read(&site.path().join("run.parquet"))
        .numbers("time_s")
        .pop()
        .unwrap();
    assert_near(end.max(0.0), runs.numbers("exposure_s")[3], 0.1);
}

#[test]
fn runs_that_never_were_are_refused_with_the_reason() {
    let site = flown(&WAVES.replace("\"43 kn\"", "[\"43 kn\", \"5 kn\"]"));
    for (command, phrase) in [
        ("replay out --condition 4 --run 0", "numbered 0 to 3"),
        ("replay out --condition 0 --run 2", "numbered 0 to 1"),
        ("replay out --condition -1 --run 0", "--condition"),
        ("replay out --condition 1 --run 0", "5 kn) is untrimmable"),
        ("replay . --condition 0 --run 0", "not a results folder"),
        ("simulate study.toml --condition 4", "numbered 0 to 3"),
        ("simulate study.toml --condition 1", "5 kn) is untrimmable"),
    ] {
        assert_says(&messages(site.path(), &words(command), 2), &[phrase]);
    }
}

#[test]
fn results_of_later_numerics_are_not_passed_off_as_replayed() {
    let site = flown(WAVES);
    let manifest = "out/state/plan-1/campaign.json";
    let mut identity: serde_json::Value = serde_json::from_str(&read(&site, manifest)).unwrap();
    identity["numerics"] = 9999.into();
    fs::write(site.path().join(manifest), identity.to_string()).unwrap();
    let message = messages(site.path(), &words(REPLAY), 2);
    assert_says(
        &message,
        &[
            "numerics (version 9999)",
            "simulate out/inputs/study.toml --condition 1 --run 1",
        ],
    );
}

#[test]
fn a_run_that_comes_out_differently_is_a_failure_and_writes_nothing() {
    use foilborne_core::{Engine, Flight};
    use foilborne_results::{Store, encode_chunk};
    use std::sync::Arc;

    let site = site(WAVES);
    let study = Arc::new(foilborne_study::Study::load(&site.path().join("study.toml")).unwrap());
    let store = Store::open(&site.path().join("out"), study.clone(), Engine::Fast, None).unwrap();
    let flight = Arc::new(Flight::new(&study.condition(0)).unwrap());
    let mut results = Engine::Fast
        .fly_all(&[(flight.clone(), 0), (flight, 1)])
        .unwrap();
    results[1].values[1] = results[1].values[1].map(|heave| heave * (1.0 + 1e-15));
    let segments = &store.missing()[..1];
    store
        .commit(
            &encode_chunk(&study, Engine::Fast, segments, &results).unwrap(),
            segments,
        )
        .unwrap();

    succeeds(site.path(), &words("replay out --condition 0 --run 0"));
    let message = messages(
        site.path(),
        &words("replay out --condition 0 --run 1 -o run.csv"),
        1,
    );
    assert_says(&message, &["did not reproduce", "heave_rms_m was"]);
    assert!(!site.path().join("run.csv").exists());
    assert_says(
        &messages(site.path(), &words(REPLAY), 2),
        &["not flown yet"],
    );

    succeeds(site.path(), &["report", "out"]);
    let page = read(&site, "out/report.html");
    assert_says(
        &page,
        &[
            "Verdict so far",
            "The campaign is unfinished",
            "2 of 4 runs",
            "not known yet",
        ],
    );
}
