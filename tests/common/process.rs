//! Programs that run beside a test, and stand-ins for Slurm's.

use super::slurm::Slurm;
use rustix::process::{Pid, Signal, kill_process, kill_process_group};
use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use tempfile::{NamedTempFile, TempPath};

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
    log: PathBuf,
    /// A job's log is not its own, and its children must go with it.
    own_log: Option<TempPath>,
}

impl Process {
    pub fn start(command: &mut Command) -> Self {
        let (stderr, log) = NamedTempFile::new().unwrap().into_parts();
        Self {
            child: command
                .stdout(Stdio::null())
                .stderr(stderr)
                .spawn()
                .unwrap(),
            log: log.to_path_buf(),
            own_log: Some(log),
        }
    }

    /// A script that adds all it prints to `log`.
    pub fn start_job(command: &mut Command, log: PathBuf) -> Self {
        let open = || {
            File::options()
                .create(true)
                .append(true)
                .open(&log)
                .unwrap()
        };
        let child = command
            .stdout(open())
            .stderr(open())
            .process_group(0)
            .spawn();
        Self {
            child: child.unwrap(),
            log,
            own_log: None,
        }
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    pub fn log(&self) -> String {
        fs::read_to_string(&self.log).unwrap()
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
        if self.own_log.is_none() && matches!(self.child.try_wait(), Ok(None)) {
            let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        }
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Puts the stand-ins of [`Slurm`] in `folder/bin`, and that on the command's path.
pub fn with_stand_ins<'a>(folder: &Path, command: &'a mut Command) -> &'a mut Command {
    Slurm(folder).install();
    let (bin, path) = (folder.join("bin"), std::env::var("PATH").unwrap());
    command.env("PATH", format!("{}:{path}", bin.display()));
    command.env("STAND_INS", folder)
}
