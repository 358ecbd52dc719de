//! Campaigns in measured seas, and with sections from files.

use crate::common::{Table, succeeds};
use crate::{DIRECTIONAL, folder_with, near};
use std::f64::consts::TAU;
use std::fs;
use tempfile::TempDir;

/// Runs the study, after these replacements in the tandem's file.
fn campaign(study: &str, changes: &[(&str, &str)]) -> TempDir {
    let folder = folder_with(study);
    let craft = folder.path().join("craft.toml");
    let text = fs::read_to_string(&craft).unwrap();
    let changed = changes
        .iter()
        .fold(text, |text, (old, new)| text.replace(old, new));
    fs::write(craft, changed).unwrap();
    succeeds(
        folder.path(),
        &["run", "study.toml", "-o", "out", "--threads", "1"],
    );
    folder
}

fn table(folder: &TempDir, name: &str) -> Table {
    Table::read(&folder.path().join("out").join(name))
}

fn means(values: Vec<f64>, runs: usize) -> Vec<f64> {
    values
        .chunks(runs)
        .map(|runs| runs.iter().sum::<f64>() / runs.len() as f64)
        .collect()
}

/// Rice's rate at which a point one standard deviation down, moving at 10 m/s through the files'
/// sea, comes out of the water. The spread of directions is too narrow to matter.
fn broaches_per_second(heading: f64) -> f64 {
    let densities = [0.25, 1.5, 4.0, 3.0, 1.75, 1.0, 0.75, 0.25];
    let moment = (0..).zip(densities).map(|(band, density)| {
        let hertz = 0.08 + 0.02 * f64::from(band);
        let met = hertz - TAU * hertz * hertz * 10.0 / 9.80665 * heading.to_radians().cos();
        density / 12.5 * met * met
    });
    moment.sum::<f64>().sqrt() * (-0.5f64).exp()
}

#[test]
fn a_towed_foil_meets_each_formats_sea_with_its_height_and_direction() {
    const RUNS: usize = 16;
    for file in DIRECTIONAL {
        let record = usize::from(file == "99001w2024.txt");
        let study = format!(
            "runs = {RUNS}\nduration = 1800\nfree = []\n[sea]\nfile = '{file}'\ncomponents = 64
[sweep]\nrecord = {record}\ncourse = [240, 330]\nspeed = '10 m/s'"
        );
        // Short foils, half a metre down, stand for points.
        let shallow = [
            ("flying_height = 2.5", "flying_height = 5.5"),
            (", 2, 6]", ", 0.1, 6]"),
            ("chord = 0.4", "chord = 0.05"),
            ("\"4 t\"", "\"40 kg\""),
            (
                "xx = 6000, yy = 25000, zz = 28000",
                "xx = 60, yy = 250, zz = 280",
            ),
        ];
        let runs = table(&campaign(&study, &shallow), "runs.parquet");
        let column = |name| means(runs.numbers(name), RUNS);
        for (condition, heading) in [180.0, 90.0].into_iter().enumerate() {
            near(column("heading_deg")[condition], heading, 1e-6);
            near(4.0 * column("wave_rms_m")[condition], 2.0, 0.04);
            let expected = broaches_per_second(heading);
            near(
                column("forward_broaches")[condition] / 1800.0,
                expected,
                0.1 * expected,
            );
        }
    }
}

#[test]
fn a_month_at_a_buoy_becomes_per_cent_operability() {
    // Of 31 days, 4 are missing, 9 have Hs 2 m and 18 have Hs 1 m.
    let mut month = "#YY  MM DD hh mm .1000 .1200 .1400\n".to_owned();
    for day in 1..=31 {
        let densities = match day {
            1..=4 => "999.00 999.00 999.00",
            5..=13 => "3.000 6.500 3.000",
            _ => "0.750 1.625 0.750",
        };
        month += &format!("2024 03 {day:02} 12 00 {densities}\n");
    }
    let folder = folder_with(
        "runs = 4\nduration = 300\nfree = []\n[sea]\nfile = 'month.txt'\ncomponents = 32
[sweep]\nspeed = '10 m/s'\n[criteria]\nwave_rms_m = 0.375",
    );
    fs::write(folder.path().join("month.txt"), month).unwrap();
    succeeds(
        folder.path(),
        &["run", "study.toml", "-o", "out", "--threads", "1"],
    );
    let labels = table(&folder, "conditions.parquet").words("record");
    assert_eq!((labels.len(), &*labels[0]), (27, "2024-03-05 12:00"));
    let operable = table(&folder, "operability.parquet").numbers("operability_pct");
    near(operable[0], 100.0 * 18.0 / 27.0, 1e-9);
}

#[test]
fn the_results_folder_keeps_a_buoys_five_files() {
    let study = "runs = 1\nduration = 60\nfree = []\n[sea]\nfile = 'buoy.data_spec'\ncomponents = 8
[sweep]\ncourse = 60\nspeed = '10 m/s'";
    let folder = campaign(study, &[]);
    let seas = crate::common::json(folder.path(), &["sea", "out/inputs/study.toml"]);
    near(seas[0]["coming_from_deg"].as_f64().unwrap(), 240.0, 1e-6);
}

const REGULAR: &str = "duration = 40\nfree = ['heave']\n[sea]\nspectrum = 'regular'\nperiod = 6
[sweep]\nheight = 0.2\nspeed = '10 m/s'";

#[test]
fn a_polar_of_a_straight_line_flies_like_its_coefficients() {
    let linear = format!(
        "lift_slope = {}\ncl0 = 0.2\ncd0 = 0.008",
        0.1f64.to_degrees()
    );
    let heave = |section: &str| {
        let folder = campaign(REGULAR, &[("polar = \"section.pol\"", section)]);
        let runs = table(&folder, "runs.parquet");
        assert_eq!(runs.numbers("beyond_table_pct"), [0.0]);
        runs.numbers("accel_z_rms_g")[0]
    };
    let expected = heave(&linear);
    assert!(expected > 1e-3);
    for polar in ["polar = 'section.pol'", "polar = 'section.csv'"] {
        near(heave(polar), expected, 0.01 * expected);
    }
}

#[test]
fn a_run_says_how_long_it_spent_beyond_its_polar() {
    // The higher wave swings the flow past the polar's 8° for part of each cycle.
    let study = "duration = 60\nfree = []\n[sea]\nspectrum = 'regular'\nperiod = 8
[sweep]\nheight = [0.1, 3]\nspeed = '7 m/s'";
    let beyond = table(&campaign(study, &[]), "runs.parquet").numbers("beyond_table_pct");
    assert!(
        beyond[0] == 0.0 && (5.0..60.0).contains(&beyond[1]),
        "{beyond:?}"
    );
}
