//! Choosing among the places and times of NetCDF files, small and large.

use crate::common::{Table, files_in, json, messages, succeeds};
use crate::{folder_with, near};
use netcdf_reader::NcAttrValue;
use netcdf_writer::{NcFileBuilder, NcWriteOptions};
use serde_json::Value;
use std::fs;

const SWEEP: &str = "[sweep]\nspeed = '20 kn'";

fn chosen(choice: &str) -> Vec<Value> {
    let folder = folder_with(&format!("[sea]\nfile = 'wavewatch.nc'\n{choice}\n{SWEEP}"));
    json(folder.path(), &["sea", "study.toml"])
}

#[test]
fn records_are_chosen_by_number_position_and_time() {
    for (choice, expected) in [
        ("location = 2", &[("2024-03-01 00:00 location 2", 1.0)][..]),
        (
            "near = { latitude = 50.1, longitude = 355 }",
            &[("2024-03-01 00:00 location 2", 1.0)],
        ),
        (
            "start = '2024-03-01 06:00'",
            &[("2024-03-01 12:00 location 1", 4.0)],
        ),
    ] {
        let seas = chosen(choice);
        assert_eq!(seas.len(), expected.len(), "{choice}");
        for (sea, (record, hs)) in seas.iter().zip(expected) {
            assert_eq!(sea["record"], *record);
            near(sea["hs_m"].as_f64().unwrap(), *hs, 1e-6);
        }
    }
}

#[test]
fn a_choice_that_misses_says_what_the_file_has() {
    let series =
        |more| format!("sea.tp = 8\n{SWEEP}\nhs = 1\n[operability]\nscatter = 'series.nc'\n{more}");
    let spectra = |file, more| format!("[sea]\nfile = '{file}'\n{more}\n{SWEEP}");
    for (study, words) in [
        (
            spectra("wavewatch.nc", "location = 3"),
            "to location 2 (50° N, 5° W)",
        ),
        (
            spectra("wavewatch.nc", "end = '2020-01-01'"),
            "runs from 2024-03-01",
        ),
        (spectra("series.nc", ""), "goes under [operability]"),
        (series(""), "the file has 4 places"),
        (series("location = 4"), "no entry has both VHM0 and VTPK"),
        (
            series("").replace("series.nc", "buoy.nc"),
            "spectra go under [sea]",
        ),
    ] {
        let said = messages(folder_with(&study).path(), &["sea", "study.toml"], 2);
        assert!(said.contains(".nc: ") && said.contains(words), "{said}");
    }
    let far = folder_with(&spectra(
        "wavewatch.nc",
        "near = { latitude = 61, longitude = 4 }",
    ));
    // A degree of latitude is 111 km.
    assert!(messages(far.path(), &["sea", "study.toml"], 0).contains("111 km away"));
}

#[test]
fn a_grids_series_and_a_buoys_give_the_same_months() {
    let months = |site: &str| {
        let folder = folder_with(&format!(
            "runs = 2\nduration = 60\nfree = []\nsea.components = 16\n{SWEEP}\nhs = [0.5, 2]\ntp = 8\n\
             heading = [90, 180]\n[operability]\ncourse = 270\n{site}"
        ));
        let said = succeeds(folder.path(), &["run", "study.toml", "-o", "out"]);
        assert!(said.contains("Jan  Jul"), "{said}");
        let table = Table::read(&folder.path().join("out/months.parquet"));
        ["month", "sea_states", "operability_pct", "uncovered_pct"].map(|name| table.numbers(name))
    };
    // The nearest place is land. July's seas are higher than any flown, and come from astern.
    let grid = months("scatter = 'series.nc'\nnear = { latitude = 60, longitude = 5.19 }");
    for (found, expected) in grid
        .iter()
        .flatten()
        .zip([1.0, 7.0, 3.0, 2.0, 100.0, 0.0, 0.0, 100.0])
    {
        near(*found, expected, 1e-9);
    }
    assert_eq!(months("scatter = 'series.txt'"), grid);
}

/// Spectra in 40 hours at 4,000 places. Hs is 1 m and a thousandth of the place's number, and 1 m
/// more for each hour since the last fifth.
fn large_file() -> Vec<u8> {
    let mut file = NcFileBuilder::new();
    let mut along = Vec::new();
    for (name, count, units, step) in [
        ("time", 40, "hours since 2024-03-01", 1.0),
        ("site", 4000, "1", 1.0),
        ("freq", 30, "Hz", 0.01),
    ] {
        along.push(file.add_dimension(name, count).unwrap());
        let coordinate = file
            .add_variable::<f64>(name, &along[along.len() - 1..])
            .unwrap();
        file.add_variable_attribute(coordinate, "units", NcAttrValue::Chars(units.into()))
            .unwrap();
        let first = if name == "freq" { 8 } else { 0 };
        file.write_variable(
            coordinate,
            &Vec::from_iter((first..first + count).map(|at| at as f64 * step)),
        )
        .unwrap();
    }
    let density = file.add_variable::<f32>("efth", &along).unwrap();
    file.add_variable_attribute(density, "units", NcAttrValue::Chars("m2 s".into()))
        .unwrap();
    let heights = (0..40)
        .flat_map(|hour| (1..=4000).map(move |place| 1.0 + (hour % 5) as f32 + place as f32 / 1e3));
    let densities = heights.flat_map(|hs| [hs * hs / 16.0 / 0.3; 30]);
    file.write_variable(density, &Vec::from_iter(densities))
        .unwrap();
    file.to_vec(NcWriteOptions::classic()).unwrap().1
}

#[test]
fn of_a_large_file_only_the_part_that_is_used_is_kept() {
    let folder = folder_with(&format!(
        "runs = 2\nduration = 60\nfree = []\n[sea]\nfile = 'large.nc'\nlocation = [700, 30]\n\
         start = '2024-03-02 01:00'\nend = '2024-03-02 04:00'\nevery = 2\ncomponents = 16\n{SWEEP}"
    ));
    let large = folder.path().join("large.nc");
    fs::write(&large, large_file()).unwrap();
    // Far over the limit of a file that is read whole.
    fs::File::options()
        .write(true)
        .open(&large)
        .unwrap()
        .set_len(1 << 30)
        .unwrap();
    let seas = json(folder.path(), &["sea", "study.toml"]);
    assert_eq!(
        (seas.len(), &seas[3]["record"]),
        (4, &"2024-03-02 03:00 location 700".into())
    );
    for (sea, hs) in seas.iter().zip([1.03, 1.7, 3.03, 3.7]) {
        near(sea["hs_m"].as_f64().unwrap(), hs, 1e-5);
    }

    let (run, out) = (
        ["run", "study.toml", "-o", "out"],
        folder.path().join("out"),
    );
    succeeds(folder.path(), &run);
    let kept = files_in(&out.join("inputs"));
    assert!(fs::metadata(out.join("inputs/large.nc")).unwrap().len() < 4096);
    succeeds(folder.path(), &run);
    assert!(files_in(&out.join("inputs")) == kept);
    fs::remove_file(large).unwrap();
    assert_eq!(json(folder.path(), &["sea", "out/inputs/study.toml"]), seas);
    succeeds(
        folder.path(),
        &["replay", "out", "--condition", "3", "--run", "1"],
    );
}
