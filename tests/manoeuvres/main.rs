//! Floating, thrust, the calm-water curve, take-off and landing, as a user meets them.

#[path = "../common/mod.rs"]
mod common;

mod afloat;
mod campaigns;
mod mistakes;
mod passage;
mod thrust;

use serde_json::Value;
use std::fs;
use std::path::Path;
use tempfile::TempDir;

const GRAVITY: f64 = 9.80665;
const DENSITY: f64 = 1025.0;
const KNOT: f64 = 1852.0 / 3600.0;
/// Of the ferry.
const MASS: f64 = 110e3;
const TAKE_OFF: &str = "manoeuvre = 'take-off'\n";
const LANDING: &str = "manoeuvre = 'landing'\n";
const AT_43_KNOTS: &str = "\n[sweep]\nspeed = '43 kn'\n";

/// A folder with a craft and a study of it.
struct Site(TempDir);

impl Site {
    fn new(craft: &str, study: &str) -> Self {
        let site = Self(tempfile::tempdir().unwrap());
        fs::write(site.path().join("craft.toml"), craft).unwrap();
        let study = format!("craft = 'craft.toml'\n{study}");
        fs::write(site.path().join("study.toml"), study).unwrap();
        site
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    /// The first object that a command prints about the study.
    fn json(&self, command: &str) -> Value {
        common::json(self.path(), &[command, "study.toml"]).remove(0)
    }

    /// What `check` says on standard error.
    fn messages(&self, status: i32) -> String {
        common::messages(self.path(), &["check", "study.toml"], status)
    }

    fn history(&self) -> common::Table {
        let arguments = ["simulate", "study.toml", "-o", "history.parquet"];
        common::succeeds(self.path(), &arguments);
        common::Table::read(&self.path().join("history.parquet"))
    }

    /// Flies the campaign into `out`, and gives its conditions and its runs.
    fn run(&self) -> (Vec<Value>, common::Table) {
        let conditions = common::json(self.path(), &["run", "study.toml", "-o", "out"]);
        let runs = common::Table::read(&self.path().join("out/runs.parquet"));
        (conditions, runs)
    }
}

fn ferry() -> String {
    fs::read_to_string(common::in_repository("examples/ferry/craft.toml")).unwrap()
}

#[track_caller]
fn ferry_with(old: &str, new: &str) -> String {
    assert!(ferry().contains(old), "no {old}");
    ferry().replacen(old, new, 1)
}

/// The ferry, with these keys in place of its water jets' `max_thrust`.
fn ferry_driven_by(keys: &str) -> String {
    ferry_with("max_thrust = \"70 kN\"", keys)
}

#[track_caller]
fn number(value: &Value) -> f64 {
    (value.as_f64()).unwrap_or_else(|| panic!("{value} is no number"))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!(
        (found - expected).abs() <= share * expected.abs(),
        "found {found}, expected {expected}"
    );
}
