//! A scratch folder with a study, and the processes that work on it.

use crate::common::process::with_stand_ins;
pub use crate::common::process::{Process, wait_for};
use crate::common::slurm::Slurm;
use crate::common::{foilborne, in_repository};
use foilborne_proto::Access;
use foilborne_study::Study;
use serde_json::Value;
use std::fs::{self};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;
use tempfile::TempDir;

/// About a CPU second in all, so that a fault after the first chunk comes well before the last.
pub const STUDY: &str = r#"
format = 1
craft = "craft.toml"
seed = 7
runs = 64
duration = "80 s"
settle = "20 s"

[sea]
spectrum = "jonswap"
components = 64

[sweep]
hs = [1.0, 3.5]
tp = 8
heading = [90, 180]
speed = "43 kn"
"#;
pub const RUNS: u64 = 256;

/// `runs.parquet` of an undisturbed `run` of [`STUDY`].
static UNDISTURBED: LazyLock<Vec<u8>> = LazyLock::new(|| Rig::new().run(&[]));

pub struct Rig(TempDir);

impl Rig {
    pub fn new() -> Self {
        Self::with(&[])
    }

    /// With each first text of [`STUDY`] replaced by the second.
    pub fn with(changes: &[(&str, &str)]) -> Self {
        let rig = Self(tempfile::tempdir().unwrap());
        let craft = in_repository("examples/ferry/craft.toml");
        fs::copy(craft, rig.path("craft.toml")).unwrap();
        fs::write(rig.path("study.toml"), STUDY).unwrap();
        rig.edit(changes);
        rig
    }

    /// A study of one chunk that will not be finished.
    pub fn endless() -> Self {
        Self::with(&[
            ("runs = 64", "runs = 1"),
            ("80 s", "24 h"),
            ("components = 64", "components = 2048"),
            ("[1.0, 3.5]", "1.0"),
            ("[90, 180]", "180"),
        ])
    }

    pub fn edit(&self, changes: &[(&str, &str)]) {
        let mut text = fs::read_to_string(self.path("study.toml")).unwrap();
        for (old, new) in changes {
            assert!(text.contains(old));
            text = text.replace(old, new);
        }
        fs::write(self.path("study.toml"), text).unwrap();
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn study(&self) -> Study {
        Study::load(&self.path("study.toml")).unwrap()
    }

    /// A campaign command on this study and the folder `out`.
    pub fn command(&self, name: &str, flags: &[&str]) -> Command {
        let mut command = foilborne(self.root(), &[name, "study.toml", "-o", "out"]);
        with_stand_ins(self.root(), command.args(flags));
        command
    }

    pub fn start(&self, name: &str, flags: &[&str]) -> Process {
        Process::start(&mut self.command(name, flags))
    }

    pub fn slurm(&self) -> Slurm<'_> {
        Slurm(self.root())
    }

    /// Gives what it logs.
    #[track_caller]
    pub fn submit(&self, flags: &str, status: i32) -> String {
        self.start("slurm", &Vec::from_iter(flags.split_whitespace()))
            .exits_with(status)
    }

    /// Runs the campaign to its end.
    pub fn run(&self, flags: &[&str]) -> Vec<u8> {
        self.start("run", flags).exits_with(0);
        self.runs()
    }

    /// A coordinator that is ready for workers.
    pub fn serve(&self, flags: &[&str]) -> Process {
        let coordinator = self.start("serve", flags);
        coordinator.wait_for_log(" runs (");
        coordinator
    }

    /// One that comes too late leaves at once.
    pub fn work(&self, flags: &[&str]) -> Process {
        self.work_through("out/access.json", flags)
    }

    pub fn work_through(&self, access_file: &str, flags: &[&str]) -> Process {
        let arguments = ["work", access_file, "--threads", "1", "--trust-finished"];
        Process::start(foilborne(self.root(), &arguments).args(flags))
    }

    /// A new worker and the coordinator both end well, with the undisturbed result.
    pub fn finish(&self, coordinator: Process) -> String {
        self.work(&[]).exits_with(0);
        let log = coordinator.exits_with(0);
        self.assert_undisturbed();
        log
    }

    pub fn access(&self) -> Access {
        Access::read(&self.path("out/access.json")).unwrap()
    }

    pub fn runs(&self) -> Vec<u8> {
        fs::read(self.path("out/runs.parquet")).unwrap()
    }

    pub fn assert_undisturbed(&self) {
        assert!(self.runs() == *UNDISTURBED, "runs.parquet differs");
    }

    pub fn chunks(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.path("out/chunks")).into_iter().flatten();
        entries.map(|entry| entry.unwrap().path()).collect()
    }

    pub fn wait_for_chunk(&self) -> PathBuf {
        wait_for("a chunk", || self.chunks().pop())
    }

    pub fn status(&self) -> Value {
        let list: Value = serde_json::from_str(&self.output(&["status", "out", "--json"])).unwrap();
        list[0].clone()
    }

    pub fn status_text(&self) -> String {
        self.output(&["status", "out"])
    }

    pub fn output(&self, arguments: &[&str]) -> String {
        let output = with_stand_ins(self.root(), &mut foilborne(self.root(), arguments)).output();
        let output = output.unwrap();
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn wait_for_status(&self, holds: impl Fn(&Value) -> bool) -> Value {
        wait_for("a status", || {
            std::thread::sleep(Duration::from_millis(50));
            Some(self.status()).filter(&holds)
        })
    }

    /// Until this worker has a lease.
    pub fn wait_for_lease(&self, worker: &Process) {
        let name = format!("{}:{}", foilborne_proto::host_name(), worker.id());
        let holds = |worker: &Value| worker["name"] == name && worker["chunks_held"] != 0;
        self.wait_for_status(|status| status["workers"].as_array().unwrap().iter().any(holds));
    }
}

#[track_caller]
pub fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "expected {words:?} in:\n{text}");
}
