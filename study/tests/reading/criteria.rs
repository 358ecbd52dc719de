//! Criteria, scatter tables and heading weights.

use crate::*;
use foilborne_study::{Bound, Subject};

fn limits(study: &Study) -> Vec<(&str, f64)> {
    study
        .assessment()
        .criteria
        .iter()
        .map(|criterion| (criterion.name.as_str(), criterion.limit))
        .collect()
}

fn judged(criteria: &str) -> Study {
    load(&fitted(), &format!("{WAVES}[criteria]\n{criteria}"))
}

#[test]
fn limits_arrive_in_the_units_of_their_columns() {
    let study = judged(
        "accel_z_rms = \"0.980665 m/s2\"\nbridge_accel_y_rms_g = 0.2\nroll_rms = 2\nheave_rms_m = \"1 ft\"\nsaturated_pct = \"5%\"\n\
         hull_hits = \"1 /min\"\naft_broaches_per_hour = 3\ncrash_probability = \"1 %\"\nsickness_dose_m_s1_5 = 30\naccel_wk_rms = \"0.1 g\"",
    );
    let mut found = limits(&study);
    found.sort_by_key(|limit| limit.0);
    let expected = [
        ("accel_wk_rms_m_s2", 0.980665),
        ("accel_z_rms_g", 0.1),
        ("aft_broaches_per_hour", 3.0),
        ("bridge_accel_y_rms_g", 0.2),
        ("crash_probability", 0.01),
        ("heave_rms_m", 0.3048),
        ("hull_hits_per_hour", 60.0),
        ("roll_rms_deg", 2.0),
        ("saturated_pct", 5.0),
        ("sickness_dose_m_s1_5", 30.0),
    ];
    assert_eq!(found, expected);
    for criterion in &study.assessment().criteria {
        if let Subject::Metric(index) = criterion.subject {
            assert!(criterion.name.starts_with(&study.metrics()[index].name));
        }
    }
}

#[test]
fn a_metric_may_have_two_bounds() {
    let study = judged("speed_mean = { min = \"10 m/s\", max = \"14 m/s\" }");
    assert_eq!(
        limits(&study),
        [("speed_mean_m_s", 14.0), ("speed_mean_m_s_min", 10.0)]
    );
    assert_eq!(study.assessment().criteria[1].bound, Bound::AtLeast);
}

#[test]
fn presets_have_their_published_limits() {
    let nordforsk = [
        ("roll_rms_deg", 4.0),
        ("bow_accel_z_rms_g", 0.65),
        ("bridge_accel_z_rms_g", 0.275),
        ("bridge_accel_y_rms_g", 0.1),
    ];
    assert_eq!(limits(&judged("preset = \"NORDFORSK\"")), nordforsk);
    let martin = [
        ("roll_rms_deg", 1.0),
        ("accel_z_rms_g", 0.3),
        ("accel_y_rms_g", 0.2),
    ];
    assert_eq!(limits(&judged("preset = \"martin-9ft\"")), martin);
}

#[test]
fn the_stricter_preset_holds_and_an_own_limit_replaces_both() {
    let study = judged(
        "preset = [\"nordforsk\", \"martin-11ft\"]\npoints = { bow = \"bridge\", bridge = \"cg\" }\naccel_y_rms_g = 0.5",
    );
    let expected = [
        ("roll_rms_deg", 1.0),
        ("accel_z_rms_g", 0.2),
        ("accel_y_rms_g", 0.5),
        ("bridge_accel_z_rms_g", 0.65),
    ];
    assert_eq!(limits(&study), expected);
}

