//! An old run, flown with this program's model.

use crate::common::Table;
use crate::{FINISHED, HALF, Site, assert_says};
use foilborne_core::NUMERICS;

const REPLAY: &str = "replay out --condition 3 --run 1";
const ROW: usize = 13;
const SAYS_SO: &str = "the stored row is of numerics 1";

fn stored(site: &Site, column: &str) -> f64 {
    Table::read(&site.path("out/runs.parquet")).numbers(column)[ROW]
}

#[test]
fn the_new_row_is_that_of_simulate_and_the_stored_one_stands_inside_it() {
    let site = Site::new(FINISHED);
    site.reread_craft("lift_slope = 5", "lift_slope = 4");
    let before = site.files("out");
    let replayed = site.json(REPLAY).remove(0);
    let simulated = site
        .json("simulate study.toml --condition 3 --run 1")
        .remove(0);
    for (name, value) in simulated.as_object().unwrap() {
        assert_eq!(replayed[name], *value, "{name}");
    }
    for name in ["heave_rms_m", "accel_z_peak_g", "exposure_s"] {
        assert_eq!(replayed["stored"][name], stored(&site, name));
    }
    assert_eq!(replayed["reproduced"], false);
    assert_eq!(replayed["numerics"], NUMERICS);
    assert_eq!(replayed["stored_numerics"], 1);
    assert!(site.files("out") == before);
}

#[test]
fn people_are_shown_both_rows_and_get_their_files() {
    let site = Site::new(FINISHED);
    site.reread_craft("lift_slope = 5", "lift_slope = 4");
    let summary = site.succeeds(&format!("{REPLAY} -o run.csv --plot run.svg"));
    assert!(!summary.contains("exactly"));
    let now = site.json(REPLAY)[0]["heave_rms_m"].as_f64().unwrap();
    // With the rows on standard output, all the rest is on standard error.
    for text in [summary, site.messages(REPLAY, 0)] {
        assert_says(&text, &[SAYS_SO]);
        let line = text
            .lines()
            .find_map(|line| line.strip_prefix("heave_rms_m"));
        let shown: Vec<f64> = (line.unwrap().split_whitespace())
            .map(|x| x.parse().unwrap())
            .collect();
        for (index, value) in [stored(&site, "heave_rms_m"), now].into_iter().enumerate() {
            assert!((shown[index] / value - 1.0).abs() < 1e-3, "{text}");
        }
    }
    assert!(site.succeeds(REPLAY).into_bytes() == site.read("run.csv"));
    assert_says(
        &String::from_utf8(site.read("run.svg")).unwrap(),
        &["flown again"],
    );
}

#[test]
fn a_craft_that_no_longer_trims_is_shown_beside_its_stored_row() {
    let site = Site::new(FINISHED);
    site.reread_craft("mass = 6000", "mass = 600000");
    let replayed = site.json(REPLAY).remove(0);
    assert_eq!(replayed["outcome"], "untrimmable");
    assert_eq!(
        replayed["stored"]["heave_rms_m"],
        stored(&site, "heave_rms_m")
    );
    let to_file = format!("{REPLAY} -o run.csv");
    assert_says(
        &site.succeeds(&to_file),
        &[SAYS_SO, "completed", "untrimmable"],
    );
    assert_says(&site.messages(&to_file, 0), &["no file was written"]);
    assert!(!site.path("run.csv").exists());
}

#[test]
fn a_run_that_was_never_flown_is_still_refused() {
    let site = Site::new(HALF);
    site.succeeds("replay out --condition 0 --run 0");
    assert_says(
        &site.messages("replay out --condition 0 --run 1", 2),
        &["not flown yet"],
    );
}
