//! A craft and a study of it, in a folder of their own.

use serde_json::Value;
use std::fs;
use std::path::Path;
use tempfile::TempDir;

pub struct Site(TempDir);

impl Site {
    pub fn new(craft: &str, study: &str) -> Self {
        let site = Self(tempfile::tempdir().unwrap());
        fs::write(site.path().join("craft.toml"), craft).unwrap();
        let study = format!("craft = 'craft.toml'\n{study}");
        fs::write(site.path().join("study.toml"), study).unwrap();
        site
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// The first object that a command prints about the study.
    pub fn json(&self, command: &str) -> Value {
        super::json(self.path(), &[command, "study.toml"]).remove(0)
    }

    /// What `check` says on standard error.
    pub fn messages(&self, status: i32) -> String {
        super::messages(self.path(), &["check", "study.toml"], status)
    }

    pub fn history(&self) -> super::Table {
        let arguments = ["simulate", "study.toml", "-o", "history.parquet"];
        super::succeeds(self.path(), &arguments);
        super::Table::read(&self.path().join("history.parquet"))
    }

    /// Flies the campaign into `out`, and gives its conditions and its runs.
    pub fn run(&self) -> (Vec<Value>, super::Table) {
        let conditions = super::json(self.path(), &["run", "study.toml", "-o", "out"]);
        let runs = super::Table::read(&self.path().join("out/runs.parquet"));
        (conditions, runs)
    }
}

pub fn ferry() -> String {
    fs::read_to_string(super::in_repository("examples/ferry/craft.toml")).unwrap()
}

#[track_caller]
pub fn ferry_with(old: &str, new: &str) -> String {
    assert!(ferry().contains(old), "no {old}");
    ferry().replacen(old, new, 1)
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    (value.as_f64()).unwrap_or_else(|| panic!("{value} is no number"))
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, share: f64) {
    assert!(
        (found - expected).abs() <= share * expected.abs(),
        "found {found}, expected {expected}"
    );
}
