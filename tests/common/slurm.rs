//! A Slurm of stand-ins, whose jobs start when a test says so. `slurm.sh` describes its files.

use super::in_repository;
use super::process::{Process, with_stand_ins};
use std::fs;
use std::path::Path;
use std::process::Command;

/// In the folder that was given to [`with_stand_ins`].
pub struct Slurm<'a>(pub &'a Path);

impl Slurm<'_> {
    pub(super) fn install(&self) {
        let bin = self.0.join("bin");
        if fs::create_dir(&bin).is_ok() {
            for name in ["sbatch", "squeue", "scancel", "scontrol"] {
                let script = in_repository("tests/common/slurm.sh");
                std::os::unix::fs::symlink(script, bin.join(name)).unwrap();
            }
        }
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap_or_default()
    }

    /// Those that begin with these words.
    pub fn calls(&self, start: &str) -> Vec<String> {
        let calls = self.read("calls");
        Vec::from_iter(
            calls
                .lines()
                .filter(|call| call.starts_with(start))
                .map(str::to_owned),
        )
    }

    /// Each task as `CLUSTER TASK STATE`.
    pub fn queue(&self) -> Vec<String> {
        let brief = |line: &str| {
            let fields: Vec<&str> = line.split('|').collect();
            [fields[0], fields[2], fields[3]].join(" ")
        };
        self.read("queue").lines().map(brief).collect()
    }

    /// Changes a job or a task; without a state, Slurm forgets it.
    pub fn set(&self, id: &str, state: Option<&str>) {
        let change = |line: &str| {
            let mut fields: Vec<&str> = line.split('|').collect();
            if fields[1..3].contains(&id) {
                fields[3] = state?;
            }
            Some(fields.join("|") + "\n")
        };
        let (queue, draft) = (self.read("queue"), self.0.join("queue.new"));
        fs::write(&draft, String::from_iter(queue.lines().filter_map(change))).unwrap();
        fs::rename(draft, self.0.join("queue")).unwrap();
    }

    /// Runs a job or a task, with the environment that sbatch had and these variables.
    pub fn start(&self, id: &str, variables: &[(&str, &str)]) -> Process {
        let (job, index) = id
            .split_once('_')
            .map_or((id, None), |(job, index)| (job, Some(index)));
        let (lines, environment) = (
            self.read(&format!("job-{job}")),
            self.read(&format!("env-{job}")),
        );
        let mut lines = lines.lines();
        let fill = |part: &str| part.replace("%A_%a", id).replace("%j", id);
        let log = Vec::from_iter(lines.next().unwrap().split("%%").map(fill)).join("%");

        let mut bash = Command::new("bash");
        bash.args(lines).env_clear();
        bash.envs(environment.lines().filter_map(|line| line.split_once('=')));
        bash.env("SLURM_JOB_ID", job).env("SLURM_CPUS_ON_NODE", "1");
        if let Some(index) = index {
            bash.envs([("SLURM_ARRAY_JOB_ID", job), ("SLURM_ARRAY_TASK_ID", index)]);
        }
        self.set(id, Some("RUNNING"));
        Process::start_job(
            with_stand_ins(self.0, bash.envs(variables.iter().copied())),
            log.into(),
        )
    }
}