#[test]
fn unclear_criteria_are_refused() {
    let cases = [
        (
            "[criteria]\npreset = \"nordforsk\"\npoints.bridge = \"cg\"",
            "no point called `bow`",
        ),
        ("[criteria]\naccel_z_rms = 0.2", "\"0.2 g\" or \"0.2 m/s2\""),
        ("[criteria]\nhull_hits = 5", "\"5 /h\""),
        (
            "[criteria]\nrol_rms_deg = 1",
            "did you mean `roll_rms_deg`?",
        ),
        ("[criteria]\nroll_rms_deg = -1", "never negative"),
        (
            "[criteria]\nroll_rms_deg = 1\nroll_rms = 2",
            "limited twice",
        ),
        ("[criteria]\ncrash_probability = 5", "\"5%\""),
        (
            "[operability]\nheading_weights = { 180 = 1, 90 = 1 }",
            "90 has a weight but is not in the sweep",
        ),
        (
            "heading = [0, 180]\n[operability]\nheading_weights = { 180 = 1 }",
            "heading 0 has no weight",
        ),
        ("[operability]\nperiod = \"tz\"", "without a scatter table"),
    ];
    for (tables, expected) in cases {
        let said = refusal(PLAIN, &format!("{WAVES}{tables}"));
        assert!(
            said.0.len() == 1 && said.to_string().contains(expected),
            "{said}"
        );
    }
}

#[test]
fn heading_weights_sum_to_one() {
    let tables = "heading = [180, 22.5]\n[operability]\nscatter = \"scatter.csv\"\nheading_weights = { \"22.5°\" = 3, 180 = 1 }";
    let study = load(PLAIN, &format!("{WAVES}{tables}"));
    assert_eq!(
        study.assessment().heading_weights,
        [(180.0, 0.25), (22.5, 0.75)]
    );
    assert_eq!(
        study
            .assessment()
            .site
            .as_ref()
            .unwrap()
            .scatter
            .cells
            .len(),
        3
    );
}

#[test]
fn criteria_and_scatter_can_be_replaced_from_other_files() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    };
    let mut study = judged("roll_rms_deg = 1");
    study
        .replace_scatter(&write("site.csv", "hs,tz,count\n1,5,1\n2,6,1\n"))
        .unwrap();
    study
        .reassess(&write("new.toml", "[criteria]\npitch_rms_deg = 2"))
        .unwrap();
    assert_eq!(limits(&study), [("pitch_rms_deg", 2.0)]);
    assert_eq!(
        study
            .assessment()
            .site
            .as_ref()
            .unwrap()
            .scatter
            .cells
            .len(),
        2
    );
    for text in [
        "pitch_rms_deg = 3",
        "[criteria]\npich_rms_deg = 3",
        "runs = 4\n[criteria]",
    ] {
        assert!(study.reassess(&write("bad.toml", text)).is_err(), "{text}");
        assert_eq!(limits(&study), [("pitch_rms_deg", 2.0)]);
    }
    study
        .reassess(&write(
            "whole.toml",
            &format!("craft = \"gone.toml\"\n{WAVES}[criteria]\nheave_rms = 1"),
        ))
        .unwrap();
    assert_eq!(limits(&study), [("heave_rms_m", 1.0)]);
}

#[test]
fn any_name_gives_a_snake_case_column_that_presets_and_limits_find() {
    let craft = edit(&fitted(), "\"Bridge\"", "\"Aft Cabin (No. 2)\"");
    let criteria = "[criteria]\npreset = \"nordforsk\"\npoints.bridge = \"Aft Cabin (No. 2)\"\n\
                    \"Aft Cabin (No. 2)_accel_z_peak_g\" = 1";
    let study = load(&craft, &format!("{WAVES}{criteria}"));
    assert!(limits(&study).contains(&("aft_cabin_no_2_accel_z_rms_g", 0.275)));
    assert!(limits(&study).contains(&("aft_cabin_no_2_accel_z_peak_g", 1.0)));
    for (name, expected) in [("\"(Bow)\"", "already used"), ("\"?\"", "no letter")] {
        let said = refusal(&edit(&fitted(), "\"Bridge\"", name), CALM).to_string();
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn asking_that_no_event_is_seen_draws_no_warning() {
    let study = judged("hull_hits_per_hour = 0\ncrash_probability = 0");
    assert_eq!(warnings(&study), warnings(&judged("")));
}
