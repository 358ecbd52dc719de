//! What a release gave its users must stay: a script written against it keeps working.
//!
//! Each release has a folder here, with its example files and a list for each kind of promise. A
//! list is a survey of the released program, one fact to a line, and is never edited. The tests
//! make the same survey of this program, which may find more but not less.
//!
//! To record a release, give it a folder with its `examples`, add it to [`RELEASES`], and run
//! `FOILBORNE=PROGRAM cargo test --test promises -- --ignored`.

#[path = "../common/mod.rs"]
mod common;
mod files;
mod flags;
mod library;
mod outputs;
mod protocol;

use common::{copy_folder, in_repository};
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

const RELEASES: [&str; 2] = ["0.1.0", "0.2.0"];

type Facts = BTreeSet<String>;
type Survey = fn(&Program) -> Facts;

const SURVEYS: [(&str, Survey); 5] = [
    ("flags", flags::survey),
    ("keys", files::keys),
    ("examples", files::examples),
    ("outputs", outputs::survey),
    ("protocol", protocol::survey),
];

/// A build of the program, and a scratch copy of a release's examples to run it in.
struct Program {
    path: PathBuf,
    site: TempDir,
}

impl Program {
    fn new(path: &Path, release: &str) -> Self {
        let site = TempDir::new().unwrap();
        copy_folder(&folder_of(release).join("examples"), site.path());
        Self {
            path: path.to_owned(),
            site,
        }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.site.path().join(name)
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(&self.path);
        command
            .current_dir(self.site.path())
            .args(line.split_whitespace());
        command
    }

    fn output(&self, line: &str) -> String {
        output_of(&mut self.command(line))
    }

    fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.output(line)).unwrap()
    }
}

fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}\n{messages}");
    String::from_utf8(output.stdout).unwrap()
}

fn folder_of(release: &str) -> PathBuf {
    in_repository("tests/promises").join(release)
}

fn broken<'a>(promised: &'a str, found: &Facts) -> Vec<&'a str> {
    assert!(!promised.is_empty());
    promised
        .lines()
        .filter(|&fact| !found.contains(fact))
        .collect()
}

fn assert_kept(kind: &str) {
    let (_, survey) = SURVEYS.into_iter().find(|each| each.0 == kind).unwrap();
    for release in RELEASES {
        let found = survey(&Program::new(
            env!("CARGO_BIN_EXE_foilborne").as_ref(),
            release,
        ));
        let promised = fs::read_to_string(folder_of(release).join(format!("{kind}.txt"))).unwrap();
        let broken = broken(&promised, &found);
        assert!(
            broken.is_empty(),
            "{release} had these:\n{}",
            broken.join("\n")
        );
    }
}

#[test]
fn every_command_flag_and_choice_stays() {
    assert_kept("flags");
}

#[test]
fn every_key_of_the_craft_and_study_files_stays() {
    assert_kept("keys");
}

#[test]
fn every_example_still_loads_and_trims_with_the_same_plan() {
    assert_kept("examples");
}

#[test]
fn every_file_column_and_json_key_stays() {
    assert_kept("outputs");
}

#[test]
fn every_route_and_field_of_the_protocol_stays() {
    assert_kept("protocol");
}

#[test]
fn a_fact_that_is_gone_is_reported_and_a_new_one_is_not() {
    let found = ["run --output", "run --refly"].map(String::from).into();
    assert_eq!(broken("run --out\nrun --output", &found), ["run --out"]);
}

#[test]
#[ignore = "records a release"]
fn record_the_latest_release() {
    let release = RELEASES[RELEASES.len() - 1];
    let path = std::env::var("FOILBORNE").expect("FOILBORNE names the released program");
    for (kind, survey) in SURVEYS {
        let facts = survey(&Program::new(&fs::canonicalize(&path).unwrap(), release));
        let list = File::create_new(folder_of(release).join(format!("{kind}.txt")));
        let mut list = list.expect("a release is recorded only once");
        facts
            .iter()
            .for_each(|fact| writeln!(list, "{fact}").unwrap());
    }
}
