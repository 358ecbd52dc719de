//! Programs that run beside a test, and stand-ins for Slurm's.

use rustix::process::{Pid, Signal, kill_process};
use std::fs::{self, File};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use tempfile::NamedTempFile;

/// Only a test that is failing waits this long.
const DEADLINE: Duration = Duration::from_secs(180);

pub fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < DEADLINE, "still waiting for {what}");
        std::thread::sleep((start.elapsed() / 50).max(Duration::from_millis(1)));
    }
}

/// A child that does not outlive its test.
pub struct Process {
    child: Child,
    log: NamedTempFile,
}

impl Process {
    pub fn start(command: &mut Command) -> Self {
        let log = NamedTempFile::new().unwrap();
        let stderr = File::create(log.path()).unwrap();
        let child = command.stdout(Stdio::null()).stderr(stderr).spawn();
        let child = child.unwrap();
        Self { child, log }
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.log.path()).unwrap()
    }

    pub fn wait_for_log(&self, text: &str) {
        wait_for(text, || {
            let log = self.log();
            assert!(log.contains(text) || !log.contains("error:"), "{log}");
            log.contains(text).then_some(())
        });
    }

    pub fn wait(&mut self) -> ExitStatus {
        wait_for("an exit", || self.child.try_wait().unwrap())
    }

    /// Gives its standard error.
    #[track_caller]
    pub fn exits_with(mut self, status: i32) -> String {
        let (code, log) = (self.wait().code(), self.log());
        assert_eq!(code, Some(status), "{log}");
        log
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Each notes its call in `calls`. `sbatch` numbers its jobs, and refuses an option it is told to.
const STAND_IN: &str = r#"#!/bin/sh
echo "${0##*/} $*" >> "$CALLS"
case "$*" in *--refuse*--array*) echo "invalid partition" >&2; exit 1;; esac
echo "$(($(wc -l < "$CALLS") + 100));cluster"
"#;

/// Puts `sbatch`, `scancel` and `scontrol` in `folder/bin`, and that on the command's path.
pub fn with_stand_ins<'a>(folder: &Path, command: &'a mut Command) -> &'a mut Command {
    // A shell writes them: a file that this process had open could be busy when it is run.
    let make = r#"mkdir -p bin; for name in sbatch scancel scontrol; do
        printf %s "$0" > bin/$name; chmod +x bin/$name; done"#;
    let mut shell = Command::new("sh");
    shell.current_dir(folder).args(["-c", make, STAND_IN]);
    assert!(shell.status().unwrap().success());
    let (bin, path) = (folder.join("bin"), std::env::var("PATH").unwrap());
    command.env("PATH", format!("{}:{path}", bin.display()));
    command.env("CALLS", folder.join("calls"))
}
