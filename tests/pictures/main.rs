//! `replay`, `simulate`, their plots and `report.html`, on the example ferry.

#[path = "../common/mod.rs"]
mod common;
mod files;
mod linear;
mod replay;
mod report;
mod simulate;
mod viewer;

use std::fs;
use tempfile::TempDir;

const KNOT: f64 = 1852.0 / 3600.0;
const RUN: [&str; 4] = ["run", "study.toml", "-o", "out"];

/// Two quick conditions of two runs.
const WAVES: &str = r#"
    runs = 2
    duration = 20
    settle = 16
    [sea]
    spectrum = "jonswap"
    components = 32
    [sweep]
    hs = [1, 2]
    tp = 8
    heading = 150
    speed = "43 kn"
"#;

/// A folder with the ferry and a study of it; `rest` follows the study's first lines.
fn site(rest: &str) -> TempDir {
    site_with(rest, &[])
}

/// The same, with these replacements made in the craft file.
fn site_with(rest: &str, changes: &[(&str, &str)]) -> TempDir {
    let mut craft = fs::read_to_string(common::in_repository("examples/ferry/craft.toml")).unwrap();
    for (old, new) in changes {
        assert!(craft.contains(old), "the ferry has no {old}");
        craft = craft.replacen(old, new, 1);
    }
    let folder = TempDir::new().unwrap();
    let study = format!("format = 1\ncraft = \"craft.toml\"\n{rest}");
    fs::write(folder.path().join("craft.toml"), craft).unwrap();
    fs::write(folder.path().join("study.toml"), study).unwrap();
    folder
}

/// A site whose campaign has been flown into `out`.
fn flown(rest: &str) -> TempDir {
    let site = site(rest);
    common::succeeds(site.path(), &RUN);
    site
}

/// As [`flown`], with a craft that counts as upset by half a degree of pitch.
fn crashed(rest: &str) -> TempDir {
    let site = site_with(rest, &[("[section.", "[crash]\npitch = 0.5\n[section.")]);
    common::succeeds(site.path(), &RUN);
    site
}

fn words(command: &str) -> Vec<&str> {
    command.split(' ').collect()
}

fn read(site: &TempDir, name: &str) -> String {
    fs::read_to_string(site.path().join(name)).unwrap()
}

#[track_caller]
fn assert_says(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no `{phrase}` in:\n{text:.3000}");
    }
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not {expected} ± {tolerance}"
    );
}

/// A channel's values over a stretch of time.
fn between(history: &common::Table, channel: &str, times: std::ops::Range<f64>) -> Vec<f64> {
    let rows = history
        .numbers("time_s")
        .into_iter()
        .zip(history.numbers(channel));
    let values: Vec<f64> = rows
        .filter(|(time, _)| times.contains(time))
        .map(|row| row.1)
        .collect();
    assert!(!values.is_empty(), "no {channel} in {times:?}");
    values
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
