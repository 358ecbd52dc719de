//! Folders that releases flew, met by this program. Those named here are of 0.1.0, with numerics 1.
//!
//! They are in `results/tests`, and are never made again. No test takes a run of this program to
//! equal one of other numerics, or to differ from it.

#[path = "../common/mod.rs"]
mod common;
mod looking;
mod refly;
mod replay;
mod second;

use common::{copy_folder, files_in, foilborne, in_repository, messages, succeeds};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

const FINISHED: &str = "format-1/finished";
/// Shard 0 of 2 of the same study.
const HALF: &str = "format-1/half";
/// A sweep of the lift slope over 4, 5 and 6, where the craft file has 5. Only its runs are kept.
const SWEPT: &str = "swept-craft/finished";
/// The same, with every run still in a chunk.
const UNMERGED: &str = "swept-craft/unmerged";

const RUN: &str = "run study.toml -o out";

/// A copy of a stored folder as `out`, with its study beside it.
struct Site(TempDir);

impl Site {
    fn new(fixture: &str) -> Self {
        let site = Self(TempDir::new().unwrap());
        copy_folder(
            &in_repository("results/tests").join(fixture),
            &site.path("out"),
        );
        copy_folder(&site.path("out/inputs"), site.root());
        site
    }

    fn root(&self) -> &Path {
        self.0.path()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn files(&self, folder: &str) -> BTreeMap<PathBuf, Vec<u8>> {
        files_in(&self.path(folder))
    }

    fn edit(&self, name: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.path(name)).unwrap();
        assert!(text.contains(old), "{name} has no {old}");
        fs::write(self.path(name), text.replace(old, new)).unwrap();
    }

    /// Makes this program read the stored craft otherwise than the one that flew it did, as a new
    /// default would.
    fn reread_craft(&self, old: &str, new: &str) {
        for folder in [".", "out/inputs", "out/state/plan-1/inputs"] {
            self.edit(&format!("{folder}/craft.toml"), old, new);
        }
    }

    fn command(&self, line: &str) -> Command {
        foilborne(self.root(), &words(line))
    }

    fn succeeds(&self, line: &str) -> String {
        succeeds(self.root(), &words(line))
    }

    fn messages(&self, line: &str, status: i32) -> String {
        messages(self.root(), &words(line), status)
    }

    fn json(&self, line: &str) -> Vec<serde_json::Value> {
        common::json(self.root(), &words(line))
    }
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[track_caller]
fn assert_says(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "expected {phrase:?} in:\n{text}");
    }
}
