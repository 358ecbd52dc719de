//! `foilborne sea`.

use crate::common::{json, messages, succeeds};
use crate::{DIRECTIONAL, data, folder_with, near};
use serde_json::Value;
use std::fs;

fn number(sea: &Value, key: &str) -> f64 {
    sea[key]
        .as_f64()
        .unwrap_or_else(|| panic!("no {key} in {sea}"))
}

fn seas_of(study: &str) -> Vec<Value> {
    json(folder_with(study).path(), &["sea", "study.toml"])
}

#[test]
fn every_format_gives_the_same_height_period_and_direction() {
    for file in DIRECTIONAL {
        let seas = json(&data(""), &["sea", file]);
        let sea = &seas[usize::from(file == "99001w2024.txt")];
        near(number(sea, "hs_m"), 2.0, 1e-6);
        // m₂ is 0.2523 m²Hz × 0.02 Hz, and m₀ 0.25 m².
        near(number(sea, "tz_s"), (0.25f64 / 0.005046).sqrt(), 1e-6);
        near(number(sea, "coming_from_deg"), 240.0, 1e-6);
        near(number(sea, "going_to_deg"), 60.0, 1e-6);
    }
}

#[test]
fn records_keep_their_time_and_place_and_skipped_ones_are_counted() {
    let seas = json(&data(""), &["sea", "nautical.sp2"]);
    assert_eq!(seas.len(), 1);
    assert_eq!(seas[0]["time"], "2024-03-01T03:00:00");
    assert_eq!(seas[0]["latitude_deg"], 52.5);
    let warning = messages(&data(""), &["sea", "nautical.sp2"], 0);
    assert!(warning.contains("skipped 3 of 4 records"), "{warning}");
    let table = succeeds(&data(""), &["sea", "buoy.data_spec"]);
    assert!(
        table.contains("2024-03-01 02:40") && table.contains("240° SW"),
        "{table}"
    );
}

#[test]
fn a_study_lists_each_sea_once_with_the_periods_of_wavespectra() {
    let seas = seas_of(
        "[sea]\nspectrum = 'jonswap'\n[sweep]\nhs = 3.25\ntp = 9.7\ngamma = [3.3, 1]
heading = [0, 180]\nspeed = ['20 kn', '22 kn']",
    );
    assert_eq!(seas.len(), 2);
    for (sea, expected) in seas
        .iter()
        .zip([[7.541, 8.093, 19.85], [6.891, 7.486, 9.173]])
    {
        for (key, expected) in ["tz_s", "tm01_s", "peak_density_m2_hz"]
            .iter()
            .zip(expected)
        {
            near(number(sea, key), expected, 1e-3 * expected);
        }
    }
}

#[test]
fn a_swell_adds_to_the_height_and_calm_water_has_no_sea() {
    let swell = "[sea]\nhs = 1.2\ntz = 5\n[swell]\nhs = 1.6\ntp = 14\n[sweep]\nspeed = '20 kn'";
    near(number(&seas_of(swell)[0], "hs_m"), 2.0, 1e-9);
    assert!(seas_of("[sweep]\nspeed = '20 kn'").is_empty());
}

#[test]
fn a_study_of_records_names_them() {
    let seas = seas_of("[sea]\nfile = 'buoy.data_spec'\n[sweep]\nrecord = 1\nspeed = '20 kn'");
    assert_eq!(seas[0]["record"], "2024-03-01 00:40");
    assert_eq!(seas[0]["record_index"], 1);
    near(number(&seas[0], "hs_m"), 1.0, 1e-6);
}

#[test]
fn files_that_hold_no_spectrum_are_bad_input() {
    let folder = folder_with("");
    let huge = fs::File::create(folder.path().join("huge.txt")).unwrap();
    huge.set_len(300 << 20).unwrap();
    let cases = [
        (
            "buoy.swdir",
            "buoy.swdir:1: this is one of NDBC's directional files",
        ),
        ("section.csv", "not an NDBC or SWAN spectrum"),
        ("absent.txt", "no such file"),
        ("huge.txt", "256 MiB"),
    ];
    for (file, words) in cases {
        let message = messages(folder.path(), &["sea", file], 2);
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_manuals_example_tables_are_read() {
    use foilborne_formats::{read_polar, read_scatter, read_spectra, read_table};
    let page = fs::read_to_string(crate::common::in_repository("docs/data-files.md")).unwrap();
    let examples = page.split("```csv").skip(1);
    let examples: Vec<&[u8]> = examples
        .map(|rest| rest.split("```").next().unwrap().as_bytes())
        .collect();
    let warnings = [
        read_spectra("sea.csv", examples[0], &mut |_| None, &Default::default())
            .unwrap()
            .warnings,
        read_polar(examples[1]).unwrap().warnings,
        read_table(examples[2]).unwrap().warnings,
        read_scatter(examples[3], &Default::default())
            .unwrap()
            .warnings,
        read_scatter(examples[4], &Default::default())
            .unwrap()
            .warnings,
    ];
    assert_eq!(warnings.concat(), []);
    assert!(
        read_scatter(examples[5], &Default::default())
            .unwrap()
            .value
            .series
            .is_some()
    );
}
